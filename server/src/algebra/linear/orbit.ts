/**
 * C b, C A b, C A² b, … for matrices whose entries are as short as typed ones. The growing vector is kept as
 * digits in a typed array, because a bigint for each product would take most of the verifier's time.
 *
 * Nothing is rounded. Digits lie within ±base/2, and base times the sum of the sizes in any row is at most 2^52. So a
 * row times a vector of digits stays within 2^51 and a carry within 2^26, and floats hold all such integers exactly.
 */
import { lcm } from '../integer.js';
import { flatten, support } from '../matrix.js';
import type { Matrix } from '../matrix.js';
import type { Rational } from '../rational.js';
import { spend } from '../steps.js';

const EXACT_BITS = 52;
const MOST_ROW_BITS = 26;
const STEPS_TO_PACK = 100;
/** The digits of an entry that share one pass over the matrix. `multiplyBlock` spells them out. */
const BLOCK = 4;

/**
 * The rows of A and then of C, each matrix times its common denominator. Two rows at a time share their columns, and
 * their values alternate, since fetching a digit takes longer than multiplying it.
 */
export interface PackedRows {
  readonly height: number;
  /** Of each pair of rows, in `places`. */
  readonly ends: Int32Array;
  /** Where in a block the digits lie that two values multiply. */
  readonly places: Int32Array;
  readonly values: Float64Array;
  readonly digitBits: number;
  readonly denominators: readonly [ofA: bigint, ofC: bigint];
}

/** Undefined where floats cannot hold it. */
function commonDenominator(entries: readonly Rational[]): bigint | undefined {
  let common = 1n;
  for (const d of new Set(entries.map((entry) => entry.d))) if ((common = lcm(common, d)) > 2 ** EXACT_BITS) return undefined;
  return common;
}

/** Undefined where an entry or a common denominator is too long. */
export function pack(A: Matrix, C: Matrix): PackedRows | undefined {
  const rows = [...A, ...C];
  const patterns: number[][] = [];
  for (let i = 0; i < rows.length; i += 2) patterns.push([...new Set(support(rows[i]).concat(support(rows.at(i + 1) ?? [])))]);
  const entries = rows.map((row, i) => patterns[i >> 1].map((j) => row[j]));
  let count = 0;
  const ends = new Int32Array(patterns.map((columns) => (count += columns.length)));
  spend(STEPS_TO_PACK * 2 * count);
  const [ofA, ofC] = [entries.slice(0, A.length), entries.slice(A.length)].map((part) => commonDenominator(flatten(part)));
  if (!ofA || !ofC) return undefined;
  const [places, values] = [new Int32Array(count), new Float64Array(2 * count)];
  let longest = 1;
  entries.forEach((row, i) => {
    const common = Number(i < A.length ? ofA : ofC);
    let sum = 0;
    for (let k = 0, at = ends[i >> 1] - row.length; k < row.length; k++, at++) {
      places[at] = BLOCK * patterns[i >> 1][k];
      sum += Math.abs((values[2 * at + (i % 2)] = Number(row[k].n) * (common / Number(row[k].d))));
    }
    longest = Math.max(longest, sum);
  });
  if (longest > 2 ** MOST_ROW_BITS) return undefined;
  return {
    height: rows.length,
    ends,
    places,
    values,
    digitBits: EXACT_BITS - (32 - Math.clz32(longest - 1)),
    denominators: [ofA, ofC],
  };
}

/** Writes every row's product with one block of digits. */
function multiplyBlock({ ends, places, values }: PackedRows, from: Float64Array, to: Float64Array): void {
  for (let pair = 0, k = 0; pair < ends.length; pair++) {
    // The sums of the two rows, a and b, for each digit.
    // prettier-ignore
    let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0;
    for (const end = ends[pair]; k < end; k++) {
      const a = values[2 * k];
      const b = values[2 * k + 1];
      const at = places[k];
      a0 += a * from[at];
      b0 += b * from[at];
      a1 += a * from[at + 1];
      b1 += b * from[at + 1];
      a2 += a * from[at + 2];
      b2 += b * from[at + 2];
      a3 += a * from[at + 3];
      b3 += b * from[at + 3];
    }
    const at = 2 * BLOCK * pair;
    to[at] = a0;
    to[at + 1] = a1;
    to[at + 2] = a2;
    to[at + 3] = a3;
    to[at + 4] = b0;
    to[at + 5] = b1;
    to[at + 6] = b2;
    to[at + 7] = b3;
  }
}

/** Makes digits of a block's products. `carries` come from the block below and go to the one above. Says whether any is left. */
function carry(block: Float64Array, base: number, carries: Float64Array): boolean {
  const reciprocal = 1 / base;
  let isLeft = false;
  for (let i = 0; i < carries.length; i++) {
    let carried = carries[i];
    for (let at = BLOCK * i; at < BLOCK * (i + 1); at++) {
      const sum = block[at] + carried;
      carried = Math.floor(sum * reciprocal + 0.5);
      block[at] = sum - carried * base;
    }
    carries[i] = carried;
    isLeft ||= carried !== 0;
  }
  return isLeft;
}

function entryOf(blocks: readonly Float64Array[], row: number, shift: bigint): bigint {
  let entry = 0n;
  for (let k = blocks.length - 1; k >= 0; k--) {
    for (let at = BLOCK * (row + 1) - 1; at >= BLOCK * row; at--) {
      if (entry !== 0n || blocks[k][at] !== 0) entry = (entry << shift) + BigInt(blocks[k][at]);
    }
  }
  return entry;
}

function* products(rows: PackedRows, b: readonly number[]): Generator<bigint[], never> {
  const [height, base, shift] = [rows.height, 2 ** rows.digitBits, BigInt(rows.digitBits)];
  const newBlock = (): Float64Array => new Float64Array(2 * BLOCK * rows.ends.length);
  const carries = new Float64Array(height);
  const blocks = [newBlock()];
  let spare = newBlock();
  b.forEach((entry, i) => {
    const high = Math.floor(entry / base + 0.5);
    blocks[0][BLOCK * i] = entry - high * base;
    blocks[0][BLOCK * i + 1] = high;
  });
  for (;;) {
    // The top block is half empty on average, and zeros there cost no bigints.
    const digits = BLOCK * (blocks.length - 0.5);
    spend(blocks.length * (400 + 2 * rows.values.length + 14 * height) + (height - b.length) * digits * (90 + digits));
    for (let k = 0, hasCarry = false; k < blocks.length || hasCarry; k++) {
      const from = k < blocks.length ? blocks[k] : newBlock();
      multiplyBlock(rows, from, spare);
      hasCarry = carry(spare, base, carries);
      blocks[k] = spare;
      spare = from;
    }
    const outputs = [];
    for (let row = b.length; row < height; row++) outputs.push(entryOf(blocks, row, shift));
    yield outputs;
  }
}

/** Leaves the denominators out. Undefined where an entry of b is too long. */
export function digitOrbit(rows: PackedRows, b: readonly bigint[]): Generator<bigint[], never> | undefined {
  const start = b.map(Number);
  return start.every((entry) => Math.abs(entry) <= 2 ** 50) ? products(rows, start) : undefined;
}
