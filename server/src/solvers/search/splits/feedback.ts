/** Undoes a feedback round equal stages. Such a model has so many zeros that no descent finds it. */
import { distinct } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { rationalParts } from '../../../algebra/roots/rational-roots.js';
import { ratioOf } from '../../../systems/markov.js';
import { method } from '../candidate.js';
import { PART_SHARE } from '../budget.js';
import type { SearchTask } from '../task.js';

const OPENED =
  'The transfer is this one with a share of its output fed back to its input. It was realized, and the loop closed again. Feeding a nonnegative signal back keeps a system positive.';

/** The k > 0 for which N/(D + kN) has a repeated rational pole, the most often repeated first. There D/N is −k and has the slope 0. */
function feedbackGains(entry: RationalFunction): Rational[] {
  const { numerator, denominator } = ratioOf(entry);
  const derivative = P.sub(P.mul(P.derivative(denominator), numerator), P.mul(denominator, P.derivative(numerator)));
  const parts = rationalParts(derivative).toSorted((a, b) => b.multiplicity - a.multiplicity);
  const roots = parts.flatMap((part) => part.roots);
  const gains = roots.flatMap((root) => {
    const [above, below] = [denominator, numerator].map((a) => P.evaluate(a, root));
    return Q.sign(above) * Q.sign(below) < 0 ? [Q.neg(Q.div(above, below))] : [];
  });
  return distinct(gains, Q.equals);
}

export function byFeedback(task: SearchTask, steps: number): void {
  const { domain, entries } = task.transfer;
  const [[entry]] = entries;
  for (const gain of feedbackGains(entry)) {
    const open = [[F.div(entry, F.add(F.constant(Q.ONE), F.mul(F.constant(gain), entry)))]];
    const found = task.search.realize({ domain, entries: open }, PART_SHARE * steps);
    if (!found) continue;
    const { A, B, C } = found.system;
    const closed = M.add(A[0], M.scale(M.mul(B[0], C), gain));
    task.incumbent.offer({ ...found.system, A: [closed] }, method('A loop', OPENED, open), ...found.steps);
    if (task.isDone) return;
  }
}
