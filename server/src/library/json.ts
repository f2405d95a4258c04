/** Verdicts and diagnostics in the shape that programs read. */
import { formatRational, formatRounded } from '../algebra/format.js';
import { highestPower } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import { systemJob } from '../engine/index.js';
import type { AnyVerdict, Fitted, Lookup, Realized } from '../engine/index.js';
import type { Subject } from '../language/analysis.js';
import { verdictSentence } from '../language/checks/sentences.js';
import { isFault } from '../language/checks/verdicts.js';
import type { Diagnostic } from '../language/diagnostic.js';
import type { Lines } from '../language/lines.js';
import { growthOfModel, startsNegative } from '../language/models/growth.js';
import { namesOfResult } from '../language/models/reporting.js';
import { halfLivesOf, timeToDouble } from '../render/growth.js';
import { definitionsJson, formulasJson, matricesJson, numberJson, valuesJson } from '../render/json-values.js';
import { initialValuesOf } from '../systems/initial-values.js';
import { moveDelays } from '../systems/delays/terms.js';
import { isDense, orderOf } from '../systems/state-space.js';
import type { AnySystem } from '../systems/state-space.js';
import type { ValueRanges } from '../verdicts/ranges.js';
import type { Diagnostic as DiagnosticJson, Fit, Growth, Question, Result, ValueRange } from './types.js';

/** Of an irrational end of a range: all that a reader in floats can hold. */
const DIGITS_OF_AN_END = 15;

/**
 * A physical form has one dead time, which is then the `delay`, also where it was typed as a product. Low powers of the common
 * divisor stay as they are, since programs already read them so.
 */
function inDelayUnit({ model, request }: Subject, { system, parametric }: Realized): { system: AnySystem; delay?: Rational } {
  const delay = model.unit?.length;
  if (!delay || !parametric || request.structure || model.declared || isDense(system)) return { system, delay };
  const deadTime = highestPower(system.B);
  return { system: moveDelays(system, (power) => power / deadTime) ?? system, delay: Q.mul(delay, Q.of(deadTime)) };
}

function initialOf({ model, form }: Subject, system: AnySystem): string[] | undefined {
  return model.initial || form?.initial ? initialValuesOf(system, model.initial)?.map(formatRational) : undefined;
}

function growthJson({ model, solve: { budget } }: Subject, lookup: Lookup): Growth | undefined {
  const [{ target, domain, names }, growth] = [model, growthOfModel(model, budget, lookup)];
  if (!growth || target.kind !== 'matrices') return undefined;
  const findings = lookup(systemJob('positivity', model.key, target.system, budget));
  const [{ stable, rate, exactRate, eigenvector }, time = 0] = [growth, timeToDouble(growth, domain)];
  const halfLives = halfLivesOf(growth, domain);
  return {
    positive: startsNegative(model) || findings?.some(isFault) ? false : findings?.length === 0 || undefined,
    stable,
    rate,
    exactRate: numberJson(exactRate),
    doublingTime: time > 0 ? time : undefined,
    halfLives: halfLives.length > 0 ? halfLives : undefined,
    eigenvector,
    states: eigenvector && names?.states,
  };
}

function rangesJson({ boundaries, between, isOfBody, notes }: ValueRanges): Partial<Question> {
  const ends = boundaries.map(({ value, isExact }) => (isExact ? formatRational(value) : formatRounded(value, DIGITS_OF_AN_END)));
  const ranges = between.flatMap((status, k): ValueRange[] => {
    const [from, to, boundary] = [ends[k - 1] ?? null, ends[k] ?? null, boundaries.at(k)];
    return [
      { from, to, status },
      ...(boundary ? [{ from: to, to, status: boundary.status, condition: boundary.condition }] : []),
    ];
  });
  return { ranges, rangesOfBody: isOfBody || undefined, rangeNotes: notes.length > 0 ? notes : undefined };
}

function fitJson(head: Question, subject: Subject, verdict: Fitted): Fit {
  const { system, stable, delay, parametric, otherSolutions, undetermined, standardErrors, otherOrders, doubts } = verdict;
  const { points, sumOfSquares, isRelative } = verdict.fit;
  return {
    ...head,
    status: verdict.status,
    reason: 'The matrices are a least-squares fit, so they only come close to the measurements.',
    order: orderOf(system),
    exact: false,
    stable,
    delay: numberJson(delay),
    sample: numberJson(subject.model.sample),
    ...namesOfResult(subject, verdict),
    initial: initialOf(subject, system),
    parameters: valuesJson(parametric),
    otherSolutions: subject.form && otherSolutions.map((other) => valuesJson(other.parametric)),
    undetermined,
    fit: {
      points,
      sumOfSquares,
      relative: isRelative,
      standardErrors,
      otherOrders: otherOrders.length > 0 ? otherOrders : undefined,
      warnings: doubts,
    },
    matrices: matricesJson(system),
  };
}

export function resultJson(
  file: string,
  line: number,
  subject: Subject,
  verdict: AnyVerdict,
  lookup: Lookup,
  ranges?: ValueRanges,
): Result {
  const { model, request } = subject;
  const head = { file, line, target: model.declaration.name, form: request.form, ...(ranges && rangesJson(ranges)) };
  const input = {
    alpha: numberJson(model.alpha),
    roundedInput: model.isRounded || undefined,
    growth: growthJson(subject, lookup),
  };
  if (verdict.status === 'fitted') return fitJson(head, subject, verdict);
  if (verdict.status !== 'realized')
    return { ...head, status: verdict.status, reason: verdictSentence(subject, verdict), ...input };
  const { system, delay } = inDelayUnit(subject, verdict);
  const { exact, stable, lowerBound, parametric, otherSolutions, complete, undetermined, improper, conditions } = verdict;
  return {
    ...head,
    status: verdict.status,
    order: orderOf(system),
    exact,
    tolerance: numberJson(verdict.tolerance),
    error: numberJson(verdict.error),
    stable,
    lowerBound,
    improper: improper || undefined,
    delay: numberJson(delay),
    sample: numberJson(model.sample),
    ...input,
    ...namesOfResult(subject, verdict),
    initial: initialOf(subject, system),
    parameters: parametric && (parametric.parameters.length > 0 || !conditions) ? valuesJson(parametric) : undefined,
    formulas: parametric &&
      conditions && {
        parameters: definitionsJson(parametric),
        matrices: formulasJson(Object.entries(parametric.matrices)),
        conditions,
      },
    otherSolutions: otherSolutions?.map((other) => valuesJson(other.parametric)),
    complete,
    undetermined,
    matrices: matricesJson(system),
  };
}

export function diagnosticJson(file: string, lines: Lines, { span, severity, code, message }: Diagnostic): DiagnosticJson {
  const [start, end] = [lines.positionAt(span.start), lines.positionAt(span.end)];
  const place = { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
  return { file, ...place, severity, code, message };
}
