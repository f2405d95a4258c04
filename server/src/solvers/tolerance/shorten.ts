/** The fewest digits that keep a result within the tolerance. */
import { significantDigits } from '../../algebra/decimals.js';
import { roundToDigits } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { attempt, spend } from '../../algebra/steps.js';
import type { FreeParameters, Matrices } from './free-parameters.js';

export interface Criteria {
  /** The error at the samples as a share of the tolerance, where floats can tell. */
  readonly estimate?: (matrices: Matrices) => number;
  /** The proof. */
  readonly accepts: (matrices: Matrices) => boolean;
  /** A number may be rounded to 0. */
  readonly mayVanish: boolean;
  /** No number gets fewer. With it, numbers that bear no rounding at all stay as they are, and the others are still rounded. */
  readonly leastDigits?: number;
  readonly mostDigits: number;
  /** For shortening the numbers one by one. */
  readonly steps: number;
}

/** Of the tolerance. The samples can miss the largest error, so a refused proposal is made again with more to spare. */
const SHARES = [0.97, 0.75, 0.4, 0.1];
/** Of the tolerance. A larger estimate is more than round-off, and saves trying the proof. */
const SURELY_BEYOND = 1.001;
const STEPS_PER_NUMBER = 1000;

/** All numbers to as few digits as will do, and then each by itself to fewer. */
function roundWhile(free: FreeParameters, criteria: Criteria, holds: (matrices: Matrices) => boolean): Matrices | undefined {
  let best: { values: readonly Rational[]; matrices: Matrices } | undefined;
  const adopt = (values: readonly Rational[]): boolean => {
    spend(STEPS_PER_NUMBER * values.length);
    const matrices = free.at(values);
    if (!matrices || !holds(matrices)) return false;
    best = { values, matrices };
    return true;
  };
  const { leastDigits: least = 1, mostDigits } = criteria;
  const counts = indices(mostDigits - least + 1).map((k) => least + k);
  const digits = counts.find((count) => adopt(free.values.map((value) => roundToDigits(value, count))));
  if (digits === undefined && !(criteria.leastDigits && adopt(free.values))) return undefined;
  attempt(criteria.steps, () => {
    // The smallest first: their last digits are the ones that lengthen a sum.
    const order = indices(free.values.length).sort((a, b) => Q.compare(Q.abs(free.values[a]), Q.abs(free.values[b])));
    const lower = (k: number, count: number): boolean => {
      const values = best?.values ?? [];
      if (significantDigits(values[k]) <= count) return true;
      return adopt(values.with(k, count === 0 ? Q.ZERO : roundToDigits(free.values[k], count)));
    };
    if (criteria.mayVanish) order.forEach((k) => lower(k, 0));
    // A digit from each in turn shares the tolerance out evenly.
    for (let [count, open] = [digits ? digits - 1 : least, order]; count >= least; count--)
      open = open.filter((k) => lower(k, count));
  });
  return best?.matrices;
}

export function shortened(free: FreeParameters, criteria: Criteria): Matrices | undefined {
  const { estimate, accepts } = criteria;
  if (!estimate) return roundWhile(free, criteria, accepts);
  for (const share of SHARES) {
    const proposal = roundWhile(free, criteria, (matrices) => estimate(matrices) <= share);
    if (!proposal) break;
    if (accepts(proposal)) return proposal;
  }
  // The proof asks more than the samples do. Where it refuses even the long numbers, no count of digits is worth trying.
  const long = free.at(free.values);
  if (!long || !accepts(long)) return undefined;
  return roundWhile(
    free,
    { ...criteria, steps: criteria.steps / 4 },
    (matrices) => estimate(matrices) <= SURELY_BEYOND && accepts(matrices),
  );
}
