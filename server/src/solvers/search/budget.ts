/** Shares of the budget of steps. */
import { NotFinite } from '../../algebra/rational.js';
import { attempt } from '../../algebra/steps.js';
import { stepsIn } from '../../verdicts/budget.js';
import type { FormContext } from '../forms/form.js';

export type Progress = (message: string, fraction: number) => void;

export interface SearchContext extends FormContext {
  /** In millions of steps. */
  readonly budget: number;
  /** The budget over the default one. */
  readonly budgetRatio: number;
  readonly progress: Progress;
  /** The first result will do, whatever its order. */
  readonly hasty: boolean;
}

/** Of a stage's steps, for one part of a split. A split has two parts, and the next split should get its turn. */
export const PART_SHARE = 1 / 3;

/** Work whose floats overflow has found nothing. */
function finite<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NotFinite) return undefined;
    throw error;
  }
}

/** Runs `work` on a share of the budget. */
export function within<T>(budget: number, share: number, work: () => T): T | undefined {
  return finite(() => attempt(stepsIn(budget * share), work));
}

/** Remembers whether any work of one search ran out of steps: only then can a larger budget be advised. */
export class Meter {
  cutShort = false;

  within<T>(steps: number, work: () => T): T | undefined {
    const done = attempt(steps, () => ({ result: finite(work) }));
    if (!done) this.cutShort = true;
    return done?.result;
  }
}
