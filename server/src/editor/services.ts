/** Wires the language server. */
import { DocumentState, EmptyFileSystem, inject } from 'langium';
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
import { LONGEST_PARSED, Sessions } from './sessions.js';
import { serveViews } from './views.js';
import { AnnouncingConfiguration, OnDemandBuilder } from './workspace.js';

/** Serves one client until it leaves. `workerScript` is the bundle of language/worker.ts. */
export function startServer(connection: Connection, workerScript: string): void {
  const sharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
    lsp: {
      // Sessions follow the changes.
      DocumentUpdateHandler: () => ({}),
      ExecuteCommandHandler: () => new PrealCommands(sessions),
    },
    workspace: {
      DocumentBuilder: (services) => new OnDemandBuilder(services, () => services.workspace.TextDocuments.keys()),
      ConfigurationProvider: (services) => new AnnouncingConfiguration(services),
    },
  };
  const editorModule: Module<LangiumServices, PartialLangiumServices> = {
    parser: {
      AsyncParser: ({ parser }) => ({
        parse: async (text) => parser.LangiumParser.parse(text.length > LONGEST_PARSED ? '' : text),
      }),
    },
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
  // These read the session, and need no syntax tree.
  const { Changed } = DocumentState;
  startLanguageServer(shared, { HoverProvider: Changed, CodeActionProvider: Changed, CodeLensProvider: Changed });
}
