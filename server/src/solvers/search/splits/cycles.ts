/** A discrete response as a sum of pure cycles, each a ring z^k − c, and a rest. Rings of one radius share their positive pole. */
import * as B from '../../../algebra/bivariate.js';
import { irreducibleFactors } from '../../../algebra/factors/index.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Vector } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { strictlyProperSystem } from '../../../systems/connect.js';
import type { CommonFraction } from '../../../systems/split.js';
import type { StateSpace } from '../../../systems/state-space.js';
import { nonnegativeSupport } from '../../../numeric/nonnegative.js';
import { partialNumerator } from './connections.js';
import { solveOnSupport } from '../rationalize.js';

/** A factor of degree m of z^k − c has k ≤ 6m, at any size in reach. */
const LONGEST_RING = 6;

/** The shortest z^k − c with c > 0 that an irreducible factor divides. */
function ringOf(factor: Polynomial): Polynomial | undefined {
  let power = P.ONE;
  for (let k = 1; k <= LONGEST_RING * P.degree(factor); k++) {
    power = P.remainder(P.timesPower(power, 1), factor);
    if (P.degree(power) === 0 && Q.sign(power[0]) > 0) return P.sub(P.timesPower(P.ONE, k), power);
  }
  return undefined;
}

/** Nonnegative numerators, one for each ring, whose fractions add up to this one. */
function shareOut(numerator: Polynomial, denominator: Polynomial, rings: readonly Polynomial[]): Vector[] | undefined {
  const common = P.lcm(rings);
  const vector = (a: Polynomial): Rational[] => indices(P.degree(common)).map((k) => P.coefficient(a, k));
  const columns = rings.flatMap((ring) => indices(P.degree(ring)).map((k) => vector(P.timesPower(P.quotient(common, ring), k))));
  const target = vector(P.mul(numerator, P.quotient(common, denominator)));
  const support = nonnegativeSupport(M.map(columns, Q.toFloat), target.map(Q.toFloat));
  const weights = support && solveOnSupport(columns, target, support);
  return weights && !weights.some(Q.isNegative) ? rings.map((ring) => weights.splice(0, P.degree(ring))) : undefined;
}

/** What is left of a ring's numerator once as much as possible of 1/(z − radius) is taken out, and how much that is. */
function withoutSteadyPart(weights: Vector, radius: Rational): { left: Vector; taken: Rational } {
  const steady = weights.map((_, k) => Q.pow(radius, weights.length - 1 - k));
  const [taken] = weights.map((weight, k) => Q.div(weight, steady[k])).sort(Q.compare);
  return { left: weights.map((weight, k) => Q.sub(weight, Q.mul(taken, steady[k]))), taken };
}

export interface Cycles {
  /** Of one input. */
  readonly system: StateSpace;
  /** For each output, what the rings leave. */
  readonly rest: readonly RationalFunction[];
}

function split(
  { denominator, numerators }: CommonFraction<Polynomial>,
  factors: readonly Polynomial[],
  spare?: Rational,
): Cycles | undefined {
  const all = factors.flatMap((factor) => [ringOf(factor) ?? P.ONE]);
  const rings = all.filter((ring, k) => !all.some((other, j) => (P.equals(ring, other) ? j < k : P.tryQuotient(other, ring))));
  if (rings.every((ring) => P.degree(ring) < 2)) return undefined;
  const cyclic = P.product(factors);
  const other = P.quotient(denominator, cyclic);
  const [C, rest]: [Rational[][], RationalFunction[]] = [[], []];
  for (const numerator of numerators) {
    const part = P.isZero(numerator) ? [] : partialNumerator(B.inX(numerator), B.inX(cyclic), B.inX(other));
    const shares = part && shareOut(B.coefficientOfW(part, 0), cyclic, rings);
    if (!shares) return undefined;
    const parts = shares.map((weights) => (spare ? withoutSteadyPart(weights, spare) : { left: weights, taken: Q.ZERO }));
    const steady = F.ratio(P.constant(Q.sum(parts.map(({ taken }) => taken))), P.linear(spare ?? Q.ZERO));
    C.push(parts.flatMap(({ left }) => left.toReversed()));
    rest.push(F.add(F.sub(F.ratio(numerator, denominator), F.of(part, B.inX(cyclic))), steady));
  }
  const blocks = rings.map((ring) => {
    const k = P.degree(ring);
    return M.build(k, k, (i, j) => (i === j + 1 ? Q.ONE : i === 0 && j === k - 1 ? Q.neg(ring[0]) : Q.ZERO));
  });
  const input = blocks.flatMap((block) => M.transpose([M.unit(block.length, 0)]));
  return { system: strictlyProperSystem('discrete', M.blockDiagonal(blocks), input, C, 1), rest };
}

/** With every ring, and then with those of the largest radius alone, which hand what they can spare of it to the rest. */
export function* splitsIntoCycles(fractions: CommonFraction<Polynomial>): Generator<Cycles> {
  const factors = irreducibleFactors(fractions.denominator).flatMap(({ factor, multiplicity }) =>
    multiplicity === 1 && ringOf(factor) ? [factor] : [],
  );
  const whole = split(fractions, factors);
  if (whole) yield whole;
  const radius = factors.flatMap((factor) => (P.degree(factor) === 1 ? [Q.neg(factor[0])] : [])).reduce(Q.max, Q.ZERO);
  const largest = factors.filter((factor) => Q.isZero(P.evaluate(ringOf(factor) ?? P.ONE, radius)));
  const outer = whole?.rest.every(F.isZero) ? undefined : split(fractions, largest, radius);
  if (outer) yield outer;
}
