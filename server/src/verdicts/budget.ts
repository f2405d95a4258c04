/** In millions of steps. A million takes about a millisecond. */
export const DEFAULT_BUDGET = 4000;

/** The steps in a budget, or in a share of one. */
export function stepsIn(budget: number): number {
  return budget * 1e6;
}

const HOW_TO_RAISE = 'The setting preal.search.budget and the flag --budget raise it.';

export function pastBudget(what: string, budget: number): string {
  return `${what} reached its budget of ${budget} million steps. ${HOW_TO_RAISE}`;
}

/** For a search that divides its budget among its methods, and so can end with some of it left. */
export function moreBudget(budget: number): string {
  return `The search goes further on a larger budget than these ${budget} million steps. ${HOW_TO_RAISE}`;
}
