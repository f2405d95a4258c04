/** A `.preal` file refers to no other, so the server knows only the open files and never reads the disk. */
import { Cancellation, DefaultConfigurationProvider, DefaultDocumentBuilder, DocumentState, URI } from 'langium';
import type { ConfigurationInitializedParams, LangiumSharedCoreServices } from 'langium';
import type { InitializeParams } from 'vscode-languageserver';
import { SECTION } from './settings.js';

/**
 * Parses a whole document only when a request needs its syntax tree. Diagnostics do not, so typing never waits for it.
 * There is nothing to index or link, because names.ts resolves the names.
 */
export class OnDemandBuilder extends DefaultDocumentBuilder {
  constructor(
    services: LangiumSharedCoreServices,
    private readonly openUris: () => string[],
  ) {
    super(services);
  }

  override waitUntil(state: DocumentState, token?: Cancellation.CancellationToken): Promise<void>;
  override waitUntil(state: DocumentState, uri?: URI, token?: Cancellation.CancellationToken): Promise<URI>;
  override async waitUntil(state: DocumentState, which?: URI | Cancellation.CancellationToken): Promise<URI | void> {
    const asked = URI.isUri(which) ? which : undefined;
    for (const uri of asked ? [asked] : this.openUris().map((open) => URI.parse(open))) {
      let document = this.langiumDocuments.getDocument(uri);
      if (!this.textDocuments?.get(uri)) continue;
      if (!document) this.langiumDocuments.addDocument((document = this.langiumDocumentFactory.fromString('', uri)));
      if (state === DocumentState.Changed) continue;
      await this.langiumDocumentFactory.update(document, Cancellation.CancellationToken.None);
      await this.notifyDocumentPhase(document, DocumentState.Parsed, Cancellation.CancellationToken.None);
    }
    return asked;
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
