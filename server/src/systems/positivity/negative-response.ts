/** Proofs that a state or an output of a system with a singular E goes negative. They read only its transfer, so equations with the same solutions share them. */
import * as B from '../../algebra/bivariate.js';
import { abridge, formatBrief, formatRationalFunction, formatSample } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { rootsOf } from '../../algebra/roots/index.js';
import { isHurwitz } from '../../algebra/roots/routh.js';
import { attempt } from '../../algebra/steps.js';
import { markovOfRatio, overMonic, ratioOf, reduced } from '../markov.js';
import type { Ratio } from '../markov.js';
import type { Domain } from '../transfer.js';

/** Beyond the degree. The search only names a fault: where it finds none, positivity stays undecided. */
const TERMS_SEARCHED = 200;
/** The moments grow long, and this is tried for each state and input. */
const STEPS_FOR_MOMENTS = 5e7;
/** In characters: about a line of a message. */
const LONGEST_FORMULA = 80;

function firstNegativeTerm(ratio: Ratio): { index: number; value: Q.Rational } | undefined {
  const markov = markovOfRatio(ratio);
  for (let index = 1; index <= TERMS_SEARCHED + P.degree(ratio.denominator); index++) {
    const term = markov.next().value;
    if (term.n < 0n) return { index, value: reduced(term) };
  }
  return undefined;
}

function negativeSample({ numerator, denominator }: Ratio): string | undefined {
  const { quotient, remainder } = P.divide(numerator, denominator);
  const power = quotient.findLastIndex(Q.isNegative);
  const found = power >= 0 ? { index: -power, value: quotient[power] } : firstNegativeTerm({ numerator: remainder, denominator });
  return found && `Its response to a unit pulse at step 0 is ${formatSample(found.value)} at step ${found.index}.`;
}

/** To the right of its poles, the k-th derivative of the transform of a nonnegative response has the sign of (−1)^k. */
function negativeMoment({ numerator, denominator }: Ratio): string | undefined {
  const poles = rootsOf(denominator);
  const rightmost = Math.max(...poles.map(({ re }) => re));
  const spread = Math.max(...poles.map(({ re, im }) => Math.hypot(re - rightmost, im))) || 1;
  if (!Number.isFinite(rightmost + spread)) return undefined;
  const point = Q.simplestBetween(Q.fromFloat(rightmost + spread / 2), Q.fromFloat(rightmost + spread));
  if (!isHurwitz(P.shift(denominator, point))) return undefined;
  // With s = point − 1/x, the Markov parameters in x are those derivatives, with these signs and over k!.
  const n = P.degree(denominator);
  const inX = (a: P.Polynomial, degree: number): P.Polynomial =>
    P.reverse(P.scaleArgument(P.shift(a, point), Q.MINUS_ONE), degree);
  const found = firstNegativeTerm(overMonic(inX(numerator, n - 1), inX(denominator, n)));
  return found && `goes below zero, as its integral against t^${found.index - 1}·exp(${formatBrief(Q.neg(point))}·t) is negative`;
}

function negativeImpulseResponse({ numerator, denominator }: Ratio): string | undefined {
  const { quotient, remainder } = P.divide(numerator, denominator);
  const impulse = P.leading(quotient);
  if (Q.isNegative(impulse)) return `begins with an impulse of weight ${formatSample(impulse)}`;
  if (P.isZero(remainder)) return undefined;
  if (Q.isNegative(P.leading(remainder))) return 'is negative just after t = 0';
  return attempt(STEPS_FOR_MOMENTS, () => negativeMoment({ numerator: remainder, denominator }));
}

/** What reaches a state before any delayed feedback does: each delayed copy of the input, or with a delayed loop the first. */
function firstPasses({ numerator, denominator }: RationalFunction): RationalFunction[] {
  const [loop, ...later] = denominator.filter((term) => !P.isZero(term));
  const copies = numerator.filter((term) => !P.isZero(term));
  return copies.slice(0, later.length > 0 ? 1 : undefined).map((copy) => F.ratio(copy, loop));
}

/** A sentence on why an allowed input makes this response negative. The input's derivatives up to order `assumed` are nonnegative. */
export function negativeResponse(domain: Domain, entry: RationalFunction, assumed: number): string | undefined {
  if (domain === 'discrete') return negativeSample(ratioOf(entry));
  const degree = B.degreeInX(entry.numerator) - B.degreeInX(entry.denominator);
  if (degree > assumed) {
    const allowed =
      assumed === 0 ? 'a proper transfer may assume nothing of it' : `only those up to order ${assumed} are assumed nonnegative`;
    return `It follows the input's derivative of order ${degree}, and ${allowed}.`;
  }
  for (const pass of firstPasses(entry)) {
    const integrated = F.div(pass, F.pow(F.X, assumed));
    const fault = negativeImpulseResponse(ratioOf(integrated));
    if (!fault) continue;
    const part = F.degreeInW(entry) > 0 ? 'One delayed part of its transfer' : 'Its transfer';
    const divided =
      assumed === 0
        ? ''
        : `, divided by ${assumed === 1 ? 's' : `s^${assumed}`} for the derivatives of the input that are assumed nonnegative,`;
    const shown = abridge(formatRationalFunction(integrated, { x: 's' }), LONGEST_FORMULA);
    return `${part}${divided} is ${shown}, whose impulse response ${fault}.`;
  }
  return undefined;
}
