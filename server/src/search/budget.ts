import { NotFinite } from '../algebra/rational.js';
import { attempt } from '../algebra/steps.js';

/** In millions of steps. A million takes about a millisecond. */
export const DEFAULT_BUDGET = 4000;

export type Progress = (message: string, fraction: number) => void;

/** Runs `work` on a share of the budget. Work whose floats overflow has found nothing, like work that runs out. */
export function within<T>(budget: number, share: number, work: () => T): T | undefined {
  try {
    return attempt(budget * share * 1e6, work);
  } catch (error) {
    if (error instanceof NotFinite) return undefined;
    throw error;
  }
}

export function pastBudget(what: string, budget: number): string {
  return `${what} reached its budget of ${budget} million steps. The setting preal.search.budget and the flag --budget raise it.`;
}
