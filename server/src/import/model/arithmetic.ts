/** Operations on quantities. Preal has no operation that goes entry by entry, so those are written out. */
import { refuse } from '../refusal.js';
import { charge } from '../steps.js';
import * as f from './formula.js';
import type { Expression } from '../../expression/tree.js';
import { concatenate, isCurve, isScalar, madeOf, scalar, shaped, sizeOf, widestStyle, writtenOut } from './value.js';
import type { Quantity, ArrayStyle } from './value.js';

type Combine = (a: Expression, b: Expression) => Expression;

function unknownEntry(): never {
  refuse('The entries of an inverse, a power or a connection of matrices cannot be taken one by one.');
}

function misfit(a: Quantity, b: Quantity): never {
  refuse(`The sizes ${sizeOf(a)} and ${sizeOf(b)} do not fit this operation.`);
}

/** A result whose entries have no formulas of their own. */
export function opaque(formula: Expression, rows: number, columns: number, parts: readonly Quantity[]): Quantity {
  return madeOf(parts, { rows, columns, style: widestStyle(parts) }, unknownEntry, formula);
}

function paired(a: Quantity, b: Quantity, combine: Combine, whole?: Expression): Quantity {
  // MATLAB, NumPy and R would repeat the smaller one, each in its own way.
  if (!isScalar(a) && !isScalar(b) && sizeOf(a) !== sizeOf(b)) misfit(a, b);
  const shape = { ...(isScalar(a) ? b : a), style: widestStyle([a, b]) };
  return madeOf([a, b], shape, (i, j) => combine(a.entry(i, j), b.entry(i, j)), whole);
}

export function sum(a: Quantity, b: Quantity, combine: Combine = f.add): Quantity {
  if (isScalar(a) && isScalar(b) && f.isZero(b.formula)) return paired(a, b, combine, a.formula);
  if (isScalar(a) && isScalar(b) && f.isZero(a.formula) && combine === f.add) return paired(a, b, combine, b.formula);
  if (isScalar(a) === isScalar(b)) return paired(a, b, combine, combine(a.formula, b.formula));
  if (a.time || b.time) misfit(a, b);
  return paired(a, b, combine);
}

export function entrywiseProduct(a: Quantity, b: Quantity): Quantity {
  return paired(a, b, f.term, isScalar(a) || isScalar(b) ? f.multiply(a.formula, b.formula) : undefined);
}

export function entrywiseQuotient(a: Quantity, b: Quantity): Quantity {
  return paired(a, b, f.divide, isScalar(b) ? f.divide(a.formula, b.formula) : undefined);
}

export function entrywisePower(a: Quantity, b: Quantity): Quantity {
  if (b.time && !isCurve(b)) refuse('An exponent must be a number. A delay is written exp(-2*s).');
  return paired(a, b, f.power);
}

export function mapped(a: Quantity, change: (entry: Expression) => Expression, whole?: Expression): Quantity {
  return madeOf([a], a, (i, j) => change(a.entry(i, j)), whole);
}

export function negative(a: Quantity): Quantity {
  return mapped(a, f.negate, a.isWrittenOut ? undefined : f.negate(a.formula));
}

export function product(a: Quantity, b: Quantity): Quantity {
  if (isScalar(a) || isScalar(b)) return entrywiseProduct(a, b);
  if (a.columns !== b.rows) misfit(a, b);
  const entry: Quantity['entry'] = (i, j) => {
    charge('build', a.columns);
    return f.sum(Array.from({ length: a.columns }, (_, k) => f.term(a.entry(i, k), b.entry(k, j))));
  };
  const whole = f.multiply(a.formula, b.formula);
  // A row times a column is a number, and must stay together where it meets another matrix. As a sum, it gets brackets.
  const formula: Expression = a.rows === 1 && b.columns === 1 ? { kind: 'sum', parts: [whole] } : whole;
  return madeOf([a, b], { rows: a.rows, columns: b.columns, style: widestStyle([a, b]) }, entry, formula);
}

export function matrixPower(a: Quantity, b: Quantity): Quantity {
  if (isScalar(a) && isScalar(b)) return entrywisePower(a, b);
  if (a.rows !== a.columns || !isScalar(b) || !Number.isInteger(f.estimate(b.formula))) {
    refuse('Only a whole power of a square matrix can be translated.');
  }
  return opaque(f.power(a.formula, b.formula), a.rows, a.rows, [a]);
}

export function inverse(a: Quantity): Quantity {
  if (a.rows !== a.columns) refuse(`A ${sizeOf(a)} matrix has no inverse, and least squares cannot be translated.`);
  return isScalar(a) ? entrywiseQuotient(scalar(f.ONE), a) : matrixPower(a, scalar(f.integer(-1)));
}

export function quotient(a: Quantity, b: Quantity): Quantity {
  if (isScalar(b)) return entrywiseQuotient(a, b);
  return a.columns === b.rows ? product(a, inverse(b)) : misfit(a, b);
}

export function leftQuotient(a: Quantity, b: Quantity): Quantity {
  if (isScalar(a)) return entrywiseQuotient(b, a);
  return a.rows === b.rows ? product(inverse(a), b) : misfit(a, b);
}

export function diagonalMatrix(entries: readonly Expression[], offset: number, style: ArrayStyle): Quantity {
  const size = entries.length + Math.abs(offset);
  return writtenOut(size, size, style, (i, j) => (j - i === offset ? entries[Math.min(i, j)] : f.ZERO));
}

/** Of zeros or of ones. `written` are its sizes as the text gives them. */
export function constantMatrix(
  digit: Expression,
  rows: number,
  columns: number,
  style: ArrayStyle,
  written = [rows, columns].map(f.integer),
): Quantity {
  return shaped(
    rows * columns === 1 ? digit : f.call(digit === f.ZERO ? 'zeros' : 'ones', ...written),
    rows,
    columns,
    style,
    () => digit,
  );
}

export function blockDiagonal(blocks: readonly Quantity[]): Quantity {
  const style = widestStyle(blocks);
  return concatenate(
    blocks.map((block, i) =>
      blocks.map(({ columns }, j) => (i === j ? block : constantMatrix(f.ZERO, block.rows, columns, 'matrix'))),
    ),
    style === 'scalar' || style === 'vector' ? 'array' : style,
  );
}

export function identity(size: number, style: ArrayStyle, written = f.integer(size)): Quantity {
  return shaped(size === 1 ? f.ONE : f.call('eye', written), size, size, style, (i, j) => (i === j ? f.ONE : f.ZERO));
}
