/** Lawson's reweighting, which moves a least-squares fit towards the least largest error. */
import { norm } from '../numeric/vectors.js';

export interface Levelled {
  readonly x: Float64Array;
  /** The largest. */
  readonly error: number;
}

/** Of the goal: the rest is for rounding. */
export const CLOSE_ENOUGH = 0.8;
const MOST_ROUNDS = 10;
const ITERATIONS_PER_ROUND = 4;
/** Keeps the weight of an observation that happens to be met from vanishing for good. */
const LEAST_SHARE = 0.05;

/** Infinity if any is not a number. */
export function largest(errors: Float64Array): number {
  const most = errors.reduce((a, b) => Math.max(a, b), 0);
  return Number.isNaN(most) ? Infinity : most;
}

/** From a least-squares fit at `start`. `refit` takes a few steps with a weight for each error. An error of `useless` is not worth reaching. */
export function levelErrors(
  start: Float64Array,
  goal: number,
  errorsAt: (x: Float64Array) => Float64Array,
  refit: (x: Float64Array, weights: Float64Array, iterations: number) => Float64Array,
  useless = goal,
): Levelled {
  let errors = errorsAt(start);
  let best = { x: start, error: largest(errors) };
  let [last, weights] = [best, errors.map(() => 1)];
  for (let round = 0; round < MOST_ROUNDS && best.error > CLOSE_ENOUGH * goal; round++) {
    // No fit nearby has a largest error below the root mean square of a weighted one.
    if (!(norm(errors.map((error, k) => error * weights[k])) < useless * norm(weights))) break;
    const raised = weights.map((weight, k) => weight * Math.sqrt(LEAST_SHARE + errors[k] / last.error));
    const heaviest = largest(raised);
    weights = raised.map((weight) => weight / heaviest);
    const x = refit(last.x, weights, ITERATIONS_PER_ROUND);
    errors = errorsAt(x);
    last = { x, error: largest(errors) };
    if (last.error < best.error) best = last;
  }
  return best;
}
