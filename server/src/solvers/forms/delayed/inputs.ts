/** Where no denominator holds w, each delayed copy of an input is one more input of a system without delays. */
import { joinCopies, withCopiedInputs } from '../../../systems/delays/copies.js';
import { rankedTransfer } from '../../../systems/delays/surrogates.js';
import { denseSystem } from '../../../systems/delays/terms.js';
import type { Transfer } from '../../../systems/transfer.js';
import type { Outcome } from '../form.js';

/** Realizes a transfer with delays in its numerators alone, through `build` for one without. */
export function throughDelayedInputs(transfer: Transfer, build: (expanded: Transfer) => Outcome): Outcome {
  const copied = withCopiedInputs(transfer, (powers) => [...new Set([0n, ...powers])].map((power) => [power]));
  // It has no delay left, so this only gives it the dense type.
  const expanded = rankedTransfer(copied.transfer);
  const outcome = build(expanded);
  const step = {
    title: 'Delayed inputs',
    text: 'No denominator holds a delay, so each delayed copy of an input counts as an input of its own.',
    formula: expanded.entries,
  };
  const steps = [step, ...outcome.steps];
  if (outcome.status === 'undecided') return { ...outcome, steps };
  if (outcome.status !== 'built') {
    const entry = outcome.culprit?.entry;
    return { ...outcome, culprit: entry && { entry: { row: entry.row, column: copied.copies[entry.column].input } }, steps };
  }

  // A bound for the expanded system need not hold where delays may also sit between states.
  return { ...outcome, system: denseSystem(joinCopies(outcome.system, copied)), lowerBound: undefined, steps };
}
