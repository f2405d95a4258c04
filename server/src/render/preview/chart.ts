/** The frame that the pole map and the responses share: axes, grid and the witness's mark. */
import { scaleLinear } from 'd3-scale';
import type { ScaleLinear } from 'd3-scale';
import { LETTER_WIDTH, markup } from './html.js';
import type { Html } from './html.js';

export type Scale = ScaleLinear<number, number>;
export type Range = readonly [low: number, high: number];

export interface Axes {
  readonly x: Scale;
  readonly y: Scale;
}

const [WIDTH, HEIGHT] = [260, 170];
const AREA = { left: 40, right: WIDTH - 8, top: 8, bottom: HEIGHT - 34 };
export const ASPECT = (AREA.right - AREA.left) / (AREA.bottom - AREA.top);

/** From zero to the farthest values, with a margin. */
export function rangeOf(values: readonly number[], margin: number): Range {
  const [low, high] = [Math.min(...values, 0), Math.max(...values, 0)];
  return high - low > 1e-300 ? [low - margin * (high - low), high + margin * (high - low)] : [-1, 1];
}

export function axesOf(x: Range, y: Range): Axes {
  return { x: scaleLinear(x, [AREA.left, AREA.right]), y: scaleLinear(y, [AREA.bottom, AREA.top]) };
}

export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(4));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return (plain ? `${rounded}` : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

export function witnessMark(x: number, y: number, label: string): Html {
  const onLeft = x > (AREA.left + AREA.right) / 2;
  return markup`<g class="witness" transform="translate(${x} ${y})">
    <circle r="7"/>
    <text x="${onLeft ? -10 : 10}" y="${y < AREA.top + 22 ? 16 : -10}" text-anchor="${onLeft ? 'end' : 'start'}">${label}</text>
  </g>`;
}

/** Fewer where their labels would run together. */
function spacedTicks(x: Scale): number[] {
  const ticks = x.ticks(5);
  const needed = ticks.length * (Math.max(...ticks.map((tick) => shortNumber(tick).length)) + 1) * LETTER_WIDTH;
  return needed > AREA.right - AREA.left ? x.ticks(3) : ticks;
}

export function chart(title: string, xLabel: string, { x, y }: Axes, content: readonly (Html | false | undefined)[]): Html {
  const { left, right, top, bottom } = AREA;
  const kind = (tick: number): string => (tick === 0 ? 'axis' : 'grid');
  const columns = spacedTicks(x).map(
    (tick) => markup`<path class="${kind(tick)}" d="M${x(tick)} ${top}V${bottom}"/>
      <text x="${x(tick)}" y="${bottom + 14}" text-anchor="middle">${shortNumber(tick)}</text>`,
  );
  const rows = y.ticks(4).map(
    (tick) => markup`<path class="${kind(tick)}" d="M${left} ${y(tick)}H${right}"/>
      <text x="${left - 6}" y="${y(tick) + 3.5}" text-anchor="end">${shortNumber(tick)}</text>`,
  );
  return markup`<figure><figcaption>${title}</figcaption>
    <svg class="chart" role="img" aria-label="${title}" viewBox="0 0 ${WIDTH} ${HEIGHT}">
      ${columns}${rows}<text x="${(left + right) / 2}" y="${HEIGHT - 4}" text-anchor="middle">${xLabel}</text>${content}
    </svg>
  </figure>`;
}
