/** The smallest exact positive realization that any method finds. */
import { stepsIn } from '../../verdicts/budget.js';
import { MOST_RESULT_STATES } from '../../verdicts/verdict.js';
import { aroundFeedthrough } from '../forms/common/feedthrough.js';
import { refuseNeutral } from '../forms/delayed/index.js';
import type { Outcome } from '../forms/form.js';
import { isProper } from '../../systems/transfer.js';
import type { Transfer } from '../../systems/transfer.js';
import { undecided } from '../problem.js';
import { lowerBound } from './bounds/index.js';
import type { SearchContext } from './budget.js';
import { aroundDerivatives } from './improper.js';
import { STAGES } from './stages.js';
import { Search } from './task.js';
import type { SearchStage } from './task.js';

/** Of the budget. The witnesses take the rest. */
const SEARCH_SHARE = 0.68;
/** Of the search's steps: the rest is kept for taking the transfer apart and putting the result together. */
const STAGES_SHARE = 0.95;

function nothingFound(transfer: Transfer, { meter }: Search): Outcome {
  const bound = lowerBound(transfer);
  if (bound > MOST_RESULT_STATES)
    return undecided(
      `A positive realization would need at least ${bound} states, and a matrix may have ${MOST_RESULT_STATES} rows.`,
    );
  const reason = 'Neither a positive realization nor a proof that there is none was found.';
  return meter.cutShort
    ? { ...undecided(reason), pastBudget: true }
    : undecided(`${reason} Every method that applies to this transfer was tried to its end.`);
}

/** Matrices for the verifier to see, or why there are none. It looks for no witness. */
export function searchGeneral(transfer: Transfer, context: SearchContext, stages: readonly SearchStage[] = STAGES): Outcome {
  const search = new Search(context, stages);
  const steps = stepsIn(context.budget * SEARCH_SHARE);
  const proper = (part: Transfer): Outcome =>
    aroundFeedthrough(part, (rest) => {
      const found = search.realize(rest, STAGES_SHARE * steps);
      return found ? { status: 'built', system: found.system, steps: found.steps } : nothingFound(rest, search);
    });
  const whole = (): Outcome =>
    refuseNeutral(transfer) ?? (isProper(transfer) ? proper(transfer) : aroundDerivatives(transfer, context.budget, proper));
  return search.meter.within(steps, whole) ?? nothingFound(transfer, search);
}
