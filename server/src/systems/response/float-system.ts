/** Continuous systems in floats, for simulating their responses. */
import * as B from '../../algebra/bivariate.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import { partsOf } from '../../algebra/quasi/function.js';
import * as U from '../../algebra/quasi/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import { balance } from '../../numeric/balancing.js';
import { DELAYED_LETTERS, termsOf } from '../delays/terms.js';
import type { MatrixTerm } from '../delays/terms.js';
import type { EntryPosition } from '../layout.js';
import { orderOf } from '../state-space.js';
import type { AnySystem } from '../state-space.js';

/** A nonzero entry. */
export interface Gain extends EntryPosition {
  readonly value: number;
}

export interface FloatSystem {
  readonly order: number;
  readonly A: readonly Gain[];
  readonly B: readonly Gain[];
  readonly C: readonly Gain[];
  readonly D: readonly Gain[];
}

function gainsOf(letter: EntryPosition['letter'], terms: readonly MatrixTerm[]): Gain[] {
  return terms.flatMap(({ coefficient, power }) =>
    coefficient.flatMap((entries, row) =>
      entries.flatMap((entry, column) =>
        Q.isZero(entry) ? [] : [{ letter, row, column, delay: Number(power), value: Q.toFloat(entry) }],
      ),
    ),
  );
}

/** For a system without E. */
export function floatSystemOf(system: AnySystem): FloatSystem {
  const [A, B, D] = DELAYED_LETTERS.map((letter) => gainsOf(letter, termsOf(system, letter)));
  return { order: orderOf(system), A, B, C: gainsOf('C', [{ power: 0n, coefficient: system.C }]), D };
}

/** A companion matrix needs balancing, because its entries grow as powers of the poles. */
function balanced(system: FloatSystem): FloatSystem {
  const sizes = M.build(system.order, system.order, () => 0);
  for (const { row, column, value } of system.A) sizes[row][column] += Math.abs(value);
  const scale = balance(sizes, 2 * system.order);
  return {
    ...system,
    A: system.A.map((gain) => ({ ...gain, value: (gain.value * scale[gain.column]) / scale[gain.row] })),
    B: system.B.map((gain) => ({ ...gain, value: gain.value / scale[gain.row] })),
    C: system.C.map((gain) => ({ ...gain, value: gain.value * scale[gain.column] })),
  };
}

/** The observer form of a retarded entry. Positive powers of s are left out: they respond only with impulses. */
export function observerForm(entry: QuasiFunction): FloatSystem {
  const [numerator, denominator] = partsOf(entry);
  const order = B.degreeInX(denominator);
  let [rest, feedthrough] = [numerator, U.ZERO];
  for (let degree = B.degreeInX(numerator); degree >= order; degree--) {
    feedthrough = U.coefficientOfX(rest, degree);
    rest = U.sub(rest, U.mul(feedthrough, U.mul(denominator, U.term(P.timesPower(P.ONE, degree - order)))));
  }
  const column = (letter: 'A' | 'B', a: U.QuasiPolynomial): Gain[] =>
    gainsOf(
      letter,
      a.map(({ power, coefficient }) => ({
        power,
        coefficient: M.build(order, 1, (row) => P.coefficient(coefficient, order - 1 - row)),
      })),
    );
  const one = (letter: 'A' | 'C', row: number, column: number): Gain => ({ letter, row, column, delay: 0, value: 1 });
  return balanced({
    order,
    A: [...column('A', U.neg(denominator)), ...Array.from({ length: order - 1 }, (_, row) => one('A', row, row + 1))],
    B: column('B', rest),
    C: order > 0 ? [one('C', 0, 0)] : [],
    D: gainsOf(
      'D',
      feedthrough.map(({ power, coefficient }) => ({ power, coefficient: [coefficient] })),
    ),
  });
}
