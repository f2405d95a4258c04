/** Three ways to the x that minimizes |J·x − right|² + damping·|x|², for a dense J that is stored column after column. */
import { spend } from '../algebra/steps.js';
import { factorize, substitute } from './cholesky.js';
import { copyOf, joined, products, timesBlocks, zeroed } from './flat.js';
import { addMultiple, dot } from './vectors.js';

/** From a right side to x. The matrix is factored once, for any number of right sides. */
export type StepSolver = (right: ArrayLike<number>) => Float64Array;

/**
 * Prepares for the given columns of J, which has `rows` rows. The result takes those of them that are `free`, and its x has
 * one entry for each of these.
 */
export type StepMethod = (
  jacobian: Float64Array,
  rows: number,
  columns: readonly number[],
) => (free: readonly number[], damping: number) => StepSolver;

export function columnOf(matrix: Float64Array, rows: number, column: number): Float64Array {
  return matrix.subarray(column * rows, (column + 1) * rows);
}

/** Cholesky's method on JᵀJ: the fastest way for many residuals, since JᵀJ serves every damping. */
export const normalEquations: StepMethod = (jacobian, rows, columns) => {
  const chosen = joined(columns.map((column) => columnOf(jacobian, rows, column)));
  const gram = products(chosen, chosen, rows);
  return (free, damping) => {
    const [size, places] = [free.length, free.map((column) => columns.indexOf(column))];
    spend(1000 + 2 * size * size);
    const lower = zeroed(size * size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) lower[i * size + j] = gram[places[i] * columns.length + places[j]] + (i === j ? damping : 0);
    factorize(lower, size, damping);
    return (right) => {
      const pulls = timesBlocks(copyOf(right), chosen, rows);
      return substitute(lower, copyOf(places.map((place) => pulls[place])));
    };
  };
};

/** Cholesky's method on JJᵀ, for a matrix that is given by its rows, each of `size` entries. */
export function solverOfRows(rows: readonly ArrayLike<number>[], size: number, damping: number): StepSolver {
  const count = rows.length;
  spend(500 + count * (100 + count * (size / 2 + 4)));
  const lower = zeroed(count * count);
  for (let i = 0; i < count; i++)
    for (let j = 0; j <= i; j++) lower[i * count + j] = dot(rows[i], rows[j]) + (i === j ? damping : 0);
  factorize(lower, count, damping);
  return (right) => {
    const [weights, x] = [substitute(lower, copyOf(right)), zeroed(size)];
    rows.forEach((row, i) => addMultiple(x, weights[i], row));
    return x;
  };
}

/** Reflects `count` entries of `b` from `at` on, in the hyperplane normal to as many of `a` from `from` on. */
function reflect(a: Float64Array, from: number, b: Float64Array, at: number, count: number): void {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[from + i] * b[at + i];
  for (let i = 0; i < count; i++) b[at + i] -= sum * a[from + i];
}

/** QR by Householder's method, because the normal equations square a condition number that spread rates make large. */
export const householder: StepMethod = (jacobian, rows) => (free, damping) => {
  const [size, height] = [free.length, rows + free.length];
  spend(1000 + 2 * (rows + 8) * size * (size + 4));
  // J stands on √damping · I, so each reflection spans rows + 1 entries.
  const [a, diagonal] = [zeroed(height * size), zeroed(size)];
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < rows; i++) a[j * height + i] = jacobian[free[j] * rows + i];
    a[j * height + rows + j] = Math.sqrt(damping);
  }
  for (let j = 0; j < size; j++) {
    const from = j * height + j;
    let square = 0;
    for (let i = 0; i <= rows; i++) square += a[from + i] * a[from + i];
    diagonal[j] = a[from] > 0 ? -Math.sqrt(square) : Math.sqrt(square);
    const scale = 1 / Math.sqrt(square - a[from] * diagonal[j]);
    a[from] -= diagonal[j];
    for (let i = 0; i <= rows; i++) a[from + i] *= scale;
    for (let k = j + 1; k < size; k++) reflect(a, from, a, k * height + j, rows + 1);
  }
  return (right) => {
    const [b, x] = [zeroed(height), zeroed(size)];
    b.set(right);
    for (let j = 0; j < size; j++) reflect(a, j * height + j, b, j, rows + 1);
    for (let j = size - 1; j >= 0; j--) {
      let sum = b[j];
      for (let k = j + 1; k < size; k++) sum -= a[k * height + j] * x[k];
      x[j] = sum / diagonal[j];
    }
    return x;
  };
};
