/** Proofs that no nonnegative matrix has a given characteristic polynomial. */
import { formatBrief } from '../../../algebra/format.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Ball, Balls } from '../../../algebra/roots/ball.js';
import { provedSign } from '../../../algebra/roots/ball.js';
import { formatRootAs, rootsOf, signAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { powerSums } from '../../../systems/markov.js';
import { largestRealRoot } from '../../../systems/sector.js';
import { poleMark } from '../../../verdicts/verdict.js';
import type { Refuted } from '../form.js';
import { refuted } from '../form.js';
import { outsideKarpelevich } from './karpelevich.js';

/** Beyond this a difference counts as none, which proves nothing. */
const MOST_BITS = 512;
/** Beyond twice the degree. A root near the largest one in modulus can turn a late trace negative. */
const MORE_TRACES = 30;
/** Enough to tell the modulus of a root from the edge of the region beside it. */
const MODULUS_DIGITS = 6;

interface Objection {
  readonly reason: string;
  readonly root?: Root;
}

function subject(root: Root): string {
  return root.real ? `The root ${formatRootAs('z', root)} is` : `The roots ${formatRootAs('z', root)} are`;
}

/** Perron and Frobenius. */
function largerRoot(roots: readonly Root[], perron?: Root): Objection | undefined {
  const square = (root: Root, balls: Balls): Ball => balls.mul(root.enclose(balls), balls.conjugate(root.enclose(balls)));
  const root = roots
    .filter((each) => !each.real || signAt(P.X, each) < 0)
    .sort((a, b) => Math.hypot(b.re, b.im) - Math.hypot(a.re, a.im))
    .find((each) => !perron || provedSign((balls) => balls.sub(square(each, balls), square(perron, balls)), MOST_BITS) > 0);
  const rule = 'a nonnegative matrix has a nonnegative eigenvalue of the largest modulus';
  return root && { reason: `${subject(root)} larger in modulus than any positive root, but ${rule}.`, root };
}

function traceName(power: number): string {
  return power === 1 ? 'trace(A)' : `trace(A^${power})`;
}

/** The sums of the roots' powers are the traces of A's. The inequalities among them are Johnson's, Loewy's and London's. */
function brokenTraces(polynomial: Polynomial): Objection | undefined {
  const n = P.degree(polynomial);
  const traces = powerSums(polynomial, 2 * n + MORE_TRACES);
  const negative = traces.findIndex(Q.isNegative);
  if (negative >= 0) {
    const summed = negative === 1 ? 'The roots' : `Raised to the power ${negative}, the roots`;
    return {
      reason: `${summed} add up to ${formatBrief(traces[negative])}. That is ${traceName(negative)}, which is never negative for a nonnegative A.`,
    };
  }
  for (let k = 1; 2 * k < traces.length; k++) {
    for (let m = 2; k * m < traces.length; m++) {
      const [power, bound] = [Q.pow(traces[k], m), Q.mul(Q.pow(Q.of(n), m - 1), traces[k * m])];
      if (Q.compare(power, bound) <= 0) continue;
      const reason =
        `From the roots, ${traceName(k)}^${m} would be ${formatBrief(power)}, and ${m === 2 ? n : `${n}^${m - 1}`}·${traceName(k * m)} only ${formatBrief(bound)}. ` +
        `For a nonnegative ${n}×${n} matrix the first is never the larger (the Johnson-Loewy-London inequality).`;
      return { reason };
    }
  }
  return undefined;
}

function outsideRegion(roots: readonly Root[], perron: Root, n: number): Objection | undefined {
  for (const root of roots.filter(({ lower }) => lower)) {
    const edge = outsideKarpelevich(root, perron, n);
    if (edge === undefined) continue;
    const [allowed, actual] = [edge, Math.hypot(root.re, root.im) / perron.re].map((share) =>
      formatBrief(Q.fromDigits(share, MODULUS_DIGITS)),
    );
    const reason =
      `${subject(root)} outside the region where a nonnegative ${n}×${n} matrix has its eigenvalues (Karpelevich). ` +
      `At their angle the modulus may be about ${allowed} times the largest root, ${formatRootAs('z', perron)}, and it is ${actual} times.`;
    return { reason, root };
  }
  return undefined;
}

function objection(polynomial: Polynomial, stable: boolean): Objection | undefined {
  const roots = rootsOf(polynomial);
  const largest = largestRealRoot(roots);
  const perron = largest && signAt(P.X, largest) > 0 ? largest : undefined;
  if (stable && perron && signAt(P.linear(Q.ONE), perron) >= 0)
    return {
      reason: `${subject(perron)} not inside the unit circle. It would be an eigenvalue of A, so no result can be stable.`,
      root: perron,
    };
  return largerRoot(roots, perron) ?? brokenTraces(polynomial) ?? (perron && outsideRegion(roots, perron, P.degree(polynomial)));
}

/** For a monic polynomial. Up to degree 3, and at degree 4 with real roots, a matrix exists wherever there is no witness. */
export function nonnegativeWitness(polynomial: Polynomial, stable = false): Refuted | undefined {
  const found = objection(polynomial, stable);
  return found && refuted(found.reason, { mark: found.root && poleMark(found.root) });
}
