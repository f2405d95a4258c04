/**
 * VS Code asks for actions by itself 250 ms after the cursor has moved or the diagnostics have changed. Another 500 ms later it
 * drops a request of the user's that is still open, and says "No code actions available". So Ctrl+. gets the actions first,
 * in a request that is never dropped, and only then opens VS Code's menu, which has its answer at once.
 */
import { CodeActionTriggerKind, commands, window } from 'vscode';
import type { CodeAction, Command, Range, TextDocument } from 'vscode';
import type { Middleware } from 'vscode-languageclient';
import { QUICK_FIX_COMMAND } from '../../server/src/protocol.js';

export const PREPARED_QUICK_FIX_COMMAND = 'preal.quickFix';

/** For a request that VS Code's own command made and then dropped. Each change of the diagnostics can drop one more. */
const MOST_REPEATS = 3;

interface Place {
  readonly document: TextDocument;
  readonly version: number;
  readonly range: Range;
}

interface Answer extends Place {
  readonly actions: (CodeAction | Command)[] | null | undefined;
}

function isCurrent({ document, version, range }: Place): boolean {
  const editor = window.activeTextEditor;
  return editor?.document === document && document.version === version && editor.selection.isEqual(range);
}

export class QuickFixMenu {
  /** The answer to the user's next request. */
  private prepared?: Answer;
  private isPreparing = false;
  private repeats = 0;

  /** Opens nothing if the user has gone on typing meanwhile. */
  async open(): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor || this.isPreparing) return;
    const place = { document: editor.document, version: editor.document.version, range: editor.selection };
    [this.isPreparing, this.prepared] = [true, undefined];
    try {
      await commands.executeCommand('vscode.executeCodeActionProvider', place.document.uri, place.range);
    } finally {
      this.isPreparing = false;
    }
    if (isCurrent(place)) await commands.executeCommand(QUICK_FIX_COMMAND);
    else this.prepared = undefined;
  }

  readonly provideCodeActions: Middleware['provideCodeActions'] = async (document, range, context, token, next) => {
    if (context.triggerKind === CodeActionTriggerKind.Automatic || context.only) return next(document, range, context, token);
    const [place, prepared] = [{ document, version: document.version, range }, this.prepared];
    this.prepared = undefined;
    const isPrepared = prepared && isCurrent(prepared) && isCurrent(place);
    const actions = isPrepared ? prepared.actions : await next(document, range, context, token);
    if (!token.isCancellationRequested) {
      if (this.isPreparing) this.prepared = { ...place, actions };
      else this.repeats = 0;
    } else if (isCurrent(place) && this.repeats++ < MOST_REPEATS) void this.open();
    return actions;
  };
}
