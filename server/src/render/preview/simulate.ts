/** Impulse and step responses of one channel. Nothing here decides anything. */
import { create, expmDependencies, matrixDependencies } from 'mathjs';
import * as M from '../../algebra/matrix.js';
import { spend } from '../../algebra/steps.js';
import type { Channel } from './channel.js';

export type Sample = readonly [time: number, value: number];

/** A jump is two samples at one time. */
export interface Responses {
  readonly impulse: Sample[];
  readonly step: Sample[];
}

const SAMPLES = 400;
const MOST_SAMPLES = 20_000;

const math = create({ expmDependencies, matrixDependencies });

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Undefined where the time scales are too far apart for mathjs, which scales by at most 2^30. */
function exponential(A: number[][]): number[][] | undefined {
  const norm = Math.max(...A.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
  if (!(norm < 2 ** 20)) return undefined;
  spend(20 * (20 + Math.log2(norm + 1)) * A.length ** 3);
  return math.expm(math.matrix(A)).toArray() as number[][];
}

export function simulateDiscrete({ A, B, C, direct }: Channel, horizon: number): Responses {
  spend(4 * horizon * A.length ** 2);
  const impulse: Sample[] = [];
  const step: Sample[] = [];
  let [state, sum] = [B[0]?.value ?? C.map(() => 0), 0];
  // An improper system answers before its input arrives.
  for (let time = 0 - Math.max(0, ...direct.map(({ power }) => power)); time <= horizon; time++) {
    const value = time > 0 ? dot(C, state) : (direct.find(({ power }) => power === -time)?.value ?? 0);
    if (time > 0) state = A.map((row) => dot(row, state));
    impulse.push([time, value]);
    step.push([time, (sum += value)]);
  }
  return { impulse, step };
}

/**
 * Steps by the matrix exponential, on a grid that divides the delay. That is exact but for delayed states, which are held
 * at their mean over each step. One more state integrates the impulse response into the step response.
 */
export function simulateContinuous({ A, loops, B, C, direct }: Channel, horizon: number, delay: number): Responses | undefined {
  const delayed = [...loops, ...B, ...direct].some(({ lag }) => lag > 0);
  const perDelay = delayed ? Math.ceil(((loops.length > 0 ? 3 : 1) * SAMPLES * delay) / horizon) : 1;
  const h = delayed ? delay / perDelay : horizon / SAMPLES;
  const count = Math.min(Math.round(horizon / h), MOST_SAMPLES);
  const n = A.length + 1;
  const rates = [...A, C].map((row) => [...row, 0]);
  // The exponential of [A, I; 0, 0] holds the integral of that of A beside it.
  const size = loops.length > 0 ? 2 * n : n;
  const blocks = exponential(M.build(size, size, (i, j) => h * (i >= n ? 0 : j < n ? rates[i][j] : Number(j === i + n))))?.slice(
    0,
    n,
  );
  if (!blocks) return undefined;
  spend(count * (4 * n * size + 10 * (loops.length + B.length + direct.length) + 200));

  const responses: Responses = { impulse: [], step: [] };
  /** The states just before and just after each time of the grid. */
  const history: { before: number[]; after: number[] }[] = [];
  let [before, level] = [new Array<number>(n).fill(0), 0];
  const record = (index: number, state: number[]): void => {
    responses.impulse.push([index * h, dot(C, state)]);
    responses.step.push([index * h, state[n - 1] + level]);
  };
  for (let index = 0; index <= count; index++) {
    record(index, before);
    const kick = B.find(({ lag }) => lag * perDelay === index)?.value;
    const rise = direct.find(({ lag, power }) => power === 0 && lag * perDelay === index)?.value;
    const after = kick ? before.map((value, i) => value + (kick[i] ?? 0)) : before;
    level += rise ?? 0;
    if (kick || rise) record(index, after);
    history.push({ before, after });
    const extended = [...after, ...new Array<number>(size - n).fill(0)];
    for (const { lag, row, column, value } of loops) {
      const then = index - lag * perDelay;
      if (then >= 0) extended[n + row] += (value * (history[then].after[column] + history[then + 1].before[column])) / 2;
    }
    before = blocks.map((row) => dot(row, extended));
  }
  return responses;
}
