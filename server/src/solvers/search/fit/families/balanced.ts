/** A minimal realization in long numbers whose states are about as easy to reach as to see, so that floats hold it well. */
import type { FixedPoint } from '../../../../algebra/fixed-point.js';
import * as Z from '../../../../algebra/integer.js';
import { indices } from '../../../../algebra/lists.js';
import * as M from '../../../../algebra/matrix.js';
import type { Dimensions } from './units.js';

/** In bits below 1. The result is that much less accurate than the arithmetic. */
export const SMALLEST_PIVOT = 200;

/** A millionth more. Near ties then go to the first, so that every precision gives the same basis. */
function beyondTies(size: bigint): bigint {
  return size + (size >> 20n);
}

/** The blocks on each side of the Hankel matrix: more than the order needs make the states better balanced. */
export function hankelBlocks({ order, inputs, outputs }: Dimensions): number {
  return order + Math.ceil(order / (inputs * outputs)) + 1;
}

/**
 * [A B; C 0] by Ho and Kalman's method, from twice `hankelBlocks` Markov parameters of each entry.
 * Elimination with complete pivoting stands in for the singular values.
 */
export function balancedRealization(
  markov: readonly (readonly (readonly bigint[])[])[],
  shape: Dimensions,
  numbers: FixedPoint,
): bigint[][] | undefined {
  const { order, inputs, outputs } = shape;
  const blocks = hankelBlocks(shape);
  const rest = M.build(
    blocks * outputs,
    (blocks + 1) * inputs,
    (i, j) => markov[i % outputs][j % inputs][Math.floor(i / outputs) + Math.floor(j / inputs)],
  );
  const [reach, seen, pivots]: [bigint[][], bigint[][], number[]] = [[], [], []];
  while (pivots.length < order) {
    let [row, column, size] = [0, 0, 0n];
    rest.forEach((entries, i) =>
      entries.forEach(
        (entry, j) => j < blocks * inputs && Z.abs(entry) > beyondTies(size) && ([row, column, size] = [i, j, Z.abs(entry)]),
      ),
    );
    if (Z.bitLength(size) < numbers.bits - SMALLEST_PIVOT) return undefined;
    const root = numbers.one << BigInt((Z.bitLength(beyondTies(size)) - numbers.bits) >> 1);
    const [down, across] = [numbers.div(root, rest[row][column]), numbers.div(numbers.one, root)];
    const [state, output] = [
      rest[row].map((entry) => numbers.mul(entry, across)),
      rest.map((entries) => numbers.mul(entries[column], down)),
    ];
    rest.forEach((entries, i) => output[i] !== 0n && state.forEach((entry, j) => (entries[j] -= numbers.mul(output[i], entry))));
    reach.push(state);
    seen.push(output);
    pivots.push(column);
  }
  // A takes each column of the reachability matrix to the one a block later.
  const columnsAt = (shift: number): bigint[][] => pivots.map((column) => reach.map((state) => state[column + shift]));
  const transposed = numbers.solve(columnsAt(0), columnsAt(inputs));
  return (
    transposed && [
      ...M.transpose(transposed).map((row, i) => [...row, ...reach[i].slice(0, inputs)]),
      ...indices(outputs).map((i) => seen.map((output) => output[i])),
    ]
  );
}
