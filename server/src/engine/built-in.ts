/** Runs the built-in form that a request names, and applies the options that every form takes. */
import { counted } from '../algebra/format.js';
import * as P from '../algebra/polynomial.js';
import { buildForm } from '../solvers/delays/build.js';
import { witnessFor } from '../solvers/delays/witness.js';
import { similarParametric } from '../solvers/forms/common/parametric.js';
import { badOption, fails } from '../solvers/forms/form.js';
import type { Built, Outcome, Refuted } from '../solvers/forms/form.js';
import { nonnegativeWitness } from '../solvers/forms/nonnegative/witness.js';
import { asGiven, asTrimmed } from '../solvers/general/given.js';
import { metered, undecided, withTransfer } from '../solvers/problem.js';
import type { Problem } from '../solvers/problem.js';
import { findNodes } from '../solvers/search/chains/newton-nodes.js';
import { within } from '../solvers/search/budget.js';
import type { SearchContext } from '../solvers/search/budget.js';
import { findWitness } from '../solvers/search/witness/index.js';
import { applySimilarity } from '../systems/connect.js';
import { denseSystem } from '../systems/delays/terms.js';
import { checkPositivity } from '../systems/positivity/index.js';
import { commonDenominator } from '../systems/split.js';
import { hasStableRoots, isStable } from '../systems/stability.js';
import { orderOf } from '../systems/state-space.js';
import type { AnySystem } from '../systems/state-space.js';
import { domainOf, isDenseTarget } from '../systems/target.js';
import { isWithin } from '../systems/tolerance/index.js';
import { variableOf } from '../systems/transfer.js';
import type { AnyTransfer } from '../systems/transfer.js';
import { DEFAULT_BUDGET, moreBudget } from '../verdicts/budget.js';
import { DEFAULT_TOLERANCE } from '../verdicts/request.js';
import type { Options, Request } from '../verdicts/request.js';
import { MOST_RESULT_STATES } from '../verdicts/verdict.js';
import { formNamed, polynomialFormOf } from './form-table.js';
import { checking } from './verdict.js';

/** Irrational entries are rounded to so many digits, until the result meets the tolerance. */
const DIGITS = [20, 40, 80, 160, 320, 640];
/** Of the budget. */
const SHARES = { nodes: 0.15, witness: 0.3 };

function build(problem: Problem, digits: number): Outcome<AnySystem> {
  const { target, transfer, request, budget, progress = () => {} } = problem;
  const { form: name, options, hasty = false } = request;
  // The whole problem keeps its given matrices, which may be the best realization.
  const buildPart = (part: AnyTransfer, inner: Request, isWhole: boolean): Outcome<AnySystem> =>
    build({ ...(isWhole ? problem : withTransfer(problem, part)), request: { ...inner, hasty } }, digits);
  const context: SearchContext = {
    digits,
    budget,
    budgetRatio: budget / DEFAULT_BUDGET,
    progress,
    hasty,
    findNodes: (polynomials, count, discrete) => within(budget, SHARES.nodes, () => findNodes(polynomials, count, discrete)),
    build(part, inner) {
      const outcome = buildPart(part, inner, part === transfer && isDenseTarget(target));
      return outcome.status === 'built' ? { ...outcome, system: denseSystem(outcome.system) } : outcome;
    },
    buildAny: (part, inner) => buildPart(part, inner, part === transfer),
  };
  const form = formNamed(name);
  if (!form) return fails(`There is no form named ${name}.`, []);
  if (target.kind === 'polynomial') {
    if (form.target === 'transfer') return fails(`The ${name} form is for a system, and this is a polynomial.`, []);
    const fitting = polynomialFormOf(domainOf(target));
    if (form.target === 'polynomial' && form !== fitting)
      return fails(
        `The ${name} form is for a polynomial in ${variableOf(form.domain)}, and this one is in ${variableOf(fitting.domain)}.`,
        [],
      );
    return fitting.build(P.monic(target.polynomial), options, context);
  }
  if (form.target === 'polynomial')
    return fails(`The ${name} form is for a polynomial in ${variableOf(form.domain)}, and this is a system.`, []);
  if (!transfer)
    return fails('These equations do not determine the states, so the system has no transfer matrix to realize.', []);
  if (form.target === 'transfer') return buildForm(form, transfer, options, context);
  return form.build(transfer, options, context, target.kind === 'matrices' ? target.system : undefined);
}

function withOptions(built: Built<AnySystem>, { similarity, stable, order: most = Infinity }: Options): Outcome<AnySystem> {
  const order = orderOf(built.system);
  if (similarity && similarity.length !== order) {
    return badOption(
      'similarity',
      `The result has ${counted(order, 'state')}, so the similarity must be ${order}×${order}, not ${similarity.length}×${similarity.length}.`,
    );
  }
  if (order > most)
    return fails(`This form has ${counted(order, 'state')}, more than the ${most} asked for.`, built.steps, { option: 'order' });
  if (order > MOST_RESULT_STATES)
    return undecided(`The result would have ${order} states, and a matrix may have ${MOST_RESULT_STATES} rows.`);
  if (stable && !isStable(built.system))
    return fails('The result is not asymptotically stable.', built.steps, { option: 'stable' });
  if (!similarity) return built;
  const parametric = built.parametric && similarParametric(built.parametric, similarity);
  return { ...built, system: applySimilarity(built.system, similarity), parametric };
}

/** Rounding can miss the tolerance, break a sign, or move a pole onto the border of stability. */
function isTooCoarse({ target, transfer, request }: Problem, { system, rounded }: Built<AnySystem>): boolean {
  if (!rounded) return false;
  if (checkPositivity(system).length > 0 || !isWithin(target, system, request.options.tolerance ?? DEFAULT_TOLERANCE))
    return true;
  return transfer !== undefined && isStable(system) !== hasStableRoots(system.domain, commonDenominator(transfer.entries.flat()));
}

/** The outcome for the numbers as they stand: a tolerance is spent only on irrational entries. */
export function exactly(problem: Problem): Outcome<AnySystem> {
  const { target, request, budget } = problem;
  // `general` looks for its own witnesses. For a polynomial, `stable` adds one that its form does not know.
  const unstable = target.kind === 'polynomial' && request.options.stable && !request.options.diagonal && witnessOf(problem);
  if (unstable) return unstable;
  for (const digits of DIGITS) {
    const found = metered('The search', budget, () => {
      const outcome = build(problem, digits);
      const isCutShort = outcome.status === 'undecided' && outcome.pastBudget;
      return isCutShort ? { ...outcome, reason: `${outcome.reason} ${moreBudget(budget)}` } : outcome;
    });
    if (found.status !== 'built') return found;
    const outcome = metered(checking(found), budget, () =>
      isTooCoarse(problem, found) ? undefined : withOptions(found, request.options),
    );
    if (outcome) return outcome;
  }
  return undecided(`The entries are irrational, and ${DIGITS.at(-1)} digits of them do not meet the tolerance.`);
}

/** Positive matrices need no transfer to be their own realization. */
export function byItself({ target, request: { form, options, keep }, budget }: Problem): Outcome<AnySystem> | undefined {
  if (form !== 'general' || target.kind !== 'matrices') return undefined;
  return within(budget, 1, () => {
    const own = (keep ? asGiven : asTrimmed)(target.system);
    return own && withOptions(own, options);
  });
}

/** Looks for a witness and for nothing else. */
export function witnessOf({ target, transfer, request, budget }: Problem): Refuted | undefined {
  const { stable = false } = request.options;
  if (target.kind !== 'polynomial') return transfer && witnessFor(transfer, stable, budget);
  const polynomial = P.monic(target.polynomial);
  return target.domain === 'discrete'
    ? within(budget, SHARES.witness, () => nonnegativeWitness(polynomial, stable))
    : findWitness(polynomial, stable, budget);
}
