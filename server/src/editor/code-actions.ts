import type { LangiumDocument } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import { CodeActionKind } from 'vscode-languageserver';
import type { CodeAction, CodeActionParams } from 'vscode-languageserver';
import { diagnoseSubject } from '../language/diagnostics.js';
import { fixesFor, outdated, refreshBodies } from '../language/fixes.js';
import type { Fix, Problem, Span } from '../language/problem.js';
import { orderOf } from '../systems/state-space.js';
import { GENERATE_ALL_COMMAND } from './commands.js';
import { toDiagnostic } from './diagnostics.js';
import { toWorkspaceEdit } from './edits.js';
import type { Session } from './session.js';
import type { Sessions } from './sessions.js';

const GENERATE_ALL_KIND = `${CodeActionKind.Source}.generate.preal`;
/** Actions are asked for at each move of the cursor, so text of more entries is written only once it is chosen. */
const MOST_ENTRIES_AT_ONCE = 1000;

export class PrealCodeActionProvider implements CodeActionProvider {
  constructor(private readonly sessions: Sessions) {}

  getCodeActions(_: LangiumDocument, { textDocument, range, context }: CodeActionParams): CodeAction[] {
    const session = this.sessions.current(textDocument.uri);
    if (!session) return [];
    const { lines } = session.analysis;
    const isAsked = (kind: string): boolean => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
    return [
      ...(isAsked(CodeActionKind.QuickFix)
        ? this.quickFixes(session, { start: lines.offsetAt(range.start), end: lines.offsetAt(range.end) })
        : []),
      ...(isAsked(GENERATE_ALL_KIND) ? this.generateAll(session) : []),
    ];
  }

  private quickFixes(session: Session, selection: Span): CodeAction[] {
    const { analysis } = session;
    const lookup = session.lookup('urgent');
    const touches = ({ start, end }: Span): boolean => start <= selection.end && selection.start <= end;
    const action = ({ title, edits, preferred }: Fix, problems: readonly Problem[]): CodeAction => ({
      title,
      kind: CodeActionKind.QuickFix,
      isPreferred: preferred,
      diagnostics: problems.map((problem) => toDiagnostic(session, problem)),
      edit: toWorkspaceEdit(session, edits, this.sessions.capabilities),
    });
    const ofText = analysis.problems
      .filter(({ span }) => touches(span))
      .flatMap((problem) => problem.fixes?.map((fix) => action(fix, [problem])) ?? []);
    const ofVerdicts = analysis.subjects
      .filter(({ statement }) => touches(statement))
      .flatMap((subject) =>
        fixesFor(analysis, subject, lookup).map((fix) => action(fix, diagnoseSubject(analysis.text, subject, lookup))),
      );
    return [...ofText, ...ofVerdicts];
  }

  private generateAll(session: Session): CodeAction[] {
    const { analysis, uri, version } = session;
    let isKnown = true;
    const lookup = session.lookup('spare', 0, () => (isKnown = false));
    const verdicts = outdated(analysis, lookup).map(({ solve }) => lookup(solve));
    const sizes = verdicts.flatMap((verdict) => (verdict?.status === 'realized' ? [(orderOf(verdict.system) + 1) ** 2] : []));
    if (isKnown && sizes.length === 0) return [];
    const action = { title: 'Generate or refresh every body', kind: GENERATE_ALL_KIND };
    if (isKnown && sizes.reduce((sum, size) => sum + size) <= MOST_ENTRIES_AT_ONCE) {
      return [{ ...action, edit: toWorkspaceEdit(session, refreshBodies(analysis, lookup).edits, this.sessions.capabilities) }];
    }
    return [{ ...action, command: { title: action.title, command: GENERATE_ALL_COMMAND, arguments: [uri, version] } }];
  }
}
