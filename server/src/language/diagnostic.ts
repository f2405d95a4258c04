/** Diagnostics as plain data, placed by offsets into the text. */

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Span {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly preferred?: boolean;
}

/** Each has a section in docs/reference/diagnostics.md. */
export const CODES = [
  'syntax',
  'unknown-name',
  'duplicate',
  'cycle',
  'ambiguous',
  'suspicious',
  'dimension',
  'division-by-zero',
  'wrong-variable',
  'not-rational',
  'nonlinear',
  'bad-option',
  'irregular-pencil',
  'limit',
  'not-positive',
  'mismatch',
  'unstable',
  'order',
  'pattern',
  'stale-fit',
  'impossible',
  'form-fails',
  'undecided',
  'realizable',
  'fitted',
] as const;

export type Code = (typeof CODES)[number];
export type Severity = 'error' | 'warning' | 'information';

export interface Related {
  readonly span: Span;
  readonly message: string;
}

export interface Diagnostic {
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  readonly span: Span;
  readonly related?: readonly Related[];
  readonly fixes?: readonly Fix[];
  /** A larger budget can help. */
  readonly pastBudget?: boolean;
  /** A success with nothing to remark on. */
  readonly isRoutine?: boolean;
}

type Extras = Pick<Diagnostic, 'related' | 'fixes' | 'pastBudget' | 'isRoutine'>;

const WARNINGS: readonly Code[] = ['suspicious', 'pattern', 'stale-fit', 'undecided'];

/** A diagnostic with the severity that its code usually has. */
export function diagnostic(code: Code, { start, end }: Span, message: string, extras: Extras = {}): Diagnostic {
  const severity = code === 'realizable' || code === 'fitted' ? 'information' : WARNINGS.includes(code) ? 'warning' : 'error';
  return { code, severity, message, span: { start, end }, ...extras };
}

/** Abandons one expression or statement. It is no `Error`, whose stack trace would be costly and never read. */
export class Abandoned {
  constructor(readonly diagnostic: Diagnostic) {}
}

export function refuse(code: Code, span: Span, message: string, extras?: Extras): never {
  throw new Abandoned(diagnostic(code, span, message, extras));
}

/** The result of `work`, or undefined with its refusal added to `diagnostics`. */
export function collecting<T>(diagnostics: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
    diagnostics.push(error.diagnostic);
    return undefined;
  }
}

export function replacement(title: string, { start, end }: Span, text: string): Fix {
  return { title, edits: [{ start, end, text }] };
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function between(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function contains(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

/** The same diagnostic, so many characters further on. */
export function shifted(found: Diagnostic, by: number): Diagnostic {
  const move = <T extends Span>(span: T): T => ({ ...span, start: span.start + by, end: span.end + by });
  const { span, related, fixes } = found;
  const moved = { ...found, span: { start: span.start + by, end: span.end + by } };
  if (related) moved.related = related.map((other) => ({ ...other, span: move(other.span) }));
  if (fixes) moved.fixes = fixes.map((fix) => ({ ...fix, edits: fix.edits.map(move) }));
  return moved;
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, done] = ['', 0];
  for (const edit of [...edits].sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
