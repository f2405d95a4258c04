/** Operations on a solved fit, each of which fixes or moves some entries and leaves it solved. */
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import type { ConstrainedFit, Stopping } from './fit.js';

/** From a solved point, an entry that can be fixed gets there quickly. */
export const NEARBY: Stopping = { iterations: 25, stall: { window: 4, share: 0.3 } };
/** Below these, an entry is taken for zero, and a rate of change for none. */
const TINY = 1e-8;
const STILL = 1e-6;
/** What entries are lifted to, in turn. Where one is too high for all of them, the next may do. */
const MARGINS = [2e-2, 2e-3, 2e-4];
/** An entry that cannot be lifted above this is taken to be held at zero by the transfer itself. */
const TIGHT = 1e-6;
/** The highest floor: enough to keep an entry positive, and too low to hinder the others. */
const FLOOR = 2e-5;
/** A short push for each margin: the entries only have to move off zero. */
const LIFTING: Stopping = { iterations: 4, stall: { window: 2, share: 0.9 } };
/** Of a lifted entry: its floor stays well below it, so that it can still be rounded. */
const FLOOR_SHARE = 0.25;
/** A few steps draw the entries below a threshold to zero. It shrinks from a fifth of an ordinary entry to a few thousandths. */
const THRESHOLD = { first: 0.2, last: 0.004, factor: 0.6 };
const DRAWING: Stopping = { iterations: 3, stall: { window: 1, share: 0.999 } };
/** An entry that five digits do not fit is forced to its value. */
const DIGITS = [1, 2, 3, 5];

export type FixedEntries = (readonly [number, Rational])[];

export function tryFixing<State>(fit: ConstrainedFit<State>, fixed: FixedEntries): ConstrainedFit<State> | undefined {
  const next = fixed.length === 0 ? fit : fit.fixing(fixed).descend(NEARBY);
  return next.isSolved ? next : undefined;
}

export function tryZeros<State>(fit: ConstrainedFit<State>, entries: readonly number[]): ConstrainedFit<State> | undefined {
  return tryFixing(
    fit,
    entries.map((index) => [index, Q.ZERO]),
  );
}

function rounded<State>({ family, values }: ConstrainedFit<State>, index: number, digits: number): Rational {
  const scale = family.slots[index].isDiagonal ? family.unit : Q.ONE;
  return Math.abs(values[index]) < TINY ? Q.ZERO : Q.div(Q.fromDigits(values[index] * Q.toFloat(scale), digits), scale);
}

/** Fixes these entries together, to the fewest digits that will do. */
export function tryShort<State>(
  fit: ConstrainedFit<State>,
  entries: readonly number[],
  digits = DIGITS,
): ConstrainedFit<State> | undefined {
  let last: FixedEntries | undefined;
  for (const count of digits) {
    const fixed: FixedEntries = entries.map((index) => [index, rounded(fit, index, count)]);
    const next = last?.every(([, value], k) => Q.equals(value, fixed[k][1])) ? undefined : tryFixing(fit, fixed);
    if (next) return next;
    last = fixed;
  }
  return undefined;
}

export function freeAmong<State>(fit: ConstrainedFit<State>, entries: readonly number[]): number[] {
  return entries.filter((index) => !fit.fixed.has(index));
}

/** Those that can still change, the most mobile first. */
export function movable<State>(fit: ConstrainedFit<State>, entries: readonly number[], random: () => number): number[] {
  const freedom = fit.freedom(random);
  return entries.filter((index) => freedom[index] > STILL).sort((a, b) => freedom[b] - freedom[a]);
}

export function vanishing<State>(fit: ConstrainedFit<State>, entries: readonly number[]): number[] {
  return freeAmong(fit, entries).filter((index) => !fit.family.slots[index].signed && fit.values[index] < TINY);
}

export function fixVanishing<State>(fit: ConstrainedFit<State>, entries: readonly number[]): ConstrainedFit<State> {
  return tryZeros(fit, vanishing(fit, entries)) ?? fit;
}

export function fixDiagonal<State>(start: ConstrainedFit<State>, entries: readonly number[]): ConstrainedFit<State> {
  const { slots } = start.family;
  return freeAmong(start, entries)
    .filter((index) => slots[index].isDiagonal && slots[index].delay === 0)
    .reduce((fit, index) => (slots[index].signed ? undefined : tryZeros(fit, [index])) ?? tryShort(fit, [index]) ?? fit, start);
}

/** Fixes entries to short numbers for as long as any can change. */
export function fixMovable<State>(
  start: ConstrainedFit<State>,
  entries: readonly number[],
  random: () => number,
): ConstrainedFit<State> {
  let fit = start.rescaling();
  for (let left = freeAmong(fit, entries); left.length > 0;) {
    const [index, ...rest] = movable(fit, left, random);
    if (index === undefined) break;
    [fit, left] = [tryShort(fit, [index]) ?? fit, rest];
  }
  return fit;
}

/** Lifts every entry off zero that can be lifted, and puts a floor under it, so that fixing others leaves it room. */
export function liftOffZero<State>(fit: ConstrainedFit<State>): ConstrainedFit<State> {
  const lifted = MARGINS.reduce((each, margin) => each.floored(() => margin).descend(LIFTING), fit)
    .floored(() => 0)
    .descend(NEARBY);
  return (lifted.isSolved ? lifted : fit).floored((value) => (value < TIGHT ? 0 : Math.min(FLOOR_SHARE * value, FLOOR)));
}

/** Draws the small entries to zero, with an ever stricter idea of small. */
export function sparsify<State>(fit: ConstrainedFit<State>): ConstrainedFit<State> {
  let drawn = fit;
  for (let small = THRESHOLD.first; small > THRESHOLD.last; small *= THRESHOLD.factor)
    drawn = drawn.withThreshold(small).descend(DRAWING);
  drawn = drawn.withThreshold(0).descend(NEARBY);
  return drawn.isSolved ? drawn : fit;
}
