/** A `.preal` file refers to no other, so the server knows only the open files and never reads the disk. */
import { DefaultConfigurationProvider, DefaultDocumentBuilder, URI } from 'langium';
import type { Cancellation, ConfigurationInitializedParams, DocumentState } from 'langium';
import type { InitializeParams } from 'vscode-languageserver';
import { SECTION } from './settings.js';

/** Every provider reads its file's session, so Langium's documents only name the files, and are never built. */
export class IdleBuilder extends DefaultDocumentBuilder {
  override waitUntil(state: DocumentState, token?: Cancellation.CancellationToken): Promise<void>;
  override waitUntil(state: DocumentState, uri?: URI, token?: Cancellation.CancellationToken): Promise<URI>;
  override async waitUntil(_: DocumentState, which?: URI | Cancellation.CancellationToken): Promise<URI | void> {
    return URI.isUri(which) ? which : undefined;
  }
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
