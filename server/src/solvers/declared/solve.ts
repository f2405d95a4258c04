/** The values of a declared form's unknowns for a system, or why there are none. docs/internals/declared.md has the method. */
import { formatBrief } from '../../algebra/format.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { DenseTarget } from '../../systems/target.js';
import { transferOfTarget } from '../../systems/transfer-of.js';
import { DEFAULT_BUDGET, moreBudget, pastBudget } from '../../verdicts/budget.js';
import type { Options } from '../../verdicts/request.js';
import type { Structure } from '../../verdicts/structure.js';
import type { Solution, Undecided } from '../../verdicts/verdict.js';
import { fails } from '../forms/form.js';
import type { Built, Failed } from '../forms/form.js';
import { undecided } from '../problem.js';
import { within } from '../search/budget.js';
import type { Progress } from '../search/budget.js';
import { findWitness } from '../search/witness/index.js';
import { accepted, acceptFamily, compareSolutions } from './accept.js';
import type { DeclaredProblem } from './accept.js';
import { fittedSolutions, sayClosest, searchFits } from './approximate.js';
import { solveExactly } from './exact.js';
import type { ExactSolutions } from './exact.js';
import { FormFitter } from './fit/best-fit.js';
import { algebraicFormOf } from './form/algebraic-form.js';
import { expand } from './form/expansion.js';
import { obstacle, obstacleWithin, structuralObstacle } from './obstacles.js';
import { dividesByZero, NO_TRANSFER, sayFound, sayInfeasibilities } from './wording.js';

/** Of the budget. Under a typed tolerance the exact equations are only tried briefly, before the fit. */
const SHARES = { expand: 0.05, exactUnderTolerance: 0.1, fit: 0.5, closest: 0.05 };
/** Each stage has its own share, and those that can run add up to less than this. */
const ALL_SHARES = 3;
/** A fit that is only quoted beside a refusal may lose a part of this error for shorter values. */
const SLACK_FOR_QUOTED_FIT = 1e-3;

/** `solutions` holds the first as well as the others. */
type Found = Built<AnySystem> & { readonly solutions: readonly Solution[] };
export type DeclaredOutcome = Found | Failed | Undecided;

/** Each refusal that gets here was proved for the typed tolerance, if there is one. No other form is offered in its place. */
export function formFails(failure: Failed, remark = ''): Failed {
  return { ...failure, reason: `${failure.reason} ${remark}`.trim(), alternatives: [], coversTolerance: true };
}

export function builtFrom(solutions: readonly Solution[], complete: boolean, { tolerance }: Options): Found {
  const [{ system, exact, parametric, undetermined, fixed }, ...otherSolutions] = solutions;
  const said = sayFound(solutions, complete, tolerance !== undefined && !exact);
  return {
    status: 'built',
    system,
    rounded: !exact,
    parametric,
    undetermined,
    fixed,
    otherSolutions,
    solutions,
    complete,
    ...said,
  };
}

function exactOutcome(
  problem: DeclaredProblem,
  { families, isComplete, infeasibilities }: ExactSolutions,
): Found | Failed | undefined {
  const { structure, form, options } = problem;
  const { tolerance } = options;
  const { name } = structure;
  if (isComplete && families.length === 0) {
    const cause =
      sayInfeasibilities(infeasibilities, form) ?? 'Its coefficients set conditions on them that contradict each other.';
    return fails(`No nonnegative values of the unknowns of ${name} give this transfer. ${cause}`, []);
  }
  const all = accepted(problem, families, acceptFamily).sort(compareSolutions);
  const solutions = all.filter((each) => !options.stable || each.stable);
  // Rounding, or another choice of what is undetermined, could make a solution stable that is not.
  const isSettled = (each: Solution): boolean => solutions.includes(each) || (each.exact && each.undetermined.length === 0);
  const complete = isComplete && all.length === families.length && all.every(isSettled) && !tolerance;
  if (solutions.length > 0) return builtFrom(solutions, complete, options);
  if (!complete) return undefined;
  return fails(`At all values that give this transfer, the form ${name} is not asymptotically stable.`, [], { option: 'stable' });
}

/** No positive system at all has the transfer. */
function witnessed({ transfer, structure, options, budget }: DeclaredProblem, blocked?: Failed): Failed | undefined {
  const witness = findWitness(transfer, options.stable ?? false, budget);
  if (!witness) return undefined;
  const opening = blocked
    ? `${blocked.reason} No other form can work either.`
    : `Neither ${structure.name} nor any other form can work.`;
  const steps = [...(blocked?.steps ?? []), ...witness.steps];
  return { status: 'form-fails', reason: `${opening} ${witness.reason}`, culprit: witness.culprit, alternatives: [], steps };
}

function nothingFound(
  { structure, options: { tolerance, stable }, budget }: DeclaredProblem,
  closest: string,
  failure?: Failed,
): Undecided {
  const goal = `${tolerance ? `come within the tolerance of ${formatBrief(tolerance)}` : 'give this transfer'}${stable ? ' and are stable' : ''}`;
  const sentences = [
    `No values of the unknowns of ${structure.name} were found that ${goal}, and there is no proof that none do.`,
    closest,
    failure ? `For the numbers exactly as typed: ${failure.reason}` : moreBudget(budget),
  ];
  return undecided(sentences.filter(Boolean).join(' '));
}

function decide(problem: DeclaredProblem): DeclaredOutcome {
  const { form, transfer, options, budget, progress } = problem;
  const { tolerance, stable } = options;
  const expansion = within(budget, SHARES.expand, () => expand(form));
  const blocked = within(budget, SHARES.expand, () => obstacle(form, transfer, expansion));
  const effort = { budget: tolerance ? SHARES.exactUnderTolerance * budget : budget, progress, mustProve: !tolerance };
  const solved = blocked ? undefined : expansion && solveExactly(form, expansion, transfer, effort);
  const outcome = blocked ?? (solved && exactOutcome(problem, solved));
  if (outcome?.status === 'built') return outcome;
  const witness = tolerance ? undefined : witnessed(problem, blocked);
  if (witness) return witness;
  const proof = tolerance ? within(budget, SHARES.expand, () => obstacleWithin(problem, tolerance, expansion)) : outcome;
  if (proof)
    return formFails(
      proof,
      proof.culprit?.option ? '' : sayClosest(problem, searchFits(problem, SHARES.closest), SLACK_FOR_QUOTED_FIT),
    );
  // Without a typed tolerance, the fit is the only way for a form that is too large to expand, and else a last resort.
  const fits = searchFits(problem, tolerance || !solved ? SHARES.fit : SHARES.closest);
  const solutions = fittedSolutions(problem, fits, expansion).filter(
    (each) => (!stable || each.stable) && (tolerance || !solved || each.exact),
  );
  return solutions.length > 0 ? builtFrom(solutions, false, options) : nothingFound(problem, sayClosest(problem, fits), outcome);
}

/** The same arguments always give the same outcome. The form and the target count their delays in the same unit. */
export function solveDeclared(
  target: DenseTarget,
  structure: Structure,
  options: Options = {},
  budget: number = DEFAULT_BUDGET,
  progress: Progress = () => {},
): DeclaredOutcome {
  if (target.kind === 'polynomial')
    return formFails(fails(`The form ${structure.name} is for a system, and this is a polynomial.`, []));
  const start = within(budget, 1, () => {
    const [transfer, form] = [transferOfTarget(target), algebraicFormOf(structure, true)];
    if (!transfer) return fails(NO_TRANSFER, []);
    return form ? (structuralObstacle(form, transfer, options) ?? { transfer, form }) : fails(dividesByZero(structure), []);
  });
  if (!start)
    return { ...undecided(pastBudget(`Comparing the system with the form ${structure.name}`, budget)), pastBudget: true };
  if ('status' in start) return formFails(start);
  const { transfer, form } = start;
  let fitter: FormFitter | undefined;
  const problem: DeclaredProblem = {
    target: { kind: 'transfer', transfer, scale: target.scale },
    structure,
    transfer,
    form,
    options,
    budget,
    progress,
    fitter: () => (fitter ??= new FormFitter(form, transfer, target.scale)),
  };
  const outcome = within(budget, ALL_SHARES, () => decide(problem));
  return (
    outcome ??
    undecided(`The numbers of this system are too large or too small for a search for the unknowns of ${structure.name}.`)
  );
}
