/** The pattern A_M1: ones above the diagonal, a one in the lower left corner, and a free last column. */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Matrix, Vector } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { selectStates } from '../../../systems/connect.js';
import { bareStateMatrix } from '../../../systems/state-space.js';
import type { Options } from '../../../verdicts/request.js';

/** The one matrix in the pattern with this monic polynomial and this diagonal, whose last entry follows from the trace. */
export function patternMatrix(polynomial: Polynomial, diagonal: Vector): Matrix {
  const n = P.degree(polynomial);
  const { coefficients, rest } = P.newtonExpansion(polynomial, diagonal.slice(0, n - 1).reverse());
  const lastColumn = [...coefficients.reverse(), rest[0]].map(Q.neg);
  return M.build(n, n, (i, j) => {
    if (j === n - 1) return lastColumn[i];
    return i === j ? diagonal[i] : j === i + 1 || (i === n - 1 && j === 0) ? Q.ONE : Q.ZERO;
  });
}

export function isMetzler(A: Matrix): boolean {
  return A.every((row, i) => row.every((entry, j) => i === j || !Q.isNegative(entry)));
}

function stateOrder(n: number, { column = n, reversed }: Options): number[] {
  const order = indices(n - 1).toSpliced(column - 1, 0, n - 1);
  return reversed ? order.reverse() : order;
}

function permute(A: Matrix, order: readonly number[], dual?: boolean): Matrix {
  return selectStates(bareStateMatrix(dual ? M.transpose(A) : A), order).A[0];
}

/** `column`, then `reversed`, then `dual`. */
export function applyMoves(A: Matrix, options: Options): Matrix {
  return permute(A, stateOrder(A.length, options), options.dual);
}

export function undoMoves(A: Matrix, options: Options): Matrix {
  const order = stateOrder(A.length, options);
  return permute(
    A,
    order.map((_, state) => order.indexOf(state)),
    options.dual,
  );
}

/** Whether A is triangular, or has blocks in the pattern along its diagonal. */
export function isInPattern(A: Matrix): boolean {
  const links = A.flatMap((row, i) => row.flatMap((entry, j) => (i === j || Q.isZero(entry) ? [] : [[i, j]])));
  if (links.every(([i, j]) => i < j) || links.every(([i, j]) => i > j)) return true;
  const ends = indices(A.length).filter((end) => links.every(([i, j]) => i <= end === j <= end));
  return links.every(([i, j]) => {
    const block = ends.findIndex((end) => end >= i);
    return j === i + 1 || j === ends[block] || (i === ends[block] && j === (ends[block - 1] ?? -1) + 1);
  });
}
