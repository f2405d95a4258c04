import * as Z from './integer.js';
import { indices } from './lists.js';
import * as Q from './rational.js';
import type { Rational } from './rational.js';
import { spend } from './steps.js';

export type Vector = readonly Rational[];
/** Rows of equal length. A matrix without rows does not know its width, so some functions ask for it. */
export type Matrix = readonly Vector[];

export function build<T>(rows: number, columns: number, entry: (i: number, j: number) => T): T[][] {
  spend(20 * rows * columns);
  const result: T[][] = [];
  for (let i = 0; i < rows; i++) {
    const row: T[] = [];
    for (let j = 0; j < columns; j++) row.push(entry(i, j));
    result.push(row);
  }
  return result;
}

/** Row by row. `Array.flat` and `flatMap` take a microsecond even for one entry, which is long beside a small system's arithmetic. */
export function flatten<T>(rows: readonly (readonly T[])[]): T[] {
  const entries: T[] = [];
  for (const row of rows) for (const entry of row) entries.push(entry);
  return entries;
}

export function zeros(rows: number, columns: number): Rational[][] {
  return build(rows, columns, () => Q.ZERO);
}

export function diagonal(entries: Vector): Rational[][] {
  return build(entries.length, entries.length, (i, j) => (i === j ? entries[i] : Q.ZERO));
}

export function identity(n: number): Rational[][] {
  return diagonal(new Array<Rational>(n).fill(Q.ONE));
}

/** The vector of length n with a one at `index`. */
export function unit(n: number, index: number): Rational[] {
  return indices(n).map((k) => (k === index ? Q.ONE : Q.ZERO));
}

export function width(a: readonly (readonly unknown[])[]): number {
  return a[0]?.length ?? 0;
}

export function transpose<T>(a: readonly (readonly T[])[], columns = width(a)): T[][] {
  return build(columns, a.length, (i, j) => a[j][i]);
}

export function map<T, U>(a: readonly (readonly T[])[], change: (entry: T, i: number, j: number) => U): U[][] {
  return build(a.length, width(a), (i, j) => change(a[i][j], i, j));
}

/** The places of the nonzero entries. */
export function support(v: Vector): number[] {
  const places = [];
  for (let k = 0; k < v.length; k++) if (!Q.isZero(v[k])) places.push(k);
  return places;
}

export function isZero(a: Matrix): boolean {
  return a.every((row) => row.every(Q.isZero));
}

export function isNonnegative(a: Matrix): boolean {
  return a.every((row) => !row.some(Q.isNegative));
}

export function equals(a: Matrix, b: Matrix): boolean {
  return a.length === b.length && width(a) === width(b) && a.every((row, i) => row.every((entry, j) => Q.equals(entry, b[i][j])));
}

/** Square, with one positive entry in each row and column and zeros elsewhere. */
export function isMonomial(a: Matrix): boolean {
  const single = (line: Vector): boolean => line.filter((entry) => !Q.isZero(entry)).length === 1;
  return a.length === width(a) && isNonnegative(a) && a.every(single) && transpose(a).every(single);
}

export function add(a: Matrix, b: Matrix): Matrix {
  return map(a, (entry, i, j) => Q.add(entry, b[i][j]));
}

export function sub(a: Matrix, b: Matrix): Matrix {
  return map(a, (entry, i, j) => Q.sub(entry, b[i][j]));
}

export function scale(a: Matrix, factor: Rational): Matrix {
  return map(a, (entry) => Q.mul(entry, factor));
}

export function integerDot(a: readonly bigint[], b: readonly bigint[]): bigint {
  let sum = 0n;
  for (let k = 0; k < a.length; k++) if (a[k] !== 0n && b[k] !== 0n) sum += a[k] * b[k];
  return sum;
}

export function mul(a: Matrix, b: Matrix, columns = width(b)): Matrix {
  const left = a.map(Q.overCommonDenominator);
  const right = transpose(b, columns).map(Q.overCommonDenominator);
  const size = right.reduce((most, column) => Math.max(most, Z.maxWords(column.integers)), 1);
  return left.map((row) => {
    spend(5 * columns * b.length);
    Z.spendProducts(columns * row.integers.filter((entry) => entry !== 0n).length, Z.maxWords(row.integers), size);
    return right.map((column) => Q.of(integerDot(row.integers, column.integers), row.denominator * column.denominator));
  });
}

export function apply(a: Matrix, v: Vector): Rational[] {
  return mul(a, transpose([v]), 1).map((row) => row[0]);
}

/** Matrices with equally many rows, side by side. */
export function beside(blocks: readonly Matrix[]): Matrix {
  return blocks[0].map((_, i) => blocks.flatMap((block) => block[i]));
}

/** Square blocks along the diagonal. */
export function blockDiagonal(blocks: readonly Matrix[]): Matrix {
  const size = blocks.reduce((sum, block) => sum + block.length, 0);
  const result = zeros(size, size);
  let offset = 0;
  for (const block of blocks) {
    place(result, block, offset, offset);
    offset += block.length;
  }
  return result;
}

/** Writes `block` into `target` with its first entry at (row, column). */
export function place(target: Rational[][], block: Matrix, row: number, column: number): void {
  block.forEach((entries, i) => entries.forEach((entry, j) => (target[row + i][column + j] = entry)));
}
