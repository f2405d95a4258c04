import { line } from 'd3-shape';
import * as Q from '../../algebra/rational.js';
import { hasDelay } from '../../systems/transfer.js';
import type { Transfer } from '../../systems/transfer.js';
import type { Report } from '../report.js';
import { frameOf, plot, rangeOf, witnessMark } from './frame.js';
import type { Frame } from './frame.js';
import { markup, note, subscript } from './html.js';
import type { Content, Html } from './html.js';
import { responseCurves } from './responses.js';
import type { Curve } from './responses.js';
import type { Sample } from './simulate.js';

const MOST_DOTS = 60;
const MOST_POINTS = 1200;

/** Keeps the extremes of each run of samples, so that no spike is lost. */
function thinned(samples: readonly Sample[]): readonly Sample[] {
  if (samples.length <= MOST_POINTS) return samples;
  const run = Math.ceil((2 * samples.length) / MOST_POINTS);
  return Array.from({ length: Math.ceil(samples.length / run) }, (_, k) => {
    const sorted = samples.slice(k * run, (k + 1) * run).sort((a, b) => a[1] - b[1]);
    return [sorted[0], sorted[sorted.length - 1]].sort((a, b) => a[0] - b[0]);
  }).flat();
}

function trace(samples: readonly Sample[], { x, y }: Frame, discrete: boolean): Content {
  if (discrete && samples.length <= MOST_DOTS) {
    return samples.map(
      ([time, value]) =>
        markup`<path class="stem" d="M${x(time)},${y(0)}V${y(value)}"/><circle cx="${x(time)}" cy="${y(value)}" r="2.2"/>`,
    );
  }
  const path = line<Sample>(
    ([time]) => x(time),
    ([, value]) => y(value),
  ).digits(1);
  return markup`<path d="${path(thinned(samples)) ?? ''}"/>`;
}

function responsePlot(report: Report, discrete: boolean, curves: readonly Curve[], kind: 'impulse' | 'step'): Html {
  const { verdict, sample } = report;
  const period = discrete && sample ? Q.toFloat(sample) : 1;
  const timed = period > 1e-100 && period < 1e100;
  const scale = timed ? period : 1;
  const series = curves.map((curve) => curve[kind].map(([time, value]): Sample => [time * scale, value]));
  const samples = series.flat();
  const [times, values] = [samples.map(([time]) => time), samples.map(([, value]) => value)];
  const frame = frameOf(rangeOf(times, 0.02), rangeOf(values, 0.08));
  const mark = kind === 'impulse' && verdict?.status === 'impossible' ? verdict.mark : undefined;
  const witness =
    mark?.on === 'impulse-response' &&
    Number.isFinite(mark.value) &&
    mark.time * scale <= frame.x.domain()[1] &&
    witnessMark(frame.x(mark.time * scale), frame.y(mark.value));
  const traces = series.map((points, k) => markup`<g class="curve series-${k}">${trace(points, frame, discrete)}</g>`);
  const axis = discrete && !(sample && timed) ? 'sample' : 'time';
  return plot(kind === 'impulse' ? 'Impulse response' : 'Step response', frame, axis, [traces, witness]);
}

/** The two plots, and what a reader must know about them. */
export function responsePlots(report: Report, transfer: Transfer): { plots: Content; notes: Content } {
  const { curves, wanted } = responseCurves(report, transfer);
  if (wanted === 0) return { plots: [], notes: note('The transfer is zero, and so are the responses.') };
  if (curves.length === 0)
    return { plots: [], notes: note('The responses cannot be simulated quickly and reliably, so they are not drawn.') };
  const legend = curves.map(
    ({ entry }, k) => markup`<li class="series-${k}">u${subscript(entry.column + 1)} → y${subscript(entry.row + 1)}</li>`,
  );
  const several = transfer.entries.length * transfer.entries[0].length > 1;
  return {
    plots: (['impulse', 'step'] as const).map((kind) => responsePlot(report, transfer.domain === 'discrete', curves, kind)),
    notes: [
      several && markup`<ul class="legend">${legend}</ul>`,
      curves.length < wanted && note(`${curves.length} of ${wanted} nonzero entries are drawn.`),
      curves.some((curve) => curve.impulsive) &&
        note('The input also passes straight through. The impulses that this adds are not drawn.'),
      hasDelay(transfer) && !report.delay?.length && note('The delay has no length in the model, so it is drawn as 1.'),
    ],
  };
}
