/** How long a response is followed, and at which times. */
import * as B from '../../../algebra/bivariate.js';
import * as U from '../../../algebra/quasi/polynomial.js';
import { highestPower } from '../../../algebra/quasi/terms.js';
import * as Q from '../../../algebra/rational.js';
import type { QuasiFunction } from '../../../algebra/rational-function.js';
import type { Pole } from '../../../systems/summary.js';
import type { Report } from '../../report.js';
import type { Curve, TimeGrid } from '../../../systems/response/simulate.js';

export interface Timing {
  /** The finest first. Each takes over where the one before it ends. */
  readonly grids: readonly TimeGrid[];
  /** Where a logarithmic axis starts. Present just where the time scales are too spread for a linear one. */
  readonly logarithmicFrom?: number;
}

/** About one for each pixel of a plot. */
const STEPS = 600;
/** A stiff delayed loop would otherwise ask for steps without end. */
const MOST_STEPS_IN_A_LOOP = 12_000;
/** Of a discrete response: enough to show a shape, as many as read well, and the most that a late witness may stretch it to. */
const SAMPLES = { least: 12, settled: 120, most: 300 };
/** From one grid to the next, which thus takes over after 30 of its steps. */
const REFINEMENT = 20;
/** They span nine decades, which is as many as an axis can label. */
const MOST_GRIDS = 7;
/** A linear axis hides a mode that is so much shorter than the plot. */
const SPREAD = 80;
/** A fractional system settles by a power law, about this much more slowly than its rates say. */
const FRACTIONAL_TAIL = 20;
/** The plot goes on past the last dead time, and shows a few passes round the longest loop. */
const DELAYS_SHOWN = { deadTime: 1.1, loop: 6 };
/** A logarithmic axis starts where the fastest mode has lost this share, so that its whole decay shows. */
const FIRST_DECAY = 0.03;
/** A response has settled by its mean time plus so many standard deviations. */
const DEVIATIONS = 4.5;
/** A mode that decays by less than this share of its frequency only oscillates. */
const UNDAMPED = 1e-9;
/** To show a response that never settles: periods, time constants of growth, settling times of its other modes, and a time where it has no scale. */
const UNSETTLED = { periods: 3, growth: 4, settlings: 3, time: 10 };
/** As multiples of a witness's time: where the plot may end, so that the mark is in it and can be told from the start. */
const AROUND_WITNESS = { least: 1.25, most: 12 };
/** A logarithmic axis starts this factor before a witness, and is worth having over a span of this factor. */
const LOGARITHMIC = { beforeWitness: 3, leastSpan: 60 };
/** Round a loop: the steps in a time constant of the fastest mode. A delay gets whole steps if that takes at most so many times more. */
const FINER = 4;
/** What an axis can tell apart: points over its whole span, and on a logarithmic one also while the time grows by the factor e. */
const MOST_POINTS = { linear: 1.2 * STEPS, logarithmic: 300, perFactorE: 30 };

/** How long a chain of lags with these decay rates takes to settle, or a growing mode to show itself. */
function settlingTime(rates: readonly Pole[]): number {
  const growth = Math.max(...rates.map(({ re }) => re));
  const decaying = rates.filter(({ re, im }) => re < -UNDAMPED * Math.abs(im));
  const moment = (power: number): number => decaying.reduce((sum, pole) => sum + pole.multiplicity / (-pole.re) ** power, 0);
  const periods = rates.filter(({ im }) => im > 0).map(({ im }) => (2 * Math.PI) / im);
  const settled =
    decaying.length > 0
      ? moment(1) + DEVIATIONS * Math.sqrt(moment(2))
      : UNSETTLED.periods * Math.max(...periods, 0) || UNSETTLED.time;
  return growth > 0 ? Math.min(UNSETTLED.growth / growth, UNSETTLED.settlings * settled) : settled;
}

function around(span: number, witness: number | undefined): number {
  return witness ? Math.min(Math.max(span, AROUND_WITNESS.least * witness), AROUND_WITNESS.most * witness) : span;
}

/** A pole in λ = s^alpha as a rate in time. One that no s reaches decays without swinging. */
function inTime(pole: Pole, alpha: number): Pole {
  const size = Math.hypot(pole.re, pole.im) ** (1 / alpha);
  const angle = Math.atan2(pole.im, pole.re) / alpha;
  const [re, im] = Math.abs(angle) < Math.PI ? [size * Math.cos(angle), size * Math.sin(angle)] : [-size, 0];
  return { re, im, multiplicity: pole.multiplicity };
}

/** A delay without a length is drawn as 1. */
export function drawnDelay({ delay }: Report): number {
  return delay?.length ? Q.toFloat(delay.length) : 1;
}

export function timingOf(report: Report, entries: readonly QuasiFunction[], witness?: number): Timing {
  const [delay, alpha] = [drawnDelay(report), report.alpha && Q.toFloat(report.alpha)];
  const rates = (report.summary?.poles ?? []).map((pole) => (alpha ? inTime(pole, alpha) : pole));
  const [late, looped] = (['numerator', 'denominator'] as const).map((part) =>
    Math.max(...entries.map((entry) => Number(highestPower(entry[part]))), 0),
  );
  const tail = alpha && rates.every(({ re, im }) => re <= 0 && Math.abs(im) <= -re) ? FRACTIONAL_TAIL : 1;
  const span = around(tail * settlingTime(rates) + delay * (DELAYS_SHOWN.deadTime * late + DELAYS_SHOWN.loop * looped), witness);
  const fastest = Math.max(...rates.map(({ re }) => -re), 0);
  const deadTime = delay * Math.min(...entries.map(({ numerator }) => Number(U.from(numerator)[0]?.power ?? 0)));
  const start = Math.min(
    Math.max(FIRST_DECAY / fastest, deadTime / 2, span / REFINEMENT ** MOST_GRIDS),
    (witness ?? Infinity) / LOGARITHMIC.beforeWitness,
  );
  const isSpread = span * fastest > SPREAD && span > LOGARITHMIC.leastSpan * start && start > 0;
  const gridOver = (length: number): TimeGrid => {
    // What comes back round a loop is interpolated, so there the steps must follow the fastest mode.
    const steps = looped > 0 && !alpha ? Math.min(Math.max(STEPS, FINER * length * fastest), MOST_STEPS_IN_A_LOOP) : STEPS;
    const isAligned = late + looped > 0 && delay > length / (FINER * steps);
    const step = isAligned ? delay / Math.ceil((delay * steps) / length) : length / steps;
    return { step, count: Math.ceil(length / step), stepsPerDelay: delay / step };
  };
  const needed = isSpread ? Math.ceil(Math.log(span / start) / Math.log(REFINEMENT)) : alpha ? 2 : 1;
  const count = Math.min(needed, MOST_GRIDS);
  const grids = Array.from({ length: count }, (_, k) => gridOver(span / REFINEMENT ** (count - 1 - k)));
  return { grids, logarithmicFrom: isSpread ? start : undefined };
}

/** One curve from those on each grid, without the points that no axis could tell apart. */
export function joinCurves(curves: readonly Curve[], { logarithmicFrom }: Timing): Curve {
  const endOf = (curve: Curve): number => curve[curve.length - 1][0];
  const points = curves.flatMap((curve, k) => (k === 0 ? curve : curve.filter(([time]) => time > endOf(curves[k - 1]))));
  const gapAt = (time: number): number =>
    logarithmicFrom
      ? Math.min(endOf(points) / MOST_POINTS.logarithmic, Math.max(time, logarithmicFrom) / MOST_POINTS.perFactorE)
      : endOf(points) / MOST_POINTS.linear;
  let kept = -Infinity;
  return points.filter(([time], k) => {
    const isJump = time === points[k - 1]?.[0] || time === points[k + 1]?.[0];
    if (!isJump && k < points.length - 1 && time - kept < gapAt(time)) return false;
    kept = time;
    return true;
  });
}

export function sampleCount({ summary }: Report, entries: readonly QuasiFunction[], witness?: number): number {
  const rates = (summary?.poles ?? [])
    .filter(({ re, im }) => re !== 0 || im !== 0)
    .map(({ re, im, multiplicity }) => ({ re: Math.log(Math.hypot(re, im)), im: Math.atan2(im, re), multiplicity }));
  const order = Math.max(...entries.map(({ denominator }) => B.degreeInX(denominator)));
  return Math.ceil(
    Math.min(Math.max(around(Math.min(order + settlingTime(rates), SAMPLES.settled), witness), SAMPLES.least), SAMPLES.most),
  );
}
