/** From an expression to its exact value. */
import { isKnownAngle, PI } from '../../algebra/elementary.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { childrenOf, fold } from '../../expression/tree.js';
import type { Node } from '../../expression/tree.js';
import { variableOf } from '../../systems/transfer.js';
import type { Domain } from '../../systems/transfer.js';
import { between, refuse, replacement } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Declaration } from '../generated/ast.js';
import { isVariable } from '../lexing/scanner.js';
import { correction } from '../spelling.js';
import { callBuiltin, exp } from './calls.js';
import type { Tree } from './lower.js';
import * as V from './operations.js';
import { approximated } from './powers.js';
import { degreeOfProduct, degreeOfSum, withinDegree } from './scalar.js';
import type { Scalar } from './scalar.js';
import { besideDeclared } from './units.js';
import { asNumber, isScalar, markRounded, ofNumber } from './value.js';
import type { Placed, Unit, Value } from './value.js';

export interface Surroundings {
  /** Absent outside a system. */
  readonly domain?: Domain;
  /** The declared delay, or the longest unit of several. */
  readonly unit?: Unit;
  /** Ends the evaluation where the name has no value, for a reason that is reported elsewhere. */
  valueOf(declaration: Declaration | undefined, at: Span): Value;
}

type Source = Pick<Tree, 'span' | 'declaration' | 'argument'>;

function evaluateName(around: Surroundings, name: string, { span, declaration, argument }: Source): Value {
  const isOwn = isVariable(name);
  const value: Value = isOwn ? { rows: [[F.X]], variable: name as 's' | 'z' } : around.valueOf(declaration, span);
  if (argument && (declaration?.$type === 'System' || (declaration?.$type === 'Let' && value.variable))) {
    const { span: group, variable } = argument;
    refuse('ambiguous', between(span, group), `This could mean ${name} itself, or ${name} times ${variable}.`, {
      fixes: [replacement(`Read as ${name}`, group, ''), replacement(`Read as ${name}*${variable}`, group, `*${variable}`)],
    });
  }
  if (!around.domain || !value.variable) return value;
  const own = variableOf(around.domain);
  if (value.variable === 'either') return { ...value, variable: own };
  if (value.variable === own) return besideDeclared(value, around.unit, span);
  const what = isOwn ? name : `${name} depends on ${value.variable}, which`;
  const other = own === 's' ? 'discrete' : 'continuous';
  refuse('wrong-variable', span, `${what} belongs to ${other} systems. The variable of a ${around.domain} system is ${own}.`, {
    fixes: isOwn ? correction(span, own) : [],
  });
}

/** A sum or a product. With a matrix among its parts, it meets the limit on the degree only step by step. */
function chain(parts: readonly Placed[], span: Span, degreeOf: (parts: Scalar[]) => number, combine: typeof V.add): Value {
  const [first, ...rest] = parts;
  const scalars = parts.every(({ value }) => isScalar(value)) ? parts.map(({ value }) => value.rows[0][0]) : [];
  const soFar = (k: number): Span => (k === rest.length - 1 ? span : between(first.span, rest[k].span));
  return withinDegree(degreeOf(scalars), span, () =>
    rest.reduce((all, { value }, k) => combine(all, value, soFar(k)), first.value),
  );
}

function operate(around: Surroundings, node: Node<Placed>, tree: Source): Value {
  const { span } = tree;
  switch (node.kind) {
    case 'number':
      return ofNumber(node.value);
    case 'table':
      return { rows: node.values };
    case 'constant':
      return node.name === 'pi' ? approximated(PI, span) : exp(span, ofNumber(Q.ONE));
    case 'name':
      return evaluateName(around, node.name, tree);
    case 'negative':
      return V.negate(node.inner.value, span);
    case 'transpose':
      return V.transpose(node.inner.value, span);
    case 'sum':
      return chain(node.parts, span, degreeOfSum, V.add);
    case 'product':
      return chain(node.parts, span, degreeOfProduct, V.multiply);
    case 'quotient':
      return V.multiply(node.above.value, V.reciprocal(node.below.value, node.below.span), span);
    case 'power':
      return V.power(node.base.value, node.exponent.value, span, node.exponent.span);
    case 'matrix':
      return V.concatenate(node.rows, span);
    case 'call': {
      // A signal at some time, such as x(t - 2), has no value.
      if (tree.declaration) return around.valueOf(tree.declaration, span);
      const call = { ...span, callee: node.callee, parts: node.parts.map((part) => part.span) };
      const values = node.parts.map(({ value }) => value);
      return besideDeclared(callBuiltin(call, values, around.domain ? variableOf(around.domain) : 'either'), around.unit, span);
    }
  }
}

/** Whether an angle is only as far off as its π is, which sin and cos allow for. An angle of 0 may be what rounding left. */
export function isExactAngle(value: Value): boolean {
  const angle = asNumber(value);
  return !value.isRounded || (angle !== undefined && !Q.isZero(angle) && isKnownAngle(angle));
}

export function isValue(meaning: Value | readonly unknown[]): meaning is Value {
  return 'rows' in meaning;
}

/** A value is rounded where a part of it is. */
export function valueAt(around: Surroundings, node: Node<Placed>, tree: Source): Value {
  const isWave = node.kind === 'call' && (node.callee === 'sin' || node.callee === 'cos');
  const rounded = childrenOf(node).filter(({ value }) => (isWave ? !isExactAngle(value) : value.isRounded));
  const parts = rounded.map(({ value }) => value);
  return markRounded(operate(around, node, tree), parts);
}

function foldPlaced<T>(tree: Tree, visit: (node: Node<Placed<T>>, tree: Tree) => T): T {
  return fold(tree, (node: Node<Placed<T>>, at: Tree) => ({ value: visit(node, at), span: at.outer })).value;
}

export function evaluate(around: Surroundings, tree: Tree): Value {
  return foldPlaced<Value>(tree, (node, at) => valueAt(around, node, at));
}

/** Evaluates each part that holds no `isFree` name. `visit` gives another meaning to those names and the nodes above them. */
export function evaluateAround<T extends readonly unknown[]>(
  around: Surroundings,
  tree: Tree,
  isFree: (name: string, declaration?: Declaration) => boolean,
  visit: (node: Node<Placed<Value | T>>, tree: Tree) => T,
): Value | T {
  return foldPlaced<Value | T>(tree, (node, at) => {
    const isPlain =
      node.kind === 'name' ? !isFree(node.name, at.declaration) : childrenOf(node).every(({ value }) => isValue(value));
    return isPlain ? valueAt(around, node as Node<Placed>, at) : visit(node, at);
  });
}
