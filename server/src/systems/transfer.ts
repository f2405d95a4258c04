import * as M from '../algebra/matrix.js';
import { highestPower } from '../algebra/quasi/terms.js';
import * as F from '../algebra/rational-function.js';
import type { QuasiFunction, RationalFunction } from '../algebra/rational-function.js';
import { spend } from '../algebra/steps.js';

export type Domain = 'continuous' | 'discrete';

/** A transfer matrix of at least one entry. Only a continuous one holds w: a discrete delay is a power of 1/z. */
export interface AnyTransfer {
  readonly domain: Domain;
  readonly entries: readonly (readonly QuasiFunction[])[];
}

/** A transfer matrix with dense lists for the powers of w, as the solvers need it. Every one without delays is one. */
export interface Transfer extends AnyTransfer {
  readonly entries: readonly (readonly RationalFunction[])[];
}

/** A place in a matrix, counted from 0. */
export interface Entry {
  readonly row: number;
  readonly column: number;
}

export function variableOf(domain: Domain): 's' | 'z' {
  return domain === 'continuous' ? 's' : 'z';
}

export function isDenseTransfer(transfer: AnyTransfer): transfer is Transfer {
  return transfer.entries.every((row) => row.every(F.isDense));
}

export function hasDelay({ entries }: AnyTransfer): boolean {
  return entries.some((row) => row.some((entry) => !F.isDense(entry) || F.degreeInW(entry) > 0));
}

export function hasDelayInLoop({ entries }: AnyTransfer): boolean {
  return entries.some((row) => row.some(({ denominator }) => highestPower(denominator) > 0n));
}

export function excessDegree({ entries }: AnyTransfer): number {
  return M.flatten(entries).reduce((most, entry) => Math.max(most, F.excessDegree(entry)), 0);
}

export function isProper(transfer: AnyTransfer): boolean {
  return excessDegree(transfer) === 0;
}

export function transposeTransfer(transfer: Transfer): Transfer {
  return { domain: transfer.domain, entries: M.transpose(transfer.entries) };
}

/** Every entry with its place, row by row. */
export function entriesOf<T>(matrix: readonly (readonly T[])[]): { value: T; entry: Entry }[] {
  spend(200 * matrix.length * M.width(matrix));
  return M.flatten(matrix.map((values, row) => values.map((value, column) => ({ value, entry: { row, column } }))));
}

/** " in entry (2, 1)" for a sentence, or nothing where the matrix has one entry. */
export function inEntry(matrix: readonly (readonly unknown[])[], entry: Entry): string {
  return matrix.length === 1 && M.width(matrix) === 1 ? '' : ` in entry (${entry.row + 1}, ${entry.column + 1})`;
}
