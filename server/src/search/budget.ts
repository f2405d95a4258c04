import { attempt } from '../algebra/steps.js';

/** In millions of steps. A million takes about a millisecond. */
export const DEFAULT_BUDGET = 4000;

export type Progress = (message: string, fraction: number) => void;

/** Runs `work` on a share of the budget. */
export function within<T>(budget: number, share: number, work: () => T): T | undefined {
  return attempt(budget * share * 1e6, work);
}

export function pastBudget(what: string, budget: number): string {
  return `${what} reached its budget of ${budget} million steps. The setting preal.search.budget and the flag --budget raise it.`;
}
