/** Lets a method for low powers of w realize a transfer whose delays lie far apart. Only what holds at the true powers comes out. */
import * as M from '../../algebra/matrix.js';
import * as G from '../../algebra/quasi/function.js';
import { stepsSpent } from '../../algebra/steps.js';
import { mcMillanDegree } from '../../systems/degree.js';
import type { Copied } from '../../systems/delays/copies.js';
import { joinCopies } from '../../systems/delays/copies.js';
import { byRank, inCommonUnit, MOST_DENSE, powerBehind } from '../../systems/delays/exponents.js';
import type { Surrogates } from '../../systems/delays/exponents.js';
import {
  rankedTransfer,
  restoreFormulas,
  restoreSystem,
  surrogatesFor,
  transferInSurrogates,
} from '../../systems/delays/surrogates.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { hasDelayInLoop, isDenseTransfer, isProper } from '../../systems/transfer.js';
import type { AnyTransfer, Transfer } from '../../systems/transfer.js';
import { transferOf } from '../../systems/transfer-of.js';
import { stepsIn } from '../../verdicts/budget.js';
import type { Options } from '../../verdicts/request.js';
import type { Parametric, Step } from '../../verdicts/verdict.js';
import { refuseNeutral } from '../forms/delayed/index.js';
import type { AnyDelaysForm, Built, Outcome, TransferForm } from '../forms/form.js';
import { undecided } from '../problem.js';
import { within } from '../search/budget.js';
import type { SearchContext } from '../search/budget.js';
import { byDeadTimes, byPoles, byRows, sideBySide, withoutDeadTimes } from './parts.js';

type AnyOutcome = Outcome<AnySystem>;

export interface Method {
  build(transfer: Transfer, context: SearchContext): Outcome;
  /** What its result may be put together from: any parts, a block for each output, or nothing. */
  readonly parts: 'any' | 'rows' | 'none';
}

/** Of the budget, for all the ways together. The witnesses take the rest. */
const SHARE = 0.68;

const NOT_FOUND = undecided(
  'No positive realization was found for feedback loops with these delays, and nothing proves that there is none.',
);

const DEAD_TIMES: Step = {
  title: 'Dead times',
  text: 'Each dead time of an input was set aside, and was put into B and D at the end.',
};

/** Runs each way on an equal share of what the earlier ones left, until `isEnough`. */
function inTurn(
  ways: readonly ((context: SearchContext) => AnyOutcome)[],
  context: SearchContext,
  isEnough: (outcome: AnyOutcome) => boolean,
): AnyOutcome[] {
  const end = stepsSpent() + stepsIn(SHARE * context.budget);
  const outcomes: AnyOutcome[] = [];
  for (const [k, way] of ways.entries()) {
    const budget = Math.max(end - stepsSpent(), 0) / (stepsIn(SHARE) * (ways.length - k));
    outcomes.push(within(budget, 1, () => way({ ...context, budget })) ?? { ...NOT_FOUND, pastBudget: true });
    if (isEnough(outcomes[k])) break;
  }
  return outcomes;
}

function hasTransfer({ system }: Built<AnySystem>, { entries }: AnyTransfer): boolean {
  const own = transferOf(system);
  return (
    own !== undefined &&
    M.map(entries, (entry, i, j) => G.equals(entry, own.entries[i][j]))
      .flat()
      .every(Boolean)
  );
}

/** The matrices of a `Parametric` are named by their powers. */
export function restoreParametric({ parameters, matrices }: Parametric, surrogates: Surrogates): Parametric {
  const rename = (name: string): string =>
    name.length === 1 ? name : `${name[0]}${powerBehind(surrogates, BigInt(name.slice(1)))}`;
  return { parameters, matrices: Object.fromEntries(Object.entries(matrices).map(([name, entries]) => [rename(name), entries])) };
}

function restored(outcome: Outcome, surrogates: Surrogates): AnyOutcome {
  const steps = restoreFormulas(outcome.steps, surrogates);
  if (outcome.status !== 'built') return { ...outcome, steps };
  const system = restoreSystem(outcome.system, surrogates);
  const parametric = outcome.parametric && restoreParametric(outcome.parametric, surrogates);
  return system ? { ...outcome, system, parametric, lowerBound: undefined, steps } : NOT_FOUND;
}

function onSurrogates(transfer: AnyTransfer, surrogates: Surrogates, method: Method, context: SearchContext): AnyOutcome {
  // Many passes round a loop can meet at the true powers and miss each other at the surrogates, so a witness there is none.
  const isFaithful = surrogates.unit !== undefined || !hasDelayInLoop(transfer);
  const trusted = (outcome: Outcome): Outcome => (outcome.status === 'refuted' && !isFaithful ? NOT_FOUND : outcome);
  const inner = { ...context, build: (...request: Parameters<SearchContext['build']>) => trusted(context.build(...request)) };
  const outcome = restored(trusted(method.build(transferInSurrogates(transfer, surrogates), inner)), surrogates);
  if (outcome.status === 'built') return isFaithful || hasTransfer(outcome, transfer) ? outcome : NOT_FOUND;
  return surrogates.isLoose && !('badOption' in outcome) ? NOT_FOUND : outcome;
}

function throughCopies(copied: Copied, build: (transfer: AnyTransfer) => AnyOutcome): AnyOutcome {
  const outcome = build(copied.transfer);
  if (copied.copies.every(({ power }) => power === 0n)) return outcome;
  const steps = [DEAD_TIMES, ...outcome.steps];
  return outcome.status === 'built' ? { ...outcome, system: joinCopies(outcome.system, copied), steps } : { ...outcome, steps };
}

function partsOf(transfer: AnyTransfer, { parts }: Method): AnyTransfer[] {
  return parts === 'none' || !isProper(transfer) ? [transfer] : parts === 'any' ? byPoles(transfer) : byRows(transfer);
}

function inParts(transfer: AnyTransfer, method: Method, context: SearchContext, build: typeof whole): AnyOutcome {
  const parts = partsOf(transfer, method);
  if (parts.length < 2) return build(transfer, method, context);
  const ways = parts.map((part) => (own: SearchContext) => build(part, method, own));
  const outcomes = inTurn(ways, context, ({ status }) => status !== 'built');
  const built = outcomes.filter((outcome) => outcome.status === 'built');
  if (built.length < parts.length) return outcomes[built.length];
  const text = `The transfer was realized in ${parts.length} parts, which share no ${method.parts === 'any' ? 'pole' : 'output'}.`;
  const steps = [{ title: 'Parts', text }, ...built.flatMap((part) => part.steps)];
  return { status: 'built', system: sideBySide(built.map(({ system }) => system)), steps };
}

function whole(transfer: AnyTransfer, method: Method, context: SearchContext): AnyOutcome {
  if (!hasDelayInLoop(transfer)) return onSurrogates(transfer, surrogatesFor(transfer), method, context);
  return throughCopies(withoutDeadTimes(transfer), (rest) => onSurrogates(rest, surrogatesFor(rest), method, context));
}

function bestOf(transfer: AnyTransfer, method: Method, context: SearchContext): AnyOutcome {
  if (!hasDelayInLoop(transfer)) return whole(transfer, method, context);
  const copied = byDeadTimes(transfer);
  const apart = (own: SearchContext): AnyOutcome => {
    const outcome = throughCopies(copied, (rest) => inParts(rest, method, own, whole));
    // A failure would speak of inputs that the user never wrote.
    return outcome.status === 'form-fails' ? NOT_FOUND : outcome;
  };
  const together = (own: SearchContext): AnyOutcome => whole(transfer, method, own);
  const degree = context.hasty || method.parts !== 'any' ? Infinity : mcMillanDegree(transfer);
  const isLeast = (outcome: AnyOutcome): boolean => outcome.status === 'built' && orderOf(outcome.system) <= degree;
  // The copies come first where they cost no state, because fewer delays are quicker to search.
  const isFree = (): boolean => mcMillanDegree(copied.transfer) <= mcMillanDegree(transfer);
  const ways = copied.copies.length === M.width(transfer.entries) ? [together] : isFree() ? [apart, together] : [together, apart];
  return choose(inTurn(ways, context, isLeast));
}

/** The smallest result, or else the most telling failure. */
function choose(outcomes: readonly AnyOutcome[]): AnyOutcome {
  const built = outcomes.filter((outcome) => outcome.status === 'built').sort((a, b) => orderOf(a.system) - orderOf(b.system));
  const isCutShort = (outcome: AnyOutcome): boolean => outcome.status === 'undecided' && outcome.pastBudget === true;
  return built[0] ?? outcomes.find(({ status }) => status !== 'undecided') ?? outcomes.find(isCutShort) ?? outcomes[0];
}

/** A dense transfer goes to the method as it is. */
export function withAnyDelays(transfer: AnyTransfer, method: Method, context: SearchContext): AnyOutcome {
  if (isDenseTransfer(transfer)) return method.build(transfer, context);
  const neutral = refuseNeutral(transfer);
  if (neutral) return neutral;
  if (!hasDelayInLoop(transfer)) return whole(transfer, method, context);
  const sparse = (own: SearchContext): AnyOutcome => inParts(transfer, method, own, bestOf);
  const exact = inCommonUnit(G.powersIn(transfer.entries.flat()), MOST_DENSE);
  const ways = exact ? [sparse, (own: SearchContext) => onSurrogates(transfer, exact, method, own)] : [sparse];
  return choose(inTurn(ways, context, ({ status }) => status !== 'undecided'));
}

export function buildForm(
  form: TransferForm | AnyDelaysForm,
  transfer: AnyTransfer,
  options: Options,
  context: SearchContext,
): AnyOutcome {
  if (form.anyDelays) return form.build(transfer, options, context);
  const build = (part: Transfer, own: SearchContext): Outcome => form.build(part, options, own);
  if (isDenseTransfer(transfer)) return build(transfer, context);
  if (form.name === 'delayed' || form.name === 'descriptor')
    return withAnyDelays(transfer, { build, parts: form.name === 'delayed' && !options.diagonal ? 'rows' : 'none' }, context);
  // The other forms take one dead time at most, and refuse every other delay whatever its length.
  return restored(build(rankedTransfer(transfer), context), byRank(G.powersIn(transfer.entries.flat())));
}
