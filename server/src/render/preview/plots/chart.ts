/** The frame that the pole map and the responses share. Places are percentages, so a chart fits any width and its text keeps its size. */
import { scaleLinear, scaleLog } from 'd3-scale';
import type { ScaleContinuousNumeric } from 'd3-scale';
import { LETTER_WIDTH, markup, shortNumber } from '../html.js';
import type { Content, Html } from '../html.js';

export type Interval = readonly [low: number, high: number];

export interface Axis {
  readonly place: ScaleContinuousNumeric<number, number>;
  readonly interval: Interval;
  readonly isLogarithmic: boolean;
}

export interface Axes {
  readonly x: Axis;
  readonly y: Axis;
}

/** In pixels, in a panel of 350. Labels are spaced for it. */
const NARROWEST = 250;
/** The labels of more would overlap. */
const MOST_DECADES = 6;
/** A chart is wider than high, and long labels leave room for few. */
const TICKS = { across: 6, up: 4, few: 3 };
/** It leaves room below the largest float for the margins and scales of an axis. */
export const LARGEST_DRAWN = 1e300;

/** From zero to the farthest values, with a margin. */
export function intervalOf(values: readonly number[], margin: number): Interval {
  const [low, high] = [Math.min(...values, 0), Math.max(...values, 0)];
  return high - low > 1 / LARGEST_DRAWN ? [low - margin * (high - low), high + margin * (high - low)] : [-1, 1];
}

export function axisOf(direction: 'x' | 'y', interval: Interval, isLogarithmic = false): Axis {
  const range = direction === 'x' ? [0, 100] : [100, 0];
  return { place: isLogarithmic ? scaleLog(interval, range) : scaleLinear(interval, range), interval, isLogarithmic };
}

/** As shares of a linear axis, and as a factor on a logarithmic one: room for the outermost marks to be drawn whole. */
export const MARGINS = { values: 0.07, residuals: 0.1, curveTimes: 0.015, pointTimes: 0.02, factor: 1.5 };

/** A curve is followed down to this share of its peak, and the highest of them to its end. */
const TAIL = 1e-3;
/** As many decades as an axis can label. */
export const DEEPEST = 1e-9;
/** A value that is this share of the peak below zero is round-off. */
const ROUND_OFF = 1e-12;

/** A logarithmic axis would hide a negative value, which is the very thing to look for. */
export function isNonnegative(values: readonly number[], peak: number): boolean {
  return values.every((value) => value >= -ROUND_OFF * peak);
}

/** From `low` to `high` with a margin, over at least a decade, and not below `least`. */
export function logarithmicAxis(low: number, high: number, least = 0): Axis {
  return axisOf('y', [Math.max(Math.min(low, high / 10) / MARGINS.factor, least), MARGINS.factor * high], true);
}

/** The logarithmic axis of a semi-logarithmic plot. Undefined where it would hide a negative value. */
export function logarithmicValues(curves: readonly (readonly number[])[]): Axis | undefined {
  const peaks = curves.map((values) => Math.max(...values));
  const peak = Math.max(...peaks);
  if (!(peak > 1 / LARGEST_DRAWN) || !isNonnegative(curves.flat(), peak)) return undefined;
  const ends = curves.map((values) =>
    Math.min(values.find((value, k) => k === 0 && value > 0) ?? Infinity, values.findLast((value) => value > 0) ?? Infinity),
  );
  const shown = ends.filter(Number.isFinite);
  const floor = Math.min(Math.max(...shown), ...ends.map((end, k) => Math.max(end, TAIL * peaks[k])));
  return logarithmicAxis(floor, peak, DEEPEST * peak);
}

/** media/preview-drawings.css shows the charts of the class `semilog` while it is checked. */
export function semilogChoice(isChecked = false): Html {
  return markup`<label><input type="checkbox" name="semilog"${isChecked && markup` checked`}>Semi-logarithmic</label>`;
}

/** Content around a point, in pixels. */
export function at({ x, y }: Axes, kind: string, [across, up]: readonly [number, number], content: Html): Html {
  return markup`<svg class="${kind}" x="${x.place(across)}%" y="${y.place(up)}%">${content}</svg>`;
}

export function witnessMark(axes: Axes, point: readonly [number, number], label: string): Html {
  const [onLeft, isHigh] = [axes.x.place(point[0]) > 50, axes.y.place(point[1]) < 15];
  const text = markup`<text x="${onLeft ? -10 : 10}" y="${isHigh ? 16 : -10}" text-anchor="${onLeft ? 'end' : 'start'}">${label}</text>`;
  return at(axes, 'witness', point, markup`<circle r="7"/>${text}`);
}

/** Shapes in percentages, cut off at the frame. */
export function stretched(content: Content): Html {
  return markup`<svg class="stretched" viewBox="0 0 100 100" preserveAspectRatio="none">${content}</svg>`;
}

function decades([from, to]: Interval): number[] {
  const [low, high] = [from, to].map((end) => Math.log10(Math.abs(end))).sort((a, b) => a - b);
  const stride = Math.ceil((Math.floor(high) - Math.ceil(low) + 1) / MOST_DECADES);
  const first = Math.ceil(low / stride);
  return Array.from({ length: Math.floor(high / stride) - first + 1 }, (_, k) => Math.sign(from) * 10 ** ((first + k) * stride));
}

/** Fewer where their labels would run together. */
function ticksOf({ place, interval, isLogarithmic }: Axis, isAcross: boolean): number[] {
  if (isLogarithmic) return decades(interval);
  const ticks = place.ticks(isAcross ? TICKS.across : TICKS.up);
  const needed = ticks.length * (Math.max(...ticks.map((tick) => shortNumber(tick).length)) + 1) * LETTER_WIDTH;
  return isAcross && needed > NARROWEST ? place.ticks(TICKS.few) : ticks;
}

/** `kind` is the class that gives the chart its shape. media/preview-plots.js reads the axes to place the pointer. */
export function chart(kind: string, title: string, xLabel: string, { x, y }: Axes, content: Content): Html {
  const style = (tick: number): string => (tick === 0 ? 'axis' : 'grid');
  const columns = ticksOf(x, true).map(
    (tick) => markup`<line class="${style(tick)}" x1="${x.place(tick)}%" x2="${x.place(tick)}%" y2="100%"/>
      <text x="${x.place(tick)}%" y="100%" dy="14" text-anchor="middle">${shortNumber(tick)}</text>`,
  );
  const rows = (kind === 'line' ? [0] : ticksOf(y, false)).map(
    (tick) => markup`<line class="${style(tick)}" y1="${y.place(tick)}%" y2="${y.place(tick)}%" x2="100%"/>
      ${kind !== 'line' && markup`<text x="-6" y="${y.place(tick)}%" dy="3.5" text-anchor="end">${shortNumber(tick)}</text>`}`,
  );
  const axes = JSON.stringify([x, y].map(({ interval, isLogarithmic }) => [...interval, isLogarithmic]));
  return markup`<div class="frame"><svg class="chart ${kind}" role="img" aria-label="${title}" data-axes="${axes}" data-unit="${xLabel.split(',')[0]}">
    ${columns}${rows}<text x="50%" y="100%" dy="29" text-anchor="middle">${xLabel}</text>${content}
  </svg></div>`;
}
