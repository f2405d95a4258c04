import { abridge, formatBrief, formatPolynomial } from '../../../algebra/format.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Matrix, Vector } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { allRationalRoots, formatRoot, compareRealRoots, rootsOf } from '../../../algebra/roots/index.js';
import { attempt } from '../../../algebra/steps.js';
import { bareStateMatrix } from '../../../systems/state-space.js';
import { formatList } from '../common/row-blocks.js';
import { badOption, fails, PAPERS } from '../form.js';
import type { FormContext, Outcome, PolynomialForm } from '../form.js';
import type { Options } from '../../../verdicts/request.js';
import type { Step } from '../../../verdicts/verdict.js';
import { fromFactors, STEPS_FOR_PLAIN_BLOCKS, traceOf, withEqualDiagonal } from './blocks.js';
import type { Found } from './blocks.js';
import { applyMoves, isInPattern, patternMatrix, undoMoves } from './pattern.js';
import { lowDegreeConditions, metzlerWitness } from './witness.js';

const SOURCE = `${PAPERS.metzler}, Theorems 3, 4, 6 and 8`;
const FAMILY =
  'Other Metzler matrices have this polynomial too: the transpose, any reordering or rescaling of the states, and ' +
  'those of any other diagonal with the same sum that leaves the last column nonnegative.';

function withFoundDiagonal(polynomial: Polynomial, context: FormContext): Matrix | undefined {
  const nodes = metzlerWitness(polynomial) ? undefined : context.findNodes([P.neg(polynomial)], P.degree(polynomial) - 1);
  return nodes && patternMatrix(polynomial, nodes.toReversed());
}

function directly(polynomial: Polynomial): Found | undefined {
  const roots = allRationalRoots(polynomial)?.reverse();
  if (roots) {
    const A = M.map(M.diagonal(roots), (entry, i, j) => (j === i + 1 ? Q.ONE : entry));
    return { A, how: 'All roots are rational, so any triangular Metzler matrix with them on its diagonal will do.' };
  }
  const A = withEqualDiagonal(polynomial);
  return A
    ? { A, how: 'The diagonal entries are equal.' }
    : attempt(STEPS_FOR_PLAIN_BLOCKS, () => fromFactors(polynomial, withEqualDiagonal));
}

/** The pattern with the diagonal that was asked for. `broken` words the failure. */
export function withDiagonal(polynomial: Polynomial, diagonal: Vector, broken: (reason: string) => Outcome): Found | Outcome {
  const n = P.degree(polynomial);
  if (diagonal.length !== n)
    return badOption(
      'diagonal',
      `The polynomial has degree ${n}, so the diagonal needs as many entries, not ${diagonal.length}.`,
    );
  const [sum, trace] = [Q.sum(diagonal), traceOf(polynomial)];
  if (!Q.equals(sum, trace))
    return broken(
      `The diagonal adds up to ${formatBrief(sum)}, but the trace must be ${formatBrief(trace)}, the sum of the roots.`,
    );
  const A = patternMatrix(polynomial, diagonal);
  const row = A.findIndex((entries, i) => i < n - 1 && Q.isNegative(entries[n - 1]));
  if (row >= 0)
    return broken(
      `With this diagonal, entry (${row + 1}, ${n}) in the last column is ${formatBrief(A[row][n - 1])}, and must not be negative.`,
    );
  return { A, how: 'The diagonal is the one asked for.' };
}

/** For degree 2, all the matrices of the pattern. */
function parameterRange(polynomial: Polynomial): string[] {
  const roots = P.degree(polynomial) === 2 ? rootsOf(P.scaleArgument(polynomial, Q.MINUS_ONE)) : [];
  if (roots.length === 0 || !roots[0].real) return [];
  const [a0, a1] = polynomial;
  const [low, high = low] = roots.sort(compareRealRoots).map((root, k) => {
    if (root.exact) return formatRoot(root);
    return `(${formatBrief(a1)} ${k === 0 ? '−' : '+'} √(${formatBrief(Q.sub(Q.mul(a1, a1), Q.mul(Q.of(4), a0)))}))/2`;
  });
  const [free, last] = [[Q.neg(a0), a1, Q.MINUS_ONE], P.linear(a1)].map((entry) => abridge(formatPolynomial(entry, 'a')));
  return [`[-a, ${free}; 1, ${last}] is a Metzler matrix with this polynomial just for ${low} ≤ a ≤ ${high}.`];
}

function describe(polynomial: Polynomial, { A, how }: Found): Step[] {
  const n = A.length;
  const diagonal = {
    title: 'Diagonal',
    text: `${how} Its entries ${formatList(A.map((row, i) => row[i]))} add up to ${formatBrief(traceOf(polynomial))}.`,
  };
  const column = A.slice(0, -1).map((row) => row[n - 1]);
  const free = {
    title: 'Last column',
    text: `Above the diagonal it holds ${formatList(column)}, all ≥ 0.`,
    holds: true,
    source: SOURCE,
  };
  // With real roots, condition (20b) is not needed.
  const conditions = lowDegreeConditions(polynomial).filter((step) => step.holds);
  return [...conditions, diagonal, ...(n > 1 ? [free] : [])];
}

function buildMetzler(polynomial: Polynomial, options: Options, context: FormContext): Outcome {
  const n = P.degree(polynomial);
  if ((options.column ?? n) > n) return badOption('column', `The matrix has ${n} columns, so column must be from 1 to ${n}.`);
  const broken = (reason: string): Outcome =>
    fails([reason, ...parameterRange(polynomial)].join(' '), lowDegreeConditions(polynomial), { option: 'diagonal' }, SOURCE);
  const found = options.diagonal
    ? withDiagonal(polynomial, options.diagonal, broken)
    : (directly(polynomial) ??
      metzlerWitness(polynomial) ??
      fromFactors(polynomial, (group) => withEqualDiagonal(group) ?? withFoundDiagonal(group, context)));
  if (!found) {
    const reason = 'No Metzler matrix with this polynomial was found, and nothing proves that there is none.';
    return { status: 'undecided', reason, steps: [] };
  }
  if ('status' in found) return found;
  const system = bareStateMatrix(applyMoves(found.A, options));
  return {
    status: 'built',
    system,
    lowerBound: n,
    notes: [FAMILY, ...parameterRange(polynomial)],
    steps: describe(polynomial, found),
  };
}

export const metzler: PolynomialForm = {
  name: 'metzler',
  summary: 'A Metzler matrix A with a given characteristic polynomial in s.',
  options: ['diagonal', 'column', 'dual', 'reversed'],
  target: 'polynomial',
  domain: 'continuous',
  pattern:
    'entries only on the diagonal, just above it, in the lower left corner and in the last column, before column, reversed and dual',
  build: buildMetzler,
  fits({ A: [A] }, options) {
    const { column, dual, reversed, diagonal } = options;
    const fitsAfter = (moves: Options): boolean => {
      const plain = undoMoves(A, moves);
      return (
        isInPattern(plain) &&
        (!diagonal || (diagonal.length === A.length && diagonal.every((value, i) => Q.equals(value, plain[i][i]))))
      );
    };
    if (column !== undefined || dual || reversed) return (column ?? 1) <= A.length && fitsAfter(options);
    // Where no option chooses among the paper's patterns, any of them will do.
    const both = [false, true];
    return indices(A.length).some((k) =>
      both.some((dual) => both.some((reversed) => fitsAfter({ column: A.length - k, dual, reversed }))),
    );
  },
};
