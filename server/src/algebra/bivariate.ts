/** Polynomials in the transform variable x (s or z) and the delay w. */
import * as P from './polynomial.js';
import type { Polynomial } from './polynomial.js';
import { coefficientsIn } from './quasi/terms.js';
import type { InDelay } from './quasi/terms.js';
import * as Q from './rational.js';
import type { Rational } from './rational.js';
import { spend } from './steps.js';

/** Entry k is the polynomial in x that multiplies w^k. No trailing zeros: without a delay there is one entry. */
export type Bivariate = readonly Polynomial[];

export const ZERO: Bivariate = [];
export const ONE: Bivariate = [P.ONE];

export function of(coefficients: readonly Polynomial[]): Bivariate {
  let length = coefficients.length;
  while (length > 0 && P.isZero(coefficients[length - 1])) length--;
  return length === coefficients.length ? coefficients : coefficients.slice(0, length);
}

export function inX(a: Polynomial): Bivariate {
  return P.isZero(a) ? ZERO : [a];
}

export function inW(a: Polynomial): Bivariate {
  return a.map(P.constant);
}

export function isZero(a: InDelay<Polynomial>): boolean {
  return a.length === 0;
}

export function degreeInX(a: InDelay<Polynomial>): number {
  return coefficientsIn(a).reduce((most, c) => Math.max(most, P.degree(c)), -1);
}

export function degreeInW(a: Bivariate): number {
  return a.length - 1;
}

/** The powers of w that occur in any of these, ascending. */
export function powersOfW(all: readonly Bivariate[]): number[] {
  const powers = all.flatMap((a) => a.flatMap((term, power) => (P.isZero(term) ? [] : power)));
  return [...new Set(powers)].sort((a, b) => a - b);
}

/** The polynomial in x that multiplies w^power. */
export function coefficientOfW(a: Bivariate, power: number): Polynomial {
  return a[power] ?? P.ZERO;
}

/** The polynomial in w that multiplies x^power. */
export function coefficientOfX(a: Bivariate, power: number): Polynomial {
  spend(10 * a.length);
  return P.of(a.map((c) => P.coefficient(c, power)));
}

/** Exchanges x and w. */
export function swap(a: Bivariate): Bivariate {
  return Array.from({ length: degreeInX(a) + 1 }, (_, power) => coefficientOfX(a, power));
}

/** The coefficient of the highest power of x, and within that of the lowest power of w. */
export function leading(a: Bivariate): Rational {
  const degree = degreeInX(a);
  return P.leading(a.find((c) => P.degree(c) === degree) ?? P.ZERO);
}

export function equals(a: Bivariate, b: Bivariate): boolean {
  return a.length === b.length && a.every((c, k) => P.equals(c, b[k]));
}

export function add(a: Bivariate, b: Bivariate): Bivariate {
  const [long, short] = a.length < b.length ? [b, a] : [a, b];
  spend(20 * long.length);
  return of(long.map((c, k) => P.add(c, coefficientOfW(short, k))));
}

export function neg(a: Bivariate): Bivariate {
  return a.map(P.neg);
}

export function sub(a: Bivariate, b: Bivariate): Bivariate {
  return add(a, neg(b));
}

export function scale(a: Bivariate, factor: Rational): Bivariate {
  return of(a.map((c) => P.scale(c, factor)));
}

export function mul(a: Bivariate, b: Bivariate): Bivariate {
  if (isZero(a) || isZero(b)) return ZERO;
  spend(10 * a.length * b.length);
  const product = new Array<Polynomial>(a.length + b.length - 1).fill(P.ZERO);
  a.forEach((left, i) => {
    if (!P.isZero(left)) b.forEach((right, j) => (product[i + j] = P.add(product[i + j], P.mul(left, right))));
  });
  return product;
}

export function pow(a: Bivariate, exponent: number): Bivariate {
  if (exponent === 0) return ONE;
  if (a.length === 1) return [P.pow(a[0], exponent)];
  const half = pow(a, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? mul(half, half) : mul(mul(half, half), a);
}

/** The polynomial in x left by giving w a value. */
export function atW(a: Bivariate, w: Rational): Polynomial {
  return Q.isZero(w) ? coefficientOfW(a, 0) : a.reduceRight<Polynomial>((sum, c) => P.add(P.scale(sum, w), c), P.ZERO);
}

/** a / b, or undefined if there is a remainder. */
export function tryQuotient(a: Bivariate, b: Bivariate): Bivariate | undefined {
  if (a.length < b.length) return isZero(a) ? ZERO : undefined;
  const rest = [...a];
  const quotient = new Array<Polynomial>(a.length - b.length + 1);
  for (let k = quotient.length - 1; k >= 0; k--) {
    const digit = P.tryQuotient(rest[k + b.length - 1], b[b.length - 1]);
    if (!digit) return undefined;
    quotient[k] = digit;
    if (!P.isZero(digit)) for (let j = 0; j < b.length - 1; j++) rest[k + j] = P.sub(rest[k + j], P.mul(digit, b[j]));
  }
  return rest.slice(0, b.length - 1).every(P.isZero) ? quotient : undefined;
}

/** a / b, where b is known to divide a. */
export function quotient(a: Bivariate, b: Bivariate): Bivariate {
  const result = tryQuotient(a, b);
  if (!result) throw new RangeError('the polynomial division has a remainder');
  return result;
}

/** The polynomial in x and w that is `values[k]` at w = `points[k]`. */
export function interpolate(points: readonly Rational[], values: readonly Polynomial[]): Bivariate {
  const inPowersOfX = Array.from({ length: degreeInX(values) + 1 }, (_, power) =>
    P.interpolate(
      points,
      values.map((value) => P.coefficient(value, power)),
    ),
  );
  return swap(inPowersOfX);
}

/** 0, 1, −1, 2, −2, …: the points that keep interpolation's numbers shortest. */
export function samplePoint(index: number): Rational {
  return Q.of(index % 2 === 1 ? (index + 1) / 2 : -index / 2);
}

function commonFactor(coefficients: readonly Polynomial[]): Polynomial {
  return coefficients.reduce((common, c) => (common.length === 1 ? common : P.gcd(common, c)), P.ZERO);
}

/** Splits off the factor that depends on w alone. */
export function splitContent(a: Bivariate): { content: Polynomial; rest: Bivariate } {
  const content = commonFactor(swap(a));
  return { content, rest: quotient(a, inW(content)) };
}

/** Brown's method for polynomials without a factor in w alone: gcds at values of w, interpolated and proved by division. */
function primitiveGcd(a: Bivariate, b: Bivariate): Bivariate {
  const [leadA, leadB] = [a, b].map((c) => coefficientOfX(c, degreeInX(c)));
  const lead = P.gcd(leadA, leadB);
  const needed = Math.min(a.length, b.length) + P.degree(lead);
  let points: Rational[] = [];
  let images: Polynomial[] = [];
  for (let index = 0; ; index++) {
    const w = samplePoint(index);
    if (Q.isZero(P.evaluate(leadA, w)) || Q.isZero(P.evaluate(leadB, w))) continue;
    const image = P.gcd(atW(a, w), atW(b, w));
    if (image.length === 1) return ONE;
    if (images.length > 0 && image.length > images[0].length) continue;
    if (image.length !== images[0]?.length) [points, images] = [[], []];
    points.push(w);
    images.push(P.scale(image, P.evaluate(lead, w)));
    // The gcd is mostly of far lower degree in w than the bound, so it is tried at each doubling.
    if (points.length >= needed || (points.length & (points.length - 1)) === 0) {
      const candidate = splitContent(interpolate(points, images)).rest;
      if (tryQuotient(a, candidate) && tryQuotient(b, candidate)) return candidate;
    }
  }
}

/** A greatest common divisor, up to a constant factor. */
export function gcd(a: Bivariate, b: Bivariate): Bivariate {
  spend(200);
  if (isZero(a) || equals(a, b)) return b;
  if (isZero(b)) return a;
  if (b.length === 1) return [commonFactor([...b, ...a])];
  if (a.length === 1) return [commonFactor([...a, ...b])];
  const [left, right] = [splitContent(a), splitContent(b)];
  return mul(inW(P.gcd(left.content, right.content)), primitiveGcd(left.rest, right.rest));
}

/** The least common multiple whose `leading` coefficient is 1. */
export function lcm(a: Bivariate, b: Bivariate): Bivariate {
  const multiple = mul(a, quotient(b, gcd(a, b)));
  return scale(multiple, Q.inverse(leading(multiple)));
}
