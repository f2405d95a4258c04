/** Impulse and step responses in floats. They serve plots and starting values, and decide nothing. */
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { markovOfRatio, ratioOf, take } from '../markov.js';
import type { FloatSystem } from './float-system.js';
import { fractionalSimulator } from './fractional.js';
import { simulator } from './simulate.js';
import type { Curve, TimeGrid, Simulation, TestSignal } from './simulate.js';

export type ResponseCurves = Readonly<Record<TestSignal, Curve>>;

/** Of a continuous system, of the fractional order `alpha` if one is given. Undefined where floats cannot hold the system. */
export function simulationOf(system: FloatSystem, outputs: number, grid: TimeGrid, alpha?: number): Simulation | undefined {
  return alpha ? fractionalSimulator(system, outputs, grid, alpha) : simulator(system, outputs, grid);
}

/** Exact Markov parameters. An improper entry starts before sample 0. */
export function discreteResponse(value: RationalFunction, count: number): ResponseCurves {
  const { numerator, denominator } = ratioOf(value);
  const { quotient, remainder } = P.divide(numerator, denominator);
  const early = P.isZero(quotient) ? [Q.ZERO] : quotient.toReversed();
  const values = [...early, ...take(markovOfRatio({ numerator: remainder, denominator }), count)].map(Q.toFloat);
  const impulse: Curve = values.map((sample, k) => [k + 1 - early.length, sample]);
  let sum = 0;
  return { impulse, step: impulse.map(([time, sample]) => [time, (sum += sample)]) };
}
