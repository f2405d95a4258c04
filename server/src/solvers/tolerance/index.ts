/** A typed tolerance is spent first on positivity, then on fewer states, then on fewer digits. */
import { counted, formatBrief } from '../../algebra/format.js';
import type { Rational } from '../../algebra/rational.js';
import * as M from '../../algebra/matrix.js';
import { mcMillanDegree } from '../../systems/degree.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Transfer } from '../../systems/transfer.js';
import type { Built, Outcome } from '../forms/form.js';
import { undecided } from '../problem.js';
import type { Problem, Services } from '../problem.js';
import { hasDiscreteDelays, leastOrder } from '../search/bounds/least-order.js';
import { within } from '../search/budget.js';
import { ToleranceSearch, provedOrder } from './approximate.js';
import { withoutNoise } from './noise.js';
import { whyNoneIsNear } from './proofs.js';
import { refusal } from './refusal.js';
import { SHARES, taskOf } from './task.js';
import type { ToleranceTask } from './task.js';

/** How many states a fit may take beyond the least that floats allow, in the first round, and beyond the system's degree, in the last. */
const [EARLY_STATES, MORE_STATES] = [2, 3];
/** Up to this order the direct fits go before the cone: they mostly arrive, and their chains and parallel states read best. */
const MOST_SIMPLE = 6;
/** Beyond this order the direct fits have too few steps to improve on a cone. */
const MOST_DIRECT = 9;
/** Their parameters are read as volumes and half-lives, which a lost phase would falsify. */
const SHAPE_KEEPING = ['mammillary', 'catenary', 'cauer'];

/** The cheap methods first. `typed` gives the outcome for the system as typed, on a share of the budget. */
export function approximate(
  task: ToleranceTask,
  search: ToleranceSearch,
  typed: (share: number) => Outcome<AnySystem>,
): Outcome<AnySystem> {
  const { transfer, subject, tolerance, budget } = task;
  const tryTyped = (share: number): Outcome<AnySystem> => {
    const outcome = typed(share);
    search.offer(outcome);
    return outcome;
  };
  const quick = tryTyped(SHARES.exact);
  if (!search.best && subject && within(budget, SHARES.exact, () => whyNoneIsNear(subject, tolerance))) return tryTyped(1);
  const degreeOf = (own?: Transfer): number => (own && within(budget, SHARES.exact, () => mcMillanDegree(own))) ?? 0;
  const [degree, least] = [degreeOf(subject?.transfer), search.leastOrder];
  if (search.order > least) search.joinRoots();
  const repaired =
    subject && search.order > least ? within(budget, SHARES.exact, () => withoutNoise(subject, tolerance)) : undefined;
  // An exact search is long, and finds no fewer states than the degree. Where that is high, the fits mostly make it needless.
  const repairedDegree = task.request.form === 'general' ? degreeOf(repaired) : 0;
  const isRepairedFirst = repairedDegree <= least + EARLY_STATES;
  if (repaired && isRepairedFirst) search.offerWithoutNoise(repaired);
  if (least <= MOST_SIMPLE) search.climb(Math.min(degree, least + EARLY_STATES));
  // With several inputs and outputs the direct fits are slow, and a pruned cone is mostly as small as theirs.
  const isMatrix = subject !== undefined && subject.parts.length > 1 && M.width(subject.parts) > 1;
  const isDone =
    search.fitCone(isMatrix && least <= MOST_DIRECT) &&
    (least > MOST_DIRECT || (isMatrix && search.order < least + EARLY_STATES));
  if (!isDone) search.climb(Math.min(degree, least + EARLY_STATES));
  if (repaired && !isRepairedFirst && repairedDegree < search.order) search.offerWithoutNoise(repaired);
  if (!isDone) {
    search.persist();
    search.climb(degree);
    search.prune();
  }
  const isLeast = (): boolean | undefined =>
    quick.status === 'built' &&
    (!transfer || within(budget, SHARES.exact, () => search.order <= leastOrder(transfer, quick.system)));
  const before = search.order;
  const exact = before <= degree || quick.status === 'refuted' || isLeast() ? quick : tryTyped(1);
  if (!isDone) search.climb(degree + MORE_STATES);
  if (search.order < before) search.prune();
  return exact;
}

function beyondOrder(
  { request, tolerance }: ToleranceTask,
  { system, steps, lowerBoundWithin = 0 }: Built<AnySystem>,
  most: number,
): Outcome<AnySystem> {
  const [limit, found] = [`the tolerance of ${formatBrief(tolerance)}`, `The smallest found has ${orderOf(system)}.`];
  // A discrete delay does the work of states, and the bound does not count it.
  const isDiscrete = system.domain === 'discrete';
  if (
    lowerBoundWithin <= most ||
    hasDiscreteDelays(system) ||
    (isDiscrete && (request.options.inner ?? request.form) === 'delayed')
  )
    return { ...undecided(`No result with at most ${counted(most, 'state')} was found within ${limit}. ${found}`), steps };
  const reason = `Every model ${isDiscrete ? 'without delays ' : ''}within ${limit} has at least ${counted(lowerBoundWithin, 'state')}, more than the ${most} asked for. ${found}`;
  return { status: 'form-fails', reason, culprit: { option: 'order' }, alternatives: [], steps, coversTolerance: true };
}

/** No model within the tolerance has fewer states, unless it has discrete delays. */
export function orderWithin(problem: Problem, tolerance: Rational): number {
  const task = taskOf(problem, tolerance);
  return task ? provedOrder(task) : 0;
}

export function withinTolerance(problem: Problem, tolerance: Rational, services: Services): Outcome<AnySystem> {
  const { request, budget, progress } = problem;
  const task = taskOf(problem, tolerance);
  if (!task) return services.exactly(problem);
  progress?.('Fitting a positive model', 0);
  const typed = (share: number): Outcome<AnySystem> =>
    services.exactly({ ...problem, request: task.request, budget: share * budget, progress: share === 1 ? progress : undefined });
  const most = request.options.order ?? Infinity;
  const keepsShape = SHAPE_KEEPING.includes(request.form);
  let search = new ToleranceSearch(task, services, keepsShape);
  const exact = approximate(task, search, typed);
  // A result that loses a phase is better than none, and gets a warning.
  if (keepsShape && (!search.best || search.order > most))
    approximate(task, (search = new ToleranceSearch(task, services)), () => exact);
  const found = search.best ?? exact;
  const result = found.status === 'built' ? { ...found, lowerBoundWithin: search.lowerBound } : found;
  if (result.status === 'built' && orderOf(result.system) <= most) return result;
  // Under an `order`, given matrices with discrete delays can serve where the search's result is too large.
  const limited = most < Infinity && exact.status === 'built' ? services.exactly(problem) : undefined;
  if (limited?.status === 'built') return limited;
  return result.status === 'built' ? beyondOrder(task, result, most) : refusal(task, result, services);
}
