/** The page of the preview. scripts/build.mjs keeps this folder in a bundle of its own, loaded at the first call. */
import * as M from '../../algebra/matrix.js';
import * as F from '../../algebra/rational-function.js';
import type { Step } from '../../engine/index.js';
import { hasMatrices } from '../../engine/index.js';
import { domainOf } from '../../systems/target.js';
import { hasDelay } from '../../systems/transfer.js';
import type { AnyTransfer } from '../../systems/transfer.js';
import { asDeclared, initialSentence } from '../initial-values.js';
import { withoutMiddle } from '../lists.js';
import { isSameAsTyped } from '../numbers.js';
import type { Constant, NumberStyle, Report } from '../report.js';
import { droppedFrom, nameLines } from '../sentences.js';
import { givenOf, readableTables, resultOf } from '../shown.js';
import type { Shown } from '../shown.js';
import { diagram } from './diagram/index.js';
import { dynamics } from './dynamics.js';
import { growthSection } from './growth.js';
import { heading, markup, paragraph, remark, section } from './html.js';
import type { Html } from './html.js';
import { plots } from './plots/index.js';
import { measuredPlots } from './plots/measurements.js';
import { rangeLine } from './range-line.js';
import { typeset, Typesetter } from './typeset.js';
import { banners } from './verdict.js';

/** The page is drawn again on each edit, so its lists are cut short. Exports are whole. */
const MOST_MATRICES = 12;
const MOST_PARAMETERS = 40;
const MOST_STEPS = 40;
/** The end of a list of matrices is kept, because C and D stand there. */
const LAST_MATRICES = 4;
/** Typesetting is the slow part, so later steps keep only their text. */
const MOST_FORMULAS = 12;

const TITLES = { written: 'Matrices as written', given: 'Matrices as given', computed: 'Computed matrices' };

function header(report: Report): Html {
  const { name, comment, target, request, alpha, ranges } = report;
  const kind = `${target.kind === 'polynomial' ? 'polynomial' : `${alpha ? 'fractional' : domainOf(target)} system`} · ${request.form}`;
  const about = comment && markup`<div class="comment">${paragraph(comment)}</div>`;
  return markup`<header>${heading(name, kind, ranges?.system)}${about}</header>`;
}

function problem(report: Report, transfer: AnyTransfer | undefined, writer: Typesetter): Html | undefined {
  const { target, delay, alpha, ranges, definition } = report;
  if (target.kind === 'polynomial') {
    return section('Polynomial', writer.functions([[F.ratio(target.polynomial)]], `p(${writer.x})`, ranges?.system));
  }
  if (!transfer) return undefined;
  const meanings = [
    alpha && `\\lambda = s^{${writer.number(alpha)}}`,
    hasDelay(transfer) && !delay?.length && `${writer.delayed(1n)} = e^{-d s} \\text{ for a delay } d`,
  ];
  const name = transfer.domain === 'discrete' ? 'T(z)' : 'T(s)';
  const left = definition?.field === 'transfer' ? name : `\\text{${definition?.field}}`;
  const typed = definition && writer.formula(definition.formula, left, ranges?.system);
  const isRepeated = definition && isSameAsTyped(definition.formula, transfer);
  const value = [typed, !isRepeated && writer.functions(transfer.entries, name, ranges?.system)];
  const notes = meanings.map((latex) => latex && markup`<div class="formula">${typeset(latex)}</div>`);
  return section('Transfer', [
    parameterTable(definition?.parameters ?? [], writer),
    markup`<div class="formulas">${value}${notes}</div>`,
  ]);
}

function parameterTable(parameters: readonly Constant[], writer: Typesetter): Html | false {
  const shown = parameters.slice(0, MOST_PARAMETERS);
  const number = writer.styleFor(shown.flatMap(({ value, formula }) => (formula ? [] : value)));
  const rows = shown.map(
    (each) =>
      markup`<tr><td>${typeset(writer.name(each.name))}</td><td>${typeset(writer.parameter(each, number))}</td><td>${each.meaning}</td></tr>`,
  );
  const more = shown.length < parameters.length && remark(`${parameters.length - shown.length} more are not shown.`);
  return rows.length > 0 && markup`<table class="parameters">${rows}</table>${more}`;
}

function matrices(report: Report, shown: Shown, writer: Typesetter): Html {
  const [{ ranges }, { origin, realized, fitted, names, lengths }] = [report, shown];
  const [all, dropped] = [readableTables(shown), droppedFrom(report, shown)];
  const kept = withoutMiddle(all, MOST_MATRICES, LAST_MATRICES);
  const typed = origin === 'computed' ? {} : (ranges?.matrices ?? {});
  const whole = origin === 'given' ? ranges?.system : ranges?.statement;
  const formulas = kept.map((table) => {
    const range = typed[table.name] ?? typed[`${table.letter}0`] ?? whole;
    return [writer.table(table, lengths, range), table.numbers && writer.values({ ...table, cells: table.numbers }, range)];
  });
  return section(fitted && origin === 'computed' ? 'Fitted model' : TITLES[origin], [
    parameterTable(shown.parameters, writer),
    markup`<div class="formulas">${formulas}</div>`,
    kept.length < all.length && remark(`${all.length - kept.length} more matrices are not shown.`),
    nameLines(names).length > 0 && paragraph(nameLines(names).join(' · ')),
    [dropped, initialSentence(report, shown), report.onFormulas].map((text) => text && paragraph(text)),
    origin !== 'written' && (realized ?? fitted)?.notes.map(paragraph),
  ]);
}

function derivation(caption: string, steps: readonly Step[], writer: Typesetter): Html | false {
  const shown = withoutMiddle(steps, MOST_STEPS, 2);
  const items = shown.map(({ title, text, holds, source, formula }, k) => {
    const outcome = holds === undefined ? 'plain' : holds ? 'holds' : 'fails';
    const value = formula && M.width(formula) > 0 && k < MOST_FORMULAS && writer.functions(formula);
    return markup`<li class="${outcome}"><h3>${title} <cite>${source}</cite></h3>${paragraph(text)}${value}</li>`;
  });
  const omitted =
    shown.length < steps.length && remark(`${steps.length - shown.length} steps before the last two are not shown.`);
  return steps.length > 0 && section(caption, [markup`<ol class="steps">${items}</ol>`, omitted]);
}

/** A fragment of HTML without scripts, styled by media/preview.css. Its size and the work for it are bounded. */
export function previewHtml(report: Report, style: NumberStyle): string {
  const { target, summary, verdict, body, errors } = report;
  const transfer = target.kind === 'transfer' ? target.transfer : summary?.transfer;
  const writer = new Typesetter(style, report);
  const result = resultOf(report);
  const whole = result ?? givenOf(report);
  const shown = whole && asDeclared(report, whole);
  // The steps end in a verification, which must not be read as one of the matrices as written.
  const caption = body && hasMatrices(verdict) ? 'Derivation of the computed matrices' : 'Derivation';
  const sections = [
    header(report),
    banners(report, result),
    rangeLine(report.values),
    growthSection(report),
    target.kind === 'measurements'
      ? measuredPlots(report, target.measurements, result?.system)
      : problem(report, transfer, writer),
    shown && matrices(report, shown, writer),
    shown && diagram(report, shown, writer),
    transfer && target.kind !== 'measurements' && plots(report, transfer, result),
    dynamics(report, transfer),
    derivation(caption, errors?.length ? [] : (verdict?.steps ?? []), writer),
  ];
  const rounding = writer.rounded && remark('Some numbers on this page are rounded. Files and exports keep them whole.');
  return markup`${sections}${rounding}`.markup;
}
