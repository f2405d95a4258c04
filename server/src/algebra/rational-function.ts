/** Rational functions of the transform variable x (s or z) and the delay w. */
import * as B from './bivariate.js';
import type { Bivariate } from './bivariate.js';
import * as P from './polynomial.js';
import type { Polynomial } from './polynomial.js';
import { isDenseList } from './quasi/terms.js';
import type { InDelay } from './quasi/terms.js';
import * as Q from './rational.js';
import type { Rational } from './rational.js';

/** In lowest terms, and the denominator's `leading` coefficient is 1: equal functions are equal data. */
export interface RationalFunction {
  readonly numerator: Bivariate;
  readonly denominator: Bivariate;
}

/** A rational function whose powers of w may lie far apart. Its arithmetic is in quasi/function.ts. */
export interface QuasiFunction {
  readonly numerator: InDelay<Polynomial>;
  readonly denominator: InDelay<Polynomial>;
}

export const ZERO: RationalFunction = { numerator: B.ZERO, denominator: B.ONE };
export const X: RationalFunction = { numerator: [P.X], denominator: B.ONE };
export const W: RationalFunction = { numerator: [P.ZERO, P.ONE], denominator: B.ONE };

export function isDense(a: QuasiFunction): a is RationalFunction {
  return isDenseList(a.numerator) && isDenseList(a.denominator);
}

function fromCoprime(numerator: Bivariate, denominator: Bivariate): RationalFunction {
  if (denominator === B.ONE) return { numerator, denominator };
  const factor = Q.inverse(B.leading(denominator));
  return { numerator: B.scale(numerator, factor), denominator: B.scale(denominator, factor) };
}

function isUnit(a: Bivariate): boolean {
  return a.length === 1 && a[0].length === 1;
}

function cancel(a: Bivariate, b: Bivariate): [Bivariate, Bivariate] {
  if (isUnit(a) || isUnit(b)) return [a, b];
  const common = B.gcd(a, b);
  return isUnit(common) ? [a, b] : [B.quotient(a, common), B.quotient(b, common)];
}

/** Throws a RangeError on a zero denominator, as `inverse` and `div` do. */
export function of(numerator: Bivariate, denominator: Bivariate = B.ONE): RationalFunction {
  if (B.isZero(denominator)) throw new RangeError('division by zero');
  return B.isZero(numerator) ? ZERO : fromCoprime(...cancel(numerator, denominator));
}

export function constant(value: Rational): RationalFunction {
  return Q.isZero(value) ? ZERO : { numerator: [[value]], denominator: B.ONE };
}

/** A quotient of polynomials in x alone. */
export function ratio(numerator: Polynomial, denominator: Polynomial = P.ONE): RationalFunction {
  return of(B.inX(numerator), B.inX(denominator));
}

export function isZero(a: QuasiFunction): boolean {
  return B.isZero(a.numerator);
}

export function equals(a: RationalFunction, b: RationalFunction): boolean {
  return B.equals(a.numerator, b.numerator) && B.equals(a.denominator, b.denominator);
}

/** The higher of the numerator's and the denominator's degree in x. */
export function degreeInX(a: QuasiFunction): number {
  return Math.max(B.degreeInX(a.numerator), B.degreeInX(a.denominator));
}

/** The degree of the polynomial part: by how much the numerator's degree is above the denominator's, or 0. */
export function excessDegree(a: QuasiFunction): number {
  return Math.max(B.degreeInX(a.numerator) - B.degreeInX(a.denominator), 0);
}

export function degreeInW(a: RationalFunction): number {
  return Math.max(B.degreeInW(a.numerator), B.degreeInW(a.denominator));
}

export function asConstant(a: QuasiFunction): Rational | undefined {
  if (isZero(a)) return Q.ZERO;
  return isDense(a) && isUnit(a.numerator) && isUnit(a.denominator) ? a.numerator[0][0] : undefined;
}

export function asPolynomialInX(a: QuasiFunction): Polynomial | undefined {
  return isDense(a) && isUnit(a.denominator) && a.numerator.length <= 1 ? B.coefficientOfW(a.numerator, 0) : undefined;
}

export function add(a: RationalFunction, b: RationalFunction): RationalFunction {
  if (isZero(a)) return b;
  if (isZero(b)) return a;
  if (B.equals(a.denominator, b.denominator)) return of(B.add(a.numerator, b.numerator), a.denominator);
  const [left, right] = cancel(a.denominator, b.denominator);
  const numerator = B.add(B.mul(a.numerator, right), B.mul(b.numerator, left));
  // Coprime denominators leave nothing to cancel.
  return (left === a.denominator ? fromCoprime : of)(numerator, B.mul(a.denominator, right));
}

export function neg(a: RationalFunction): RationalFunction {
  return { numerator: B.neg(a.numerator), denominator: a.denominator };
}

export function sub(a: RationalFunction, b: RationalFunction): RationalFunction {
  return add(a, neg(b));
}

export function mul(a: RationalFunction, b: RationalFunction): RationalFunction {
  if (isZero(a) || isZero(b)) return ZERO;
  const [numeratorA, denominatorB] = cancel(a.numerator, b.denominator);
  const [numeratorB, denominatorA] = cancel(b.numerator, a.denominator);
  return fromCoprime(B.mul(numeratorA, numeratorB), B.mul(denominatorA, denominatorB));
}

export function inverse(a: RationalFunction): RationalFunction {
  return fromCoprime(a.denominator, a.numerator);
}

export function div(a: RationalFunction, b: RationalFunction): RationalFunction {
  return mul(a, inverse(b));
}

export function pow(a: RationalFunction, exponent: number): RationalFunction {
  if (exponent < 0) return pow(inverse(a), -exponent);
  return { numerator: B.pow(a.numerator, exponent), denominator: B.pow(a.denominator, exponent) };
}
