/** The polyphase decomposition: a periodic discrete response is several without a period, taken in turn. */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { spend } from '../../../algebra/steps.js';
import { strictlyProperSystem } from '../../../systems/connect.js';
import { markovOfRatio, numeratorFromMarkov, powerSums, reduced, take } from '../../../systems/markov.js';
import type { Ratio } from '../../../systems/markov.js';
import { inputsOf, orderOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';

/** The monic polynomial whose roots are the powers of a's, by Newton's identities. */
function powerOfRoots(a: Polynomial, power: number): Polynomial {
  const sums = powerSums(a, P.degree(a) * power + 1);
  const coefficients = [Q.ONE];
  for (let k = 1; k < a.length; k++) {
    coefficients.push(Q.div(Q.sum(coefficients.map((c, j) => Q.mul(c, sums[(k - j) * power]))), Q.of(-k)));
  }
  return coefficients.reverse();
}

/** For each phase j, the transfer whose Markov parameters are h_(j+1), h_(j+1+period), … */
export function subsequences(ratio: Ratio, period: number): RationalFunction[] {
  spend(1000 * period);
  const denominator = powerOfRoots(ratio.denominator, period);
  const markov = take(markovOfRatio(ratio), period * P.degree(denominator)).map(reduced);
  return indices(period).map((phase) =>
    F.ratio(
      numeratorFromMarkov(
        denominator,
        markov.filter((_, k) => k % period === phase),
      ),
      denominator,
    ),
  );
}

/** From a system with the outputs of phase 0, then of phase 1, …: a ring of copies of its states, one for each phase. */
export function interleave(phases: StateSpace, period: number): StateSpace {
  const [n, outputs, inputs] = [orderOf(phases), phases.C.length / period, inputsOf(phases)];
  const A = M.build(n * period, n * period, (i, j) => (i === j + n ? Q.ONE : Q.ZERO));
  M.place(A, phases.A[0], 0, n * (period - 1));
  const B = [...phases.B[0], ...M.zeros(n * (period - 1), inputs)];
  const C = M.beside(indices(period).map((phase) => phases.C.slice(phase * outputs, (phase + 1) * outputs)));
  return strictlyProperSystem('discrete', A, B, C, inputs);
}
