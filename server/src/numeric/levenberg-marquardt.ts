/**
 * Levenberg and Marquardt's iteration, for any kind of point and step. `solveLeastSquares` supplies the steps for dense
 * Jacobians; a problem with more structure supplies its own. Floats only propose: nothing here decides anything.
 */
import { spend } from '../algebra/steps.js';

export interface Evaluated {
  /** The sum of the squared residuals. Infinity or NaN marks a point that is not allowed. */
  readonly cost: number;
}

export interface LeastSquares<Point extends Evaluated> {
  /** Linearizes at a point. The result takes the step of (JᵀJ + damping·I)·step = −Jᵀr, or declines it. */
  linearize(point: Point): (damping: number) => Point | undefined;
  isSolved(point: Point): boolean;
  /** An equivalent point that is better to go on from, such as one in balanced units. Called after each step. */
  normalize?(point: Point): Point;
}

export interface Schedule {
  /** The most steps that are taken. Rejected trials do not count. */
  readonly iterations: number;
  /** The iteration gives up where `window` steps leave more than `share` of the cost. */
  readonly stall: { readonly window: number; readonly share: number };
  /** Of the first trial. By default the cost, up to 1, which converges quadratically where the residuals can vanish. */
  readonly damping?: number;
  /** What the damping is divided by after a step, and multiplied by after a rejected trial, times that trial's number. */
  readonly factors?: { readonly lower: number; readonly raise: number };
  readonly leastDamping?: number;
  /** After so many rejected trials in a row the point is taken for a minimum. */
  readonly trials?: number;
}

const FACTORS = { lower: 4, raise: 5 };
/** Below this the round-off of JᵀJ outweighs the damping, for columns of about unit length. */
const LEAST_DAMPING = 1e-14;
/** They raise the damping by thirteen decades. */
const MOST_TRIALS = 10;
/** The meter's charge for the bookkeeping of one trial. */
const STEPS_PER_TRIAL = 100;

export function minimize<Point extends Evaluated>(problem: LeastSquares<Point>, start: Point, schedule: Schedule): Point {
  const { iterations, stall, factors = FACTORS, leastDamping = LEAST_DAMPING, trials = MOST_TRIALS } = schedule;
  const costs: number[] = [];
  let [point, damping] = [start, schedule.damping ?? Math.min(start.cost, 1)];
  while (costs.length < iterations && point.cost < Infinity && !problem.isSolved(point)) {
    if (point.cost > stall.share * (costs.at(-stall.window) ?? Infinity)) break;
    costs.push(point.cost);
    const stepWith = problem.linearize(point);
    let next: Point | undefined;
    damping = Math.max(damping, leastDamping);
    for (let trial = 1; trial <= trials && !next; trial++) {
      spend(STEPS_PER_TRIAL);
      const tried = stepWith(damping);
      next = tried && tried.cost < point.cost ? tried : undefined;
      damping *= next ? 1 / factors.lower : factors.raise * trial;
    }
    if (!next) break;
    point = problem.normalize?.(next) ?? next;
  }
  return point;
}
