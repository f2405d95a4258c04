/** A continuous response that touches zero without crossing it. With rational poles it then has a repeated factor in t and an exponential. */
import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { abridge, formatBivariate, formatBrief, formatRounded } from '../../../algebra/format.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { rootsOf } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { markovOfRatio, overMonic, ratioOf, reduced, take } from '../../../systems/markov.js';
import type { Ratio } from '../../../systems/markov.js';
import { largestRealRoot } from '../../../systems/sector.js';
import { ModalResponse } from './response.js';
import { findDip } from './scan.js';
import { NEVER_ZERO } from './witness.js';
import type { Witness } from './witness.js';

export const HIGHEST_POWER = 400;
/** Nine digits of the time, more than a message shows. */
const BISECTIONS = 30;

function factorial(k: number): Rational {
  return k === 0 ? Q.ONE : Q.mul(Q.of(k), factorial(k - 1));
}

/** The polynomial in t that multiplies exp(pole · t). */
function modeOf({ numerator, denominator }: Ratio, pole: Rational, multiplicity: number): Polynomial {
  const below = P.shift(denominator, pole).slice(multiplicity);
  // Reversing turns the Taylor series at the pole into an expansion at infinity.
  const length = Math.max(numerator.length, below.length);
  const reversed = overMonic(P.reverse(P.shift(numerator, pole), length - 1), P.reverse(below, length));
  const series = take(markovOfRatio(reversed), multiplicity).map(reduced);
  return P.of(series.reverse().map((c, k) => Q.div(c, factorial(k))));
}

/** The transform of Σ c · t^k · y^j with y = exp(−unit · t). */
function transformOf(a: Bivariate, unit: Rational): Ratio {
  const terms = a.flatMap((inT, j) =>
    inT.map((c, k) => F.ratio(P.constant(Q.mul(c, factorial(k))), P.pow(P.linear(Q.mul(unit, Q.of(-j))), k + 1))),
  );
  return ratioOf(terms.reduce(F.add, F.ZERO));
}

/** The response of `ratio` is negative at `from` and positive in the end. */
function crossing(response: ModalResponse, from: Rational): Rational {
  let [low, high] = [from, from];
  while (Q.isNegative(response.certified(high))) high = Q.add(high, high);
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = Q.midpoint(low, high);
    if (Q.isNegative(response.certified(middle))) low = middle;
    else high = middle;
  }
  return high;
}

export function touchingWitness(ratio: Ratio, poles: readonly Root[], leading: Root): Witness | undefined {
  const top = leading.exact;
  const gaps = poles.flatMap((pole) => (top && pole.exact ? [Q.sub(top, pole.exact)] : []));
  if (!top || gaps.length < poles.length || P.degree(ratio.denominator) < 3) return undefined;
  const unit = poles.length > 1 ? gaps.reduce(Q.gcd) : Q.ONE;
  const powers = gaps.map((gap) => Number(Q.div(gap, unit).n));
  if (Math.max(...powers) > HIGHEST_POWER) return undefined;
  const whole = new Array<Polynomial>(Math.max(...powers) + 1).fill(P.ZERO);
  poles.forEach((pole, k) => (whole[powers[k]] = modeOf(ratio, Q.sub(top, gaps[k]), pole.multiplicity)));
  const inY = whole.slice(1).map((c, j) => P.scale(c, Q.of(j + 1)));
  const repeated = B.gcd(B.gcd(whole, B.of(whole.map(P.derivative))), inY);
  if (repeated.length === 1 && repeated[0].length === 1) return undefined;
  // Each factor once: that has the same zeros, and changes sign at them.
  const simple = B.quotient(whole, repeated);
  const factor = B.scale(simple, Q.inverse(P.leading(simple[0])));
  const transform = transformOf(factor, unit);
  const roots = rootsOf(transform.denominator);
  const response = new ModalResponse('continuous', transform, roots, largestRealRoot(roots) ?? leading);
  const dip = findDip(response);
  if (!dip) return undefined;
  const time = crossing(response, dip.time);
  const w = `exp(-${Q.equals(unit, Q.ONE) ? '' : `${formatBrief(unit)}·`}t)`;
  return {
    fact: `the impulse response is zero at t ≈ ${formatRounded(time)}, where its factor ${abridge(formatBivariate(factor, { x: 't', w }))} changes sign`,
    rule: NEVER_ZERO,
    mark: { on: 'impulse-response', time: Q.toFloat(time), value: 0 },
  };
}
