/** Quasi-polynomials: polynomials in x and the delay w, held by their terms, so that a high power of w costs no more than a low one. */
import * as B from '../bivariate.js';
import * as Z from '../integer.js';
import * as P from '../polynomial.js';
import type { Polynomial } from '../polynomial.js';
import type { Rational } from '../rational.js';
import { spend } from '../steps.js';
import { comparePowers, highestPower, isDenseList, termsIn } from './terms.js';
import type { DelayTerm, InDelay } from './terms.js';

export type QuasiTerm = DelayTerm<Polynomial>;

/** By rising power, and none is zero. */
export type QuasiPolynomial = readonly QuasiTerm[];

export const ZERO: QuasiPolynomial = [];
export const ONE: QuasiPolynomial = [{ power: 0n, coefficient: P.ONE }];

/** What it costs to look a power up in a map, and to store a term. */
const STEPS_FOR_A_TERM = 150;

/** The sum of terms in any order. */
export function of(terms: readonly QuasiTerm[]): QuasiPolynomial {
  const sums = new Map<bigint, Polynomial>();
  for (const { power, coefficient } of terms) {
    spend(STEPS_FOR_A_TERM + 20 * Z.words(power));
    const earlier = sums.get(power);
    sums.set(power, earlier ? P.add(earlier, coefficient) : coefficient);
  }
  return [...sums]
    .flatMap(([power, coefficient]) => (P.isZero(coefficient) ? [] : [{ power, coefficient }]))
    .sort((a, b) => comparePowers(a.power, b.power));
}

export function term(coefficient: Polynomial, power = 0n): QuasiPolynomial {
  return P.isZero(coefficient) ? ZERO : [{ power, coefficient }];
}

export function from(a: InDelay<Polynomial>): QuasiPolynomial {
  if (!isDenseList(a)) return a;
  spend(20 * a.length);
  return a.flatMap((coefficient, k) => term(coefficient, BigInt(k)));
}

export function isZero(a: QuasiPolynomial): boolean {
  return a.length === 0;
}

export function isConstant(a: QuasiPolynomial): boolean {
  return a.length === 1 && a[0].power === 0n && a[0].coefficient.length === 1;
}

export function equals(left: InDelay<Polynomial>, right: InDelay<Polynomial>): boolean {
  if (isDenseList(left) && isDenseList(right)) return B.equals(left, right);
  const [a, b] = [from(left), from(right)];
  return a.length === b.length && a.every((each, k) => each.power === b[k].power && P.equals(each.coefficient, b[k].coefficient));
}

/** The polynomial in w that multiplies x^degree. */
export function coefficientOfX(a: InDelay<Polynomial>, degree: number): QuasiPolynomial {
  spend(30 * a.length);
  return termsIn(a).flatMap(({ power, coefficient }) => term(P.constant(P.coefficient(coefficient, degree)), power));
}

export function add(a: QuasiPolynomial, b: QuasiPolynomial): QuasiPolynomial {
  return of([...a, ...b]);
}

export function neg(a: QuasiPolynomial): QuasiPolynomial {
  return a.map(({ power, coefficient }) => ({ power, coefficient: P.neg(coefficient) }));
}

export function sub(a: QuasiPolynomial, b: QuasiPolynomial): QuasiPolynomial {
  return add(a, neg(b));
}

export function scale(a: QuasiPolynomial, factor: Rational): QuasiPolynomial {
  return a.flatMap(({ power, coefficient }) => term(P.scale(coefficient, factor), power));
}

/** a · w^by. */
export function shift(a: QuasiPolynomial, by: bigint): QuasiPolynomial {
  spend(30 * a.length);
  return a.map(({ power, coefficient }) => ({ power: power + by, coefficient }));
}

export function mul(a: QuasiPolynomial, b: QuasiPolynomial): QuasiPolynomial {
  // All products are held at once, so this charge bounds memory too.
  spend(3 * STEPS_FOR_A_TERM * a.length * b.length);
  return of(
    a.flatMap((left) =>
      b.map((right) => ({ power: left.power + right.power, coefficient: P.mul(left.coefficient, right.coefficient) })),
    ),
  );
}

export function pow(a: QuasiPolynomial, exponent: number): QuasiPolynomial {
  if (exponent === 0) return ONE;
  const half = pow(a, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? mul(half, half) : mul(mul(half, half), a);
}

/** a / b, or undefined if there is a remainder. */
export function tryQuotient(a: QuasiPolynomial, b: QuasiPolynomial): QuasiPolynomial | undefined {
  const highest = highestPower(a) - highestPower(b);
  const quotient: QuasiTerm[] = [];
  for (let rest = a; !isZero(rest);) {
    const power = rest[0].power - b[0].power;
    const coefficient = power >= 0n && power <= highest && P.tryQuotient(rest[0].coefficient, b[0].coefficient);
    if (!coefficient) return undefined;
    quotient.push({ power, coefficient });
    rest = b.length === 1 ? rest.slice(1) : sub(rest, mul(term(coefficient, power), b));
    spend(rest.length);
  }
  return quotient;
}

/** a / b, where b is known to divide a. */
export function quotient(a: QuasiPolynomial, b: QuasiPolynomial): QuasiPolynomial {
  const result = tryQuotient(a, b);
  if (!result) throw new RangeError('the polynomial division has a remainder');
  return result;
}
