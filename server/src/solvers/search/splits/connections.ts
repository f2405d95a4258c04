/** Undoes series and parallel connections. Their parts are easier to realize than the whole, and keep their own short numbers. */
import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { factorsInX } from '../../../algebra/factors/bivariate.js';
import { subsets } from '../../../algebra/factors/index.js';
import { solveSquare } from '../../../algebra/linear/elimination.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { assemble } from '../../../systems/connect.js';
import { orderOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';

const NO_FEEDTHROUGH = [M.zeros(1, 1)];

function* products(factors: readonly Bivariate[], from: number, to: number): Generator<Bivariate> {
  for (let size = from; size <= to; size++) for (const chosen of subsets(factors, size)) yield chosen.reduce(B.mul, B.ONE);
}

/** Equal stages mostly belong together, so whole powers come first. The two parts of a single entry can change places. */
function* divisors(factors: readonly Bivariate[], isSingle: boolean): Generator<Bivariate> {
  const powers = [...new Set(factors)].map((factor) => factors.filter((other) => other === factor).reduce(B.mul));
  for (const all of powers.length < factors.length ? [powers, factors] : [factors])
    yield* products(all, 1, isSingle ? all.length >> 1 : all.length);
}

/** The numerator over `first` in the partial fractions of n / (first · second), if it is a polynomial in w as well. */
export function partialNumerator(numerator: Bivariate, first: Bivariate, second: Bivariate): Bivariate | undefined {
  const [points, values]: [Rational[], Polynomial[]] = [[], []];
  const n = B.degreeInX(first);
  const column = (a: Polynomial, modulus: Polynomial): Rational[] =>
    indices(n).map((k) => P.coefficient(P.remainder(a, modulus), k));
  for (let index = 0; points.length < numerator.length; index++) {
    if (index - points.length > n * second.length + B.degreeInX(second) * first.length) return undefined;
    const w = B.samplePoint(index);
    const [top, modulus, other] = [numerator, first, second].map((a) => B.atW(a, w));
    const solution = solveSquare(
      M.transpose(indices(n).map((k) => column(P.timesPower(other, k), modulus))),
      M.transpose([column(top, modulus)]),
    );
    if (!solution) continue;
    points.push(w);
    values.push(P.of(solution.X.flat()));
  }
  const part = B.interpolate(points, values);
  return B.tryQuotient(B.sub(numerator, B.mul(part, second)), first) && part;
}

export function inParallel(first: StateSpace, second: StateSpace): StateSpace {
  return assemble(
    first.domain,
    [first, second].map((system) => ({ system, outputs: [0], inputs: [0] })),
    NO_FEEDTHROUGH,
  );
}

/** The first has one output. Only one of them may have a feedthrough, and the second no delayed one: that would need a delayed C. */
export function inSeries(first: StateSpace, second: StateSpace): StateSpace {
  const [n, order] = [orderOf(first), orderOf(first) + orderOf(second)];
  const { A } = inParallel(first, { ...second, C: M.zeros(1, order - n) });
  const coupled = indices(Math.max(A.length, second.B.length)).map((delay) => {
    const matrix = M.map(A[delay] ?? M.zeros(order, order), (entry) => entry);
    if (second.B[delay]) M.place(matrix, M.mul(second.B[delay], first.C), n, 0);
    return matrix;
  });
  const inputs = indices(Math.max(first.B.length, first.D.length + second.B.length - 1)).map((delay) => [
    ...(first.B[delay] ?? M.zeros(n, 1)),
    ...first.D.reduce<M.Matrix>(
      (sum, D, k) => (second.B[delay - k] ? M.add(sum, M.mul(second.B[delay - k], D)) : sum),
      M.zeros(order - n, 1),
    ),
  ]);
  const C = M.mul(second.D[0], first.C).map((row, output) => [...row, ...second.C[output]]);
  return { domain: first.domain, A: coupled, B: inputs, C, D: [M.zeros(C.length, 1)] };
}

export interface Connection {
  readonly kind: 'sum' | 'product';
  /** In a product, the input meets this one first. */
  readonly first: RationalFunction;
  readonly rest: readonly RationalFunction[];
}

/** A strictly proper column as the product of two with fewer poles, or an entry as such a sum, in each way that its factors allow. */
export function* connectionsOf(column: readonly RationalFunction[]): Generator<Connection> {
  const [entry] = column;
  const isSingle = column.length === 1;
  const shared = (side: 'numerator' | 'denominator'): Bivariate[] =>
    factorsInX(column.map((each) => each[side]).reduce(B.gcd)).factors;
  const poles = shared('denominator');
  const zeros = poles.length > (isSingle ? 1 : 0) ? shared('numerator') : [];
  for (const bottom of divisors(poles, isSingle)) {
    const part = isSingle && partialNumerator(entry.numerator, bottom, B.quotient(entry.denominator, bottom));
    if (part) yield { kind: 'sum', first: F.of(part, bottom), rest: [F.sub(entry, F.of(part, bottom))] };
    for (const top of products(zeros, 0, Math.min(zeros.length, B.degreeInX(bottom)))) {
      const first = F.of(top, bottom);
      const rest = column.map((each) => F.div(each, first));
      if ([first, ...rest].some((each) => F.excessDegree(each) > 0)) continue;
      const isSwapped = isSingle && B.degreeInX(top) < B.degreeInX(bottom);
      yield isSwapped ? { kind: 'product', first: rest[0], rest: [first] } : { kind: 'product', first, rest };
    }
  }
}
