/** What the extension does in any host. */
import { commands, window } from 'vscode';
import type { ExtensionContext } from 'vscode';
import { COPY_AS_COMMAND, OPEN_PREVIEW_COMMAND, RAISE_BUDGET_COMMAND } from '../../server/src/protocol.js';
import { raiseBudget } from './budget.js';
import { newModelFromExample } from './examples.js';
import { copyAs, exportFile } from './export.js';
import { Manual, OPEN_MANUAL_COMMAND } from './manual.js';
import { pasteAsPreal } from './paste.js';
import { Preview, PREVIEW_VIEW } from './preview/panel.js';
import { PREPARED_QUICK_FIX_COMMAND } from './quick-fix.js';
import { Server } from './server.js';
import type { CreateClient } from './server.js';
import { registerWalkthrough } from './walkthrough.js';

let running: Server | undefined;

export async function activateWith(context: ExtensionContext, createClient: CreateClient): Promise<void> {
  const server = (running = new Server(context, createClient));
  const preview = new Preview(context.extensionUri, server);
  const manual = new Manual(context.extensionUri);
  context.subscriptions.push(
    preview,
    manual,
    window.registerWebviewPanelSerializer(PREVIEW_VIEW, { deserializeWebviewPanel: (panel) => preview.adopt(panel) }),
    commands.registerCommand(OPEN_PREVIEW_COMMAND, (uri, position) => preview.open(uri, position)),
    commands.registerCommand(COPY_AS_COMMAND, (uri, position, format) => copyAs(server, uri, position, format)),
    commands.registerCommand(RAISE_BUDGET_COMMAND, raiseBudget),
    commands.registerCommand(PREPARED_QUICK_FIX_COMMAND, () => server.quickFixes.open()),
    commands.registerCommand('preal.export', (uri, format) => exportFile(server, uri, format)),
    commands.registerCommand('preal.pasteAs', pasteAsPreal),
    commands.registerCommand('preal.newModelFromExample', (name) => newModelFromExample(context.extensionUri, name)),
    commands.registerCommand(OPEN_MANUAL_COMMAND, (section) => manual.open(section)),
    commands.registerCommand('preal.restartServer', () => server.restart()),
    commands.registerCommand('preal.showLog', () => server.showLog()),
    registerWalkthrough(context.extensionUri),
  );
  await server.start();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
