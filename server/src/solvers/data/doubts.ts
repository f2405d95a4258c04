/** Reasons to trust a fit less. */
import { listed } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import { residualsOf } from '../../systems/measurements.js';
import type { Measurements } from '../../systems/measurements.js';
import type { Doubt, FittedSolution } from '../../verdicts/fit.js';
import { sayUndetermined } from '../../verdicts/undetermined.js';

/** Chance gives so few runs of one sign, in standard deviations below their mean, about once in 700 fits. */
const FEW_RUNS = 3;
/** Residuals below this share of the largest measurement are the rounding of typed numbers, and no sign of a wrong model. */
const ROUNDING = 1e-7;
/** Measurements that span this factor weigh very unequally in a plain sum of squares. */
const WIDE_SPAN = 100;
/** Times that start this many of their own spans after the input are more likely dates. */
const LATE = 5;
/** A residual above this share of its output's largest value is seldom noise. */
const MISFIT = 0.2;

function undetermined(solution: FittedSolution): Doubt[] {
  if (solution.undetermined.length === 0) return [];
  return [{ kind: 'undetermined', text: sayUndetermined({ ...solution, exact: false }, 'data') }];
}

function uncertain({ parametric, standardErrors }: FittedSolution): Doubt[] {
  const names = parametric.parameters.flatMap(({ name, value }) =>
    !Q.isZero(value) && standardErrors[name] > Q.toFloat(value) ? name : [],
  );
  if (names.length === 0) return [];
  const [errors, values] = names.length === 1 ? ['error', 'exceeds its value'] : ['errors', 'exceed their values'];
  return [{ kind: 'uncertain', text: `The standard ${errors} of ${listed(names)} ${values}.` }];
}

/** Wald and Wolfowitz's test. */
function hasLongRuns(residuals: readonly number[], peak: number): boolean {
  const signs = residuals.filter((residual) => Math.abs(residual) > ROUNDING * peak).map(Math.sign);
  const [count, above] = [signs.length, signs.filter((sign) => sign > 0).length];
  const runs = signs.filter((sign, k) => sign !== signs[k - 1]).length;
  // All of one sign leaves the test no variance. It is judged as so many tosses of a coin with the same result.
  if (runs === 1) return count > FEW_RUNS ** 2;
  const mean = (2 * above * (count - above)) / count + 1;
  return mean - runs > FEW_RUNS * Math.sqrt(((mean - 1) * (mean - 2)) / (count - 1));
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The most by which a value exceeds an earlier one. */
function largestRise(values: readonly number[]): number {
  let [least, rise] = [Infinity, 0];
  for (const value of values) [least, rise] = [Math.min(least, value), Math.max(rise, value - least)];
  return rise;
}

/** What the measurements of one output do and its fitted response does not, by more than `gap`. `row` has the worst residual. */
function causeOfMisfit(
  { times, signal }: Measurements,
  values: readonly number[],
  fitted: readonly number[],
  row: number,
  gap: number,
): string {
  if (values[row] < -gap) return ' The response of a positive model is never negative.';
  if (signal === 'step' && times[0] === 0 && values[0] - fitted[0] > gap)
    return ' The model starts from rest, so subtract any baseline from the values.';
  if (signal === 'step' && largestRise(values.toReversed()) > gap)
    return ' The values fall, and the step response of a positive model never does.';
  if (signal === 'impulse' && largestRise(values) > gap && largestRise(fitted) <= ROUNDING * gap)
    return ' The values rise, and this model only falls. A chain of compartments or a declared form can rise.';
  return '';
}

function misfit(measurements: Measurements, residuals: readonly (readonly number[])[]): Doubt[] {
  const { times, outputs } = measurements;
  const shares = residuals.map((own, output) => largest(own) / (largest(outputs[output]) || Infinity));
  const output = shares.indexOf(largest(shares));
  if (!(shares[output] > MISFIT)) return [];
  const [values, own, worst] = [outputs[output], residuals[output], largest(residuals[output])];
  const row = own.findIndex((residual) => Math.abs(residual) === worst);
  const fitted = values.map((value, k) => value - own[k]);
  const cause = causeOfMisfit(measurements, values, fitted, row, MISFIT * largest(values));
  const what = outputs.length > 1 ? `output ${output + 1}` : 'the value';
  const text = `The fit misses ${what} at time ${times[row]} by ${Math.round(100 * shares[output])}% of the largest measurement.`;
  return [{ kind: 'misfit', text: text + cause }];
}

export function doubtsAbout(measurements: Measurements, isRelative: boolean, solution: FittedSolution): Doubt[] {
  const { times, outputs } = measurements;
  const residuals = residualsOf(measurements, solution.system, solution.delay);
  const doubts = [...misfit(measurements, residuals), ...undetermined(solution), ...uncertain(solution)];
  if (residuals.some((own, output) => hasLongRuns(own, largest(outputs[output]))))
    doubts.push({
      kind: 'runs',
      text: 'The residuals run in long stretches of one sign, so the model may miss something, and the standard errors may be too small.',
    });
  const least = outputs.flat().reduce((a, b) => Math.min(a, b));
  const span = largest(outputs.flat()) / least;
  // Where the model is still at rest a value is only noise, which relative would weigh most of all.
  const hasNoise = outputs.some((values, output) => values[0] === residuals[output][0]);
  if (!isRelative && least > 0 && span >= WIDE_SPAN && !hasNoise)
    doubts.push({
      kind: 'decades',
      text: `The values span ${Math.floor(Math.log10(span))} decades, and the small ones hardly count. The option relative weighs them alike.`,
    });
  if (times[0] > LATE * (times[times.length - 1] - times[0]))
    doubts.push({
      kind: 'late-start',
      text: `The input comes at time 0, long before the first measurement at ${times[0]}. If the times are dates, count them from the input.`,
    });
  return doubts;
}
