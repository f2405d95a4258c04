import { Disposable, Uri, ViewColumn, window, workspace } from 'vscode';
import type { TextEditor, WebviewPanel } from 'vscode';
import { cursorOf, isModel, placeOf, visibleCursor } from './place.js';
import type { Place } from './place.js';
import { loadPage } from './preview-page.js';
import type { FromPage, ToPage } from './preview-page.js';
import { messageOf } from './server.js';
import type { Server } from './server.js';

export const PREVIEW_VIEW = 'preal.preview';

/** Long enough to skip the keystrokes within a word. */
const PAUSE_MS = 120;
const NO_FILE: ToPage = { message: 'Open a .preal file to see its systems here.' };
const NO_SYSTEM: ToPage = { message: 'Put the cursor in a system or a realize statement.' };

/** The one preview panel, which follows the cursor from statement to statement and from file to file. */
export class Preview implements Disposable {
  private panel?: WebviewPanel;
  private place?: Place;
  private shown?: string;
  private timer?: NodeJS.Timeout;
  private latestRequest = 0;

  constructor(
    private readonly extension: Uri,
    private readonly server: Server,
  ) {}

  open(uri: unknown, position: unknown): void {
    const place = placeOf(uri, position);
    if (!place) return;
    if (this.panel) this.panel.reveal(undefined, true);
    else {
      const where = { viewColumn: ViewColumn.Beside, preserveFocus: true };
      this.adopt(window.createWebviewPanel(PREVIEW_VIEW, 'Preview', where, { enableFindWidget: true }));
    }
    this.moveTo(place);
  }

  /** Takes over a new panel, or one that VS Code restored from the last window. */
  adopt(panel: WebviewPanel): void {
    this.panel?.dispose();
    [this.panel, this.place] = [panel, visibleCursor()];
    panel.iconPath = Uri.joinPath(this.extension, 'media', 'icon.svg');
    const follow = (editor: TextEditor | undefined): void => {
      if (isModel(editor)) this.moveTo(cursorOf(editor));
    };
    const listeners = Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(panel, message)),
      window.onDidChangeActiveTextEditor(follow),
      window.onDidChangeTextEditorSelection(({ textEditor }) => follow(textEditor)),
      workspace.onDidCloseTextDocument(({ uri }) => uri.toString() === this.place?.uri && this.moveTo(visibleCursor())),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('preal') && this.moveTo(this.place)),
      this.server.onAnalysed((uri) => uri === this.place?.uri && this.moveTo(this.place)),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.panel = undefined;
    });
    loadPage(panel.webview, this.extension);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.panel?.dispose();
  }

  private receive(panel: WebviewPanel, message: FromPage): void {
    if ('showing' in message) {
      panel.title = `Preview ${message.showing}`.trim();
      return;
    }
    // A hidden page is thrown away, and loads empty when it is shown again.
    this.shown = undefined;
    void this.refresh();
  }

  private moveTo(place: Place | undefined): void {
    this.place = place;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), PAUSE_MS);
  }

  private async refresh(): Promise<void> {
    if (!this.panel?.visible) return;
    const request = ++this.latestRequest;
    const content = await this.contentAt(this.place);
    const key = JSON.stringify(content);
    // An answer that a later request has overtaken would show old text.
    if (request !== this.latestRequest || key === this.shown) return;
    this.shown = key;
    await this.panel?.webview.postMessage(content);
  }

  private async contentAt(place: Place | undefined): Promise<ToPage> {
    if (!place) return NO_FILE;
    try {
      const result = await this.server.preview(place);
      return result?.html ? result : NO_SYSTEM;
    } catch (error) {
      return { message: `The preview failed: ${messageOf(error)}` };
    }
  }
}
