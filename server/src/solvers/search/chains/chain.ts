/**
 * The chain: nodes on the diagonal, ones below it, and feedback from the last state. With v₁ = b and
 * v_(k+1) = (A − x_k) v_k it is positive where every c·v_k ≥ 0 and A v_N is a nonnegative combination of the v_k.
 */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Vector } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import { seededRandom } from '../../../algebra/random.js';
import * as Q from '../../../algebra/rational.js';
import { chainMatrix } from '../../forms/common/row-blocks.js';
import { isMetzler } from '../../forms/metzler/pattern.js';
import { strictlyProperSystem } from '../../../systems/connect.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Domain } from '../../../systems/transfer.js';
import { nonnegativeSupport } from '../../../numeric/nonnegative.js';
import { dot, zeros } from '../../../numeric/vectors.js';
import type { Floats } from '../../../numeric/vectors.js';
import { solveOnSupport } from '../rationalize.js';
import type { ChainModel } from './chain-model.js';
import { descendNodes, startingNodes } from './nodes.js';
import type { NodeProblem } from './nodes.js';

/** start, start · (x − x₁), … modulo the denominator, as vectors of coefficients. */
function remainders(start: Polynomial, nodes: Vector, denominator: Polynomial): Vector[] {
  const all = [P.remainder(start, denominator)];
  for (const node of nodes) {
    const last = all[all.length - 1];
    all.push(P.remainder(P.sub(P.timesPower(last, 1), P.scale(last, node)), denominator));
  }
  return all.map((a) => denominator.slice(1).map((_, power) => P.coefficient(a, power)));
}

/** In continuous time the last diagonal entry may be negative, so the last vector may be subtracted too. */
export function proposeFeedback(model: ChainModel, domain: Domain, nodes: Floats): number[] | undefined {
  const vectors = model.vectors(nodes);
  const last = vectors[nodes.length];
  const columns = domain === 'continuous' ? [...vectors, last.map((entry) => -entry)] : vectors;
  const support = nonnegativeSupport(columns, model.step(last, domain === 'continuous' ? model.layout.rightmost : 0));
  const free = domain === 'continuous' && support && support.length < model.degree ? [nodes.length] : [];
  return support && [...new Set([...support.map((j) => Math.min(j, nodes.length)), ...free])];
}

/** The chain with these nodes and one more, which the feedback sets, if it is positive. */
export function exactChain(model: ChainModel, domain: Domain, nodes: Vector): StateSpace | undefined {
  const { denominator, numerators } = model.fractions;
  const order = nodes.length + 1;
  const support = order === model.degree ? indices(order) : proposeFeedback(model, domain, nodes.map(Q.toFloat));
  if (!support) return undefined;
  const C = numerators.map((numerator) => remainders(numerator, nodes, denominator).map((v) => v[model.degree - 1]));
  if (!M.isNonnegative(C)) return undefined;
  const vectors = remainders(P.ONE, [...nodes, Q.ZERO], denominator);
  const feedback = solveOnSupport(vectors.slice(0, order), vectors[order], support);
  const A = feedback && chainMatrix([...nodes, Q.ZERO], feedback);
  if (!A || !(domain === 'continuous' ? isMetzler(A) : M.isNonnegative(A))) return undefined;
  return strictlyProperSystem(domain, A, M.transpose([M.unit(order, 0)]), C, 1);
}

function chainProblem(model: ChainModel, domain: Domain, order: number): NodeProblem {
  const [count, discrete] = [order - 1, domain === 'discrete'];
  const conditions = (variables: Floats): number[] => {
    const vectors = model.vectors(variables.slice(0, count));
    const values = model.feedback(vectors, discrete ? 0 : model.layout.rightmost, variables.slice(count));
    if (!discrete) values.pop();
    for (const output of model.outputs) for (const v of vectors) values.push(dot(output, v));
    return values;
  };
  return { layout: model.layout, count, discrete, conditions };
}

/** A positive chain of just this order, from so many starts. `hint` is the diagonal of a longer one that works. */
export function searchChain(
  model: ChainModel,
  domain: Domain,
  order: number,
  trials: number,
  hint?: Floats,
): StateSpace | undefined {
  const problem = chainProblem(model, domain, order);
  const random = seededRandom(order);
  for (let trial = 0; trial < trials; trial++) {
    const thinned =
      hint && trial % 2 === 0
        ? indices(order - 1).map((k) => hint[Math.floor(((k + random()) * (hint.length - 1)) / (order - 1))])
        : undefined;
    const start = thinned ?? startingNodes(problem, hint ? trial >> 1 : trial, random);
    const nodes = descendNodes(problem, order > model.degree ? [...start, ...zeros(order)] : start);
    const system = nodes && exactChain(model, domain, nodes);
    if (system) return system;
  }
  return undefined;
}
