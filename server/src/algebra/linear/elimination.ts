/** Fraction-free Gaussian elimination (Bareiss), which skips the rows that a sparse matrix leaves alone. */
import * as Z from '../integer.js';
import * as M from '../matrix.js';
import type { Matrix } from '../matrix.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { spend } from '../steps.js';

interface Row {
  readonly entries: bigint[];
  /** The pivot that last touched the row. Bareiss's divisions by later pivots are put off until one does. */
  divisor: bigint;
}

function toRows(a: Matrix): { rows: Row[]; scale: bigint } {
  let scale = 1n;
  const rows = a.map((row) => {
    const { integers, denominator } = Q.overCommonDenominator(row);
    scale *= denominator;
    return { entries: integers, divisor: 1n };
  });
  return { rows, scale };
}

/** Clears `column` below row `top`, and returns the pivot: the leading minor so far. */
function clearBelow(rows: Row[], top: number, column: number, previous: bigint): bigint {
  const { entries: pivotRow, divisor } = rows[top];
  if (divisor !== previous) pivotRow.forEach((entry, j) => entry !== 0n && (pivotRow[j] = (entry * previous) / divisor));
  const pivot = pivotRow[column];
  const size = Z.maxWords(pivotRow);
  spend(10 * (rows.length + pivotRow.length));
  for (const row of rows.slice(top + 1)) {
    const { entries } = row;
    const factor = entries[column];
    if (factor === 0n) continue;
    let count = 0;
    for (let j = column; j < entries.length; j++) {
      if (entries[j] === 0n && pivotRow[j] === 0n) continue;
      entries[j] = (pivot * entries[j] - factor * pivotRow[j]) / row.divisor;
      count++;
    }
    Z.spendProducts(4 * count, size, size);
    row.divisor = pivot;
  }
  return pivot;
}

interface Echelon {
  readonly rows: readonly Row[];
  readonly pivotColumns: number[];
  /** The last pivot, and the sign of the row exchanges over the rows' denominators. */
  readonly minor: bigint;
  readonly factor: Rational;
}

function echelon(a: Matrix, columns: number): Echelon {
  const { rows, scale } = toRows(a);
  const pivotColumns: number[] = [];
  let [minor, sign] = [1n, 1n];
  for (let column = 0; column < columns; column++) {
    const top = pivotColumns.length;
    const found = rows.findIndex((row, i) => i >= top && row.entries[column] !== 0n);
    if (found < 0) continue;
    if (found !== top) [rows[top], rows[found], sign] = [rows[found], rows[top], -sign];
    minor = clearBelow(rows, top, column, minor);
    pivotColumns.push(column);
  }
  return { rows, pivotColumns, minor, factor: { n: sign, d: scale } };
}

/** The columns that are no combination of earlier ones. */
export function independentColumns(a: Matrix): number[] {
  return echelon(a, M.width(a)).pivotColumns;
}

export interface LinearSolution {
  /** Unknowns that the equations leave free are zero. */
  readonly X: Matrix;
  readonly rank: number;
  /** Of a square left side. */
  readonly determinant: Rational;
}

/** A solution of `left · X = right`, if there is one. */
export function solveLinear(left: Matrix, right: Matrix): LinearSolution | undefined {
  const unknowns = M.width(left);
  const { rows, pivotColumns, minor, factor } = echelon(M.beside([left, right]), unknowns);
  const rank = pivotColumns.length;
  if (rows.slice(rank).some((row) => row.entries.some((entry) => entry !== 0n))) return undefined;
  const columns = Array.from({ length: M.width(right) }, (_, k) => {
    // By Cramer's rule, the solution times the minor is whole.
    const scaled = new Array<bigint>(unknowns).fill(0n);
    for (let i = rank - 1; i >= 0; i--) {
      const { entries } = rows[i];
      Z.spendProducts(rank - i + 1, Z.words(minor), Z.words(entries[pivotColumns[i]]));
      scaled[pivotColumns[i]] = (minor * entries[unknowns + k] - M.integerDot(scaled, entries)) / entries[pivotColumns[i]];
    }
    return scaled.map((value) => Q.of(value, minor));
  });
  return { X: M.transpose(columns, unknowns), rank, determinant: rank < left.length ? Q.ZERO : Q.mul(Q.of(minor), factor) };
}

/** `left⁻¹ · right` for a square left side, unless that is singular. */
export function solveSquare(left: Matrix, right: Matrix): LinearSolution | undefined {
  const solution = solveLinear(left, right);
  return solution?.rank === left.length ? solution : undefined;
}

export function inverse(a: Matrix): Matrix | undefined {
  return solveSquare(a, M.identity(a.length))?.X;
}

export function hasPositiveLeadingMinors(a: Matrix): boolean {
  const { rows } = toRows(a);
  let minor = 1n;
  for (let k = 0; k < rows.length; k++) {
    if (rows[k].entries[k] <= 0n) return false;
    minor = clearBelow(rows, k, k, minor);
  }
  return true;
}
