/** Values and reports as the Markdown of a hover: the value first, then the explanation. */
import { abridge, counted, formatComplex, formatFloat, formatRational } from '../algebra/format.js';
import * as M from '../algebra/matrix.js';
import { undelayed } from '../algebra/quasi/terms.js';
import type { Rational } from '../algebra/rational.js';
import * as F from '../algebra/rational-function.js';
import { hasMatrices } from '../engine/index.js';
import type { Step } from '../engine/index.js';
import type { Measurements } from '../systems/measurements.js';
import { hasDelays, orderOf } from '../systems/state-space.js';
import type { Pole } from '../systems/summary.js';
import { domainOf } from '../systems/target.js';
import { hasDelay, variableOf } from '../systems/transfer.js';
import type { AnyTransfer } from '../systems/transfer.js';
import { growthSentences, growthWords } from './growth.js';
import { asDeclared, initialSentence } from './initial-values.js';
import { atMost, withoutMiddle } from './lists.js';
import { DIGITS, isSameAsTyped, NumberWriter } from './numbers.js';
import type { NumberStyle, Report } from './report.js';
import {
  accuracySentence,
  boundSentence,
  droppedFrom,
  failureTitle,
  hasNewStates,
  improperSentence,
  nameLines,
  soughtFor,
  stabilityOf,
  standingOf,
  standingTitle,
} from './sentences.js';
import { givenOf, readableTables, resultOf } from './shown.js';
import type { Shown } from './shown.js';
import { traitWords } from './source.js';
import type { Traits } from './source.js';
import { formulaLines, letLines, valueLines } from './value-lines.js';
import type { ValueNotation } from './value-lines.js';
import { rangeSentences } from './value-ranges.js';

/** An editor cuts a hover at 100,000 characters, and nobody reads one that is near it. */
const MOST = { matrices: 12, faults: 5, poles: 12, steps: 16 };
/** In characters, for the same reason. */
const LONGEST = { paragraph: 2000, item: 600 };

/** Keeps any text from being read as markup, as a link or as an icon. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>#|~&$!@]|:(?=\/)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)]/gi, '\\$&')
    .trim();
}

export function codeBlock(lines: readonly string[]): string {
  return ['```preal', ...lines, '```'].join('\n');
}

export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** A hover: a block of code, and the paragraphs below it, the most telling first. */
export interface HoverParts {
  readonly block?: string;
  readonly facts: readonly string[];
}

export function hoverParts(block: string | undefined, ...facts: readonly (string | false | undefined)[]): HoverParts {
  return { block, facts: facts.flatMap((fact) => fact || []) };
}

export function markdownOf(parts: HoverParts | undefined): string | undefined {
  return parts && paragraphs(parts.block, ...parts.facts);
}

function formatNumber(value: Rational, style: NumberStyle): string {
  const writer = new NumberWriter(style);
  const text = writer.number(value);
  return writer.isRounded ? `≈ ${text}` : text;
}

function notationOf({ delay, alpha }: Report, style: NumberStyle, variable = 's'): ValueNotation {
  return { style, variable: alpha ? 'λ' : variable, delay: delay?.name, length: delay?.length };
}

/** What the lines below them take for granted. */
function settingLines({ delay, alpha }: Report, isDelayed: boolean): string[] {
  return [
    ...(alpha ? [`alpha = ${formatRational(alpha)} // λ stands for s^alpha`] : []),
    ...(delay && !delay.length && isDelayed ? [`delay ${delay.name}`] : []),
  ];
}

function systemLines(shown: Shown, report: Report, style: NumberStyle): string[] {
  const [{ system, parameters, lengths }, matrices] = [shown, readableTables(shown)];
  const notation = { ...notationOf(report, style), lengths };
  return [
    ...settingLines(report, system.domain === 'continuous' && hasDelays(system)),
    ...letLines(parameters, style),
    ...matrices.slice(0, MOST.matrices).flatMap(({ name, cells, numbers }) => formulaLines(name, cells, notation, numbers)),
    ...(matrices.length > MOST.matrices ? [`// and ${matrices.length - MOST.matrices} more`] : []),
  ];
}

/** As it was typed, and in lowest terms where that says something else. */
function transferLines({ definition }: Report, transfer: AnyTransfer, notation: ValueNotation): string[] {
  const lowest = valueLines('transfer', transfer.entries, notation);
  if (!definition) return lowest;
  const { field, formula, parameters } = definition;
  const typed = valueLines(field, formula.kind === 'matrix' ? formula.rows : [[formula]], notation);
  const heading = field === 'transfer' ? ['// In lowest terms:'] : [];
  return [
    ...letLines(parameters, notation.style),
    ...typed,
    ...(isSameAsTyped(formula, transfer) ? [] : [...heading, ...lowest]),
  ];
}

function sentences(...texts: readonly (string | undefined)[]): string[] {
  return texts.flatMap((text) => (text ? [escapeMarkdown(abridge(text, LONGEST.paragraph))] : []));
}

function namesLine(names: Shown['names']): string {
  return sentences(...nameLines(names)).join(' · ');
}

function faultList(messages: readonly string[]): string {
  return messages
    .slice(0, MOST.faults)
    .map((message) => `- ${escapeMarkdown(abridge(message, LONGEST.item))}`)
    .join('\n');
}

function formatPole({ re, im, multiplicity, exact }: Pole, style: NumberStyle): string {
  const value = exact ? formatNumber(exact, style) : `≈ ${formatComplex(re, im)}`;
  return multiplicity > 1 ? `${value} (${multiplicity} times)` : value;
}

function polesLine({ summary, target, alpha, growth }: Report, style: NumberStyle): string | undefined {
  if (!summary) return undefined;
  const { poles, delayInLoop } = summary;
  const noun = target.kind === 'polynomial' || (growth && !summary.transfer) ? 'Eigenvalues' : alpha ? 'Poles in λ' : 'Poles';
  const names = poles.flatMap((pole) => (pole.im >= 0 ? formatPole(pole, style) : []));
  if (names.length === 0) return undefined;
  return `${noun}${delayInLoop ? ' without the delayed feedback' : ''}: ${atMost(names, MOST.poles).join(', ')}`;
}

function stepList(steps: readonly Step[]): string {
  const shown = withoutMiddle(steps, MOST.steps, 1);
  const items = shown.map(({ title, text, holds, source }) => {
    const mark = holds === undefined ? ':' : holds ? ' ✓' : ' ✗';
    const cited = source ? ` (${escapeMarkdown(source)})` : '';
    return `- **${escapeMarkdown(title)}**${mark} ${escapeMarkdown(abridge(text, LONGEST.item))}${cited}`;
  });
  if (shown !== steps) items.splice(-1, 0, `- ${steps.length - shown.length} more steps are in the preview.`);
  return items.join('\n');
}

function rangesMarkdown({ values }: Report): string[] {
  if (!values) return [];
  const { summary, boundaries, notes } = rangeSentences(values);
  return [summary ? `**${escapeMarkdown(summary)}**` : '', faultList(boundaries), ...sentences(...notes)];
}

/** The matrices of a report, as written or else as computed, and what is known of them. */
export function realizationHover(report: Report, traits: Traits | undefined, style: NumberStyle, isDerived: boolean): HoverParts {
  const { body, verdict, errors } = report;
  const whole = resultOf(report);
  const shown = whole && asDeclared(report, whole);
  const block = shown && codeBlock(systemLines(shown, report, style));
  if (errors?.length) return hoverParts(block, '**This statement has an error**', faultList(errors));
  const poles = polesLine(report, style);
  const derivation =
    verdict && isDerived && stepList(verdict.steps.filter((step) => hasMatrices(verdict) || step.text !== verdict.reason));
  if (!shown) {
    if (!verdict || hasMatrices(verdict)) return hoverParts(undefined, 'Searching…', poles);
    return hoverParts(
      undefined,
      `**${escapeMarkdown(failureTitle(report, verdict))}.** ${sentences(verdict.reason).join('')}`,
      ...rangesMarkdown(report),
      poles,
      derivation,
    );
  }
  const standing = standingOf(body?.findings ?? []);
  const sought = soughtFor(report);
  const result = shown.origin === 'given' ? 'Positive as given' : `${shown.fitted ? 'Fitted' : 'Computed'} ${sought}`;
  const title = !body
    ? result
    : standing === 'verified' && report.target.kind !== 'measurements'
      ? 'Verified'
      : standingTitle(report, standing);
  const words = traits && standing === 'verified' ? traitWords(traits) : [];
  const facts = [
    improperSentence(report),
    accuracySentence(report, shown),
    droppedFrom(report, shown),
    boundSentence(shown),
    initialSentence(report, shown),
  ];
  return hoverParts(
    block,
    [`**${title}**`, ...words, ...(hasNewStates(report, shown) ? ['new states'] : [])].join(' · '),
    faultList(body?.findings.map(({ message }) => message) ?? []),
    ...(standing === 'verified' ? sentences(...facts) : []),
    ...rangesMarkdown(report),
    ...sentences(report.onFormulas),
    namesLine(shown.names),
    poles,
    ...(hasMatrices(verdict) && isDerived ? sentences(...verdict.notes) : []),
    derivation,
  );
}

function measurementsHover({ name, comment }: Report, { domain, signal, times, outputs }: Measurements): HoverParts {
  const [first, last] = [times[0], times[times.length - 1]].map((time) => formatFloat(time, DIGITS));
  const facts = [
    `${domain} time`,
    `measured ${signal} response`,
    `${counted(times.length, 'row')}, from time ${first} to ${last}`,
    counted(outputs.length, 'output'),
  ];
  return hoverParts(
    undefined,
    `**${escapeMarkdown(name)}** · ${facts.join(' · ')}`,
    comment && escapeMarkdown(abridge(comment, LONGEST.paragraph)),
  );
}

/** A system itself: its transfer or matrices, order, poles and stability. */
export function systemHover(report: Report, style: NumberStyle): HoverParts {
  const { name, target, summary, comment, sample, alpha, growth, implied } = report;
  const domain = domainOf(target);
  const notation = notationOf(report, style, variableOf(domain));
  if (target.kind === 'polynomial') return hoverParts(codeBlock(valueLines(name, [[F.ratio(target.polynomial)]], notation)));
  if (target.kind === 'measurements') return measurementsHover(report, target.measurements);
  const transfer = target.kind === 'transfer' ? target.transfer : summary?.transfer;
  const whole = givenOf(report);
  const given = whole && asDeclared(report, whole);
  const lines = [
    ...(given ? systemLines(given, report, style) : settingLines(report, transfer !== undefined && hasDelay(transfer))),
    ...(transfer ? transferLines(report, transfer, notation) : []),
  ];
  const size = target.kind === 'transfer' ? target.transfer.entries : undelayed(target.system.D);
  const states = target.kind === 'matrices' ? orderOf(target.system) : undefined;
  const facts = [
    `${domain} time`,
    ...(alpha ? [`fractional order ${formatNumber(alpha, style)}`] : []),
    ...(sample ? [`sample time ${formatNumber(sample, style)}`] : []),
    ...(implied?.inputs && implied.outputs ? [] : [`${counted(M.width(size), 'input')}, ${counted(size.length, 'output')}`]),
    ...(states === undefined ? [] : [counted(states, 'state')]),
    ...(summary?.transfer
      ? traitWords({ order: summary.degree, stable: stabilityOf(summary, alpha) })
      : growth
        ? growthWords({ stable: growth.stable }, domain)
        : []),
  ];
  return hoverParts(
    codeBlock(lines),
    `**${escapeMarkdown(name)}** · ${facts.join(' · ')}`,
    growth && sentences(...growthSentences(growth, domain, given?.names.states)).join(' '),
    // The transfer keeps a column for the initial values.
    namesLine(
      given
        ? { ...given.names, ...(given.initial && transfer && { inputs: whole.names.inputs }) }
        : { ...report.names, states: undefined },
    ),
    ...sentences(given && initialSentence(report, given)),
    polesLine(report, style),
    comment && escapeMarkdown(abridge(comment, LONGEST.paragraph)),
  );
}
