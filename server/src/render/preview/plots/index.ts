/** The responses of a report, with the witness marked and the shown matrices' own drawn over them. */
import * as B from '../../../algebra/bivariate.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import { attempt } from '../../../algebra/steps.js';
import { isRetarded } from '../../../systems/split.js';
import { haveSameMatrices, inputsOf, outputsOf } from '../../../systems/state-space.js';
import type { AnySystem } from '../../../systems/state-space.js';
import type { Summary } from '../../../systems/summary.js';
import { hasDelay, isProper } from '../../../systems/transfer.js';
import type { AnyTransfer } from '../../../systems/transfer.js';
import type { Report } from '../../report.js';
import type { Shown } from '../../shown.js';
import { markup, remark, section } from '../html.js';
import type { Html } from '../html.js';
import { LARGEST_DRAWN, semilogChoice } from './chart.js';
import { TITLES } from './curves.js';
import { channelName, legend } from './legend.js';
import { responsePlot, semilogAxis } from './response-plot.js';
import type { Plot } from './response-plot.js';
import { MOST_CURVES, responsesOf } from './responses.js';
import type { PlottedResponses, MarkedEntry } from './responses.js';
import type { ResponseCurves } from '../../../systems/response/index.js';
import type { Curve, TestSignal } from '../../../systems/response/simulate.js';
import { drawnDelay } from './timing.js';

/** The preview is made between keystrokes, so each simulation gets a fraction of a second. */
const SIMULATION_STEPS = 300e6;

/** The inputs that share a section: the one that stands for the initial values, or all others. */
type Source = 'initial' | 'inputs';

/** Every move of the cursor asks for the page again, and a summary lives as long as its system is unchanged. */
const latest: Partial<
  Record<Source, { readonly summary: Summary; readonly key: string; readonly responses?: PlottedResponses }>
> = {};
const overlays = new WeakMap<PlottedResponses, { readonly system: AnySystem; readonly curves?: ResponseCurves[] }>();

function sourceOf({ initial }: Report, { entries }: AnyTransfer, input: number): Source {
  return initial && input === M.width(entries) - 1 ? 'initial' : 'inputs';
}

function simulate(
  report: Report,
  summary: Summary,
  transfer: AnyTransfer,
  source: Source,
  witness?: MarkedEntry,
): PlottedResponses | undefined {
  const { delay, alpha, verdict, request, initial } = report;
  const numbers = [delay?.length, alpha].map((value) => value && Q.toFloat(value));
  const key = JSON.stringify([numbers, witness, verdict?.status, request.form, Boolean(initial)]);
  if (latest[source]?.summary !== summary || latest[source].key !== key) {
    const isWanted = (input: number): boolean => sourceOf(report, transfer, input) === source;
    latest[source] = {
      summary,
      key,
      responses: attempt(SIMULATION_STEPS, () => responsesOf(report, transfer, witness, isWanted)),
    };
  }
  return latest[source].responses;
}

function simulateOver(over: PlottedResponses, system: AnySystem): ResponseCurves[] | undefined {
  const known = overlays.get(over);
  if (!known || !haveSameMatrices(known.system, system))
    overlays.set(over, { system, curves: attempt(SIMULATION_STEPS, () => over.of(system)) });
  return overlays.get(over)?.curves;
}

/** Exact computed matrices would only repeat the system's curve. */
function isWorthOverlaying({ origin, system, realized }: Shown, { entries }: AnyTransfer): boolean {
  const fits = outputsOf(system) === entries.length && inputsOf(system) === M.width(entries);
  return fits && (origin === 'written' || realized?.exact === false);
}

/** `unit` is the time from one sample to the next, or 1. */
function clockOf({ sample, delay }: Report, transfer: AnyTransfer): { unit: number; label: string } {
  if (transfer.domain === 'continuous') {
    return { unit: 1, label: hasDelay(transfer) && !delay?.length ? 'time, with a delay of 1' : 'time' };
  }
  const unit = sample ? Q.toFloat(sample) : 0;
  return unit > 1 / LARGEST_DRAWN && unit < LARGEST_DRAWN ? { unit, label: 'time' } : { unit: 1, label: 'sample' };
}

function witnessOf(report: Report): (MarkedEntry & { value?: number }) | undefined {
  const { verdict, body, alpha } = report;
  if (verdict?.status !== 'impossible') {
    const entry = body?.findings.find(({ transferEntry }) => transferEntry)?.transferEntry;
    return entry && { entry };
  }
  const { mark, culprit } = verdict;
  if (!culprit?.entry) return undefined;
  // At a fractional order, the witness is a time of the ordinary system in λ.
  if (mark?.on !== 'impulse-response' || alpha) return { entry: culprit.entry };
  return { entry: culprit.entry, time: mark.time + (mark.delays ?? 0) * drawnDelay(report), value: mark.value };
}

function whyNotDrawn({ alpha }: Report, transfer: AnyTransfer): string {
  if (!transfer.entries.flat().every(isRetarded)) return 'a delay multiplies the highest power of s in a denominator';
  if (alpha && !isProper(transfer)) return 'the transfer is improper';
  return 'the order is too high, or the numbers are too far apart';
}

function remarksOn(report: Report, transfer: AnyTransfer, source: Source): (string | false)[] {
  const own = transfer.entries.flatMap((row) => row.filter((_, input) => sourceOf(report, transfer, input) === source));
  const entries = own.filter(({ numerator }) => !B.isZero(numerator));
  const jumps = entries.some(({ numerator, denominator }) => B.degreeInX(numerator) >= B.degreeInX(denominator));
  return [
    entries.length === 0 && 'The responses are zero.',
    entries.length > MOST_CURVES &&
      `The plots show ${MOST_CURVES} of the ${entries.length} nonzero ${source === 'initial' ? 'outputs' : 'entries'}.`,
    source === 'initial' && hasDelay(transfer) && 'Before time 0, every state is 0.',
    transfer.domain === 'continuous' && jumps && 'Impulses that pass straight to the output are not drawn.',
  ];
}

function plotsOf(report: Report, summary: Summary, transfer: AnyTransfer, shown: Shown | undefined, source: Source): Html {
  const [found, isInitial] = [witnessOf(report), source === 'initial'];
  const witness = found && sourceOf(report, transfer, found.entry.column) === source ? found : undefined;
  const title = isInitial ? 'Response from the initial values' : 'Responses';
  const responses = simulate(report, summary, transfer, source, witness);
  if (!responses) return section(title, remark(`The responses are not drawn: ${whyNotDrawn(report, transfer)}.`));
  const { entries, curves, logarithmicFrom } = responses;
  const overlay = shown && isWorthOverlaying(shown, transfer) ? simulateOver(responses, shown.system) : undefined;
  const overlayName = shown?.origin === 'written' ? 'matrices as written' : 'computed matrices';
  const { unit, label: timeLabel } = clockOf(report, transfer);
  const isNamed = transfer.entries.flat().length > 1 || report.names?.outputs !== undefined;
  const names = entries.map(
    (entry) => (isInitial && report.names?.outputs?.[entry.row]) || (isNamed ? channelName(report, entry) : 'system'),
  );
  const plotOf = (kind: TestSignal): Plot => {
    const timed = (response: ResponseCurves): Curve =>
      response[kind].flatMap(([time, value]): Curve => (Math.abs(value) < LARGEST_DRAWN ? [[time * unit, value]] : []));
    const series = curves.flatMap((response, k): Plot['series'] => [
      { label: names[k], style: `series-${k}`, curve: timed(response), isOverlay: false },
      ...(overlay ? [{ label: overlayName, style: 'overlay', curve: timed(overlay[k]), isOverlay: true }] : []),
    ]);
    const { time = Infinity, value = Infinity } = witness ?? {};
    const isMarked = kind === 'impulse' && time <= curves[0].impulse.at(-1)![0] && Math.abs(value) < LARGEST_DRAWN;
    return {
      kind,
      title: isInitial ? 'Outputs, with no input' : TITLES[kind],
      series: series.filter(({ curve }) => curve.length > 0),
      discrete: transfer.domain === 'discrete',
      timeLabel,
      logarithmicFrom,
      witness: isMarked ? [time * unit, value] : undefined,
    };
  };
  const keys = legend([
    ...(isNamed || overlay ? names.map((name, k) => [`series-${k}`, name] as const) : []),
    ...(overlay?.length ? [['overlay', overlayName] as const] : []),
  ]);
  const drawn = curves.length > 0 ? [plotOf('impulse'), ...(isInitial ? [] : [plotOf('step')])] : [];
  const figures = drawn.length > 0 && markup`<div class="plots">${drawn.map(responsePlot)}</div>`;
  const choices = [
    logarithmicFrom !== undefined && markup`<label><input type="checkbox" name="logarithmic" checked>Logarithmic</label>`,
    drawn.some(semilogAxis) && semilogChoice(),
  ];
  return section(title, [figures, keys, remarksOn(report, transfer, source).map((text) => text && remark(text))], choices);
}

export function plots(report: Report, transfer: AnyTransfer, shown: Shown | undefined): Html | undefined {
  const { summary } = report;
  const sources = new Set(transfer.entries[0].map((_, input) => sourceOf(report, transfer, input)).reverse());
  return summary && markup`${[...sources].map((source) => plotsOf(report, summary, transfer, shown, source))}`;
}
