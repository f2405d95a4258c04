/** A model's impulse or step response at any times, to round-off, with its derivatives. */
import { indices } from '../../algebra/lists.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { evolve } from '../../numeric/exponential.js';
import type { Objective } from '../../numeric/nonlinear.js';
import type { Layout, EntryPosition } from '../layout.js';
import type { AnySystem } from '../state-space.js';
import type { Domain } from '../transfer.js';
import { floatSystemOf } from './float-system.js';
import type { TestSignal } from './simulate.js';

export interface Experiment {
  readonly domain: Domain;
  readonly signal: TestSignal;
  /** Ascending. In discrete time they are whole steps. */
  readonly times: Float64Array;
}

/**
 * The response of each output at each time, as a function of the layout's entries and then of one dead time for each input.
 * All inputs get the same signal, each after its dead time. Only a discrete A may have delays.
 *
 * Each case becomes c·exp(A·t)·b: a step or a discrete impulse by one more state that holds the input, and a discrete delay
 * by copies of the earlier states.
 */
export function responseInTime({ domain, signal, times }: Experiment, { order, inputs, outputs, positions }: Layout): Objective {
  const isDiscrete = domain === 'discrete';
  const copied = order * Math.max(0, ...positions.map(({ delay }) => delay));
  const held = isDiscrete || signal === 'step' ? order + copied : undefined;
  const [n, count, rows] = [order + copied + (held === undefined ? 0 : 1), times.length, outputs * times.length];
  const columnOf = ({ letter, delay, column }: EntryPosition): number | undefined =>
    letter === 'A' || letter === 'C' ? column + delay * order : held;
  const columns = positions.map(columnOf);
  const byInput = indices(inputs).map((input) =>
    indices(positions.length).filter((k) => 'AC'.includes(positions[k].letter) || positions[k].column === input),
  );

  return (entries, withJacobian) => {
    spend(5000 + rows * (40 + 4 * n + (withJacobian ? 10 * entries.length + 4 * n * n : 0)));
    const [responses, jacobian] = [new Float64Array(rows), new Float64Array(withJacobian ? rows * entries.length : 0)];
    for (let input = 0; input < inputs; input++) {
      const own = byInput[input];
      const generator = new Float64Array(n * n * (withJacobian ? 1 + outputs : 1));
      const [b, C] = [new Float64Array(n), new Float64Array(outputs * n)];
      for (const k of own) {
        const [{ letter, row }, column] = [positions[k], columns[k]];
        if (column !== undefined) (letter === 'A' || letter === 'B' ? generator : C)[row * n + column] += entries[k];
        else if (letter === 'B') b[row] += entries[k];
      }
      for (let k = 0; k < copied; k++) generator[(order + k) * n + k] = 1;
      if (held !== undefined) [b[held], generator[held * n + held]] = [1, Number(isDiscrete && signal === 'step')];
      for (let k = n * n; k < generator.length; k++)
        generator[k] = b[Math.floor(k / n) % n] * C[(Math.floor(k / (n * n)) - 1) * n + (k % n)];

      // The Jacobian needs the whole exponential, and the response only its product with b.
      const start = withJacobian ? generator.map((_, k) => Number(k < n * n && k % (n + 1) === 0)) : b;
      const [deadTime, x] = [positions.length + input, new Float64Array(n)];
      const visit = (state: Float64Array, index: number): void => {
        for (let i = 0; i < n; i++) x[i] = withJacobian ? sumOfProducts(state, i * n, 1, b, 0) : state[i];
        for (let output = 0, at = index; output < outputs; output++, at += count) {
          responses[at] += sumOfProducts(C, output * n, 1, x, 0);
          if (!withJacobian) continue;
          for (const k of own) {
            const { letter, row } = positions[k];
            const column = columns[k];
            if (letter === 'C' || letter === 'D')
              jacobian[k * rows + at] += row === output && column !== undefined ? x[column] : 0;
            else if (column === undefined) jacobian[k * rows + at] += sumOfProducts(state, row, n, C, output * n);
            else jacobian[k * rows + at] += state[(1 + output) * n * n + column * n + row];
          }
          for (let i = 0; i < n && !isDiscrete; i++)
            jacobian[deadTime * rows + at] -= C[output * n + i] * sumOfProducts(generator, i * n, 1, x, 0);
        }
      };
      if (!evolve({ n, generator, isDiscrete }, start, times, entries[deadTime], visit)) responses.fill(NaN);
    }
    return { residuals: responses, jacobian };
  };

  /** Over n entries of `a`, `stride` apart, and n neighbouring ones of `b`. */
  function sumOfProducts(a: Float64Array, from: number, stride: number, b: Float64Array, at: number): number {
    let sum = 0;
    for (let k = 0; k < n; k++) sum += a[from + k * stride] * b[at + k];
    return sum;
  }
}

/** The same for matrices with one input and no E. `delay` is the length of one continuous delay, and A has no such delay. */
export function responseOf(system: AnySystem, delay: Rational | undefined, experiment: Experiment): Float64Array {
  const { order, A, B, C, D } = floatSystemOf(system);
  const unit = delay && system.domain === 'continuous' ? delay : Q.ONE;
  const powers = [...new Set([...B, ...D].map((gain) => gain.delay))];
  // Each delay of the input becomes an input of its own.
  const positions = [...A, ...C, ...[...B, ...D].map((gain) => ({ ...gain, delay: 0, column: powers.indexOf(gain.delay) }))];
  const deadTimes = powers.map((power) => Q.toFloat(Q.mul(unit, Q.of(BigInt(power)))));
  const layout = { order, inputs: powers.length, outputs: system.C.length, positions };
  return responseInTime(experiment, layout)(Float64Array.from([...positions.map(({ value }) => value), ...deadTimes]), false)
    .residuals;
}
