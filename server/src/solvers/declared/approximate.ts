/** The fits of a form that cannot have a transfer exactly, or need not. */
import { instantiate } from '../../verdicts/structure.js';
import { equation } from '../../verdicts/undetermined.js';
import { FLOAT_DIGITS, formatBrief, formatRounded, listed } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import { checkPositivity } from '../../systems/positivity/index.js';
import type { StateSpace } from '../../systems/state-space.js';
import { provedError } from '../../systems/tolerance/index.js';
import { transferOf } from '../../systems/transfer-of.js';
import type { Solution } from '../../verdicts/verdict.js';
import { within } from '../search/budget.js';
import { accepted, acceptFit, compareSolutions, toleranceOf } from './accept.js';
import type { DeclaredProblem } from './accept.js';
import { decimals, logsOf } from './equations/settle.js';
import { solveExactly } from './exact.js';
import type { ResponseFit } from './fit/best-fit.js';
import type { Expansion } from './form/expansion.js';

/** Of the budget. */
const SHARES = { equivalent: 0.1, closest: 0.05 };
/** A fit that misses a smaller tolerance by no more than this error may only lack its exact zeros. */
const NEAR_MISS = 1e-6;
/** More would not fit into a message. */
const MOST_VALUES_QUOTED = 8;
/** Short values for a fit that is no solution anyway may raise its error by this factor. */
const TIDY_GROWTH = 1.1;
/** Digits beyond those of a fit's error: to take its transfer as exact, and to quote it. */
const SPARE_DIGITS = { solved: 4, quoted: 3 };
/**
 * As a multiple of the best error plus a share of the tolerance: the fits that count as equally good, and those that are
 * still listed after them.
 */
const [EQUALLY_GOOD, LISTED] = [
  { multiple: 1.5, share: 0.01 },
  { multiple: 3, share: 0.1 },
];

export function searchFits(problem: DeclaredProblem, share: number): ResponseFit[] {
  const { fitter, budget, progress } = problem;
  progress('Fitting the frequency response', 0.7);
  return within(budget, share, fitter)?.search(Q.toFloat(toleranceOf(problem)), share * budget * 1e6) ?? [];
}

/** The values of a fit, with enough digits to keep its error, and the matrices at them. */
function inDecimals(
  { structure }: DeclaredProblem,
  { logs, error }: ResponseFit,
  spareDigits: number,
): { values: Q.Rational[]; system: StateSpace } | undefined {
  const digits = Math.min(spareDigits + Math.max(-Math.round(Math.log10(error)), 0), FLOAT_DIGITS);
  const values = decimals(logs.slice(0, structure.unknowns.length), digits);
  const system = instantiate(structure, values);
  return system && checkPositivity(system).length === 0 ? { values, system } : undefined;
}

/** The other values that give the very transfer of a fit, and so fit as well. Descents can miss some that elimination finds. */
function equivalentFits(problem: DeclaredProblem, expansion: Expansion, fit: ResponseFit): ResponseFit[] {
  const rounded = inDecimals(problem, problem.fitter().tidy(fit, Q.toFloat(toleranceOf(problem))), SPARE_DIGITS.solved);
  const transfer = rounded && transferOf(rounded.system);
  const effort = { budget: (SHARES.equivalent * problem.budget) / 2, progress: () => {}, mustProve: false };
  const points = (transfer && solveExactly(problem.form, expansion, transfer, effort)?.families) ?? [];
  return points
    .filter((point) => point.dimension <= points[0].dimension)
    .map((point) => problem.fitter().at(logsOf(point.values)));
}

/** The fits that are proved to be within the tolerance and not much worse than the best, which come first. */
export function fittedSolutions(problem: DeclaredProblem, searched: readonly ResponseFit[], expansion?: Expansion): Solution[] {
  const limit = Q.toFloat(toleranceOf(problem));
  // A descent nears a zero only slowly, so a very near miss may be a hit once its zeros are put in.
  const isNearMiss = ({ error }: ResponseFit): boolean => error > limit && error < NEAR_MISS;
  const found = searched.map((fit) => (isNearMiss(fit) ? problem.fitter().tidy(fit, TIDY_GROWTH * fit.error) : fit));
  const [best] = found;
  if (!best || best.error > limit) return [];
  const joined =
    expansion &&
    within(problem.budget, SHARES.equivalent, () =>
      problem.fitter().joined(found, equivalentFits(problem, expansion, best), limit),
    );
  const fits = (joined ?? found).filter(
    ({ error }) => error <= Math.min(limit, LISTED.multiple * best.error + LISTED.share * limit),
  );
  const first = fits.filter(({ error }) => error <= EQUALLY_GOOD.multiple * best.error + EQUALLY_GOOD.share * limit);
  const rest = fits.filter((fit) => !first.includes(fit));
  const all = [...accepted(problem, first, acceptFit).sort(compareSolutions), ...accepted(problem, rest, acceptFit)];
  const keys = all.map(({ parametric }) => parametric.parameters.map(({ value }) => formatBrief(value)).join());
  return all.filter((_, k) => keys.indexOf(keys[k]) === k);
}

/** How close a fit comes, by a proved bound. Tidying its values may cost a small part of `slack`. */
export function sayClosest(problem: DeclaredProblem, [fit]: readonly ResponseFit[], slack = 0): string {
  const sentence = (): string => {
    const closest = inDecimals(
      problem,
      problem.fitter().tidy(fit, Math.max(TIDY_GROWTH * fit.error, slack)),
      SPARE_DIGITS.quoted,
    );
    const error = closest && provedError(problem.target, closest.system);
    if (!error || Q.isZero(error) || Q.compare(error, Q.ONE) >= 0) return '';
    const values = problem.structure.unknowns.map((name, k) => equation(name, closest.values[k], Q.isZero(closest.values[k])));
    const where = values.length > 0 && values.length <= MOST_VALUES_QUOTED ? `, at ${listed(values)},` : '';
    const percent = formatRounded(Q.mul(error, Q.of(100)), 2);
    return `The closest fit found${where} is off by at most ${percent}% of the peak response, and meets tolerance = ${formatBrief(error)}.`;
  };
  return (fit && within(problem.budget, SHARES.closest, sentence)) ?? '';
}
