/** From proposed values to solutions. Nothing becomes one here without passing the verifier. */
import { formatRational, roundToDigits } from '../../algebra/format.js';
import { firstOf } from '../../algebra/lists.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { evaluateExpression } from '../../expression/compute.js';
import type { Expression } from '../../expression/tree.js';
import { checkPositivity } from '../../systems/positivity/index.js';
import { isStable } from '../../systems/stability.js';
import type { Target } from '../../systems/target.js';
import { provedError } from '../../systems/tolerance/index.js';
import type { Transfer } from '../../systems/transfer.js';
import { verify } from '../../systems/verifier/index.js';
import { parametricOf } from '../../verdicts/parametric.js';
import { DEFAULT_TOLERANCE } from '../../verdicts/request.js';
import type { Options } from '../../verdicts/request.js';
import { instantiate } from '../../verdicts/structure.js';
import type { Structure } from '../../verdicts/structure.js';
import type { Solution } from '../../verdicts/verdict.js';
import { within } from '../search/budget.js';
import type { Progress } from '../search/budget.js';
import { recognize, undeterminedAt } from './equations/equations.js';
import type { SolutionFamily } from './equations/families.js';
import { decimals } from './equations/settle.js';
import { allowedError } from './fit/best-fit.js';
import type { ResponseFit, FormFitter } from './fit/best-fit.js';
import type { AlgebraicForm } from './form/algebraic-form.js';

/** Of the budget, for all solutions together. */
const SHARE_TO_VERIFY = 0.5;
/** Fewer digits meet the default tolerance only by chance. */
const DIGITS = [12, 13, 14, 15, 16, 18, 21, 26];
/** As many as a float holds. */
export const FLOAT_DIGITS = 16;
const DIGITS_OF_FLOATS = Array.from({ length: FLOAT_DIGITS }, (_, k) => k + 1);
/** In characters: the longest exact value that is shown, and the longest that a typed tolerance is not spent on. */
const [LONGEST_EXACT, SHORT_ENOUGH] = [24, 6];
/** A longer number is far past those lengths, and is not written out to count its characters. */
const MOST_BITS_TO_FORMAT = 400;

/** One system and one form, whose unknowns are to be found. */
export interface DeclaredProblem {
  readonly target: Target;
  readonly transfer: Transfer;
  readonly structure: Structure;
  readonly form: AlgebraicForm;
  readonly options: Options;
  readonly budget: number;
  readonly progress: Progress;
  /** Made at first use. */
  readonly fitter: () => FormFitter;
}

export function toleranceOf({ options }: DeclaredProblem): Rational {
  return options.tolerance ?? DEFAULT_TOLERANCE;
}

interface Proposal {
  /** Of the unknowns. */
  readonly values: readonly Rational[];
  readonly undetermined: readonly number[];
  readonly fixed: readonly Expression[];
}

function verified({ target, structure }: DeclaredProblem, proposal: Proposal, tolerance?: Rational): Solution | undefined {
  const { values } = proposal;
  const system = instantiate(structure, values);
  if (!system || values.some(Q.isNegative) || checkPositivity(system).length > 0) return undefined;
  const error = tolerance ? provedError(target, system, tolerance) : Q.ZERO;
  const exact = error !== undefined && Q.isZero(error);
  if (!error || verify(target, system, { tolerance: exact ? undefined : tolerance }).length > 0) return undefined;
  const valueOf = (name: string): Rational => values[structure.unknowns.indexOf(name)];
  return {
    system,
    exact,
    ...(exact ? {} : { tolerance, error }),
    stable: isStable(system),
    parametric: parametricOf(structure, values, system),
    undetermined: proposal.undetermined.map((k) => structure.unknowns[k]),
    fixed: proposal.fixed.map((expression) => ({ expression, value: evaluateExpression(expression, valueOf) })),
  };
}

function lengthOf(value: Rational): number {
  return Q.bits(value) < MOST_BITS_TO_FORMAT ? formatRational(value).length : Infinity;
}

/** A short exact value, such as 1/3, stays as it is. */
function rounded(values: readonly Rational[], digits: number): Rational[] {
  return values.map((value) => (lengthOf(value) <= digits ? value : roundToDigits(value, digits)));
}

/** Floats pass over the roundings that are clearly too coarse. */
function inFewDigits(problem: DeclaredProblem, proposal: Proposal, error: number, tolerance: Rational): Solution | undefined {
  const allowed = allowedError(error, Q.toFloat(tolerance));
  return firstOf(DIGITS_OF_FLOATS, (digits) => {
    const values = rounded(proposal.values, digits);
    return problem.fitter().errorAt(values) <= allowed ? verified(problem, { ...proposal, values }, tolerance) : undefined;
  });
}

/** For a solution of the exact equations. */
export function acceptFamily(problem: DeclaredProblem, point: SolutionFamily): Solution | undefined {
  const {
    structure,
    options: { tolerance },
  } = problem;
  const undetermined = undeterminedAt(point, structure.unknowns.length);
  const given = point.values.slice(0, structure.unknowns.length);
  const known = given.map((value) => (point.exact ? value : recognize(value)));
  const values = given.map((value, k) => known[k] ?? value);
  const proposal = { values, undetermined, fixed: point.fixed };
  const exactly = (longest: number): Solution | undefined =>
    known.every((value) => value && lengthOf(value) <= longest) ? verified(problem, proposal) : undefined;
  const nearly = (digits: number): Solution | undefined =>
    verified(problem, { ...proposal, values: rounded(values, digits) }, toleranceOf(problem));
  const spent = tolerance && (exactly(SHORT_ENOUGH) ?? inFewDigits(problem, proposal, 0, tolerance));
  return spent ?? exactly(LONGEST_EXACT) ?? firstOf(DIGITS, nearly) ?? exactly(Infinity);
}

export function acceptFit(problem: DeclaredProblem, found: ResponseFit): Solution | undefined {
  const tolerance = toleranceOf(problem);
  const { logs, error, undetermined, fixed } = problem.fitter().tidy(found, Q.toFloat(tolerance));
  const values = decimals(logs.slice(0, problem.structure.unknowns.length), FLOAT_DIGITS);
  return inFewDigits(problem, { values, undetermined, fixed }, error, tolerance);
}

/** The proposals that pass the verifier while the budget lasts, in their order. */
export function accepted<T>(
  problem: DeclaredProblem,
  proposals: readonly T[],
  accept: (problem: DeclaredProblem, proposal: T) => Solution | undefined,
): Solution[] {
  const solutions: Solution[] = [];
  problem.progress('Verifying', 0.9);
  within(problem.budget, SHARE_TO_VERIFY, () => {
    for (const proposal of proposals) {
      const solution = accept(problem, proposal);
      if (solution) solutions.push(solution);
    }
  });
  return solutions;
}

/** Exact before rounded, then with fewer open choices, then with the larger values declared first. */
export function compareSolutions(a: Solution, b: Solution): number {
  const [left, right] = [a, b].map(({ parametric }) => parametric.parameters.map(({ value }) => value));
  return (
    Number(b.exact) - Number(a.exact) ||
    a.undetermined.length - b.undetermined.length ||
    (left.map((value, k) => Q.compare(right[k], value)).find((order) => order !== 0) ?? 0)
  );
}
