/** What an expression evaluates to: a matrix, of which a number is the 1×1 case. */
import { formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as G from '../../algebra/quasi/function.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { isSingle, sizeOf } from '../../expression/matrices.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import { grouped, LIMITS } from '../limits.js';
import { isNumber, STEPS_TO_STORE } from './scalar.js';
import type { Scalar } from './scalar.js';

/** What w stands for: a delay of this length, or one that has only a name. */
export interface Unit {
  readonly name: string;
  readonly length?: Rational;
}

export type Rows = readonly (readonly Scalar[])[];

export interface Rounding {
  /** An irrational number was rounded on the way. */
  readonly isRounded?: boolean;
  /** Rounded numbers have nearly cancelled on the way, as in 2 - sqrt(2)^2, so even a sign may be wrong. */
  readonly hasNoise?: boolean;
}

export interface Symbols extends Rounding {
  /** `either` comes from `tf` and `zpk` outside a system, and becomes the variable of the system that uses it. */
  readonly variable?: 's' | 'z' | 'either';
  readonly unit?: Unit;
  /** The power of s that x stands for, where that is not s itself. */
  readonly order?: Rational;
}

/** It has a `variable` just where some entry is no number, and a `unit` just where some entry holds w. */
export interface Value extends Symbols {
  readonly rows: Rows;
  /** Of an `impulse` or a `step` that is measured: each row has a time, and then a number for each output. */
  readonly isSamples?: boolean;
}

/** An operand, with the range that its errors go to. */
export interface Placed<T = Value> {
  readonly value: T;
  readonly span: Span;
}

export function ofNumber(number: Rational): Value {
  return { rows: [[number]] };
}

/** Of what is made from these parts. */
export function roundingOf(parts: readonly Rounding[]): Rounding {
  return { isRounded: parts.some(({ isRounded }) => isRounded), hasNoise: parts.some(({ hasNoise }) => hasNoise) };
}

export function markRounded(value: Value, parts: readonly Rounding[]): Value {
  return parts.some(({ isRounded }) => isRounded) ? { ...value, ...roundingOf([value, ...parts]) } : value;
}

export function valueOf(rows: Rows, { variable, unit, order, isRounded, hasNoise }: Symbols = {}): Value {
  const common = isRounded ? { rows, isRounded, hasNoise } : { rows };
  if (!variable || rows.every((row) => row.every(isNumber))) return common;
  const isDelayed = unit && rows.some((row) => row.some((entry) => !isNumber(entry) && G.degreeInW(entry) > 0n));
  return { ...common, variable, ...(isDelayed && { unit }), ...(order && !Q.equals(order, Q.ONE) && { order }) };
}

export function isScalar({ rows }: Value): boolean {
  return isSingle(rows);
}

export function asNumber(value: Value): Rational | undefined {
  return isScalar(value) && !value.variable ? (value.rows[0][0] as Rational) : undefined;
}

export function asNumbers(value: Value): M.Matrix | undefined {
  return value.variable ? undefined : (value.rows as M.Matrix);
}

/** The entries of a row, a column or an empty matrix. */
export function asVector(value: Value): Scalar[] | undefined {
  return value.rows.length <= 1 || M.width(value.rows) === 1 ? value.rows.flat() : undefined;
}

/** To end the sentence "This is …". */
export function describe(value: Value): string {
  const number = asNumber(value);
  if (number) return formatBrief(number);
  const depends = value.unit ? 'a delay' : value.variable === 'z' ? 'z' : 's';
  if (isScalar(value)) return `a function of ${depends}`;
  return `a ${sizeOf(value.rows)} matrix${value.variable ? ` that depends on ${depends}` : ''}`;
}

/** A float holds every digit of a smaller count. */
const LARGEST_SHOWN = 1e15;

export function checkSize(rows: number | bigint, columns: number | bigint, span: Span): void {
  if (rows > LIMITS.matrixSide || columns > LIMITS.matrixSide) {
    const size =
      rows < LARGEST_SHOWN && columns < LARGEST_SHOWN ? `be ${grouped(Number(rows))}×${grouped(Number(columns))}` : 'be enormous';
    refuse('limit', span, `This matrix would ${size}, and the limit is ${grouped(LIMITS.matrixSide)} rows or columns.`);
  }
}

/** A fit to more rows would not end within the default budget. */
const MOST_SAMPLES = 20_000;

/** For a table of measurements, which may be longer than other matrices. */
export function checkSamples(rows: number, columns: number, span: Span): void {
  if (rows > MOST_SAMPLES)
    refuse('limit', span, `This table has ${grouped(rows)} measurements, and the limit is ${grouped(MOST_SAMPLES)}.`);
  checkSize(1, columns, span);
}

/** Checks the size and charges for the memory before it builds anything. */
export function buildRows(rows: number, columns: number, span: Span, entry: (i: number, j: number) => Scalar): Rows {
  checkSize(rows, columns, span);
  spend(STEPS_TO_STORE * rows * columns);
  return columns === 0 ? [] : M.build(rows, columns, entry);
}

export function identity(n: number, span: Span): Rows {
  return buildRows(n, n, span, (i, j) => (i === j ? Q.ONE : Q.ZERO));
}
