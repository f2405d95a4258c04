/** The ways that the forms take a transfer matrix apart. */
import * as B from '../algebra/bivariate.js';
import type { Bivariate } from '../algebra/bivariate.js';
import { indices } from '../algebra/lists.js';
import * as M from '../algebra/matrix.js';
import type { Matrix } from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { lcm } from '../algebra/quasi/gcd.js';
import * as U from '../algebra/quasi/polynomial.js';
import { coefficientsIn, highestPower, isDenseList } from '../algebra/quasi/terms.js';
import type { InDelay } from '../algebra/quasi/terms.js';
import type { Rational } from '../algebra/rational.js';
import * as F from '../algebra/rational-function.js';
import type { QuasiFunction, RationalFunction } from '../algebra/rational-function.js';
import * as Q from '../algebra/rational.js';
import { spend } from '../algebra/steps.js';
import { ratioOf } from './markov.js';
import { excessDegree } from './transfer.js';
import type { Domain, Transfer } from './transfer.js';

/** The matrices of coefficients of a matrix of polynomials, by power; at least one. */
export function coefficientMatrices(polynomials: readonly (readonly Polynomial[])[]): Matrix[] {
  const count = M.flatten(polynomials).reduce((most, a) => Math.max(most, a.length), 1);
  return indices(count).map((power) => M.map(polynomials, (a) => P.coefficient(a, power)));
}

/** T = Σ polynomialPart[k] x^k + strictlyProper, for a transfer without delays. */
export function splitPolynomialPart({ domain, entries }: Transfer): { polynomialPart: Matrix[]; strictlyProper: Transfer } {
  spend(500 * entries.length * M.width(entries));
  const parts = M.map(entries, (entry) => P.divide(ratioOf(entry).numerator, ratioOf(entry).denominator));
  const rest = M.map(parts, ({ remainder }, i, j) => ({ numerator: B.inX(remainder), denominator: entries[i][j].denominator }));
  return {
    polynomialPart: coefficientMatrices(M.map(parts, (part) => part.quotient)),
    strictlyProper: { domain, entries: rest },
  };
}

/** Whether the highest power of s in the denominator is free of w, as in every system with a regular E. */
export function isRetarded({ denominator }: QuasiFunction): boolean {
  return highestPower(denominator) === 0n || U.isConstant(U.coefficientOfX(denominator, B.degreeInX(denominator)));
}

/** T = Σ feedthrough[k] w^k + strictlyProper, for a proper transfer of retarded entries. */
export function splitFeedthrough(transfer: Transfer): { feedthrough: Matrix[]; strictlyProper: Transfer } {
  const { polynomialPart, strictlyProper } = splitDelayedPolynomialPart(transfer);
  return { feedthrough: polynomialPart[0], strictlyProper };
}

/** T = Σ polynomialPart[k](w) s^k + strictlyProper, for a transfer of retarded entries. Each polynomialPart[k] is indexed by delay. */
export function splitDelayedPolynomialPart(transfer: Transfer): { polynomialPart: Matrix[][]; strictlyProper: Transfer } {
  const polynomialPart: Matrix[][] = [];
  let { entries } = transfer;
  for (let power = excessDegree(transfer); power >= 0; power--) {
    spend(500 * entries.length * M.width(entries));
    const leads = M.map(entries, ({ numerator, denominator }) => B.coefficientOfX(numerator, B.degreeInX(denominator) + power));
    const shift = B.inX(P.timesPower(P.ONE, power));
    entries = M.map(entries, ({ numerator, denominator }, i, j) => ({
      numerator: B.sub(numerator, B.mul(B.mul(B.inW(leads[i][j]), shift), denominator)),
      denominator,
    }));
    polynomialPart.unshift(coefficientMatrices(leads));
  }
  return { polynomialPart, strictlyProper: { ...transfer, entries } };
}

/** Entries written over their least common denominator. */
export interface CommonFraction<T> {
  readonly denominator: T;
  readonly numerators: readonly T[];
}

export function commonDenominator(entries: readonly RationalFunction[]): Bivariate;
export function commonDenominator(entries: readonly QuasiFunction[]): InDelay<Polynomial>;
export function commonDenominator(entries: readonly QuasiFunction[]): InDelay<Polynomial> {
  const given = entries.map(({ denominator }) => (highestPower(denominator) > 0n ? denominator : coefficientsIn(denominator)));
  if (!given.every(isDenseList)) return lcm(given.map(U.from));
  const plain = given.filter((denominator) => denominator.length === 1).map(([only]) => only);
  return given.reduce(
    (common, denominator) => (denominator.length === 1 ? common : B.lcm(common, denominator)),
    B.inX(P.lcm(plain)),
  );
}

export function overDelayedDenominator(entries: readonly RationalFunction[]): CommonFraction<Bivariate> {
  const denominator = commonDenominator(entries);
  const numerators = entries.map((entry) =>
    F.isZero(entry) ? B.ZERO : B.mul(entry.numerator, B.quotient(denominator, entry.denominator)),
  );
  return { denominator, numerators };
}

/** For entries without delays. The denominator is monic. */
export function overDenominator(entries: readonly RationalFunction[]): CommonFraction<Polynomial> {
  const { denominator, numerators } = overDelayedDenominator(entries);
  return { denominator: denominator[0], numerators: numerators.map((numerator) => B.coefficientOfW(numerator, 0)) };
}

/** The transfer with a number in place of w. Retarded entries keep a denominator. */
export function transferAtW({ domain, entries }: Transfer, w: Rational): Transfer {
  return { domain, entries: M.map(entries, (entry) => F.ratio(B.atW(entry.numerator, w), B.atW(entry.denominator, w))) };
}

/** Each power of w with its coefficient in the series of a retarded entry, without end. */
export function* seriesInW({ numerator, denominator }: RationalFunction): Generator<[number, RationalFunction], never> {
  const series: RationalFunction[] = [];
  for (let k = 0; ; k++) {
    const fedBack = series.reduce(
      (sum, term, j) => F.add(sum, F.mul(term, F.ratio(B.coefficientOfW(denominator, k - j)))),
      F.ZERO,
    );
    series.push(F.div(F.sub(F.ratio(B.coefficientOfW(numerator, k)), fedBack), F.ratio(denominator[0])));
    yield [k, series[k]];
  }
}

/** Where the step response of a stable entry settles. Undefined at a pole. */
export function steadyStateGain(domain: Domain, { numerator, denominator }: QuasiFunction): Rational | undefined {
  const at = domain === 'continuous' ? Q.ZERO : Q.ONE;
  const [above, below] = [numerator, denominator].map((part) => P.evaluate(B.atW(coefficientsIn(part), Q.ONE), at));
  return Q.isZero(below) ? undefined : Q.div(above, below);
}
