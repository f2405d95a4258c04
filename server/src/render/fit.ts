/** What the views say of a fit. It is measured, so none of them calls it verified or minimal. */
import { counted, formatFloat } from '../algebra/format.js';
import { attempt } from '../algebra/steps.js';
import type { FittedSolution, Parameter, Parametric } from '../engine/index.js';
import { agreementOf, whyNotMeasurable } from '../systems/measurements.js';
import type { Agreement } from '../systems/measurements.js';
import type { AnySystem } from '../systems/state-space.js';
import { formatSumOfSquares } from '../verdicts/fit.js';
import type { Report } from './report.js';

/** Views are made between keystrokes. This is enough for the largest table and a dozen states. */
export const STEPS_TO_MEASURE = 2e8;

/** The parameters in their fewest digits, each with its standard error before its meaning. */
export function withErrors({ standardErrors, undetermined }: FittedSolution, { parameters, matrices }: Parametric): Parametric {
  const described = (parameter: Parameter): Parameter => {
    const { name, meaning } = parameter;
    const error = Object.hasOwn(standardErrors, name) ? `± ${formatFloat(standardErrors[name], 2)}` : '± ?';
    const remarks = [error, meaning, undetermined.includes(name) && 'one choice of many: the data do not fix it'];
    return { ...parameter, meaning: remarks.filter(Boolean).join(', ') };
  };
  return { parameters: parameters.map(described), matrices };
}

export function agreementSentence({ points, sumOfSquares, isRelative }: Agreement): string {
  return `The sum of the squared ${isRelative ? 'relative ' : ''}residuals is ${formatSumOfSquares(sumOfSquares)}, over ${counted(points, 'measured value')}.`;
}

/** How the matrices that a report shows agree with its measurements, where it has any. */
export function agreementIn({ target, request, delay }: Report, system: AnySystem): Agreement | undefined {
  if (target.kind !== 'measurements' || whyNotMeasurable(system, delay?.length)) return undefined;
  const isRelative = Boolean(request.options.relative) && !target.measurements.outputs.some((values) => values.includes(0));
  return attempt(STEPS_TO_MEASURE, () => agreementOf(target.measurements, isRelative, system, delay?.length));
}
