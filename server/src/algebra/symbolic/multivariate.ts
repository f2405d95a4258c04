/** Sparse polynomials in several variables, which may have negative powers. */
import { formatRational } from '../format.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { spend } from '../steps.js';

/** The power of each variable. Polynomials that meet in an operation have equally many variables. */
export type Exponents = readonly number[];

export interface MultivariateTerm {
  readonly powers: Exponents;
  readonly degree: number;
  readonly coefficient: Rational;
}

/** Nonzero terms, descending in the graded reverse lexicographic order. */
export type Multivariate = readonly MultivariateTerm[];

export function term(coefficient: Rational, powers: Exponents): MultivariateTerm {
  return { coefficient, powers, degree: powers.reduce((sum, power) => sum + power, 0) };
}

export function constant(value: Rational, size: number): Multivariate {
  return Q.isZero(value) ? [] : [term(value, new Array<number>(size).fill(0))];
}

export function variable(index: number, size: number, power = 1): MultivariateTerm {
  return term(Q.ONE, new Array<number>(size).fill(0).with(index, power));
}

export function isConstant({ powers }: MultivariateTerm): boolean {
  return powers.every((power) => power === 0);
}

export function compare(a: MultivariateTerm, b: MultivariateTerm): number {
  if (a.degree !== b.degree) return a.degree - b.degree;
  for (let k = a.powers.length - 1; k >= 0; k--) if (a.powers[k] !== b.powers[k]) return b.powers[k] - a.powers[k];
  return 0;
}

export function add(a: Multivariate, b: Multivariate): Multivariate {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  spend(30 * (a.length + b.length));
  const sum: MultivariateTerm[] = [];
  let [i, j] = [0, 0];
  while (i < a.length || j < b.length) {
    const order = i === a.length ? -1 : j === b.length ? 1 : compare(a[i], b[j]);
    if (order !== 0) sum.push(order > 0 ? a[i++] : b[j++]);
    else {
      const { powers, degree, coefficient: left } = a[i++];
      const coefficient = Q.add(left, b[j++].coefficient);
      if (!Q.isZero(coefficient)) sum.push({ coefficient, powers, degree });
    }
  }
  return sum;
}

/** Adds in pairs, so that no term is merged more than a few times. */
export function sum(parts: readonly Multivariate[]): Multivariate {
  if (parts.length < 2) return parts[0] ?? [];
  const half = parts.length >> 1;
  return add(sum(parts.slice(0, half)), sum(parts.slice(half)));
}

/** From terms in any order, which may repeat or be zero. */
export function of(terms: readonly MultivariateTerm[]): Multivariate {
  return sum(terms.filter((each) => !Q.isZero(each.coefficient)).map((each) => [each]));
}

export function scale(a: Multivariate, factor: Rational): Multivariate {
  if (Q.isZero(factor)) return [];
  return a.map(({ coefficient, powers, degree }) => ({ coefficient: Q.mul(coefficient, factor), powers, degree }));
}

export function neg(a: Multivariate): Multivariate {
  spend(20 * a.length);
  return a.map(({ coefficient, powers, degree }) => ({ coefficient: Q.neg(coefficient), powers, degree }));
}

export function sub(a: Multivariate, b: Multivariate): Multivariate {
  return add(a, neg(b));
}

export function timesTerm(a: Multivariate, by: MultivariateTerm): Multivariate {
  spend(a.length * (60 + 4 * by.powers.length));
  const isOne = Q.equals(by.coefficient, Q.ONE);
  return a.map(({ coefficient, powers, degree }) => ({
    coefficient: isOne ? coefficient : Q.mul(coefficient, by.coefficient),
    powers: powers.map((power, k) => power + by.powers[k]),
    degree: degree + by.degree,
  }));
}

export function inverseTerm({ coefficient, powers }: MultivariateTerm): MultivariateTerm {
  return term(
    Q.inverse(coefficient),
    powers.map((power) => 0 - power),
  );
}

export function mul(a: Multivariate, b: Multivariate): Multivariate {
  const [long, short] = a.length < b.length ? [b, a] : [a, b];
  return sum(short.map((each) => timesTerm(long, each)));
}

/** Appends variables, or drops the last ones, whose powers must then be the same in every term. */
export function resize(a: Multivariate, size: number): Multivariate {
  spend(a.length * (60 + 4 * size));
  return a.map(({ coefficient, powers }) =>
    term(coefficient, size <= powers.length ? powers.slice(0, size) : powers.concat(new Array(size - powers.length).fill(0))),
  );
}

/** The variables that occur. */
export function variablesOf(a: Multivariate): number[] {
  spend(50 + 3 * a.length * (a[0]?.powers.length ?? 0));
  return (a[0]?.powers ?? []).flatMap((_, k) => (a.some((each) => each.powers[k] !== 0) ? [k] : []));
}

export function lowestPower(a: Multivariate, index: number): number {
  spend(5 * a.length);
  return a.reduce((least, each) => Math.min(least, each.powers[index]), Infinity);
}

/** The value must not be zero where the variable has a negative power. */
export function substitute(a: Multivariate, index: number, value: Rational): Multivariate {
  spend(10 * a.length);
  const byPower = new Map<number, MultivariateTerm[]>();
  for (const each of a) {
    const group = byPower.get(each.powers[index]);
    if (group) group.push(each);
    else byPower.set(each.powers[index], [each]);
  }
  return sum(
    [...byPower].map(([power, terms]) => {
      if (power === 0) return terms;
      if (Q.isZero(value)) return [];
      return timesTerm(terms, { ...variable(index, terms[0].powers.length, -power), coefficient: Q.pow(value, power) });
    }),
  );
}

export function evaluate(a: Multivariate, point: readonly Rational[]): Rational {
  return Q.sum(
    a.map(({ coefficient, powers }) =>
      powers.reduce((value, power, k) => (power === 0 ? value : Q.mul(value, Q.pow(point[k], power))), coefficient),
    ),
  );
}

export function derivative(a: Multivariate, index: number): Multivariate {
  spend(10 * a.length);
  return a
    .filter((each) => each.powers[index] !== 0)
    .map(({ coefficient, powers }) => term(Q.mul(coefficient, Q.of(powers[index])), powers.with(index, powers[index] - 1)));
}

/** Whether no two terms can cancel at nonnegative values. */
export function hasOneSign(a: Multivariate): boolean {
  return a.every((each) => Q.sign(each.coefficient) === Q.sign(a[0].coefficient));
}

function formatTerm({ coefficient, powers }: MultivariateTerm, names: readonly string[]): string {
  const factors = (sign: number): string[] =>
    powers.flatMap((power, k) => (power * sign <= 0 ? [] : [power * sign === 1 ? names[k] : `${names[k]}^${power * sign}`]));
  const [size, above, below] = [formatRational(Q.abs(coefficient)), factors(1), factors(-1)];
  const number = size.includes('/') && above.length + below.length > 0 ? `(${size})` : size;
  const top = (size === '1' && above.length > 0 ? above : [number, ...above]).join('*');
  return below.length === 0 ? top : `${top}/${below.length === 1 ? below[0] : `(${below.join('*')})`}`;
}

/** In the spelling of the language. */
export function format(a: Multivariate, names: readonly string[]): string {
  const signed = (each: MultivariateTerm, k: number): string =>
    `${Q.isNegative(each.coefficient) ? (k === 0 ? '-' : ' - ') : k === 0 ? '' : ' + '}${formatTerm(each, names)}`;
  return a.map(signed).join('') || '0';
}
