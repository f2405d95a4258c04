/** The stages that realize parts of a transfer apart. */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { assemble, transposeSystem } from '../../../systems/connect.js';
import { mcMillanDegree } from '../../../systems/degree.js';
import { ratioOf } from '../../../systems/markov.js';
import { overDenominator } from '../../../systems/split.js';
import { orderOf } from '../../../systems/state-space.js';
import { entriesOf, transposeTransfer } from '../../../systems/transfer.js';
import type { Transfer } from '../../../systems/transfer.js';
import { MOST_RESULT_STATES } from '../../../verdicts/verdict.js';
import { lowerBound } from '../bounds/index.js';
import { chainModelOf, dominanceOf } from '../chains/index.js';
import { method } from '../candidate.js';
import { PART_SHARE } from '../budget.js';
import type { SearchTask } from '../task.js';
import { connectionsOf, inParallel, inSeries } from './connections.js';
import { splitsIntoCycles } from './cycles.js';
import { interleave, subsequences } from './interleave.js';
import { isPlausible, partOf, realizeApart, realizeProper, stepsOf } from './parts.js';
import type { Submatrix } from './parts.js';
import { essentialRows } from './repeats.js';

/** Of a stage's steps: the rest is kept for joining the parts. */
const PARTS_SHARE = 0.9;
/** The phases' exact transfers need the period times the degree in Markov parameters. Beyond this, no result would fit a matrix. */
const MOST_TERMS = 20 * MOST_RESULT_STATES;

function apart(task: SearchTask, noun: string, parts: readonly Submatrix[], steps: number): void {
  const found = task.isDone ? undefined : realizeApart(task.transfer, parts, PARTS_SHARE * steps, task.search);
  const text = `Each ${noun} of the transfer got states of its own. Positive systems side by side are a positive system.`;
  if (found) task.incumbent.offer(found.system, method('Parts', text), ...found.steps);
}

function partitionsOf({ entries }: Transfer): [noun: string, parts: Submatrix[]][] {
  const [outputs, inputs] = [indices(entries.length), indices(M.width(entries))];
  return [
    ['column', inputs.map((input) => ({ outputs, inputs: [input] }))],
    ['row', outputs.map((output) => ({ outputs: [output], inputs }))],
  ];
}

/** Into columns and into rows, or into entries where the transfer is one of those already or has a delay in a loop. */
export function byPartition(task: SearchTask, steps: number): void {
  if (!task.column && !task.hasLoop) {
    for (const [noun, parts] of partitionsOf(task.transfer)) apart(task, noun, parts, steps / 2);
    return;
  }
  const parts = entriesOf(task.transfer.entries).map(({ entry }) => ({ outputs: [entry.row], inputs: [entry.column] }));
  apart(task, 'entry', parts, steps / 2);
}

/** Columns or rows that share no states in a minimal realization lose nothing by being apart, and keep their own numbers. */
export function byOwnPoles(task: SearchTask, steps: number): void {
  for (const [noun, parts] of partitionsOf(task.transfer)) {
    const states = parts.reduce((sum, part) => sum + mcMillanDegree(partOf(task.transfer, part)), 0);
    if (parts.length > 1 && states <= task.bound) return apart(task, noun, parts, steps);
  }
}

const CONNECTED = {
  sum: 'This term of the transfer and the rest of the sum were realized apart. Positive systems side by side are a positive system.',
  product:
    'This factor of the transfer and the rest of the product were realized apart. Positive systems in series are a positive system.',
};

export function byConnections(task: SearchTask, steps: number): void {
  const { domain, entries } = task.column ?? task.transfer;
  for (const { kind, first, rest } of connectionsOf(entries.flat())) {
    const parts = [[[first]], rest.map((entry) => [entry])];
    if (!parts.every((part) => isPlausible(part, task))) continue;
    const [least, more] = parts.map((part) => lowerBound({ domain, entries: part }));
    if (least + more > task.incumbent.order) continue;
    const left = realizeProper(parts[0], task, PART_SHARE * steps);
    const right = left && realizeProper(parts[1], task, PART_SHARE * steps);
    if (!right) continue;
    const system = (kind === 'sum' ? inParallel : inSeries)(left.system, right.system);
    task.offerColumn(system, method('Parts', CONNECTED[kind], parts[0]), ...stepsOf([left, right]));
    if (task.isSettled) return;
  }
}

export function byPhases(task: SearchTask, steps: number): void {
  const leading = task.once(dominanceOf);
  if (leading.kind !== 'periodic' || leading.period * task.once(chainModelOf).degree > MOST_TERMS) return;
  const { period } = leading;
  const phases = M.transpose(
    task.transfer.entries
      .flat()
      .map((entry) => (F.isZero(entry) ? indices(period).map(() => entry) : subsequences(ratioOf(entry), period))),
  );
  const found = task.search.realize({ domain: 'discrete', entries: phases.flat().map((entry) => [entry]) }, PARTS_SHARE * steps);
  if (!found || orderOf(found.system) * period > 2 * MOST_RESULT_STATES) return;
  const text = `The response oscillates with period ${period}, so its samples were dealt out in turn to ${period} calmer responses. Those were realized together, and ${period} copies of their states pass the contents round in a ring.`;
  task.offerColumn(interleave(found.system, period), method('A period', text), ...found.steps);
}

export function byCycles(task: SearchTask, steps: number): void {
  const { domain, entries } = task.transfer;
  const text =
    'Part of the response repeats itself in cycles. Each cycle got a ring of states, and the steady part that they have in common was shared out so that no ring is read with a negative weight.';
  for (const { system, rest } of domain === 'discrete' ? splitsIntoCycles(overDenominator(entries.flat())) : []) {
    const others: Transfer = { domain, entries: rest.map((entry) => [entry]) };
    const found = isPlausible(others.entries, task) ? task.search.realize(others, PART_SHARE * steps) : undefined;
    if (!found) continue;
    const blocks = [system, found.system].map((part) => ({ system: part, outputs: indices(rest.length), inputs: [0] }));
    task.offerColumn(
      assemble(domain, blocks, system.D),
      method('Cycles', text),
      ...(orderOf(found.system) > 0 ? found.steps : []),
    );
  }
}

export function withoutRepeats(task: SearchTask, steps: number): void {
  for (const noun of ['outputs', 'inputs']) {
    const transfer = noun === 'outputs' ? task.transfer : transposeTransfer(task.transfer);
    const fewer = essentialRows(transfer);
    if (!fewer) continue;
    const found = task.search.realize(
      { ...transfer, entries: fewer.kept.map((row) => transfer.entries[row]) },
      PARTS_SHARE * steps,
    );
    if (!found) return;
    const system = { ...found.system, C: M.mul(fewer.weights, found.system.C), D: [M.map(transfer.entries, () => Q.ZERO)] };
    const text = `Some ${noun} act like sums of the others with nonnegative weights. Only the others were realized, and the same sums give the rest.`;
    task.incumbent.offer(noun === 'outputs' ? system : transposeSystem(system), method(`Repeated ${noun}`, text), ...found.steps);
    return;
  }
}
