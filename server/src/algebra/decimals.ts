/** Decimal places of exact numbers. */
import { formatExactDecimal } from './format.js';
import * as Z from './integer.js';
import * as Q from './rational.js';
import type { Rational } from './rational.js';

const TEN = Q.of(10);

/** Enough bits to round a value to so many digits: a digit is 3.3 bits, and the rest are spare. */
export function bitsFor(digits: number): number {
  return 4 * digits;
}

/** The value of a 1 in the last of so many significant digits of a nonzero number. */
export function lastPlace(a: Rational, digits: number): Rational {
  let exponent = Math.floor((Z.bitLength(a.n) - Z.bitLength(a.d) - 1) * Math.log10(2)) - 1;
  while (Q.compare(Q.pow(TEN, exponent + 1), Q.abs(a)) <= 0) exponent++;
  return Q.pow(TEN, exponent + 1 - digits);
}

/** The least decimal of so many significant digits that is not below a. */
export function roundUp(a: Rational, digits: number): Rational {
  if (Q.isZero(a)) return a;
  const place = lastPlace(a, digits);
  return Q.mul(Q.of(-Q.floor(Q.neg(Q.div(a, place)))), place);
}

/** Infinity where no decimal equals a. */
export function significantDigits(a: Rational): number {
  return (
    formatExactDecimal(a)
      ?.replace(/e.*|\D/g, '')
      .replace(/^0+|0+$/g, '').length ?? Infinity
  );
}
