/** Seeded starting values for fits in logarithms. */
import * as P from '../algebra/polynomial.js';
import { logModuli } from '../algebra/roots/aberth.js';
import type { Transfer } from '../systems/transfer.js';

/** The logarithms between which values are likely. */
export interface LogRange {
  readonly low: number;
  readonly high: number;
}

/** Factors per step of a discrete system, from about 0.02 to 3. */
export const DISCRETE_RANGE: LogRange = { low: -4, high: 1 };
/** For a transfer whose poles give no time scale: about a decade on either side of 1. */
const PLAIN_RANGE: LogRange = { low: -2, high: 2 };
/** The least share of the range over which the values of one start are spread. */
const LEAST_SPREAD = 0.3;

/** Where the rates of a model with this transfer are likely to lie. */
export function rangeOf({ domain, entries }: Transfer): LogRange {
  if (domain === 'discrete') return DISCRETE_RANGE;
  const denominators = entries.flat().map((entry) => entry.denominator[0]);
  const logs = denominators.flatMap((a) => (P.isZero(a) ? [] : logModuli(P.toIntegers(a)))).filter(Number.isFinite);
  return logs.length > 0 ? { low: Math.min(...logs) * Math.LN2 - 1, high: Math.max(...logs) * Math.LN2 + 1 } : PLAIN_RANGE;
}

export function randomStart(random: () => number, size: number, { low, high }: LogRange): Float64Array {
  // Starts that are close together suit some forms, and widely spread ones others.
  const spread = LEAST_SPREAD + (1 - LEAST_SPREAD) * random();
  return Float64Array.from({ length: size }, () => (low + high) / 2 + (high - low) * spread * (random() - 0.5));
}

/** Solutions often differ by which rate plays which part, so one with some values exchanged is near another. */
export function exchangedStart(random: () => number, solution: Float64Array, active: readonly number[]): Float64Array {
  const start = solution.slice();
  const pick = (): number => active[Math.floor(random() * active.length)];
  for (let count = 1 + Math.floor(3 * random()); count > 0; count--) {
    const [a, b] = [pick(), pick()];
    [start[a], start[b]] = [start[b], start[a]];
  }
  return start;
}
