/** A `.preal` file refers to no other, so the server knows only the open files and never reads the disk. */
import { DefaultConfigurationProvider, DefaultDocumentBuilder, URI } from 'langium';
import type { BuildOptions, ConfigurationInitializedParams, TextDocument } from 'langium';
import { DefaultDocumentUpdateHandler } from 'langium/lsp';
import type { FileSystemWatcher, InitializeParams, TextDocumentChangeEvent } from 'vscode-languageserver';
import { SECTION } from './settings.js';

export class OpenFilesHandler extends DefaultDocumentUpdateHandler {
  protected override getWatchers(): FileSystemWatcher[] {
    return [];
  }

  override didChangeWatchedFiles(): void {}

  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    this.fireDocumentUpdate([], [URI.parse(document.uri)]);
  }
}

/** Sessions publish the diagnostics, because a search may finish long after a build. */
export class BuilderWithoutValidation extends DefaultDocumentBuilder {
  override updateBuildOptions: BuildOptions = { validation: false };
}

/** Announces the first settings as it does later ones, and registers only with a client that allows it. */
export class AnnouncingConfiguration extends DefaultConfigurationProvider {
  private mayRegister = false;

  override initialize(params: InitializeParams): void {
    super.initialize(params);
    this.mayRegister = params.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration ?? false;
  }

  override async initialized(params: ConfigurationInitializedParams): Promise<void> {
    await super.initialized({ ...params, register: this.mayRegister ? params.register : undefined });
    if (this.settings[SECTION]) this.updateConfiguration({ settings: { [SECTION]: this.settings[SECTION] } });
  }
}
