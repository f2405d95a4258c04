/** Verdicts on a model whose irrational constants were rounded. A refusal may then be true of the rounded numbers alone. */
import * as Q from '../algebra/rational.js';
import { undecided } from '../solvers/problem.js';
import type { Progress } from '../solvers/search/budget.js';
import type { Target } from '../systems/target.js';
import { withoutDigits } from '../verdicts/request.js';
import type { Request } from '../verdicts/request.js';
import type { Verdict } from '../verdicts/verdict.js';
import { screen, solve } from './solve.js';

/** A million times the rounding, because formulas and nearly equal poles magnify it. */
const MARGIN = '1e-9';
/** Of the budget. The second question only qualifies the first answer. */
const SHARE = 0.25;

/** `noisy`: rounded numbers have nearly cancelled, so the true model may lie outside the margin. */
export type InputRounding = 'rounded' | 'noisy';

/**
 * A claim that nothing can work stands only where it is proved for every model within the margin. Few conditions of the
 * built-in forms have such a proof, so one that fails stands unless a model within the margin meets it.
 */
export function solveRounded(
  target: Target,
  request: Request,
  rounding: InputRounding,
  budget: number,
  progress?: Progress,
): Verdict {
  const verdict = solve(target, request, budget, progress);
  if (verdict.status === 'realized' || verdict.status === 'undecided' || (verdict.status === 'form-fails' && verdict.badOption))
    return verdict;
  const doubted = (remark: string): Verdict =>
    undecided(
      `Irrational numbers here were rounded to 15 digits, and the verdict could depend on that.${remark} For the rounded numbers: ${verdict.reason}`,
    );
  if (rounding === 'noisy') return doubted(' Some of them nearly cancel, and leave little but the error of that rounding.');
  const { options } = withoutDigits(request);
  const [tolerance, typed] = [Q.parse(MARGIN), options.tolerance];
  if (typed && Q.compare(typed, tolerance) >= 0) return verdict;
  const { status } = solve(target, { ...request, options: { ...options, tolerance } }, SHARE * budget);
  if (status === 'impossible' || status === 'form-fails') return verdict;
  const isOfOneForm = verdict.status === 'form-fails' && !request.structure && !screen(target, SHARE * budget);
  if (status === 'undecided' && isOfOneForm) return verdict;
  const instead = request.options.digits ? ' in place of digits' : '';
  return doubted(status === 'realized' ? ` There is a result "with tolerance = ${MARGIN}"${instead}.` : '');
}
