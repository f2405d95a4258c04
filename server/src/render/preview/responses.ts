/** The impulse and step responses to draw. They come from the system, never from a body that may be wrong. */
import * as B from '../../algebra/bivariate.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { markovOfRatio, ratioOf, take } from '../../systems/markov.js';
import { isRetarded } from '../../systems/split.js';
import { orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Pole } from '../../systems/summary.js';
import { entriesOf } from '../../systems/transfer.js';
import type { Entry, Transfer } from '../../systems/transfer.js';
import type { Report } from '../report.js';
import { modelOfEntry, modelOfMatrices } from './float-model.js';
import { simulator } from './simulate.js';
import type { Curve, Grid } from './simulate.js';

export interface Response {
  readonly entry: Entry;
  readonly impulse: Curve;
  readonly step: Curve;
}

export interface Witness {
  readonly entry: Entry;
  readonly time?: number;
}

interface Shown {
  readonly entry: Entry;
  readonly value: RationalFunction;
}

export const MOST_CURVES = 6;
const STEPS = 600;
const MOST_SAMPLES = 300;
/** Past this order, floats lose the response of a companion matrix. */
const MOST_COMPANION_ORDER = 30;
const MOST_ORDER = 48;

/** How long a chain of lags with these decay rates takes to settle, or a growing mode to show itself. */
function settlingTime(rates: readonly { readonly re: number; readonly im: number; readonly multiplicity: number }[]): number {
  const growth = Math.max(...rates.map(({ re }) => re));
  const decaying = rates.filter(({ re, im }) => re < -1e-9 * Math.abs(im));
  const moment = (power: number): number => decaying.reduce((sum, pole) => sum + pole.multiplicity / (-pole.re) ** power, 0);
  const periods = rates.filter(({ im }) => im > 0).map(({ im }) => (2 * Math.PI) / im);
  const settled = decaying.length > 0 ? moment(1) + 4.5 * Math.sqrt(moment(2)) : 3 * Math.max(...periods, 0) || 10;
  return growth > 0 ? Math.min(4 / growth, 3 * settled) : settled;
}

/** Stretches or narrows a span of time so that the witness is in it and can be told from the start. */
function around(span: number, witness: number | undefined): number {
  return witness ? Math.min(Math.max(span, 1.25 * witness), 12 * witness) : span;
}

function gridOf(shown: readonly Shown[], poles: readonly Pole[], delay: number, witness?: number): Grid {
  const most = (part: 'numerator' | 'denominator'): number => Math.max(...shown.map(({ value }) => B.degreeInW(value[part])), 0);
  const span = around(settlingTime(poles) + delay * (1.1 * most('numerator') + 6 * most('denominator')), witness);
  const delayed = most('numerator') + most('denominator') > 0;
  const step = delayed && delay > span / (4 * STEPS) ? delay / Math.ceil((delay * STEPS) / span) : span / STEPS;
  return { step, count: Math.ceil(span / step), stepsPerDelay: delay / step };
}

/** Matrices with this very transfer are better conditioned than its coefficients. */
function matricesOf({ target, verdict }: Report): StateSpace | undefined {
  const systems = [
    target.kind === 'matrices' && target.system,
    verdict?.status === 'realized' && verdict.exact && verdict.system,
  ];
  return systems.filter((system) => system !== false).find((system) => !system.E && orderOf(system) <= MOST_ORDER);
}

function continuousResponses(report: Report, shown: readonly Shown[], witness?: number): Response[] | undefined {
  const delay = drawnDelay(report);
  const grid = gridOf(shown, report.summary?.poles ?? [], delay, witness);
  if (!(grid.step > 0 && Number.isFinite(grid.count))) return undefined;
  const byEntry = shown.every(({ value }) => isRetarded(value) && B.degreeInX(value.denominator) <= MOST_COMPANION_ORDER);
  const system = matricesOf(report);
  // Entry by entry is the cheaper way while the orders are low.
  const whole = (!byEntry || shown.some(({ value }) => B.degreeInX(value.denominator) > 12)) && system;
  if (!whole && !byEntry) return undefined;
  const outputs = Math.max(...shown.map(({ entry }) => entry.row)) + 1;
  const shared = whole ? simulator(modelOfMatrices(whole), outputs, grid) : undefined;
  const responses = shown.map(({ entry, value }) => {
    const run = whole ? shared : simulator(modelOfEntry(value), 1, grid);
    const { row, column } = whole ? entry : { row: 0, column: 0 };
    return run && { entry, impulse: run('impulse', column)[row], step: run('step', column)[row] };
  });
  return responses.every((response) => response !== undefined) ? responses : undefined;
}

/** Exact Markov parameters. An improper entry starts before sample 0. */
function discreteResponse({ entry, value }: Shown, count: number): Response {
  const { numerator, denominator } = ratioOf(value);
  const { quotient, remainder } = P.divide(numerator, denominator);
  const early = P.isZero(quotient) ? [Q.ZERO] : quotient.toReversed();
  const values = [...early, ...take(markovOfRatio({ numerator: remainder, denominator }), count)].map(Q.toFloat);
  const impulse: Curve = values.map((sample, k) => [k + 1 - early.length, sample]);
  let sum = 0;
  return { entry, impulse, step: impulse.map(([time, sample]) => [time, (sum += sample)]) };
}

function discreteResponses(poles: readonly Pole[], shown: readonly Shown[], witness?: number): Response[] {
  const rates = poles
    .filter(({ re, im }) => re !== 0 || im !== 0)
    .map(({ re, im, multiplicity }) => ({ re: Math.log(Math.hypot(re, im)), im: Math.atan2(im, re), multiplicity }));
  const order = Math.max(...shown.map(({ value }) => B.degreeInX(value.denominator)));
  const count = Math.min(Math.max(around(Math.min(order + settlingTime(rates), 120), witness), 12), MOST_SAMPLES);
  return shown.map((each) => discreteResponse(each, Math.ceil(count)));
}

/** The first nonzero entries, led by the one at fault. Undefined where floats cannot follow the system. */
export function responsesOf(report: Report, transfer: Transfer, witness?: Witness): Response[] | undefined {
  const isWitness = ({ entry }: Shown): boolean => entry.row === witness?.entry.row && entry.column === witness.entry.column;
  const nonzero = entriesOf(transfer.entries).filter(({ value }) => !B.isZero(value.numerator));
  const shown = [...nonzero.filter(isWitness), ...nonzero.filter((each) => !isWitness(each))].slice(0, MOST_CURVES);
  if (shown.length === 0) return [];
  const responses =
    transfer.domain === 'discrete'
      ? discreteResponses(report.summary?.poles ?? [], shown, witness?.time)
      : continuousResponses(report, shown, witness?.time);
  const isDrawable = (curve: Curve): boolean => curve.every(([, value]) => Math.abs(value) < 1e300);
  return responses?.every(({ impulse, step }) => isDrawable(impulse) && isDrawable(step)) ? responses : undefined;
}

/** A delay without a length is drawn as 1. */
export function drawnDelay({ delay }: Report): number {
  return delay?.length ? Q.toFloat(delay.length) : 1;
}
