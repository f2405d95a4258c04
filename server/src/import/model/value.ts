/** What an expression of another language stands for. Nothing is computed: a value is a formula with a known size. */
import { LONGEST_SIDE } from '../../expression/limits.js';
import { refuse } from '../refusal.js';
import { charge } from '../steps.js';
import * as f from './formula.js';
import { childrenOf } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';

/**
 * `*` is the matrix product for a `matrix`, and goes entry by entry for the arrays of NumPy and R.
 * A `vector` is such an array of one dimension, neither row nor column, and is kept as a row.
 */
const STYLES = ['scalar', 'vector', 'array', 'matrix'] as const;
export type ArrayStyle = (typeof STYLES)[number];

/** A transfer is a function of s or z, and a curve one of the time t or the step k. A static gain has no variable. */
export interface Time {
  readonly variable?: 's' | 'z' | 't' | 'k';
  readonly sample?: Expression;
}

export type SystemMatrices = Readonly<Record<'A' | 'B' | 'C', Quantity> & Partial<Record<'D' | 'E', Quantity>>>;

/** A number, a matrix or, with `time`, a system. */
export interface Quantity {
  readonly kind: 'quantity';
  readonly formula: Expression;
  readonly rows: number;
  readonly columns: number;
  readonly style: ArrayStyle;
  readonly entry: (row: number, column: number) => Expression;
  /** The formula is the entries between brackets. */
  readonly isWrittenOut?: boolean;
  readonly time?: Time;
  readonly hasDelay?: boolean;
  /** Of a system that was given by them. */
  readonly matrices?: SystemMatrices;
  /** Of a system straight from its coefficients, roots or matrices: the one that they give in another time. */
  readonly inTime?: (time: Time) => Quantity;
  /** Of coefficients that were given by factors or roots: their polynomial in that shape. */
  readonly polynomial?: (x: Expression) => Expression;
}

type Shape = Pick<Quantity, 'rows' | 'columns' | 'style'>;

export type CodeValue =
  | Quantity
  | { readonly kind: 'complex'; readonly real: Expression; readonly imaginary: Expression }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'constant'; readonly name: 'true' | 'false' | 'none' }
  /** A list or tuple of Python, or a vector with complex numbers. `array` is the same under the name that it was given. */
  | { readonly kind: 'list'; readonly items: readonly CodeValue[]; readonly array?: Quantity }
  | { readonly kind: 'cells'; readonly rows: readonly (readonly CodeValue[])[] }
  /** One of the results of a conversion such as ss2tf. They are not computed, and mean something only together. */
  | { readonly kind: 'part'; readonly index: number; readonly count: number; readonly whole: (time: Time) => Quantity };

export function isCurve({ time }: Pick<Quantity, 'time'>): boolean {
  return time?.variable === 't' || time?.variable === 'k';
}

export function isScalar({ rows, columns }: Quantity): boolean {
  return rows === 1 && columns === 1;
}

export function sizeOf({ rows, columns }: Quantity): string {
  return `${rows}×${columns}`;
}

export function scalar(formula: Expression, time?: Time): Quantity {
  f.checkSize(formula);
  return { kind: 'quantity', formula, rows: 1, columns: 1, style: 'scalar', entry: () => formula, time };
}

export function shaped(
  formula: Expression,
  rows: number,
  columns: number,
  style: ArrayStyle,
  entry: Quantity['entry'],
): Quantity {
  if (Math.max(rows, columns) > LONGEST_SIDE) refuse(`A matrix may have at most ${LONGEST_SIDE} rows and columns.`);
  f.checkSize(formula);
  return rows === 1 && columns === 1 ? { ...scalar(formula), style } : { kind: 'quantity', formula, rows, columns, style, entry };
}

export function gridOf({ rows, columns, entry }: Pick<Quantity, 'rows' | 'columns' | 'entry'>): Expression[][] {
  charge('build', rows * columns);
  return Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
}

export function writtenOut(rows: number, columns: number, style: ArrayStyle, entry: Quantity['entry']): Quantity {
  const grid = gridOf({ rows, columns, entry });
  const formula = rows === 1 && columns === 1 ? grid[0][0] : f.matrix(grid);
  return { ...shaped(formula, rows, columns, style, (i, j) => grid[i][j]), isWrittenOut: true };
}

export function rowOf(entries: readonly Expression[], style: ArrayStyle): Quantity {
  return writtenOut(1, entries.length, style, (_, j) => entries[j]);
}

/** What an operation makes of some parts. `whole` is its formula, where Preal can say it without writing the entries out. */
export function madeOf(
  parts: readonly Quantity[],
  { rows, columns, style }: Shape,
  entry: Quantity['entry'],
  whole?: Expression,
): Quantity {
  return inheriting(whole ? shaped(whole, rows, columns, style, entry) : writtenOut(rows, columns, style, entry), parts);
}

export function transpose(a: Quantity): Quantity {
  const [shape, whole] = [{ ...a, rows: a.columns, columns: a.rows }, a.isWrittenOut ? undefined : f.transpose(a.formula)];
  return isScalar(a) ? a : madeOf([a], shape, (i, j) => a.entry(j, i), whole);
}

function commonTime(a: Time | undefined, b: Time | undefined): Time | undefined {
  if (!a || !b) return a ?? b;
  if (a.variable && b.variable && a.variable !== b.variable)
    refuse(
      isCurve({ time: a }) === isCurve({ time: b })
        ? 'This mixes continuous and discrete time.'
        : 'This mixes a transfer with a function of time.',
    );
  if (a.sample && b.sample && !f.areSame(a.sample, b.sample) && f.estimate(a.sample) !== f.estimate(b.sample)) {
    refuse('This combines systems with different sample times.');
  }
  return { variable: a.variable ?? b.variable, sample: a.sample ?? b.sample };
}

/** What is made of systems is a system, in their time. */
export function inheriting(result: Quantity, parts: readonly Quantity[]): Quantity {
  const time = parts.reduce((common, part) => commonTime(common, part.time), result.time);
  return { ...result, time, hasDelay: result.hasDelay || parts.some((part) => part.hasDelay) };
}

export function widestStyle(parts: readonly Quantity[]): ArrayStyle {
  return STYLES.findLast((style) => parts.some((part) => part.style === style)) ?? 'matrix';
}

/** For each row or column of the whole, the block that has it and its position there. */
function placesIn<T>(blocks: readonly T[], extent: (block: T) => number): [number, number][] {
  return blocks.flatMap((block, k) => {
    charge('build', extent(block));
    return Array.from({ length: extent(block) }, (_, within): [number, number] => [k, within]);
  });
}

function startsWithMatrix(a: Expression): boolean {
  const [first] = a.kind === 'call' || a.kind === 'negative' ? [] : childrenOf<Expression>(a);
  return a.kind === 'matrix' || (first !== undefined && startsWithMatrix(first));
}

/** Puts blocks side by side and those rows below each other. */
export function concatenate(blocks: readonly (readonly Quantity[])[], style: ArrayStyle): Quantity {
  const kept = blocks.map((row) => row.filter(({ rows, columns }) => rows * columns > 0)).filter((row) => row.length > 0);
  const parts = kept.flat();
  if (parts.length === 1) return { ...parts[0], style };
  if (kept.some((row) => row.some(({ rows }) => rows !== row[0].rows))) refuse('The blocks of a row have different heights.');
  const across = kept.map((row) => placesIn(row, ({ columns }) => columns));
  const down = placesIn(kept, (row) => row[0].rows);
  const uneven = across.find(({ length }) => length !== across[0].length);
  if (uneven) refuse(`The rows of this matrix have different lengths: ${across[0].length} and ${uneven.length}.`);
  const entry: Quantity['entry'] = (i, j) => {
    const [row, rowWithin] = down[i];
    const [column, columnWithin] = across[row][j];
    return kept[row][column].entry(rowWithin, columnWithin);
  };
  // Blocks keep their names, but brackets within brackets would be read as rows.
  const keepsBlocks = !parts.every(isScalar) && parts.every(({ formula }) => !startsWithMatrix(formula));
  const whole = keepsBlocks ? f.matrix(kept.map((row) => row.map(({ formula }) => formula))) : undefined;
  return madeOf(parts, { rows: down.length, columns: across[0]?.length ?? 0, style }, entry, whole);
}

/** A list counts as the array that NumPy would make of it. */
export function quantityOf(value: CodeValue): Quantity {
  if (value.kind === 'quantity') return value;
  if (value.kind === 'complex') refuse('Complex numbers can be translated only as the zeros and poles of zpk.');
  if (value.kind === 'part') refuse('The results of a conversion can be translated only where they all make one system.');
  if (value.kind !== 'list') refuse('A number or a matrix is needed here.');
  if (value.array) return value.array;
  charge('build', value.items.length);
  const items = value.items.map(quantityOf);
  if (items.every((item) => isScalar(item) && (item.style === 'scalar' || (item.time && item.style === 'matrix')))) {
    const entries = items.map(({ formula }) => formula);
    return inheriting(rowOf(entries, 'vector'), items);
  }
  if (items.some(({ style }) => style !== 'vector')) refuse('An array must be a list of numbers, or a list of rows of numbers.');
  return concatenate(
    items.map((item) => [item]),
    'array',
  );
}

export function numbersOf(value: CodeValue): Quantity {
  const quantity = quantityOf(value);
  return quantity.time
    ? refuse(
        isCurve(quantity)
          ? 'Constant numbers are needed here, and this depends on time.'
          : 'Numbers are needed here, not a system.',
      )
    : quantity;
}

export function numberOf(value: CodeValue): Expression {
  const quantity = numbersOf(value);
  return isScalar(quantity) ? quantity.formula : refuse(`One number is needed here, not a ${sizeOf(quantity)} matrix.`);
}

export function wholeNumberOf(value: CodeValue, least = 0): number {
  const number = f.estimate(numberOf(value));
  return Number.isSafeInteger(number) && number >= least ? number : refuse(`A whole number of at least ${least} is needed here.`);
}

/** The entries of a row or a column. */
export function entriesOf(value: CodeValue): Expression[] {
  const quantity = numbersOf(value);
  if (Math.min(quantity.rows, quantity.columns) > 1)
    refuse(`A row or a column is needed here, not a ${sizeOf(quantity)} matrix.`);
  return gridOf(quantity).flat();
}
