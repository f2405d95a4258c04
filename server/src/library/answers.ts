/** Answers a whole text at once, for the library's callers and for the command. */
import { solveJob, withDigits } from '../engine/index.js';
import type { Lookup, AnyVerdict } from '../engine/index.js';
import { analyse } from '../language/analysis.js';
import type { Analysis, Subject } from '../language/analysis.js';
import { diagnose, diagnosticsOf } from '../language/checks/verdicts.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { valueRangesOf } from '../language/models/varying.js';
import { spanOf } from '../language/nodes.js';
import { readDocument } from '../language/services.js';
import type { ValueRanges } from '../verdicts/ranges.js';

export interface AnsweredStatement {
  /** The first line of the statement, from 1. */
  readonly line: number;
  readonly subject: Subject;
  readonly verdict: AnyVerdict;
  readonly ranges?: ValueRanges;
}

/** Only the question changes. The statement's own request stays as it was typed, and its body is checked against that. */
function askedInDigits(subject: Subject, digits: number): Subject {
  const { model, request, solve } = subject;
  const asked = model.target.kind === 'measurements' ? undefined : withDigits(request, digits);
  return asked ? { ...subject, solve: solveJob(model, asked, solve.budget) } : subject;
}

export function analyseText(text: string, budget: number, digits?: number): Analysis {
  const analysis = analyse(readDocument(text), budget);
  return digits ? { ...analysis, subjects: analysis.subjects.map((subject) => askedInDigits(subject, digits)) } : analysis;
}

/** Where no result is wanted. Only subjects with the same model share answers, so these are let go after the last of them. */
export function diagnoseAlone(analysis: Analysis, newLookup: () => Lookup): Diagnostic[] {
  const last = new Map(analysis.subjects.map((subject) => [subject.model.key, subject]));
  const lookups = new Map<string, Lookup>();
  return diagnose(analysis, newLookup(), (subject) => {
    const { key } = subject.model;
    const lookup = lookups.get(key) ?? newLookup();
    if (last.get(key) === subject) lookups.delete(key);
    else lookups.set(key, lookup);
    return diagnosticsOf(subject, lookup);
  });
}

/** One by one, so that the command can print each before the next search starts. */
export function* answersTo(analysis: Analysis, lookup: Lookup): Generator<AnsweredStatement> {
  const { subjects, lines } = analysis;
  for (const subject of subjects) {
    const verdict = lookup(subject.solve);
    if (verdict)
      yield {
        line: lines.positionAt(spanOf(subject.statement).start).line + 1,
        subject,
        verdict,
        ranges: valueRangesOf(analysis, subject, lookup),
      };
  }
}
