/**
 * The columns of a matrix with ones below its diagonal define polynomials p₀ = 1, p_(k+1) = x·p_k − Σ a_jk·p_j. This expands
 * others in that basis. Every number here is a polynomial in w, stored as `terms` coefficients in a row.
 */
import { spend } from '../../../../algebra/steps.js';
import type { MultiplyAdd } from './arithmetic.js';
import { FLOATS } from './arithmetic.js';

export interface Pattern {
  readonly order: number;
  /** The powers of w that a free entry has, 0 first. */
  readonly lags: readonly number[];
  /** How many coefficients the polynomials that follow from those can have. */
  readonly terms: number;
}

/** The free entries are listed column by column down to the diagonal, without the last column. */
export function placeOf(row: number, column: number): number {
  return (column * (column + 1)) / 2 + row;
}

/** Adds A times the weights at `from` to those at `to`, as if A's last column were zero. That multiplies a polynomial by x. */
function addProduct<T>(
  { zero, plus }: MultiplyAdd<T>,
  one: T,
  { order, lags, terms }: Pattern,
  free: ArrayLike<T>,
  weights: Record<number, T>,
  from: number,
  to: number,
): void {
  let products = 0;
  for (let k = 0; k < order - 1; k++) {
    for (let power = 0; power < terms; power++) {
      const weight = weights[from + k * terms + power];
      if (weight === zero) continue;
      weights[to + (k + 1) * terms + power] = plus(weights[to + (k + 1) * terms + power], weight, one);
      for (let l = 0; l < lags.length && power + lags[l] < terms; l++) {
        let [entry, target] = [placeOf(0, k) * lags.length + l, to + power + lags[l]];
        for (let j = 0; j <= k; j++, entry += lags.length, target += terms)
          weights[target] = plus(weights[target], free[entry], weight);
        products += k + 3;
      }
    }
  }
  spend(3 * (order * terms + products));
}

/** The weights of p₀ … p_(n−1) in a polynomial, by Horner's rule. Of one of degree n, the multiple of x·p_(n−1) is left out. */
export function expand<T>(
  arithmetic: MultiplyAdd<T>,
  one: T,
  pattern: Pattern,
  free: ArrayLike<T>,
  a: readonly (readonly T[])[],
): T[] {
  const length = pattern.order * pattern.terms;
  spend(500 + 5 * length * a.length);
  const weights = new Array<T>(length * (a.length + 1)).fill(arithmetic.zero);
  a.toReversed().forEach((coefficient, k) => {
    coefficient.forEach((value, power) => (weights[(k + 1) * length + power] = value));
    addProduct(arithmetic, one, pattern, free, weights, k * length, (k + 1) * length);
  });
  return weights.slice(a.length * length);
}

/**
 * For each place, how the weights change with its entry. For a_jk that is as the weights of p_j · r_k, with Clenshaw's
 * tails r_k. `top` is the multiple of x·p_(n−1) that the weights leave out.
 */
export function derivatives(pattern: Pattern, free: Float64Array, weights: readonly number[], top: number): number[] {
  const { order, lags, terms } = pattern;
  const length = order * terms;
  spend(2000 + 5 * length * placeOf(0, order));
  const all = new Array<number>(length * placeOf(0, order)).fill(0);
  for (let j = 0; j < order; j++) all[placeOf(j, order - 1) * length + j * terms] = top;
  for (let k = order - 2; k >= 0; k--) {
    for (let j = 0; j <= k; j++) {
      const own = placeOf(j, k) * length;
      for (let power = 0; power < terms; power++) all[own + j * terms + power] = weights[(k + 1) * terms + power];
      addProduct(FLOATS, 1, pattern, free, all, placeOf(j, k + 1) * length, own);
      for (let m = k + 1; m < order - 1; m++) {
        for (let l = 0; l < lags.length; l++) {
          const [entry, later] = [free[placeOf(k + 1, m) * lags.length + l], placeOf(j, m) * length - lags[l]];
          if (entry === 0) continue;
          spend(3 * length);
          for (let i = 0; i < length; i += terms)
            for (let at = i + lags[l]; at < i + terms; at++) all[own + at] -= entry * all[later + at];
        }
      }
    }
  }
  return all;
}
