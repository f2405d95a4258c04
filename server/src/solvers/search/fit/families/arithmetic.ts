/** For a family whose state is a list of its own entries, and whose values one formula gives in floats and in long numbers. */
import type { FixedPoint } from '../../../../algebra/fixed-point.js';
import * as Q from '../../../../algebra/rational.js';
import type { Rational } from '../../../../algebra/rational.js';
import type { Precise } from '../family.js';

export interface MultiplyAdd<T> {
  readonly zero: T;
  of(value: Rational): T;
  /** a + b · c */
  plus(a: T, b: T, c: T): T;
}

export const FLOATS: MultiplyAdd<number> = { zero: 0, of: Q.toFloat, plus: (a, b, c) => a + b * c };

export function preciseList(numbers: FixedPoint, valuesIn: (arithmetic: MultiplyAdd<bigint>) => Precise['values']): Precise {
  return {
    values: valuesIn({ zero: 0n, of: (value) => numbers.of(value), plus: (a, b, c) => (b && c ? a + numbers.mul(b, c) : a) }),
    move: (point, step) => point.map((entry, k) => entry + step[k]),
  };
}
