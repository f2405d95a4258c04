import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { formatBrief } from '../../../algebra/format.js';
import { indices } from '../../../algebra/lists.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { selectStates } from '../../../systems/connect.js';
import { overDelayedDenominator, isRetarded } from '../../../systems/split.js';
import type { CommonFraction } from '../../../systems/split.js';
import { orderOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';
import { entriesOf, inEntry } from '../../../systems/transfer.js';
import type { AnyTransfer, Transfer } from '../../../systems/transfer.js';
import { aroundFeedthrough } from '../common/feedthrough.js';
import { blockForEachRow, fitsRowBlocks, formatList, rowViews } from '../common/row-blocks.js';
import type { RowView } from '../common/row-blocks.js';
import { badOption, fails, PAPERS, refuseImproper } from '../form.js';
import type { FormContext, Failed, Outcome, TransferForm } from '../form.js';
import type { Step } from '../../../verdicts/verdict.js';
import { bestChains, chainSystem, links } from './chain.js';
import type { Chain, Level } from './chain.js';
import { throughDelayedInputs } from './inputs.js';
import { isPositiveLevel, levelsAt, searchChains } from './nodes.js';

const SOURCE = `${PAPERS.delayed}, Theorems 2 and 3`;

function negativeLevel(view: RowView, levels: readonly Level[], isAsked: boolean): Failed {
  const k = levels.findIndex((level) => !isPositiveLevel(level));
  const [position, polynomial] = [...[levels[k].a, ...levels[k].b].entries()].filter(([, c]) => c.some(Q.isNegative))[0];
  const power = polynomial.findIndex(Q.isNegative);
  const [part, matrix] = position === 0 ? [`denominator${view.name}`, 'A'] : [`numerator${view.inEntry(position - 1)}`, 'B'];
  const term = `${power > 0 ? 'a delayed term with the coefficient' : 'the term'} ${formatBrief(polynomial[power])}`;
  const fault = `the ${part} puts ${term} into ${matrix}, where it must not be negative`;
  const reason = isAsked
    ? `With this diagonal, ${fault}.`
    : levels.length === 1
      ? `In the delayed form, ${fault}.`
      : `In the delayed form with zeros on its diagonal, ${fault}. No better diagonal was found.`;
  return fails(reason, [], { entry: view.entry(Math.max(position - 1, 0)), option: isAsked ? 'diagonal' : undefined }, SOURCE);
}

/** `diagonal` lists the blocks in turn, all with their last entries or all without: the trace fixes those. */
function splitDiagonal(diagonal: readonly Rational[], sizes: readonly number[]): Rational[][] | undefined {
  for (const omitted of [0, 1]) {
    let used = 0;
    const parts = sizes.map((size) => diagonal.slice(used, (used += Math.max(size - omitted, 0))));
    if (used === diagonal.length) return parts;
  }
  return undefined;
}

function chainsOf(
  view: RowView,
  fractions: CommonFraction<Bivariate>,
  asked: readonly Rational[] | undefined,
  context: FormContext,
): Chain[] | Failed {
  const n = B.degreeInX(fractions.denominator);
  if (n === 0) return bestChains([]);
  const levels = levelsAt(fractions, asked?.slice(0, n - 1) ?? new Array<Rational>(n - 1).fill(Q.ZERO));
  const last = levels[n - 1];
  if (asked?.length === n && !Q.equals(asked[n - 1], last.node)) {
    const reason = `The last diagonal entry${view.name} follows from the others and is ${formatBrief(last.node)}, not ${formatBrief(asked[n - 1])}.`;
    return fails(reason, [], { option: 'diagonal' }, SOURCE);
  }
  if (asked) return levels.every(isPositiveLevel) ? bestChains(levels) : negativeLevel(view, levels, true);
  // The last level is the same at any nodes, so no search can mend it.
  const chains = isPositiveLevel(last) ? searchChains(fractions, context) : [];
  if (chains.length > 0) return chains;
  return levels.every(isPositiveLevel) ? bestChains(levels) : negativeLevel(view, levels, false);
}

function describe(view: RowView, chain: Chain): Step[] {
  const { levels } = chain;
  if (levels.length === 0) return [];
  const inW = (a: P.Polynomial): F.RationalFunction => F.of(B.inW(a));
  const coefficients = {
    title: `Coefficients${view.name}`,
    text: `With the diagonal ${formatList(levels.map((level) => level.node))}, the denominator gives the last column of A and the numerators give B, as shown side by side. Off the diagonal, no term is negative.`,
    holds: true,
    source: SOURCE,
    formula: levels.map(({ a, b }) => [a, ...b].map(inW)),
  };
  const text = 'These common factors move to just below the diagonal, which shortens the delays.';
  return levels.length === 1
    ? [coefficients]
    : [coefficients, { title: `Factors${view.name}`, text, source: SOURCE, formula: [links(chain).map(inW)] }];
}

function buildRows(transfer: Transfer, diagonal: readonly Rational[] | undefined, context: FormContext): Outcome {
  const views = rowViews(transfer, false);
  const rowFractions = views.map((view) => overDelayedDenominator(view.entries));
  const sizes = rowFractions.map((fractions) => B.degreeInX(fractions.denominator));
  const asked = diagonal && splitDiagonal(diagonal, sizes);
  if (diagonal && !asked) {
    const total = sizes.reduce((sum, size) => sum + size, 0);
    return badOption(
      'diagonal',
      `The diagonal needs ${total} ${total === 1 ? 'entry' : 'entries'}, or ${total - sizes.filter(Boolean).length} without the last of each block.`,
    );
  }
  const rows = views.map((view, i) => chainsOf(view, rowFractions[i], asked?.[i], context));
  // The row that needs the most state delays sets the number for all, and the others use it to save input delays.
  const state = Math.max(...rows.map((chains) => ('status' in chains ? 0 : Math.min(...chains.map((chain) => chain.state)))));
  return blockForEachRow(transfer, false, (view) => {
    const chains = rows[view.index];
    if ('status' in chains) {
      if (asked || B.degreeInW(rowFractions[view.index].denominator) > 0) return chains;
      const row = { domain: transfer.domain, entries: [view.entries] };
      const outcome = throughDelayedInputs(row, (expanded) => context.build(expanded, { form: 'general', options: {} }));
      return outcome.status === 'built' || outcome.status === 'undecided' ? outcome : chains;
    }
    const [chain] = chains.filter((each) => each.state <= state).sort((x, y) => x.input - y.input || x.state - y.state);
    return { status: 'built', system: chainSystem(chain, view.entries.length), steps: describe(view, chain) };
  });
}

/** The highest power of s in a denominator must be free of w. */
export function refuseNeutral(transfer: AnyTransfer): Failed | undefined {
  const neutral = entriesOf(transfer.entries).find(({ value }) => !isRetarded(value))?.entry;
  if (!neutral) return undefined;
  const reason = `The highest power of s in the denominator${inEntry(transfer.entries, neutral)} is multiplied by the delay. That would take a delayed derivative, feedback with no state in its loop, or knowledge of the future input, and no form has those.`;
  return fails(reason, [], { entry: neutral });
}

/** A block without state delays may come from the general search, so only the others have a pattern to check. */
function withDelayedBlocksOnly(system: StateSpace): StateSpace {
  const states = indices(orderOf(system));
  const linked = (i: number, j: number, from: number): boolean =>
    system.A.slice(from).some((A) => !Q.isZero(A[i][j]) || !Q.isZero(A[j][i]));
  const kept = new Set(states.filter((i) => states.some((j) => linked(i, j, 1))));
  for (const i of kept) for (const j of states) if (linked(i, j, 0)) kept.add(j);
  return selectStates(
    system,
    states.filter((state) => kept.has(state)),
  );
}

export const delayed: TransferForm = {
  name: 'delayed',
  summary:
    'A chain with polynomials in the delay as its links, and as few delays as possible. For continuous transfers with delays.',
  options: ['diagonal'],
  target: 'transfer',
  pattern: 'a block for each output, with entries only on the diagonal, just below it and in the last column',
  build(transfer, { diagonal }, context) {
    if (transfer.domain === 'discrete') return fails('The delayed form is for continuous systems, and this one is discrete.', []);
    return (
      refuseNeutral(transfer) ??
      refuseImproper('delayed', transfer) ??
      aroundFeedthrough(transfer, (rest) => buildRows(rest, diagonal, context))
    );
  },
  fits(system) {
    const inChain = (i: number, j: number, last: number, delay: number): boolean =>
      j === last || i === j + 1 || (i === j && delay === 0);
    return !system.E && fitsRowBlocks(withDelayedBlocksOnly(system), inChain);
  },
};
