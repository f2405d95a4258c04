/** What the engine hands to a solver. */
import { attempt } from '../algebra/steps.js';
import type { AnySystem } from '../systems/state-space.js';
import type { Target } from '../systems/target.js';
import type { AnyTransfer } from '../systems/transfer.js';
import { pastBudget, stepsIn } from '../verdicts/budget.js';
import type { Request } from '../verdicts/request.js';
import type { Undecided } from '../verdicts/verdict.js';
import type { Outcome } from './forms/form.js';
import { within } from './search/budget.js';
import type { Progress } from './search/budget.js';

export interface Problem {
  readonly target: Target;
  /** The target's transfer, computed once. Absent for a polynomial, and where the equations do not determine the states. */
  readonly transfer?: AnyTransfer;
  readonly request: Request;
  /** In millions of steps. */
  readonly budget: number;
  readonly progress?: Progress;
}

export type Solver = (problem: Problem) => Outcome<AnySystem>;

/** The parts of the engine that a solver may call. */
export interface Services {
  /** A built-in form's outcome for the numbers as they stand. */
  readonly exactly: Solver;
  /** Whether the check of a written body would find nothing in these matrices. */
  accepts(problem: Problem, system: AnySystem): boolean;
}

/** The same request for another system in the same units of time. */
export function withTransfer(problem: Problem, transfer: AnyTransfer): Problem {
  return { ...problem, target: { kind: 'transfer', transfer, scale: problem.target.scale }, transfer };
}

export function undecided(reason: string): Undecided {
  return { status: 'undecided', reason, steps: [] };
}

/** The result of work that may take the whole budget, or else why there is none. */
export function metered<T>(what: string, budget: number, work: () => T): T | Undecided {
  const done = attempt(stepsIn(budget), () => ({ finite: within(Infinity, 1, () => ({ result: work() })) }));
  if (!done) return { ...undecided(pastBudget(what, budget)), pastBudget: true };
  return done.finite
    ? done.finite.result
    : undecided(`${what} met numbers too large or too small to work with. Other units may help.`);
}
