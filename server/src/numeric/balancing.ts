/** Diagonal scalings that even out the rows and columns of a matrix. */
import { spend } from '../algebra/steps.js';

/** Osborne's step is the power 1/4 of a ratio of sums of squares. Where all states move at once, that could overshoot. */
const DAMPED_POWER = 0.2;

/**
 * Osborne's balancing, in place: each entry becomes A[i][j] · scales[j] / scales[i], with scales that even out the sums of
 * each row and its column. That keeps eigenvalues, and makes them and the small parts of eigenvectors accurate.
 */
export function balance(A: number[][], sweeps: number): number[] {
  const scales = A.map(() => 1);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let k = 0; k < A.length; k++) {
      let [row, column] = [0, 0];
      for (let j = 0; j < A.length; j++) if (j !== k) [row, column] = [row + Math.abs(A[k][j]), column + Math.abs(A[j][k])];
      const factor = Math.sqrt(row / column);
      if (!(factor > 0 && factor < Infinity)) continue;
      for (let j = 0; j < A.length; j++) {
        A[k][j] /= factor;
        A[j][k] *= factor;
      }
      scales[k] *= factor;
    }
  }
  return scales;
}

/**
 * One damped step of the same for all of `order` states at once, on the entries of [A B; C 0] at these places. Rows from
 * `rows` on are scaled but do not count. It serves between the steps of a fit, where a sweep of `balance` in its place finds fewer solutions.
 */
export function balanceGently(
  entries: Float64Array,
  places: readonly { readonly row: number; readonly column: number }[],
  order: number,
  rows: number,
): Float64Array {
  spend(1000 + 20 * places.length);
  const length = places.reduce((most, { row, column }) => Math.max(most, row, column), 0) + 1;
  const [into, outOf, factors] = [new Float64Array(length), new Float64Array(length), new Float64Array(length).fill(1)];
  for (let k = 0; k < places.length; k++) {
    const { row, column } = places[k];
    if (row === column || row >= rows) continue;
    into[row] += entries[k] ** 2;
    outOf[column] += entries[k] ** 2;
  }
  for (let k = 0; k < order; k++) if (into[k] > 0 && outOf[k] > 0) factors[k] = (outOf[k] / into[k]) ** DAMPED_POWER;
  for (let k = 0; k < places.length; k++) entries[k] *= factors[places[k].row] / factors[places[k].column];
  return factors;
}
