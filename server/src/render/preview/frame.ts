/** The axes that all plots share. */
import { scaleLinear } from 'd3-scale';
import type { ScaleLinear } from 'd3-scale';
import { markup } from './html.js';
import type { Content, Html } from './html.js';

const [WIDTH, HEIGHT] = [320, 200];
const [LEFT, RIGHT, TOP, BOTTOM] = [46, WIDTH - 12, 10, HEIGHT - 34];

/** Width over height of the area inside the axes. */
export const ASPECT = (RIGHT - LEFT) / (BOTTOM - TOP);

export type Range = readonly [number, number];

export interface Frame {
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
}

export function frameOf(x: Range, y: Range): Frame {
  return { x: scaleLinear(x, [LEFT, RIGHT]), y: scaleLinear(y, [BOTTOM, TOP]) };
}

/** Holds zero and all the values, with a share of its length to spare at each end. */
export function rangeOf(values: readonly number[], margin: number): Range {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), 0), values.reduce((a, b) => Math.max(a, b), 0)];
  return high - low > 1e-300 ? [low - margin * (high - low), high + margin * (high - low)] : [-1, 1];
}

function tickText(value: number): string {
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-3 || size >= 1e5)
      ? value.toExponential(1).replace(/\.0|\+/g, '')
      : `${Number(value.toPrecision(6))}`;
  return text.replace(/-/g, '−');
}

export function plot(title: string, { x, y }: Frame, axisName: string, content: Content): Html {
  const grid = (value: number): string => (value === 0 ? 'axis' : 'grid');
  const columns = x
    .ticks(5)
    .map(
      (value) =>
        markup`<path class="${grid(value)}" d="M${x(value)},${TOP}V${BOTTOM}"/><text x="${x(value)}" y="${BOTTOM + 11}">${tickText(value)}</text>`,
    );
  const rows = y
    .ticks(4)
    .map(
      (value) =>
        markup`<path class="${grid(value)}" d="M${LEFT},${y(value)}H${RIGHT}"/><text class="left" x="${LEFT - 5}" y="${y(value)}">${tickText(value)}</text>`,
    );
  return markup`<figure><figcaption>${title}</figcaption><svg class="plot" role="img" aria-label="${title}" viewBox="0 0 ${WIDTH} ${HEIGHT}">
${columns}${rows}<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 8}">${axisName}</text>${content}</svg></figure>`;
}

/** A ring with its label on the side that has room. */
export function witnessMark(x: number, y: number): Html {
  const [dx, dy] = [x > RIGHT - 60 ? -30 : 30, y < TOP + 24 ? 14 : -14];
  return markup`<g class="witness"><circle cx="${x}" cy="${y}" r="7"/><text x="${x + dx}" y="${y + dy}">witness</text></g>`;
}
