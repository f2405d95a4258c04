/** The closest positive model found, for a system that has no exact one of a useful size. */
import { degreeInX } from '../../algebra/bivariate.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Target } from '../../systems/target.js';
import { isProper } from '../../systems/transfer.js';
import type { Verdict } from '../../verdicts/verdict.js';
import type { Outcome } from '../forms/form.js';
import type { Problem, Services } from '../problem.js';
import { leastOrder } from '../search/bounds/least-order.js';
import { within } from '../search/budget.js';
import { ToleranceSearch, coneWithin } from './approximate.js';
import { approximate } from './index.js';
import { whyNoneIsNear } from './proofs.js';
import { SHARES, taskOf } from './task.js';

/** Descending. A model further off than the first is another model, and no reading of this one. */
const TOLERANCES = [
  ...['0.05', '0.02'],
  ...[2, 3, 4].flatMap((power) => [`1e-${power}`, `5e-${power + 1}`, `2e-${power + 1}`]),
  ...['1e-5', '1e-6', '1e-9'],
].map(Q.parse);

/** An exact result is worth replacing only with more than twice the least number of states, and more than so many beyond it. */
const FEW_SPARE_STATES = 3;

function isFarAbove(order: number, least: number): boolean {
  return order > Math.max(2 * least, least + FEW_SPARE_STATES);
}

/** Counted in each entry, which needs no work. A small term can force many more states than that on an exact result. */
function polesOf(target: Target): number {
  if (target.kind !== 'transfer' || !isProper(target.transfer)) return Infinity;
  return target.transfer.entries.flat().reduce((sum, { denominator }) => sum + degreeInX(denominator), 0);
}

/** The most states that a nearby model may have to be worth offering beside this verdict. Undefined where none is. */
export function statesToBeat(target: Target, verdict: Verdict): number | undefined {
  if (verdict.status !== 'realized') return verdict.status === 'form-fails' && verdict.badOption ? undefined : Infinity;
  const { system, lowerBound, states, exact } = verdict;
  const least = Math.min(lowerBound, polesOf(target));
  const isAbove = least > 0 && (orderOf(system) > lowerBound || isFarAbove(orderOf(system), least));
  return exact && states !== 'given' && isAbove ? orderOf(system) - 1 : undefined;
}

/** A model that is only close must halve the states of an exact result that is far too large. Undefined beside any other. */
function statesForRoughModel({ target, transfer, request, budget }: Problem, most: number): number | undefined {
  if (most >= (request.options.order ?? Infinity)) return most;
  const bound = (transfer && within(budget, SHARES.exact, () => leastOrder(transfer))) ?? Infinity;
  return isFarAbove(most + 1, Math.min(bound, polesOf(target))) ? (most + 1) >> 1 : undefined;
}

/** Whether a cone is found that is invariant but for round-off. The search for an exact result often finds one that it cannot make exact. */
function hasAlmostExact(problem: Problem, tolerance: Rational, most: number): boolean {
  const { transfer, request, budget } = problem;
  const subject = transfer && request.form === 'general' ? taskOf(problem, tolerance)?.subject : undefined;
  if (!subject || within(budget, SHARES.exact, () => whyNoneIsNear(subject, tolerance))) return false;
  return coneWithin(subject.transfer, tolerance, most + 1, budget) !== undefined;
}

/**
 * The least two of a few short tolerances that seem to give a result worth offering. A typed one is only loosened.
 * `states` is that of `statesToBeat`, or the `order` that was asked for.
 */
export function leastTolerances(problem: Problem, states: number, services: Services): Rational[] {
  const { tolerance: typed } = problem.request.options;
  const ladder = TOLERANCES.filter((tolerance) => !typed || Q.compare(tolerance, typed) > 0);
  if (ladder.length === TOLERANCES.length && hasAlmostExact(problem, ladder[ladder.length - 1], states))
    return ladder.slice(-2).reverse();
  const most = statesForRoughModel(problem, states);
  if (most === undefined) return [];
  let exact: Outcome<AnySystem> | undefined;
  const suffices = (tolerance: Rational): boolean => {
    const task = taskOf(problem, tolerance);
    if (!task) return false;
    const search = new ToleranceSearch(task, services);
    approximate(
      task,
      search,
      () => (exact ??= services.exactly({ ...problem, request: task.request, budget: SHARES.exact * task.budget })),
    );
    return search.best?.rounded === true && search.order <= most;
  };
  if (ladder.length === 0 || !suffices(ladder[0])) return [];
  let [works, fails] = [0, ladder.length];
  while (fails - works > 1) {
    const middle = (works + fails) >> 1;
    if (suffices(ladder[middle])) works = middle;
    else fails = middle;
  }
  return ladder.slice(Math.max(works - 1, 0), works + 1).reverse();
}
