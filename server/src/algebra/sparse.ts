/** Repeated products of a sparse integer matrix and a vector whose entries grow without bound. */
import * as Z from './integer.js';
import { support } from './matrix.js';
import type { Matrix } from './matrix.js';
import * as Q from './rational.js';
import { spend } from './steps.js';

export interface SparseMatrix {
  readonly rows: readonly { readonly columns: number[]; readonly values: bigint[] }[];
  readonly denominator: bigint;
  readonly entries: number;
  readonly size: number;
}

export function toSparse(a: Matrix): SparseMatrix {
  const patterns = a.map(support);
  const { integers, denominator } = Q.overCommonDenominator(patterns.flatMap((columns, i) => columns.map((j) => a[i][j])));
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

const BASE = 2 ** 26;
const BIG_BASE = BigInt(BASE);

type ShortRows = readonly { readonly columns: Int32Array; readonly values: Float64Array }[];

function toShort({ rows }: SparseMatrix): ShortRows | undefined {
  if (rows.some(({ values }) => values.reduce((sum, value) => sum + Z.abs(value), 0n) > BIG_BASE)) return undefined;
  return rows.map(({ columns, values }) => ({ columns: Int32Array.from(columns), values: Float64Array.from(values, Number) }));
}

function shortDot({ columns, values }: ShortRows[number], digits: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < columns.length; k++) sum += values[k] * digits[columns[k]];
  return sum;
}

/** Plane k holds digit k of every entry. Digits lie within ±2^25, so each sum is an integer below 2^53 and exact. */
function nextPlanes(rows: ShortRows, planes: readonly Float64Array[], carries: Float64Array): Float64Array[] {
  const next: Float64Array[] = [];
  for (let k = 0; k < planes.length || carries.some((carry) => carry !== 0); k++) {
    const plane = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const sum = carries[i] + (k < planes.length ? shortDot(rows[i], planes[k]) : 0);
      carries[i] = Math.round(sum / BASE);
      plane[i] = sum - carries[i] * BASE;
    }
    next.push(plane);
  }
  return next;
}

/**
 * C b, C A b, C A² b, … without the denominators, where all entries are as short as typed ones are. It works on
 * digits held in floats, because allocating a bigint for each product took most of the verifier's time.
 */
export function shortOrbit(A: SparseMatrix, b: readonly bigint[], C: SparseMatrix): Generator<bigint[], never> | undefined {
  const [step, output] = [toShort(A), toShort(C)];
  if (!step || !output || b.some((entry) => Z.abs(entry) > BIG_BASE)) return undefined;
  return (function* (): Generator<bigint[], never> {
    const carries = Float64Array.from(b, Number);
    for (let planes = nextPlanes(step, [], carries); ; planes = nextPlanes(step, planes, carries)) {
      spend((planes.length + 1) * (200 + 2 * (A.entries + C.entries) + 5 * step.length + (100 + planes.length) * output.length));
      yield output.map((row) => planes.reduceRight((sum, plane) => sum * BIG_BASE + BigInt(shortDot(row, plane)), 0n));
    }
  })();
}
