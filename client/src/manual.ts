/** The manual in a panel. The build makes one page of docs/, and media/manual.js moves about in it. */
import { Uri, ViewColumn, window } from 'vscode';
import type { Diagnostic, Disposable, WebviewPanel } from 'vscode';
import { readText } from './files.js';
import { htmlOf } from './webview.js';

export const OPEN_MANUAL_COMMAND = 'preal.openManual';

const CONTENTS = 'README';
const TITLE = 'Preal Manual';

/** From the page: that it has loaded, or the heading that it has moved to. */
type FromManual = { readonly loaded: true } | { readonly showing: string };

/** Makes the code of a diagnostic a link to its section. */
export function linkToManual(diagnostic: Diagnostic): Diagnostic {
  if (typeof diagnostic.code === 'string') {
    const query = JSON.stringify([`reference/diagnostics/${diagnostic.code}`]);
    diagnostic.code = { value: diagnostic.code, target: Uri.from({ scheme: 'command', path: OPEN_MANUAL_COMMAND, query }) };
  }
  return diagnostic;
}

export class Manual implements Disposable {
  private panel?: WebviewPanel;
  private section = CONTENTS;

  constructor(private readonly extension: Uri) {}

  /** A section is a page, such as `reference/forms`, or a heading on it, such as `reference/forms/gilbert`. */
  async open(section: unknown): Promise<void> {
    if (typeof section === 'string') this.section = section;
    if (this.panel) {
      this.panel.reveal();
      if (typeof section === 'string') void this.panel.webview.postMessage(section);
      return;
    }
    const panel = (this.panel = window.createWebviewPanel(
      'preal.manual',
      TITLE,
      window.tabGroups.activeTabGroup.activeTab ? ViewColumn.Beside : ViewColumn.Active,
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        enableCommandUris: ['preal.newModelFromExample'],
        // The reader keeps the place, and the way back, while trying something in another tab.
        retainContextWhenHidden: true,
        localResourceRoots: [],
      },
    ));
    panel.iconPath = Uri.joinPath(this.extension, 'media', 'icon.svg');
    panel.onDidDispose(() => ([this.panel, this.section] = [undefined, CONTENTS]));
    panel.webview.onDidReceiveMessage((message: FromManual) => {
      if ('loaded' in message) void panel.webview.postMessage(this.section);
      else panel.title = `Manual: ${message.showing}`;
    });
    const html = await pageOf(this.extension);
    if (this.panel === panel) panel.webview.html = html;
  }

  dispose(): void {
    this.panel?.dispose();
  }
}

async function pageOf(extension: Uri): Promise<string> {
  const articles = await readText(Uri.joinPath(extension, 'dist', 'manual.html'));
  return htmlOf(extension, {
    title: TITLE,
    body: `<nav><button disabled>Back</button><a href="#${CONTENTS}">Contents</a></nav><main>${articles}</main>`,
    styles: ['media/manual.css'],
    scripts: ['media/manual.js'],
    allowed: ['img-src data:'],
  });
}
