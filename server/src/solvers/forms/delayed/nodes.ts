/** The search for the diagonal of one block of the delayed form. */
import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { irreducibleFactors } from '../../../algebra/factors/index.js';
import { solveSquare } from '../../../algebra/linear/elimination.js';
import { distinct, indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { splitRationalRoots } from '../../../algebra/roots/rational-roots.js';
import { attempt } from '../../../algebra/steps.js';
import type { CommonFraction } from '../../../systems/split.js';
import type { FormContext } from '../form.js';
import { bestChains, commonFactor, isNonnegative, lastLevel, deflate } from './chain.js';
import type { Chain, Level } from './chain.js';

/** Both searches only shorten delays, so they are cut off well within the budget. */
const STEPS_FOR_RESULTANT = 2e8;
const STEPS_TO_IMPROVE = 3e8;

function rationalRoots(a: Polynomial): Rational[] {
  return P.degree(a) < 1 ? [] : splitRationalRoots(P.squareFreePart(a)).roots.sort(Q.compare).reverse();
}

/** The resultant with respect to w, which vanishes at each s where the two share a factor in w. */
function resultant(a: Bivariate, b: Bivariate): Polynomial {
  const [m, n] = [B.degreeInW(a), B.degreeInW(b)];
  const points = indices(m * B.degreeInX(b) + n * B.degreeInX(a) + 1).map(B.samplePoint);
  const values = points.map((s) => {
    const [left, right] = [a, b].map((part) => part.map((c) => P.evaluate(c, s)));
    const sylvester = M.build(m + n, m + n, (i, j) => (i < n ? P.coefficient(left, j - i) : P.coefficient(right, j - i + n)));
    return solveSquare(sylvester, M.zeros(m + n, 0))?.determinant ?? Q.ZERO;
  });
  return P.interpolate(points, values);
}

function withoutPowerOfW(a: Bivariate): Bivariate {
  return a.slice(a.findIndex((c) => !P.isZero(c)));
}

/** The values of s at which a level would keep a factor in w: only there can delays be saved. */
function factorKeepingNodes({ denominator, numerators }: CommonFraction<Bivariate>, common: Polynomial): Rational[] {
  if (P.isZero(common)) {
    const mixed = numerators.reduce((sum, numerator, j) => B.add(sum, B.scale(numerator, Q.of(j + 1))), B.ZERO);
    if (B.isZero(mixed)) return [];
    return attempt(STEPS_FOR_RESULTANT, () => rationalRoots(resultant(denominator, withoutPowerOfW(mixed)))) ?? [];
  }
  return irreducibleFactors(common).flatMap(({ factor }) => {
    const remainders = B.swap(B.of(B.swap(denominator).map((inW) => P.remainder(inW, factor))));
    return rationalRoots(remainders.reduce(P.gcd, P.ZERO));
  });
}

export function isPositiveLevel({ a, b }: Level): boolean {
  return [a, ...b].every(isNonnegative);
}

/** The levels at these nodes, and the last one. */
export function levelsAt(fractions: CommonFraction<Bivariate>, nodes: readonly Rational[]): Level[] {
  let rest = fractions;
  const levels = nodes.map((node) => {
    const step = deflate(rest, node);
    rest = step.rest;
    return step.level;
  });
  return [...levels, lastLevel(rest)];
}

/** Lists of levels without a negative coefficient, depth first. The numerical search is asked only where exact candidates run out. */
function* positiveLevels(
  fractions: CommonFraction<Bivariate>,
  earlier: readonly Level[],
  common: Polynomial,
  context: FormContext,
): Generator<Level[]> {
  const left = B.degreeInX(fractions.denominator) - 1;
  if (left === 0) {
    yield [...earlier, lastLevel(fractions)];
    return;
  }
  const delayed = B.degreeInW(fractions.denominator) > 0 || earlier.some((level) => P.degree(level.a) > 0);
  const candidates = [
    ...(delayed ? [Q.ZERO, ...factorKeepingNodes(fractions, common)] : []),
    ...rationalRoots(fractions.denominator[0]),
  ];
  let found = false;
  for (const node of distinct(candidates, Q.equals)) {
    const { level, rest } = deflate(fractions, node);
    if (!isPositiveLevel(level)) continue;
    for (const levels of positiveLevels(rest, [...earlier, level], commonFactor(common, level), context)) {
      found = true;
      yield levels;
      // Without a common factor left, all ways on give the same delays.
      if (P.degree(common) === 0 || !delayed) return;
    }
  }
  if (found || (P.degree(common) === 0 && earlier.length > 1)) return;
  const nodes = context.findNodes([...B.neg(fractions.denominator), ...fractions.numerators.flat()], left);
  if (nodes) yield [...earlier, ...levelsAt(fractions, nodes)];
}

/** The best chains over all the diagonals that were tried; none if no diagonal was found. */
export function searchChains(fractions: CommonFraction<Bivariate>, context: FormContext): Chain[] {
  const all = positiveLevels(fractions, [], P.ZERO, context);
  const first = all.next();
  if (first.done) return [];
  const chains = bestChains(first.value);
  attempt(STEPS_TO_IMPROVE, () => {
    for (const levels of all) chains.push(...bestChains(levels));
  });
  return chains;
}
