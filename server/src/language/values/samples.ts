/** A response that is given by measurements: `samples(table)`, perhaps times a number. */
import { formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { childrenOf, nodesIn } from '../../expression/tree.js';
import type { Domain } from '../../systems/transfer.js';
import { between, refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import { isVariable } from '../lexing/scanner.js';
import { evaluate } from './evaluate.js';
import type { Surroundings } from './evaluate.js';
import type { Tree } from './lower.js';
import { refuseRagged } from './operations.js';
import { STEPS_TO_STORE } from './scalar.js';
import { asNumber, asNumbers, checkSamples, describe } from './value.js';
import type { Value } from './value.js';

/** Beyond these sizes, squares and their sums leave the range of floats. */
const [SMALLEST, LARGEST] = [1e-100, 1e100];

function isSamples(tree: Tree): boolean {
  return tree.kind === 'call' && tree.callee === 'samples' && !tree.declaration;
}

export function hasSamples(tree: Tree): boolean {
  return nodesIn(tree).some(isSamples);
}

/** The call, and the number that it is multiplied by. */
function split(around: Surroundings, tree: Tree): { call: Tree; factor: Rational } {
  if (isSamples(tree)) return { call: tree, factor: Q.ONE };
  const [holder, second] = childrenOf<Tree>(tree).filter(hasSamples);
  const numberOf = (part: Tree): Rational => {
    const value = evaluate(around, part);
    return (
      asNumber(value) ??
      refuse('wrong-variable', part.outer, `Samples can only be scaled by a number, not by ${describe(value)}.`)
    );
  };
  const isScaled = tree.kind === 'negative' || tree.kind === 'product' || (tree.kind === 'quotient' && holder === tree.above);
  if (second || !isScaled) refuse('wrong-variable', tree.span, 'Samples can only be multiplied or divided by a number.');
  const { call, factor } = split(around, holder);
  const others = childrenOf<Tree>(tree).filter((part) => part !== holder);
  const scale = others.map(numberOf).reduce(Q.mul, tree.kind === 'negative' ? Q.MINUS_ONE : Q.ONE);
  if (tree.kind === 'quotient' && Q.isZero(scale)) refuse('division-by-zero', tree.below.outer, 'This divides by 0.');
  return { call, factor: tree.kind === 'quotient' ? Q.div(factor, scale) : Q.mul(factor, scale) };
}

interface Table {
  readonly numbers: M.Matrix;
  /** The smallest text that is known to hold an entry. */
  spanAt(row: number, column: number): Span;
}

/** A matrix of single numbers is read here, since it may have more rows than other matrices. */
function tableOf(around: Surroundings, tree: Tree): Table {
  const refuseOther = (value: Value, span: Span): never =>
    refuse('wrong-variable', span, `samples takes a table of numbers, and this is ${describe(value)}.`);
  if (tree.kind === 'table') return { numbers: tree.values, spanAt: (row, column) => tree.cellAt?.(row, column) ?? tree.span };
  const cells = tree.kind === 'matrix' ? tree.rows.map((row) => row.map((cell) => asNumber(evaluate(around, cell)))) : [];
  if (tree.kind !== 'matrix' || cells.some((row) => row.includes(undefined))) {
    const value = evaluate(around, tree);
    return { numbers: asNumbers(value) ?? refuseOther(value, tree.outer), spanAt: () => tree.outer };
  }
  const odd = tree.rows.find((row) => row.length !== tree.rows[0].length);
  if (odd) refuseRagged(between(odd[0].outer, odd[odd.length - 1].outer), odd.length, tree.rows[0].length);
  return { numbers: cells as M.Matrix, spanAt: (row, column) => tree.rows[row][column].outer };
}

/** In discrete time a single row or column holds the values from step 0. */
function withTimes({ numbers, spanAt }: Table, domain: Domain, span: Span): Table {
  const [height, width] = [numbers.length, M.width(numbers)];
  if (domain === 'discrete' && (height === 1 || width === 1))
    return {
      numbers: numbers.flat().map((value, step) => [Q.of(step), value]),
      spanAt: (step) => (height === 1 ? spanAt(0, step) : spanAt(step, 0)),
    };
  // Read as it stands, this would be a few times with many outputs.
  const hasTimesInRow =
    height > 1 && width >= 2 * height && numbers[0].every((time, k) => k === 0 || Q.compare(numbers[0][k - 1], time) < 0);
  if (hasTimesInRow)
    refuse(
      'dimension',
      span,
      "The first row looks like the times, and samples takes them in the first column. Write a row for each measurement, or put ' after the table to transpose it.",
    );
  if (height > 1 && width > 1) return { numbers, spanAt };
  refuse(
    'dimension',
    span,
    'samples takes a row for each measurement, with its time and then a value for each output, as in samples([0.5, 8.1; 1, 6.6; 2, 4.4]).',
  );
}

/** Its rows are those of the table, each with its time first, and with the values scaled. */
export function evaluateSamples(around: Surroundings, domain: Domain, tree: Tree): Value {
  const time = nodesIn(tree).find((node) => node.kind === 'name' && !node.declaration && !isVariable(node.name));
  if (time) refuse('wrong-variable', time.span, 'Samples have their times in their table, and can only be scaled by a number.');
  const { call, factor } = split(around, tree);
  const [argument, extra] = childrenOf<Tree>(call);
  if (!argument || extra)
    refuse('dimension', extra?.outer ?? call.span, 'samples takes one table, as in samples([0.5, 8.1; 1, 6.6; 2, 4.4]).');
  const { numbers, spanAt } = withTimes(tableOf(around, argument), domain, argument.outer);
  checkSamples(numbers.length, M.width(numbers), argument.outer);
  spend(STEPS_TO_STORE * numbers.length * M.width(numbers));
  const rows = M.map(numbers, (number, row, column) => {
    const value = column === 0 ? number : Q.mul(number, factor);
    const size = Math.abs(Q.toFloat(value));
    if (column === 0 && Q.isNegative(value))
      refuse(
        'wrong-variable',
        spanAt(row, 0),
        `The time ${formatBrief(value)} is before the input, which comes at time 0. Leave out this row, or shift the times.`,
      );
    if (column === 0 && domain === 'discrete' && !Q.isInteger(value))
      refuse(
        'wrong-variable',
        spanAt(row, 0),
        `In discrete time the first column counts steps, and ${formatBrief(value)} is no whole number.`,
      );
    if (!Q.isZero(value) && !(size >= SMALLEST && size <= LARGEST))
      refuse('limit', spanAt(row, column), `Fits take numbers from ${SMALLEST} to 1e100 in size. Use other units.`);
    return value;
  });
  return { rows, isSamples: true };
}
