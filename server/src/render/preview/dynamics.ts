/** The figures that people quote of a system: its gain, its poles with their half-lives, and its zeros. */
import * as B from '../../algebra/bivariate.js';
import { formatRounded } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import { rootsOf } from '../../algebra/roots/index.js';
import { attempt } from '../../algebra/steps.js';
import { steadyStateGain } from '../../systems/split.js';
import type { Pole } from '../../systems/summary.js';
import { domainOf } from '../../systems/target.js';
import { entriesOf } from '../../systems/transfer.js';
import type { AnyTransfer } from '../../systems/transfer.js';
import { ROUND_OFF } from '../growth.js';
import { atMost } from '../lists.js';
import type { Report } from '../report.js';
import { stabilityOf } from '../sentences.js';
import { markup, remark, section, shortNumber, withMinus } from './html.js';
import type { Html } from './html.js';
import { channelName } from './plots/legend.js';
import { isPlaceable, poleMap } from './plots/pole-map.js';

/** Longer tables would push the plots off the screen. */
const MOST_POLES = 12;
const MOST_CHANNELS = 9;
const MOST_ZEROS = 8;
/** For each entry, because the preview is made between keystrokes. */
const ZERO_STEPS = 5e6;

function table(titles: readonly (string | false)[], rows: readonly (readonly (string | false)[])[]): Html | false {
  const cells = (texts: readonly (string | false)[], isHead = false): (Html | false)[] =>
    texts.map((text, k) => titles[k] !== false && (isHead ? markup`<th>${text}</th>` : markup`<td>${text}</td>`));
  const body = rows.map((row) => markup`<tr>${cells(row)}</tr>`);
  return rows.length > 0 && markup`<table class="figures"><tr>${cells(titles, true)}</tr>${body}</table>`;
}

function nameOf({ re, im, multiplicity }: Pole): string {
  const value = im === 0 ? shortNumber(re) : `${shortNumber(re)} ± ${shortNumber(im)}i`;
  return multiplicity > 1 ? `${value} (${multiplicity} times)` : value;
}

/** The rate at which a pole's mode decays, per unit of time or else per sample. */
function decayRate({ re, im, exact }: Pole, report: Report): number {
  if (domainOf(report.target) !== 'discrete') return -re;
  // A float of 0.999… keeps few digits of its distance from 1.
  const logarithm = exact ? Math.log1p(Q.toFloat(Q.sub(Q.abs(exact), Q.ONE))) : Math.log(Math.hypot(re, im));
  return -logarithm / (report.sample ? Q.toFloat(report.sample) : 1);
}

function poleTable(report: Report, title: string, poles: readonly Pole[], hasModes: boolean): Html {
  const upper = poles.filter(({ im }) => im >= 0);
  const unit = domainOf(report.target) === 'discrete' && !report.sample ? ' (samples)' : '';
  const rows = upper.slice(0, MOST_POLES).map((pole) => {
    const rate = decayRate(pole, report);
    // On the edge of stability, round-off alone would give a half-life.
    const isLasting = !pole.exact && Math.abs(rate) < ROUND_OFF * Math.hypot(pole.re, pole.im);
    const time = (factor: number): string => shortNumber(factor / Math.abs(rate));
    if (isLasting || !Number.isFinite(rate) || !Number.isFinite(1 / rate)) return [nameOf(pole), '–', '–'];
    return [nameOf(pole), ...(rate > 0 ? [time(Math.LN2), time(1)] : [`doubles in ${time(Math.LN2)}`, '–'])];
  });
  const more = upper.length > MOST_POLES && remark(`${upper.length - MOST_POLES} more are not listed.`);
  return markup`${table([title, hasModes && `Half-life${unit}`, hasModes && `Time constant${unit}`], rows)}${more}`;
}

/** Undefined where they are too costly, or where several delays make them infinitely many. */
function zerosOf({ numerator }: QuasiFunction): Pole[] | undefined {
  const terms = coefficientsIn(numerator).filter((term) => !P.isZero(term));
  const zeros = terms.length === 1 ? attempt(ZERO_STEPS, () => rootsOf(terms[0])) : undefined;
  return zeros?.every(isPlaceable) ? zeros.sort((a, b) => b.re - a.re) : undefined;
}

function listOf(zeros: readonly Pole[] | undefined): string {
  const names = zeros?.filter(({ im }) => im >= 0).map(nameOf);
  return names ? atMost(names, MOST_ZEROS).join(', ') || 'none' : 'not listed';
}

function gainOf(entry: QuasiFunction, { domain }: AnyTransfer): string {
  const gain = attempt(ZERO_STEPS, () => steadyStateGain(domain, entry));
  return gain ? withMinus(formatRounded(gain)) : '–';
}

export function dynamics(report: Report, transfer: AnyTransfer | undefined): Html | false {
  const { verdict, target, alpha } = report;
  if (!report.summary) return false;
  const visible = transfer && !alpha ? report.summary.visible : undefined;
  const summary = visible ? { ...report.summary, ...visible, stable: true } : report.summary;
  const all = entriesOf(transfer?.entries ?? []);
  const nonzero = all.filter(({ value }) => !B.isZero(value.numerator));
  const channels = nonzero.slice(0, MOST_CHANNELS).map((channel) => ({ ...channel, zeros: zerosOf(channel.value) }));
  const inLambda = alpha ? ' in λ' : '';
  const hasGain = stabilityOf(summary, alpha) !== false;
  const totalName = transfer?.domain === 'discrete' ? 'Sum over all steps' : 'Area under the curve';
  const isAllInitial = report.initial && all.every(({ entry }) => entry.column === 0);
  const entries =
    transfer &&
    table(
      [all.length > 1 && 'Entry', hasGain && (isAllInitial ? totalName : 'Steady-state gain'), `Zeros${inLambda}`],
      channels.map(({ entry, value, zeros }) => [channelName(report, entry), hasGain && gainOf(value, transfer), listOf(zeros)]),
    );
  const [isPolynomial, isMatrix] = [target.kind === 'polynomial', report.growth && !transfer];
  const poles = summary.poles.every(isPlaceable) ? summary.poles : [];
  const zeros = (all.length === 1 && channels[0]?.zeros) || [];
  const mark = verdict?.status === 'impossible' ? verdict.mark : undefined;
  const hasModes = !isPolynomial && !summary.delayInLoop && !alpha;
  const tables = [
    entries,
    transfer &&
      report.initial &&
      hasGain &&
      !isAllInitial &&
      remark(`For the initial values, the gain is the ${totalName.toLowerCase()}.`),
    channels.length < nonzero.length && remark(`${nonzero.length - channels.length} more nonzero entries are not listed.`),
    poleTable(report, isPolynomial ? 'Root' : isMatrix ? 'Eigenvalue' : `Pole${inLambda}`, poles, hasModes),
    visible &&
      remark('These are the poles of the transfer. The states also have a mode that does not decay, and that it does not show.'),
    summary.delayInLoop && remark('A delay in a loop gives infinitely many poles. These are the poles without that feedback.'),
  ];
  const map = poleMap(report, poles, zeros, mark);
  const title = isPolynomial ? 'Roots' : isMatrix ? 'Eigenvalues' : 'Gain, poles and zeros';
  return (poles.length > 0 || channels.length > 0) && section(title, markup`<div class="plots"><div>${tables}</div>${map}</div>`);
}
