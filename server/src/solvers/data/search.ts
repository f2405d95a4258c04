/** The best values of a declared form's unknowns, by descents from many seeded starts. */
import { attempt } from '../../algebra/steps.js';
import type { Observations } from '../../fitting/fitter.js';
import { inTime } from '../../fitting/time-response.js';
import type { TimeSamples } from '../../fitting/time-response.js';
import { uncertaintyAt } from './errors.js';
import type { FloatForm } from './float-form.js';
import { FormFit } from './form-fit.js';
import type { Estimate } from './form-fit.js';
import { byCost, isWithin } from './series.js';
import type { WeightedSeries } from './series.js';
import { Starts } from './starts.js';

/** A fit whose sum of squares is within this share of the best fits equally well. */
const EQUALLY_WELL = 0.01;
const MOST_SOLUTIONS = 8;
/** There are at least so many starts, and more for each unknown. The search then ends once `REPEATS` have found the best. */
const [LEAST_STARTS, STARTS_PER_UNKNOWN, REPEATS, MOST_STARTS] = [6, 3, 5, 300];
/** Rough descents whose sums of squares are this close have found the same depth. */
const SAME_DEPTH = 0.002;
/** So many further depths are polished on all rows, where the search saw only some. */
const RUNNERS_UP = 2;
/** Polishing gains less than this share, so a fit that is further behind on all rows is dropped. */
const HOPELESS = 0.2;
/** Between more times than this, the corners of the sum of squares are too slight to hold a minimum. */
const MOST_CORNERS = 500;
/** Logarithms this close are the same value. */
const SAME_VALUE = 0.01;
/** A change in the sum of squares by less than this share is none. */
export const NO_CHANGE = 1e-6;
/** Keeps the logarithm of a response finite where it has not begun. */
const LEAST_RATIO = 1e-9;

/**
 * The logarithm of the response over the measurement. It agrees with a relative residual near the fit, and unlike that it
 * still shows the way where the response is decades too small.
 */
export function inLogRatios(samples: TimeSamples): Observations {
  const sizes = samples.values.map((value, i) => Math.abs(value) * samples.weights[i]);
  return (layout) => {
    const relative = inTime(samples)(layout);
    return (entries, withJacobian) => {
      const { residuals, jacobian } = relative(entries, withJacobian);
      const ratios = residuals.map((residual, i) => Math.max(residual / sizes[i] + 1, 0) + LEAST_RATIO);
      for (let k = 0; k < jacobian.length; k++) jacobian[k] /= ratios[k % ratios.length];
      return { residuals: ratios.map((ratio, i) => sizes[i] * Math.log(ratio)), jacobian };
    };
  };
}

/** By rising cost. */
function descents(fit: FormFit, starts: Starts, isRelative: boolean, steps: number): Estimate[] {
  const found: Estimate[] = [];
  const least = LEAST_STARTS + STARTS_PER_UNKNOWN * fit.form.structure.unknowns.length;
  attempt(steps, () => {
    for (let count = 0; count < MOST_STARTS; count++) {
      if (count >= least && found.length >= REPEATS && isWithin(found[REPEATS - 1].cost, SAME_DEPTH, found[0].cost)) return;
      const start = count % 2 === 1 && found.length > 0 ? starts.exchanged(found[0].logs) : starts.fresh();
      const next = fit.rough(isRelative ? fit.rough(start, inLogRatios(fit.samples)).logs : start);
      if (next.cost < Infinity) found.push(next);
      found.sort(byCost);
    }
  });
  return found;
}

/** The sum of squares has a corner wherever a dead time passes a measured time, and may have a minimum between any two. */
function acrossCorners(fit: FormFit, start: Estimate, unknown: number): Estimate {
  const times = [...new Set([0, ...fit.samples.times])];
  if (times.length > MOST_CORNERS) return start;
  let best = start;
  for (const direction of [1, -1]) {
    for (let isBetter = true; isBetter;) {
      const place = times.findLastIndex((time) => time <= Math.exp(best.logs[unknown])) + direction;
      const next =
        place >= 0 &&
        place + 1 < times.length &&
        fit.fine(best.logs.with(unknown, Math.log((times[place] + times[place + 1]) / 2)));
      isBetter = next && !isWithin(best.cost, NO_CHANGE, next.cost);
      if (next && isBetter) best = next;
    }
  }
  // At a corner itself the steps stall before the other unknowns have settled.
  return fit.fine(best.logs, [unknown]);
}

/** Two fits are one if they agree in all that the data fix, or if halfway between them there is one as good. */
function areAlike(fit: FormFit, a: Estimate, b: Estimate, undetermined: readonly number[]): boolean {
  const gaps = a.logs.map((log, k) => (undetermined.includes(k) ? 0 : Math.abs(log - b.logs[k]) || 0));
  const widest = Math.max(...gaps);
  if (widest < SAME_VALUE) return true;
  const halfway = a.logs.map((log, k) => (log + b.logs[k]) / 2);
  return isWithin(fit.rough(halfway, undefined, [gaps.indexOf(widest)]).cost, SAME_DEPTH, Math.max(a.cost, b.cost));
}

/** The distinct fits that are about as good as the best, which comes first. `accepts` rules out some, such as unstable ones. */
export function searchForm(
  form: FloatForm,
  series: WeightedSeries,
  steps: number,
  accepts: (estimate: Estimate) => boolean,
): Estimate[] {
  const [search, full, starts] = [new FormFit(form, series.thinned), new FormFit(form, series.all), new Starts(form, series)];
  const found = descents(search, starts, series.isRelative, steps).filter(accepts);
  if (found.length === 0) return [];
  const { undetermined } = uncertaintyAt(search, found[0].logs);
  const distinct: Estimate[] = [];
  for (const next of found) {
    const isEqual = isWithin(next.cost, 2 * EQUALLY_WELL, found[0].cost);
    const worse = distinct.filter(({ cost }) => !isWithin(cost, 2 * EQUALLY_WELL, found[0].cost)).length;
    if (distinct.length === MOST_SOLUTIONS || (!isEqual && (series.thinned === series.all || worse === RUNNERS_UP))) break;
    const isNew = isEqual
      ? !distinct.some((old) => areAlike(search, old, next, undetermined))
      : !isWithin(next.cost, SAME_DEPTH, distinct[distinct.length - 1].cost);
    if (isNew) distinct.push(next);
  }
  const onAllRows = distinct.map(({ logs }) => full.at(logs));
  const polished = onAllRows
    .filter(
      ({ cost }, k) => isWithin(cost, HOPELESS, onAllRows[0].cost) || isWithin(distinct[k].cost, 2 * EQUALLY_WELL, found[0].cost),
    )
    .map(({ logs }) => starts.deadTimes.reduce((best, unknown) => acrossCorners(full, best, unknown), full.fine(logs)))
    .filter(accepts)
    .sort(byCost);
  const equal = polished.filter(({ cost }) => isWithin(cost, EQUALLY_WELL, polished[0].cost));
  const isSame = (a: Estimate, b: Estimate): boolean => areAlike(search, search.at(a.logs), search.at(b.logs), undetermined);
  return equal.filter((next, k) => !equal.slice(0, k).some((old) => isSame(old, next)));
}
