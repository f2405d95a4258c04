/** From the answers of the mathematics to diagnostics on the text. */
import * as B from '../../algebra/bivariate.js';
import { formatBrief, formatRational } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Rational } from '../../algebra/rational.js';
import { driftJob, hasMatrices, nearestJob } from '../../engine/index.js';
import type { AnyVerdict, Culprit, Lookup, Realized } from '../../engine/index.js';
import type { Finding } from '../../systems/verifier/finding.js';
import type { Analysis, Subject } from '../analysis.js';
import { contains, diagnostic } from '../diagnostic.js';
import type { Diagnostic, Related, Span } from '../diagnostic.js';
import type { Option } from '../generated/ast.js';
import { hasLineEnd } from '../lexing/scanner.js';
import { portsOf } from '../models/bodies.js';
import { negativeInitials } from '../models/contents.js';
import { isStateMatrix } from '../models/growth.js';
import { locateCulprit } from '../models/locate.js';
import { isNumberedAs, locatePlace, matrixAt } from '../models/matrices.js';
import type { Model } from '../models/model.js';
import { headerSpan, nameSpan, propertySpan, spanOf, textAround } from '../nodes.js';
import { stretchFactor } from '../values/units.js';
import { doubtAboutDigits } from './digits.js';
import { inTypedTerms } from './entries.js';
import { findingSentence, nearestSentence, verdictSentence } from './sentences.js';

function headOf({ statement }: Subject): Span {
  return statement.$type === 'Realize' ? headerSpan(statement) : nameSpan(statement);
}

function optionSpan(options: readonly Option[], name: string | undefined): Span | undefined {
  const option = options.find((candidate) => candidate.name === name);
  return option && spanOf(option);
}

function blame({ target, formula }: Model, culprit: Culprit | undefined): Related | undefined {
  if (!formula || target.kind === 'matrices' || target.kind === 'measurements' || !(culprit?.entry || culprit?.coefficient))
    return undefined;
  const entries = target.kind === 'transfer' ? target.transfer.entries : undefined;
  const size = entries ? { rows: entries.length, columns: M.width(entries) } : { rows: 1, columns: 1 };
  const { row, column } = culprit.entry ?? { row: 0, column: 0 };
  const part = entries?.[row]?.[column]?.[culprit.coefficient?.of ?? 'denominator'];
  const degree = target.kind === 'polynomial' ? P.degree(target.polynomial) : B.degreeInX(part ?? B.ZERO);
  const message = `The ${culprit.coefficient ? 'coefficient' : 'entry'} at fault.`;
  return { span: locateCulprit(formula, culprit, size, degree), message };
}

/** A positive model close to one that has no realization, or none that is small. */
export function nearestTo({ model, request, solve, form }: Subject, verdict: AnyVerdict, lookup: Lookup): Realized | undefined {
  const isOpen = verdict.status === 'realized' && verdict.improving;
  const { target } = model;
  if (isOpen || form || target.kind === 'polynomial' || target.kind === 'measurements' || verdict.status === 'fitted')
    return undefined;
  const job = nearestJob({ ...model, target }, request, verdict, solve.budget);
  return job && lookup(job)?.nearest;
}

/** The one entry that a mismatch is due to, where it has text of its own that holds no delay. */
export function repairOf(
  { body }: Subject,
  { place, repair }: Finding,
): { span: Span; text: string; value: Rational; matrix: string } | undefined {
  if (typeof body !== 'object' || !place?.entry || !repair) return undefined;
  const given = matrixAt(body, place);
  const isOwn = given?.field && !given.value.variable && isNumberedAs(given, body, place);
  const span = isOwn ? given.locate(place.entry) : undefined;
  return given && span && { span, text: formatRational(repair), value: repair, matrix: given.name };
}

function ofVerdict(subject: Subject, verdict: AnyVerdict, lookup: Lookup): Diagnostic {
  const { statement, model } = subject;
  const head = headOf(subject);
  const nearest = nearestTo(subject, verdict, lookup);
  const message = [verdictSentence(subject, verdict), nearest && nearestSentence(nearest)].filter(Boolean).join(' ');
  if (verdict.status === 'undecided') return diagnostic('undecided', head, message, { pastBudget: verdict.pastBudget });
  if (verdict.status === 'fitted') return diagnostic('fitted', head, message);
  if (verdict.status === 'realized') {
    const isRoutine = !verdict.improper && !nearest && !verdict.otherSolutions?.length && !verdict.undetermined?.length;
    return diagnostic('realizable', head, message, { isRoutine });
  }
  const culprit = blame(model, verdict.culprit);
  if (statement.$type === 'System') {
    // A culprit in a `let` may be shared with other systems, and is then no place for this one's warning.
    const isInside = culprit && contains(spanOf(statement), culprit.span.start);
    const found = diagnostic(verdict.status, isInside ? culprit.span : head, message, {
      related: culprit && !isInside ? [culprit] : [],
    });
    return { ...found, severity: 'warning' };
  }
  const option = optionSpan(statement.options, verdict.culprit?.option);
  const code = verdict.status === 'form-fails' && verdict.badOption ? 'bad-option' : verdict.status;
  return diagnostic(code, option ?? head, message, { related: culprit ? [culprit] : [] });
}

function ofGivenMatrices({ model }: Subject, finding: Finding): Diagnostic {
  const { target, matrices, declared, unit } = model;
  const written =
    target.kind === 'matrices' ? { matrices, system: target.system, step: stretchFactor(declared, unit) } : undefined;
  const span = (written && finding.place && locatePlace(written, finding.place)) ?? nameSpan(model.declaration);
  const block = model.declaration.$type === 'System' ? model.declaration.block : undefined;
  const found = diagnostic(
    finding.code,
    span,
    written ? inTypedTerms(finding, block, written, model.names).message : finding.message,
  );
  return finding.code === 'not-positive' ? { ...found, severity: 'warning' } : found;
}

function ofInitialValues(model: Model): Diagnostic[] {
  const found = model.declaration.$type === 'System' ? negativeInitials(model.declaration.block, model) : [];
  return found.map(([span, message]) => ({ ...diagnostic('not-positive', span, message), severity: 'warning' }));
}

/** The column of the initial values has no text. What is negative in it is reported where it comes from. */
function isDerived({ initial, target }: Model, { place }: Finding): boolean {
  if (!initial || !place || target.kind !== 'matrices') return false;
  return 'BD'.includes(place.letter) && place.entry?.column === portsOf(target).inputs - 1;
}

function ofClaim(subject: Subject, finding: Finding): Diagnostic[] {
  const { statement, body, model } = subject;
  const own = typeof body === 'object' ? body : undefined;
  const isMismatch = finding.code === 'mismatch';
  const place = own && finding.place && locatePlace(own, finding.place);
  const optionName = finding.code === 'unstable' ? 'stable' : finding.code;
  const option = statement.$type === 'Realize' ? optionSpan(statement.options, optionName) : undefined;
  const form = finding.code === 'pattern' ? propertySpan(statement, 'form') : undefined;
  const entry = blame(model, { entry: finding.transferEntry });
  const related = [
    ...(entry ? [{ span: entry.span, message: 'The transfer that was asked for.' }] : []),
    ...(option && place ? [{ span: place, message: 'The state matrix.' }] : []),
  ];
  const message = findingSentence(
    own ? inTypedTerms(finding, statement.block, own, own.names) : finding,
    own?.names ?? (isMismatch ? model.names : undefined),
  );
  const at = option ?? form ?? ((!isMismatch && place) || headOf(subject));
  const found = diagnostic(finding.code, at, message, { related, pastBudget: finding.pastBudget });
  if (!isMismatch || !place) return [found];
  // The error keeps the line of its statement, where scripts look for it. The entry is marked as well.
  if (!hasLineEnd(textAround(statement).slice(at.start, place.start))) return [{ ...found, span: place }];
  const advice = finding.repair
    ? `With ${formatBrief(finding.repair)} as this entry, the matrices would be right.`
    : 'The mismatch comes from here.';
  return [found, { ...diagnostic('mismatch', place, advice), severity: 'warning' }];
}

/** Whether a finding shows that matrices are wrong, and not only unusual or unproven. */
export function isFault({ code }: Finding): boolean {
  return code !== 'pattern' && code !== 'stale-fit' && code !== 'undecided';
}

/** Asks only for the answers that it needs, and says what it can without those that `lookup` lacks. */
export function diagnoseSubject(subject: Subject, lookup: Lookup): Diagnostic[] {
  const { statement, model, positivity, body, claim } = subject;
  const given = positivity && lookup(positivity);
  const irregular = given?.find(({ code }) => code === 'irregular-pencil');
  if (irregular) return [ofGivenMatrices(subject, irregular)];
  if (body === 'unreadable' || (positivity && !given)) return [...subject.diagnostics];
  const findings = claim && lookup(claim);
  const diagnostics = [
    ...subject.diagnostics,
    ...ofInitialValues(model),
    ...(findings ?? []).flatMap((finding) => ofClaim(subject, finding)),
  ];
  if (statement.$type === 'System' && given) {
    diagnostics.push(...given.flatMap((finding) => (isDerived(model, finding) ? [] : ofGivenMatrices(subject, finding))));
    if (!given.some(isFault) || isStateMatrix(model)) return diagnostics;
  }
  if (claim && !findings?.some(isFault)) return diagnostics;
  const verdict = lookup(subject.solve);
  // Beside matrices that are wrong, the verdict is news only if no others can take their place.
  const isNews = !body || (!hasMatrices(verdict) && verdict?.status !== 'undecided');
  return verdict && isNews ? [...diagnostics, ofVerdict(subject, verdict, lookup)] : diagnostics;
}

/** A warning where matrices within a typed tolerance have lost the system's peak or its slowest time constant. */
function doubtAboutShape(subject: Subject, lookup: Lookup): Diagnostic[] {
  const { statement, request, body, claim, solve } = subject;
  if (statement.$type !== 'Realize' || !request.options.tolerance) return [];
  const verdict = body ? undefined : lookup(solve);
  const job =
    claim && lookup(claim)?.every(({ code }) => code === 'pattern')
      ? driftJob(claim, claim.body)
      : verdict?.status === 'realized' && !verdict.exact && !verdict.improving && driftJob(solve, verdict.system);
  const warning = job && lookup(job)?.warning;
  return warning ? [diagnostic('suspicious', optionSpan(statement.options, 'tolerance') ?? headOf(subject), warning)] : [];
}

/** With the warnings about its digits and its shape. */
export function diagnosticsOf(subject: Subject, lookup: Lookup): readonly Diagnostic[] {
  return [...diagnoseSubject(subject, lookup), ...doubtAboutDigits(subject, lookup), ...doubtAboutShape(subject, lookup)];
}

/** Every diagnostic of a file, in the order of the text. */
export function diagnose({ diagnostics, subjects }: Analysis, lookup: Lookup, ofSubject = diagnosticsOf): Diagnostic[] {
  const all = [...diagnostics];
  for (const subject of subjects) all.push(...ofSubject(subject, lookup));
  all.sort((a, b) => a.span.start - b.span.start);
  // Two requests for one system can find the same fault in it.
  return all.filter((found, k) => k === 0 || found.span.start !== all[k - 1].span.start || found.message !== all[k - 1].message);
}
