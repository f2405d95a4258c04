/**
 * How far a cone is from being invariant. With the generators as the columns of P, a positive realization is a solution of
 * A P = P W, B = P V and C P = U with W, V, U ≥ 0 (Ohta, Maeda and Kodama, 1984). Only P is searched: for each P the best
 * weights W, V and U are found first (variable projection). A logarithmic barrier keeps them positive and smooth in P.
 */
import { spend } from '../../../algebra/steps.js';
import { factorize, substitute } from '../../../numeric/cholesky.js';
import { copyOf, joined, products, zeroed } from '../../../numeric/flat.js';

/** All matrices are flat, with a vector of `dimension` entries in each row. */
export interface Conditions {
  readonly dimension: number;
  readonly inputs: number;
  readonly outputs: number;
  readonly A: Float64Array;
  /** In continuous time the diagonal of W has any sign. */
  readonly isContinuous: boolean;
  /** Vectors that the cone must hold: the columns of B, and then some states that they lead to. */
  readonly reached: Float64Array;
  /** Functionals that must be nonnegative on it: the rows of C, and then some later outputs. */
  readonly observed: Float64Array;
}

/**
 * Each weight w adds strength · (x − 1 − ln x) to the cost, where x = price · w. Alone, that would hold w at 1/price.
 * There is a price for each of `weights`, and then for each of `readings`.
 */
export interface Barrier {
  readonly strength: number;
  readonly prices: Float64Array;
}

export interface Cone {
  /** Of unit length, one in each row. */
  readonly generators: Float64Array;
  readonly barrier: Barrier;
  /** A row for each vector that the cone must hold, the images of the generators first: the transpose of [W V …]. */
  readonly weights: Float64Array;
  /** The multipliers of the weights' bounds, from which the next solution starts. */
  readonly multipliers: Float64Array;
  /** What the weights leave of each of those vectors. */
  readonly residuals: Float64Array;
  /** For each generator, the positive values that stand for the functionals there: the transpose of [U; …]. */
  readonly readings: Float64Array;
  /** Those less the functionals' true values. */
  readonly shortfalls: Float64Array;
  /** The sum of the squares of the residuals and the shortfalls. */
  readonly defect: number;
  /** The defect and the barrier together. */
  readonly cost: number;
}

/** Keeps a Gram matrix definite where there are more generators than dimensions. */
export const RIDGE = 1e-14;
const MOST_NEWTON_STEPS = 30;
/** Newton's method ends where it could gain less than so many times the barrier's strength. Its last step is still taken. */
const CENTRED = 1;
/** The gain is only known where each weight times its multiplier is within this share of the strength. */
const BALANCED = 0.9;
/** A step goes at most this share of the way to a bound. */
const TO_BOUND = 0.99;

/** The index of the weight in this row that may be negative, or −1. It has a quadratic penalty in place of the barrier. */
export function signedIn({ isContinuous }: Conditions, row: number, count: number): number {
  return isContinuous && row < count ? row : -1;
}

/** A primal-dual Newton method for each row of the weights, in place. It leaves the residuals in place of the vectors. */
function solveWeights(conditions: Conditions, cone: Omit<Cone, 'readings' | 'shortfalls' | 'defect' | 'cost'>): void {
  const { generators, weights, multipliers, residuals, barrier } = cone;
  const { strength, prices } = barrier;
  const n = conditions.dimension;
  const count = generators.length / n;
  const gram = products(generators, generators, n);
  const [matrix, descent, step] = [zeroed(count * count), zeroed(count), zeroed(count)];
  const subtract = (row: number, generator: number, weight: number): void => {
    for (let i = 0; i < n; i++) residuals[row * n + i] -= weight * generators[generator * n + i];
  };
  for (let row = 0; row < weights.length / count; row++) {
    const [at, signed] = [row * count, signedIn(conditions, row, count)];
    for (let k = 0; k < count; k++) subtract(row, k, weights[at + k]);
    for (let round = 0; round < MOST_NEWTON_STEPS; round++) {
      spend(100 + count * (3 * n + 40));
      matrix.set(gram);
      for (let k = 0; k < count; k++) {
        const weight = weights[at + k];
        let pull = k === signed ? -strength * weight : strength * (1 / weight - prices[at + k]);
        for (let i = 0; i < n; i++) pull += generators[k * n + i] * residuals[row * n + i];
        descent[k] = step[k] = pull;
        matrix[k * count + k] += RIDGE + (k === signed ? strength : multipliers[at + k] / weight);
      }
      factorize(matrix, count, RIDGE);
      substitute(matrix, step);
      let [gain, imbalance, primal, dual] = [0, 0, 1, 1];
      for (let k = 0; k < count; k++) {
        gain += descent[k] * step[k];
        if (k !== signed) imbalance = Math.max(imbalance, Math.abs((multipliers[at + k] * weights[at + k]) / strength - 1));
        // From here on, `descent` holds the step of the multipliers.
        descent[k] = k === signed ? 0 : (strength - multipliers[at + k] * (weights[at + k] + step[k])) / weights[at + k];
        if (k !== signed && step[k] < 0) primal = Math.min(primal, (-TO_BOUND * weights[at + k]) / step[k]);
        if (descent[k] < 0) dual = Math.min(dual, (-TO_BOUND * multipliers[at + k]) / descent[k]);
      }
      for (let k = 0; k < count; k++) {
        weights[at + k] += primal * step[k];
        multipliers[at + k] += dual * descent[k];
        subtract(row, k, primal * step[k]);
      }
      if (!(gain > CENTRED * strength) && !(imbalance > BALANCED)) break;
    }
  }
}

/** The u > 0 that minimizes (u − value)²/2 − strength · ln u, by the formula that does not cancel. */
function softPositive(value: number, strength: number): number {
  const root = Math.sqrt(value * value + 4 * strength);
  return value > 0 ? (value + root) / 2 : (2 * strength) / (root - value);
}

/** The cone of these generators. The search for its weights starts at those of `near`, which has as many. */
export function coneAt(conditions: Conditions, generators: Float64Array, barrier: Barrier, near?: Cone): Cone {
  const { dimension: n, A, reached, observed } = conditions;
  const { strength, prices } = barrier;
  const count = generators.length / n;
  const residuals = joined([products(generators, A, n), reached]);
  const size = (residuals.length / n) * count;
  const weights = near ? copyOf(near.weights) : prices.slice(0, size).map((price) => 1 / price);
  const multipliers = near ? copyOf(near.multipliers) : weights.map((weight) => strength / weight);
  solveWeights(conditions, { generators, barrier, weights, multipliers, residuals });
  const values = products(generators, observed, n);
  const readings = values.map((value, k) => softPositive(value - strength * prices[size + k], strength));
  const shortfalls = readings.map((reading, k) => reading - values[k]);
  spend(2000 + 30 * prices.length);
  let [defect, penalty] = [0, 0];
  for (const part of [residuals, shortfalls]) for (let k = 0; k < part.length; k++) defect += part[k] ** 2;
  for (let k = 0; k < prices.length; k++) {
    const x = prices[k] * (k < size ? weights[k] : readings[k - size]);
    const isSigned = k < size && k % count === signedIn(conditions, Math.floor(k / count), count);
    penalty += isSigned ? weights[k] ** 2 / 2 : x - 1 - Math.log(x);
  }
  const cost = defect + 2 * strength * penalty;
  return { generators, barrier, weights, multipliers, residuals, readings, shortfalls, defect, cost };
}
