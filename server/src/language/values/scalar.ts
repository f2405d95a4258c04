/** Arithmetic on the entries of a value, within the limits. */
import * as B from '../../algebra/bivariate.js';
import { digestOf } from '../../algebra/digest.js';
import { bitLength } from '../../algebra/integer.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as G from '../../algebra/quasi/function.js';
import * as U from '../../algebra/quasi/polynomial.js';
import { coefficientsIn, termsIn } from '../../algebra/quasi/terms.js';
import type { InDelay } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import { attempt, spend } from '../../algebra/steps.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import { grouped, LIMITS } from '../limits.js';

/** A constant is always a `Rational`, which keeps matrices of numbers small and quick. */
export type Scalar = Rational | QuasiFunction;

const TOO_LONG = 10n ** BigInt(LIMITS.digits);
const TOO_NEGATIVE = -TOO_LONG;
const MOST_BITS = LIMITS.digits * Math.log2(10);
/** What an operation that is past a limit, unless something cancels, may spend on finding out. */
const STEPS_TO_CANCEL = 250e6;
/** Without an exponent, a literal of fewer characters needs no check of its size. */
const SHORT_LITERAL = 16;
const NOISE = Q.parse('1e-9');
/** Storing a number is charged too, so that the meter bounds memory as well as time. */
export const STEPS_TO_STORE = 100;

export function isNumber(a: Scalar): a is Rational {
  return 'n' in a;
}

export function isZero(a: Scalar): boolean {
  return isNumber(a) && Q.isZero(a);
}

export function toFunction(a: Scalar): QuasiFunction {
  return isNumber(a) ? F.constant(a) : a;
}

function refuseDigits(span: Span): never {
  refuse('limit', span, `This needs a number of more than ${grouped(LIMITS.digits)} digits, which is the limit.`);
}

export function refuseDegree(span: Span, degree: number | bigint): never {
  const size = degree < 1e15 ? `degree ${grouped(Number(degree))}` : 'a degree of many digits';
  refuse('limit', span, `This would have ${size}, and the limit is ${LIMITS.degree}.`);
}

function checkNumber(a: Rational, span: Span): Rational {
  if (a.n >= TOO_LONG || a.n <= TOO_NEGATIVE || a.d >= TOO_LONG) refuseDigits(span);
  return a;
}

/** A delay counts once, however long it is. */
function delaysIn(part: InDelay<Polynomial>): number {
  return termsIn(part).filter(({ power, coefficient }) => power > 0n && coefficient.length > 0).length;
}

/** One less than the most terms that a part has. A power has at least so many delays for each of its factors. */
function spreadOf({ numerator, denominator }: QuasiFunction): number {
  return Math.max(...[numerator, denominator].map((part) => coefficientsIn(part).filter((term) => term.length > 0).length)) - 1;
}

function refuseDelays(span: Span): never {
  refuse('limit', span, `This would have more than ${LIMITS.delays} different delays, which is the limit.`);
}

/** The degree of a product of these if nothing cancels. */
export function degreeOfProduct(factors: readonly Scalar[]): number {
  const total = (part: 'numerator' | 'denominator'): number =>
    factors.reduce((sum, a) => sum + (isNumber(a) ? 0 : B.degreeInX(a[part])), 0);
  return Math.max(total('numerator'), total('denominator'));
}

/** The degree of the denominator of a sum of these, if different denominators have no factor in common. */
export function degreeOfSum(terms: readonly Scalar[]): number {
  const denominators = terms.map((a) => toFunction(a).denominator);
  const total = (parts: readonly InDelay<Polynomial>[]): number => parts.reduce((sum, part) => sum + B.degreeInX(part), 0);
  if (total(denominators) <= LIMITS.degree) return total(denominators);
  return total([...new Map(denominators.map((part) => [digestOf(part), part])).values()]);
}

/** Work whose result has degree `most` if nothing cancels. Past the limit it gets a moment to show that something does. */
export function withinDegree<T>(most: number, span: Span, work: () => T): T {
  return (most <= LIMITS.degree ? work() : attempt(STEPS_TO_CANCEL, work)) ?? refuseDegree(span, most);
}

export function checked(a: QuasiFunction, span: Span): Scalar {
  if (F.degreeInX(a) > LIMITS.degree) refuseDegree(span, F.degreeInX(a));
  if ([a.numerator, a.denominator].some((part) => part.length > LIMITS.delays && delaysIn(part) > LIMITS.delays))
    refuseDelays(span);
  if (G.degreeInW(a) >= TOO_LONG) refuseDigits(span);
  for (const part of [a.numerator, a.denominator]) {
    for (const polynomial of coefficientsIn(part)) {
      spend(STEPS_TO_STORE * (1 + polynomial.length));
      polynomial.forEach((coefficient) => coefficient === Q.ZERO || checkNumber(coefficient, span));
    }
  }
  return F.asConstant(a) ?? a;
}

/** Reads a literal, which may have a sign and a whole denominator. */
export function readNumber(text: string, span: Span): Rational {
  if (text.length < SHORT_LITERAL && !/[eE/]/.test(text)) return Q.parse(text);
  const [top, bottom] = text.split('/');
  if (bottom !== undefined) return divide(readNumber(top, span), readNumber(bottom, span), span) as Rational;
  const [mantissa, exponent = '0'] = top.split(/[eE]/);
  if (!/[1-9]/.test(mantissa)) return Q.ZERO;
  const digits = mantissa.replace(/\D/g, '').length;
  if (digits > LIMITS.digits || Math.abs(Number(exponent)) > LIMITS.digits + digits) refuseDigits(span);
  spend(20 * (digits + Math.abs(Number(exponent))));
  return checkNumber(Q.parse(top), span);
}

function productDegree(a: InDelay<Polynomial>, b: InDelay<Polynomial>): number {
  return B.degreeInX(a) + B.degreeInX(b);
}

export function negate(a: Scalar): Scalar {
  return isNumber(a) ? Q.neg(a) : G.neg(a);
}

export function add(a: Scalar, b: Scalar, span: Span): Scalar {
  if (isNumber(a) && isNumber(b)) return checkNumber(Q.add(a, b), span);
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  const [f, g] = [toFunction(a), toFunction(b)];
  const most = U.equals(f.denominator, g.denominator)
    ? 0
    : Math.max(
        productDegree(f.denominator, g.denominator),
        productDegree(f.numerator, g.denominator),
        productDegree(f.denominator, g.numerator),
      );
  return checked(
    withinDegree(most, span, () => G.add(f, g)),
    span,
  );
}

/** Whether so little is left of a size that at most 6 of 15 rounded digits are right. */
export function isNoise(left: Rational, size: Rational): boolean {
  return !Q.isZero(left) && Q.compare(Q.abs(left), Q.mul(NOISE, Q.abs(size))) < 0;
}

/** Whether the leading terms of a and b, for large x or for small x, leave only noise in their sum. */
export function leavesNoise(a: Scalar, b: Scalar, sum: Scalar): boolean {
  if ([a, b, sum].some(isZero)) return false;
  return [P.degree, P.valuation].some((end) => {
    const [left, right, total] = [a, b, sum].map((each) => {
      const [[above], [below]] = G.partsOf(toFunction(each));
      const [i, j] = [end(above.coefficient), end(below.coefficient)];
      return { powers: `${i - j} ${above.power - below.power}`, size: Q.div(above.coefficient[i], below.coefficient[j]) };
    });
    return left.powers === total.powers && right.powers === total.powers && isNoise(total.size, left.size);
  });
}

export function multiply(a: Scalar, b: Scalar, span: Span): Scalar {
  if (isZero(a) || isZero(b)) return Q.ZERO;
  if (isNumber(a) && isNumber(b)) return checkNumber(Q.mul(a, b), span);
  if (isNumber(b)) return multiply(b, a, span);
  if (isNumber(a)) return checked(G.scale(b, a), span);
  const most = Math.max(productDegree(a.numerator, b.numerator), productDegree(a.denominator, b.denominator));
  return checked(
    withinDegree(most, span, () => G.mul(a, b)),
    span,
  );
}

export function invert(a: Scalar, span: Span): Scalar {
  if (isZero(a)) refuse('division-by-zero', span, 'This is 0, and nothing can be divided by 0.');
  return isNumber(a) ? Q.inverse(a) : G.inverse(a);
}

function divide(a: Scalar, b: Scalar, span: Span): Scalar {
  return multiply(a, invert(b, span), span);
}

function bitsOf({ n, d }: Rational): number {
  return Math.max(bitLength(n), bitLength(d)) - 1;
}

/** A lower bound on the bits that each factor of a power adds to its longest number. */
function growth(a: Scalar): number {
  // The first and last coefficients of a power are the powers of the first and last coefficients.
  const ends = (part: InDelay<Polynomial>): Rational[] => {
    const coefficients = coefficientsIn(part)
      .flat()
      .filter((c) => !Q.isZero(c));
    return [coefficients[0], coefficients[coefficients.length - 1]];
  };
  const numbers = isNumber(a) ? [a] : [...ends(a.numerator), ...ends(a.denominator)];
  return Math.max(...numbers.map(bitsOf));
}

export function power(a: Scalar, exponent: bigint, span: Span): Scalar {
  if (exponent < 0n) return power(invert(a, span), -exponent, span);
  if (exponent === 0n) return Q.ONE;
  if (isZero(a)) return a;
  if (isNumber(a) && Q.equals(Q.abs(a), Q.ONE)) return exponent % 2n === 0n ? Q.ONE : a;
  const degree = isNumber(a) ? 0n : BigInt(F.degreeInX(a)) * exponent;
  if (degree > LIMITS.degree) refuseDegree(span, degree);
  // Every term of a typed polynomial has a power of the variable, which no other limit can touch.
  if (a === F.X) return F.ratio(P.pow(P.X, Number(exponent)));
  if (!isNumber(a) && BigInt(spreadOf(a)) * exponent > LIMITS.delays) refuseDelays(span);
  if (growth(a) * Number(exponent) > MOST_BITS) refuseDigits(span);
  const count = Number(exponent);
  if (isNumber(a)) return checkNumber(Q.pow(a, count), span);
  if (degree === 0n && spreadOf(a) === 0) {
    const gain = B.leading(coefficientsIn(a.numerator));
    const delay = G.stretchW(G.mul(a, F.constant(Q.inverse(gain))), exponent);
    return multiply(power(gain, exponent, span), checked(delay, span), span);
  }
  const longest = [a.numerator, a.denominator]
    .map(coefficientsIn)
    .flat(2)
    .reduce((most, c) => Math.max(most, bitsOf(c)), 0);
  const result = longest * count > MOST_BITS ? attempt(STEPS_TO_CANCEL, () => G.pow(a, count)) : G.pow(a, count);
  return checked(result ?? refuseDigits(span), span);
}
