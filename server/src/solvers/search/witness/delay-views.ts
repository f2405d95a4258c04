/** A positive realization with delays yields positive realizations of several transfers without, where the witnesses apply. */
import * as B from '../../../algebra/bivariate.js';
import { abridge, formatRationalFunction } from '../../../algebra/format.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { seriesInW } from '../../../systems/split.js';
import { formatFirstCoefficient, negativeFirstCoefficient } from '../delayed-markov.js';
import { NEVER_NEGATIVE, SAME_FEEDTHROUGH } from './witness.js';
import type { Witness } from './witness.js';

/** Each pass round a loop raises the degree, so only the first few are looked at in full. */
export const PASSES = 3;
/** Of a formula in a message, in characters. */
const LONGEST_FORMULA = 80;

const TERMS_ARE_POSITIVE =
  'A positive realization only adds up its paths, so the paths of each total delay are a positive system by themselves, however the whole behaves.';

export interface View {
  readonly entry: RationalFunction;
  /** Opens the sentence that states the witness. Absent where the witness is about the entry itself. */
  readonly opening?: string;
  /** Why a positive realization of the whole gives one of the view. */
  readonly link?: string;
  /** Present where the view is the whole entry, less a dead time of so many delays. */
  readonly deadTime?: number;
}

export function showEntry(entry: RationalFunction): string {
  return abridge(formatRationalFunction(entry, { x: 's' }), LONGEST_FORMULA);
}

/** With w = 1 the delays are gone, and a positive system is stable just if it is so then. */
export function withoutDelays(whole: RationalFunction): View {
  if (F.degreeInW(whole) === 0) return { entry: whole, deadTime: 0 };
  const entry = F.ratio(B.atW(whole.numerator, Q.ONE), B.atW(whole.denominator, Q.ONE));
  return {
    entry,
    opening: `with every delay set to zero the transfer is ${showEntry(entry)}, and there `,
    link: 'Setting its delays to zero leaves a positive system positive, and a stable one stable.',
  };
}

export function isDeadTime({ numerator, denominator }: RationalFunction): boolean {
  return denominator.length === 1 && numerator.slice(0, -1).every(P.isZero);
}

/** The coefficients of the powers of w in a retarded entry, the earliest first, and the entry at w = 1. */
export function viewsOf(whole: RationalFunction): View[] {
  const { numerator, denominator } = whole;
  const deadTime = B.degreeInW(numerator);
  if (deadTime === 0 && denominator.length === 1) return [{ entry: whole, deadTime }];
  if (isDeadTime(whole))
    return [{ entry: F.ratio(numerator[deadTime], denominator[0]), opening: 'leaving the dead time aside, ', deadTime }];
  const inLoop = denominator.length > 1;
  const views: View[] = [];
  for (const [k, entry] of seriesInW(whole)) {
    if (!F.isZero(entry)) {
      const opening = `sorted by delay, the transfer has the ${k === 0 ? 'undelayed' : 'delayed'} term ${showEntry(entry)}, and there `;
      views.push({ entry, opening, link: TERMS_ARE_POSITIVE });
    }
    if (k === B.degreeInW(numerator) + B.degreeInW(denominator) || (inLoop && views.length === PASSES)) break;
  }
  return inLoop ? [...views, withoutDelays(whole)] : views;
}

export function delayedTermsWitness(entry: RationalFunction, lastPower?: number): Witness | undefined {
  const first = negativeFirstCoefficient(entry, lastPower);
  if (!first) return undefined;
  const [term, shape] = [first.delay === 0n ? 'an undelayed term' : 'a delayed term', formatFirstCoefficient(first)];
  if (first.power === 0) return { fact: `the feedthrough D has ${term} of ${shape}`, rule: SAME_FEEDTHROUGH };
  return {
    fact: `sorted by delay, the transfer has ${term} that for large s is like ${shape}, so the impulse response of that term is negative at first`,
    rule: `${TERMS_ARE_POSITIVE} ${NEVER_NEGATIVE}`,
  };
}
