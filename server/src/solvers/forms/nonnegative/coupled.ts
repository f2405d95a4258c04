/**
 * Blocks in a chain, for roots that do not split into rational groups with a matrix each. With ones above the diagonal, a
 * block for q, the blocks for the quotient p/q and the remainder in the last row make a matrix for p. So q need only be
 * near a factor, and its largest root may borrow from p's, as in Perfect's construction.
 */
import { bitsFor } from '../../../algebra/decimals.js';
import { subsets } from '../../../algebra/factors/index.js';
import { roundToDigits } from '../../../algebra/format.js';
import { repeated } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Matrix, Vector } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { refining } from '../../../algebra/roots/ball.js';
import { compareRealRoots, rootsOf, valueAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { traceOf } from '../metzler/blocks.js';

/** The shortest numbers first. Doubling reaches a narrow interval in a few tries. */
const DIGITS = [1, 2, 4, 8, 16, 32, 64];

/** The last row that takes `a` off the characteristic polynomial, where the first `count` states have `node` on the diagonal. */
function rowFor(a: Polynomial, node: Rational, count: number): Vector {
  return P.newtonExpansion(P.neg(a), new Array<Rational>(count).fill(node)).coefficients;
}

/** The nonnegative companion matrices of q about 0, as in Suleimanova's case, and about the mean of its roots. */
function blocksFor(q: Polynomial): { node: Rational; block: Matrix }[] {
  const n = P.degree(q);
  return [Q.ZERO, P.meanOfRoots(q)].flatMap((node) => {
    const last = rowFor(q, node, n);
    const block = M.build(n, n, (i, j) => Q.add(i === j ? node : j === i + 1 ? Q.ONE : Q.ZERO, i === n - 1 ? last[j] : Q.ZERO));
    return M.isNonnegative(block) ? [{ node, block }] : [];
  });
}

export function companionFor(p: Polynomial): Matrix | undefined {
  return blocksFor(p).at(0)?.block;
}

/** The real factor of a root, or of a complex pair: exact where that is rational. */
function factorNear(root: Root, digits: number): Polynomial {
  if (root.real) return P.linear(root.exact ?? roundToDigits(valueAt(P.X, root, bitsFor(digits)), digits));
  if (P.degree(root.factor) === 2) return P.monic(root.factor);
  return refining((balls) => {
    const z = root.enclose(balls);
    if (!balls.isAccurate(z, bitsFor(digits))) return undefined;
    const [product, sum] = [balls.mul(z, balls.conjugate(z)), balls.add(z, z)].map((part) =>
      roundToDigits(balls.centre(part), digits),
    );
    return [product, Q.neg(sum), Q.ONE];
  });
}

/** The second largest real root, or a little more, with each group of the smaller and complex roots. */
function* nearFactors(p: Polynomial, digits: number): Generator<Polynomial> {
  if (P.degree(p) === 4) {
    // Two equal cycles of length 2 about the mean serve every quartic whose mean can be the whole diagonal.
    const mean = P.meanOfRoots(p);
    yield P.shift([Q.div(P.shift(p, mean)[2], Q.of(2)), Q.ZERO, Q.ONE], Q.neg(mean));
  }
  const roots = repeated(rootsOf(p));
  const [, second, ...smaller] = roots.filter((root) => root.real).sort((a, b) => compareRealRoots(b, a));
  const value = second ? valueAt(P.X, second, bitsFor(digits + 2)) : Q.ZERO;
  const above = roundToDigits(Q.mul(value, Q.add(Q.ONE, Q.pow(Q.of(10), -digits))), digits + 1);
  if (!second || Q.isNegative(value)) return;
  const others = [...smaller, ...roots.filter((root) => root.lower)].map((root) => factorNear(root, 2 * digits + 2));
  for (let size = 0; size <= others.length; size++) {
    for (const group of subsets(others, size)) {
      const rest = P.product(group);
      const needed = size === 0 ? Q.ZERO : Q.neg(traceOf(rest));
      for (const least of second.exact ? [value, above] : [above]) yield P.mul(rest, P.linear(Q.max(least, needed)));
    }
  }
}

function chainFor(p: Polynomial, digits: number): Matrix | undefined {
  const whole = companionFor(p);
  if (whole || Q.isNegative(traceOf(p))) return whole;
  for (const q of nearFactors(p, digits)) {
    const { quotient, remainder } = P.divide(p, q);
    const m = P.degree(q);
    const first = blocksFor(q).find(({ node }) => M.isNonnegative([rowFor(remainder, node, m)]));
    const rest = first && chainFor(quotient, digits);
    if (!rest) continue;
    const A = M.blockDiagonal([first.block, rest]).map((row) => [...row]);
    A[m - 1][m] = Q.ONE;
    M.place(A, [rowFor(remainder, first.node, m)], A.length - 1, 0);
    return A;
  }
  return undefined;
}

/** With as few digits as will do. */
export function coupledBlocks(p: Polynomial): Matrix | undefined {
  for (const digits of DIGITS) {
    const A = chainFor(p, digits);
    if (A) return A;
  }
  return undefined;
}
