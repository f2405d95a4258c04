/** Witnesses among the first terms of the expansion at infinity, which are exact fractions. */
import { formatSample } from '../../../algebra/format.js';
import * as Z from '../../../algebra/integer.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { logModuli } from '../../../algebra/roots/aberth.js';
import { markovOfRatio, reduced, take } from '../../../systems/markov.js';
import type { Ratio, MarkovParameter } from '../../../systems/markov.js';
import type { Domain } from '../../../systems/transfer.js';
import { NEVER_NEGATIVE, SAME_FEEDTHROUGH } from './witness.js';
import type { Witness } from './witness.js';

/** Beyond twice the degree, a few more samples are cheap to take exactly, and make the plainest witness. */
const MORE_SAMPLES = 8;

/** The index in the whole response of a sample in one of its subsequences. */
export type SampleIndex = (k: number) => number;

export function negativeSample(index: number, value: string, float: number, size?: number): Witness {
  const fact = `the impulse response is ${value} at step ${index} (the Markov parameter h${index})`;
  return { fact, rule: NEVER_NEGATIVE, size, mark: { on: 'impulse-response', time: index, value: float } };
}

/** The size of one term beside the largest, once the growth that the poles give them is taken out. */
function relativeSize(terms: readonly MarkovParameter[], index: number, denominator: P.Polynomial): number {
  const growth = logModuli(P.toIntegers(denominator)).at(-1) ?? 0;
  const logs = terms.map(({ n, d }, k) => (n === 0n ? -Infinity : Z.bitLength(n) - Z.bitLength(d) - k * growth));
  return 2 ** (logs[index] - Math.max(...logs));
}

/** The terms of the polynomial part and the first Markov parameters; in continuous time only D and the first nonzero one count. */
export function firstTermsWitness(
  domain: Domain,
  { numerator, denominator }: Ratio,
  indexOf: SampleIndex = (k) => k,
): Witness | undefined {
  const { quotient, remainder } = P.divide(numerator, denominator);
  const n = P.degree(denominator);
  const power = quotient.findLastIndex(Q.isNegative);
  if (power < 0 && domain === 'continuous' && !Q.isNegative(P.leading(remainder))) return undefined;
  const markov = take(markovOfRatio({ numerator: remainder, denominator }), domain === 'discrete' ? 2 * n + MORE_SAMPLES : n);
  const terms = [...quotient.toReversed(), ...markov];
  const index = terms.findIndex((term) => term.n < 0n);
  if (index < 0) return undefined;
  const [value, size, k] = [reduced(terms[index]), relativeSize(terms, index, denominator), index + 1 - quotient.length];
  const text = formatSample(value);
  if (k === 0) return { fact: `the feedthrough D is ${text}`, rule: SAME_FEEDTHROUGH, size };
  if (k < 0) return { fact: `the polynomial part has the coefficient ${text} at z^${-k}`, rule: NEVER_NEGATIVE, size };
  if (domain === 'discrete') return negativeSample(indexOf(k), text, Q.toFloat(value), size);
  const fact =
    k === 1
      ? `the impulse response starts at ${text}`
      : `the impulse response starts downwards: its first nonzero derivative at t = 0, of order ${k - 1}, is ${text}`;
  return { fact, rule: NEVER_NEGATIVE, size, mark: { on: 'impulse-response', time: 0, value: k === 1 ? Q.toFloat(value) : 0 } };
}
