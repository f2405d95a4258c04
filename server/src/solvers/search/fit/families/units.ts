/** The units in which a fit sees a transfer, and the way from its entries back to a system. */
import { roundToDigits } from '../../../../algebra/format.js';
import { indices } from '../../../../algebra/lists.js';
import * as M from '../../../../algebra/matrix.js';
import * as P from '../../../../algebra/polynomial.js';
import type { Polynomial } from '../../../../algebra/polynomial.js';
import * as Q from '../../../../algebra/rational.js';
import type { Rational } from '../../../../algebra/rational.js';
import { rootsOf } from '../../../../algebra/roots/index.js';
import { markovOfRatio, overMonic, take } from '../../../../systems/markov.js';
import type { Ratio, MarkovParameter } from '../../../../systems/markov.js';
import { delaysIn } from '../../../../systems/state-space.js';
import type { StateSpace } from '../../../../systems/state-space.js';
import type { Domain } from '../../../../systems/transfer.js';
import type { EntrySlot } from '../family.js';

/** The centre lies this far from the leftmost pole towards the rightmost, which then stays the largest in modulus. */
const CENTRE_SHARE = 0.25;
/** The centre is a multiple of one over this, which keeps the exact numbers short. */
const CENTRE_DENOMINATOR = 8;

/** The fit's A is the true one over `time`. Less `centre` on its diagonal, it has its poles in about the unit circle. */
export interface ScaledTime {
  readonly time: Rational;
  readonly centre: Rational;
}

export function timeScaleFor(domain: Domain, denominator: Polynomial): ScaledTime {
  const poles = rootsOf(denominator);
  const [left, right] = [Math.min, Math.max].map((pick) => pick(...poles.map((pole) => pole.re)));
  const centre = domain === 'continuous' ? left + CENTRE_SHARE * (right - left) : 0;
  const radius = Math.max(...poles.map(({ re, im }) => Math.hypot(re - centre, im))) || Math.abs(centre) || 1;
  const time = Q.fromDigits(radius, 1);
  return { time, centre: Q.of(Q.floor(Q.fromFloat((CENTRE_DENOMINATOR * centre) / Q.toFloat(time))), CENTRE_DENOMINATOR) };
}

/** The Markov parameters of an entry in that time scale. */
export function markovBy({ time, centre }: ScaledTime, { numerator, denominator }: Ratio, count: number): MarkovParameter[] {
  const [above, below] = [numerator, denominator].map((a) => P.shift(P.scaleArgument(a, time), centre));
  return take(markovOfRatio(overMonic(above, below)), count);
}

/** What the fit's inputs and outputs are multiplied by. */
export interface Gains {
  readonly inputs: readonly Rational[];
  readonly outputs: readonly Rational[];
}

/** Gains that bring the largest of these sizes in each row and each column to about 1. */
export function gainsFor(sizes: M.Matrix): Gains {
  const short = (values: M.Vector): Rational => (values.every(Q.isZero) ? Q.ONE : roundToDigits(values.reduce(Q.max), 1));
  const outputs = sizes.map(short);
  return { outputs, inputs: M.transpose(M.map(sizes, (size, i) => Q.div(size, outputs[i]))).map(short) };
}

export interface Dimensions {
  readonly domain: Domain;
  readonly order: number;
  readonly inputs: number;
  readonly outputs: number;
}

/** Row by row, the entries of A, B and C, and then those of A and B for each further delay. */
export function slotsOf({ domain, order, inputs, outputs }: Dimensions, delays: readonly number[] = []): EntrySlot[] {
  return [0, ...delays].flatMap((delay) =>
    indices(delay === 0 ? order + outputs : order).flatMap((row) =>
      indices(row < order ? order + inputs : order).map((column) => {
        const isDiagonal = row === column;
        return { row, column, delay, isDiagonal, signed: isDiagonal && delay === 0 && domain === 'continuous' };
      }),
    ),
  );
}

export function systemOf(
  shape: Dimensions,
  slots: readonly EntrySlot[],
  entries: M.Vector,
  { time }: ScaledTime,
  gains: Gains,
): StateSpace {
  const { domain, order, inputs, outputs } = shape;
  const delays = indices(slots.reduce((most, { delay }) => Math.max(most, delay), 0) + 1);
  const [A, B, C] = [delays.map(() => M.zeros(order, order)), delays.map(() => M.zeros(order, inputs)), M.zeros(outputs, order)];
  slots.forEach(({ row, column, delay }, k) => {
    if (row >= order + outputs) return;
    if (row >= order) C[row - order][column] = Q.mul(entries[k], gains.outputs[row - order]);
    else if (column < order) A[delay][row][column] = Q.mul(entries[k], time);
    else B[delay][row][column - order] = Q.mul(Q.mul(entries[k], time), gains.inputs[column - order]);
  });
  return { domain, A: A.slice(0, delaysIn(A) + 1), B: B.slice(0, delaysIn(B) + 1), C, D: [M.zeros(outputs, inputs)] };
}
