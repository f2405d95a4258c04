/** With `digits` a result need not be exact, so the fits can replace one that has states to spare. */
import * as Q from '../../algebra/rational.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Built, Outcome } from '../forms/form.js';
import type { Problem, Services } from '../problem.js';
import { ToleranceSearch } from '../tolerance/approximate.js';
import { approximate } from '../tolerance/index.js';
import { taskOf } from '../tolerance/task.js';

/** As close as a fit in floats reliably comes. It is meant to be the same system, and not a reduced one. */
export const FIT_TOLERANCE = Q.parse('1e-7');

/** A fit with fewer states than `exact`, the outcome of the same problem. `least` is the lower bound on an exact one. */
export function withFewerStates(
  problem: Problem,
  exact: Outcome<AnySystem>,
  least: number,
  services: Services,
): Built<AnySystem> | undefined {
  const most = exact.status === 'built' ? orderOf(exact.system) : Infinity;
  const task = most > least ? taskOf(problem, FIT_TOLERANCE) : undefined;
  if (!task) return undefined;
  const search = new ToleranceSearch(task, services);
  approximate(task, search, () => exact);
  // Below the bound, a fit has lost states that are too faint to show. It must save more spare ones than that.
  const isWorthIt = search.order < most && least - search.order < most - least;
  return search.best && isWorthIt
    ? { ...search.best, lowerBoundWithin: search.order >= least && least > 0 ? least : search.lowerBound }
    : undefined;
}
