/** The expansion at infinity of an entry with delays, whose coefficients are polynomials in w. */
import * as B from '../../algebra/bivariate.js';
import { formatBrief } from '../../algebra/format.js';
import * as U from '../../algebra/quasi/polynomial.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';

/** A polynomial in w by its nonzero terms: a long delay beside a short one leaves wide gaps. */
export type TermsByPower = ReadonlyMap<bigint, Rational>;

function nonzero(terms: Iterable<[bigint, Rational]>): TermsByPower {
  return new Map([...terms].filter(([, c]) => !Q.isZero(c)));
}

/** The coefficients of 1, 1/s, 1/s², … of a proper ratio whose denominator starts with a plain power of s. */
export function* delayedMarkov({ numerator, denominator }: QuasiFunction): Generator<TermsByPower, never> {
  const degree = B.degreeInX(denominator);
  const [above, below] = [numerator, denominator].map((a) =>
    Array.from({ length: degree + 1 }, (_, k) =>
      nonzero(U.coefficientOfX(a, degree - k).map(({ power, coefficient }) => [power, coefficient[0]])),
    ),
  );
  const markov: TermsByPower[] = [];
  for (let k = 0; ; k++) {
    const next = new Map(above[k]);
    for (let lag = 1; lag <= Math.min(k, degree); lag++) {
      spend(100 + 100 * below[lag].size * markov[k - lag].size);
      for (const [i, a] of below[lag])
        for (const [j, h] of markov[k - lag]) next.set(i + j, Q.sub(next.get(i + j) ?? Q.ZERO, Q.mul(a, h)));
    }
    markov.push(nonzero(next));
    yield markov[k];
  }
}

/** The first coefficient of the paths of one total delay. It multiplies 1/s to this `power`. */
export interface FirstCoefficient {
  readonly delay: bigint;
  readonly value: Rational;
  readonly power: number;
}

/** How many powers of 1/s beyond its degree an entry is expanded to. Each pass round a loop starts at least one later. */
const LATER_POWERS = 12;

/** Each term of an entry's series in w must start upwards. The expansion at infinity shows that for many terms at once. */
export function negativeFirstCoefficient(
  entry: QuasiFunction,
  lastPower = B.degreeInX(entry.denominator) + LATER_POWERS,
): FirstCoefficient | undefined {
  const [started, markov] = [new Set<bigint>(), delayedMarkov(entry)];
  for (let power = 0; power <= lastPower; power++) {
    for (const [delay, value] of markov.next().value) {
      if (!started.has(delay) && Q.isNegative(value)) return { delay, value, power };
      started.add(delay);
    }
  }
  return undefined;
}

/** As in "-2 times 1/s^3". */
export function formatFirstCoefficient({ value, power }: FirstCoefficient): string {
  return `${formatBrief(value)}${power === 0 ? '' : ` times 1/s${power > 1 ? `^${power}` : ''}`}`;
}
