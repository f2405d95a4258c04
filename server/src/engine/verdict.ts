/** The one place that makes `realized`, `fitted` and `impossible`. A candidate must pass the verifier, and a refusal must cover the tolerance. */
import { counted, formatBrief } from '../algebra/format.js';
import { coefficientsIn } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { FitOutcome } from '../solvers/data/index.js';
import type { Built, Failed, Outcome, Refuted } from '../solvers/forms/form.js';
import { statesOf } from '../solvers/general/given.js';
import { metered, undecided, withTransfer } from '../solvers/problem.js';
import type { Problem } from '../solvers/problem.js';
import { hasDiscreteDelays, leastOrder } from '../solvers/search/bounds/least-order.js';
import { within } from '../solvers/search/budget.js';
import { orderWithin } from '../solvers/tolerance/index.js';
import { agreementOf } from '../systems/measurements.js';
import type { Measurements } from '../systems/measurements.js';
import { formatBound } from '../systems/mismatch/describe.js';
import { isStable } from '../systems/stability.js';
import { delaysIn, orderOf } from '../systems/state-space.js';
import type { AnySystem } from '../systems/state-space.js';
import { describeContour } from '../systems/tolerance/contour.js';
import type { Contour } from '../systems/tolerance/contour.js';
import { contoursOf, provedError } from '../systems/tolerance/index.js';
import { excessDegree } from '../systems/transfer.js';
import type { Finding } from '../systems/verifier/finding.js';
import { verify, verifyFit } from '../systems/verifier/index.js';
import type { FittedValues, FitVerdict } from '../verdicts/fit.js';
import { DEFAULT_TOLERANCE } from '../verdicts/request.js';
import type { Request } from '../verdicts/request.js';
import type { Realized, Step, Verdict } from '../verdicts/verdict.js';

/** Of the budget. None of these is worth the verdict, so each is left out where it takes more. */
const SHARES = { stability: 0.3, bound: 0.3, error: 0.2, contours: 0.05 };

type Proved = Pick<Realized, 'exact' | 'tolerance' | 'error' | 'stable'>;

/** The opening of a sentence on work that was cut short. */
export function checking({ system }: Built<AnySystem>): string {
  return `Checking a result with ${counted(orderOf(system), 'state')}`;
}

/** What the verifier proves of matrices, or else its first finding. */
function prove(problem: Problem, system: AnySystem, isRounded?: boolean): Proved | Finding {
  const { request, transfer, budget } = problem;
  const { stable: mustBeStable, order, tolerance: typed = DEFAULT_TOLERANCE } = request.options;
  const tolerance = isRounded ? typed : undefined;
  // Given matrices are quick to compare exactly, and a bound needs their transfer.
  const { target } = tolerance && transfer ? withTransfer(problem, transfer) : problem;
  const [finding] = verify(target, system, { tolerance, stable: mustBeStable, order });
  if (finding) return finding;
  const stable = mustBeStable || within(budget, SHARES.stability, () => isStable(system));
  const error = tolerance && (within(budget, SHARES.error, () => provedError(target, system, tolerance)) ?? tolerance);
  return error && !Q.isZero(error)
    ? { exact: false, tolerance, error, stable }
    : { exact: true, tolerance: undefined, error: undefined, stable };
}

/** A bound for the exact transfer does not hold for the models within a tolerance. */
function lowerBoundOf(problem: Problem, { system, lowerBound, lowerBoundWithin }: Built<AnySystem>): number {
  const { transfer, request, budget } = problem;
  const { tolerance } = request.options;
  if (tolerance) return hasDiscreteDelays(system) ? 0 : (lowerBoundWithin ?? orderWithin(problem, tolerance));
  return lowerBound ?? (transfer && !request.hasty ? within(budget, SHARES.bound, () => leastOrder(transfer, system)) : 0) ?? 0;
}

/** In discrete time, a delay does the work of states, so "minimal" must say among which realizations. */
function kindNotes({ target }: Problem, system: AnySystem): string[] {
  if (hasDiscreteDelays(system))
    return [
      `The number of states is compared only with realizations that delay no state by more than ${counted(delaysIn(coefficientsIn(system.A)), 'step')}.`,
    ];
  return target.kind === 'matrices' && hasDiscreteDelays(target.system)
    ? [
        'States stand in for the delays of the given matrices, and their number is compared only with realizations without delays.',
      ]
    : [];
}

function verification({ target }: Problem, { error, tolerance }: Proved, contours: readonly Contour[]): Step {
  const isPolynomial = target.kind === 'polynomial';
  const places = [...new Set(contours.map(describeContour))].join(' or ');
  const near = (share: string): string =>
    isPolynomial
      ? `each coefficient of their characteristic polynomial within ${share} of the one asked for`
      : `their frequency response within ${share} of the system's peak${places && `, all along ${places}`}`;
  const claim =
    error && tolerance
      ? `${near(formatBound(error))}. The tolerance is ${formatBrief(tolerance)}`
      : `their ${isPolynomial ? 'characteristic polynomial' : 'transfer'} equals the one asked for exactly`;
  return {
    kind: 'verification',
    title: 'Verification',
    text: `An independent check found the matrices positive, and ${claim}.`,
    holds: true,
  };
}

function realized(problem: Problem, built: Built<AnySystem>): Verdict {
  const { target, transfer, request, budget } = problem;
  const { system, rounded, unrounded, parametric, undetermined, fixed, notes = [], steps } = built;
  const proved = prove(problem, system, rounded);
  if ('code' in proved)
    return undecided(`Matrices were found, but they did not pass the final check, so they are not shown. ${proved.message}`);
  const otherSolutions = built.otherSolutions?.flatMap((other) => {
    const own = prove(problem, other.system, !other.exact);
    return 'code' in own ? [] : [{ ...other, ...own }];
  });
  const complete = built.complete && otherSolutions?.length === built.otherSolutions?.length;
  const origin =
    target.kind === 'matrices' && !request.structure ? statesOf(target.system, unrounded ?? system, proved.exact) : undefined;
  const improper = transfer && excessDegree(transfer);
  const contours = (transfer && !proved.exact && within(budget, SHARES.contours, () => contoursOf(transfer, target.scale))) || [];
  const shifted = request.options.tolerance ? contours.filter(({ margin }) => !Q.isZero(margin)).map(describeContour) : [];
  const measured =
    shifted.length > 0 ? [`The system is not stable, so the error is measured on ${[...new Set(shifted)].join(' or ')}.`] : [];
  return {
    status: 'realized',
    system,
    ...proved,
    lowerBound: lowerBoundOf(problem, built),
    ...(parametric && { parametric }),
    ...(otherSolutions && { undetermined, fixed, otherSolutions, complete }),
    ...(origin && { states: origin.states }),
    ...(origin?.dropped && { dropped: origin.dropped }),
    ...(improper && { improper }),
    notes: [...(origin?.notes ?? []), ...notes, ...kindNotes(problem, system), ...measured],
    steps: [...steps, verification(problem, proved, contours)],
  };
}

function refused({ request }: Problem, { coversTolerance, ...refusal }: Failed | Refuted): Verdict {
  const { tolerance } = request.options;
  if (tolerance && !coversTolerance) {
    const what = refusal.status === 'refuted' ? 'positive model' : `model in the ${request.form} form`;
    const opening = `No ${what} within the tolerance of ${formatBrief(tolerance)} was found, and nothing proves that there is none.`;
    return { ...undecided(`${opening} For the numbers exactly as typed: ${refusal.reason}`), steps: refusal.steps };
  }
  return refusal.status === 'refuted' ? { ...refusal, status: 'impossible' } : { alternatives: [], ...refusal };
}

export function verdictOf(problem: Problem, outcome: Outcome<AnySystem>): Verdict {
  if (outcome.status === 'built') return metered(checking(outcome), problem.budget, () => realized(problem, outcome));
  return outcome.status === 'undecided' ? outcome : refused(problem, outcome);
}

/** The figures of a fit are measured here, on the very matrices that the verifier has passed. */
export function verdictOfFit(measurements: Measurements, { options }: Request, outcome: FitOutcome): FitVerdict {
  if (outcome.status !== 'proposed') return outcome.status === 'undecided' ? outcome : { alternatives: [], ...outcome };
  const { solutions, steps, ...remarks } = outcome;
  const faultIn = ({ system, delay }: FittedValues): Finding | undefined => verifyFit(measurements, system, delay, options).at(0);
  const [first, ...others] = solutions;
  const fault = faultIn(first) ?? faultIn(first.short);
  if (fault?.code === 'mismatch') return undecided(`The best fit that was found misses the tolerance. ${fault.message}`);
  if (fault)
    return undecided(`A fit was found, but its matrices did not pass the final check, so they are not shown. ${fault.message}`);
  const text = 'An independent check found the matrices positive. How well they fit is measured, and not proved.';
  return {
    ...first,
    ...remarks,
    status: 'fitted',
    fit: agreementOf(measurements, options.relative ?? false, first.system, first.delay),
    stable: isStable(first.system),
    otherSolutions: others.filter((other) => !faultIn(other) && !faultIn(other.short)),
    steps: [...steps, { title: 'Signs', text, holds: true }],
  };
}
