/** Matrices that lie row by row in flat arrays. A library's allocations would take most of a fit's time. */
import { spend } from '../algebra/steps.js';

/** Small arrays are cut from buffers of so many floats. A typed array with a buffer of its own takes twenty times as long to make. */
const POOL_SIZE = 8192;
let [pool, used] = [new ArrayBuffer(0), 0];

export function zeroed(length: number): Float64Array {
  if (length > POOL_SIZE / 4) return new Float64Array(length);
  if (used + 8 * length > pool.byteLength) [pool, used] = [new ArrayBuffer(8 * POOL_SIZE), 0];
  used += 8 * length;
  return new Float64Array(pool, used - 8 * length, length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = zeroed(values.length);
  copy.set(values);
  return copy;
}

export function rowOf(matrix: Float64Array, index: number, width: number): Float64Array {
  return matrix.subarray(index * width, (index + 1) * width);
}

export function transposed(matrix: Float64Array, width: number): Float64Array {
  spend(100 + 2 * matrix.length);
  const [result, height] = [zeroed(matrix.length), (matrix.length / width) | 0];
  for (let i = 0; i < height; i++) for (let j = 0; j < width; j++) result[j * height + i] = matrix[i * width + j];
  return result;
}

/** left · rightᵀ, for rows of this width. Three rows of each at once give nine products for six reads. */
// prettier-ignore
export function products(left: Float64Array, right: Float64Array, width: number): Float64Array {
  const rows = (left.length / width) | 0, columns = (right.length / width) | 0;
  const isSymmetric = left === right;
  spend(100 + rows * (isSymmetric ? (columns + 3) / 2 : columns) * (2 + 0.7 * width));
  const result = zeroed(rows * columns);
  for (let i = 0; i < rows; i += 3) {
    const i1 = Math.min(i + 1, rows - 1), i2 = Math.min(i + 2, rows - 1);
    const a = i * width, b = i1 * width, c = i2 * width;
    for (let j = 0; j < (isSymmetric ? i + 1 : columns); j += 3) {
      const j1 = Math.min(j + 1, columns - 1), j2 = Math.min(j + 2, columns - 1);
      const x = j * width, y = j1 * width, z = j2 * width;
      let ax = 0, ay = 0, az = 0, bx = 0, by = 0, bz = 0, cx = 0, cy = 0, cz = 0;
      for (let k = 0; k < width; k++) {
        const ofA = left[(a + k) | 0], ofB = left[(b + k) | 0], ofC = left[(c + k) | 0];
        const ofX = right[(x + k) | 0], ofY = right[(y + k) | 0], ofZ = right[(z + k) | 0];
        ax += ofA * ofX; ay += ofA * ofY; az += ofA * ofZ;
        bx += ofB * ofX; by += ofB * ofY; bz += ofB * ofZ;
        cx += ofC * ofX; cy += ofC * ofY; cz += ofC * ofZ;
      }
      result[i * columns + j] = ax; result[i * columns + j1] = ay; result[i * columns + j2] = az;
      result[i1 * columns + j] = bx; result[i1 * columns + j1] = by; result[i1 * columns + j2] = bz;
      result[i2 * columns + j] = cx; result[i2 * columns + j1] = cy; result[i2 * columns + j2] = cz;
    }
  }
  if (isSymmetric) for (let i = 0; i < rows; i++) for (let j = 0; j < i; j++) result[j * rows + i] = result[i * rows + j];
  return result;
}

/** Each row of `rows` times the transpose of its own block of `blocks`. Four sums at once do not wait for each other. */
// prettier-ignore
export function timesBlocks(rows: Float64Array, blocks: Float64Array, width: number): Float64Array {
  const result = zeroed((blocks.length / width) | 0), height = (blocks.length / rows.length) | 0;
  spend(100 + result.length * (2 + 1.2 * width));
  for (let start = 0, first = 0; start < rows.length; start += width, first += height)
    for (let i = first, last = first + height - 1; i <= last; i += 4) {
      const i1 = Math.min(i + 1, last), i2 = Math.min(i + 2, last), i3 = Math.min(i + 3, last);
      const a = i * width, b = i1 * width, c = i2 * width, d = i3 * width;
      let sumA = 0, sumB = 0, sumC = 0, sumD = 0;
      for (let k = 0; k < width; k++) {
        const x = rows[(start + k) | 0];
        sumA += x * blocks[(a + k) | 0]; sumB += x * blocks[(b + k) | 0];
        sumC += x * blocks[(c + k) | 0]; sumD += x * blocks[(d + k) | 0];
      }
      result[i] = sumA; result[i1] = sumB; result[i2] = sumC; result[i3] = sumD;
    }
  return result;
}

/** `lengths` gets those that the rows had. */
export function withUnitRows(matrix: Float64Array, width: number, lengths?: Float64Array): Float64Array {
  spend(100 + 2 * matrix.length);
  const result = zeroed(matrix.length);
  for (let start = 0; start < matrix.length; start += width) {
    let sum = 0;
    for (let k = start; k < start + width; k++) sum += matrix[k] ** 2;
    const factor = 1 / Math.sqrt(sum || 1);
    for (let k = start; k < start + width; k++) result[k] = matrix[k] * factor;
    if (lengths) lengths[start / width] = Math.sqrt(sum);
  }
  return result;
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  const result = zeroed(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((start, part) => (result.set(part, start), start + part.length), 0);
  return result;
}
