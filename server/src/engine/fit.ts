/** Measurements: from a request to a verdict, and the check of a written body. */
import { counted } from '../algebra/format.js';
import { fitMeasurements } from '../solvers/data/index.js';
import { metered } from '../solvers/problem.js';
import { within } from '../solvers/search/budget.js';
import type { Progress } from '../solvers/search/budget.js';
import { agreementOf } from '../systems/measurements.js';
import { orderOf } from '../systems/state-space.js';
import type { AnySystem } from '../systems/state-space.js';
import type { MeasuredTarget } from '../systems/target.js';
import type { Finding } from '../systems/verifier/finding.js';
import type { FitVerdict } from '../verdicts/fit.js';
import { formatSumOfSquares } from '../verdicts/fit.js';
import type { Request } from '../verdicts/request.js';
import { checkClaim } from './claim.js';
import { verdictOfFit } from './verdict.js';

/** A written body is out of date where a fit lowers its sum of squares by more than this share. */
const STALE = 0.05;
/** Residuals below this share of the largest measurement are only the rounding of a perfect fit to ten digits. */
const PERFECT = 1e-8;

/** The same arguments always give the same verdict. */
export function fit({ measurements }: MeasuredTarget, request: Request, budget: number, progress?: Progress): FitVerdict {
  return metered('The fit', budget, () =>
    verdictOfFit(measurements, request, fitMeasurements(measurements, request, budget, progress)),
  );
}

/** A built-in form is fitted with as many states as the body has, unless the request gives the order. */
function checkFreshness(target: MeasuredTarget, request: Request, body: AnySystem, budget: number): Finding[] {
  const { measurements, scale } = target;
  const { relative = false, order = orderOf(body) } = request.options;
  const written = within(budget, 1, () => agreementOf(measurements, relative, body, scale?.delay));
  if (!written || written.worst.share < PERFECT) return [];
  const best = fit(
    target,
    { ...request, options: { ...request.options, order: request.structure ? undefined : Math.max(order, 1) } },
    budget,
  );
  if (best.status === 'undecided' && best.pastBudget) return [{ code: 'undecided', message: best.reason, pastBudget: true }];
  if (best.status !== 'fitted' || best.fit.sumOfSquares >= (1 - STALE) * written.sumOfSquares) return [];
  const [own, least] = [written, best.fit].map(({ sumOfSquares }) => formatSumOfSquares(sumOfSquares));
  const states = request.structure ? '' : ` with ${counted(orderOf(best.system), 'state')}`;
  return [
    { code: 'stale-fit', message: `These values leave a sum of squares of ${own}, and a new fit${states} leaves ${least}.` },
  ];
}

/** What is wrong with the body of a `realize` of measurements, whoever wrote it. */
export function checkFit(target: MeasuredTarget, request: Request, body: AnySystem, budget: number): Finding[] {
  const findings = checkClaim(target, request, body, budget);
  return findings.length > 0 ? findings : checkFreshness(target, request, body, budget);
}
