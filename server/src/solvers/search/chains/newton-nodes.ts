/** Nodes at which polynomials have nonnegative coefficients in the Newton basis: the diagonal of `metzler`, of `delayed` and of stage models. */
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import { seededRandom } from '../../../algebra/random.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { rootsOf } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { spend } from '../../../algebra/steps.js';
import { transposeSystem } from '../../../systems/connect.js';
import { checkPositivity } from '../../../systems/positivity/index.js';
import { chainMatrix, readAtLastState } from '../../forms/common/row-blocks.js';
import type { CommonFraction } from '../../../systems/split.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Domain } from '../../../systems/transfer.js';
import type { Floats } from '../../../numeric/vectors.js';
import { descendNodes, layoutOf, startingNodes } from './nodes.js';

/** Starts are cheap here, and the forms that call this have no other method. */
const TRIALS = 40;

/** The divided differences of a product of linear factors, built up factor by factor, which loses no digits to expanding. */
function dividedDifferences(sign: number, roots: readonly Root[], nodes: Floats, scale: number): number[] {
  const times = (table: Floats, centre: number): number[] =>
    table.map((value, k) => ((nodes[k] - centre) / scale) * value + (k > 0 ? table[k - 1] : 0));
  let table: number[] = nodes.map((_, k) => (k === 0 ? sign : 0));
  for (const { re, im, multiplicity } of roots) {
    spend(multiplicity * (80 + 15 * nodes.length));
    for (let copy = 0; copy < multiplicity && im >= 0; copy++) {
      const [before, once] = [table, times(table, re)];
      table = im === 0 ? once : times(once, re).map((value, k) => value + (im / scale) ** 2 * before[k]);
    }
  }
  return table;
}

/** The first polynomial has degree count + 1, and its roots guide the search. */
export function findNodes(
  polynomials: readonly Polynomial[],
  count: number,
  discrete = false,
  trials = TRIALS,
): Rational[] | undefined {
  const factored = polynomials.filter((a) => !P.isZero(a)).map((a) => ({ sign: Q.sign(P.leading(a)), roots: rootsOf(a) }));
  const layout = layoutOf(factored[0].roots);
  const trace = layout.centres.reduce((sum, centre) => sum + centre, 0);
  const conditions = (nodes: Floats): number[] => [
    ...factored.flatMap(({ sign, roots }) => dividedDifferences(sign, roots, nodes, layout.spread)),
    ...(discrete ? [nodes.reduce((rest, node) => rest - node, trace)] : []),
  ];
  const problem = { layout, count, discrete, conditions };
  const random = seededRandom(count);
  for (let trial = 0; trial < trials; trial++) {
    const nodes = descendNodes(problem, startingNodes(problem, trial, random));
    if (nodes && polynomials.every((a) => !P.newtonExpansion(a, nodes).coefficients.some(Q.isNegative))) return nodes;
  }
  return undefined;
}

/** A chain of the least order, as in a stage-structured population: each stage may give birth into the first, and be read. */
export function stageStructured(
  domain: Domain,
  { denominator, numerators }: CommonFraction<Polynomial>,
  nodes: readonly Rational[],
): StateSpace | undefined {
  const all = [...nodes, Q.ZERO];
  const [feedback, ...columns] = [P.neg(denominator), ...numerators].map((a) => P.newtonExpansion(a, all).coefficients);
  const system = readAtLastState(domain, chainMatrix(all, feedback), columns);
  return checkPositivity(system).length === 0 ? transposeSystem(system) : undefined;
}

export function searchStageStructured(
  domain: Domain,
  fractions: CommonFraction<Polynomial>,
  trials: number,
): StateSpace | undefined {
  const { denominator, numerators } = fractions;
  const nodes = findNodes([P.neg(denominator), ...numerators], P.degree(denominator) - 1, domain === 'discrete', trials);
  return nodes && stageStructured(domain, fractions, nodes);
}
