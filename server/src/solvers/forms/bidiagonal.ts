import { bitsFor } from '../../algebra/decimals.js';
import { formatBrief, formatRounded, roundToDigits } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { dividedDifferences } from '../../algebra/roots/divided-differences.js';
import { valueAt, vanishesAt } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import { transposeSystem } from '../../systems/connect.js';
import { overDenominator } from '../../systems/split.js';
import { variableOf } from '../../systems/transfer.js';
import type { Domain, Transfer } from '../../systems/transfer.js';
import { firstNegative, standardForm } from './common/feedthrough.js';
import { blockForEachRow, chainMatrix, fitsRowBlocks, isPlain, rowViews, readAtLastState } from './common/row-blocks.js';
import type { RowView } from './common/row-blocks.js';
import { diagonalPoles, formatPoles } from './common/poles.js';
import { badOption, fails, PAPERS } from './form.js';
import type { Outcome, TransferForm } from './form.js';
import type { Options } from '../../verdicts/request.js';

const SOURCE = `${PAPERS.bidiagonal}, Theorems 4 to 6`;
/** An irrational pole cannot be typed, so `diagonal` names it by a number this close. */
const NEARNESS = Q.of(1, 100);
/** Of irrational numbers in the derivation, which is only read. */
const SHOWN_DIGITS = 6;

/** The roots of a denominator, the largest first, each as often as it occurs. */
function polesOfRow(denominator: Polynomial, ascending: readonly Root[]): Root[] {
  const factors = P.squareFreeFactors(denominator);
  const multiplicity = (pole: Root): number => factors.find(({ factor }) => vanishesAt(factor, pole))?.multiplicity ?? 0;
  return ascending.toReversed().flatMap((pole) => new Array<Root>(multiplicity(pole)).fill(pole));
}

function distance(pole: Root, value: Rational): Rational {
  return Q.abs(Q.sub(valueAt(P.X, pole), value));
}

function isNear(a: Rational, b: Rational): boolean {
  return Q.compare(Q.abs(Q.sub(a, b)), Q.mul(NEARNESS, Q.abs(b))) <= 0;
}

function poleNamed(value: Rational, poles: readonly Root[]): Root | undefined {
  const nearest = poles.toSorted((a, b) => Q.compare(distance(a, value), distance(b, value))).at(0);
  return nearest && (nearest.exact ? Q.equals(nearest.exact, value) : isNear(value, valueAt(P.X, nearest))) ? nearest : undefined;
}

/** The poles of a block in the order in which they are named. */
function arrange(block: readonly Root[], named: readonly (Root | undefined)[]): Root[] {
  const left = [...block];
  return named.flatMap((pole) => (pole && left.includes(pole) ? left.splice(left.indexOf(pole), 1) : []));
}

/** `diagonal` lists the blocks one after another, or else the transfer's poles once, for all blocks. */
function orderPoles(blocks: readonly Root[][], poles: readonly Root[], diagonal: readonly Rational[]): Root[][] | undefined {
  const named = diagonal.map((value) => poleNamed(value, poles));
  const complete = (orders: Root[][]): boolean => orders.every((order, k) => order.length === blocks[k].length);
  let used = 0;
  const inTurn = blocks.map((block) => arrange(block, named.slice(used, (used += block.length))));
  if (used === named.length && complete(inTurn)) return inTurn;
  const shared = blocks.map((block) => arrange(block, named));
  return named.length === poles.reduce((sum, pole) => sum + pole.multiplicity, 0) && complete(shared) ? shared : undefined;
}

function bidiagonalBlock(
  domain: Domain,
  view: RowView,
  nodes: readonly Root[],
  { dual, diagonal }: Options,
  digits: number,
): Outcome {
  const rounded = nodes.some((node) => !node.exact);
  const columns = overDenominator(view.entries).numerators.map((numerator) =>
    dividedDifferences(numerator, nodes, bitsFor(digits)),
  );
  const negative = firstNegative([columns]);
  if (negative) {
    const { row: position, column: index } = negative.entry;
    const value = rounded ? `about ${formatRounded(negative.value)}` : formatBrief(negative.value);
    const reason =
      `With the poles in the order ${formatPoles(nodes)}, the numerator${view.inEntry(position)} gives ${dual ? 'C' : 'B'} ` +
      `the entry ${value} at stage ${index + 1} of the chain, and the bidiagonal form needs it nonnegative.`;
    return fails(reason, [], { entry: view.entry(position), option: diagonal && 'diagonal' }, SOURCE);
  }
  const written = (places: number): Rational[][] =>
    columns.map((column) => column.map((c) => (rounded ? roundToDigits(c, places) : c)));
  const A = chainMatrix(nodes.map((node) => node.exact ?? roundToDigits(valueAt(P.X, node, bitsFor(digits)), digits)));
  const x = variableOf(domain);
  const step = {
    title: `Newton coefficients${view.name}`,
    text: `With the poles ${formatPoles(nodes)} as p₁, p₂, …, each numerator is b₁ + b₂(${x} − p₁) + b₃(${x} − p₁)(${x} − p₂) + …. No b is negative, and they fill ${dual ? 'C' : 'B'}.`,
    holds: true,
    source: SOURCE,
    formula: written(SHOWN_DIGITS).map((column) => column.map(F.constant)),
  };
  return { status: 'built', system: readAtLastState(domain, A, written(digits)), rounded, steps: nodes.length > 0 ? [step] : [] };
}

function buildBidiagonal(transfer: Transfer, options: Options, digits: number): Outcome {
  const poles = diagonalPoles('bidiagonal', transfer);
  if ('status' in poles) return poles;
  const { dual = false, diagonal } = options;
  const blocks = rowViews(transfer, dual).map((view) => polesOfRow(overDenominator(view.entries).denominator, poles));
  const orders = diagonal ? orderPoles(blocks, poles, diagonal) : blocks;
  if (!orders)
    return badOption(
      'diagonal',
      `The diagonal must list the poles, in any order: ${formatPoles(blocks.flat()) || 'there are none'}.`,
    );
  const outcome = blockForEachRow(transfer, dual, (view) =>
    bidiagonalBlock(transfer.domain, view, orders[view.index], options, digits),
  );
  const step = {
    title: 'Poles',
    text: poles.length > 0 ? `The poles are real: ${formatPoles(poles)}.` : 'There are no poles.',
    holds: true,
    source: SOURCE,
  };
  return { ...outcome, steps: [step, ...outcome.steps] };
}

export const bidiagonal: TransferForm = {
  name: 'bidiagonal',
  summary: 'A chain of compartments, one for each pole. For proper transfers with real poles, repeated ones too.',
  options: ['dual', 'diagonal'],
  target: 'transfer',
  pattern: 'the poles on the diagonal of A and a chain below it (with dual: above it), for each output (with dual: each input)',
  build: (transfer, options, { digits }) =>
    standardForm('bidiagonal', transfer, (rest) => buildBidiagonal(rest, options, digits)),
  fits(system, { dual, diagonal }) {
    if (!isPlain(system)) return false;
    const [A] = system.A;
    const asAsked =
      diagonal?.length !== A.length ||
      (dual ? system.D[0][0].length : system.C.length) > 1 ||
      diagonal.every((value, i) => isNear(value, A[i][i]));
    return asAsked && fitsRowBlocks(dual ? transposeSystem(system) : system, (i, j) => i === j || i === j + 1);
  },
};
