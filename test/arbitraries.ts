import fc from 'fast-check';
import * as B from '../server/src/algebra/bivariate.js';
import * as P from '../server/src/algebra/polynomial.js';
import * as Q from '../server/src/algebra/rational.js';
import { standard } from '../server/src/systems/state-space.js';

export const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
export const matrixOf = (entry, rows, columns) => listOf(listOf(entry, columns), rows);

export const fraction = fc.tuple(fc.integer({ min: -30, max: 30 }), fc.integer({ min: 1, max: 12 })).map(([n, d]) => Q.of(n, d));
export const polynomial = fc.array(fraction, { maxLength: 6 }).map(P.of);
export const nonzeroPolynomial = polynomial.filter((a) => !P.isZero(a));
export const bivariate = fc.array(fc.array(fraction, { maxLength: 3 }).map(P.of), { maxLength: 3 }).map(B.of);

export const tenths = (min, max) => fc.integer({ min, max }).map((n) => Q.of(n, 10));
/** Nonnegative, and zero about half of the time, as in real models. */
export const sparse = fc.oneof(fc.constant(Q.ZERO), tenths(1, 9));
export const domain = fc.constantFrom('continuous', 'discrete');
export const size = (max) => fc.integer({ min: 1, max });

export function positiveSystem(maxOrder, maxPorts) {
  return fc
    .tuple(domain, size(maxOrder), size(maxPorts), size(maxPorts))
    .chain(([time, n, inputs, outputs]) =>
      fc
        .tuple(
          matrixOf(sparse, n, n),
          listOf(tenths(-30, 2), n),
          matrixOf(sparse, n, inputs),
          matrixOf(sparse, outputs, n),
          matrixOf(sparse, outputs, inputs),
        )
        .map(([A, diagonal, input, C, D]) =>
          standard(time, time === 'discrete' ? A : A.map((row, i) => row.with(i, diagonal[i])), input, C, D),
        ),
    );
}
