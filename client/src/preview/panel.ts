import { CancellationTokenSource, Disposable, Uri, ViewColumn, window, workspace } from 'vscode';
import type { CancellationToken, TextEditor, WebviewPanel } from 'vscode';
import { cursorOf, isModel, placeOf, visibleCursor } from '../place.js';
import type { Place } from '../place.js';
import { columnsOf, saveDiagram, showSource } from './actions.js';
import { PAGE } from './page.js';
import type { Content, FromPage, ToPage } from './page.js';
import { messageOf } from '../server.js';
import type { Server } from '../server.js';
import { htmlOf } from '../webview.js';

export const PREVIEW_VIEW = 'preal.preview';

/** Long enough to skip the keystrokes within a word. */
const PAUSE_MS = 120;
const NO_FILE: Content = { message: 'Open a .preal file to see its systems here.' };

/** The panel's own column unless the model is there, else the first to the model's right. */
function columnBeside(file: string, own?: ViewColumn): ViewColumn {
  const taken = columnsOf(file);
  if (own && !taken.includes(own)) return own;
  // Beside follows the user's setting of a direction, but it counts from the active column.
  const isActive = taken.length === 1 && taken[0] === window.tabGroups.activeTabGroup.viewColumn;
  return isActive || taken.length === 0 ? ViewColumn.Beside : Math.max(...taken) + 1;
}

/** The one preview panel, which follows the cursor from statement to statement and from file to file. */
export class Preview implements Disposable {
  private panel?: WebviewPanel;
  private place?: Place;
  private shown?: string;
  private timer?: ReturnType<typeof setTimeout>;
  private request?: CancellationTokenSource;
  /** Where a click in the page put the cursor. Following it there would replace the page that was clicked. */
  private clicked?: Place | 'moving';

  constructor(
    private readonly extension: Uri,
    private readonly server: Server,
  ) {}

  async open(uri: unknown, position: unknown): Promise<void> {
    const place = placeOf(uri, position);
    if (!place) return;
    const viewColumn = columnBeside(place.uri, this.panel?.viewColumn);
    if (this.panel) {
      this.panel.reveal(viewColumn, true);
      return this.moveTo(place);
    }
    const where = { viewColumn, preserveFocus: true };
    await this.adopt(window.createWebviewPanel(PREVIEW_VIEW, 'Preview', where, { enableFindWidget: true }), place);
  }

  /** Takes over a new panel, or one that VS Code restored from the last window. */
  async adopt(panel: WebviewPanel, place: Place | undefined = visibleCursor()): Promise<void> {
    this.panel?.dispose();
    this.panel = panel;
    this.moveTo(place);
    panel.iconPath = Uri.joinPath(this.extension, 'media', 'icon.svg');
    const follow = (editor: TextEditor | undefined): void => {
      if (!isModel(editor) || this.clicked === 'moving') return;
      const cursor = cursorOf(editor);
      if (JSON.stringify(cursor) === JSON.stringify(this.clicked)) return;
      this.clicked = undefined;
      this.moveTo(cursor);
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
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [] };
    const html = await htmlOf(this.extension, PAGE);
    if (this.panel === panel) panel.webview.html = html;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.panel?.dispose();
  }

  private async receive(panel: WebviewPanel, message: FromPage): Promise<void> {
    if ('showing' in message) panel.title = `Preview ${message.showing}`.trim();
    else if ('save' in message) await saveDiagram(message.file, message.name, message.save, message.text);
    else if ('reveal' in message) {
      this.clicked = 'moving';
      this.clicked = await showSource(message.file, message.reveal, panel.viewColumn).then(cursorOf, () => undefined);
    } else {
      // A hidden page is thrown away, and loads empty when it is shown again.
      this.shown = undefined;
      await this.refresh();
    }
  }

  private moveTo(place: Place | undefined): void {
    this.place = place;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), PAUSE_MS);
  }

  private async refresh(): Promise<void> {
    if (!this.panel?.visible) return;
    this.request?.cancel();
    const { token } = (this.request = new CancellationTokenSource());
    const { place } = this;
    const found = await this.contentAt(place, token);
    // An answer that a later request has overtaken would show old text.
    if (!found || token.isCancellationRequested) return;
    const content: ToPage = { file: place?.uri, ...found };
    const key = JSON.stringify(content);
    if (key === this.shown) return;
    this.shown = key;
    await this.panel?.webview.postMessage(content);
  }

  private async contentAt(place: Place | undefined, token: CancellationToken): Promise<Content | undefined> {
    if (!place) return NO_FILE;
    try {
      return await this.server.preview(place, token);
    } catch (error) {
      return { message: `The preview failed: ${messageOf(error)}` };
    }
  }
}
