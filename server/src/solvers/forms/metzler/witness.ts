/** Proofs that no Metzler matrix has a given characteristic polynomial. */
import { formatBrief } from '../../../algebra/format.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { provedSign } from '../../../algebra/roots/ball.js';
import { formatRootAs, rootsOf } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { largestRealRoot, sectorOrder } from '../../../systems/sector.js';
import type { Step } from '../../../verdicts/verdict.js';
import { poleMark } from '../../../verdicts/verdict.js';
import { PAPERS, refuted } from '../form.js';
import type { Refuted } from '../form.js';

/** Roots that so many bits cannot order count as tied. A tie needs no settling: the sector refuses it too. */
const MOST_BITS = 256;

/** Σ factor · Π coefficients, with the coefficients named by their depth below the leading one. */
function combine(polynomial: Polynomial, terms: readonly (readonly [number, ...number[]])[]): Rational {
  const below = (depth: number): Rational => polynomial[P.degree(polynomial) - depth];
  return Q.sum(terms.map(([factor, ...depths]) => depths.map(below).reduce(Q.mul, Q.of(factor))));
}

/** The paper's conditions for degrees 2 and 3, each with its value. */
export function lowDegreeConditions(polynomial: Polynomial): Step[] {
  const condition = (formula: string, equation: string, terms: readonly (readonly [number, ...number[]])[]): Step => {
    const value = combine(polynomial, terms);
    const holds = !Q.isNegative(value);
    return {
      title: 'Condition',
      text: `${formula} = ${formatBrief(value)} ${holds ? '≥' : '<'} 0`,
      holds,
      source: `${PAPERS.metzler}, ${equation}`,
    };
  };
  if (P.degree(polynomial) === 2)
    return [
      condition('a₁² − 4a₀', '(11)', [
        [1, 1, 1],
        [-4, 2],
      ]),
    ];
  if (P.degree(polynomial) !== 3) return [];
  return [
    condition('a₂² − 3a₁', '(20a)', [
      [1, 1, 1],
      [-3, 2],
    ]),
    condition('−2a₂³ + 9a₁a₂ − 27a₀', '(20b)', [
      [-2, 1, 1, 1],
      [9, 1, 2],
      [-27, 3],
    ]),
  ];
}

function isRightOf(root: Root, dominant: Root): boolean {
  return provedSign((balls) => balls.sub(root.enclose(balls), dominant.enclose(balls)), MOST_BITS) > 0;
}

function objection(
  polynomial: Polynomial,
  complex: readonly Root[],
  dominant?: Root,
): { reason: string; root: Root } | undefined {
  const n = P.degree(polynomial);
  const rightmost = complex.toSorted((a, b) => b.re - a.re).find((root) => !dominant || isRightOf(root, dominant));
  if (rightmost) {
    const reason = `The roots ${formatRootAs('s', rightmost)} have no real root to their right, but the rightmost eigenvalue of a Metzler matrix is real.`;
    return { reason, root: rightmost };
  }
  if (!dominant) return undefined;
  const outside = complex.find((root) => sectorOrder(root, dominant) > n);
  if (outside) {
    const reason =
      `The roots ${formatRootAs('s', outside)} lie outside the sector that a ${n}×${n} Metzler matrix allows: ` +
      `|Im s| may be at most cot(π/${n}) times their distance to the left of the rightmost root, ${formatRootAs('s', dominant)}.`;
    return { reason, root: outside };
  }
  const spread = combine(polynomial, [
    [n - 1, 1, 1],
    [-2 * n, 2],
  ]);
  if (Q.isNegative(spread)) {
    const reason = `From the roots, ${n}·trace(A²) − (trace A)² would be ${formatBrief(spread)}, but for a ${n}×${n} Metzler matrix it is never negative.`;
    return { reason, root: complex[0] };
  }
  const broken = lowDegreeConditions(polynomial).find((step) => !step.holds);
  return (
    broken && {
      reason: `The polynomial has a complex pair of roots and ${broken.text}, where aₖ is the coefficient of sᵏ once the leading one is 1. That rules out a Metzler matrix.`,
      root: complex[0],
    }
  );
}

/** For a monic polynomial. */
export function metzlerWitness(polynomial: Polynomial): Refuted | undefined {
  const roots = rootsOf(polynomial);
  const complex = roots.filter((root) => !root.real);
  const found = complex.length > 0 ? objection(polynomial, complex, largestRealRoot(roots)) : undefined;
  if (!found) return undefined;
  const witness = refuted(found.reason, { mark: poleMark(found.root) });
  return { ...witness, steps: [...lowDegreeConditions(polynomial), ...witness.steps] };
}
