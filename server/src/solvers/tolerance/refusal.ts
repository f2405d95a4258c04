/** Where nothing within the tolerance was found: the proofs that let a refusal cover every such model. */
import { formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { domainOf } from '../../systems/target.js';
import { atCrossing } from '../../systems/tolerance/entry.js';
import type { Undecided } from '../../verdicts/verdict.js';
import type { Failed, Refuted } from '../forms/form.js';
import { withTransfer } from '../problem.js';
import type { Services, Solver } from '../problem.js';
import { within } from '../search/budget.js';
import { isFarFromExponentials, whyNoneIsNear, whyNoPolynomialIsNear } from './proofs.js';
import type { Part } from './subject.js';
import { shapeOf, SHARES } from './task.js';
import type { ToleranceTask } from './task.js';

/** Whether every model within the tolerance has a delay: without the delayed terms, the gain would be too far off. */
function needsDelay({ contour, bounded: { numerator, denominator }, peak }: Part, tolerance: Rational): boolean {
  // Off the border, late terms may count for nothing beside an undelayed one.
  if (!Q.isZero(contour.margin) && !P.isZero(numerator[0] ?? P.ZERO)) return false;
  const [whole, prompt] = [Infinity, 1].map((terms) =>
    Q.div(atCrossing(contour, numerator.slice(0, terms)), atCrossing(contour, denominator.slice(0, terms))),
  );
  return Q.compare(Q.abs(Q.sub(whole, prompt)), Q.mul(Q.add(tolerance, tolerance), peak.high)) > 0;
}

/** Whether the form says the same of the plainest system that has what no tolerance changes: its size, delays and derivatives. */
function failsWhateverTheNumbers(task: ToleranceTask, failure: Failed, exactly: Solver): boolean {
  const { target, subject, tolerance, budget } = task;
  if (failure.culprit || (target.kind !== 'polynomial' && !subject)) return false;
  const domain = domainOf(target);
  const pole = P.linear(domain === 'continuous' ? Q.MINUS_ONE : Q.of(1, 2));
  const plainest = (part?: Part): F.RationalFunction => {
    const lag = F.ratio(part && part.derivatives.length > 0 ? P.pow(P.X, 2) : P.ONE, pole);
    return !part ? F.ZERO : needsDelay(part, tolerance) ? F.mul(lag, F.W) : lag;
  };
  const plain =
    target.kind === 'polynomial'
      ? { ...task, target: { ...target, polynomial: P.pow(pole, P.degree(target.polynomial)) } }
      : withTransfer(task, { domain, entries: M.map(subject?.parts ?? [], plainest) });
  const outcome = exactly({ ...plain, budget: SHARES.exact * budget });
  return outcome.status === 'form-fails' && outcome.reason === failure.reason;
}

function whyNothingIsNear({ target, subject, tolerance, request }: ToleranceTask): string | undefined {
  if (target.kind !== 'polynomial') return subject && whyNoneIsNear(subject, tolerance);
  return whyNoPolynomialIsNear(domainOf(target), P.monic(target.polynomial), tolerance, request.options.stable === true);
}

/** `typed` is the outcome for the system as it was typed. It comes back with `coversTolerance` where that is proved. */
export function refusal(
  task: ToleranceTask,
  typed: Refuted | Failed | Undecided,
  { exactly }: Services,
): Refuted | Failed | Undecided {
  const { subject, request, tolerance, budget } = task;
  const limit = `the tolerance of ${formatBrief(tolerance)}`;
  const proved = <T extends Refuted | Failed>(own: T, text: string): T => ({
    ...own,
    reason: `${own.reason} ${text}`.trim(),
    steps: [...own.steps, { title: 'Tolerance', text, holds: false }],
    coversTolerance: true,
  });
  if (typed.status === 'form-fails' && typed.badOption) return { ...typed, coversTolerance: true };
  const proof = within(budget, SHARES.fits, () => whyNothingIsNear(task));
  if (proof) {
    const text = `No positive model is within ${limit}: ${proof}.`;
    if (typed.status === 'form-fails') return { ...proved(typed, text), alternatives: [] };
    return proved<Refuted>(typed.status === 'refuted' ? typed : { status: 'refuted', reason: '', steps: [] }, text);
  }
  if (typed.status === 'undecided') return { ...typed, reason: `No positive model within ${limit} was found. ${typed.reason}` };
  if (typed.status === 'refuted') return typed;
  if (failsWhateverTheNumbers(task, typed, exactly)) return { ...typed, coversTolerance: true };
  const isFar =
    subject && shapeOf(request) === 'parallel' && within(budget, SHARES.exact, () => isFarFromExponentials(subject, tolerance));
  return isFar ? proved(typed, `No sum of exponentials with positive weights is within ${limit}.`) : typed;
}
