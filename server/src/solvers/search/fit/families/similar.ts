/** The minimal realizations of a transfer without delays: one of them in every basis T. A step is a matrix X, for the further change I + X. */
import { QrDecomposition } from 'ml-matrix';
import type { FixedPoint } from '../../../../algebra/fixed-point.js';
import * as M from '../../../../algebra/matrix.js';
import * as Q from '../../../../algebra/rational.js';
import { spend } from '../../../../algebra/steps.js';
import { balanceGently } from '../../../../numeric/balancing.js';
import { dot, norm } from '../../../../numeric/vectors.js';
import type { SparseRow } from '../../../../numeric/sparse.js';
import type { RealizationFamily, Precise } from '../family.js';
import type { MinimalRealization } from './minimal.js';
import { slotsOf, systemOf } from './units.js';
import type { Dimensions } from './units.js';

/** Rows are only combined for a pivot this many times larger, since a step's matrix is near the identity. */
const PIVOT_GAIN = 4;
/** Of the power method. A rough dominant mode is enough for a start. */
const POWER_STEPS = 50;

interface Basis {
  /** In the order of the slots: the rows of [A B], and then those of C. */
  readonly entries: Float64Array;
  readonly T: Float64Array;
}

/** The rows of `matrix`, which are so wide, with their first n entries multiplied by T. */
function multiplyRows(matrix: Float64Array, from: number, to: number, width: number, T: Float64Array, n: number): void {
  const row = new Float64Array(n);
  for (let start = from; start < to; start += width) {
    row.fill(0);
    for (let k = 0; k < n; k++) for (let j = 0, entry = matrix[start + k]; j < n; j++) row[j] += entry * T[k * n + j];
    matrix.set(row, start);
  }
}

/** T⁻¹ times the first n rows of `matrix`, by Gauss and Jordan. It uses T up. */
function divideRows(matrix: Float64Array, width: number, T: Float64Array, n: number): void {
  const addMultiple = (to: number, factor: number, from: number): void => {
    for (let j = 0; j < n; j++) T[to * n + j] += factor * T[from * n + j];
    for (let j = 0; j < width; j++) matrix[to * width + j] += factor * matrix[from * width + j];
  };
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(T[i * n + k]) > PIVOT_GAIN * Math.abs(T[best * n + k])) best = i;
    if (best !== k) addMultiple(k, 1, best);
    for (let i = 0; i < n; i++) if (i !== k) addMultiple(i, -T[i * n + k] / T[k * n + k], k);
  }
  for (let i = 0; i < n; i++) for (let j = 0; j < width; j++) matrix[i * width + j] /= T[i * n + i];
}

function changeBasis(basis: Basis, change: Float64Array, { order: n, inputs }: Dimensions): Basis {
  spend(3000 + 10 * n * basis.entries.length);
  const [entries, T, width] = [basis.entries.slice(), basis.T.slice(), n + inputs];
  multiplyRows(entries, 0, n * width, width, change, n);
  multiplyRows(entries, n * width, entries.length, n, change, n);
  multiplyRows(T, 0, n * n, n, change, n);
  divideRows(entries, width, change.slice(), n);
  return { entries, T };
}

/** The coordinates are the entries of T. */
function inBases(rows: readonly (readonly bigint[])[], n: number, numbers: FixedPoint): Precise {
  const square = (list: readonly bigint[]): bigint[][] => M.build(n, n, (i, j) => list[i * n + j]);
  return {
    values(point) {
      const columns = M.transpose(square(point));
      const right = rows.map((row) => row.map((entry, j) => (j < n ? numbers.dot(columns[j], row) : entry)));
      return numbers.solve(square(point), right.slice(0, n))?.concat(right.slice(n)).flat();
    },
    move(point, step) {
      const columns = M.transpose(square(step));
      return square(point).flatMap((row) => row.map((entry, j) => entry + numbers.dot(row, columns[j])));
    },
  };
}

/** The state that a long impulse leaves, which every positive realization has among its nonnegative ones. */
function lateState(rows: readonly (readonly number[])[], order: number, centre: number): number[] {
  spend(100 * order * order);
  let state = rows.slice(0, order).map((row) => row.slice(order).reduce((sum, entry) => sum + entry, 0));
  for (let k = 0; k < POWER_STEPS; k++) {
    const next = state.map((own, i) => dot(state, rows[i]) + (1 - centre) * own);
    const length = norm(next);
    state = next.map((entry) => entry / length);
  }
  return state;
}

/** Appends the rows C·A, C·A², … to those of [A B] and C. */
function withLaterOutputs<T>(
  rows: readonly T[][],
  { order, outputs }: Dimensions,
  later: number,
  times: (a: T[], b: T[]) => T,
): T[][] {
  const [all, columns] = [[...rows], M.transpose(rows.slice(0, order)).slice(0, order)];
  for (let k = 0; k < later * outputs; k++) all.push(columns.map((column) => times(column, all[order + k])));
  return all;
}

export interface SimilarFamily extends RealizationFamily<Basis> {
  /** The realization whose states are the columns of T, which lies row by row. */
  inBasis(T: Float64Array): Basis;
}

/** So many `later` outputs C·A, C·A², … follow C. They may have any sign, and only serve to be fixed. */
export function similarFamily(minimal: MinimalRealization, later = 0): SimilarFamily | undefined {
  const { shape, scaledTime, gains } = minimal;
  const { order } = shape;
  const own = minimal.floatRows();
  if (!own) return undefined;
  const floats = withLaterOutputs(own, shape, later, dot);
  const late = lateState(floats, order, Q.toFloat(scaledTime.centre));
  const slots = slotsOf({ ...shape, outputs: (later + 1) * shape.outputs }).map((slot) => ({
    ...slot,
    signed: slot.signed || slot.row >= order + shape.outputs,
  }));
  const width = order + shape.inputs;
  const rowStart = (row: number): number => (row < order ? row * width : order * width + (row - order) * order);
  const identity = new Float64Array(order * order).map((_, k) => (k % (order + 1) === 0 ? 1 : 0));
  const inBasis = (T: Float64Array): Basis => changeBasis({ entries: new Float64Array(floats.flat()), T: identity }, T, shape);
  return {
    inBasis,
    order,
    slots,
    size: order * order,
    movesEntries: false,
    unit: scaledTime.time,
    start(random) {
      spend(2e4 + 100 * order ** 3);
      const [from, to] = [(i: number): number => late[i], (): number => 0.5 + random()].map((first) => {
        const matrix = M.build(order, order, (i, j) => (j === 0 ? first(i) : 2 * random() - 1));
        const basis = new QrDecomposition(matrix).orthogonalMatrix;
        return basis.mul(
          Math.sign(
            dot(
              basis.getColumn(0),
              matrix.map((row) => row[0]),
            ),
          ),
        );
      });
      return inBasis(new Float64Array(from.mmul(to.transpose()).to1DArray()));
    },
    values: (basis) => basis.entries,
    gradients:
      ({ entries: values }, rescale) =>
      (index): SparseRow => {
        spend(100 + 25 * order);
        const { row, column } = slots[index];
        const [at, by, start] = [[] as number[], [] as number[], rowStart(row)];
        for (let k = 0; k < order; k++) {
          if (column < order && (rescale || k !== column)) by[at.push(k * order + column) - 1] = values[start + k];
          if (row < order && (rescale || k !== row)) by[at.push(row * order + k) - 1] = -values[k * width + column];
        }
        return { at, by };
      },
    move: (basis, step) =>
      changeBasis(
        basis,
        step.map((entry, k) => entry + identity[k]),
        shape,
      ),
    balance(basis) {
      const balanced = basis.entries.slice();
      const factors = balanceGently(balanced, slots, shape.order, shape.order + shape.outputs);
      return { entries: balanced, T: basis.T.map((entry, k) => entry / factors[k % order]) };
    },
    coordinates: ({ T }) => [...T],
    precise(numbers) {
      const rows = minimal.rowsIn(numbers);
      return (
        rows &&
        inBases(
          withLaterOutputs(rows, shape, later, (a, b) => numbers.dot(a, b)),
          order,
          numbers,
        )
      );
    },
    system: (values) => systemOf(shape, slots, values, scaledTime, gains),
  };
}
