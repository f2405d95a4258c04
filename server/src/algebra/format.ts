/** Exact values as plain text, in the spelling of the language, so that all of it can be pasted into a file. */
import * as B from './bivariate.js';
import * as Z from './integer.js';
import type { Polynomial } from './polynomial.js';
import * as U from './quasi/polynomial.js';
import type { InDelay } from './quasi/terms.js';
import * as Q from './rational.js';
import type { Rational } from './rational.js';
import type { QuasiFunction } from './rational-function.js';

export function formatFraction(a: Rational): string {
  return a.d === 1n ? `${a.n}` : `${a.n}/${a.d}`;
}

/** digits · 10^exponent, with an exponent only where it saves a run of zeros. */
function writeDecimal(value: bigint, exponent: number): string {
  const all = Z.abs(value).toString();
  let length = all.length;
  while (length > 1 && all[length - 1] === '0') length--;
  const [digits, point, sign] = [all.slice(0, length), all.length + exponent, value < 0n ? '-' : ''];
  if (point < -5 || point > length + 9) return `${sign}${digits[0]}${length > 1 ? '.' : ''}${digits.slice(1)}e${point - 1}`;
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  return sign + (point >= length ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`);
}

/** The decimal that equals a, if there is one. */
export function formatExactDecimal(a: Rational): string | undefined {
  if (Q.isInteger(a)) return a.n === 0n ? '0' : writeDecimal(a.n, 0);
  const places = Z.bitLength(a.d) - 1;
  const power = 10n ** BigInt(places);
  return power % a.d === 0n ? writeDecimal(a.n * (power / a.d), -places) : undefined;
}

/** Exact: a decimal where that is short or no longer than the fraction, else the fraction. */
export function formatRational(a: Rational): string {
  const [fraction, decimal] = [formatFraction(a), formatExactDecimal(a)];
  return decimal !== undefined && decimal.length <= Math.max(fraction.length + 2, 8) ? decimal : fraction;
}

/** Whole digits and an exponent of ten that give a to so many significant digits. */
function significand(a: Rational, digits: number): { value: bigint; exponent: number } {
  const size = Z.abs(a.n);
  let exponent = Math.floor((Z.bitLength(size) - Z.bitLength(a.d) - 1) * Math.log10(2)) - digits;
  for (; ; exponent++) {
    const [n, d] = exponent < 0 ? [size * 10n ** BigInt(-exponent), a.d] : [size, a.d * 10n ** BigInt(exponent)];
    const value = (2n * n + d) / (2n * d);
    if (value < 10n ** BigInt(digits)) return { value: a.n < 0n ? -value : value, exponent };
  }
}

/** The nearest decimal of so many significant digits. It has the sign of a. */
export function roundToDigits(a: Rational, digits: number): Rational {
  if (Q.isZero(a)) return a;
  const { value, exponent } = significand(a, digits);
  return Q.parse(`${value}e${exponent}`);
}

/** Rounded to so many significant digits, at any size. */
export function formatRounded(a: Rational, digits = 4): string {
  if (Q.isZero(a)) return '0';
  const { value, exponent } = significand(a, digits);
  return writeDecimal(value, exponent);
}

/** So many digits tell any two floats apart. */
export const FLOAT_DIGITS = 17;

/** For a figure that was measured, such as a sum of squares. */
export function formatFloat(value: number, digits: number): string {
  return Number.isFinite(value) ? formatRounded(Q.fromFloat(value), digits) : 'infinity';
}

/** For a sentence: exact where that is short, else "about 0.3333". */
export function formatBrief(a: Rational): string {
  const exact = Q.bits(a) < 400 ? formatRational(a) : undefined;
  return exact !== undefined && exact.length <= 24 ? exact : `about ${formatRounded(a)}`;
}

/** In characters, as in -11/125. The size of a longer fraction is hard to see. */
const LONGEST_FRACTION = 7;

/** For a value of a response, whose size a reader wants to see. */
export function formatSample(a: Rational): string {
  const brief = formatBrief(a);
  return brief.includes('/') && brief.length > LONGEST_FRACTION ? `about ${formatRounded(a)}` : brief;
}

export function formatComplex(re: number, im: number): string {
  const show = (value: number): string => (Number.isFinite(value) ? formatRounded(Q.fromFloat(value)) : `${value}`);
  return im === 0 ? show(re) : `${show(re)} ± ${show(Math.abs(im))}i`;
}

export interface Spelling {
  readonly x: string;
  readonly w?: string;
  readonly number?: (value: Rational) => string;
}

function formatPower(name: string, power: number | bigint): string[] {
  return Number(power) === 0 ? [] : [Number(power) === 1 ? name : `${name}^${power}`];
}

export function formatBivariate(a: InDelay<Polynomial>, { x, w = 'w', number = formatRational }: Spelling): string {
  let text = '';
  for (let i = B.degreeInX(a); i >= 0; i--) {
    for (const { power, coefficient } of U.coefficientOfX(a, i).toReversed()) {
      const factors = [...formatPower(w, power), ...formatPower(x, i)].join(' ');
      const size = number(Q.abs(coefficient[0]));
      // "1/2s" would be ambiguous, and "2e1" a number.
      const factor =
        factors === '' ? size : size === '1' ? '' : size.includes('/') ? `(${size})` : /^e/i.test(factors) ? `${size} ` : size;
      const negative = Q.isNegative(coefficient[0]);
      text += `${text === '' ? (negative ? '-' : '') : negative ? ' - ' : ' + '}${factor}${factors}`;
    }
  }
  return text === '' ? '0' : text;
}

export function formatPolynomial(a: Polynomial, x: string): string {
  return formatBivariate(B.inX(a), { x });
}

export function formatRationalFunction(a: QuasiFunction, spelling: Spelling): string {
  const [numerator, denominator] = [a.numerator, a.denominator].map((part) => formatBivariate(part, spelling));
  const bracket = (text: string): string => (/[ /]/.test(text) ? `(${text})` : text);
  return denominator === '1' ? numerator : `${bracket(numerator)}/${bracket(denominator)}`;
}

/** A formula for a sentence, with its middle left out if it is long. */
export function abridge(text: string, most = 120): string {
  return text.length <= most ? text : `${text.slice(0, most / 2)} … ${text.slice(-most / 2)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: readonly string[], last: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;
}
