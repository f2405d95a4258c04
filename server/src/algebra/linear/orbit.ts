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
const STEPS_TO_PACK = 150;
/** The digits of an entry that share one pass over the matrix. `multiplyBlock` spells them out. */
const BLOCK = 4;

/** The rows of A and then of C, one after the other. Each matrix is multiplied by its common denominator. */
export interface PackedRows {
  readonly ends: Int32Array;
  /** Where in a block the digits lie that each value multiplies. */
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
  const patterns = rows.map(support);
  const entries = patterns.map((columns, i) => columns.map((j) => rows[i][j]));
  let count = 0;
  const ends = new Int32Array(patterns.map((columns) => (count += columns.length)));
  spend(STEPS_TO_PACK * count);
  const [ofA, ofC] = [entries.slice(0, A.length), entries.slice(A.length)].map((part) => commonDenominator(flatten(part)));
  if (!ofA || !ofC) return undefined;
  const [places, values] = [new Int32Array(count), new Float64Array(count)];
  let longest = 1;
  entries.forEach((row, i) => {
    const common = Number(i < A.length ? ofA : ofC);
    let sum = 0;
    for (let k = 0, at = ends[i] - row.length; k < row.length; k++, at++) {
      places[at] = BLOCK * patterns[i][k];
      sum += Math.abs((values[at] = Number(row[k].n) * (common / Number(row[k].d))));
    }
    longest = Math.max(longest, sum);
  });
  if (longest > 2 ** MOST_ROW_BITS) return undefined;
  return { ends, places, values, digitBits: EXACT_BITS - (32 - Math.clz32(longest - 1)), denominators: [ofA, ofC] };
}

/** Writes the next digits of every row's product. `carries` come from the block below and go to the one above. */
function multiplyBlock(rows: PackedRows, base: number, from: Float64Array, to: Float64Array, carries: Float64Array): void {
  const { ends, places, values } = rows;
  const reciprocal = 1 / base;
  for (let i = 0, k = 0; i < ends.length; i++) {
    let first = carries[i];
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (const end = ends[i]; k < end; k++) {
      const value = values[k];
      const at = places[k];
      first += value * from[at];
      second += value * from[at + 1];
      third += value * from[at + 2];
      fourth += value * from[at + 3];
    }
    let carry = Math.floor(first * reciprocal + 0.5);
    to[BLOCK * i] = first - carry * base;
    carry = Math.floor((second += carry) * reciprocal + 0.5);
    to[BLOCK * i + 1] = second - carry * base;
    carry = Math.floor((third += carry) * reciprocal + 0.5);
    to[BLOCK * i + 2] = third - carry * base;
    carry = Math.floor((fourth += carry) * reciprocal + 0.5);
    to[BLOCK * i + 3] = fourth - carry * base;
    carries[i] = carry;
  }
}

function hasCarry(carries: Float64Array): boolean {
  for (let i = 0; i < carries.length; i++) if (carries[i] !== 0) return true;
  return false;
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
  const [height, base, shift] = [rows.ends.length, 2 ** rows.digitBits, BigInt(rows.digitBits)];
  const newBlock = (): Float64Array => new Float64Array(BLOCK * height);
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
    spend(blocks.length * (400 + 4 * rows.values.length + 14 * height) + (height - b.length) * digits * (90 + digits));
    for (let k = 0; k < blocks.length || hasCarry(carries); k++) {
      const from = k < blocks.length ? blocks[k] : newBlock();
      multiplyBlock(rows, base, from, spare, carries);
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
