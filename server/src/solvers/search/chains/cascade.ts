/**
 * The most general construction, at the price of a high order: a chain of equal states, the tail, that lasts until the dominant
 * pole outweighs the others, and then a block with feedback for each factor of the denominator, the dominant one last.
 */
import { irreducibleFactors } from '../../../algebra/factors/index.js';
import { FLOAT_DIGITS } from '../../../algebra/format.js';
import * as M from '../../../algebra/matrix.js';
import type { Matrix } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { rootsOf } from '../../../algebra/roots/index.js';
import { spend } from '../../../algebra/steps.js';
import { strictlyProperSystem } from '../../../systems/connect.js';
import { sectorBound } from '../../../systems/sector.js';
import type { CommonFraction } from '../../../systems/split.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Domain } from '../../../systems/transfer.js';
import { MOST_RESULT_STATES } from '../../../verdicts/verdict.js';
import { dominance, modeGrowth } from '../dominance.js';
import { addMultiple, dot, norm } from '../../../numeric/vectors.js';
import type { Floats } from '../../../numeric/vectors.js';
import { shortNear } from '../rationalize.js';
import { searchChain } from './chain.js';
import { ChainModel } from './chain-model.js';
import { baseNodes, longChain } from './long-chain.js';

/** How far towards the dominant pole a complex pair's ring puts its own real root. Further gives a smaller ring and a longer tail. */
const RING_REACHES = [0.5, 0.25, 0.05, 0.75, 0.9];
/** A small block that has a short chain mostly shows it at once. */
const BLOCK_STARTS = 4;
/** Of the way to the dominant pole: how far a ring's own root may be moved to make it short. */
const ROOT_LEEWAY = 1 / 30;
/** An output this far below zero, beside the state's length, is round-off. */
const ROUND_OFF = 1e-14;
/** A tail's length depends sharply on its node, so the nodes that are tried lie this close together. */
const NODE_RATIO = 1.05;

/** A positive state matrix in the chain's pattern whose characteristic polynomial is a multiple of this one. */
function blockFor(denominator: Polynomial, domain: Domain): Matrix | undefined {
  if (P.degree(denominator) === 1) return [[Q.neg(denominator[0])]];
  const model = new ChainModel({ denominator, numerators: [] });
  const least = Math.max(model.degree, sectorBound(model.poles));
  const short = least === model.degree ? searchChain(model, domain, least, BLOCK_STARTS) : undefined;
  return (short ?? longChain(model, domain, least))?.A[0];
}

function blocksFor(
  factors: readonly { factor: Polynomial; multiplicity: number }[],
  domain: Domain,
  top: number,
  reach: number,
): Matrix[] | undefined {
  const blocks = factors.map(({ factor, multiplicity }) => {
    const roots = rootsOf(factor);
    const own = Math.max(...roots.map((root) => modeGrowth(domain, root)));
    const standsAlone = ['strict', 'finite'].includes(dominance(domain, roots).kind);
    const added = standsAlone ? undefined : shortNear(own + reach * (top - own), ROOT_LEEWAY * (top - own));
    const block = blockFor(added ? P.mul(factor, P.linear(added)) : factor, domain);
    return { copies: block && new Array<Matrix>(multiplicity).fill(block), root: added ? Q.toFloat(added) : own };
  });
  return blocks.every((block) => block.copies)
    ? blocks.sort((a, b) => a.root - b.root).flatMap((block) => block.copies ?? [])
    : undefined;
}

/** The blocks in series: along the diagonal, with ones below it throughout. */
function inSeries(blocks: readonly Matrix[]): Matrix {
  return M.map(M.blockDiagonal(blocks), (entry, i, j) => (i === j + 1 ? Q.ONE : entry));
}

/** In floats, the shortest tail at this node, below `most`, after which no entry of C is negative. */
function tailLength(model: ChainModel, base: number, A: readonly Floats[], most: number): number | undefined {
  const isSeen = (v: Floats): boolean => model.outputs.every((output) => dot(output, v) >= -ROUND_OFF * norm(v));
  let [start] = model.vectors([]);
  for (let length = 0; length < most && isSeen(start); length++) {
    const vectors = [start];
    for (let k = 0; isSeen(vectors[k]); k++) {
      if (k === A.length - 1) return length;
      spend(100 + 3 * k + 20 * model.degree);
      const next = model.step(vectors[k], A[k][k]);
      for (let j = 0; j < k; j++) if (A[j][k] !== 0) addMultiple(next, -A[j][k], vectors[j]);
      vectors.push(next);
    }
    const next = model.step(start, base);
    start = next.map((entry) => entry / norm(next));
  }
  return undefined;
}

/** The C that goes with B = e₁ and this A, which has ones below its diagonal and a multiple of the denominator as its polynomial. */
function outputsFor(A: Matrix, { denominator, numerators }: CommonFraction<Polynomial>): Matrix {
  return numerators.map((numerator) => {
    const states = [numerator];
    for (let k = 0; k + 1 < A.length; k++) {
      const next = states.reduce((sum, state, j) => P.sub(sum, P.scale(state, A[j][k])), P.timesPower(states[k], 1));
      states.push(P.remainder(next, denominator));
    }
    return states.map((state) => P.coefficient(state, P.degree(denominator) - 1));
  });
}

/** Ever shorter realizations of one input, below the order `most`, where one real pole dominates. */
export function* cascades(model: ChainModel, domain: Domain, most: number): Generator<StateSpace> {
  const factors = irreducibleFactors(model.fractions.denominator);
  const bases = baseNodes(model, domain, NODE_RATIO, 2 * MOST_RESULT_STATES);
  let order = Math.min(most, MOST_RESULT_STATES + 1);
  for (const reach of bases.length > 0 && Number.isFinite(model.layout.spread) ? RING_REACHES : []) {
    const blocks = blocksFor(factors, domain, model.layout.rightmost, reach);
    if (!blocks) continue;
    // The feedback is taken in units of the poles' spread before it becomes a float: a long ring's would overflow.
    const unit = Q.fromDigits(model.layout.spread, FLOAT_DIGITS);
    const floats = M.map(inSeries(blocks), (entry, i, j) =>
      Q.toFloat(i < j && !Q.isZero(entry) ? Q.div(entry, Q.pow(unit, j + 1 - i)) : entry),
    );
    let shortest = order - floats.length;
    const tails = bases.map((base) => {
      const length = tailLength(model, Q.toFloat(base), floats, shortest) ?? Infinity;
      shortest = Math.min(shortest, length);
      return { base, length };
    });
    for (const { base, length } of tails.sort((a, b) => a.length - b.length)) {
      if (length + floats.length >= order) break;
      const A = inSeries([...new Array<Matrix>(length).fill([[base]]), ...blocks]);
      const C = outputsFor(A, model.fractions);
      if (!M.isNonnegative(C)) continue;
      order = A.length;
      yield strictlyProperSystem(domain, A, M.transpose([M.unit(order, 0)]), C, 1);
    }
    // Without a ring, the reach changes nothing.
    if (floats.length === model.degree) return;
  }
}
