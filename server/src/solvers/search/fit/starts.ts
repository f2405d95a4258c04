/** The course of a fit: descend from a start, fix entries until the point is isolated, recover its fractions, and verify. */
import { seededRandom } from '../../../algebra/random.js';
import { attempt } from '../../../algebra/steps.js';
import type { Step } from '../../../verdicts/verdict.js';
import { transposeSystem } from '../../../systems/connect.js';
import type { StateSpace } from '../../../systems/state-space.js';
import { verify } from '../../../systems/verifier/index.js';
import type { SearchTask } from '../task.js';
import { shorten } from '../tidy.js';
import type { RealizationFamily } from './family.js';
import { ConstrainedFit } from './fit.js';
import type { Stopping } from './fit.js';
import type { Isolation } from './isolate.js';
import { recover } from './recover.js';

/** A descent from a random start is given up soon where it slows down, unless its cost is so low that it mostly arrives. */
const FROM_START: Stopping = { iterations: 200, stall: { window: 8, share: 0.7 } };
const NEAR_GOAL: Stopping = { iterations: 200, stall: { window: 10, share: 0.9 } };
const LOW_COST = 1e-6;
/** A fitted cone has dozens of entries at about -1e-11, and a descent stalls among them. Fixing them goes on from there. */
const NEARLY_SOLVED = 1e-18;
/** A small system that a few starts for each state miss hardly has a realization of that order. */
const STARTS_PER_STATE = 6;
/** Of the steps, so that a start that drags on leaves some for the next. */
const START_SHARE = 0.7;
/** Numbers that take more steps to rescale are long in any units. */
const SHORTENING_STEPS = 1e8;

/** One start. Its result has yet to be verified. */
export type Start = (random: () => number) => StateSpace | undefined;

export function transposing(start: Start): Start {
  return (random) => {
    const system = start(random);
    return system && transposeSystem(system);
  };
}

/** `given` takes the place of the family's own random state. */
export function startIn<State>(family: RealizationFamily<State>, isolation: Isolation, given?: State): Start {
  return (random) => {
    const state = given ?? family.start(random);
    const near = ConstrainedFit.from(family, state).descend(FROM_START);
    const fit = near.cost < LOW_COST ? near.descend(NEAR_GOAL) : near;
    const isolated = fit.cost < NEARLY_SOLVED ? isolation.isolate(fit, random) : undefined;
    const entries = isolated && recover(isolated, isolation.bits);
    return entries && family.system(entries, isolated.state);
  };
}

/** One stream for all stages, so that no two of them try the same start. */
function randomOf(task: SearchTask): () => number {
  return seededRandom(task.bound);
}

/** Takes the kinds of start in turn until one gives a positive realization. */
export function tryStarts(task: SearchTask, steps: number, starts: readonly Start[], step: Step): void {
  const random = task.once(randomOf);
  for (let k = 0; starts.length > 0 && k < task.trials(STARTS_PER_STATE * task.bound); k++) {
    const system = task.search.meter.within(START_SHARE * steps, () => starts[k % starts.length](random));
    if (!system || verify({ kind: 'transfer', transfer: task.transfer }, system, {}).length > 0) continue;
    task.incumbent.offer((task.hasLoop ? undefined : attempt(SHORTENING_STEPS, () => shorten(system))) ?? system, step);
    return;
  }
}
