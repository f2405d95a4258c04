/** Bounds from the poles, which are eigenvalues of A. With the idle states dropped, A has none beyond the dominant pole. */
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { Balls } from '../../../algebra/roots/ball.js';
import type { Root } from '../../../algebra/roots/index.js';
import { powerSums } from '../../../systems/markov.js';
import { MOST_RESULT_STATES } from '../../../verdicts/verdict.js';
import { outsideKarpelevich } from '../../forms/nonnegative/karpelevich.js';
import type { Domain } from '../../../systems/transfer.js';

const BITS = 256;
/** The upper bound on the dominant pole drops so many of those bits, since its powers are taken exactly. */
const DROPPED = 192n;
/** One more than the rows that a matrix may have: a larger bound says nothing new. */
const LARGEST = MOST_RESULT_STATES + 1;

/** Whether the traces of the powers of A rule out that it has just these eigenvalues (Loewy and London; Johnson). */
export function breaksTraceConditions(domain: Domain, characteristic: Polynomial): boolean {
  const n = P.degree(characteristic);
  const traces = powerSums(characteristic, domain === 'discrete' ? 2 * n + 1 : 3);
  const isTooUneven = (k: number): boolean => Q.compare(Q.mul(Q.of(n), traces[2 * k]), Q.mul(traces[k], traces[k])) < 0;
  return domain === 'continuous' ? isTooUneven(1) : traces.some((trace, k) => Q.isNegative(trace) || (k <= n && isTooUneven(k)));
}

/** No power of a nonnegative matrix has a negative trace, and each further eigenvalue adds at most ρᵏ to it (Hadjicostis). */
export function traceBound(denominator: Polynomial, dominant: Root): number {
  const n = P.degree(denominator);
  const balls = new Balls(BITS);
  const { re, radius } = dominant.enclose(balls);
  const above = dominant.exact ?? Q.of(((re + radius) >> DROPPED) + 1n, balls.one.re >> DROPPED);
  if (Q.sign(above) <= 0) return n;
  const extra = powerSums(denominator, 2 * n + 1).map((sum, k) =>
    Q.isNegative(sum) ? -Number(Q.floor(Q.div(sum, Q.pow(above, k)))) : 0,
  );
  return n + Math.min(Math.max(...extra), LARGEST);
}

/** The least size from `least` up at which Karpelevich's region, for the spectral radius `dominant`, holds every pole. */
export function regionBound(poles: readonly Root[], dominant: Root, least: number): number {
  // From three states on, the region holds the disc of half the radius.
  const outer = poles.filter((pole) => pole.lower && Math.hypot(pole.re, pole.im) > dominant.re / 2);
  let size = least;
  for (const pole of outer) while (size < LARGEST && outsideKarpelevich(pole, dominant, size) !== undefined) size++;
  return size;
}
