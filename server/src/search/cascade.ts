/**
 * The construction that reaches furthest, at the price of a high order: a tail of equal states that waits until the
 * dominant pole rules, then a block with feedback for each factor of the denominator, the dominant one last.
 */
import { irreducibleFactors } from '../algebra/factor.js';
import * as Z from '../algebra/integer.js';
import * as M from '../algebra/matrix.js';
import type { Matrix } from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import type { Polynomial } from '../algebra/polynomial.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import { rootsOf } from '../algebra/roots.js';
import { characteristicPolynomial } from '../algebra/characteristic.js';
import { indices, strictlyProperSystem } from '../systems/connect.js';
import { markovOfRatio, reduced, take } from '../systems/markov.js';
import type { Line } from '../systems/split.js';
import type { StateSpace } from '../systems/state-space.js';
import type { Domain } from '../systems/transfer.js';
import { exactChain, proposeFeedback, searchChain } from './chain.js';
import { dominance } from './dominance.js';
import { ChainModel } from './float/chain-model.js';
import { layoutOf } from './float/nodes.js';

/** The language's limit on a matrix. */
export const MOST_STATES = 1000;
/** How far towards the dominant pole a complex pair's ring puts its own real root. Further gives a smaller ring and a longer tail. */
const RING_REACHES = [0.5, 0.85];
const BASE_FACTORS = [1, 1.25, 1.6, 2, 3, 5, 8, 16, 40, 100];

/** A short decimal within `width` of a float. */
function shortNear(value: number, width: number): Rational {
  const digits = indices(17).find((k) => Math.abs(Number(value.toExponential(k)) - value) <= width) ?? 16;
  return Q.fromDigits(value, digits + 1);
}

/** Nodes just above the slower real roots, then equal ones that turn the complex roots round until the chain closes. */
function longBlock(model: ChainModel, domain: Domain): StateSpace | undefined {
  const { rightmost, spread } = model.layout;
  const others = rootsOf(model.line.denominator).filter((root) => root.re < rightmost);
  const radius = Math.max(spread / 2, ...others.map(({ re, im }) => ((rightmost - re) ** 2 + im ** 2) / (2 * (rightmost - re))));
  const lists = (domain === 'discrete' ? [0] : [1.2, 1.6, 2.5, 5]).flatMap((factor) => {
    const base = factor === 0 ? Q.ZERO : shortNear(rightmost - factor * radius, radius / 10);
    const real = others.filter((root) => root.real && root.re > Q.toFloat(base)).sort((a, b) => a.re - b.re);
    return [0.1, 1e-3, 1e-6].map((gap) => ({
      base,
      first: real.map(({ re }) => shortNear(re + gap * (rightmost - re), (gap * (rightmost - re)) / 3)),
    }));
  });
  for (let count = model.degree - 1; count < MOST_STATES; count = Math.ceil(1.15 * count)) {
    for (const { base, first } of lists) {
      const nodes = indices(count).map((k) => first[k] ?? base);
      const block = proposeFeedback(model, domain, nodes.map(Q.toFloat)) && exactChain(model, domain, nodes);
      if (block) return block;
    }
  }
  return undefined;
}

/** A positive state matrix in the chain's pattern whose characteristic polynomial is a multiple of this one. */
function blockFor(denominator: Polynomial, domain: Domain): Matrix | undefined {
  if (P.degree(denominator) === 1) return [[Q.neg(denominator[0])]];
  const model = new ChainModel({ denominator, numerators: [] });
  return (searchChain(model, domain, model.degree, 4) ?? longBlock(model, domain))?.A[0];
}

function blocksFor(
  factors: readonly { factor: Polynomial; multiplicity: number }[],
  domain: Domain,
  top: number,
  reach: number,
): Matrix[] | undefined {
  const blocks = factors.map(({ factor, multiplicity }) => {
    const roots = rootsOf(factor);
    const own = Math.max(...roots.map(({ re, im }) => (domain === 'continuous' ? re : Math.hypot(re, im))));
    const standsAlone = ['strict', 'finite'].includes(dominance(domain, roots).kind);
    const added = standsAlone ? undefined : shortNear(own + reach * (top - own), (top - own) / 20);
    const block = blockFor(added ? P.mul(factor, P.linear(added)) : factor, domain);
    return { copies: block && new Array<Matrix>(multiplicity).fill(block), root: added ? Q.toFloat(added) : own };
  });
  return blocks.every((block) => block.copies)
    ? blocks.sort((a, b) => a.root - b.root).flatMap((block) => block.copies ?? [])
    : undefined;
}

/** For each state of the blocks, the row that gives its entry of C from a numerator's coefficients. */
function outputRows(blocks: readonly Matrix[], denominator: Polynomial): Matrix {
  let start = P.ONE;
  return blocks.flatMap((block) => {
    let product = start;
    start = P.remainder(P.mul(start, characteristicPolynomial(block)), denominator);
    return block.map((row, k) => {
      const markov = take(markovOfRatio({ numerator: product, denominator }), P.degree(denominator)).map(reduced);
      product = P.remainder(P.mul(product, P.linear(row[k])), denominator);
      return markov;
    });
  });
}

/** The shortest tail at this node, shorter than `most`, after which all of C is nonnegative. */
function tailAt(base: Rational, { denominator, numerators }: Line<Polynomial>, rows: Matrix, most: number): Matrix | undefined {
  const n = P.degree(denominator);
  const tests = rows.map((row) => Q.overCommonDenominator(row).integers).reverse();
  const tail: Rational[][] = numerators.map(() => []);
  let shifted = numerators;
  for (let length = 0; length < most; length++) {
    const vectors = shifted.map((a) => indices(n).map((power) => P.coefficient(a, power)));
    const isReady = vectors.every((vector) => {
      const { integers } = Q.overCommonDenominator(vector);
      return tests.every((test) => {
        Z.spendProducts(n, Z.maxWords(test), Z.maxWords(integers));
        return M.integerDot(test, integers) >= 0n;
      });
    });
    if (isReady) return vectors.map((vector, i) => [...tail[i], ...M.apply(rows, vector)]);
    if (vectors.some((vector) => Q.isNegative(vector[n - 1]))) return undefined;
    vectors.forEach((vector, i) => tail[i].push(vector[n - 1]));
    shifted = shifted.map((a) => P.remainder(P.sub(P.timesPower(a, 1), P.scale(a, base)), denominator));
  }
  return undefined;
}

/** Ever shorter realizations of one input, where one real pole dominates. */
export function* cascades(line: Line<Polynomial>, domain: Domain): Generator<StateSpace> {
  const { rightmost, spread } = layoutOf(rootsOf(line.denominator));
  if (!Number.isFinite(rightmost + spread * BASE_FACTORS[BASE_FACTORS.length - 1])) return;
  const factors = irreducibleFactors(line.denominator);
  const bases =
    domain === 'discrete'
      ? [Q.ZERO]
      : BASE_FACTORS.map((factor) => shortNear(rightmost - factor * spread, (factor * spread) / 15));
  // Short tails are tried first at every base: a long one costs far more to rule out.
  let order = MOST_STATES + 1;
  for (const reach of RING_REACHES) {
    const blocks = blocksFor(factors, domain, rightmost, reach);
    const rows = blocks ? outputRows(blocks, line.denominator) : [];
    for (const [most, base] of blocks ? [40, MOST_STATES].flatMap((most) => bases.map((base) => [most, base] as const)) : []) {
      const C = tailAt(base, line, rows, Math.min(most, order - rows.length));
      if (!C) continue;
      order = M.width(C);
      const diagonal = M.blockDiagonal([...new Array<Matrix>(order - rows.length).fill([[base]]), ...(blocks ?? [])]);
      const A = M.map(diagonal, (entry, i, j) => (i === j + 1 ? Q.ONE : entry));
      yield strictlyProperSystem(domain, A, M.transpose([M.unit(order, 0)]), C, 1);
    }
  }
}
