/** Markov parameters: the coefficients h_k of x^−k in a transfer's expansion at infinity. */
import * as B from '../algebra/bivariate.js';
import * as Z from '../algebra/integer.js';
import { digitOrbit, pack } from '../algebra/linear/orbit.js';
import { applySparse, toSparse } from '../algebra/linear/sparse.js';
import type { SparseMatrix } from '../algebra/linear/sparse.js';
import { integerDot } from '../algebra/matrix.js';
import type { Matrix, Vector } from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import type { Polynomial } from '../algebra/polynomial.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import type { RationalFunction } from '../algebra/rational-function.js';

/** An entry without delays, over a monic denominator. */
export interface Ratio {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
}

export function ratioOf(entry: RationalFunction): Ratio {
  return { numerator: B.coefficientOfW(entry.numerator, 0), denominator: B.coefficientOfW(entry.denominator, 0) };
}

/** It cancels no common factor. */
export function overMonic(numerator: Polynomial, denominator: Polynomial): Ratio {
  const scale = Q.inverse(P.leading(denominator));
  return { numerator: P.scale(numerator, scale), denominator: P.scale(denominator, scale) };
}

/** n/d with d > 0, not reduced: a gcd for each term would cost more than the terms. */
export interface MarkovParameter {
  readonly n: bigint;
  readonly d: bigint;
}

export function reduced(term: MarkovParameter): Rational {
  return Q.of(term.n, term.d);
}

export function take<T>(items: Iterator<T, never>, count: number): T[] {
  return Array.from({ length: count }, () => items.next().value);
}

/** A small whole u for which u^k times the k-th coefficient from the top is whole, for a monic polynomial. */
function growthUnit(denominator: Polynomial): bigint {
  let unit = 1n;
  denominator.toReversed().forEach(({ d }, k) => {
    let missing = d / Z.gcd(d, unit ** BigInt(k));
    while (missing > 1n) {
      // Decimals are the usual case, and need only their primes, one at a time.
      unit *= missing % 2n === 0n ? 2n : missing % 5n === 0n ? 5n : missing;
      Z.spendProducts(2, Z.words(unit) * k, Z.words(d));
      missing = d / Z.gcd(d, unit ** BigInt(k));
    }
  });
  return unit;
}

/** h_1, h_2, … of a strictly proper ratio. */
export function* markovOfRatio({ numerator, denominator }: Ratio): Generator<MarkovParameter, never> {
  const n = P.degree(denominator);
  const unit = growthUnit(denominator);
  const feedback = denominator
    .toReversed()
    .map((c, k) => (c.n * unit ** BigInt(k)) / c.d)
    .slice(1);
  const feedbackSize = Z.maxWords(feedback);
  const { integers, denominator: scale } = Q.overCommonDenominator(numerator);
  const recent: bigint[] = [];
  for (let k = 0, power = 1n; ; k++, power *= unit) {
    const value = (k < n ? (integers[n - 1 - k] ?? 0n) * power : 0n) - integerDot(recent, feedback);
    Z.spendProducts(recent.length + 3, Math.max(Z.words(value), Z.words(power)), feedbackSize);
    recent.unshift(value);
    recent.length = Math.min(recent.length, n);
    yield { n: value, d: scale * power };
  }
}

/** The sums of the powers 0, 1, 2, … of the roots of a monic polynomial. */
export function powerSums(a: Polynomial, count: number): Rational[] {
  return take(markovOfRatio({ numerator: P.derivative(a), denominator: a }), count).map(reduced);
}

function commonFactor(start: bigint, values: readonly bigint[]): bigint {
  Z.spendProducts(2 * values.length, Z.maxWords(values), Z.words(start));
  return values.reduce(
    (common, value) => (common === 1n || value % common === 0n ? common : Z.gcd(common, value % common)),
    start,
  );
}

/** With fewer states, the typed arrays take longer to make than the bigints that they save. */
const LEAST_PACKED = 5;

/** For each column b, the sequence C b, C A b, C A² b, … */
export function markovOfMatrices(A: Matrix, columns: readonly Vector[], C: Matrix): Generator<MarkovParameter[], never>[] {
  const packed = A.length >= LEAST_PACKED ? pack(A, C) : undefined;
  let sparse: SparseMatrix[] | undefined;
  const over = (d: bigint, values: readonly bigint[]): MarkovParameter[] => values.map((n) => ({ n, d }));
  return columns.map(function* (b): Generator<MarkovParameter[], never> {
    let { integers: v, denominator } = Q.overCommonDenominator(b);
    if (packed) {
      const [ofA, ofC] = packed.denominators;
      for (const values of digitOrbit(packed, v) ?? []) {
        yield over(denominator * ofC, values);
        denominator *= ofA;
      }
    }
    const [step, output] = (sparse ??= [toSparse(A), toSparse(C)]);
    for (;;) {
      yield over(denominator * output.denominator, applySparse(output, v));
      const next = applySparse(step, v);
      // A long denominator that few entries of A have would otherwise lengthen every number at every step.
      const common = Z.words(step.denominator) > 1 ? commonFactor(step.denominator, next) : 1n;
      [v, denominator] = [common === 1n ? next : next.map((entry) => entry / common), denominator * (step.denominator / common)];
    }
  });
}

/** The polynomial part of `denominator · Σ h_k x^−k`: the numerator of the ratio with these first Markov parameters. */
export function numeratorFromMarkov(denominator: Polynomial, markov: readonly Rational[]): Polynomial {
  const n = P.degree(denominator);
  return P.mul(denominator, P.reverse(markov.slice(0, n), n - 1)).slice(n);
}
