/** Rational functions whose powers of w may lie far apart. They are in lowest terms as far as `gcd` finds factors. */
import type { Polynomial } from '../polynomial.js';
import * as B from '../bivariate.js';
import * as P from '../polynomial.js';
import * as Q from '../rational.js';
import * as F from '../rational-function.js';
import type { QuasiFunction, RationalFunction } from '../rational-function.js';
import { gcd } from './gcd.js';
import * as U from './polynomial.js';
import type { QuasiPolynomial } from './polynomial.js';
import { ALWAYS_DENSE, coefficientsIn, denseList, highestPower, mapTerms, powersOf, suitsDenseList } from './terms.js';
import type { Powers } from './terms.js';

export type Parts = readonly [numerator: QuasiPolynomial, denominator: QuasiPolynomial];

export function partsOf({ numerator, denominator }: QuasiFunction): Parts {
  return [U.from(numerator), U.from(denominator)];
}

export function powersIn(all: readonly QuasiFunction[]): Powers {
  return powersOf(all.flatMap(partsOf).flat());
}

function dense([numerator, denominator]: Parts, exponentOf?: (power: bigint) => number): RationalFunction {
  return { numerator: denseList(numerator, P.ZERO, exponentOf), denominator: denseList(denominator, P.ZERO, exponentOf) };
}

/** For parts without a common factor. */
export function fromCoprime([numerator, denominator]: Parts): QuasiFunction {
  if (U.isZero(numerator)) return F.ZERO;
  const factor = Q.inverse(B.leading(coefficientsIn<Polynomial>(denominator)));
  const parts: Parts = [U.scale(numerator, factor), U.scale(denominator, factor)];
  return suitsDenseList(powersOf(parts.flat())) ? dense(parts) : { numerator: parts[0], denominator: parts[1] };
}

/** A dense result, which becomes terms if it is mostly gaps. */
function compact(a: RationalFunction): QuasiFunction {
  return F.degreeInW(a) <= ALWAYS_DENSE ? a : fromCoprime(partsOf(a));
}

function cancel(a: QuasiPolynomial, b: QuasiPolynomial): Parts {
  const common = U.isZero(a) ? U.ONE : gcd(a, b);
  return U.isConstant(common) ? [a, b] : [U.quotient(a, common), U.quotient(b, common)];
}

export function of(numerator: QuasiPolynomial, denominator: QuasiPolynomial = U.ONE): QuasiFunction {
  if (U.isZero(denominator)) throw new RangeError('division by zero');
  return fromCoprime(cancel(numerator, denominator));
}

/** w^power. */
export function delay(power: bigint): QuasiFunction {
  return of(U.term(P.ONE, power));
}

/** The highest power of w. */
export function degreeInW(a: QuasiFunction): bigint {
  const [above, below] = [highestPower(a.numerator), highestPower(a.denominator)];
  return above > below ? above : below;
}

/**
 * The same terms with each power replaced by its rank among `powers`. That keeps the degrees in x, the order of the delays and
 * the value at w = 1. It does not keep products, since ranks do not add as powers do.
 */
export function ranked(a: QuasiFunction, powers: Powers = powersIn([a])): RationalFunction {
  const ranks = new Map(powers.map((power, rank) => [power, rank]));
  return dense(partsOf(a), (power) => ranks.get(power) as number);
}

/** Undoes `ranked`. */
export function unranked({ numerator, denominator }: RationalFunction, powers: Powers): QuasiFunction {
  const terms = (part: B.Bivariate): QuasiPolynomial => part.flatMap((coefficient, rank) => U.term(coefficient, powers[rank]));
  return fromCoprime([terms(numerator), terms(denominator)]);
}

/** The numerator of a − b over the product of their denominators. */
export function crossDifference(a: QuasiFunction, b: QuasiFunction): QuasiPolynomial {
  const [[n, d], [m, e]] = [partsOf(a), partsOf(b)];
  return U.equals(d, e) && U.equals(n, m) ? U.ZERO : U.sub(U.mul(n, e), U.mul(m, d));
}

export function equals(a: QuasiFunction, b: QuasiFunction): boolean {
  return F.isDense(a) && F.isDense(b) ? F.equals(a, b) : U.isZero(crossDifference(a, b));
}

export function neg(a: QuasiFunction): QuasiFunction {
  return { numerator: mapTerms(a.numerator, P.neg), denominator: a.denominator };
}

/** For a factor that is not 0. */
export function scale(a: QuasiFunction, factor: Q.Rational): QuasiFunction {
  return { numerator: mapTerms(a.numerator, (coefficient) => P.scale(coefficient, factor)), denominator: a.denominator };
}

export function inverse(a: QuasiFunction): QuasiFunction {
  return F.isDense(a) ? F.inverse(a) : fromCoprime([U.from(a.denominator), U.from(a.numerator)]);
}

export function add(a: QuasiFunction, b: QuasiFunction): QuasiFunction {
  if (F.isZero(a) || F.isZero(b)) return F.isZero(a) ? b : a;
  if (F.isDense(a) && F.isDense(b)) return compact(F.add(a, b));
  const [[n, d], [m, e]] = [partsOf(a), partsOf(b)];
  // Only the common part of the denominators can cancel.
  const common = gcd(d, e);
  const [left, right] = [U.quotient(d, common), U.quotient(e, common)];
  const [numerator, rest] = cancel(U.add(U.mul(n, right), U.mul(m, left)), common);
  return fromCoprime([numerator, U.mul(U.mul(left, right), rest)]);
}

export function sub(a: QuasiFunction, b: QuasiFunction): QuasiFunction {
  return add(a, neg(b));
}

export function mul(a: QuasiFunction, b: QuasiFunction): QuasiFunction {
  if (F.isZero(a) || F.isZero(b)) return F.ZERO;
  if (F.isDense(a) && F.isDense(b)) return compact(F.mul(a, b));
  const [left, right] = [partsOf(a), partsOf(b)];
  const [[n, e], [m, d]] = [cancel(left[0], right[1]), cancel(right[0], left[1])];
  return fromCoprime([U.mul(n, m), U.mul(d, e)]);
}

export function div(a: QuasiFunction, b: QuasiFunction): QuasiFunction {
  return mul(a, inverse(b));
}

/** For an exponent of 0 or more. */
export function pow(a: QuasiFunction, exponent: number): QuasiFunction {
  if (F.isDense(a) && F.degreeInW(a) * exponent <= ALWAYS_DENSE) return F.pow(a, exponent);
  const [numerator, denominator] = partsOf(a);
  return fromCoprime([U.pow(numerator, exponent), U.pow(denominator, exponent)]);
}

/** The same terms at other powers. Undefined where `move` has no place for one. */
export function moved(a: QuasiFunction, move: (power: bigint) => bigint | undefined): QuasiFunction | undefined {
  const parts = partsOf(a).map((part) => part.map((each) => ({ ...each, power: move(each.power) ?? -1n })));
  const [numerator, denominator] = parts.map(U.of);
  return parts.flat().some(({ power }) => power < 0n) || U.isZero(denominator) ? undefined : of(numerator, denominator);
}

/** a(x, w^factor): the same function in a delay unit that is `factor` times shorter. */
export function stretchW(a: QuasiFunction, factor: bigint): QuasiFunction {
  if (factor === 1n || degreeInW(a) === 0n) return a;
  const [numerator, denominator] = partsOf(a).map((part) => part.map((each) => ({ ...each, power: each.power * factor })));
  return fromCoprime([numerator, denominator]);
}
