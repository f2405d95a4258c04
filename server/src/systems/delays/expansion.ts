/** The transfer of a few states with many delayed flows between them, worked out without a division. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as U from '../../algebra/quasi/polynomial.js';
import type { QuasiPolynomial } from '../../algebra/quasi/polynomial.js';

type Vector = readonly QuasiPolynomial[];

function dot(a: Vector, b: Vector): QuasiPolynomial {
  return U.of(b.flatMap((entry, k) => U.mul(a[k], entry)));
}

/** b, A b, A² b, … for the leading block of A that is as large as b. */
function krylovVectors(A: readonly Vector[], b: Vector, count: number): Vector[] {
  const vectors = count > 0 ? [b] : [];
  while (vectors.length < count) vectors.push(b.map((_, i) => dot(A[i], vectors[vectors.length - 1])));
  return vectors;
}

/** The first terms of a product of two series. */
function convolve(a: Vector, b: Vector, count: number): Vector {
  return indices(count).map((k) => U.of(a.slice(0, k + 1).flatMap((entry, j) => U.mul(entry, b[k - j] ?? U.ZERO))));
}

function inX(fromTop: Vector): QuasiPolynomial {
  return U.of(fromTop.flatMap((c, k) => U.mul(c, U.term(P.timesPower(P.ONE, fromTop.length - 1 - k)))));
}

/** det(xI − A) by Berkowitz's method, and C adj(xI − A) B from the Markov parameters. The entries are polynomials in w. */
export function expand(
  A: readonly Vector[],
  B: readonly Vector[],
  C: readonly Vector[],
): { determinant: QuasiPolynomial; numerators: Vector[] } {
  const characteristic = A.reduce<Vector>(
    (known, row, k) => {
      const column = A.slice(0, k).map((each) => each[k]);
      const returns = krylovVectors(A, column, k).map((vector) => dot(row, vector));
      return convolve(known, [U.ONE, ...[row[k], ...returns].map(U.neg)], k + 2);
    },
    [U.ONE],
  );
  const reached = M.transpose(B).map((column) => krylovVectors(A, column, A.length));
  const numerator = (i: number, j: number): QuasiPolynomial =>
    inX(
      convolve(
        characteristic,
        reached[j].map((vector) => dot(C[i], vector)),
        A.length,
      ),
    );
  return { determinant: inX(characteristic), numerators: M.build(C.length, reached.length, numerator) };
}
