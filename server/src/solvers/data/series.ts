/** Measurements made ready for fits: weighted, and with a short version for the search. */
import { indices } from '../../algebra/lists.js';
import { spend } from '../../algebra/steps.js';
import type { TimeSamples } from '../../fitting/time-response.js';
import { norm } from '../../numeric/vectors.js';
import type { Measurements } from '../../systems/measurements.js';

export interface WeightedSeries {
  /** The weighted values have length 1, so a sum of squares is a share of that of the model that is zero. */
  readonly all: TimeSamples;
  /** The same object where there are few rows. */
  readonly thinned: TimeSamples;
  readonly outputs: number;
  readonly isRelative: boolean;
  /** Turns a residual back into the user's units. */
  readonly scale: number;
  /** The earliest time after 0, and the latest. Rates outside their reciprocals hardly show. */
  readonly first: number;
  readonly last: number;
}

/** Sums of squares below this are what rounding the parameters to ten digits leaves of a perfect fit. */
export const PERFECT = 1e-19;
/** The search for starts looks at about so many rows, however many there are. */
const ROWS_TO_SEARCH = 30;
/** Each early group of rows is this share of the rows before it, since fast modes show only early. */
const GROUP_GROWTH = 0.15;

/** Whether a sum of squares is at most this share above another. */
export function isWithin(cost: number, share: number, best: number): boolean {
  return cost <= (1 + share) * best + PERFECT;
}

export function byCost(a: { cost: number }, b: { cost: number }): number {
  return a.cost - b.cost || 0;
}

/** Neighbouring rows become their weighted mean. Steps may alternate, so in discrete time one of them stands for the rest. */
function thin(samples: TimeSamples, outputs: number): TimeSamples {
  const { times, values, weights, domain } = samples;
  const groups: number[][] = [];
  for (let start = 0; start < times.length; start += groups[groups.length - 1].length) {
    const size = Math.ceil(Math.min(GROUP_GROWTH * start, times.length / ROWS_TO_SEARCH, times.length - start)) || 1;
    groups.push(indices(size).map((k) => start + k));
  }
  const ofOutputs = <T>(make: (offset: number) => T[]): T[] => indices(outputs).flatMap((output) => make(output * times.length));
  const total = (rows: readonly number[], term: (row: number) => number): number => rows.reduce((sum, row) => sum + term(row), 0);
  // Times and values take the same weights, or else their means would not lie on the curve.
  const shares = times.map((_, row) => total(indices(outputs), (output) => weights[output * times.length + row] ** 2));
  const mean = (rows: readonly number[], list: Float64Array, offset = 0): number =>
    domain === 'discrete'
      ? list[offset + rows[0]]
      : total(rows, (row) => shares[row] * list[offset + row]) / total(rows, (row) => shares[row]);
  return {
    ...samples,
    // Round-off could put the mean of repeated times out of order.
    times: Float64Array.from(groups, (rows) => mean(rows, times)).sort(),
    values: Float64Array.from(ofOutputs((offset) => groups.map((rows) => mean(rows, values, offset)))),
    weights: Float64Array.from(
      ofOutputs((offset) => groups.map((rows) => Math.sqrt(total(rows, (row) => weights[offset + row] ** 2)))),
    ),
  };
}

/** Under `isRelative` no value may be zero. */
export function seriesOf({ domain, signal, times: typed, outputs }: Measurements, isRelative: boolean): WeightedSeries {
  spend(300 * typed.length * outputs.length);
  const [times, values] = [Float64Array.from(typed), Float64Array.from(outputs.flat())];
  const weights = values.map((value) => (isRelative ? 1 / Math.abs(value) : 1));
  const scale = norm(values.map((value, k) => value * weights[k])) || 1;
  const all = { domain, signal, times, values, weights: weights.map((weight) => weight / scale) };
  const [first, last] = [times.find((time) => time > 0) ?? 1, times[times.length - 1] || 1];
  const thinned = times.length > 2 * ROWS_TO_SEARCH ? thin(all, outputs.length) : all;
  return { all, thinned, outputs: outputs.length, isRelative, scale, first, last };
}
