/**
 * Fits a state-space model to observations. A parametrization gives the entries of the matrices from the parameters,
 * observations give residuals from the entries, and the chain rule joins their Jacobians. Fits are floats: they only propose.
 */
import { spend } from '../algebra/steps.js';
import { householder } from '../numeric/damped.js';
import { zeroed } from '../numeric/flat.js';
import { norm } from '../numeric/vectors.js';
import { solveLeastSquares } from '../numeric/nonlinear.js';
import type { Objective, Iterate } from '../numeric/nonlinear.js';
import type { SparseRow } from '../numeric/sparse.js';
import type { Layout, EntryPosition } from '../systems/layout.js';

export type { Layout, EntryPosition };

/** For a layout: the residuals as a function of its entries. */
export type Observations = (layout: Layout) => Objective;

export interface Parametrization {
  readonly layout: Layout;
  /** The entries at these parameters, each with its gradient. */
  entriesAt(x: Float64Array): { readonly values: Float64Array; readonly gradients: readonly SparseRow[] };
  /** Equations among the parameters. Their residuals follow those of the observations, times `weight`. */
  readonly constraints?: { readonly objective: Objective; readonly weight: number };
}

export function objectiveOf(parametrization: Parametrization, observations: Observations): Objective {
  return chained(parametrization, observations(parametrization.layout));
}

/** An objective of the entries, as one of the parameters. */
export function chained({ entriesAt, constraints }: Parametrization, ofEntries: Objective): Objective {
  return (x, withJacobian) => {
    const { values, gradients } = entriesAt(x);
    const [observed, tied] = [ofEntries(values, withJacobian), constraints?.objective(x, withJacobian)];
    const [above, below, weight] = [observed.residuals.length, tied?.residuals.length ?? 0, constraints?.weight ?? 0];
    const rows = above + below;
    const [residuals, jacobian] = [zeroed(rows), zeroed(withJacobian ? rows * x.length : 0)];
    residuals.set(observed.residuals);
    tied?.residuals.forEach((residual, i) => (residuals[above + i] = weight * residual));
    if (!withJacobian) return { residuals, jacobian };
    gradients.forEach(({ at, by }, entry) => {
      spend(30 + 2 * above * at.length);
      for (let j = 0; j < at.length; j++)
        for (let i = 0; i < above; i++) jacobian[at[j] * rows + i] += by[j] * observed.jacobian[entry * above + i];
    });
    tied?.jacobian.forEach((value, k) => (jacobian[Math.floor(k / below) * rows + above + (k % below)] = weight * value));
    return { residuals, jacobian };
  };
}

/** An objective of some values, as one of their logarithms. */
export function inLogarithms(objective: Objective): Objective {
  return (logs, withJacobian) => {
    const values = logs.map(Math.exp);
    const { residuals, jacobian } = objective(values, withJacobian);
    for (let k = 0, at = 0; at < jacobian.length; k++) for (let i = 0; i < residuals.length; i++) jacobian[at++] *= values[k];
    return { residuals, jacobian };
  };
}

export interface Limits {
  /** The parameters that may move. */
  readonly free: readonly number[];
  /** A length of the residuals that is small enough. */
  readonly goal: number;
  readonly iterations: number;
  /** The descent gives up when `window` steps leave more than this share of that length. */
  readonly stall: number;
  readonly window?: number;
}

/** Long enough to cross a flat stretch on the way from a random start. */
const STALL_WINDOW = 8;
const IN_LOGARITHMS = {
  method: householder,
  isAccelerated: true,
  /** No value changes by more than e² at once, so that none is thrown where it has no effect any more. */
  longestStep: 2,
  /** The damping stands under J by its square root, which changes by about 2.5 and 3. */
  factors: { lower: 6, raise: 9 },
  /** QR stays accurate down to the square of the round-off. */
  leastDamping: 1e-30,
};

/** Least squares in the logarithms of nonnegative values, which may then be decades apart. A value of zero has −∞. */
export function fitLogarithms(objective: Objective, start: Float64Array, limits: Limits): Iterate {
  const { free, goal, iterations, stall, window = STALL_WINDOW } = limits;
  return solveLeastSquares(objective, start, {
    ...IN_LOGARITHMS,
    free,
    iterations,
    stall: { window, share: stall ** 2 },
    isSolved: (residuals) => norm(residuals) <= goal,
  });
}
