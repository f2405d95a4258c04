/** Declared forms, where the form or the system has delays that lie far apart. */
import * as M from '../../algebra/matrix.js';
import * as G from '../../algebra/quasi/function.js';
import { denseList, powersOf, undelayed } from '../../algebra/quasi/terms.js';
import type { Powers } from '../../algebra/quasi/terms.js';
import { ZERO } from '../../expression/build.js';
import type { ExpressionMatrix } from '../../expression/tree.js';
import { byRank, exponentIn, inCommonUnit, keepingSums } from '../../systems/delays/exponents.js';
import type { Surrogates } from '../../systems/delays/exponents.js';
import { restoreFormulas, restoreSystem, transferInSurrogates } from '../../systems/delays/surrogates.js';
import { DELAYED_LETTERS, denseSystem, powersOfSystem } from '../../systems/delays/terms.js';
import { isDense } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { isDenseTarget } from '../../systems/target.js';
import { hasDelayInLoop } from '../../systems/transfer.js';
import { verify } from '../../systems/verifier/index.js';
import { isDenseStructure, usedTerms } from '../../verdicts/structure.js';
import type { AnyStructure, Structure } from '../../verdicts/structure.js';
import type { Solution } from '../../verdicts/verdict.js';
import { describeStructure } from '../declared/describe.js';
import type { Description } from '../declared/describe.js';
import { fitsStructure } from '../declared/pattern.js';
import type { PatternMatch } from '../declared/pattern.js';
import { builtFrom, formFails, solveDeclared } from '../declared/solve.js';
import { NO_TRANSFER } from '../declared/wording.js';
import { fails } from '../forms/form.js';
import type { Outcome } from '../forms/form.js';
import { undecided, withTransfer } from '../problem.js';
import type { Problem } from '../problem.js';
import { within } from '../search/budget.js';
import { restoreParametric } from './build.js';

/** Up to this degree the true powers are worth their cost, because only they can prove that a form fails. */
const MOST_EXACT = 24;
/** Of the budget of a description, which can do with ranks where that runs out. */
const SHARE_FOR_SURROGATES = 0.1;

/** The powers that the form has, and these others. */
function powersOfForm({ A, B, D }: AnyStructure, others: Powers = []): Powers {
  return powersOf([...[A, B, D].flatMap(usedTerms), ...others.map((power) => ({ power }))]);
}

function structureIn(structure: AnyStructure, surrogates: Surrogates): Structure {
  const [A, B, D] = DELAYED_LETTERS.map((letter) => {
    const zero = M.map(undelayed(structure[letter]), () => ZERO);
    return denseList<ExpressionMatrix>(usedTerms(structure[letter]), zero, exponentIn(surrogates));
  });
  return { ...structure, A, B, D };
}

function surrogatesOf(powers: Powers, addsDelays: boolean): Surrogates | undefined {
  return addsDelays ? (inCommonUnit(powers, MOST_EXACT) ?? keepingSums(powers)) : byRank(powers);
}

function restoreSolution<T extends Solution>(found: T, surrogates: Surrogates): T {
  const system = restoreSystem(found.system, surrogates) as AnySystem;
  return { ...found, system, parametric: restoreParametric(found.parametric, surrogates) };
}

/** `solveDeclared`, for any delays. */
export function solveForm(problem: Problem, structure: AnyStructure): Outcome<AnySystem> {
  const { transfer, request, budget, progress } = problem;
  const { options } = request;
  const { target } = transfer ? withTransfer(problem, transfer) : problem;
  if (isDenseTarget(target) && isDenseStructure(structure)) return solveDeclared(target, structure, options, budget, progress);
  if (target.kind === 'polynomial')
    return solveDeclared(target, structureIn(structure, byRank(powersOfForm(structure))), options, budget);
  if (!transfer) return formFails(fails(NO_TRANSFER, []));
  const notFound = undecided(
    `No values of the unknowns of ${structure.name} were found that give this transfer, and with these delays nothing proves that there are none.`,
  );
  const addsDelays = structure.A.length > 1 || hasDelayInLoop(transfer);
  const surrogates = surrogatesOf(powersOfForm(structure, G.powersIn(transfer.entries.flat())), addsDelays);
  if (!surrogates) return notFound;
  const isFaithful = !addsDelays || surrogates.unit !== undefined;
  const found = solveDeclared(
    { kind: 'transfer', transfer: transferInSurrogates(transfer, surrogates), scale: { alpha: target.scale?.alpha } },
    structureIn(structure, surrogates),
    options,
    budget,
    progress,
  );
  if (found.status === 'form-fails' && !isFaithful) return notFound;
  if (found.status !== 'built') return { ...found, steps: restoreFormulas(found.steps, surrogates) };
  // Surrogates may add up where the true delays do not, and a solution may rest on that.
  const isTrue = ({ system, tolerance }: Solution): boolean => verify(target, system, { tolerance }).length === 0;
  const restored = found.solutions.map((each) => restoreSolution(each, surrogates));
  const solutions = within(budget, 1, () => restored.filter(isTrue)) ?? [];
  const complete = Boolean(found.complete) && isFaithful && solutions.length === restored.length;
  return solutions.length > 0 ? builtFrom(solutions, complete, options) : notFound;
}

/** `fitsStructure`, for any delays. It compares entries one by one, so ranks will do. */
export function fitsForm(structure: AnyStructure, body: AnySystem, budget: number): PatternMatch {
  if (isDenseStructure(structure) && isDense(body)) return fitsStructure(structure, body, budget);
  const ranks = byRank(powersOfForm(structure, powersOfSystem(body)));
  const fit = fitsStructure(structureIn(structure, ranks), denseSystem(body, exponentIn(ranks)), budget, true);
  if (fit.fits === 'yes' || !fit.place) return fit;
  return { ...fit, place: { ...fit.place, power: ranks.powers[Number(fit.place.power)] } };
}

/** `describeStructure`, for any delays. */
export function describeForm(structure: AnyStructure, budget: number): Description {
  if (isDenseStructure(structure)) return describeStructure(structure, budget);
  const powers = powersOfForm(structure);
  if (structure.A.length === 1) return describeStructure(structureIn(structure, byRank(powers)), budget, powers);
  const surrogates = within(budget, SHARE_FOR_SURROGATES, () => keepingSums(powers)) ?? byRank(powers);
  return { ...describeStructure(structureIn(structure, surrogates), budget), transfer: undefined };
}
