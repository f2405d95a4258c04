/** From what floats propose to exact numbers. The caller checks the result. */
import { FLOAT_DIGITS } from '../../algebra/format.js';
import { solveLinear } from '../../algebra/linear/elimination.js';
import * as M from '../../algebra/matrix.js';
import type { Vector } from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';

/** The relative accuracy of a converged descent. */
const ACCURACY = 1e-10;
/** Any number is that close to some fraction of about 33 bits, so only a clearly shorter one means something. */
const MOST_BITS = 27;

/** A short decimal within `width` of a float. */
export function shortNear(value: number, width: number): Rational {
  let digits = 1;
  while (digits < FLOAT_DIGITS && !(Math.abs(Number(value.toPrecision(digits)) - value) <= width)) digits++;
  return Q.fromDigits(value, digits);
}

/** The short fraction that a value seems to be forced to, if there is one. `unit` is the size of such values. */
export function forcedFraction(value: number, unit: number): Rational | undefined {
  const error = ACCURACY * (Math.abs(value) + unit);
  const fraction = Q.simplestBetween(Q.fromFloat(value - error), Q.fromFloat(value + error));
  return Q.bits(fraction) <= MOST_BITS ? fraction : undefined;
}

/** Exact weights that combine the columns into the target. The columns that floats proposed are used first, the others only as needed. */
export function solveOnSupport(columns: readonly Vector[], target: Vector, support: readonly number[]): Rational[] | undefined {
  const others = columns.flatMap((_, j) => (support.includes(j) ? [] : [j]));
  const order = support.length >= target.length ? support : [...support, ...others.slice(-2 * target.length).reverse()];
  const solution = solveLinear(
    M.transpose(
      order.map((j) => columns[j]),
      target.length,
    ),
    M.transpose([target]),
  );
  return solution && columns.map((_, j) => solution.X[order.indexOf(j)]?.[0] ?? Q.ZERO);
}
