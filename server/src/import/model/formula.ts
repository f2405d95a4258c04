/** What the importer needs of expressions beside their builders. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as build from '../../expression/build.js';
import { isNumber, multiply, negate, ONE, power, sum, ZERO } from '../../expression/build.js';
import { MOST_DIGITS } from '../../expression/limits.js';
import { formatExpression } from '../../expression/text.js';
import { childrenOf, mapChildren } from '../../expression/tree.js';
import type { Expression, Node } from '../../expression/tree.js';
import { refuse } from '../refusal.js';
import { charge } from '../steps.js';

export * from '../../expression/build.js';

/** A matrix of 1,000 by 1,000 signed numbers fits. */
const MOST_NODES = 2_100_000;
/** Larger powers of a parameter are not worked out. */
const HIGHEST_POWER = 100;

export const PI: Expression = { kind: 'constant', name: 'pi' };

/** Drops the padding of a printed number, and no digit that counts. */
export function literal(text: string): Expression {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  if (mantissa.length + Math.abs(Number(exponent)) > MOST_DIGITS) refuse('This number has too many digits.');
  const [whole, decimals = ''] = mantissa.split('.');
  const kept = decimals.slice(0, [...decimals].findLastIndex((digit) => digit !== '0') + 1);
  const digits = `${whole.replace(/^0+/, '') || '0'}${kept && `.${kept}`}`;
  return build.numeral(digits === '0' || Number(exponent) === 0 ? digits : `${digits}e${exponent.replace(/^\+?(-?)0*/, '$1')}`);
}

/** The source of a pattern for a number without a sign. */
export const DECIMAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const SIGNED = new RegExp(`^([-+]?)(${DECIMAL})$`);

/** Of a number that may have a sign. Undefined for any other text. */
export function signedLiteral(text: string): Expression | undefined {
  const [, sign, digits] = SIGNED.exec(text) ?? [];
  return digits ? (sign === '-' ? negate(literal(digits)) : literal(digits)) : undefined;
}

export function integer(value: number): Expression {
  return value < 0 ? negate(literal(`${-value}`)) : literal(`${value}`);
}

export function isZero(a: Expression): boolean {
  return isNumber(a, Q.ZERO);
}

export function areSame(a: Expression, b: Expression): boolean {
  return formatExpression(a) === formatExpression(b);
}

/** A product of entries or coefficients, which a written zero removes. */
export function term(a: Expression, b: Expression): Expression {
  return isZero(a) || isZero(b) ? ZERO : multiply(a, b);
}

/** The sum of each coefficient times x to the power that its position gives. */
export function series(coefficients: readonly Expression[], x: Expression, exponentAt: (position: number) => number): Expression {
  return sum(
    coefficients.map((coefficient, k) => term(coefficient, exponentAt(k) === 0 ? ONE : power(x, integer(exponentAt(k))))),
  );
}

const sizes = new WeakMap<Expression, number>();

/** The nodes of the text. Entries share their parts, so each line of a script can double this number. */
export function checkSize(a: Expression): number {
  if (a.kind === 'number' || a.kind === 'name') return 1;
  if (!sizes.has(a)) {
    const children = childrenOf<Expression>(a);
    charge('visit', children.length);
    sizes.set(
      a,
      children.reduce((size, child) => size + checkSize(child), 1),
    );
  }
  return sizes.get(a)! <= MOST_NODES ? sizes.get(a)! : refuse('This is too large to be translated.');
}

/** The exact value of a formula of numbers and of names that have one. */
export function exactValue(a: Expression, valueOf: (key: string) => Rational | undefined): Rational | undefined {
  charge('build');
  if (a.kind === 'number') return a.value;
  if (a.kind === 'name') return valueOf(a.name);
  const parts = childrenOf<Expression>(a).map((part) => exactValue(part, valueOf));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const [first, second] = parts;
  if (a.kind === 'negative') return Q.neg(first);
  if (a.kind === 'sum') return Q.sum(parts);
  if (a.kind === 'product') return parts.reduce(Q.mul);
  if (a.kind === 'quotient') return Q.isZero(second) ? undefined : Q.div(first, second);
  const exponent = a.kind === 'power' && Q.isInteger(second) ? Q.toFloat(second) : NaN;
  return Math.abs(exponent) <= HIGHEST_POWER && (exponent > 0 || !Q.isZero(first)) ? Q.pow(first, exponent) : undefined;
}

const FUNCTIONS: Readonly<Record<string, (x: number) => number>> = {
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
};
const estimates = new WeakMap<Expression, number>();

function floatOf(node: Node<number>): number {
  switch (node.kind) {
    case 'number':
      return Q.toFloat(node.value);
    case 'constant':
      return node.name === 'pi' ? Math.PI : Math.E;
    case 'negative':
      return -node.inner;
    case 'sum':
      return node.parts.reduce((total, part) => total + part);
    case 'product':
      return node.parts.reduce((total, part) => total * part);
    case 'quotient':
      return node.above / node.below;
    case 'power':
      return node.base ** node.exponent;
    case 'call':
      return FUNCTIONS[node.callee]?.(node.parts[0]) ?? NaN;
    default:
      return NaN;
  }
}

/** The number as the source's own floats have it, or NaN. It settles sizes, indices and options, and is never printed. */
export function estimate(a: Expression): number {
  if (a.kind === 'matrix') return NaN;
  if (!estimates.has(a)) estimates.set(a, floatOf(mapChildren<Expression, number>(a, estimate)));
  return estimates.get(a)!;
}

/** A name that stands for a formula, and has its estimate. */
export function nameFor(name: string, formula?: Expression): Expression {
  const node = build.named(name);
  if (formula) estimates.set(node, estimate(formula));
  return node;
}
