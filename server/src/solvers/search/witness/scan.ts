/** Looks along an impulse response for a negative value. Floats say where to look; only a certified value counts. */
import { roundToDigits } from '../../../algebra/format.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import type { ModalResponse, Sample } from './response.js';

/** Below this share of its terms, a float sum has no trustworthy sign. */
const NOISE = 1e-11;
const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** A time is shown with the fewest digits that keep half of the dip. Each try takes half as many more. */
const DIGITS = { first: 3, growth: 1.5, most: 60 };
/** Golden sections narrow a valley to a millionth of its width in so many steps. */
const SECTIONS = 30;
/** Halving starts at about the width that floats leave, as a share of the time, and ends 100 bits further down. */
const HALVING = { first: 2 ** -14, count: 100 };
/** A step is at most this share of the time so far, and this angle of the fastest oscillation, so that it skips no valley. */
const STEP = { ofTime: 1 / 16, angle: 0.4 };
/** Near the end of the range of floats. */
const LAST_TIME = 1e300;
/** After a negative value, the bottom of its valley is looked for up to this multiple of its time. */
const VALLEY_REACH = 1.5;

export interface Dip {
  readonly time: Rational;
  /** Scaled as in `ModalResponse`. */
  readonly value: Rational;
  readonly size: number;
}

/** The shortest time near t at which the response is still about as negative. */
function confirm(response: ModalResponse, t: Rational): Dip | undefined {
  const value = response.certified(t);
  if (!Q.isNegative(value)) return undefined;
  const size = -Q.toFloat(value) / response.sample(Q.toFloat(t)).size;
  for (
    let digits = DIGITS.first;
    digits < DIGITS.most && response.domain === 'continuous';
    digits = Math.ceil(DIGITS.growth * digits)
  ) {
    const time = roundToDigits(t, digits);
    const there = response.certified(time);
    if (Q.compare(Q.add(there, there), value) < 0) return { time, value: there, size };
  }
  return { time: t, value, size };
}

function lowestFloat(response: ModalResponse, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let k = 0; k < SECTIONS; k++) {
    const [left, right] = [low + GOLDEN * (high - low), high - GOLDEN * (high - low)];
    if (response.sample(left).value < response.sample(right).value) high = right;
    else low = left;
  }
  return (low + high) / 2;
}

/** Follows a valley that floats cannot tell from zero, by halving towards its lower side. */
function lowestCertified(response: ModalResponse, around: number): Rational {
  let [best, step] = [Q.fromFloat(around), Q.fromFloat(around * HALVING.first)];
  let value = response.certified(best);
  for (let k = 0; k < HALVING.count && Q.sign(value) > 0; k++, step = Q.div(step, Q.of(2))) {
    for (const t of [Q.sub(best, step), Q.add(best, step)]) {
      const there = response.certified(t);
      if (Q.compare(there, value) < 0) [best, value] = [t, there];
    }
  }
  return best;
}

function searchValley(response: ModalResponse, from: number, to: number): Dip | undefined {
  if (response.domain === 'discrete' && to - from <= 2) return undefined;
  const lowest = lowestFloat(response, from, to);
  const t = response.domain === 'discrete' ? Math.round(lowest) : lowest;
  const { value, size } = response.sample(t);
  if (value > NOISE * size) return undefined;
  return confirm(
    response,
    value < -NOISE * size || response.domain === 'discrete' ? Q.fromFloat(t) : lowestCertified(response, t),
  );
}

function nextTime(response: ModalResponse, t: number, { frequency }: Sample): number {
  const step = Math.min(STEP.ofTime * t, STEP.angle / frequency);
  return t + (response.domain === 'discrete' ? Math.max(Math.floor(step), 1) : step);
}

/** Goes on until the leading term has outgrown the rest for good. The meter ends a scan that would take too long. */
export function findDip(response: ModalResponse): Dip | undefined {
  let earlier: { t: number; value: number }[] = [];
  let first: Dip | undefined;
  for (let t = response.start; t < LAST_TIME;) {
    const sample = response.sample(t);
    if (!Number.isFinite(sample.size)) break;
    const isNoise = Math.abs(sample.value) <= NOISE * sample.size;
    const value = isNoise ? Q.toFloat(response.certified(Q.fromFloat(t))) : sample.value;
    if (value < 0) first ??= confirm(response, Q.fromFloat(t));
    // The bottom of a valley is easier to check by hand than its edge.
    const isValley = earlier.length === 2 && earlier[1].value < earlier[0].value && earlier[1].value <= value;
    const dip = isValley && (!isNoise || first) ? (searchValley(response, earlier[0].t, t) ?? first) : undefined;
    if (dip) return dip;
    if (first && t > VALLEY_REACH * Q.toFloat(first.time)) return confirm(response, Q.fromFloat(t)) ?? first;
    if (!first && value > 0 && 2 * sample.rest < sample.size && response.isSettling(t)) break;
    earlier = [...earlier.slice(-1), { t, value }];
    t = nextTime(response, t, sample);
  }
  return first;
}
