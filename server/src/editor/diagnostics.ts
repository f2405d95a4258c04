import { DiagnosticSeverity } from 'vscode-languageserver';
import type { Diagnostic } from 'vscode-languageserver';
import type { Problem } from '../language/problem.js';
import type { Session } from './session.js';

/** An editor shows no more than about this many for a file. */
const MOST_DIAGNOSTICS = 2000;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
};

export function toDiagnostic(session: Session, { code, severity, message, span, related }: Problem): Diagnostic {
  const relatedInformation = related?.length
    ? related.map((other) => ({ location: { uri: session.uri, range: session.rangeOf(other.span) }, message: other.message }))
    : undefined;
  return { range: session.rangeOf(span), severity: SEVERITIES[severity], code, source: 'preal', message, relatedInformation };
}

/** Where there are too many, the gravest are kept. */
export function toDiagnostics(session: Session, problems: readonly Problem[]): Diagnostic[] {
  const shown =
    problems.length <= MOST_DIAGNOSTICS
      ? problems
      : problems.toSorted((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]).slice(0, MOST_DIAGNOSTICS);
  return shown.map((problem) => toDiagnostic(session, problem));
}
