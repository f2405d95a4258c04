import * as Q from '../../../algebra/rational.js';
import type { Mark } from '../../../engine/index.js';
import type { Pole } from '../../../systems/summary.js';
import { domainOf } from '../../../systems/target.js';
import type { Report } from '../../report.js';
import { markup, remark, shortNumber } from '../html.js';
import type { Html } from '../html.js';
import { at, axisOf, chart, intervalOf, stretched, witnessMark, LARGEST_DRAWN } from './chart.js';
import type { Axes } from './chart.js';

type Place = Pick<Pole, 're' | 'im'>;

/** The shape that media/preview-drawings.css gives the plane. */
const ASPECT = 1.6;
/** Real poles that lie further apart would crowd together on a linear axis. */
const WIDEST_RATIO = 25;
/** As a share of the range, so that the outermost marks are drawn whole. */
const MARGIN = 0.12;
/** The same for the height, as a factor. */
const HEADROOM = 1.2;
/** In percent of the width: an edge of the stable sector is long enough to leave the frame. */
const RAY = 300;

export function isPlaceable({ re, im }: Place): boolean {
  return Math.hypot(re, im) < LARGEST_DRAWN;
}

/** Both axes have one scale, so that circles are round and angles true. */
function planeAround(places: readonly Place[]): Axes {
  const [left, right] = intervalOf(
    places.map(({ re }) => re),
    MARGIN,
  );
  const height = Math.max(...places.map(({ im }) => HEADROOM * Math.abs(im)), (right - left) / (2 * ASPECT));
  const middle = (left + right) / 2;
  return { x: axisOf('x', [middle - height * ASPECT, middle + height * ASPECT]), y: axisOf('y', [-height, height]) };
}

/** The real axis alone, where it holds everything. It is logarithmic where the time scales are spread. */
function lineThrough(places: readonly Place[]): Axes | undefined {
  if (places.some(({ im }) => im !== 0)) return undefined;
  const reals = places.map(({ re }) => re);
  const [fastest, slowest] = [Math.min(...reals), Math.max(...reals)];
  const isSpread = slowest < -1 / LARGEST_DRAWN && fastest / slowest > WIDEST_RATIO;
  return { x: axisOf('x', isSpread ? [2 * fastest, slowest / 2] : intervalOf(reals, MARGIN), isSpread), y: axisOf('y', [-1, 1]) };
}

function nameOf({ re, im }: Place): string {
  return im === 0 ? shortNumber(re) : `${shortNumber(re)} ${im < 0 ? '−' : '+'} ${shortNumber(Math.abs(im))}i`;
}

function symbol(kind: 'pole' | 'zero', root: Pole, axes: Axes): Html {
  const shape = kind === 'pole' ? markup`<circle r="6"/><path d="M-4-4L4 4M-4 4L4-4"/>` : markup`<circle r="4"/>`;
  const count = root.multiplicity > 1 && markup`<text x="6" y="-6">${root.multiplicity}</text>`;
  return at(axes, kind, [root.re, root.im], markup`<title>${kind} at ${nameOf(root)}</title>${shape}${count}`);
}

/** The unit disc, or all that lies more than alpha · 90° from the positive real axis. */
function stableRegion({ x, y }: Axes, discrete: boolean, alpha: number): Html {
  const [left, top] = [x.place(0), y.place(0)];
  if (discrete)
    return markup`<ellipse class="stable" cx="${left}" cy="${top}" rx="${x.place(1) - left}" ry="${top - y.place(1)}"/>`;
  const [across, up] = [RAY * Math.cos((alpha * Math.PI) / 2), RAY * ASPECT * Math.sin((alpha * Math.PI) / 2)];
  const edge = markup`M${left + across} ${top - up}L${left} ${top}L${left + across} ${top + up}`;
  return markup`<path class="stable" d="${edge}V500H-100V-500H${left + across}z"/>`;
}

export function poleMap(report: Report, poles: readonly Pole[], zeros: readonly Pole[], mark?: Mark): Html | false {
  if (poles.length === 0) return false;
  const discrete = domainOf(report.target) === 'discrete';
  const alpha = report.alpha ? Q.toFloat(report.alpha) : 1;
  const witness = mark?.on === 'poles' && isPlaceable(mark) ? [mark] : [];
  const places: Place[] = [...poles, ...zeros, ...witness];
  const line = discrete || report.alpha ? undefined : lineThrough(places);
  const reach = Math.max(...places.map(({ re, im }) => Math.hypot(re, im)));
  const room = discrete ? [-1, 1].map((re) => ({ re, im: 1 })) : report.alpha ? [{ re: reach / 2, im: 0 }] : [];
  const axes = line ?? planeAround([...places, ...room]);
  const title = report.target.kind === 'polynomial' ? 'Map of the roots' : zeros.length > 0 ? 'Poles (×) and zeros (○)' : 'Poles';
  const drawing = chart(line ? 'line' : 'plane', title, report.alpha ? 'real part of λ' : 'real part', axes, [
    stretched([line?.x.isLogarithmic ? markup`<path class="stable" d="M0 0H100V100H0z"/>` : stableRegion(axes, discrete, alpha)]),
    ...zeros.map((zero) => symbol('zero', zero, axes)),
    ...poles.map((pole) => symbol('pole', pole, axes)),
    ...witness.map((place) => witnessMark(axes, [place.re, place.im], nameOf(place))),
  ]);
  const sector =
    report.alpha &&
    remark(`Poles in the shaded sector, more than ${shortNumber(90 * alpha)}° from the positive real axis, are stable.`);
  return markup`<figure><figcaption>${title}</figcaption>${drawing}${sector}</figure>`;
}
