/** A delay in a feedback loop, realized by cutting the loop: what is left has no delay in a denominator, and any method takes it. */
import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { factorsInX } from '../../../algebra/factors/bivariate.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { spend } from '../../../algebra/steps.js';
import { overDelayedDenominator, seriesInW } from '../../../systems/split.js';
import { inputsOf, orderOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Transfer } from '../../../systems/transfer.js';

/** Strictly proper entries whose last input is to be fed from their last output. */
export type OpenLoop = Transfer['entries'];

/** Feeds the last input from the last output, and keeps the first so many outputs. */
export function closeLoop(open: StateSpace, outputs: number): StateSpace {
  const [order, inputs] = [orderOf(open), inputsOf(open) - 1];
  const fedBack = open.B.map((matrix) =>
    M.mul(
      matrix.map((row) => row.slice(inputs)),
      open.C.slice(-1),
      order,
    ),
  );
  const none = M.zeros(order, order);
  return {
    domain: open.domain,
    A: indices(Math.max(open.A.length, fedBack.length)).map((delay) => M.add(open.A[delay] ?? none, fedBack[delay] ?? none)),
    B: open.B.map((matrix) => matrix.map((row) => row.slice(0, inputs))),
    C: open.C.slice(0, outputs),
    D: [M.zeros(outputs, inputs)],
  };
}

function delayedBy(entry: RationalFunction, delay: number): RationalFunction {
  return F.mul(entry, F.pow(F.W, delay));
}

/** Each distinct product of some of the factors with a degree in s from `least` to `most`. */
function* divisors(factors: readonly Bivariate[], least: number, most: number): Generator<Bivariate> {
  spend(100 * (factors.length + 1));
  if (most < 0 || factors.reduce((sum, factor) => sum + B.degreeInX(factor), 0) < least) return;
  if (factors.length === 0) return yield B.ONE;
  const [first, degree] = [factors[0], B.degreeInX(factors[0])];
  yield* divisors(
    factors.filter((factor) => !B.equals(factor, first)),
    least,
    most,
  );
  for (const rest of divisors(factors.slice(1), least - degree, most - degree)) yield B.mul(first, rest);
}

/** a = direct + w^lag · later, for all of a column alike. A term is later where there is one `lag` before it. */
function splitAt(lag: number, column: readonly Bivariate[]): { direct: Bivariate; later: Bivariate }[] {
  const delays = new Set(B.powersOfW(column));
  return column.map((a) => ({
    direct: B.of(a.map((term, delay) => (delays.has(delay - lag) ? P.ZERO : term))),
    later: B.of(a.slice(lag).map((term, delay) => (delays.has(delay) ? term : P.ZERO))),
  }));
}

/** A matrix of rank one as a column without a common factor times a row. */
function outerFactors(matrix: readonly (readonly Bivariate[])[]): { column: Bivariate[]; row: Bivariate[] } | undefined {
  const pivot = M.transpose(matrix).find((entries) => !entries.every(B.isZero));
  if (!pivot) return undefined;
  const content = pivot.reduce(B.gcd);
  // The sign of a gcd is arbitrary, and the column must be positive if the matrix is.
  const column = pivot.map((a) => B.quotient(a, B.scale(content, Q.inverse(B.leading(content)))));
  const first = column.findIndex((a) => !B.isZero(a));
  const row = matrix[first].map((a) => B.tryQuotient(a, column[first]) ?? B.ZERO);
  return matrix.every((entries, i) => entries.every((a, j) => B.equals(a, B.mul(column[i], row[j]))))
    ? { column, row }
    : undefined;
}

/**
 * The ways to cut one delayed flow. With v the delay of that flow, T = P11 + v·P12·P21 / (1 − v·P22):
 * v = 0 gives P11, the denominator gives P22, and the factors of what remains are shared out between P12 and P21.
 */
export function* cutsAtOneFlow({ entries }: Transfer): Generator<OpenLoop> {
  const { denominator, numerators } = overDelayedDenominator(entries.flat());
  const columns = M.transpose(M.map(entries, (_, i, j) => numerators[i * M.width(entries) + j]));
  for (const lag of B.powersOfW([denominator]).slice(1)) {
    const [{ direct: open, later }] = splitAt(lag, [denominator]);
    const loop = B.neg(later);
    const parts = M.transpose(columns.map((column) => splitAt(lag, column)));
    const around = outerFactors(M.map(parts, (part) => B.add(B.mul(part.direct, loop), B.mul(part.later, open))));
    if (!around) continue;
    const { column, row } = around;
    const shared = row.reduce(B.gcd);
    const { factors } = factorsInX(shared);
    const room = (all: readonly Bivariate[]): number => B.degreeInX(open) - 1 - Math.max(...all.map(B.degreeInX));
    // The way from the cut to the outputs may pass another delayed flow.
    for (const passed of B.powersOfW([open]).filter((delay) => delay <= B.powersOfW([shared])[0])) {
      for (const divisor of divisors(factors, -room(row), room(column))) {
        const share = B.mul(divisor, F.pow(F.W, passed).numerator);
        yield [
          ...parts.map((own, i) => [
            ...own.map(({ direct }) => F.of(direct, open)),
            delayedBy(F.of(B.mul(column[i], share), open), lag),
          ]),
          [...row.map((a) => F.of(B.quotient(a, share), open)), delayedBy(F.of(loop, open), lag)],
        ];
      }
    }
  }
}

/** The loop cut at the output, whose delayed copies become an input: T = (N/d0) / (1 − (d0 − d)/d0). */
export function cutAtOutput({ numerator, denominator }: RationalFunction): OpenLoop {
  const open = B.inX(denominator[0]);
  return [[F.of(numerator, open), F.of(B.sub(open, denominator), open)]];
}

/**
 * The terms of an entry's series in w that come before its response repeats itself round the loop.
 * With one delay in the denominator, what is left has only terms of that series in its numerator, and those are positive.
 */
export function beforeTheLoop(entry: RationalFunction): RationalFunction {
  const count = B.degreeInW(entry.numerator) - B.degreeInW(entry.denominator) + 1;
  let head = F.ZERO;
  for (const [delay, term] of seriesInW(entry)) {
    if (delay >= count) break;
    head = F.add(head, delayedBy(term, delay));
  }
  return head;
}
