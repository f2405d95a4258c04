import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { strictlyProperSystem } from '../../../systems/connect.js';
import type { Ratio } from '../../../systems/markov.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Domain } from '../../../systems/transfer.js';
import { continuedFraction } from '../../forms/common/continued-fraction.js';

/**
 * Compartments in a line, from the continued fraction g₁/(x − a₁ − g₂/(x − a₂ − …)). It is exact and minimal,
 * and its g are positive just where the poles are real and simple and the residues positive.
 */
export function tridiagonal(domain: Domain, ratio: Ratio): StateSpace | undefined {
  const gains: Rational[] = [];
  const nodes: Rational[] = [];
  for (const { gain, quotient } of continuedFraction(ratio)) {
    if (P.degree(quotient) > 1 || Q.isNegative(gain)) return undefined;
    if (domain === 'discrete' && Q.sign(quotient[0]) > 0) return undefined;
    gains.push(gain);
    nodes.push(Q.neg(quotient[0]));
  }
  const n = nodes.length;
  const A = M.build(n, n, (i, j) => (i === j ? nodes[i] : i === j + 1 ? Q.ONE : j === i + 1 ? gains[j] : Q.ZERO));
  return strictlyProperSystem(domain, A, M.transpose([M.unit(n, 0)]), [M.unit(n, 0).with(0, gains[0])], 1);
}
