/** Whether two transfers are equal, exactly or within a tolerance. */
import { logModuli } from '../algebra/aberth.js';
import * as B from '../algebra/bivariate.js';
import type { Bivariate } from '../algebra/bivariate.js';
import * as Z from '../algebra/integer.js';
import * as M from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import type { Polynomial } from '../algebra/polynomial.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import * as F from '../algebra/rational-function.js';
import type { RationalFunction } from '../algebra/rational-function.js';
import { markovOfMatrices, markovOfRatio, ratioOf, take } from './markov.js';
import type { Term } from './markov.js';
import { splitPolynomialPart } from './split.js';
import { hasDelays, inputsOf, orderOf } from './state-space.js';
import type { StateSpace } from './state-space.js';
import type { Target } from './target.js';
import { hasDelay, isProper } from './transfer.js';
import type { Entry } from './transfer.js';

/** A proper transfer without delays, as its D and a source of the first Markov parameters of each column. */
interface Expansion {
  readonly D: M.Matrix;
  /** A bound on the degree of each entry in the column. */
  degree(column: number): number;
  /** By index, then by row. */
  markov(column: number, count: number): Term[][];
}

function expansionOf(target: Target): Expansion | undefined {
  if (target.kind === 'matrices' && !target.system.E && !hasDelays(target.system)) {
    const { system } = target;
    const sequences = markovOfMatrices(system.A[0], M.transpose(system.B[0], inputsOf(system)), system.C);
    return { D: system.D[0], degree: () => orderOf(system), markov: (column, count) => take(sequences[column], count) };
  }
  if (target.kind !== 'transfer' || hasDelay(target.transfer) || !isProper(target.transfer)) return undefined;
  const { polynomialPart, strictlyProper } = splitPolynomialPart(target.transfer);
  const columns = M.transpose(strictlyProper.entries);
  return {
    D: polynomialPart[0],
    degree: (column) => Math.max(...columns[column].map(F.degreeInX)),
    markov: (column, count) => M.transpose(columns[column].map((entry) => take(markovOfRatio(ratioOf(entry)), count))),
  };
}

function sameTerm(a: Term, b: Term): boolean {
  Z.spendProducts(2, Math.max(Z.words(a.n), Z.words(a.d)), Math.max(Z.words(b.n), Z.words(b.d)));
  return a.d === b.d ? a.n === b.n : a.n * b.d === b.n * a.d;
}

/**
 * Compares without computing a transfer: a difference of degrees n and m is zero if its first n + m Markov
 * parameters are. Undefined where either side has delays, an E or a polynomial part.
 */
export function compareMarkov(target: Target, system: StateSpace): { differsAt?: Entry } | undefined {
  const [wanted, given] = [expansionOf(target), expansionOf({ kind: 'matrices', system })];
  if (!wanted || !given) return undefined;
  for (let column = 0; column < inputsOf(system); column++) {
    const count = wanted.degree(column) + given.degree(column);
    const [left, right] = [wanted.markov(column, count), given.markov(column, count)];
    const row = wanted.D.findIndex(
      (entries, i) => !Q.equals(entries[column], given.D[i][column]) || left.some((terms, k) => !sameTerm(terms[i], right[k][i])),
    );
    if (row >= 0) return { differsAt: { row, column } };
  }
  return {};
}

/** The sizes of the coefficients, summed over the powers of w. */
function sizes(a: Bivariate): Polynomial {
  return a.reduce((sum, c) => P.add(sum, c.map(Q.abs)), P.ZERO);
}

/**
 * Whether n₁d₂ − n₂d₁ is within the tolerance of the size of its terms, at every power of two from the smallest pole
 * or zero to the largest. Comparing coefficient by coefficient would fail wherever a true coefficient is zero.
 */
export function agreesWithin(wanted: RationalFunction, given: RationalFunction, tolerance: Rational): boolean {
  const error = sizes(B.sub(B.mul(wanted.numerator, given.denominator), B.mul(given.numerator, wanted.denominator)));
  const size = P.mul(sizes(wanted.numerator), sizes(given.denominator));
  const slack = P.sub(P.scale(size, tolerance), error);
  if (!slack.some(Q.isNegative)) return true;
  const scales = [wanted.numerator, wanted.denominator].flatMap((part) =>
    B.isZero(part) ? [] : logModuli(P.toIntegers(sizes(part))),
  );
  const [low, high] = scales.length === 0 ? [0, 0] : [Math.min(...scales), Math.max(...scales)];
  for (let power = Math.floor(low) - 2; power <= high + 2; power++) {
    if (Q.isNegative(P.evaluate(slack, Q.pow(Q.of(2), power)))) return false;
  }
  return true;
}
