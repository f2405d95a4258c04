/** Exact neighbours of a system, without what round-off typically leaves in one. */
import * as B from '../../algebra/bivariate.js';
import { roundToDigits } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { rootsOf } from '../../algebra/roots/index.js';
import { differsInGain, distanceTo } from '../../systems/tolerance/entry.js';
import type { MatrixFacts, Nominal } from '../../systems/tolerance/entry.js';
import { isAtMost, polynomialDistance } from '../../systems/tolerance/index.js';
import type { Domain, Transfer } from '../../systems/transfer.js';
import type { ToleranceSubject } from './subject.js';

/** Converting matrices to a transfer in floats leaves noise in place of so many leading zeros of a numerator. */
const LEADING_NOISE = 3;
/** A ring of roots reaches this many times its centre's distance from the real axis. */
const RING_REACH = 2.5;
/** Rings whose angles differ by less are joined in the same pass. */
const SAME_WIDTH = 1.01;

/** In continuous time a coefficient in the middle is hardly ever negligible unless its sign is wrong. */
function withoutNegligibleTerms(entry: RationalFunction, nominal: Nominal, tolerance: Rational): RationalFunction {
  let current = entry;
  for (const part of ['numerator', 'denominator'] as const) {
    // The poles stay where they are while only the numerator changes.
    const facts: MatrixFacts = { enclosed: () => part === 'numerator', hasPositiveLoops: () => false };
    for (const [delay, term] of entry[part].entries()) {
      const isSuspect = (power: number): boolean =>
        nominal.contour.domain === 'discrete' ||
        delay > 0 ||
        Q.isNegative(term[power]) ||
        (part === 'numerator' && power >= term.length - LEADING_NOISE);
      for (const power of M.support(term).filter(isSuspect).reverse()) {
        const own = B.coefficientOfW(current[part], delay);
        const isLeading = part === 'denominator' && delay === 0 && power === term.length - 1;
        if (isLeading || power >= own.length) continue;
        const next = { ...current, [part]: B.of(current[part].with(delay, P.of(own.with(power, Q.ZERO)))) };
        // The gain is far quicker to compare than the whole response.
        if (nominal.derivatives.length === 0 && differsInGain(nominal, next, tolerance)) continue;
        if (isAtMost(distanceTo(nominal, next, facts, tolerance), tolerance)) current = next;
      }
    }
  }
  return current === entry ? entry : F.of(current.numerator, current.denominator);
}

/** The transfer without the coefficients that hardly show in its response, if it has any. Half of the tolerance is left for rounding. */
export function withoutNoise({ transfer, parts }: ToleranceSubject, tolerance: Rational): Transfer | undefined {
  const entries = M.map(transfer.entries, (entry, i, j) => {
    const part = parts[i][j];
    return part ? withoutNegligibleTerms(entry, part, Q.mul(tolerance, Q.of(1, 2))) : entry;
  });
  return entries.some((row, i) => row.some((entry, j) => entry !== transfer.entries[i][j]))
    ? { ...transfer, entries }
    : undefined;
}

/** Round-off splits a repeated real root into a ring. These have such rings joined again, wider ones each time. */
export function* withJoinedRoots(
  domain: Domain,
  polynomial: Polynomial,
  tolerance: Rational,
  digits: number,
): Generator<Polynomial> {
  const roots = rootsOf(polynomial).flatMap((root) => new Array<typeof root>(root.multiplicity).fill(root));
  const short = (value: number): Rational => roundToDigits(Q.fromFloat(value), digits);
  for (const centre of roots.filter(({ im }) => im > 0).sort((a, b) => a.im / Math.abs(a.re) - b.im / Math.abs(b.re))) {
    const width = (SAME_WIDTH * centre.im) / Math.abs(centre.re);
    const factors: Polynomial[] = [];
    let rest = roots;
    for (const { re, im } of roots.filter((root) => root.im > 0 && root.im <= width * Math.abs(root.re))) {
      const ring = rest.filter((root) => Math.hypot(root.re - re, root.im) <= RING_REACH * im);
      rest = rest.filter((root) => !ring.includes(root));
      if (ring.length > 0)
        factors.push(P.pow(P.linear(short(ring.reduce((sum, root) => sum + root.re, 0) / ring.length)), ring.length));
    }
    for (const { re, im } of rest.filter((root) => !root.lower))
      factors.push(im === 0 ? P.linear(short(re)) : [short(re * re + im * im), short(-2 * re), Q.ONE]);
    const joined = P.product(factors);
    if (isAtMost(polynomialDistance(domain, polynomial, joined), tolerance)) yield joined;
  }
}
