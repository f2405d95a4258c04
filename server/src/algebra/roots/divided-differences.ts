/** A polynomial's coefficients in the Newton basis at real roots, with exact signs even where the roots are irrational. */
import * as Z from '../integer.js';
import * as P from '../polynomial.js';
import type { Polynomial } from '../polynomial.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { refining, signWithGap } from './ball.js';
import type { Ball, Balls } from './ball.js';
import { heightBits, vanishesAt } from './index.js';
import type { Root } from './index.js';

/** a[x₁], a[x₁, x₂], … by repeated division. At equal nodes these are Taylor's coefficients. */
export function encloseNewtonCoefficients(a: Polynomial, nodes: readonly Ball[], balls: Balls): Ball[] {
  const rest = a.map((c) => balls.of(c));
  return nodes.map((x) => {
    for (let k = rest.length - 2; k >= 0; k--) rest[k] = balls.add(rest[k], balls.mul(x, rest[k + 1]));
    return rest.shift() ?? balls.zero;
  });
}

function encloseAll(a: Polynomial, nodes: readonly Root[], balls: Balls): Ball[] {
  const discs = nodes.map((node) => node.enclose(balls));
  return encloseNewtonCoefficients(a, discs, balls);
}

/** A bound on the number of conjugates of a symmetric function of the nodes: the ways to deal them out among their factors' roots. */
function conjugates(nodes: readonly Root[]): number {
  const counts = new Map<Root, number>();
  for (const node of nodes) counts.set(node, (counts.get(node) ?? 0) + 1);
  const dealt = new Map<Polynomial, number[]>();
  let ways = 1;
  for (const [{ factor }, count] of counts) {
    const earlier = dealt.get(factor) ?? [];
    ways *= (P.degree(factor) - earlier.length) / (earlier.filter((other) => other === count).length + 1);
    dealt.set(factor, [...earlier, count]);
  }
  return Math.ceil(ways);
}

/**
 * A nonzero a[nodes] is above 2^−gap. Cleared of denominators it is an algebraic integer, so the product
 * of its conjugates is at least 1, and each conjugate is bounded through the heights.
 */
function gap(a: Polynomial, nodes: readonly Root[]): number {
  const { integers, denominator } = Q.overCommonDenominator(a);
  const perPower = [...new Set(nodes.map((node) => node.factor))].reduce((sum, factor) => sum + heightBits(factor), 0);
  const size = Z.bitLength(integers.reduce((sum, c) => sum + Z.abs(c), 0n)) + a.length + perPower * (a.length - nodes.length);
  return size * conjugates(nodes) + Z.bitLength(denominator);
}

/** Whether the product of x − node over the nodes divides a, which makes a[nodes] zero for a plain reason. */
function vanishesAtAll(a: Polynomial, nodes: readonly Root[]): boolean {
  const derivatives = new Map<Root, Polynomial>();
  return nodes.every((node) => {
    const derivative = derivatives.get(node) ?? a;
    derivatives.set(node, P.derivative(derivative));
    return vanishesAt(derivative, node);
  });
}

/** a[x₁], a[x₁, x₂], …: exact at rational nodes and where zero, else good to so many bits. */
export function dividedDifferences(a: Polynomial, nodes: readonly Root[], bits: number): Rational[] {
  const exact = nodes.flatMap((node) => node.exact ?? []);
  if (exact.length === nodes.length) return P.newtonExpansion(a, exact).coefficients;
  const zeros = new Map<number, boolean>();
  const isZero = (count: number): boolean => {
    const first = nodes.slice(0, count);
    const enclose = (balls: Balls): Ball => encloseAll(a, first, balls)[count - 1];
    if (!zeros.has(count)) zeros.set(count, vanishesAtAll(a, first) || signWithGap(enclose, () => gap(a, first)) === 0);
    return zeros.get(count) === true;
  };
  return refining((balls) => {
    const values = encloseAll(a, nodes, balls).map((value, k) => {
      if (k >= P.degree(a)) return P.coefficient(a, k);
      if (balls.excludesZero(value)) return balls.isAccurate(value, bits) ? balls.centre(value) : undefined;
      return isZero(k + 1) ? Q.ZERO : undefined;
    });
    return values.every((value) => value !== undefined) ? values : undefined;
  });
}
