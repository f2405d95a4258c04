/** The nearest short value that works. */
import { lastPlace, significantDigits } from '../../algebra/decimals.js';
import { formatExactDecimal } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Status, ValueRanges } from '../../verdicts/ranges.js';

export type Partition = Pick<ValueRanges, 'boundaries' | 'between'>;

/** A boundary with at most so many significant digits is suggested as it is. */
const SHORT = 3;
/** Nobody would type a longer value. */
const MOST_DIGITS = 20;
/** How far into a range a shorter value may lie, as a share of the size of the values. */
const REACH = Q.of(1, 20);

export function statusAt({ boundaries, between }: Partition, k: Rational): Status {
  const index = boundaries.findIndex(({ value }) => Q.compare(k, value) <= 0);
  if (index < 0) return between[boundaries.length];
  return Q.equals(boundaries[index].value, k) ? boundaries[index].status : between[index];
}

function shortValueNear(partition: Partition, index: number, present: Rational): Rational | undefined {
  const { value: end, isExact, status } = partition.boundaries[index];
  const own = isExact && status === 'realized' ? end : undefined;
  if (own && (Q.isZero(own) || (formatExactDecimal(own) && significantDigits(own) <= SHORT))) return own;
  const size = Q.isZero(end) && Q.isZero(present) ? Q.ONE : Q.max(Q.abs(end), Q.abs(present));
  for (let digits = 1; digits <= MOST_DIGITS; digits++) {
    const unit = lastPlace(size, digits);
    const found = [0n, 1n, -1n]
      .map((step) => Q.mul(Q.of(Q.floor(Q.div(end, unit)) + step), unit))
      .find((k) => statusAt(partition, k) === 'realized' && Q.compare(Q.abs(Q.sub(k, end)), Q.mul(REACH, size)) <= 0);
    if (found) return found;
  }
  return own;
}

export function nearestThatWorks(partition: Partition, present: Rational): Rational | undefined {
  const distance = (k: Rational): Rational => Q.abs(Q.sub(k, present));
  return partition.boundaries
    .flatMap((_, index) => shortValueNear(partition, index, present) ?? [])
    .sort((a, b) => Q.compare(distance(a), distance(b)))
    .at(0);
}
