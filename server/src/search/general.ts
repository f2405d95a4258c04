/** `general`: a witness, or else the smallest exact positive realization that any method finds. */
import { aroundPolynomialPart } from '../forms/descriptor.js';
import { refuseNeutral } from '../forms/delayed.js';
import { hasDelayInLoop, throughDelayedInputs } from '../forms/delayed-inputs.js';
import { aroundFeedthrough } from '../forms/feedthrough.js';
import { fails, refuseImproper } from '../forms/form.js';
import type { Built, Outcome } from '../forms/form.js';
import type { OptionName, Options } from '../forms/request.js';
import { withoutE } from '../systems/connect.js';
import { checkPositivity } from '../systems/positivity.js';
import { hasDelays, orderOf } from '../systems/state-space.js';
import type { StateSpace } from '../systems/state-space.js';
import { hasDelay, isProper } from '../systems/transfer.js';
import type { Transfer } from '../systems/transfer.js';
import { pastBudget, within } from './budget.js';
import { MOST_STATES } from './cascade.js';
import { searchLoops } from './loops.js';
import { lowerBound } from './lower-bound.js';
import { searchStrictlyProper } from './strictly-proper.js';
import type { SearchContext } from './strictly-proper.js';
import { trim } from './tidy.js';
import { findWitness } from './witness/index.js';

export interface GeneralForm {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly OptionName[];
  readonly target: 'any';
  build(transfer: Transfer, options: Options, context: SearchContext, given?: StateSpace): Outcome;
}

/** The witnesses take the rest. */
const SEARCH_SHARE = 0.65;

/** Positive matrices are their own realization. A discrete delay would hide states, so those are left to the search. */
export function asGiven(given: StateSpace): Built | undefined {
  const system = withoutE(given);
  if (!system || (system.domain === 'discrete' && hasDelays(system)) || checkPositivity(system).length > 0) return undefined;
  return {
    status: 'built',
    system: trim(system),
    steps: [{ title: 'Method', text: 'The given matrices are positive.', holds: true }],
  };
}

function nothingFound(transfer: Transfer, { budget }: SearchContext): Outcome {
  const bound = lowerBound(transfer);
  const reason =
    bound > MOST_STATES
      ? `A positive realization would need at least ${bound} states, and a matrix may have ${MOST_STATES} rows.`
      : `Neither a positive realization nor a proof that there is none was found. ${pastBudget('The search', budget)}`;
  return { status: 'undecided', reason, steps: [] };
}

function withoutDelays(transfer: Transfer, context: SearchContext): Outcome {
  const search = (strictlyProper: Transfer): Outcome => {
    const found = searchStrictlyProper(strictlyProper, context, SEARCH_SHARE);
    return found
      ? { status: 'built', system: found.system, steps: [{ title: 'Method', text: found.method }] }
      : nothingFound(strictlyProper, context);
  };
  return isProper(transfer) ? aroundFeedthrough(transfer, search) : aroundPolynomialPart(transfer, true, search);
}

function search(transfer: Transfer, context: SearchContext): Outcome {
  if (!hasDelay(transfer)) return withoutDelays(transfer, context);
  if (!hasDelayInLoop(transfer)) return throughDelayedInputs(transfer, (expanded) => withoutDelays(expanded, context));
  return refuseNeutral(transfer) ?? refuseImproper('delayed', transfer) ?? searchLoops(transfer, context);
}

function smallest(transfer: Transfer, stable: boolean, context: SearchContext, given?: StateSpace): Outcome {
  const own = given && asGiven(given);
  if (own && !stable && (context.hasty || orderOf(own.system) <= lowerBound(transfer))) return own;
  context.progress('Looking for a witness', 0);
  const witness = own && !stable ? undefined : findWitness(transfer, stable, context.budget);
  if (witness) return witness;
  const found = within(context.budget, SEARCH_SHARE + 0.03, () => search(transfer, context)) ?? nothingFound(transfer, context);
  return own && (found.status !== 'built' || orderOf(own.system) <= orderOf(found.system)) ? own : found;
}

export const general: GeneralForm = {
  name: 'general',
  summary: 'The smallest exact positive realization found by any method, or a proof that there is none. For every system.',
  options: [],
  target: 'any',
  build(transfer, { stable = false, order }, context, given) {
    const outcome = smallest(transfer, stable, context, given);
    if (order === undefined || outcome.status === 'impossible' || outcome.status === 'form-fails') return outcome;
    const built = outcome.status === 'built' ? outcome : undefined;
    const bound = built?.lowerBound ?? lowerBound(transfer);
    const best = built ? ` The smallest found has ${orderOf(built.system)}.` : '';
    if (order < bound)
      return fails(
        `Every positive realization has at least ${bound} states, more than the ${order} asked for.${best}`,
        outcome.steps,
        { option: 'order' },
      );
    if (!built || orderOf(built.system) <= order) return outcome;
    const reason = `No positive realization of at most ${order} states was found, though the proved least order is only ${bound}.${best} ${pastBudget('The search', context.budget)}`;
    return { status: 'undecided', reason, steps: built.steps };
  },
};
