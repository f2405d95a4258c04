import type { LangiumDocument } from 'langium';
import { DefaultLanguageServer } from 'langium/lsp';
import type { CodeActionProvider } from 'langium/lsp';
import { CodeActionKind, CodeActionTriggerKind } from 'vscode-languageserver';
import type {
  CancellationToken,
  CodeAction,
  CodeActionParams,
  Command,
  InitializeParams,
  InitializeResult,
  TextEdit,
} from 'vscode-languageserver';
import type { Lookup } from '../engine/index.js';
import { QUICK_STEPS } from '../jobs/scheduler.js';
import type { Analysis, Subject } from '../language/analysis.js';
import { diagnoseSubject } from '../language/checks/verdicts.js';
import type { Diagnostic, Fix, Span } from '../language/diagnostic.js';
import { fixesFor, outdated, refreshBodies } from '../language/fixes/index.js';
import { rewritings } from '../language/fixes/rewrite.js';
import { titleOf } from '../language/fixes/titles.js';
import { rewritingsOfLet } from '../language/fixes/values.js';
import { spanOf } from '../language/nodes.js';
import { QUICK_FIX_COMMAND, RAISE_BUDGET_COMMAND } from '../protocol.js';
import { orderOf } from '../systems/state-space.js';
import { APPLY_COMMAND, GENERATE_ALL_COMMAND } from './commands.js';
import { toLspDiagnostic } from './diagnostics.js';
import { withPastes } from './imports.js';
import type { OpenFiles } from './workspace/open-files.js';
import type { Revision } from './workspace/revision.js';

const GENERATE_ALL_KIND = `${CodeActionKind.Source}.generate.preal`;
/** Actions are asked for at each move of the cursor, so text of more entries is written only once it is chosen. */
const MOST_ENTRIES_AT_ONCE = 1000;

/** How long a user's own request waits for the choices that take a search. */
const PATIENCE_MS = 1500;
/** A factor that lets a search go noticeably further, while the wait stays of the same order. */
const BUDGET_RAISE = 4;

function touches({ start, end }: Span, selection: Span): boolean {
  return start <= selection.end && selection.start <= end;
}

function subjectsAt({ analysis }: Revision, selection: Span): Subject[] {
  const start = reachBack(analysis, selection.start);
  return analysis.subjects.filter(({ statement }) => touches(spanOf(statement), { ...selection, start }));
}

/** Whoever has just typed a statement is on its last line. So where the cursor has no error, the statement's first plain slip counts. */
function diagnosticsAt(analysis: Analysis, selection: Span): Diagnostic[] {
  const reached = { ...selection, start: reachBack(analysis, selection.start) };
  const all = withPastes(analysis, analysis.diagnostics);
  const here = all.filter(({ span }) => touches(span, reached));
  const statement = here.length === 0 && all.length > 0 && analysis.statements.find((each) => touches(spanOf(each), reached));
  const slip =
    statement && all.find(({ span, fixes }) => fixes?.some(({ preferred }) => preferred) && touches(span, spanOf(statement)));
  return slip ? [slip] : here;
}

/** A paste that ends in a line end leaves the cursor below it. So a blank line counts as part of the text above. */
function reachBack({ text, lines }: Analysis, offset: number): number {
  if (lines.line(lines.positionAt(offset).line).trim()) return offset;
  const end = text.slice(0, offset).trimEnd().length;
  return lines.offsetAt({ line: lines.positionAt(end).line, character: 0 });
}

/** An editor offers "Source Action…" only to a server that declares the kind. */
export class PrealLanguageServer extends DefaultLanguageServer {
  protected override buildInitializeResult(params: InitializeParams): InitializeResult {
    const result = super.buildInitializeResult(params);
    if (params.capabilities.textDocument?.codeAction?.codeActionLiteralSupport) {
      const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, CodeActionKind.Source, GENERATE_ALL_KIND];
      result.capabilities.codeActionProvider = { codeActionKinds };
    }
    return result;
  }
}

export class PrealCodeActionProvider implements CodeActionProvider {
  /** They are asked for again at each move of the cursor. */
  private readonly allBodies = new WeakMap<Revision, TextEdit[]>();

  constructor(private readonly files: OpenFiles) {}

  async getCodeActions(
    _: LangiumDocument,
    { textDocument, range, context }: CodeActionParams,
    token?: CancellationToken,
  ): Promise<(CodeAction | Command)[]> {
    const revision = this.files.revisionOf(textDocument.uri);
    if (!revision) return [];
    const { lines } = revision.analysis;
    const selection = { start: lines.offsetAt(range.start), end: lines.offsetAt(range.end) };
    const isAsked = (kind: string): boolean => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
    // An editor asks by itself at each move of the cursor. Only a user's own request is worth a wait or a second reading.
    const isInvoked = context.triggerKind !== CodeActionTriggerKind.Automatic;
    if (isInvoked && isAsked(CodeActionKind.QuickFix))
      await revision.prepare((lookup) => this.quickFixes(revision, selection, lookup, lookup), token, PATIENCE_MS);
    const rewrites = isInvoked && isAsked(CodeActionKind.RefactorRewrite) ? rewritings(revision.analysis, selection.start) : [];
    if (isInvoked && isAsked(CodeActionKind.RefactorRewrite))
      rewrites.push(...rewritingsOfLet(revision.analysis, selection.start, revision.lookup('spare', QUICK_STEPS)));
    const actions: CodeAction[] = [
      ...(isAsked(CodeActionKind.QuickFix) ? this.offered(revision, selection, isInvoked) : []),
      ...rewrites.map(({ title, edits }) => ({
        title,
        kind: CodeActionKind.RefactorRewrite,
        edit: this.files.client.edit(revision.uri, revision.textEdits(edits)),
      })),
      ...(isAsked(GENERATE_ALL_KIND) ? this.generateAll(revision) : []),
    ];
    const { capabilities, appliesEdits } = this.files.client;
    if (capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return actions;
    return actions.flatMap(({ title, edit, command }) => {
      return (
        command ?? (appliesEdits ? { title, command: APPLY_COMMAND, arguments: [revision.uri, revision.version, edit] } : [])
      );
    });
  }

  /** The lightbulb's list must not cost a search at each move of the cursor. A list that lacks choices leads on to them. */
  private offered(revision: Revision, selection: Span, isInvoked: boolean): CodeAction[] {
    let hasMore = false;
    const onMiss = (): void => void (hasMore = true);
    const spare = isInvoked ? revision.lookup('spare', QUICK_STEPS / 2, onMiss) : revision.peek(onMiss);
    const actions = this.quickFixes(revision, selection, revision.lookup('urgent', QUICK_STEPS / 2, onMiss), spare);
    if (!hasMore || (actions.length === 0 && !isInvoked) || !this.files.client.hasCommand(QUICK_FIX_COMMAND)) return actions;
    const title = isInvoked ? 'Still searching: look again…' : 'Look for other forms…';
    return [...actions, { title, kind: CodeActionKind.QuickFix, command: { title, command: QUICK_FIX_COMMAND } }];
  }

  private quickFixes(revision: Revision, selection: Span, lookup: Lookup, spare: Lookup): CodeAction[] {
    const { analysis, uri } = revision;
    const { client } = this.files;
    const actions = (fixes: readonly Fix[], found: readonly Diagnostic[]): CodeAction[] => {
      const common = { kind: CodeActionKind.QuickFix, diagnostics: found.map((each) => toLspDiagnostic(revision, each)) };
      const edits = fixes.map((fix) => {
        return {
          ...common,
          title: titleOf(fix),
          isPreferred: fix.preferred,
          edit: client.edit(uri, revision.textEdits(fix.edits)),
        };
      });
      if (!found.some(({ pastBudget }) => pastBudget) || !client.hasCommand(RAISE_BUDGET_COMMAND)) return edits;
      const budget = BUDGET_RAISE * analysis.budget;
      const title = `Raise the budget to ${budget} million steps`;
      return [...edits, { ...common, title, command: { title, command: RAISE_BUDGET_COMMAND, arguments: [budget] } }];
    };
    return [
      ...diagnosticsAt(analysis, selection).flatMap((found) => actions(found.fixes ?? [], [found])),
      ...subjectsAt(revision, selection).flatMap((subject) =>
        actions(fixesFor(analysis, subject, lookup, spare), diagnoseSubject(subject, lookup)),
      ),
    ];
  }

  private generateAll(revision: Revision): CodeAction[] {
    const { analysis, uri, version } = revision;
    const { client } = this.files;
    let isKnown = true;
    const lookup = revision.lookup('spare', 0, () => (isKnown = false));
    const verdicts = outdated(analysis, lookup).map(({ solve }) => lookup(solve));
    const sizes = verdicts.flatMap((verdict) => (verdict?.status === 'realized' ? [(orderOf(verdict.system) + 1) ** 2] : []));
    if (isKnown && sizes.length === 0) return [];
    const action = { title: 'Generate or refresh every body', kind: GENERATE_ALL_KIND };
    if (isKnown && (!client.appliesEdits || sizes.reduce((sum, size) => sum + size) <= MOST_ENTRIES_AT_ONCE)) {
      const edits = this.allBodies.get(revision) ?? revision.textEdits(refreshBodies(analysis, lookup).edits);
      // Updating a body in place may have asked further questions.
      if (isKnown) {
        this.allBodies.set(revision, edits);
        return [{ ...action, edit: client.edit(uri, edits) }];
      }
    }
    const command = { title: action.title, command: GENERATE_ALL_COMMAND, arguments: [uri, version] };
    return client.appliesEdits ? [{ ...action, command }] : [];
  }
}
