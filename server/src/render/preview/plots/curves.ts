/** What the plots of a system's responses and of measurements share. */
import { curveLinear, curveStepAfter, line } from 'd3-shape';
import type { Curve } from '../../../systems/response/simulate.js';
import { markup, SHORT_DIGITS } from '../html.js';
import type { Content, Html } from '../html.js';
import { LARGEST_DRAWN } from './chart.js';
import type { Axes, Axis } from './chart.js';

export interface Series {
  readonly label: string;
  /** The classes that give it a colour and a stroke. */
  readonly style: string;
  readonly curve: Curve;
}

export const TITLES = { impulse: 'Impulse response', step: 'Step response' };

/** In percent of the frame. Far outside it, and at 0 on a logarithmic axis, only the side matters. */
const OUTSIDE = { farthest: 1e3, zero: 200 };

export function heightOf(value: number, { isLogarithmic, place }: Axis): number {
  return isLogarithmic && value <= 0 ? OUTSIDE.zero : Math.min(Math.max(place(value), -OUTSIDE.farthest), OUTSIDE.farthest);
}

/** The places of the points that the axes can show. */
export function placed(curve: Curve, { x, y }: Axes): [number, number][] {
  return curve
    .filter(([time, value]) => (!x.isLogarithmic || time > x.interval[0] / 2) && Math.abs(value) < LARGEST_DRAWN)
    .map(([time, value]) => [x.place(time), heightOf(value, y)]);
}

export function curvePath({ style, curve }: Series, axes: Axes, isStepped = false): Html {
  const path = line().curve(isStepped ? curveStepAfter : curveLinear);
  return markup`<path class="curve ${style}" d="${path.digits(2)(placed(curve, axes)) ?? ''}"/>`;
}

/** Charts of the same series, with the values that media/preview-plots.js shows under the pointer. */
export function figure(title: string, series: readonly Series[], charts: Content): Html {
  const values = series.map(({ label, style, curve }) => ({
    label,
    style,
    points: curve
      .filter(([, value]) => Number.isFinite(value))
      .map(([time, value]) => [Number(time.toPrecision(SHORT_DIGITS + 1)), Number(value.toPrecision(SHORT_DIGITS))]),
  }));
  return markup`<figure data-series="${JSON.stringify(values)}"><figcaption>${title}</figcaption>${charts}</figure>`;
}
