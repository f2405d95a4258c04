/** Growth and decay in the words of those who keep a rate matrix or a Leslie matrix. */
import { formatExactDecimal, formatFloat } from '../algebra/format.js';
import * as Q from '../algebra/rational.js';
import type { Growth } from '../systems/growth.js';
import type { Domain } from '../systems/transfer.js';
import { atMost } from './lists.js';
import { stabilityWords } from './source.js';

/** Of a list in a sentence. The preview and the JSON have more. */
const MOST_LISTED = 12;
/** In characters. A longer decimal is rounded, and so is a fraction such as -21/155. */
const LONGEST_RATE = 8;

/** A float that is about this share of its size from the edge of stability may be on it, and has no half-life. */
export const ROUND_OFF = 1e-13;
/** Of a rate or a time, and the most that a float can show of one. */
const DIGITS = { usual: 4, most: 15 };
/** A longer number is far from short, and is not written out. */
const MOST_BITS = 100;

function rounded(value: number): string {
  return formatFloat(value, DIGITS.usual);
}

function rateText({ rate = 0, exactRate }: Growth, domain: Domain): string {
  const exact = exactRate && Q.bits(exactRate) < MOST_BITS ? formatExactDecimal(exactRate) : undefined;
  if (exact && exact.length <= LONGEST_RATE) return exact;
  // Near 1, the digits that matter come late.
  const zeros = domain === 'discrete' && rate !== 1 ? Math.max(Math.floor(-Math.log10(Math.abs(rate - 1))) - 1, 0) : 0;
  return `≈ ${formatFloat(rate, Math.min(DIGITS.usual + zeros, DIGITS.most))}`;
}

/** The time in which the dominant mode halves or doubles, in steps in discrete time. Undefined where it does neither. */
export function timeToDouble({ rate, exactRate }: Growth, domain: Domain): number | undefined {
  if (rate === undefined) return undefined;
  const exponent = domain === 'continuous' ? rate : Math.log1p(exactRate ? Q.toFloat(Q.sub(exactRate, Q.ONE)) : rate - 1);
  const time = Math.LN2 / exponent;
  // The modulus of a complex pair is a float, whose round-off alone would give a time.
  const isLasting = domain === 'discrete' && !exactRate && Math.abs(exponent) < ROUND_OFF;
  return Number.isFinite(time) && time !== 0 && !isLasting ? time : undefined;
}

/** Of the modes that decay, the longest first. In discrete time, and without all eigenvalues, only of the dominant one. */
export function halfLivesOf(growth: Growth, domain: Domain): number[] {
  const time = timeToDouble(growth, domain) ?? 0;
  if (domain === 'discrete' || !growth.eigenvalues) return time < 0 ? [-time] : [];
  return growth.eigenvalues.flatMap(({ re, im }) =>
    re < 0 && im >= 0 && Number.isFinite(1 / re) && re > -Infinity ? -Math.LN2 / re : [],
  );
}

/** As in `stable`, `terminal half-life ≈ 6.931`. */
export function growthWords(growth: Growth, domain: Domain): string[] {
  const { stable, rate } = growth;
  const time = timeToDouble(growth, domain) ?? 0;
  const figure =
    domain === 'continuous' && time < 0 ? `terminal half-life ≈ ${rounded(-time)}` : `growth rate ${rateText(growth, domain)}`;
  return [...stabilityWords(stable), ...(rate === undefined ? [] : [figure])];
}

function firstFew(items: readonly string[]): string {
  return atMost(items, MOST_LISTED, (count) => `and ${count} more`).join(', ');
}

export function rateSentences(growth: Growth, domain: Domain): string[] {
  if (growth.rate === undefined) return [];
  const [time, lives] = [timeToDouble(growth, domain), domain === 'continuous' ? halfLivesOf(growth, domain) : []];
  const name = domain === 'discrete' ? 'Growth rate' : 'Dominant eigenvalue';
  const unit = domain === 'discrete' ? ' steps' : '';
  const course =
    time && (time > 0 || unit) ? `, with a ${time > 0 ? 'doubling time' : 'half-life'} ≈ ${rounded(Math.abs(time))}${unit}` : '';
  const title = !growth.eigenvalues ? 'Terminal half-life' : lives.length > 1 ? 'Half-lives' : 'Half-life';
  const sinks = growth.sinks ? `, apart from ${growth.sinks === 1 ? 'a sink' : 'the sinks'} that no output reads` : '';
  return [
    `${name} ${rateText(growth, domain)}${unit && ' per step'}${course}${sinks}.`,
    ...(lives.length > 0 ? [`${title} ≈ ${firstFew(lives.map((life) => rounded(life)))}.`] : []),
  ];
}

export function growthSentences(growth: Growth, domain: Domain, states?: readonly string[]): string[] {
  const shares = growth.eigenvector?.map((share, k) => (states ? `${states[k]} ${rounded(share)}` : rounded(share))) ?? [];
  return [
    ...rateSentences(growth, domain),
    ...(shares.length > 1 ? [`Dominant eigenvector, as shares ≈ ${firstFew(shares)}.`] : []),
  ];
}
