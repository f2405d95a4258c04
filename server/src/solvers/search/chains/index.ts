/** The stages that build chains, for a transfer of one input or one output. */
import * as Q from '../../../algebra/rational.js';
import { overDenominator } from '../../../systems/split.js';
import { method } from '../candidate.js';
import { dominance } from '../dominance.js';
import type { Dominance } from '../dominance.js';
import type { SearchTask } from '../task.js';
import { cascades } from './cascade.js';
import { searchChain } from './chain.js';
import { ChainModel } from './chain-model.js';
import { longChain } from './long-chain.js';
import { nodesNearPoles } from './near-poles.js';
import { searchStageStructured, stageStructured } from './newton-nodes.js';

/** With more states than this beyond the poles, a descent over the nodes hardly ever arrives. */
const MOST_EXTRA_NODES = 20;
/** The starts at the lower bound, where a result is worth most, just above it, and while halving. */
const STARTS = { atBound: 24, above: 12, halving: 8 };
/** So many orders above the bound are tried one by one. */
const ORDERS_ABOVE = 3;
/** Of a stage's steps, for the chain with feedback from its last state. The one with feedback into its first gets the rest. */
const FIRST_FORM_SHARE = 0.6;

const CHAIN = method(
  'A chain with feedback',
  'The states form a chain in which each feeds the next, and one end of the chain is also linked to the other states. Once the diagonal of A is chosen, the transfer fixes those links and the weights of the inputs and outputs. A search found a diagonal for which none of them is negative.',
);
const NEAR_POLES = method(
  'A chain near the poles',
  'A chain with the poles on the diagonal of A would be positive, but they are irrational. Each was replaced by a short number just below it, and a little feedback into the first state makes up for that exactly. No weight is negative.',
);
const CASCADE = method(
  'A chain, and then rings',
  'A chain of equal states carries the early response, until the dominant pole outweighs the others. It leads into a group of states with feedback for each factor of the denominator. The chain is long enough that no state needs a negative weight.',
);

export function chainModelOf({ transfer }: SearchTask): ChainModel {
  return new ChainModel(overDenominator(transfer.entries.flat()));
}

export function dominanceOf(task: SearchTask): Dominance {
  return dominance(task.transfer.domain, task.once(chainModelOf).poles);
}

function chain(task: SearchTask, order: number, trials: number, hint?: number[]): boolean {
  const model = task.once(chainModelOf);
  if (order > model.degree + MOST_EXTRA_NODES) return false;
  return task.offerColumn(searchChain(model, task.transfer.domain, order, task.trials(trials), hint), CHAIN);
}

/** The feedback comes from the last state, or else goes into the first. Either form reaches transfers that the other misses. */
export function chainAtBound(task: SearchTask, steps: number): void {
  task.search.meter.within(FIRST_FORM_SHARE * steps, () => chain(task, task.bound, STARTS.atBound));
  const { fractions, degree } = task.once(chainModelOf);
  if (!task.isDone && degree === task.bound)
    task.offerColumn(searchStageStructured(task.transfer.domain, fractions, task.trials(STARTS.atBound)), CHAIN);
}

export function chainNearPoles(task: SearchTask): void {
  const [{ domain }, { fractions }] = [task.transfer, task.once(chainModelOf)];
  const nodes = nodesNearPoles(domain, fractions);
  task.offerColumn(nodes && stageStructured(domain, fractions, nodes), NEAR_POLES);
}

export function byLongChain(task: SearchTask): void {
  if (task.once(dominanceOf).kind !== 'strict') return;
  task.offerColumn(longChain(task.once(chainModelOf), task.transfer.domain, task.bound), CHAIN);
}

export function byCascade(task: SearchTask): void {
  if (task.once(dominanceOf).kind !== 'strict') return;
  for (const system of cascades(task.once(chainModelOf), task.transfer.domain, task.incumbent.order))
    task.offerColumn(system, CASCADE);
}

/** Upwards from the bound, where an answer is worth most, and then by halving between the failures and the best. */
export function chainsAboveBound(task: SearchTask): void {
  const { incumbent, bound } = task;
  let failed = bound;
  for (; failed < bound + ORDERS_ABOVE && failed + 1 < incumbent.order; failed++)
    if (chain(task, failed + 1, STARTS.above)) return;
  const most = task.once(chainModelOf).degree + MOST_EXTRA_NODES;
  while (failed + 1 < incumbent.order && failed < most) {
    const order = Math.min(2 * failed, Math.floor((failed + incumbent.order) / 2), most);
    const hint = incumbent.best?.system.A[0].map((row, k) => Q.toFloat(row[k]));
    if (!chain(task, order, STARTS.halving, hint)) failed = order;
  }
}
