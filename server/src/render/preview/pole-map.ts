import { formatComplex } from '../../algebra/format.js';
import type { Mark } from '../../forms/verdict.js';
import type { Pole } from '../../systems/summary.js';
import type { Domain } from '../../systems/transfer.js';
import { ASPECT, frameOf, plot, rangeOf, witnessMark } from './frame.js';
import type { Frame } from './frame.js';
import { markup } from './html.js';
import type { Html } from './html.js';

function frameFor(domain: Domain, poles: readonly Pole[]): Frame {
  if (domain === 'discrete') {
    const reach = 1.15 * Math.max(1, ...poles.map(({ re, im }) => Math.hypot(re, im)));
    return frameOf([-reach * ASPECT, reach * ASPECT], [-reach, reach]);
  }
  const heights = poles.map(({ im }) => Math.abs(im));
  const real = rangeOf([...poles.map(({ re }) => re), -Math.max(...heights) / 2], 0.12);
  const height = Math.max(1.25 * Math.max(...heights), (real[1] - real[0]) / ASPECT / 2);
  return frameOf(real, [-height, height]);
}

function stableRegion(domain: Domain, { x, y }: Frame): Html {
  if (domain === 'discrete') return markup`<circle class="region" cx="${x(0)}" cy="${y(0)}" r="${x(1) - x(0)}"/>`;
  const [[left], [bottom, top]] = [x.range(), y.range()];
  return markup`<rect class="region" x="${left}" y="${top}" width="${x(0) - left}" height="${bottom - top}"/>`;
}

/** The poles over the shaded region of stability. Undefined if there are none, or if one is past the range of floats. */
export function poleMap(title: string, domain: Domain, poles: readonly Pole[], mark?: Mark): Html | undefined {
  if (poles.length === 0 || !poles.every(({ re, im }) => Math.hypot(re, im) < 1e300)) return undefined;
  const frame = frameFor(domain, poles);
  const { x, y } = frame;
  const crosses = poles.map(({ re, im, multiplicity }) => {
    const count = multiplicity > 1 && markup`<text x="${x(re) + 9}" y="${y(im) - 9}">${multiplicity}</text>`;
    return markup`<g class="pole"><title>${formatComplex(re, im)}</title><path d="M${x(re) - 4},${y(im) - 4}l8,8m0,-8l-8,8"/>${count}</g>`;
  });
  const witness = mark?.on === 'poles' && witnessMark(x(mark.re), y(mark.im));
  return plot(title, frame, 'real part', [stableRegion(domain, frame), crosses, witness]);
}
