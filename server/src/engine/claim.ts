import { inverse } from '../algebra/linear/elimination.js';
import { rankedSystem } from '../systems/delays/surrogates.js';
import type { AnySystem } from '../systems/state-space.js';
import type { Request } from '../verdicts/request.js';
import { within } from '../solvers/search/budget.js';
import { applySimilarity } from '../systems/connect.js';
import type { Finding } from '../systems/verifier/finding.js';
import { orderOf } from '../systems/state-space.js';
import type { AnyTarget } from '../systems/target.js';
import { verify, verifyFit } from '../systems/verifier/index.js';
import { DEFAULT_BUDGET, pastBudget } from '../verdicts/budget.js';
import { fitsWithDeadTimes } from '../solvers/delays/unknown-lengths.js';
import type { AnyStructure } from '../verdicts/structure.js';
import { formNamed } from './form-table.js';

/** How a message on a pattern begins. Nothing proves matrices right for measurements. */
function whatHolds(target: AnyTarget): string {
  return `These matrices are ${target.kind === 'measurements' ? 'positive' : 'right'}`;
}

function checkStructure(target: AnyTarget, structure: AnyStructure, body: AnySystem, budget: number): Finding[] {
  const fit = fitsWithDeadTimes(structure, body, target.scale?.delay, budget);
  if (fit.fits === 'yes') return [];
  const [{ reason, place, afterEntry }, opening] = [fit, `${whatHolds(target)}. `];
  const aroundEntry = afterEntry ? ([opening, afterEntry] as const) : undefined;
  return [{ code: fit.fits === 'no' ? 'pattern' : 'undecided', message: opening + reason, place, aroundEntry }];
}

function checkPattern(target: AnyTarget, { form: name, options }: Request, body: AnySystem): Finding[] {
  const form = formNamed(name);
  if (!form || form.target === 'any') return [];
  const undo = options.similarity && options.similarity.length === orderOf(body) ? inverse(options.similarity) : undefined;
  const isApplicable = (form.target === 'polynomial') === (target.kind === 'polynomial') && !options.similarity === !undo;
  if (isApplicable && form.fits(rankedSystem(undo ? applySimilarity(body, undo) : body), options)) return [];
  const message = `${whatHolds(target)}, but they are not in the ${name} form with these options. That form has ${form.pattern}.`;
  return [{ code: 'pattern', message }];
}

export function findingsWithin(what: string, budget: number, check: () => Finding[]): Finding[] {
  return within(budget, 1, check) ?? [{ code: 'undecided', message: pastBudget(what, budget), pastBudget: true }];
}

/** What is wrong with the body of a `realize`, whoever wrote it. Empty just where it is verified and in the form asked for. */
export function checkClaim(target: AnyTarget, request: Request, body: AnySystem, budget: number = DEFAULT_BUDGET): Finding[] {
  const { structure, options } = request;
  return findingsWithin('Checking these matrices', budget, () => {
    const faults =
      target.kind === 'measurements'
        ? verifyFit(target.measurements, body, target.scale?.delay, options)
        : verify(target, body, options);
    if (faults.length > 0) return faults;
    return structure ? checkStructure(target, structure, body, budget / 2) : checkPattern(target, request, body);
  });
}
