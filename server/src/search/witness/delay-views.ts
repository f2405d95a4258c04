/** A positive realization with delays yields positive realizations of several transfers without, where the witnesses apply. */
import * as B from '../../algebra/bivariate.js';
import { abridge, formatBrief, formatPolynomial } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { seriesInW } from '../../systems/split.js';
import { NEVER_NEGATIVE } from './witness.js';
import type { Witness } from './witness.js';

/** Each pass round a loop raises the degree, so only the first few are looked at. */
const PASSES = 3;

export interface View {
  readonly entry: RationalFunction;
  /** Opens a sentence; empty for an entry without delays. */
  readonly name: string;
  /** Present where the view is the whole entry, less a dead time of so many delays. */
  readonly deadTime?: number;
}

/** With w = 1 the delays are gone, and a positive system is stable just if it is so then. */
export function withoutDelays(entry: RationalFunction): View {
  if (F.degreeInW(entry) === 0) return { entry, name: '' };
  return {
    entry: F.ratio(B.atW(entry.numerator, Q.ONE), B.atW(entry.denominator, Q.ONE)),
    name: 'with the delay taken out (w = 1), ',
  };
}

/** The coefficients of the powers of w in a retarded entry, and the entry at w = 1. */
export function viewsOf(entry: RationalFunction): View[] {
  if (F.degreeInW(entry) === 0) return [{ entry, name: '' }];
  const { numerator, denominator } = entry;
  const inLoop = denominator.length > 1;
  const views: View[] = [];
  for (const [k, term] of seriesInW(entry)) {
    const name = k === 0 ? 'in the part without delay (w = 0), ' : `in the part that is delayed by ${k === 1 ? 'w' : `w^${k}`}, `;
    if (!F.isZero(term)) views.push({ entry: term, name });
    if (k === B.degreeInW(numerator) + B.degreeInW(denominator) || (inLoop && views.length === PASSES)) break;
  }
  if (inLoop) return [...views, withoutDelays(entry)];
  return views.length === 1 ? [{ ...views[0], deadTime: B.degreeInW(numerator) }] : views;
}

/** D and the first nonzero Markov parameter are polynomials in w. */
export function delayedTermsWitness({ numerator, denominator }: RationalFunction): Witness | undefined {
  const feedthrough = B.coefficientOfX(numerator, B.degreeInX(denominator));
  const rest = B.sub(numerator, B.mul(B.inW(feedthrough), denominator));
  const first = B.isZero(rest) ? P.ZERO : B.coefficientOfX(rest, B.degreeInX(rest));
  for (const [name, term] of [
    ['the feedthrough D', feedthrough],
    ['the first nonzero Markov parameter', first],
  ] as const) {
    const negative = term.find(Q.isNegative);
    if (negative)
      return {
        fact: `${name} is ${abridge(formatPolynomial(term, 'w'))}, with the negative coefficient ${formatBrief(negative)}`,
        rule: NEVER_NEGATIVE,
      };
  }
  return undefined;
}
