/**
 * What a frequency response hides. A fast term of small area may be most of a drug's peak, and a slow one of small weight its
 * half-life. These figures are floats: they warn and choose among verified results, and decide no verdict.
 */
import * as B from '../../algebra/bivariate.js';
import { formatRounded } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as G from '../../algebra/quasi/function.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import { rootsOf } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import { spend } from '../../algebra/steps.js';
import { evolve } from '../../numeric/exponential.js';
import { observerForm } from '../response/float-system.js';
import type { AnySystem } from '../state-space.js';
import type { Target, TimeScale } from '../target.js';
import { entriesOf, inEntry } from '../transfer.js';
import type { AnyTransfer, Domain } from '../transfer.js';
import { transferOf, transferOfTarget } from '../transfer-of.js';
import { hasOneDelay } from './entry.js';

/** The share by which the peak or the slowest time constant may move without a remark. */
const MOST_DRIFT = 0.1;
/** The response is read at times that grow by at most this share, from about this share of the fastest time constant on. */
const [TIME_STEP, FIRST_TIME] = [1 / 24, 0.1];
/** In samples. Slower discrete poles crowd round z = 1, where floats tell them apart only in the variable z − 1. */
const SLOW_POLE = 10;

interface Shape {
  /** Of the impulse response. */
  readonly peak?: number;
  /** The time constant of the slowest mode that decays. */
  readonly slowest?: number;
}

/** `evolve` takes a step of such a length with one product. */
function powerOfTwoBelow(time: number): number {
  return 2 ** Math.floor(Math.log2(time));
}

/** The largest modulus of a stable entry's impulse response. */
function peakOf(domain: Domain, parts: readonly Polynomial[], fastest: number, slowest: number): number | undefined {
  const isDiscrete = domain === 'discrete';
  const isShifted = isDiscrete && slowest > SLOW_POLE;
  const [numerator, denominator] = parts.map((a) => [isShifted ? P.shift(a, Q.ONE) : a]);
  const { order: n, ...gains } = observerForm({ numerator, denominator });
  const direct = isDiscrete ? Math.abs(gains.D[0]?.value ?? 0) : 0;
  if (n === 0) return direct;
  const [generator, start] = [new Float64Array(n * n), new Float64Array(n)];
  for (let i = 0; isShifted && i < n; i++) generator[i * n + i] = 1;
  for (const { row, column, value } of gains.A) generator[row * n + column] += value;
  for (const { row, value } of gains.B) start[row] += value;
  // A chain of n stages peaks within n of its slowest time constants.
  const times = [isDiscrete ? 1 : powerOfTwoBelow(FIRST_TIME * fastest)];
  for (let [time] = times; time < (n + 1) * slowest; times.push(time)) {
    spend(100);
    time += Math.max(powerOfTwoBelow(TIME_STEP * time), isDiscrete ? 1 : 0);
  }
  let first = Math.abs(start[0]);
  const isFollowed = evolve({ n, generator, isDiscrete }, start, Float64Array.from(times), 0, (state) => {
    first = Math.max(first, Math.abs(state[0]));
  });
  // The observer form reads its first state alone.
  const peak = Math.max(direct, Math.abs(gains.C[0].value) * first);
  return isFollowed && Number.isFinite(peak) ? peak : undefined;
}

/** With the delays taken out. A growing response has neither figure. */
function shapeOf(domain: Domain, entry: QuasiFunction, polesOf: typeof rootsOf, alpha?: Rational): Shape {
  const parts = G.partsOf(entry).map((part) => B.atW(coefficientsIn<Polynomial>(part), Q.ONE));
  if (parts.some(P.isZero)) return {};
  const poles = polesOf(parts[1]);
  const rates = poles.map(({ re, im }) => {
    if (domain === 'discrete') return -Math.log(Math.hypot(re, im));
    // At a fractional order, a pole beyond the rays decays at about its modulus, whatever its real part.
    return alpha && Math.abs(Math.atan2(im, re)) > (Q.toFloat(alpha) * Math.PI) / 2 ? Math.hypot(re, im) : -re;
  });
  if (rates.some((rate) => rate < 0)) return {};
  // Less than one sample is no time to a discrete system.
  const slowest = Math.max(domain === 'discrete' ? 1 : 0, ...rates.filter((rate) => rate > 0).map((rate) => 1 / rate));
  const fastest = 1 / Math.max(...poles.map(({ re, im }) => Math.hypot(re, im)));
  const isBounded = slowest < Infinity && !rates.includes(0) && (!alpha || poles.every(({ re }) => re < 0));
  return { slowest, peak: isBounded ? peakOf(domain, parts, fastest, slowest) : undefined };
}

function contrast(what: string, wanted?: number, given?: number): string[] {
  if (wanted === undefined || given === undefined || Math.abs(given - wanted) <= MOST_DRIFT * wanted) return [];
  const [here, there] = [given, wanted].map((value) => formatRounded(Q.fromFloat(value), 3));
  return [`their ${what} is ${here}, and the system's is ${there}`];
}

/** A function that gives a sentence for matrices whose peak or slowest time constant is not the system's. */
export function driftFrom({ domain, entries }: AnyTransfer, scale?: TimeScale): (system: AnySystem) => string | undefined {
  const shapes = M.map(entries, (): Shape | undefined => undefined);
  // The entries of a matrix mostly share their denominator.
  const known: [Polynomial, Root[]][] = [];
  const polesOf = (denominator: Polynomial): Root[] => {
    const entry = known.find(([other]) => P.equals(other, denominator)) ?? [denominator, rootsOf(denominator)];
    if (!known.includes(entry)) known.push(entry);
    return entry[1];
  };
  return (system) => {
    for (const { value, entry } of entriesOf(transferOf(system)?.entries ?? [])) {
      const own = entries[entry.row][entry.column];
      if (G.equals(own, value)) continue;
      const [wanted, given] = [
        (shapes[entry.row][entry.column] ??= shapeOf(domain, own, polesOf, scale?.alpha)),
        shapeOf(domain, value, polesOf, scale?.alpha),
      ];
      const moved = [
        ...contrast("impulse response's peak", wanted.peak, given.peak),
        ...contrast('slowest time constant', wanted.slowest, given.slowest),
      ];
      if (moved.length === 0) continue;
      const delays = hasOneDelay(G.ranked(own)) ? '' : 'with the delays taken out, ';
      const view = `${scale?.alpha ? 'as a system of order 1 in s^alpha, ' : ''}${delays}`;
      return `These matrices meet the tolerance on the frequency response, but differ in time${inEntry(entries, entry)}: ${view}${moved.join('; ')}. A smaller tolerance keeps more of the system.`;
    }
    return undefined;
  };
}

export function driftOf(target: Target, system: AnySystem): string | undefined {
  const transfer = transferOfTarget(target);
  return transfer && driftFrom(transfer, target.scale)(system);
}
