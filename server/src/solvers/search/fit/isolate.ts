/**
 * Ways to fix a solved fit until no entry can change. What is left then solves polynomial equations, so it is a point
 * with fractions only if those are linear in turn, or if the point is the model that the transfer came from.
 */
import * as Q from '../../../algebra/rational.js';
import { forcedFraction } from '../rationalize.js';
import type { ConstrainedFit } from './fit.js';
import {
  liftOffZero,
  movable,
  NEARBY,
  fixDiagonal,
  fixMovable,
  fixVanishing,
  sparsify,
  tryFixing,
  tryShort,
  tryZeros,
  freeAmong,
  vanishing,
} from './fixing.js';
import type { FixedEntries } from './fixing.js';

/** The digits to try for a group of entries at once. One by one, each can take more. */
const TOGETHER = { chain: [1, 2, 3, 4], column: [1, 2, 3] };

type Isolate = <State>(start: ConstrainedFit<State>, random: () => number) => ConstrainedFit<State> | undefined;

export interface Isolation {
  readonly isolate: Isolate;
  /** The accuracy beyond which its points are taken to be irrational. */
  readonly bits: number;
}

/** As many zeros as possible, which gives the shortest results. A fixed diagonal keeps two states from splitting into irrational modes. */
const toVertex: Isolate = (start, random) => {
  const { slots } = start.family;
  const all = [...slots.keys()];
  let fit = sparsify(fixDiagonal(start, all));
  for (let left = all.filter((index) => !slots[index].signed); ;) {
    fit = fixVanishing(fit, all);
    const { values } = fit;
    const [index, ...rest] = movable(fit, left, random).sort((a, b) => values[a] - values[b]);
    if (index === undefined) return fixMovable(fit, all, random);
    // Where the entry cannot reach zero, the try has mostly moved another one there, so the search goes on from its end.
    const pulled = fit.fixing([[index, Q.ZERO]]).descend(NEARBY);
    const back = pulled.isSolved ? pulled : fit.at(pulled.state).descend(NEARBY);
    [fit, left] = [back.isSolved ? back : fit, rest];
  }
};

/** For a family whose first entries are free, and give the others without a division. */
const byGains: Isolate = (start, random) => {
  const { slots, size } = start.family;
  const all = [...slots.keys()];
  const own = all.slice(0, size);
  let fit = fixVanishing(liftOffZero(fixVanishing(sparsify(start), own)), all);
  const together = tryShort(fit, freeAmong(fit, own), TOGETHER.chain);
  if (together) return together;
  for (const index of freeAmong(fit, own)) if (movable(fit, [index], random).length > 0) fit = tryShort(fit, [index]) ?? fit;
  return fixMovable(fixVanishing(fit, all), own, random);
};

/** Fixes as many of the smallest entries to zero as a few tries can, but not the largest. */
function fixSmallest<State>(start: ConstrainedFit<State>, column: readonly number[]): ConstrainedFit<State> {
  const { family, values } = start;
  let fit = start;
  let left = freeAmong(fit, column)
    .filter((index) => !family.slots[index].signed)
    .sort((a, b) => values[a] - values[b])
    .slice(0, -1);
  for (let count = left.length; count > 0; count = Math.min(count >> 1, left.length)) {
    const next = tryZeros(fit, left.slice(0, count));
    if (next) [fit, left] = [next, left.slice(count)];
  }
  return fit;
}

function fixColumn<State>(
  start: ConstrainedFit<State>,
  column: readonly number[],
  random: () => number,
  sparse: boolean,
): ConstrainedFit<State> | undefined {
  let fit = fixDiagonal(fixVanishing(start, column), column);
  fit = fixVanishing(sparse ? fixSmallest(fit, column) : fit, column).rescaling();
  const together = tryShort(fit, freeAmong(fit, column), TOGETHER.column);
  if (together) return together;
  fit = fixMovable(fit, column, random);
  const forced: FixedEntries = [];
  for (const index of freeAmong(fit, column)) {
    const fraction = forcedFraction(fit.values[index], 1);
    if (!fraction) return undefined;
    forced.push([index, fraction]);
  }
  return tryFixing(fit, forced);
}

/**
 * Whole columns of A and B, and then entries of C and of the later outputs. Each of those is a linear equation for the basis,
 * so the point has fractions for certain, but long ones in the columns that stay free.
 */
const byColumns: Isolate = (start, random) => {
  const { slots, order } = start.family;
  const all = [...slots.keys()];
  const outputs = all.filter((index) => slots[index].row >= order);
  const columns = [...new Set(slots.map((slot) => slot.column))].map((column) => ({
    entries: all.filter((index) => slots[index].column === column && slots[index].row < order),
    // A random order, with the columns of B first.
    priority: random() + (column >= order ? 1 : 0),
  }));
  let fit = liftOffZero(start);
  while (columns.length > 0 && movable(fit, all, random).length > 0) {
    // The columns that are left at the end follow from the others and cannot keep a zero, so those with zeros go first.
    const rank = ({ entries, priority }: (typeof columns)[number]): number => priority + vanishing(fit, entries).length;
    const [{ entries }] = columns.sort((a, b) => rank(b) - rank(a)).splice(0, 1);
    const hasZeros = vanishing(fit, entries).length > 0;
    const next = fixColumn(fit, entries, random, true) ?? (hasZeros ? fixColumn(fit, entries, random, false) : undefined);
    if (!next && hasZeros) return undefined;
    if (!next) break;
    fit = fixVanishing(hasZeros ? liftOffZero(next) : next, outputs);
  }
  return fixMovable(fixVanishing(fit, outputs), outputs, random);
};

/** The more entries follow from the fixed ones, the longer their fractions: up to about 30, 130 and 340 digits. */
export const TO_VERTEX: Isolation = { isolate: toVertex, bits: 240 };
export const BY_GAINS: Isolation = { isolate: byGains, bits: 900 };
export const BY_COLUMNS: Isolation = { isolate: byColumns, bits: 2300 };
