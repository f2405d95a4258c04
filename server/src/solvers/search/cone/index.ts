/** A small positive system close to any transfer whose delays are dead times. It only proposes: the caller proves the error. */
import { orderOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';
import { hasDelay, hasDelayInLoop, isProper } from '../../../systems/transfer.js';
import type { Transfer } from '../../../systems/transfer.js';
import { aroundFeedthrough } from '../../forms/common/feedthrough.js';
import { throughDelayedInputs } from '../../forms/delayed/inputs.js';
import type { Outcome } from '../../forms/form.js';
import { outcomeOf } from '../candidate.js';
import { aroundDerivatives } from '../improper.js';
import { hasDeadTimes, withDeadTimesApart } from '../splits/dead-times.js';
import { fitPositiveSystem } from './approximate.js';
import type { ConeLimits } from './approximate.js';

/** Of the steps: for each side at which discrete dead times can be taken off. The transfer as it stands gets the rest. */
const SIDE_SHARE = 0.3;

function fitProper(transfer: Transfer, limits: ConeLimits): Outcome {
  const fit = (plain: Transfer): Outcome => {
    const system = fitPositiveSystem(plain, limits);
    return outcomeOf(system && { system, steps: [] });
  };
  return aroundFeedthrough(transfer, (rest) => (hasDelay(rest) ? throughDelayedInputs(rest, fit) : fit(rest)));
}

export function approximateByCone(transfer: Transfer, limits: ConeLimits): StateSpace | undefined {
  if (hasDelayInLoop(transfer)) return undefined;
  if (!isProper(transfer)) {
    const outcome = aroundDerivatives(transfer, limits.steps / 1e6, (proper) => fitProper(proper, limits));
    return outcome.status === 'built' && orderOf(outcome.system) < limits.below ? outcome.system : undefined;
  }
  let best: StateSpace | undefined;
  let { below, steps } = limits;
  const keep = (system: StateSpace): void => {
    if (orderOf(system) < below) [best, below] = [system, orderOf(system)];
  };
  const onSide = (rest: Transfer): Outcome => {
    steps -= SIDE_SHARE * limits.steps;
    return fitProper(rest, { ...limits, below, steps: SIDE_SHARE * limits.steps });
  };
  if (hasDeadTimes(transfer)) for (const { system } of withDeadTimesApart(transfer, onSide)) keep(system);
  const whole = fitProper(transfer, { ...limits, below, steps });
  if (whole.status === 'built') keep(whole.system);
  return best;
}
