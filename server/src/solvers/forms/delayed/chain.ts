/** One block of the delayed form at given nodes: the Newton coefficients, and the polynomials p_k(w) that shorten the delays most. */
import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { irreducibleFactors } from '../../../algebra/factors/index.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { attempt, spend } from '../../../algebra/steps.js';
import { coefficientMatrices } from '../../../systems/split.js';
import type { CommonFraction } from '../../../systems/split.js';
import type { StateSpace } from '../../../systems/state-space.js';

/** The divisors only shorten delays, so a result does not wait longer for them. */
const STEPS_TO_FACTOR = 1e8;

/** a_k(w) and the b_k(w) of each input, at one node of the Newton basis. */
export interface Level {
  readonly node: Rational;
  readonly a: Polynomial;
  readonly b: readonly Polynomial[];
}

export function isNonnegative(a: Polynomial): boolean {
  return !a.some(Q.isNegative);
}

/** Divides by s − node: the remainders are the level, and the quotients go on. */
export function deflate(
  { denominator, numerators }: CommonFraction<Bivariate>,
  node: Rational,
): { level: Level; rest: CommonFraction<Bivariate> } {
  const [lower, ...upper] = [denominator, ...numerators].map((a) => {
    const parts = a.map((c) => P.divide(c, P.linear(node)));
    return { value: P.of(parts.map((part) => P.leading(part.remainder))), quotient: B.of(parts.map((part) => part.quotient)) };
  });
  return {
    level: { node, a: P.neg(lower.value), b: upper.map((part) => part.value) },
    rest: { denominator: lower.quotient, numerators: upper.map((part) => part.quotient) },
  };
}

/** The last node follows from the trace, and leaves its a(w) without a constant term. */
export function lastLevel(fractions: CommonFraction<Bivariate>): Level {
  return deflate(fractions, Q.neg(fractions.denominator[0][0])).level;
}

export function commonFactor(earlier: Polynomial, { a, b }: Level): Polynomial {
  return [a, ...b].reduce(P.gcd, earlier);
}

/** The monic divisors, or just the powers of w among them where factoring takes too long. */
function divisors(a: Polynomial): Polynomial[] {
  const products = (factors: readonly { factor: Polynomial; multiplicity: number }[]): Polynomial[] =>
    factors.reduce(
      (all, { factor, multiplicity }) =>
        all.flatMap((d) => Array.from({ length: multiplicity + 1 }, (_, k) => P.mul(d, P.pow(factor, k)))),
      [P.ONE],
    );
  // Only the products need nonnegative coefficients, not the factors: w³ + 1 = (w + 1)(w² − w + 1).
  return (
    attempt(STEPS_TO_FACTOR, () => products(irreducibleFactors(a)).filter(isNonnegative)) ??
    products([{ factor: P.X, multiplicity: P.valuation(a) }])
  );
}

/** g_0 … g_k, and the longest delays that they leave in A and in B. */
export interface Chain {
  readonly levels: readonly Level[];
  readonly g: readonly Polynomial[];
  readonly state: number;
  readonly input: number;
}

function paretoOptimal(chains: readonly Chain[]): Chain[] {
  const sorted = chains.toSorted((x, y) => x.state - y.state || x.input - y.input);
  return sorted.filter((chain, k) => sorted.slice(0, k).every((earlier) => chain.input < earlier.input));
}

/** Every best trade between state and input delays, for levels without a negative coefficient, the fewest state delays first. */
export function bestChains(levels: readonly Level[]): Chain[] {
  let chains: Chain[] = [{ levels, g: [], state: 0, input: 0 }];
  let candidates = levels.length > 1 ? divisors(commonFactor(P.ZERO, levels[0])) : [];
  levels.forEach(({ a, b }, k) => {
    candidates = k === levels.length - 1 ? [P.ONE] : candidates.filter((g) => [a, ...b].every((c) => P.tryQuotient(c, g)));
    chains = candidates.flatMap((g) => {
      const [column, ...inputs] = [a, ...b].map((c) => P.quotient(c, g));
      if (![column, ...inputs].every(isNonnegative)) return [];
      spend(200 * chains.length);
      const longer = chains.flatMap((chain) => {
        const p = P.tryQuotient(chain.g.at(-1) ?? g, g);
        if (!p || !isNonnegative(p)) return [];
        const state = Math.max(chain.state, P.degree(p), P.degree(column));
        return [{ levels, g: [...chain.g, g], state, input: Math.max(chain.input, ...inputs.map(P.degree)) }];
      });
      return paretoOptimal(longer);
    });
  });
  return paretoOptimal(chains);
}

/** p_k = g_(k−1) / g_k, the entries below the diagonal. */
export function links({ g }: Chain): Polynomial[] {
  return g.slice(1).map((divisor, k) => P.quotient(g[k], divisor));
}

export function chainSystem(chain: Chain, inputs: number): StateSpace {
  const { levels, g } = chain;
  const [n, below] = [levels.length, links(chain)];
  const A = M.build(n, n, (i, j) => {
    const entry = i === j ? P.constant(levels[i].node) : i === j + 1 ? below[j] : P.ZERO;
    return j === n - 1 ? P.add(entry, P.quotient(levels[i].a, g[i])) : entry;
  });
  const input = M.build(n, inputs, (i, j) => P.quotient(levels[i].b[j], g[i]));
  return {
    domain: 'continuous',
    A: coefficientMatrices(A),
    B: coefficientMatrices(input),
    C: [M.unit(n, n - 1)],
    D: [M.zeros(1, inputs)],
  };
}
