/** Wires the language server. */
import { EmptyFileSystem, inject } from 'langium';
import type { Module } from 'langium';
import { createDefaultModule, createDefaultSharedModule, startLanguageServer } from 'langium/lsp';
import type { LangiumServices, LangiumSharedServices, PartialLangiumServices, PartialLangiumSharedServices } from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import { PrealGeneratedModule, PrealGeneratedSharedModule } from '../language/generated/module.js';
import { languageModule } from '../language/services.js';
import { authoringModule } from './authoring/index.js';
import { PrealCodeActionProvider } from './code-actions.js';
import { PrealCodeLensProvider } from './code-lens.js';
import { PrealCommands } from './commands.js';
import { PrealHoverProvider } from './hover.js';
import { Sessions } from './sessions.js';
import { serveViews } from './views.js';
import { AnnouncingConfiguration, IdleBuilder } from './workspace.js';

/** Serves one client until it leaves. `workerScript` is the bundle of language/worker.ts. */
export function startServer(connection: Connection, workerScript: string): void {
  const sharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
    lsp: {
      // Sessions follow the changes.
      DocumentUpdateHandler: () => ({}),
      ExecuteCommandHandler: () => new PrealCommands(sessions),
    },
    workspace: {
      DocumentBuilder: (services) => new IdleBuilder(services),
      ConfigurationProvider: (services) => new AnnouncingConfiguration(services),
    },
  };
  const editorModule: Module<LangiumServices, PartialLangiumServices> = {
    lsp: {
      HoverProvider: () => new PrealHoverProvider(sessions),
      CodeActionProvider: () => new PrealCodeActionProvider(sessions),
      CodeLensProvider: () => new PrealCodeLensProvider(sessions),
    },
  };
  const shared = inject(createDefaultSharedModule({ connection, ...EmptyFileSystem }), PrealGeneratedSharedModule, sharedModule);
  const sessions: Sessions = new Sessions(shared, connection, workerScript);
  const authoring = authoringModule(() => sessions.capabilities);
  shared.ServiceRegistry.register(
    inject(createDefaultModule({ shared }), PrealGeneratedModule, languageModule, editorModule, authoring),
  );
  sessions.listen();
  serveViews(sessions);
  startLanguageServer(shared);
}
