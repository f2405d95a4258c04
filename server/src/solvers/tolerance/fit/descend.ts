/** Fits the entries of a positive model to the samples, with a bound at zero under all but a continuous diagonal. */
import { indices } from '../../../algebra/lists.js';
import { attempt } from '../../../algebra/steps.js';
import { errorsOf } from '../../../fitting/frequency-response.js';
import { CLOSE_ENOUGH, largest, levelErrors } from '../../../fitting/minimax.js';
import { columnOf, normalEquations } from '../../../numeric/damped.js';
import { norm } from '../../../numeric/vectors.js';
import { solveLeastSquares } from '../../../numeric/nonlinear.js';
import { isDiagonal, objectiveFor, valuesOf } from './model.js';
import type { FreeEntries } from './model.js';
import type { Samples } from './samples.js';

export interface Fit {
  readonly model: FreeEntries;
  /** The largest relative error at the samples. */
  readonly error: number;
}

/** Each ends at a share of the goal that is `enough`. */
const PACES = {
  /** Many fits cross a plateau before they arrive, so only one that gains less than 15% in six steps is given up. */
  fromAfar: { iterations: 120, stall: { window: 6, share: 0.85 }, enough: CLOSE_ENOUGH },
  /** Entries that were dropped are made up for quickly or not at all. */
  mend: { iterations: 25, stall: { window: 2, share: 0.9 }, enough: CLOSE_ENOUGH },
  /** Leaves the tolerance to thinning and rounding. */
  polish: { iterations: 8, stall: { window: 6, share: 0.85 }, enough: 0.02 },
};
const DAMPING = { factors: { lower: 6, raise: 5 }, leastDamping: 1e-15 };
/** The first damping is this share of the largest error, and no more than `most`. */
const FIRST_DAMPING = { share: 0.01, most: 1e-3 };
/** Thinning ends when so many of the weakest entries have proved necessary. */
const MOST_KEPT = 4;
/** Thinning may use a third of the goal, which leaves the rest to rounding, and first drops a quarter of the entries. */
const THINNING = { ofGoal: 3, batches: 4 };

export function descend(samples: Samples, start: FreeEntries, goal: number, pace = PACES.fromAfar): Fit {
  const isContinuous = samples.subject.transfer.domain === 'continuous';
  const lower = start.entries.map((entry) => (isContinuous && isDiagonal(entry) ? -Infinity : 0));
  const plain = objectiveFor(samples, start);
  const errorsAt = (x: Float64Array): Float64Array => errorsOf(plain(x, false).residuals);
  const refit = (x: Float64Array, weights: Float64Array | undefined, iterations: number): Float64Array =>
    solveLeastSquares(weights ? objectiveFor(samples, start, weights) : plain, x, {
      ...DAMPING,
      method: normalEquations,
      isScaled: true,
      isAccelerated: true,
      lower,
      iterations,
      stall: pace.stall,
      damping: Math.min(FIRST_DAMPING.most, FIRST_DAMPING.share * largest(errorsAt(x))),
      isSolved: (residuals) => largest(errorsOf(residuals)) <= pace.enough * goal,
    }).x;
  const { x, error } = levelErrors(refit(valuesOf(start), undefined, pace.iterations), goal, errorsAt, refit);
  return { model: { ...start, entries: start.entries.map((entry, k) => ({ ...entry, value: x[k] })) }, error };
}

/** Without its zeros, and without these entries. */
export function without(model: FreeEntries, dropped: readonly number[] = []): FreeEntries {
  return {
    ...model,
    entries: model.entries.filter((entry, k) => isDiagonal(entry) || (entry.value !== 0 && !dropped.includes(k))),
  };
}

/** A closer fit, in rounds, so that running out of steps loses little. Least squares can raise the largest error, and the fit then stays as it is. */
export function polished(samples: Samples, fit: Fit, goal: number, steps: number): Fit {
  let best = { ...fit, model: without(fit.model) };
  attempt(steps, () => {
    for (let before = Infinity; best.error < PACES.polish.stall.share * before;) {
      before = best.error;
      const next = descend(samples, best.model, goal, PACES.polish);
      if (next.error < before) best = next;
    }
  });
  return best;
}

/** Fits with ever fewer nonzero entries that still meet the goal. The weakest entries go first, as many at a time as can. */
export function* thinned(samples: Samples, fit: Fit, goal: number): Generator<Fit> {
  const limit = Math.min(goal, Math.max(2 * fit.error, goal / THINNING.ofGoal));
  let model = without(fit.model);
  for (let [batch, kept] = [Math.ceil(model.entries.length / THINNING.batches), 0]; kept < MOST_KEPT;) {
    const { residuals, jacobian } = objectiveFor(samples, model)(valuesOf(model), true);
    const effects = model.entries.map((entry, k) => entry.value * norm(columnOf(jacobian, residuals.length, k)));
    const weakest = indices(effects.length)
      .filter((k) => !isDiagonal(model.entries[k]))
      .sort((a, b) => effects[a] - effects[b]);
    if (kept >= weakest.length) return;
    const next = descend(samples, without(model, weakest.slice(kept, kept + batch)), limit, PACES.mend);
    if (next.error <= limit) {
      model = without(next.model);
      yield next;
    } else if (batch > 1) batch >>= 1;
    else kept++;
  }
}
