/** Repeated products of a sparse integer matrix and a vector whose entries grow without bound. */
import * as Z from '../integer.js';
import { flatten, support } from '../matrix.js';
import type { Matrix } from '../matrix.js';
import * as Q from '../rational.js';

export interface SparseMatrix {
  readonly rows: readonly { readonly columns: number[]; readonly values: bigint[] }[];
  readonly denominator: bigint;
  readonly entries: number;
  readonly size: number;
}

export function toSparse(a: Matrix): SparseMatrix {
  const patterns = a.map(support);
  const entries = flatten(patterns.map((columns, i) => columns.map((j) => a[i][j])));
  const { integers, denominator } = Q.overCommonDenominator(entries);
  let used = 0;
  const rows = patterns.map((columns) => ({ columns, values: integers.slice(used, (used += columns.length)) }));
  return { rows, denominator, entries: used + a.length, size: Z.maxWords(integers) };
}

/** Leaves the matrix's denominator out. */
export function applySparse(a: SparseMatrix, v: readonly bigint[]): bigint[] {
  Z.spendProducts(a.entries, a.size, Z.maxWords(v));
  return a.rows.map(({ columns, values }) => {
    let sum = 0n;
    for (let k = 0; k < columns.length; k++) sum += values[k] * v[columns[k]];
    return sum;
  });
}
