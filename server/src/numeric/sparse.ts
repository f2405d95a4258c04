/** Damped least squares for sparse rows, factored once for many right sides. */
import { spend } from '../algebra/steps.js';
import { factorize, substitute } from './cholesky.js';
import type { StepSolver } from './damped.js';
import { zeroed } from './flat.js';

/** The nonzero entries of a row of a Jacobian: their columns, and their values. */
export interface SparseRow {
  readonly at: readonly number[];
  readonly by: readonly number[];
}

export function along({ at, by }: SparseRow, step: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < at.length; k++) sum += by[k] * step[at[k]];
  return sum;
}

export function without({ at, by }: SparseRow, dropped: Uint8Array): SparseRow {
  spend(50 + 5 * at.length);
  const row: { at: number[]; by: number[] } = { at: [], by: [] };
  for (let k = 0; k < at.length; k++) if (!dropped[at[k]] && by[k] !== 0) row.by[row.at.push(at[k]) - 1] = by[k];
  return row;
}

export function addRow(target: Float64Array, factor: number, { at, by }: SparseRow): void {
  for (let k = 0; k < at.length; k++) target[at[k]] += factor * by[k];
}

function byUnknowns(given: readonly SparseRow[], used: readonly number[], length: number, damping: number): StepSolver {
  const [size, place] = [used.length, new Int32Array(length)];
  used.forEach((unknown, k) => (place[unknown] = k));
  const rows = size === length ? given : given.map(({ at, by }) => ({ at: at.map((unknown) => place[unknown]), by }));
  const matrix = zeroed(size * size);
  for (const { at, by } of rows) {
    spend(50 + 2 * at.length ** 2);
    for (let a = 0; a < at.length; a++) for (let b = 0; b < at.length; b++) matrix[at[a] * size + at[b]] += by[a] * by[b];
  }
  for (let k = 0; k < size; k++) matrix[k * size + k] += damping;
  factorize(matrix, size, damping);
  return (right) => {
    const x = zeroed(size);
    rows.forEach((row, i) => addRow(x, right[i], row));
    const all = zeroed(length);
    substitute(matrix, x).forEach((value, k) => (all[used[k]] = value));
    return all;
  };
}

/** Rows with one entry only add to the damping of their unknown, so the system has an equation for each of the others. */
function byRows(rows: readonly SparseRow[], size: number, damping: number): StepSolver {
  const stiffness = zeroed(size).fill(damping);
  for (const { at, by } of rows) if (at.length === 1) stiffness[at[0]] += by[0] ** 2;
  const long = rows.flatMap((row, i) => (row.at.length > 1 ? [i] : []));
  const count = long.length;
  const [matrix, spread] = [zeroed(count * count), zeroed(size)];
  for (let i = 0; i < count; i++) {
    const { at, by } = rows[long[i]];
    spend(size + (count - i) * (5 + 1.5 * at.length));
    spread.fill(0);
    for (let k = 0; k < at.length; k++) spread[at[k]] += by[k] / stiffness[at[k]];
    for (let j = i; j < count; j++) matrix[j * count + i] = along(rows[long[j]], spread) + (i === j ? 1 : 0);
  }
  factorize(matrix, count, 1);
  return (right) => {
    const [x, pull] = [zeroed(size), zeroed(size)];
    rows.forEach(({ at, by }, i) => at.length === 1 && (x[at[0]] += (by[0] * right[i]) / stiffness[at[0]]));
    const weights = zeroed(count);
    long.forEach((i, k) => (weights[k] = right[i] - along(rows[i], x)));
    substitute(matrix, weights).forEach((weight, k) => addRow(pull, weight, rows[long[k]]));
    for (let k = 0; k < size; k++) x[k] += pull[k] / stiffness[k];
    return x;
  };
}

/** Minimizes |rows · x − right|² + damping · |x|² through JᵀJ or JJᵀ, whichever is smaller. */
export function sparseSolver(rows: readonly SparseRow[], size: number, damping: number): StepSolver {
  spend(3000 + 40 * size + rows.reduce((sum, { at }) => sum + 100 + 6 * at.length, 0));
  const isUsed = new Uint8Array(size);
  for (const { at } of rows) for (const unknown of at) isUsed[unknown] = 1;
  const used = [...isUsed.keys()].filter((unknown) => isUsed[unknown]);
  const count = rows.filter((row) => row.at.length > 1).length;
  return count < used.length ? byRows(rows, size, damping) : byUnknowns(rows, used, size, damping);
}
