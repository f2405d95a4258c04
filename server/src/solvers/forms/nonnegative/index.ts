import * as M from '../../../algebra/matrix.js';
import type { Matrix } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { attempt } from '../../../algebra/steps.js';
import { bareStateMatrix } from '../../../systems/state-space.js';
import { fails } from '../form.js';
import type { FormContext, Outcome, PolynomialForm } from '../form.js';
import { fromFactors, STEPS_FOR_PLAIN_BLOCKS } from '../metzler/blocks.js';
import type { Found } from '../metzler/blocks.js';
import { withDiagonal } from '../metzler/index.js';
import { applyMoves, patternMatrix } from '../metzler/pattern.js';
import type { Options } from '../../../verdicts/request.js';
import { companionFor, coupledBlocks } from './coupled.js';
import { nonnegativeWitness } from './witness.js';

/** For each group of factors. Its subsets of roots are many, and the search for a diagonal must have its turn. */
const STEPS_TO_COUPLE = 2e8;

function directly(polynomial: Polynomial): Found | undefined {
  const blocks = attempt(STEPS_FOR_PLAIN_BLOCKS, () => fromFactors(polynomial, companionFor));
  const A = companionFor(polynomial);
  if (blocks && !(A && M.equals(A, blocks.A))) return blocks;
  return (
    A && { A, how: 'A is a companion matrix, with the same number added to each entry of its diagonal where that is needed.' }
  );
}

function searched(group: Polynomial, context: FormContext): Matrix | undefined {
  if (nonnegativeWitness(group)) return undefined;
  const coupled = attempt(STEPS_TO_COUPLE, () => coupledBlocks(group));
  const nodes = coupled ? undefined : context.findNodes([P.neg(group)], P.degree(group) - 1, true);
  return [coupled, nodes && patternMatrix(group, nodes.toReversed())].find((A) => A && M.isNonnegative(A));
}

function find(polynomial: Polynomial, { diagonal }: Options, context: FormContext): Found | Outcome | undefined {
  const broken = (reason: string): Outcome => fails(reason, [], { option: 'diagonal' });
  if (diagonal?.some(Q.isNegative)) return broken('The diagonal has a negative entry, and a nonnegative matrix has none.');
  if (diagonal) return withDiagonal(polynomial, diagonal, broken);
  return (
    directly(polynomial) ??
    nonnegativeWitness(polynomial) ??
    fromFactors(polynomial, (group) => companionFor(group) ?? searched(group, context))
  );
}

export const nonnegative: PolynomialForm = {
  name: 'nonnegative',
  summary: 'A nonnegative matrix A with a given characteristic polynomial in z.',
  options: ['diagonal', 'dual', 'reversed'],
  target: 'polynomial',
  domain: 'discrete',
  pattern: 'the diagonal that was asked for',
  build(polynomial, options, context) {
    const found = find(polynomial, options, context);
    const reason = 'No nonnegative matrix with this polynomial was found, and nothing proves that there is none.';
    if (!found || 'status' in found) return found ?? { status: 'undecided', reason, steps: [] };
    const system = bareStateMatrix(applyMoves(found.A, options), 'discrete');
    return { status: 'built', system, lowerBound: P.degree(polynomial), steps: [{ title: 'Method', text: found.how }] };
  },
  fits: ({ A: [A] }, { diagonal, reversed }) =>
    !diagonal || M.equals([reversed ? diagonal.toReversed() : diagonal], [A.map((row, i) => row[i])]),
};
