import { significantDigits } from '../../../algebra/decimals.js';
import * as Q from '../../../algebra/rational.js';
import type { Mark } from '../../../verdicts/verdict.js';
import type { Ratio } from '../../../systems/markov.js';

/** A longer number is no typed decimal. */
const MOST_BITS = 400;

/** Why one entry has no positive realization. */
export interface Witness {
  /** A clause that can be checked by hand. */
  readonly fact: string;
  /** Why no positive system can be like that. */
  readonly rule: string;
  /** How large the fault is beside the numbers that it comes from. It only words a remark. */
  readonly size?: number;
  readonly mark?: Mark;
}

export const NEVER_NEGATIVE = 'The impulse response of a positive system is never negative.';
export const NEVER_ZERO =
  'The impulse response of a positive continuous-time system is either always zero or positive at every t > 0.';
export const SAME_FEEDTHROUGH = 'Every realization has this D, and a positive one needs D ≥ 0.';

/** A float carries 16 digits, and a computation loses a few. */
const FLOAT_ROUND_OFF = 1e-12;
/** Numbers with fewer digits than MATLAB shows were probably chosen, not rounded. */
const FEWEST_ROUNDED_DIGITS = 4;

/** A sentence to add where rounding the typed coefficients could have caused the witness. */
export function roundOffRemark({ size }: Witness, { numerator, denominator }: Ratio): string {
  const coefficients = [...numerator, ...denominator];
  const digitsOf = (value: Q.Rational): number => (Q.bits(value) < MOST_BITS ? significantDigits(value) : Infinity);
  const digits = Math.max(...coefficients.filter((c) => !Q.isInteger(c)).map(digitsOf));
  const roundOff = Math.max(FLOAT_ROUND_OFF, digits >= FEWEST_ROUNDED_DIGITS ? 10 ** (1 - digits) : 0);
  if (size === undefined || !(size <= roundOff)) return '';
  return ' The fault is as small as round-off in the typed digits: if they were computed, the model behind them may still be positive.';
}
