/** Nonlinear least squares with a dense Jacobian and bounds, on the iteration of `minimize`. */
import { spend } from '../algebra/steps.js';
import { columnOf } from './damped.js';
import type { StepMethod } from './damped.js';
import { copyOf, timesBlocks, withUnitRows, zeroed } from './flat.js';
import { addMultiple, dot, norm } from './vectors.js';
import { minimize } from './levenberg-marquardt.js';
import type { Schedule } from './levenberg-marquardt.js';

export interface Linearization {
  readonly residuals: Float64Array;
  /** Column by column: the derivatives of all residuals by the first parameter, then by the second, … */
  readonly jacobian: Float64Array;
}

/** Without `withJacobian` the Jacobian may be left empty. A residual that is not finite rejects the point. */
export type Objective = (x: Float64Array, withJacobian: boolean) => Linearization;

export interface StepOptions extends Schedule {
  readonly method: StepMethod;
  /** The parameters that may move. By default, all. */
  readonly free?: readonly number[];
  /** The bounds of each parameter, which may be infinite. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** Marquardt's scaling, for parameters of unlike units: each is measured by the length of its column of the Jacobian. */
  readonly isScaled?: boolean;
  /** Geodesic acceleration: a second solve bends each step along a curved valley (Transtrum and Sethna, 2012). */
  readonly isAccelerated?: boolean;
  /** A step that changes a parameter by more than this is rejected untried. */
  readonly longestStep?: number;
  isSolved(residuals: Float64Array): boolean;
}

/** A point with its residuals. Its Jacobian is computed when it is first asked for, and kept. */
export class Iterate {
  readonly residuals: Float64Array;
  /** The sum of squares; Infinity at a point that the objective rejects. */
  readonly cost: number;
  private kept?: Float64Array;

  constructor(
    private readonly objective: Objective,
    readonly x: Float64Array,
    withJacobian = false,
  ) {
    const { residuals, jacobian } = objective(x, withJacobian);
    const cost = dot(residuals, residuals);
    [this.residuals, this.cost] = [residuals, Number.isNaN(cost) ? Infinity : cost];
    if (withJacobian) this.kept = jacobian;
  }

  get jacobian(): Float64Array {
    return (this.kept ??= this.objective(this.x, true).jacobian);
  }
}

/** How often a step is solved again, after holding at their bounds the parameters that it took past them. */
const MOST_PASSES = 5;

function stepsFrom(objective: Objective, here: Iterate, options: StepOptions): (damping: number) => Iterate | undefined {
  const { x, residuals } = here;
  const { lower, upper, isScaled, isAccelerated, longestStep = Infinity } = options;
  const rows = residuals.length;
  const clamp = (k: number, value: number): number => Math.min(Math.max(value, lower?.[k] ?? -Infinity), upper?.[k] ?? Infinity);
  const isAtBound = (k: number, value: number): boolean => value === lower?.[k] || value === upper?.[k];
  const lengths = zeroed(x.length).fill(1);
  const jacobian = isScaled ? withUnitRows(here.jacobian, rows, lengths) : here.jacobian;
  const gradient = lower || upper ? timesBlocks(residuals, jacobian, rows) : [];
  // A parameter at its bound stays there while the gradient presses it against the bound.
  const movable = (options.free ?? [...x.keys()]).filter(
    (k) => lengths[k] > 0 && (!isAtBound(k, x[k]) || gradient[k] * (x[k] === lower?.[k] ? -1 : 1) > 0),
  );
  const solverFor = options.method(jacobian, rows, movable);

  return (damping) => {
    const [next, right] = [copyOf(x), copyOf(residuals)];
    let free = movable;
    for (let pass = 1; ; pass++) {
      const solve = solverFor(free, damping);
      const step = solve(right);
      if (!free.every((k, j) => Math.abs(step[j] / lengths[k]) <= longestStep)) return undefined;
      free.forEach((k, j) => (next[k] = clamp(k, x[k] - step[j] / lengths[k])));
      const blocked = free.filter((k) => isAtBound(k, next[k]));
      if (blocked.length > 0 && pass < MOST_PASSES) {
        spend(rows * blocked.length);
        for (const k of blocked) addMultiple(right, (next[k] - x[k]) * lengths[k], columnOf(jacobian, rows, k));
        free = free.filter((k) => !isAtBound(k, next[k]));
        continue;
      }
      const straight = new Iterate(objective, next);
      if (!isAccelerated) return straight;
      const curvature = copyOf(straight.residuals);
      addMultiple(curvature, -1, right);
      for (let j = 0; j < free.length; j++) for (let i = 0; i < rows; i++) curvature[i] += step[j] * jacobian[free[j] * rows + i];
      const correction = solve(curvature);
      if (!(norm(correction) < norm(step))) return straight;
      const bent = copyOf(next);
      free.forEach((k, j) => (bent[k] = clamp(k, next[k] - correction[j] / lengths[k])));
      // A bent step is nearly always taken, and its Jacobian comes cheaper with the residuals than after them.
      return new Iterate(objective, bent, true);
    }
  };
}

export function solveLeastSquares(objective: Objective, start: Float64Array, options: StepOptions): Iterate {
  const isFixed = (options.free ?? start).length === 0;
  return minimize(
    {
      linearize: (point) => stepsFrom(objective, point, options),
      isSolved: (point) => isFixed || options.isSolved(point.residuals),
    },
    new Iterate(objective, start, !isFixed),
    options,
  );
}
