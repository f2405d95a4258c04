/** A measured response, and how far matrices are from it. These are measurements in floats, and no proofs. */
import { indices } from '../algebra/lists.js';
import type { Rational } from '../algebra/rational.js';
import { spend } from '../algebra/steps.js';
import { termsOf } from './delays/terms.js';
import { responseOf } from './response/at-times.js';
import type { TestSignal } from './response/simulate.js';
import { orderOf } from './state-space.js';
import type { AnySystem } from './state-space.js';
import type { Domain } from './transfer.js';

/** Of one input. */
export interface Measurements {
  readonly domain: Domain;
  readonly signal: TestSignal;
  /** Ascending, perhaps with repeats, and none negative. In discrete time they are whole steps. */
  readonly times: readonly number[];
  /** For each output, its value at each time. */
  readonly outputs: readonly (readonly number[])[];
}

export interface Agreement {
  /** The number of measured values. */
  readonly points: number;
  readonly sumOfSquares: number;
  /** Each residual was divided by its measured value. */
  readonly isRelative: boolean;
  /** The residual of the largest size, undivided, as a share of its output's largest measurement. */
  readonly worst: { readonly share: number; readonly time: number; readonly output: number };
}

/** A step of a fit costs the cube of this. Each step of delay in a discrete A counts as a copy of the states. */
const MOST_STATES = 40;

/** What keeps a response from being computed at the measured times, to end "The form has …". The powers are the highest. */
export function unsupportedDelays(
  domain: Domain,
  order: number,
  ofStates: bigint,
  ofInput: bigint,
  hasLength: boolean,
): string | undefined {
  if (domain === 'continuous' && ofStates > 0n)
    return 'a delay between states, and fits to measurements take delays only at the input';
  if (domain === 'continuous' && ofInput > 0n && !hasLength)
    return 'a delay without a length, and a response in time needs the length';
  const states = order * (Number(ofStates) + 1);
  return states > MOST_STATES
    ? `${states} states${ofStates > 0n ? ', counting delayed ones' : ''}, and fits to measurements take at most ${MOST_STATES}`
    : undefined;
}

/** The same for matrices. */
export function whyNotMeasurable(system: AnySystem, delay?: Rational): string | undefined {
  if (system.E) return 'a matrix E, which fits to measurements do not take';
  const [A, B, D] = (['A', 'B', 'D'] as const).map((letter) => termsOf(system, letter).at(-1)?.power ?? 0n);
  return unsupportedDelays(system.domain, orderOf(system), A, B + D, delay !== undefined);
}

/** For each output, the measured values less those of the matrices. */
export function residualsOf({ outputs, ...experiment }: Measurements, system: AnySystem, delay?: Rational): number[][] {
  const response = responseOf(system, delay, { ...experiment, times: Float64Array.from(experiment.times) });
  return outputs.map((values, output) => values.map((value, i) => value - response[output * values.length + i]));
}

/** A response that overflows has an infinite sum of squares. */
export function agreementOf(measurements: Measurements, isRelative: boolean, system: AnySystem, delay?: Rational): Agreement {
  const { times, outputs } = measurements;
  const points = times.length * outputs.length;
  spend(30 * points);
  let [sumOfSquares, worst] = [0, { share: 0, time: times[0], output: 0 }];
  residualsOf(measurements, system, delay).forEach((residuals, output) => {
    const peak = outputs[output].reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    for (const i of indices(times.length)) {
      const size = Number.isNaN(residuals[i]) ? Infinity : Math.abs(residuals[i]);
      sumOfSquares += (isRelative ? size / outputs[output][i] : size) ** 2;
      if (size / peak > worst.share) worst = { share: size / peak, time: times[i], output };
    }
  });
  return { points, sumOfSquares, isRelative, worst };
}
