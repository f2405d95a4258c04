/** Linear least squares with nonnegative weights, by Lawson and Hanson's method. */
import { spend } from '../algebra/steps.js';
import { columnOf, householder } from './damped.js';
import { copyOf } from './flat.js';
import { addMultiple, dot, norm } from './vectors.js';
import type { Floats } from './vectors.js';

/** Only keeps the factorization of dependent columns finite. */
export const NO_DAMPING = 1e-32;
/** As shares of the target: a residual that is round-off, and one that counts as having reached it. */
const [ROUND_OFF, REACHED] = [1e-13, 1e-9];
/** A column whose cosine with the residual is below this has nothing to add. */
const LEAST_COSINE = 1e-12;
/** The method ends after about two rounds for each weight. The limit only guards against cycles by round-off. */
const ROUNDS_PER_WEIGHT = 20;

export interface NonnegativeCombination {
  /** The columns that have a positive weight, and their weights. */
  readonly support: readonly number[];
  readonly weights: Floats;
  /** The target less the combination. */
  readonly residual: Float64Array;
}

/** For columns of length 1 or 0, one after the other. `guess` is a support to begin with. */
export function nonnegativeLeastSquares(
  columns: Float64Array,
  target: Float64Array,
  guess: readonly number[] = [],
): NonnegativeCombination {
  const [rows, count] = [target.length, columns.length / target.length];
  const solverFor = householder(columns, rows, []);
  let [support, weights] = [[...guess], guess.map(() => 0)];
  for (let round = 0; ; round++) {
    // Moves towards the unconstrained solution on the support, and drops each column whose weight reaches zero on the way.
    for (let before = Infinity; support.length < before;) {
      const free = solverFor(support, NO_DAMPING)(target);
      const reach = weights.map((weight, k) => (free[k] > 0 ? Infinity : weight / (weight - free[k]) || 0));
      const share = Math.min(...reach, 1);
      before = support.length;
      weights = weights.map((weight, k) => weight + share * (free[k] - weight)).filter((_, k) => reach[k] > share);
      support = support.filter((_, k) => reach[k] > share);
    }
    const residual = copyOf(target);
    support.forEach((j, k) => addMultiple(residual, -weights[k], columnOf(columns, rows, j)));
    spend(count * (4 * rows + 30));
    const gradient = Array.from({ length: count }, (_, j) =>
      support.includes(j) ? 0 : dot(columnOf(columns, rows, j), residual),
    );
    const entering = gradient.indexOf(Math.max(...gradient));
    const isBest = norm(residual) < ROUND_OFF * norm(target) || !(gradient[entering] > LEAST_COSINE * norm(residual));
    if (isBest || support.length === rows || round > ROUNDS_PER_WEIGHT * Math.min(rows, count))
      return { support, weights, residual };
    support.push(entering);
    weights.push(0);
  }
}

/** The columns that get a weight, if they reach the target. */
export function nonnegativeSupport(given: readonly Floats[], wanted: Floats): number[] | undefined {
  // Rows and columns of equal size keep a small coordinate from being overlooked.
  const sizes = wanted.map((value, i) => Math.max(Math.abs(value), ...given.map((column) => Math.abs(column[i]))) || 1);
  const [target, ...columns] = [wanted, ...given].map((column) => {
    const scaled = column.map((value, i) => value / sizes[i]);
    const length = norm(scaled) || 1;
    return scaled.map((value) => value / length);
  });
  const { support, residual } = nonnegativeLeastSquares(Float64Array.from(columns.flat()), Float64Array.from(target));
  return norm(residual) < REACHED ? [...support] : undefined;
}
