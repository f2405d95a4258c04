/** Cholesky's method on flat arrays. It is written out because a library's allocations took half of a search's time. */
import { spend } from '../algebra/steps.js';

/** In place, on the lower triangle of a matrix of size n. No pivot of the exact matrix is below `least`. */
export function factorize(matrix: Float64Array, n: number, least: number): void {
  spend(n * n * (n / 5 + 4));
  for (let i = 0; i < n; i++) {
    const own = i * n;
    let first = 0;
    while (first < i && matrix[own + first] === 0) first++;
    for (let j = first; j <= i; j++) {
      const other = j * n;
      let even = matrix[own + j];
      let odd = 0;
      let k = first;
      for (; k + 1 < j; k += 2) {
        even -= matrix[own + k] * matrix[other + k];
        odd -= matrix[own + k + 1] * matrix[other + k + 1];
      }
      if (k < j) even -= matrix[own + k] * matrix[other + k];
      matrix[own + j] = i === j ? Math.sqrt(Math.max(even + odd, least)) : (even + odd) / matrix[other + j];
    }
  }
}

/** Multiplies each n entries of `x` by the inverse of the factor, in place. */
export function substituteForward(lower: Float64Array, n: number, x: Float64Array): Float64Array {
  spend(x.length * n);
  for (let start = 0; start < x.length; start += n)
    for (let i = 0; i < n; i++) {
      let sum = x[start + i];
      for (let k = 0; k < i; k++) sum -= lower[i * n + k] * x[start + k];
      x[start + i] = sum / lower[i * n + i];
    }
  return x;
}

/** Turns the right side `x` into the solution. */
export function substitute(lower: Float64Array, x: Float64Array): Float64Array {
  const n = x.length;
  spend(n * n);
  substituteForward(lower, n, x);
  for (let i = n - 1; i >= 0; i--) {
    const value = (x[i] /= lower[i * n + i]);
    for (let k = 0; k < i; k++) x[k] -= lower[i * n + k] * value;
  }
  return x;
}
