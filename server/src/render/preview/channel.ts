/** One entry of a transfer matrix as a state space in floats, for drawing only. */
import * as B from '../../algebra/bivariate.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import * as M from '../../algebra/matrix.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Entry } from '../../systems/transfer.js';

/** A value that acts after `lag` delays. */
export interface Lagged<T> {
  readonly lag: number;
  readonly value: T;
}

export interface Channel {
  readonly A: number[][];
  /** The nonzero entries of the delayed state matrices. */
  readonly loops: readonly (Lagged<number> & Entry)[];
  readonly B: readonly Lagged<number[]>[];
  readonly C: number[];
  /** The polynomial part: value · x^power · w^lag. */
  readonly direct: readonly (Lagged<number> & { readonly power: number })[];
}

function nonzero(vectors: readonly M.Vector[]): Lagged<number[]>[] {
  return vectors.flatMap((vector, lag) => (vector.every(Q.isZero) ? [] : [{ lag, value: vector.map(Q.toFloat) }]));
}

/** For a system without E. */
export function channelOfMatrices(system: StateSpace, { row, column }: Entry): Channel {
  const loops = system.A.flatMap((matrix, lag) =>
    matrix.flatMap((entries, i) =>
      entries.flatMap((value, j) => (lag === 0 || Q.isZero(value) ? [] : [{ lag, row: i, column: j, value: Q.toFloat(value) }])),
    ),
  );
  return {
    A: M.map(system.A[0], Q.toFloat),
    loops,
    B: nonzero(system.B.map((matrix) => matrix.map((entries) => entries[column]))),
    C: system.C[row].map(Q.toFloat),
    direct: nonzero(system.D.map((matrix) => [matrix[row][column]])).map(({ lag, value }) => ({
      lag,
      power: 0,
      value: value[0],
    })),
  };
}

/** The observer form of a retarded entry. State i is measured in units of `unit`^(n − 1 − i), which balances the matrix. */
export function channelOfEntry({ numerator, denominator }: RationalFunction, unit: number): Channel {
  const n = B.degreeInX(denominator);
  const direct: Channel['direct'][number][] = [];
  let rest = numerator;
  for (let power = B.degreeInX(rest) - n; power >= 0; power--) {
    const digit = B.coefficientOfX(rest, n + power);
    rest = B.sub(rest, B.mul(B.of(digit.map((value) => P.timesPower(P.constant(value), power))), denominator));
    direct.push(...nonzero(digit.map((value) => [value])).map(({ lag, value }) => ({ lag, power, value: value[0] })));
  }
  const states = Array.from({ length: n }, (_, i) => i);
  const columns = (a: B.Bivariate): Lagged<number[]>[] =>
    nonzero(a.map((inX) => states.map((i) => Q.mul(P.coefficient(inX, i), Q.pow(Q.fromFloat(unit), i + 1 - n)))));
  const feedback = columns(B.neg(denominator));
  const undelayed = feedback.find(({ lag }) => lag === 0)?.value;
  return {
    A: M.build(n, n, (i, j) => (j === n - 1 ? (undelayed?.[i] ?? 0) : i === j + 1 ? unit : 0)),
    loops: feedback.flatMap(({ lag, value }) =>
      lag === 0 ? [] : value.map((entry, row) => ({ lag, row, column: n - 1, value: entry })),
    ),
    B: columns(rest),
    C: states.map((i) => (i === n - 1 ? 1 : 0)),
    direct,
  };
}
