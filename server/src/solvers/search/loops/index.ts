/** The stages for a delay in a feedback loop. */
import * as F from '../../../algebra/rational-function.js';
import { stepsSpent } from '../../../algebra/steps.js';
import { method } from '../candidate.js';
import type { Candidate } from '../candidate.js';
import { inParallel } from '../splits/connections.js';
import { isPlausible, realizeProper } from '../splits/parts.js';
import { PART_SHARE } from '../budget.js';
import type { SearchTask } from '../task.js';
import { beforeTheLoop, closeLoop, cutAtOutput, cutsAtOneFlow } from './open-loop.js';
import type { OpenLoop } from './open-loop.js';

const MOST_CUTS = 12;
/** Of a stage's steps: for listing the cuts, and for all but closing the loop again. */
const SHARES = { listing: 0.2, open: 0.95 };

function realizeOpen(entries: OpenLoop, { search }: SearchTask, steps: number): Candidate | undefined {
  return search.realize({ domain: 'continuous', entries }, steps);
}

/** Most cuts are not the model's own and have a witness. The others divide the steps. */
export function cutFlows(task: SearchTask, steps: number): void {
  const end = stepsSpent() + SHARES.open * steps;
  const cuts: OpenLoop[] = [];
  task.search.meter.within(SHARES.listing * steps, () => {
    for (const cut of cutsAtOneFlow(task.transfer)) if (isPlausible(cut, task) && cuts.push(cut) === MOST_CUTS) return;
  });
  const text =
    'A delayed flow was cut open, which leaves this transfer, with one more input and output for the two ends. It was realized, and the ends were joined again. Feeding a nonnegative signal back keeps a system positive.';
  for (const [k, cut] of cuts.entries()) {
    const open = task.isDone ? undefined : realizeOpen(cut, task, (end - stepsSpent()) / (cuts.length - k));
    if (open)
      task.incumbent.offer(closeLoop(open.system, task.transfer.entries.length), method('A loop', text, cut), ...open.steps);
  }
}

export function cutOutput(task: SearchTask, steps: number): void {
  const [[entry]] = task.transfer.entries;
  const head = beforeTheLoop(entry);
  const cut = cutAtOutput(F.sub(entry, head));
  const open = isPlausible(cut, task) ? realizeOpen(cut, task, steps / 2) : undefined;
  const direct = open && isPlausible([[head]], task) && realizeProper([[head]], task, PART_SHARE * steps);
  const text =
    'The first passes round the delayed loop got states of their own. The rest is the response of this transfer, with its output fed back to its last input. Feeding a nonnegative signal back keeps a system positive.';
  if (direct)
    task.incumbent.offer(inParallel(direct.system, closeLoop(open.system, 1)), method('A loop', text, cut), ...open.steps);
}
