/**
 * A bidiagonal realization at irrational poles, made exact. Just left of its largest root the denominator is negative, so a
 * short node there leaves a nonnegative feedback, and a quotient whose roots have hardly moved. No float has to resolve them.
 */
import { bitsFor } from '../../../algebra/decimals.js';
import { repeated } from '../../../algebra/lists.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { dividedDifferences } from '../../../algebra/roots/divided-differences.js';
import { compareRealRoots, rootsOf, signAt, valueAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import type { CommonFraction } from '../../../systems/split.js';
import type { Domain } from '../../../systems/transfer.js';

/** A node that needs more is no use to a reader, and another stage does better. */
const MOST_DIGITS = 30;

/** The largest pole, if the transfer has a positive bidiagonal realization. That with the largest pole first exists if any does. */
function firstPole(domain: Domain, { denominator, numerators }: CommonFraction<Polynomial>): Root | undefined {
  const roots = rootsOf(denominator);
  if (roots.some((root) => !root.real || (domain === 'discrete' && signAt(P.X, root) < 0))) return undefined;
  const poles = repeated(roots.sort((a, b) => compareRealRoots(b, a)));
  return numerators.some((numerator) => dividedDifferences(numerator, poles, 1).some(Q.isNegative)) ? undefined : poles[0];
}

function* decimalsBelow(pole: Root): Generator<Rational> {
  if (pole.exact) return yield pole.exact;
  const value = valueAt(P.X, pole, bitsFor(MOST_DIGITS));
  const first = Math.floor(Math.log10(Math.abs(Q.toFloat(value))));
  for (let digits = 0; digits < MOST_DIGITS && Number.isFinite(first); digits++) {
    const unit = Q.pow(Q.of(10), first - digits);
    yield Q.mul(Q.of(Q.floor(Q.div(value, unit))), unit);
  }
}

function nodesFrom(domain: Domain, fractions: CommonFraction<Polynomial>, pole: Root): Rational[] | undefined {
  if (P.degree(fractions.denominator) === 1) return [];
  for (const node of decimalsBelow(pole)) {
    const [feedback, ...weights] = [P.neg(fractions.denominator), ...fractions.numerators].map((a) =>
      P.newtonExpansion(a, [node]),
    );
    if ([feedback, ...weights].some(({ coefficients }) => coefficients.some(Q.isNegative))) continue;
    const rest = { denominator: P.neg(feedback.rest), numerators: weights.map((weight) => weight.rest) };
    const next = firstPole(domain, rest);
    if (!next) continue;
    const others = nodesFrom(domain, rest, next);
    return others && [node, ...others];
  }
  return undefined;
}

/** All nodes of a stage-structured chain but the last, each the shortest that leaves the rest possible. */
export function nodesNearPoles(domain: Domain, fractions: CommonFraction<Polynomial>): Rational[] | undefined {
  const pole = firstPole(domain, fractions);
  return pole && nodesFrom(domain, fractions, pole);
}
