/** Preconditioned conjugate gradients, stopped early, for steps that need not be accurate. */
import { spend } from '../algebra/steps.js';
import { copyOf, zeroed } from './flat.js';
import { addMultiple, dot } from './vectors.js';

/** A symmetric positive definite map. It returns a new array. */
export type Operator = (x: Float64Array) => Float64Array;

/** Nash and Sofer's rule: stop once an iteration gains less than this share of the mean gain so far. */
const LEAST_GAIN = 0.15;

/** An x that nearly minimizes xᵀ·matrix·x/2 − rightᵀx. `preconditioner` is near the inverse of the matrix. */
export function conjugateGradients(matrix: Operator, preconditioner: Operator, right: Float64Array, most: number): Float64Array {
  const [x, residual] = [zeroed(right.length), copyOf(right)];
  let direction = preconditioner(residual);
  let [size, gained] = [dot(residual, direction), 0];
  for (let count = 1; count <= most && size > 0; count++) {
    spend(200 + 10 * x.length);
    const image = matrix(direction);
    const length = size / dot(direction, image);
    if (!(length > 0)) break;
    addMultiple(x, length, direction);
    addMultiple(residual, -length, image);
    gained += length * size;
    if (count * length * size < LEAST_GAIN * gained) break;
    const next = preconditioner(residual);
    const nextSize = dot(residual, next);
    addMultiple(next, nextSize / size, direction);
    [direction, size] = [next, nextSize];
  }
  return x;
}
