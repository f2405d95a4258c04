/** One response of a system as a figure. */
import { markup, shortNumber } from '../html.js';
import type { Html } from '../html.js';
import {
  axisOf,
  chart,
  DEEPEST,
  intervalOf,
  isNonnegative,
  LARGEST_DRAWN,
  logarithmicValues,
  MARGINS,
  stretched,
  witnessMark,
} from './chart.js';
import type { Axes, Axis } from './chart.js';
import type { Curve, TestSignal } from '../../../systems/response/simulate.js';
import { curvePath, figure, heightOf, placed } from './curves.js';
import type { Series } from './curves.js';

export interface Plot {
  readonly kind: TestSignal;
  readonly title: string;
  /** An overlay is drawn over the system's curves, whose scale it may leave. */
  readonly series: readonly (Series & { readonly isOverlay: boolean })[];
  readonly discrete: boolean;
  readonly timeLabel: string;
  readonly logarithmicFrom?: number;
  readonly witness?: Curve[number];
}

/** How far an overlay may stretch the scale of the system's response. */
const MOST_STRETCH = 4;
/** A response that falls by this factor would end on the zero line of a linear axis. */
const LOGARITHMIC_FALL = 100;

function valueAxis({ kind, series, witness }: Plot, from?: number): Axis {
  const own = series.filter(({ isOverlay }) => !isOverlay).map(({ curve }) => curve);
  const valuesOf = (curves: readonly Curve[]): number[] =>
    curves.flat().flatMap(([time, value]) => (from === undefined || time >= from ? [value] : []));
  const values = [...valuesOf(own), ...(witness ? [witness[1]] : [])];
  const peak = Math.max(...values.map(Math.abs));
  const overlaid = valuesOf(series.filter(({ isOverlay }) => isOverlay).map(({ curve }) => curve));
  const all = [...values, ...overlaid.filter((value) => peak === 0 || Math.abs(value) <= MOST_STRETCH * peak)];
  const isPositive = !witness && isNonnegative([...values, ...overlaid], peak);
  const floor = Math.max(Math.min(...own.map((curve) => curve[curve.length - 1][1])), DEEPEST * peak);
  const isLogarithmic =
    from !== undefined && kind === 'impulse' && isPositive && peak > LOGARITHMIC_FALL * floor && floor > 1 / LARGEST_DRAWN;
  return isLogarithmic ? axisOf('y', [floor, 2 * Math.max(...all)], true) : axisOf('y', intervalOf(all, MARGINS.values));
}

function draw(series: Series, { kind, discrete }: Plot, axes: Axes): Html {
  if (!discrete || kind !== 'impulse') return curvePath(series, axes, discrete);
  const points = placed(series.curve, axes);
  const stems = points.map(([across, up]) => markup`M${across} ${heightOf(0, axes.y)}V${up}`);
  const heads = points.map(([across, up]) => markup`M${across} ${up}h0`);
  return markup`<path class="stems ${series.style}" d="${stems}"/><path class="heads ${series.style}" d="${heads}"/>`;
}

/** For a response that can decay, as a concentration does. A witness or a negative value would not show on it. */
export function semilogAxis({ kind, series, witness }: Plot): Axis | undefined {
  return kind === 'impulse' && !witness
    ? logarithmicValues(series.map(({ curve }) => curve.map(([, value]) => value)))
    : undefined;
}

/** With a logarithmic axis of time where `from` is given. */
function chartOf(plot: Plot, style: string, from?: number, y = valueAxis(plot, from)): Html {
  const { title, series, timeLabel, witness } = plot;
  const times = intervalOf(
    series.flatMap(({ curve }) => [curve[0][0], curve[curve.length - 1][0]]),
    MARGINS.curveTimes,
  );
  const x = from === undefined ? axisOf('x', times) : axisOf('x', [from, times[1]], true);
  const axes = { x, y };
  const inFront = series.toReversed().sort((a, b) => Number(a.isOverlay) - Number(b.isOverlay));
  const drawing = chart('response', title, timeLabel, axes, [
    stretched(inFront.map((each) => draw(each, plot, axes))),
    witness && witnessMark(axes, witness, `${shortNumber(witness[1])} at ${shortNumber(witness[0])}`),
  ]);
  return markup`<div class="${style}">${drawing}</div>`;
}

export function responsePlot(plot: Plot): Html {
  const { title, series, logarithmicFrom } = plot;
  const charts = logarithmicFrom
    ? [chartOf(plot, 'logarithmic', logarithmicFrom), chartOf(plot, 'linear')]
    : chartOf(plot, 'only');
  const y = semilogAxis(plot);
  const semilog = y && chartOf(plot, 'semilog', undefined, y);
  return figure(title, series, [charts, semilog]);
}
