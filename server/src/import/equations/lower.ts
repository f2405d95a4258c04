/** The right side of an assignment as a tree. Terms that a random effect of zero removes are dropped on the way. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Expression } from '../../expression/tree.js';
import { separated } from '../code/brackets.js';
import { parse } from '../code/parser.js';
import type { SyntaxNode } from '../code/parser.js';
import { words } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import * as f from '../model/formula.js';
import { refuse } from '../refusal.js';
import { charge } from '../steps.js';

export interface NameResolver {
  read(name: string): Expression;
  /** Of `name(argument)`, where that is no call of a function. */
  applied?(name: string, argument: string): Expression | undefined;
  element?(vector: string, index: number | string): Expression;
  /** The exact value, for a decision that the result will not repeat when a value changes. */
  decide(a: Expression): Rational | undefined;
  /** Where the dialect has only a few functions: their names, in lower case. */
  readonly functions?: ReadonlySet<string>;
  /** In C++, whether a name is a whole number. Absent for the other dialects. */
  readonly isInteger?: (name: string) => boolean;
}

const exp = (x: Expression): Expression => (f.isZero(x) ? f.ONE : f.call('exp', x));
const power = (base: Expression, exponent: Expression): Expression => (f.isZero(exponent) ? f.ONE : f.power(base, exponent));
const spelled = <T>(names: string, meaning: T): [string, T][] => names.split(' ').map((name) => [name, meaning]);

const FUNCTIONS = new Map<string, (...parts: Expression[]) => Expression>([
  ...spelled('exp dexp', exp),
  ...spelled('log ln dlog', (x: Expression) => f.call('ln', x)),
  ...spelled('sqrt dsqrt', (x: Expression) => f.call('sqrt', x)),
  ...['log10', 'sin', 'cos'].map((name) => [name, (x: Expression) => f.call(name, x)] as const),
  ...spelled('pow r_pow', power),
  ...spelled('expit plogis invlogit logistic', (x: Expression) => f.divide(f.ONE, f.add(f.ONE, exp(f.negate(x))))),
  ...spelled('logit qlogis', (x: Expression) => f.call('ln', f.divide(x, f.subtract(f.ONE, x)))),
  ...spelled('as.numeric unname double', (x: Expression) => x),
]);
/** They depend on their arguments alone, so of unknowns they are unknown. Any other function might depend on time. */
const PURE = words('abs fabs min max fmin fmax floor ceil ceiling round tan tanh gamma lgamma gamln phi pnorm log2 log1p');
const COMPARISONS: Readonly<Record<string, readonly number[]>> = {
  '==': [0],
  '!=': [-1, 1],
  '<': [-1],
  '<=': [-1, 0],
  '>': [1],
  '>=': [0, 1],
};

const truth = (isTrue: boolean): Expression => (isTrue ? f.ONE : f.ZERO);

function choice(condition: Expression, then: Expression, otherwise: Expression, names: NameResolver): Expression {
  const value = names.decide(condition);
  return value ? (Q.isZero(value) ? otherwise : then) : f.call('if', condition, then, otherwise);
}

/** C++ keeps whole numbers whole. */
function isInteger(node: SyntaxNode, names: NameResolver): boolean {
  if (node.kind === 'number') return /^\d+$/.test(node.text);
  if (node.kind === 'name') return names.isInteger!(node.text);
  if (node.kind === 'unary') return node.operator === '!' || isInteger(node.operand, names);
  if (node.kind !== 'chain') return false;
  return (
    !/^[-+*/]$/.test(node.rest[0].operator) ||
    [node.first, ...node.rest.map(({ operand }) => operand)].every((part) => isInteger(part, names))
  );
}

function operation(operator: string, a: Expression, b: Expression, names: NameResolver): Expression {
  charge('visit', a.kind === 'product' ? a.parts.length : 1);
  if (operator === '*') return f.term(a, b);
  if (operator === '/') return f.isZero(a) && !f.isZero(b) ? a : f.divide(a, b);
  if (operator === '^') return names.isInteger ? refuse('In C++, ^ is not a power. Write pow for that.') : power(a, b);
  const [x, y] = [names.decide(a), names.decide(b)];
  if (Object.hasOwn(COMPARISONS, operator))
    return x && y ? truth(COMPARISONS[operator].includes(Q.sign(Q.sub(x, y)))) : f.call('if', f.subtract(a, b));
  if (!/^[&|]/.test(operator)) refuse(`${operator} cannot be translated.`);
  const isOr = operator[0] === '|';
  if ([x, y].some((value) => value && Q.isZero(value) !== isOr)) return truth(isOr);
  return x && y ? truth(!isOr) : f.call('if', f.add(a, b));
}

/** 1 for any value but 0. */
export function asBoolean(a: Expression, names: NameResolver): Expression {
  return operation('!=', a, f.ZERO, names);
}

function chain({ first, rest }: Extract<SyntaxNode, { kind: 'chain' }>, names: NameResolver): Expression {
  if (rest[0].operator === '+' || rest[0].operator === '-') {
    const terms = rest.map(({ operator, operand }) =>
      operator === '-' ? f.negate(lower(operand, names)) : lower(operand, names),
    );
    return f.sum([lower(first, names), ...terms]);
  }
  if (first.kind === 'unary' && first.operator === '!' && !/^[&|]/.test(rest[0].operator))
    refuse('Put what the ! applies to in brackets.');
  let isWhole = names.isInteger !== undefined && isInteger(first, names);
  return rest.reduce(
    (left, { operator, operand }) => {
      isWhole &&= isInteger(operand, names);
      if (isWhole && operator === '/')
        refuse('In C++, a division of whole numbers drops the rest. Give one of them a decimal point.', operand.line);
      return operation(operator, left, lower(operand, names), names);
    },
    lower(first, names),
  );
}

function call({ target, args }: Extract<SyntaxNode, { kind: 'call' | 'index' }>, names: NameResolver): Expression {
  const name =
    target.kind === 'name'
      ? target.text
      : target.kind === 'member'
        ? target.name
        : refuse('An operator is missing before this bracket.');
  const [only] = args.map(({ value }) => value);
  const applied =
    args.length === 1 && (only.kind === 'number' || only.kind === 'name') ? names.applied?.(name, only.text) : undefined;
  if (applied) return applied;
  const [lowered, meaning] = [name.toLowerCase(), FUNCTIONS.get(name.toLowerCase())];
  const isKnown = meaning?.length === args.length || PURE.has(lowered) || (name === 'ifelse' && args.length === 3);
  if (names.functions?.has(lowered) === false) refuse(`${lowered}(…) cannot be translated.`);
  if (!isKnown || args.some((argument) => argument.name)) refuse(`${name}(…) cannot be translated.`);
  const parts = args.map(({ value }) => lower(value, names));
  if (meaning) return meaning(...parts);
  if (name === 'ifelse') return choice(parts[0], parts[1], parts[2], names);
  if (!/^f?(min|max)$/.test(lowered) || parts.length !== 2) return f.call(lowered, ...parts);
  const difference = names.decide(f.subtract(parts[0], parts[1]));
  return difference ? parts[Number(Q.isNegative(difference) === lowered.endsWith('max'))] : f.call(lowered, ...parts);
}

/** The position or the name between the brackets of y[1], p["k"] or p[["k"]]. */
export function indexOf(node: Extract<SyntaxNode, { kind: 'call' | 'index' }>): number | string {
  const [{ value } = { value: node }, other] = node.args;
  const inner = value.kind === 'matrix' && value.rows.flat().length === 1 ? value.rows[0][0] : value;
  if (!other && inner.kind === 'text') return inner.text.slice(1, -1);
  return !other && inner.kind === 'number' && /^[1-9]\d{0,3}L?$/.test(inner.text)
    ? parseInt(inner.text)
    : refuse('Only one position or one name can be an index.');
}

export function lower(node: SyntaxNode, names: NameResolver): Expression {
  charge('build');
  switch (node.kind) {
    case 'number':
      return names.isInteger && /^0\d+$/.test(node.text)
        ? refuse('In C++, a number that starts with 0 is octal.')
        : f.literal(node.text.replace('L', ''));
    case 'name':
      return names.read(node.text);
    case 'unary': {
      const operand = lower(node.operand, names);
      if (node.operator === '!') return choice(operand, f.ZERO, f.ONE, names);
      return node.operator === '-' ? f.negate(operand) : operand;
    }
    case 'chain':
      return chain(node, names);
    case 'call':
      return call(node, names);
    case 'index':
    case 'member':
      if (node.target.kind === 'name' && names.element)
        return names.element(node.target.text, node.kind === 'member' ? node.name : indexOf(node));
  }
  refuse('Only formulas of numbers can be translated here.', node.line);
}

/** With `isWhole`, C++ would drop the value's fraction. */
export function formulaOf(tokens: readonly Token[], names: NameResolver, isWhole = false): Expression {
  const [condition, branches, more] = separated(tokens, '?');
  const parts = branches && !more && !isWhole ? [condition, ...separated(branches, ':')] : [];
  if (parts.length === 3)
    return choice(...(parts.map((part) => formulaOf(part, names)) as [Expression, Expression, Expression]), names);
  const node = parse(tokens, 'equations');
  return isWhole && !isInteger(node, names) ? refuse('C++ would round this value to a whole number.') : lower(node, names);
}
