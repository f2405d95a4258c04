/** A model's frequency response beside a wanted one. It needs no expansion of the transfer, so it serves models of any size. */
import { spend } from '../algebra/steps.js';
import * as C from '../numeric/complex.js';
import type { Complex } from '../numeric/complex.js';
import { zeroed } from '../numeric/flat.js';
import type { Entry } from '../systems/transfer.js';
import type { Layout, Observations } from './fitter.js';
import type { FrequencyPoint } from './frequencies.js';

/**
 * Gauss's elimination on the table [xI − A, B; −C, D] leaves the response in its last block. Substituting back puts
 * (xI − A)⁻¹B and −C(xI − A)⁻¹ beside that. Beyond the modes of a positive system no pivoting is needed, and so its zeros stay exact.
 */
class Table {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly width: number;
  private readonly height: number;
  private readonly order: number;
  /** By entry of the model: its place in the table, its sign there, and its delay. */
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly signs: Int32Array;
  private readonly delays: Int32Array;
  /** By entry, the value of its delay at the present point. */
  private readonly lagRe: Float64Array;
  private readonly lagIm: Float64Array;
  /** For one entry of the response: how each row of the table is seen, and each column fed. Real and imaginary parts in turn. */
  private readonly seen: Float64Array;
  private readonly fed: Float64Array;

  constructor({ order, inputs, outputs, positions }: Layout) {
    spend(2000 + 30 * positions.length);
    [this.order, this.width, this.height] = [order, order + inputs, order + outputs];
    [this.re, this.im] = [0, 1].map(() => zeroed(this.height * this.width));
    [this.rows, this.columns, this.signs, this.delays] = [0, 1, 2, 3].map(() => new Int32Array(positions.length));
    [this.lagRe, this.lagIm] = [1, 0].map((part) => zeroed(positions.length).fill(part));
    [this.seen, this.fed] = [outputs, inputs].map((ports) => zeroed(2 * (order + ports)));
    positions.forEach(({ letter, delay, row, column }, k) => {
      const isFromState = letter === 'A' || letter === 'C';
      this.rows[k] = letter === 'A' || letter === 'B' ? row : order + row;
      this.columns[k] = isFromState ? column : order + column;
      this.signs[k] = isFromState ? -1 : 1;
      this.delays[k] = delay;
    });
  }

  /** Whether every pivot has a positive real part, which on the real axis means that all modes lie to the left. */
  solveAt({ x, lag }: FrequencyPoint, values: Float64Array): boolean {
    const { re, im, width, height, order, rows, columns, signs, delays, lagRe, lagIm } = this;
    re.fill(0);
    im.fill(0);
    for (let k = 0, [delay, delayed] = [0, C.ONE]; k < rows.length; k++) {
      if (delays[k] > 0) {
        if (delays[k] !== delay) delayed = C.power(lag, (delay = delays[k]));
        lagRe[k] = delayed.re;
        lagIm[k] = delayed.im;
      }
      re[rows[k] * width + columns[k]] += signs[k] * values[k] * lagRe[k];
      im[rows[k] * width + columns[k]] += signs[k] * values[k] * lagIm[k];
    }
    let isStable = true;
    for (let k = 0; k < order; k++) {
      const pivot = k * width + k;
      const real = re[pivot] + x.re;
      const imaginary = im[pivot] + x.im;
      const size = real * real + imaginary * imaginary;
      isStable &&= real > 0;
      re[pivot] = real / size;
      im[pivot] = -imaginary / size;
      this.divide(pivot, pivot + 1, (k + 1) * width, 1);
      this.subtract(k, k + 1, height, k + 1, width);
    }
    return isStable;
  }

  substituteBack(): void {
    const { width, height, order } = this;
    for (let k = order - 1; k >= 0; k--) {
      this.subtract(k, 0, k, order, width);
      this.divide(k * width + k, order * width + k, height * width, width);
      this.subtract(k, order, height, 0, k);
    }
  }

  /** Divides part of a row or a column by a pivot, whose place holds its reciprocal. */
  private divide(pivot: number, from: number, to: number, stride: number): void {
    const { re, im } = this;
    for (let at = from; at < to; at += stride) {
      const real = re[at];
      re[at] = real * re[pivot] - im[at] * im[pivot];
      im[at] = real * im[pivot] + im[at] * re[pivot];
    }
  }

  /** Takes the product of column k and row k from a block of the table. */
  private subtract(k: number, top: number, bottom: number, left: number, right: number): void {
    const { re, im, width } = this;
    let rows = 1;
    for (let row = top * width, pivot = k * width; row < bottom * width; row += width) {
      const c = re[row + k];
      const d = im[row + k];
      if (c === 0 && d === 0) continue;
      rows++;
      for (let j = left; j < right; j++) {
        const a = re[pivot + j];
        const b = im[pivot + j];
        re[row + j] -= c * a - d * b;
        im[row + j] -= c * b + d * a;
      }
    }
    spend(30 + 4 * rows * (right - left + 1));
  }

  responseAt({ row, column }: Entry): Complex {
    const place = (this.order + row) * this.width + this.order + column;
    return { re: this.re[place], im: this.im[place] };
  }

  /** The derivatives of one entry of the response, times `factor`, as rows `at` and `at + 1` of the Jacobian. */
  differentiate(entry: Entry, factor: Complex, jacobian: Float64Array, at: number): void {
    const { re, im, width, order, rows, columns, lagRe, lagIm, seen, fed } = this;
    const output = order + entry.row;
    const input = order + entry.column;
    seen[2 * output] = factor.re;
    seen[2 * output + 1] = factor.im;
    fed[2 * input] = 1;
    for (let k = 0; k < order; k++) {
      seen[2 * k] = factor.im * im[output * width + k] - factor.re * re[output * width + k];
      seen[2 * k + 1] = -factor.re * im[output * width + k] - factor.im * re[output * width + k];
      fed[2 * k] = re[k * width + input];
      fed[2 * k + 1] = im[k * width + input];
    }
    const height = (jacobian.length / rows.length) | 0;
    for (let k = 0, place = at; k < rows.length; k++, place += height) {
      const row = 2 * rows[k];
      const column = 2 * columns[k];
      const real = seen[row] * fed[column] - seen[row + 1] * fed[column + 1];
      const imaginary = seen[row] * fed[column + 1] + seen[row + 1] * fed[column];
      jacobian[place] = real * lagRe[k] - imaginary * lagIm[k];
      jacobian[place + 1] = real * lagIm[k] + imaginary * lagRe[k];
    }
    seen[2 * output] = seen[2 * output + 1] = fed[2 * input] = 0;
  }
}

export interface Measure {
  /** One for each comparison, in the order of the points. */
  readonly weights?: Float64Array;
  /** Takes the logarithm of the ratio for the difference. It is close to linear in logarithms of rates, however far off they are. */
  readonly isLogarithmic?: boolean;
  /** Rejects a model with a mode beyond the first point. */
  readonly mustBeStable?: boolean;
}

/** Each comparison gives two residuals: the real and the imaginary part of its error, as a share of its size. */
export function inFrequency(
  points: readonly FrequencyPoint[],
  { weights, isLogarithmic, mustBeStable }: Measure = {},
): Observations {
  const rows = 2 * points.reduce((count, { wanted }) => count + wanted.length, 0);
  return (layout) => {
    const [table, count] = [new Table(layout), layout.positions.length];
    return (values, withJacobian) => {
      spend(rows * (isLogarithmic ? 100 : 10) + count * (10 * points.length + (withJacobian ? 8 * rows : 0)));
      const [residuals, jacobian] = [zeroed(rows), zeroed(withJacobian ? rows * count : 0)];
      let at = 0;
      for (const point of points) {
        if (!table.solveAt(point, values) && mustBeStable && at === 0) return { residuals: residuals.fill(NaN), jacobian };
        if (withJacobian) table.substituteBack();
        for (const { entry, value, size } of point.wanted) {
          const given = table.responseAt(entry);
          const weight = (weights?.[at / 2] ?? 1) * (isLogarithmic ? Math.sqrt(C.modulus(value) / size) : 1 / size);
          const factor = { re: weight, im: 0 };
          if (weight > 0) {
            const ratio = isLogarithmic && C.divide(given, value);
            residuals[at] = weight * (ratio ? Math.log(C.modulus(ratio)) : given.re - value.re);
            residuals[at + 1] = weight * (ratio ? Math.atan2(ratio.im, ratio.re) : given.im - value.im);
            if (withJacobian) table.differentiate(entry, ratio ? C.divide(factor, given) : factor, jacobian, at);
          }
          at += 2;
        }
      }
      return { residuals, jacobian };
    };
  };
}

/** The modulus of each comparison's error. */
export function errorsOf(residuals: Float64Array): Float64Array {
  const errors = zeroed(residuals.length / 2);
  for (let k = 0; k < errors.length; k++) errors[k] = Math.sqrt(residuals[2 * k] ** 2 + residuals[2 * k + 1] ** 2);
  return errors;
}
