/** Chooses which entries to simulate, from what, and for how long. */
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { attempt } from '../../algebra/steps.js';
import { isRetarded } from '../../systems/split.js';
import { hasDelays } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Pole } from '../../systems/summary.js';
import { entriesOf } from '../../systems/transfer.js';
import type { Domain, Entry, Transfer } from '../../systems/transfer.js';
import type { Report } from '../report.js';
import { channelOfEntry, channelOfMatrices } from './channel.js';
import type { Channel } from './channel.js';
import { simulateContinuous, simulateDiscrete } from './simulate.js';
import type { Responses, Sample } from './simulate.js';

/** One for each chart colour of the theme. */
const MOST_CURVES = 6;
/** For all curves together, since the editor waits for them. */
const BUDGET = 150e6;

export interface Curve extends Responses {
  readonly entry: Entry;
  /** Whether a polynomial part adds impulses that a plot cannot show. */
  readonly impulsive: boolean;
}

/** How fast a pole's mode grows: below zero if it decays. */
function growthOf(domain: Domain, { re, im }: Pole): number {
  return domain === 'continuous' ? re : Math.log(Math.hypot(re, im));
}

/** Long enough for the slowest mode to settle, or for the fastest growing one to show. */
function settlingTime(domain: Domain, poles: readonly Pole[]): number {
  const fastest = Math.max(0, ...poles.map((pole) => growthOf(domain, pole)));
  if (fastest > 1e-12) return 3 / fastest;
  const times = poles.map((pole) => {
    const growth = growthOf(domain, pole);
    const turn = Math.abs(domain === 'continuous' ? pole.im : Math.atan2(pole.im, pole.re));
    const decay = growth < -1e-12 ? -1 / growth : Infinity;
    // Some twenty turns of a lightly damped mode are all that a plot can resolve.
    const time = Math.min(decay, (decay === Infinity ? 5 : 25) / turn);
    return { time: Number.isFinite(time) ? time : 0, multiplicity: pole.multiplicity };
  });
  const slowest = Math.max(0, ...times.map(({ time }) => time));
  return times.reduce((sum, { time, multiplicity }) => sum + time * multiplicity, 4 * slowest) || 10;
}

function horizonOf({ summary, verdict }: Report, domain: Domain, lag: number): number {
  const poles = summary?.poles ?? [];
  const mark = verdict?.status === 'impossible' && verdict.mark?.on === 'impulse-response' ? verdict.mark : undefined;
  const settled = settlingTime(domain, poles) + lag * (summary?.delayInLoop ? 4 : 1.2);
  if (domain === 'discrete') {
    const count = poles.reduce((sum, pole) => sum + pole.multiplicity, 0);
    const wanted = mark ? Math.max(Math.min(settled, 6 * mark.time), 1.3 * mark.time) : settled + count;
    return Math.ceil(Math.min(Math.max(wanted, 12), 5000));
  }
  if (!mark) return settled;
  // A witness must not shrink to a dot beside a slow mode.
  const early = 1 / Math.max(...poles.map(({ re, im }) => Math.hypot(re, im)), 0);
  return Math.max(Math.min(settled, 6 * (mark.time || early)), 1.3 * mark.time);
}

/** Matrices that are known to have the report's transfer. They simulate far better than a long polynomial does. */
function matricesOf({ target, verdict, body }: Report): StateSpace | undefined {
  const candidates = [
    verdict?.status === 'realized' ? verdict.system : undefined,
    body?.findings.length === 0 ? body.system : undefined,
    target.kind === 'matrices' ? target.system : undefined,
  ];
  return candidates.find((system) => system && !system.E && (system.domain === 'continuous' || !hasDelays(system)));
}

function peakOf(samples: readonly Sample[]): number {
  return samples.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0);
}

/** The mean size of the poles, which is the unit that balances a companion matrix. */
function unitOf(poles: readonly Pole[]): number {
  const logs = poles.map(({ re, im }) => Math.log2(Math.hypot(re, im))).filter(Number.isFinite);
  return 2 ** Math.round(logs.reduce((sum, log) => sum + log / logs.length, 0));
}

function curveOf(report: Report, domain: Domain, value: RationalFunction, entry: Entry, horizon: number): Curve | undefined {
  const delay = report.delay?.length ? Q.toFloat(report.delay.length) : 1;
  const run = (channel: Channel): Curve | undefined => {
    const responses = domain === 'discrete' ? simulateDiscrete(channel, horizon) : simulateContinuous(channel, horizon, delay);
    if (!responses || !(peakOf(responses.impulse) + peakOf(responses.step) < 1e300)) return undefined;
    return { ...responses, entry, impulsive: domain === 'continuous' && channel.direct.length > 0 };
  };
  const system = matricesOf(report);
  if (system) return run(channelOfMatrices(system, entry));
  if (!isRetarded(value)) return undefined;
  // Two scalings round differently. Where their curves differ, round-off has taken over, and nothing is drawn.
  const unit = unitOf(report.summary?.poles ?? []);
  const [curve, again] = [unit, 1.1 * unit].map((scale) =>
    Number.isFinite(scale) ? run(channelOfEntry(value, scale)) : undefined,
  );
  if (!curve || again?.impulse.length !== curve.impulse.length) return undefined;
  const allowed = 1e-3 * peakOf(curve.impulse);
  return curve.impulse.every(([, y], k) => Math.abs(y - again.impulse[k][1]) <= allowed) ? curve : undefined;
}

function hasSettled({ impulse }: Curve): boolean {
  return peakOf(impulse.slice(-Math.ceil(impulse.length / 5))) <= 0.03 * peakOf(impulse);
}

/** The curves that could be computed, of `wanted` nonzero entries. A witness's entry is shown alone. */
export function responseCurves(report: Report, { domain, entries }: Transfer): { curves: Curve[]; wanted: number } {
  const { verdict, summary, delay } = report;
  const witness = verdict?.status === 'impossible' ? verdict.culprit?.entry : undefined;
  const all = witness ? [{ value: entries[witness.row][witness.column], entry: witness }] : entriesOf(entries);
  const nonzero = all.filter(({ value }) => !F.isZero(value));
  const chosen = nonzero.slice(0, MOST_CURVES);
  const lag = Math.max(0, ...chosen.map(({ value }) => F.degreeInW(value))) * (delay?.length ? Q.toFloat(delay.length) : 1);
  let curves: Curve[] = [];
  let horizon = horizonOf(report, domain, lag);
  if (!(horizon > 1e-300 && horizon < 1e300)) return { curves, wanted: nonzero.length };
  attempt(BUDGET, () => {
    for (const { value, entry } of chosen) curves.push(...[curveOf(report, domain, value, entry, horizon) ?? []].flat());
    // The poles without the delay do not tell how slowly a delayed loop settles.
    for (let round = 0; round < 4 && summary?.delayInLoop && verdict?.status === 'realized' && verdict.stable; round++) {
      if (curves.every(hasSettled)) break;
      horizon *= 2;
      curves = chosen.flatMap(({ value, entry }) => curveOf(report, domain, value, entry, horizon) ?? []);
    }
  });
  return { curves, wanted: nonzero.length };
}
