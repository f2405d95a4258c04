/** For which values of a let a request is realized. The solver's conditions are held against the verdicts made here. */
import { within } from '../solvers/search/budget.js';
import { Family } from '../solvers/ranges/family.js';
import { rangesOf } from '../solvers/ranges/index.js';
import type { Judge } from '../solvers/ranges/index.js';
import type { Target } from '../systems/target.js';
import { transferOfTarget } from '../systems/transfer-of.js';
import { verify } from '../systems/verifier/index.js';
import { withoutRanges } from '../verdicts/ranges.js';
import type { ValueRanges } from '../verdicts/ranges.js';
import type { Request } from '../verdicts/request.js';
import { unlessNoMethod } from '../verdicts/template.js';
import type { Template } from '../verdicts/template.js';
import { exactly } from './built-in.js';
import { solveRounded } from './rounding.js';
import type { InputRounding } from './rounding.js';
import { verdictOf } from './verdict.js';

export interface RangesQuestion {
  /** At the present value of the template's one symbol. */
  readonly target: Target;
  readonly request: Request;
  readonly template: Template;
  /** The model is a `let`, and no system. */
  readonly isLet: boolean;
  readonly rounding?: InputRounding;
}

/** Of the budget, for one verdict: where the conditions say that it is there to be found, and where they do not. */
const SHARES = { expected: 0.1, hard: 0.01 };
const ROUNDED = 'Irrational numbers were rounded to 15 digits, so the last digits of an end may be off.';

function judgeFor({ request, rounding }: RangesQuestion, whole: number): Judge {
  const { tolerance, ...options } = request.options;
  const exact = { form: request.form, options: { ...options, digits: undefined }, hasty: options.order === undefined };
  return (target, body, isHard) => {
    if (body) {
      const findings = verify(target, body, { ...options, tolerance });
      return findings.length === 0 ? 'realized' : findings.every(({ code }) => code === 'undecided') ? 'undecided' : 'form-fails';
    }
    const budget = whole * (isHard ? SHARES.hard : SHARES.expected);
    const problem = { target, transfer: transferOfTarget(target), request: exact, budget };
    const { status } = verdictOf(problem, exactly(problem));
    return rounding && status !== 'realized' && status !== 'undecided'
      ? solveRounded(target, exact, rounding, budget).status
      : status;
  };
}

export function ranges(question: RangesQuestion, budget: number): ValueRanges {
  const { target, request, template, isLet, rounding } = question;
  const [{ name, value }] = template.symbols;
  const work = (): ValueRanges => rangesOf(new Family(template, target, isLet), request, judgeFor(question, budget), budget);
  const found = within(budget, 1, () => unlessNoMethod(work));
  if (!found) return withoutRanges(name, value, `that takes more than the budget of ${budget} million steps`);
  if ('obstacle' in found) return withoutRanges(name, value, found.obstacle);
  return { ...found, notes: [...found.notes, ...(rounding ? [ROUNDED] : []), ...(template.remark ? [template.remark] : [])] };
}
