/** Rational functions of x and the parameter k. They are the transfer functions of `algebra/`, with k in the place of w. */
import * as B from '../../algebra/bivariate.js';
import { formatBivariate, formatRational, formatRounded } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { Field } from '../../algebra/symbolic/field.js';

/** A function of k alone. */
export type FunctionOfK = RationalFunction;
/** A polynomial in x, lowest power first. */
export type Coefficients = readonly FunctionOfK[];

/** In characters. A longer number is rounded in a sentence, and a longer formula is left out. */
const LONGEST = { number: 12, formula: 70 };
const ROUNDED_DIGITS = 6;
/** A common denominator of up to about six digits is easier to read than a fraction in each term. */
const SCALE_BITS = 20;

class FunctionsOfParameter extends Field<RationalFunction> {
  readonly x = F.X;
  number = F.constant;
  asNumber = F.asConstant;
  add = F.add;
  mul = F.mul;
  inverse = F.inverse;

  protected coefficients({ numerator, denominator }: RationalFunction): [FunctionOfK[], FunctionOfK[]] {
    return [coefficientsOf(numerator), coefficientsOf(denominator)];
  }
}

export const K: Field<RationalFunction> = new FunctionsOfParameter();

export function coefficientsOf(a: B.Bivariate): FunctionOfK[] {
  return B.swap(a).map((c) => F.of(B.inW(c)));
}

/** As polynomials in k. */
export function partsOf({ numerator, denominator }: FunctionOfK): [above: Polynomial, below: Polynomial] {
  return [B.coefficientOfX(numerator, 0), B.coefficientOfX(denominator, 0)];
}

/** Its roots are the values of k at which a function is zero for every x. */
export function contentOf({ numerator }: RationalFunction): Polynomial {
  return B.isZero(numerator) ? P.ZERO : B.splitContent(numerator).content;
}

export function numberAt(a: FunctionOfK, k: Rational): Rational {
  const [above, below] = partsOf(a);
  return Q.div(P.evaluate(above, k), P.evaluate(below, k));
}

export function polynomialAt(a: Coefficients, k: Rational): Polynomial {
  return P.of(a.map((c) => numberAt(c, k)));
}

export function functionAt({ numerator, denominator }: RationalFunction, k: Rational): RationalFunction {
  return F.ratio(B.atW(numerator, k), B.atW(denominator, k));
}

function formatNumber(value: Rational): string {
  const exact = formatRational(value);
  return exact.length <= LONGEST.number ? exact : formatRounded(value, ROUNDED_DIGITS);
}

/** With the positive terms first, as in 2 - k. */
function formatSum(a: Polynomial, name: string): string {
  const format = (coefficients: readonly Rational[]): string =>
    formatBivariate(B.inX(P.of(coefficients)), { x: name, number: formatNumber });
  if (!Q.isNegative(P.leading(a)) || a.every((c) => Q.sign(c) <= 0)) return format(a);
  const losses = a.flatMap((c, power) => (Q.isNegative(c) ? format([...new Array<Rational>(power).fill(Q.ZERO), Q.neg(c)]) : []));
  return [format(a.map((c) => Q.max(c, Q.ZERO))), ...losses.reverse()].join(' - ');
}

/** Undefined where it is too long for a sentence. */
export function formatScalar(a: FunctionOfK, name: string): string | undefined {
  const [above, below] = partsOf(a);
  const isLong = above.some((c) => formatRational(c).includes('/'));
  // (k - 1)/3 reads better than (1/3)k - 1/3.
  const scale = Q.of(isLong ? Q.overCommonDenominator(above).denominator : 1n);
  const [top, bottom] = [above, below].map((part) => formatSum(Q.bits(scale) < SCALE_BITS ? P.scale(part, scale) : part, name));
  const bracket = (text: string, pattern: RegExp): string => (pattern.test(text) ? `(${text})` : text);
  const text = bottom === '1' ? top : `${bracket(top, /[ /]/)}/${bracket(bottom, /[ /]|^[-\d.]+[^\d.]/)}`;
  return text.length <= LONGEST.formula ? text : undefined;
}
