/** The value of an expression. */
import { mapped } from '../model/arithmetic.js';
import * as f from '../model/formula.js';
import type { SymbolTable } from '../model/symbol-table.js';
import { asSystem, variableOf } from '../model/systems.js';
import { concatenate, inheriting, isScalar, quantityOf, scalar, sizeOf, transpose, wholeNumberOf } from '../model/value.js';
import type { Quantity, CodeValue } from '../model/value.js';
import { onLine, refuse } from '../refusal.js';
import { ARRAY_FUNCTIONS, transposeOf } from './arrays.js';
import type { Call, Functions } from './call.js';
import { CONTROL_FUNCTIONS, propertyOf } from './control.js';
import { binary, unary } from './operators.js';
import type { Argument, SyntaxNode } from './parser.js';
import type { Dialect } from './tokens.js';

export interface Scope {
  readonly symbols: SymbolTable;
  readonly dialect: Dialect;
  /** A name without a value is a symbol, as in a formula that stands alone. */
  readonly takesSymbols?: boolean;
  /** The package that each prefix, such as np, stands for. */
  readonly packages?: ReadonlyMap<string, string>;
  /** SymPy has functions with NumPy's names and other meanings. */
  readonly usesSympy?: boolean;
  readonly isOctave?: boolean;
  /** The name that stands for the time, or for the step, unless it has a value. */
  readonly time?: string;
  /** The value goes to several names. */
  readonly isUnpacked?: boolean;
  /** Whether the script has a function of its own by this name. */
  readonly isRedefined?: (name: string) => boolean;
}

const constant = (name: 'true' | 'false' | 'none'): CodeValue => ({ kind: 'constant', name });
const [PI, EULER] = [scalar(f.PI), scalar(f.call('exp', f.ONE))];
const UNIT: CodeValue = { kind: 'complex', real: f.ZERO, imaginary: f.ONE };
const CONSTANTS: Readonly<Record<Dialect, Readonly<Record<string, CodeValue>>>> = {
  matlab: { pi: PI, e: EULER, i: UNIT, j: UNIT, true: constant('true'), false: constant('false') },
  python: { pi: PI, True: constant('true'), False: constant('false'), None: constant('none') },
  r: {
    pi: PI,
    TRUE: constant('true'),
    T: constant('true'),
    FALSE: constant('false'),
    F: constant('false'),
    NULL: constant('none'),
  },
  printed: { pi: PI },
};
const METHODS = ['reshape', 'dot', 'transpose', 'feedback'];
const NUMPY_ONLY = ['zeros', 'ones', 'eye', 'diag', 'poly', 'solve'];

function own<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** How a call of this function is translated, if it is. */
export function translationOf(name: string, dialect: Dialect): Functions[string] | undefined {
  return own(ARRAY_FUNCTIONS[dialect], name) ?? own(CONTROL_FUNCTIONS, name);
}

/** The package of a dotted name such as np.linalg, if it starts with one. */
function packageOf(node: SyntaxNode, scope: Scope): string | undefined {
  if (node.kind === 'member') return packageOf(node.target, scope);
  return node.kind === 'name' && !scope.symbols.has(node.text) ? scope.packages?.get(node.text) : undefined;
}

function valueOfName(name: string, line: number, scope: Scope): CodeValue {
  const { symbols, dialect } = scope;
  if (symbols.has(name)) return symbols.read(name);
  if (name === scope.time) return variableOf({ variable: name === 't' ? 't' : 'k' });
  if (name === 's' || name === 'z') return variableOf({ variable: name });
  if (dialect === 'python' && /^(float(64)?|int(64)?)$/.test(name)) return { kind: 'text', text: name };
  return own(CONSTANTS[dialect], name) ?? (scope.takesSymbols ? symbols.declare(name, line) : symbols.read(name));
}

function member({ target, name }: Extract<SyntaxNode, { kind: 'member' }>, scope: Scope): CodeValue {
  if (packageOf(target, scope) || (target.kind === 'name' && target.text === 'TransferFunction')) {
    if (name === 'pi' || name === 'e') return name === 'pi' ? PI : EULER;
    if (name === 's' || name === 'z') return asSystem(variableOf({ variable: name }), {});
    if (/^(float|int|double)/.test(name)) return { kind: 'text', text: name };
  } else if (scope.dialect === 'python' && name === 'T') return transposeOf(quantityOf(evaluate(target, scope)), 'python');
  // A system stays a result where only its sample time is used.
  else if (target.kind === 'name' && scope.symbols.has(target.text))
    return propertyOf(quantityOf(scope.symbols.peek(target.text) ?? evaluate(target, scope)), name);
  refuse(`.${name} cannot be translated.`);
}

/** The row and the column that indices name. Python counts from 0, and the others from 1. */
export function positionOf(matrix: Quantity, args: readonly Argument[], scope: Scope): [number, number] {
  const base = scope.dialect === 'python' ? 0 : 1;
  const indices = args.map(({ value }) => wholeNumberOf(evaluate(value, scope), base) - base);
  const isVector = scope.dialect === 'python' ? matrix.style === 'vector' : Math.min(matrix.rows, matrix.columns) <= 1;
  if (args.some(({ name }) => name) || (indices.length !== 2 && !(indices.length === 1 && isVector)))
    refuse('Give one row and one column.');
  return indices.length === 2 ? [indices[0], indices[1]] : matrix.rows > 1 ? [indices[0], 0] : [0, indices[0]];
}

function indexed(value: CodeValue, args: readonly Argument[], scope: Scope): CodeValue {
  const matrix = quantityOf(value);
  // G(2) is the value of a transfer function at that point.
  if (matrix.time && args.length !== 2) refuse('A system takes an output and an input as its indices.');
  const [i, j] = positionOf(matrix, args, scope);
  if (i >= matrix.rows || j >= matrix.columns) refuse(`This entry is outside the ${sizeOf(matrix)} matrix.`);
  return isScalar(matrix)
    ? matrix
    : inheriting({ ...scalar(matrix.entry(i, j)), style: matrix.time ? matrix.style : 'scalar' }, [matrix]);
}

function called({ target, args, line }: Extract<SyntaxNode, { kind: 'call' | 'index' }>, scope: Scope): CodeValue {
  const { symbols, dialect, isOctave, isUnpacked } = scope;
  if (target.kind === 'name' && symbols.has(target.text) && dialect === 'matlab')
    return indexed(symbols.read(target.text), args, scope);
  if (target.kind === 'name' && symbols.has(target.text) && dialect === 'python') {
    symbols.read(target.text);
    refuse(`${target.text} is a value here, and cannot be called.`);
  }
  if (target.kind !== 'name' && target.kind !== 'member') refuse('An operator is missing before this bracket.');
  const name = target.kind === 'member' ? target.name : target.text;
  const from = target.kind === 'member' ? packageOf(target.target, scope) : undefined;
  const isMethod = target.kind === 'member' && !from;
  const translate = translationOf(name, dialect);
  const isOtherFunction =
    (target.kind === 'name' && scope.isRedefined?.(name)) ||
    (isMethod && !(dialect === 'python' && METHODS.includes(name))) ||
    (scope.usesSympy && from !== 'numpy' && NUMPY_ONLY.includes(name));
  if (!translate || isOtherFunction) refuse(`${name}(…) cannot be translated. Paste what it prints instead.`);
  const given = evaluateArguments(isMethod ? [{ value: target.target }, ...args] : args, scope);
  const comment = (text: string): void => symbols.comment(line, text);
  const remark = (text: string): void => void symbols.remarks.push(text);
  return translate({ name, dialect, ...given, comment, remark, from, isOctave, isUnpacked });
}

export function evaluateArguments(args: readonly Argument[], scope: Scope): Pick<Call, 'values' | 'options'> {
  const [values, options] = [[] as CodeValue[], new Map<string, CodeValue>()];
  for (const { name, value } of args) {
    if (name === undefined) values.push(evaluate(value, scope));
    else if (options.has(name)) refuse(`${name} is given twice.`);
    else options.set(name, evaluate(value, scope));
  }
  return { values, options };
}

function matrixOf(rows: readonly (readonly CodeValue[])[]): CodeValue {
  const items = rows.flat();
  const isVector = rows.length === 1 || rows.length === items.length;
  if (isVector && items.some(({ kind }) => kind === 'complex' || kind === 'text')) return { kind: 'list', items };
  return concatenate(
    rows.map((row) => row.map(quantityOf)),
    'matrix',
  );
}

function isNamed(node: SyntaxNode, ...names: readonly string[]): boolean {
  return node.kind === 'unary' && node.operator === '()'
    ? isNamed(node.operand, ...names)
    : node.kind === 'name' && names.includes(node.text);
}

function chain({ first, rest }: Extract<SyntaxNode, { kind: 'chain' }>, scope: Scope): CodeValue {
  const { dialect } = scope;
  const exponent = rest[0].operator === '^' ? rest[0].operand : undefined;
  if (exponent && isNamed(first, 'e') && !scope.symbols.has('e')) {
    const power = quantityOf(evaluate(exponent, scope));
    if (!isScalar(power)) refuse('The exponential of a matrix cannot be translated.');
    return { ...mapped(power, (entry) => f.call('exp', entry)), hasDelay: power.time !== undefined };
  }
  const start = evaluate(first, scope);
  if (exponent && dialect === 'printed' && isNamed(exponent, '⊤', ...(isScalar(quantityOf(start)) ? [] : ['T'])))
    return transpose(quantityOf(start));
  return rest.reduce(
    (left, { operator, operand }) => onLine(operand.line, () => binary(operator, left, evaluate(operand, scope), dialect)),
    start,
  );
}

function valueOf(node: SyntaxNode, scope: Scope): CodeValue {
  const each = (nodes: readonly SyntaxNode[]): CodeValue[] => nodes.map((inner) => evaluate(inner, scope));
  switch (node.kind) {
    case 'number':
      return scalar(node.text.replace('L', '').split('//').map(f.literal).reduce(f.divide));
    case 'imaginary':
      return { kind: 'complex', real: f.ZERO, imaginary: f.literal(node.text.slice(0, -1)) };
    case 'text':
      return { kind: 'text', text: node.text.slice(1, -1) };
    case 'name':
      return valueOfName(node.text, node.line, scope);
    case 'unary':
      return unary(node.operator, evaluate(node.operand, scope));
    case 'chain':
      return chain(node, scope);
    case 'member':
      return member(node, scope);
    case 'call':
      return called(node, scope);
    case 'index':
      return indexed(evaluate(node.target, scope), node.args, scope);
    case 'matrix':
      return matrixOf(node.rows.map(each));
    case 'cells':
      return { kind: 'cells', rows: node.rows.map(each) };
    case 'list':
      return { kind: 'list', items: each(node.items) };
  }
}

export function evaluate(node: SyntaxNode, scope: Scope): CodeValue {
  return onLine(node.line, () => valueOf(node, scope));
}
