/** The form `general`: a witness, or else the smallest exact positive realization that any method finds. */
import { counted } from '../../algebra/format.js';
import { attempt, stepsSpent } from '../../algebra/steps.js';
import { conserveMass, conservesMass } from '../../systems/scaling/index.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { isDenseTransfer } from '../../systems/transfer.js';
import type { AnyTransfer } from '../../systems/transfer.js';
import { stepsIn } from '../../verdicts/budget.js';
import type { OptionName, Options } from '../../verdicts/request.js';
import { withAnyDelays } from '../delays/build.js';
import { witnessFor } from '../delays/witness.js';
import { fails } from '../forms/form.js';
import type { Built, Outcome } from '../forms/form.js';
import { hasDiscreteDelays, leastOrder, tooFewStates } from '../search/bounds/least-order.js';
import { within } from '../search/budget.js';
import type { SearchContext } from '../search/budget.js';
import { searchGeneral } from '../search/general.js';
import { asTrimmed } from './given.js';

export interface GeneralForm {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly OptionName[];
  readonly target: 'any';
  readonly physical?: false;
  build(transfer: AnyTransfer, options: Options, context: SearchContext, given?: AnySystem): Outcome<AnySystem>;
}

/** A search that spends less of its budget than this has had enough for every method. */
const SHARE_OF_A_SHORT_SEARCH = 0.01;
/** Of the budget, beside the search's own. */
const SCALING_SHARE = 0.2;
/** Where delays lie far apart, the witnesses cost more than the search for a simple model does. */
const STEPS_BEFORE_WITNESSES = 1e7;

function scaled(found: Built<AnySystem>, { budget, hasty }: SearchContext): Built<AnySystem> {
  const system = hasty ? undefined : within(budget, SCALING_SHARE, () => conserveMass(found.system));
  if (!system || orderOf(system) === 0) return found;
  const text = conservesMass(system)
    ? 'The states have units in which none passes on more than it loses, so they read as amounts of material.'
    : 'Some states create material in any units. The units were chosen to keep the numbers short and of similar size.';
  return { ...found, system, steps: [...found.steps, { kind: 'units', title: 'Units', text }] };
}

function smallest(
  transfer: AnyTransfer,
  { stable = false, order }: Options,
  context: SearchContext,
  given?: AnySystem,
): Outcome<AnySystem> {
  const own = given && asTrimmed(given);
  // A discrete delay hides states, so such matrices serve only where the search has nothing that will do.
  const isComparable = own !== undefined && !hasDiscreteDelays(own.system);
  if (isComparable && !stable && (context.hasty || orderOf(own.system) <= leastOrder(transfer))) return own;
  const search = (): Outcome<AnySystem> => withAnyDelays(transfer, { build: searchGeneral, parts: 'any' }, context);
  const early = isDenseTransfer(transfer) ? undefined : attempt(STEPS_BEFORE_WITNESSES, search);
  context.progress('Looking for a witness', 0);
  const witness = (own || early?.status === 'built') && !stable ? undefined : witnessFor(transfer, stable, context.budget);
  if (witness) return witness;
  const found = early ?? search();
  if (found.status !== 'built') return own ?? found;
  const isOwnBetter =
    own && orderOf(own.system) <= orderOf(found.system) && (isComparable || orderOf(found.system) > (order ?? Infinity));
  return isOwnBetter ? own : scaled(found, context);
}

export const general: GeneralForm = {
  name: 'general',
  summary: 'The smallest exact positive realization found by any method, or a proof that there is none. For every system.',
  options: [],
  target: 'any',
  build(transfer, options, context, given) {
    const [before, { order }] = [stepsSpent(), options];
    const outcome = smallest(transfer, options, context, given);
    if (order === undefined || outcome.status === 'refuted' || outcome.status === 'form-fails') return outcome;
    const built = outcome.status === 'built' ? outcome : undefined;
    if (built && orderOf(built.system) <= order) return built;
    const pastBudget = stepsSpent() - before > stepsIn(SHARE_OF_A_SHORT_SEARCH * context.budget);
    const kind = built && hasDiscreteDelays(built.system) ? ', with delays' : '';
    const best = built ? ` The smallest found has ${orderOf(built.system)}${kind}.` : '';
    const proof = tooFewStates(transfer, order);
    if (proof) return { ...fails(`${proof}${best}`, outcome.steps, { option: 'order' }), provesTooFewStates: true };
    if (!built) return outcome;
    const reason = `No positive realization of at most ${counted(order, 'state')} was found, and nothing proves that there is none.${best}`;
    return { status: 'undecided', reason, pastBudget, steps: built.steps };
  },
};
