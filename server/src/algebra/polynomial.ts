import * as ZX from './factors/integer-polynomial.js';
import * as Z from './integer.js';
import * as Q from './rational.js';
import type { Rational } from './rational.js';
import { spend } from './steps.js';

/** Coefficients, lowest power first, without leading zeros: the zero polynomial is empty. */
export type Polynomial = readonly Rational[];

export const ZERO: Polynomial = [];
export const ONE: Polynomial = [Q.ONE];
export const X: Polynomial = [Q.ZERO, Q.ONE];

export function of(coefficients: readonly Rational[]): Polynomial {
  let length = coefficients.length;
  while (length > 0 && Q.isZero(coefficients[length - 1])) length--;
  return length === coefficients.length ? coefficients : coefficients.slice(0, length);
}

export function constant(value: Rational): Polynomial {
  return Q.isZero(value) ? ZERO : [value];
}

/** x − root. */
export function linear(root: Rational): Polynomial {
  return [Q.neg(root), Q.ONE];
}

export function fromRoots(roots: readonly Rational[]): Polynomial {
  return product(roots.map(linear));
}

export function fromIntegers(integers: ZX.IntegerPolynomial, denominator = 1n): Polynomial {
  return of(integers.map((c) => Q.of(c, denominator)));
}

/** The positive multiple with coprime integer coefficients. */
export function toIntegers(a: Polynomial): ZX.IntegerPolynomial {
  // The numerators have the same common factor, and the leading one is mostly 1.
  const content = a.reduceRight((common, c) => (common === 1n ? common : Z.gcd(common, c.n)), 0n);
  const { integers } = Q.overCommonDenominator(a);
  return content <= 1n ? integers : integers.map((c) => c / content);
}

/** −1 for the zero polynomial. */
export function degree(a: Polynomial): number {
  return a.length - 1;
}

/** The lowest power with a nonzero coefficient; −1 for the zero polynomial. */
export function valuation(a: Polynomial): number {
  for (let k = 0; k < a.length; k++) if (a[k].n !== 0n) return k;
  return -1;
}

export function coefficient(a: Polynomial, power: number): Rational {
  return a[power] ?? Q.ZERO;
}

export function leading(a: Polynomial): Rational {
  return coefficient(a, a.length - 1);
}

export function isZero(a: Polynomial): boolean {
  return a.length === 0;
}

export function equals(a: Polynomial, b: Polynomial): boolean {
  return a.length === b.length && a.every((c, k) => Q.equals(c, b[k]));
}

export function add(a: Polynomial, b: Polynomial): Polynomial {
  spend(20);
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const short = a.length < b.length ? a : b;
  const sum = (short === a ? b : a).slice();
  spend(10 * (sum.length - short.length));
  for (let k = 0; k < short.length; k++) sum[k] = Q.add(sum[k], short[k]);
  return of(sum);
}

export function neg(a: Polynomial): Polynomial {
  return a.map(Q.neg);
}

export function sub(a: Polynomial, b: Polynomial): Polynomial {
  return add(a, neg(b));
}

export function scale(a: Polynomial, factor: Rational): Polynomial {
  spend(20);
  if (Q.equals(factor, Q.ONE)) return a;
  return Q.isZero(factor) ? ZERO : a.map((c) => Q.mul(c, factor));
}

export function monic(a: Polynomial): Polynomial {
  return isZero(a) ? a : scale(a, Q.inverse(leading(a)));
}

/** Of a monic polynomial that is not constant. */
export function meanOfRoots(a: Polynomial): Rational {
  return Q.div(a[degree(a) - 1], Q.of(-degree(a)));
}

/** a · x^power, for power ≥ 0. */
export function timesPower(a: Polynomial, power: number): Polynomial {
  spend(power + a.length);
  if (isZero(a)) return a;
  const shifted: Rational[] = [];
  for (let k = -power; k < a.length; k++) shifted.push(k < 0 ? Q.ZERO : a[k]);
  return shifted;
}

export function mul(a: Polynomial, b: Polynomial): Polynomial {
  if (a.length <= 1) return scale(b, leading(a));
  if (b.length <= 1) return scale(a, leading(b));
  if (valuation(b) === degree(b)) return timesPower(scale(a, leading(b)), degree(b));
  const [left, right] = [Q.overCommonDenominator(a), Q.overCommonDenominator(b)];
  return fromIntegers(ZX.multiply(left.integers, right.integers), left.denominator * right.denominator);
}

export function product(factors: readonly Polynomial[]): Polynomial {
  if (factors.length <= 1) return factors[0] ?? ONE;
  const half = factors.length >> 1;
  return mul(product(factors.slice(0, half)), product(factors.slice(half)));
}

export function pow(a: Polynomial, exponent: number): Polynomial {
  if (exponent === 0) return ONE;
  if (equals(a, X)) return timesPower(ONE, exponent);
  const half = pow(a, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? mul(half, half) : mul(mul(half, half), a);
}

export function divide(a: Polynomial, b: Polynomial): { quotient: Polynomial; remainder: Polynomial } {
  if (a.length < b.length) return { quotient: ZERO, remainder: a };
  const rest = [...a];
  const quotient = new Array<Rational>(a.length - b.length + 1);
  const factor = Q.inverse(leading(b));
  for (let k = quotient.length - 1; k >= 0; k--) {
    const digit = (quotient[k] = Q.mul(rest[k + b.length - 1], factor));
    if (!Q.isZero(digit)) for (let j = 0; j < b.length - 1; j++) rest[k + j] = Q.sub(rest[k + j], Q.mul(digit, b[j]));
  }
  return { quotient, remainder: of(rest.slice(0, b.length - 1)) };
}

export function remainder(a: Polynomial, b: Polynomial): Polynomial {
  return divide(a, b).remainder;
}

/** a / b, or undefined if there is a remainder. */
export function tryQuotient(a: Polynomial, b: Polynomial): Polynomial | undefined {
  if (b.length === 1 || isZero(a)) return scale(a, Q.inverse(leading(b)));
  const left = Q.overCommonDenominator(a);
  const right = toIntegers(b);
  const quotient = ZX.exactQuotient(left.integers, right);
  const factor = Q.div(Q.of(right[right.length - 1], left.denominator), leading(b));
  return quotient?.map((c) => Q.of(c * factor.n, factor.d));
}

/** a / b, where b is known to divide a. */
export function quotient(a: Polynomial, b: Polynomial): Polynomial {
  const result = tryQuotient(a, b);
  if (!result) throw new RangeError('the polynomial division has a remainder');
  return result;
}

/** Monic; zero only if both are. */
export function gcd(a: Polynomial, b: Polynomial): Polynomial {
  if (isZero(a) || isZero(b)) return monic(isZero(a) ? b : a);
  if (a.length === 1 || b.length === 1) return ONE;
  const common = ZX.gcd(toIntegers(a), toIntegers(b));
  return fromIntegers(common, common[common.length - 1]);
}

/** Monic. It stays in integers to the end, because reducing a long product's fractions at every factor would cost most. */
export function lcm(all: readonly Polynomial[]): Polynomial {
  const nonconstant = all.filter((a) => a.length > 1);
  if (nonconstant.every((a) => equals(a, nonconstant[0]))) return monic(nonconstant[0] ?? ONE);
  const multiple = nonconstant
    .map(toIntegers)
    .reduce((common, a) => ZX.multiply(common, ZX.exactQuotient(a, ZX.gcd(common, a)) ?? a));
  return fromIntegers(multiple, multiple[multiple.length - 1]);
}

export function derivative(a: Polynomial): Polynomial {
  return a.slice(1).map((c, k) => Q.mul(c, Q.of(k + 1)));
}

/** For evaluating a nonzero polynomial at many points. */
export function evaluator(a: Polynomial): (x: Rational) => Rational {
  const { integers, denominator } = Q.overCommonDenominator(a);
  return (x) => Q.of(ZX.homogeneousValue(integers, x.n, x.d), denominator * x.d ** BigInt(degree(a)));
}

export function evaluate(a: Polynomial, x: Rational): Rational {
  spend(20);
  return a.length <= 1 || Q.isZero(x) ? coefficient(a, 0) : evaluator(a)(x);
}

/** a(x + by). */
export function shift(a: Polynomial, by: Rational): Polynomial {
  if (a.length <= 1 || Q.isZero(by)) return a;
  const { integers, denominator } = Q.overCommonDenominator(a);
  const shifted = ZX.shift(ZX.scaleArgument(integers, 1n, by.d), by.n);
  return shifted.map((c, k) => Q.of(c, denominator * by.d ** BigInt(degree(a) - k)));
}

/** a(factor · x). */
export function scaleArgument(a: Polynomial, factor: Rational): Polynomial {
  return of(a.map((c, k) => Q.mul(c, Q.pow(factor, k))));
}

/** x^n · a(1/x), for n at least the degree. */
export function reverse(a: Polynomial, n = degree(a)): Polynomial {
  return of(Array.from({ length: n + 1 }, (_, k) => coefficient(a, n - k)));
}

/**
 * The coefficients c of a in the Newton basis at the nodes, and what is left over:
 * a = c0 + c1 (x − x0) + c2 (x − x0)(x − x1) + … + rest · Π (x − xk).
 */
export function newtonExpansion(a: Polynomial, nodes: readonly Rational[]): { coefficients: Rational[]; rest: Polynomial } {
  let rest = a;
  const coefficients = nodes.map((node) => {
    const step = divide(rest, linear(node));
    rest = step.quotient;
    return coefficient(step.remainder, 0);
  });
  return { coefficients, rest };
}

/** The polynomial of least degree through the points (xs[k], ys[k]). */
export function interpolate(xs: readonly Rational[], ys: readonly Rational[]): Polynomial {
  if (ys.every((y) => Q.equals(y, ys[0]))) return constant(ys[0]);
  const differences = [...ys];
  for (let level = 1; level < xs.length; level++) {
    for (let k = xs.length - 1; k >= level; k--) {
      differences[k] = Q.div(Q.sub(differences[k], differences[k - 1]), Q.sub(xs[k], xs[k - level]));
    }
  }
  return differences.reduceRight<Polynomial>((sum, c, k) => add(mul(sum, linear(xs[k])), constant(c)), ZERO);
}

/** Monic, coprime, square-free factors: a is a constant times the product of `factor ^ multiplicity` (Yun). */
export function squareFreeFactors(a: Polynomial): { factor: Polynomial; multiplicity: number }[] {
  const factors = [];
  let [rest, slope] = [a, derivative(a)];
  for (let multiplicity = 0; degree(rest) > 0; multiplicity++) {
    const factor = gcd(rest, slope);
    if (multiplicity === 0 && degree(factor) === 0) return [{ factor: monic(a), multiplicity: 1 }];
    if (multiplicity > 0 && degree(factor) > 0) factors.push({ factor, multiplicity });
    rest = quotient(rest, factor);
    slope = sub(quotient(slope, factor), derivative(rest));
  }
  return factors;
}

/** The monic polynomial with the same roots, each once. */
export function squareFreePart(a: Polynomial): Polynomial {
  return monic(quotient(a, gcd(a, derivative(a))));
}
