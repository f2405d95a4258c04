/** Responses of continuous systems on a grid of times. The undelayed part advances exactly, so stiffness does no harm. */
import { spend } from '../../algebra/steps.js';
import { evolve } from '../../numeric/exponential.js';
import type { FloatSystem, Gain } from './float-system.js';

export interface TimeGrid {
  readonly step: number;
  readonly count: number;
  /** Steps in one delay. Where it is not whole, each delay is rounded to the nearest step. */
  readonly stepsPerDelay: number;
}

export type TestSignal = 'impulse' | 'step';
export type Curve = readonly (readonly [time: number, value: number])[];
/** From an input to each output's curve. */
export type Simulation = (kind: TestSignal, input: number) => Curve[];

/** Undefined where floats cannot hold the system. */
export function simulator(
  system: FloatSystem,
  outputs: number,
  { step, count, stepsPerDelay }: TimeGrid,
): Simulation | undefined {
  const n = system.order;
  const lag = ({ delay }: Gain): number => Math.round(delay * stepsPerDelay);
  const delayed = system.A.filter((gain) => lag(gain) > 0);
  const forced = [...new Set([...system.B, ...delayed].map(({ row }) => row))];
  // The columns after the first n integrate a forcing that is constant over the step.
  const size = Math.max(n + forced.length, 1);
  const generator = new Float64Array(size * size);
  for (const gain of system.A) if (lag(gain) === 0) generator[gain.row * size + gain.column] += gain.value * step;
  forced.forEach((row, k) => (generator[row * size + n + k] = 1));
  const identity = generator.map((_, k) => Number(k % (size + 1) === 0));
  const advance: Float64Array[] = [];
  const keepRows = (exponential: Float64Array): void => {
    for (let row = 0; row < n; row++) advance.push(exponential.slice(row * size, (row + 1) * size));
  };
  if (!evolve({ n: size, generator, isDiscrete: false }, identity, Float64Array.of(1), 0, keepRows)) return undefined;

  return (kind, input) => {
    const [B, D] = [system.B, system.D].map((gains) => gains.filter(({ column }) => column === input));
    spend(4 * count * (n * size + 3 * (delayed.length + B.length + D.length + system.C.length)));
    // The state just before and just after each time, which differ where an impulse arrives.
    const before = [new Array<number>(n).fill(0)];
    const after: number[][] = [];
    for (let i = 0; i <= count; i++) {
      const state = [...before[i]];
      const forcing = new Array<number>(n).fill(0);
      for (const gain of B) {
        if (kind === 'impulse' && lag(gain) === i) state[gain.row] += gain.value;
        if (kind === 'step' && lag(gain) <= i) forcing[gain.row] += gain.value;
      }
      after.push(state);
      for (const gain of delayed) {
        const then = i - lag(gain);
        if (then >= 0) forcing[gain.row] += (gain.value * (after[then][gain.column] + before[then + 1][gain.column])) / 2;
      }
      const extended = [...state, ...forced.map((row) => forcing[row] * step)];
      before.push(advance.map((row) => extended.reduce((sum, value, j) => sum + row[j] * value, 0)));
    }
    return Array.from({ length: outputs }, (_, output) => {
      const [sensors, direct] = [system.C, kind === 'step' ? D : []].map((gains) => gains.filter(({ row }) => row === output));
      const read = (state: readonly number[], reached: number): number =>
        sensors.reduce((sum, { column, value }) => sum + value * state[column], 0) +
        direct.reduce((sum, gain) => (lag(gain) <= reached ? sum + gain.value : sum), 0);
      return after.flatMap((state, i): Curve => {
        const [left, right] = [read(before[i], i - 1), read(state, i)];
        return (left === right ? [right] : [left, right]).map((value) => [i * step, value]);
      });
    });
  };
}
