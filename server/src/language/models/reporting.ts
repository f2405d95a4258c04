/** Gathers what is known of a statement for the views: hovers, lenses, the preview and exports. */
import * as M from '../../algebra/matrix.js';
import type { Vector } from '../../algebra/matrix.js';
import { hasMatrices, summaryJob, systemJob } from '../../engine/index.js';
import type { AnyVerdict, Fitted, Lookup, Realized } from '../../engine/index.js';
import type { Omission } from '../../protocol.js';
import type { Names, Ranges, Report } from '../../render/report.js';
import type { Traits } from '../../render/source.js';
import { DELAYED_LETTERS, stretchSystem, termsOf } from '../../systems/delays/terms.js';
import type { DelayedLetter } from '../../systems/delays/terms.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { subjectFor } from '../analysis.js';
import type { Analysis, Subject } from '../analysis.js';
import { inTypedTerms } from '../checks/entries.js';
import { traitsOf, verdictSentence } from '../checks/sentences.js';
import { commentAbove } from '../comments.js';
import type { Diagnostic } from '../diagnostic.js';
import type { Block, Realize, Statement, System } from '../generated/ast.js';
import { spanOf } from '../nodes.js';
import { impliedOf } from './bodies.js';
import { growthOfModel, isStateMatrix } from './growth.js';
import { headingsOf } from './headings.js';
import { keyOfSystem } from './model.js';
import type { Model } from './model.js';
import { DEFAULT_FORM } from './requests.js';
import { layoutInLets } from './structure.js';
import { keptStates, typedBody, typedFormula, typedModel, typedResult } from './typed.js';
import { valueRangesOf } from './varying.js';

/** A lower bound holds for realizations of its own kind: an E or more delays can do with fewer states. */
function isBoundedBy(body: AnySystem, { system }: Realized): boolean {
  const longest = (each: AnySystem, letter: DelayedLetter): bigint => termsOf(each, letter).at(-1)?.power ?? 0n;
  const isPlainer = DELAYED_LETTERS.every((letter) => longest(body, letter) <= longest(system, letter));
  return isPlainer && !body.E === !system.E;
}

/** Of a verified body, or else of the computed matrices. Undefined where there are neither. */
export function traitsOfSubject({ body, claim, solve }: Subject, budget: number, lookup: Lookup): Traits | undefined {
  if (typeof body === 'string' || (claim && !lookup(claim)?.every(({ code }) => code === 'pattern' || code === 'stale-fit')))
    return undefined;
  const verdict = lookup(solve);
  if (!body) return hasMatrices(verdict) ? traitsOf(verdict) : undefined;
  const order = orderOf(body.system);
  const minimal = verdict?.status === 'realized' && verdict.lowerBound === order && isBoundedBy(body.system, verdict);
  const improper = verdict?.status === 'realized' && Boolean(verdict.improper);
  const stability = lookup(systemJob('stability', keyOfSystem(body.system), body.system, budget));
  return {
    order,
    minimal,
    stable: stability?.stable,
    rounded: body.target.kind !== 'measurements' && claim?.request.options.tolerance !== undefined,
    improper,
  };
}

function initialIn(analysis: Analysis, model: Model, block: Block | undefined, values: Vector | undefined): Report['initial'] {
  return (
    values &&
    block &&
    (model.domain === 'discrete' ? { values, formulas: layoutInLets(analysis.formulas, model, block)?.initial } : {})
  );
}

/** A model with no question put to it. */
export function reportOfModel(analysis: Analysis, model: Model, lookup?: Lookup): Report {
  const { declaration, target, unit, sample, alpha, names } = model;
  const growth = lookup && growthOfModel(model, analysis.budget, lookup);
  const summary = isStateMatrix(model)
    ? growth?.eigenvalues && {
        degree: M.width(model.matrices[0].value.rows),
        poles: growth.eigenvalues,
        delayInLoop: false,
        stable: growth.stable,
      }
    : target.kind === 'measurements'
      ? undefined
      : lookup?.(summaryJob({ ...model, target }, analysis.budget))?.summary;
  const comment = commentAbove(analysis, declaration);
  return {
    name: declaration.name,
    comment,
    headings: lookup && headingsOf(model, comment),
    target,
    typed: typedModel(model),
    definition: lookup && target.kind === 'transfer' ? typedFormula(model) : undefined,
    request: { form: DEFAULT_FORM, options: {} },
    delay: unit,
    sample,
    alpha,
    names,
    initial: declaration.$type === 'System' ? initialIn(analysis, model, declaration.block, model.initial) : undefined,
    implied: impliedOf(model),
    growth: growth && { ...growth, states: names?.states },
    // A fractional system may be stable with poles to the right of the axis.
    summary: alpha && summary?.stable === false ? { ...summary, stable: undefined } : summary,
  };
}

/** A result keeps the names of the ports, and those of the states where they are the given ones or a declared form's. */
export function namesOfResult(
  { model, form }: Subject,
  verdict: AnyVerdict | Pick<Realized, 'system' | 'states' | 'dropped'> | undefined,
): Names {
  const [given, kept] = [model.names?.states, verdict && 'states' in verdict ? keptStates(verdict) : undefined];
  return { ...model.names, states: given && kept?.map((state) => given[state]), ...form?.names };
}

/** With the user's names in a refusal, and with their formulas and lets in a result. */
function inWords(subject: Subject, verdict: AnyVerdict): AnyVerdict {
  if (verdict.status === 'realized') return { ...verdict, parametric: typedResult(subject.model, verdict) };
  return hasMatrices(verdict) ? verdict : { ...verdict, reason: verdictSentence(subject, verdict) };
}

/** In a delay unit that is `factor` times shorter. The formulas and the mark of the old one would mislead. */
function stretched(verdict: AnyVerdict, factor: bigint): AnyVerdict {
  if (factor === 1n || verdict.status === 'fitted') return verdict;
  const steps = verdict.steps.map((step) => ({ ...step, formula: undefined }));
  if (verdict.status === 'realized')
    return { ...verdict, steps, parametric: undefined, system: stretchSystem(verdict.system, factor) };
  return verdict.status === 'impossible' ? { ...verdict, steps, mark: undefined } : { ...verdict, steps };
}

/** Measurements have no poles and no unit of delay, so a report takes those of the matrices that it shows. */
function withFit(report: Report, analysis: Analysis, lookup: Lookup, brief: boolean): Report {
  const { verdict, body } = report;
  // Exports keep all ten digits, and readers get the few that count.
  const fit: Fitted | undefined = verdict?.status !== 'fitted' ? undefined : brief ? verdict : { ...verdict, ...verdict.short };
  const system = body?.system ?? fit?.system;
  const job = system && !brief && summaryJob({ key: keyOfSystem(system), target: { kind: 'matrices', system } }, analysis.budget);
  const delay = body ? report.delay : fit?.delay && { name: 'w', length: fit.delay };
  return { ...report, verdict: fit ?? verdict, delay, summary: job ? lookup(job)?.summary : undefined };
}

/** The conditions are those of the computed formulas, so a body gets them only where it has the same matrices. */
function formulaNote({ request, solve, body }: Subject, lookup: Lookup): string | undefined {
  const verdict = request.options.formulas ? lookup(solve) : undefined;
  if (verdict?.status === 'fitted') return 'There are numbers in place of formulas, because the system is measured.';
  if (verdict?.status !== 'realized') return undefined;
  return !body || (typeof body === 'object' && keyOfSystem(body.system) === keyOfSystem(verdict.system))
    ? verdict.onFormulas
    : undefined;
}

/** `brief` leaves out what an export does not use: the summary, and the search where there is a body. */
export function reportOf(analysis: Analysis, subject: Subject, lookup: Lookup, brief = false): Report {
  const report = {
    ...plainReportOf(analysis, subject, lookup, brief),
    values: valueRangesOf(analysis, subject, lookup),
    onFormulas: formulaNote(subject, lookup),
  };
  return report.target.kind === 'measurements' ? withFit(report, analysis, lookup, brief) : report;
}

function plainReportOf(analysis: Analysis, subject: Subject, lookup: Lookup, brief: boolean): Report {
  const { model, request, body, claim } = subject;
  const given = reportOfModel(analysis, model, brief ? undefined : lookup);
  const report = { ...given, request, ...(subject.form?.initial && { initial: { formulas: subject.form.initial } }) };
  if (typeof body === 'string') return { ...report, errors: errorsOf(analysis, subject.statement) };
  if (!body || !claim) {
    const verdict = lookup(subject.solve);
    return {
      ...report,
      names: subject.form && hasMatrices(verdict) ? namesOfResult(subject, verdict) : model.names,
      verdict: verdict && inWords(subject, verdict),
    };
  }
  const findings = lookup(claim)?.map((finding) => inTypedTerms(finding, body.block, body, body.names)) ?? [
    { code: 'undecided', message: 'The check of these matrices has not finished.' },
  ];
  const verdict = brief ? undefined : lookup(subject.solve);
  const { target, unit, stretch } = body;
  return {
    ...report,
    target,
    typed: stretch.target === 1n ? report.typed : undefined,
    delay: unit,
    summary: stretch.target === 1n ? report.summary : report.summary && { ...report.summary, transfer: undefined },
    verdict: verdict && stretched(inWords(subject, verdict), stretch.target),
    alpha: body.alpha,
    initial: initialIn(analysis, model, body.block, body.initial) ?? report.initial,
    names: { ...model.names, states: undefined, ...body.names },
    body: { system: body.system, findings, parametric: typedBody(body) },
  };
}

/** The name of the system that a statement is or names. */
export function nameOf(statement: System | Realize): string {
  return (statement.$type === 'System' ? statement.name : statement.target?.$refText) ?? '';
}

/** Why a statement has no answer: its own errors, or else those of its system. */
export function errorsOf(analysis: Analysis, statement: System | Realize): string[] {
  const { diagnostics, statements } = analysis;
  const own = subjectFor(analysis, statement)?.diagnostics ?? [];
  const within = (node: Statement): Diagnostic[] => {
    // What the parser gave up on lies between this statement and the next.
    const next = statements[(node.$containerIndex ?? 0) + 1];
    const [start, end] = [spanOf(node).start, next ? spanOf(next).start : Infinity];
    return diagnostics.filter(({ span, code }) => code !== 'suspicious' && start <= span.start && span.start < end);
  };
  const system = statement.$type === 'Realize' ? statement.target?.ref : undefined;
  const found = [
    ...own,
    ...within(statement),
    ...(statement.$type === 'Realize' && statement.form?.ref ? within(statement.form.ref) : []),
    ...(system?.$type === 'System' || system?.$type === 'Let' ? within(system) : []),
  ];
  return found.length > 0 ? found.map(({ message }) => message) : ['A name that it uses has an error.'];
}

/** Where a click in the preview leads. */
export function textRangesOf({ lines }: Analysis, { statement, model, body }: Subject): Ranges {
  const { matrices } = typeof body === 'object' ? body : model;
  return {
    statement: lines.rangeOf(spanOf(statement)),
    system: lines.rangeOf(spanOf(model.declaration)),
    matrices: Object.fromEntries(matrices.flatMap(({ field }) => (field ? [[field.name, lines.rangeOf(spanOf(field))]] : []))),
  };
}

/** The reports that have matrices, and the reason for each wanted statement that has none. */
export function exportOf(
  analysis: Analysis,
  lookup: Lookup,
  isWanted: (statement: System | Realize) => boolean,
): { reports: Report[]; omitted: Omission[] } {
  const reports: Report[] = [];
  const omit = (statement: System | Realize, reason: string): number => omitted.push({ name: nameOf(statement), reason });
  const omitted: Omission[] = [];
  const hasError = (errors: readonly string[]): string => `It has an error. ${errors[0]}`;
  for (const subject of analysis.subjects.filter(({ statement }) => isWanted(statement))) {
    const report = reportOf(analysis, subject, lookup, true);
    const { body, verdict, errors } = report;
    if (body || hasMatrices(verdict)) reports.push(report);
    else omit(subject.statement, errors ? hasError(errors) : (verdict?.reason ?? 'The search has not finished.'));
  }
  for (const statement of analysis.unanswered.filter(isWanted)) omit(statement, hasError(errorsOf(analysis, statement)));
  return { reports, omitted };
}
