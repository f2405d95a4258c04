/** Keeps the present revision of each open file, and tells the client what each finds. */
import { DocumentState, URI } from 'langium';
import type { LangiumDocument } from 'langium';
import type { LangiumSharedServices } from 'langium/lsp';
import { CodeLensRefreshRequest } from 'vscode-languageserver';
import type { Diagnostic } from 'vscode-languageserver';
import { QUICK_STEPS, Scheduler } from '../../jobs/scheduler.js';
import type { StartThread } from '../../jobs/threads.js';
import { analyse } from '../../language/analysis.js';
import { keptDiagnosticsOf } from '../../language/checks/kept.js';
import { diagnose } from '../../language/checks/verdicts.js';
import type { File } from '../../language/generated/ast.js';
import { createFormulaCache } from '../../language/values/formulas.js';
import { ANALYSED } from '../../protocol.js';
import type { Client } from '../connection/client.js';
import { SearchProgress } from '../connection/progress.js';
import { readSettings, SECTION } from '../connection/settings.js';
import type { Settings } from '../connection/settings.js';
import { toLspDiagnostics } from '../diagnostics.js';
import { withPastes } from '../imports.js';
import { Revision } from './revision.js';

/** Answers that arrive close together are published together. */
const GATHER_MS = 30;
/** The pause after a publication is so many times what it took, so that a long file leaves time for requests. */
const PAUSE_FACTOR = 5;

interface OpenFile {
  readonly revision: Revision;
  timer?: ReturnType<typeof setTimeout>;
  published?: readonly Diagnostic[];
  /** What the last publication took. */
  costMs: number;
}

export class OpenFiles {
  settings: Settings = readSettings(undefined);
  private readonly files = new Map<string, OpenFile>();
  private readonly formulas = createFormulaCache();
  private readonly scheduler: Scheduler;
  /** Of the last closed file that a request was about. */
  private visited?: Revision;

  constructor(
    private readonly shared: LangiumSharedServices,
    readonly client: Client,
    startThread: StartThread,
  ) {
    this.scheduler = new Scheduler(startThread, new SearchProgress(client));
  }

  listen(): void {
    const { TextDocuments, ConfigurationProvider, DocumentBuilder } = this.shared.workspace;
    DocumentBuilder.onDocumentPhase(DocumentState.Validated, (document) => {
      if (this.isCurrent(document)) this.open(document);
    });
    // A revision would keep the tree of a dropped document in memory.
    DocumentBuilder.onUpdate((_, deleted) => deleted.forEach((uri) => this.close(uri.toString())));
    TextDocuments.onDidClose(({ document: { uri } }) => {
      this.close(uri);
      void this.client.connection.sendDiagnostics({ uri: this.client.spelling(uri), diagnostics: [] });
    });
    ConfigurationProvider.onConfigurationSectionUpdate(({ section, configuration }) => {
      if (section === SECTION) this.configure(readSettings(configuration));
    });
    this.client.connection.onShutdown(() => {
      for (const uri of this.files.keys()) this.close(uri);
      this.scheduler.dispose();
    });
  }

  /** For a request, which the gate has held until its document was built. */
  revisionOf(address: string | URI): Revision | undefined {
    const uri = typeof address === 'string' ? URI.parse(address) : address;
    const open = this.shared.workspace.TextDocuments.get(uri);
    if (open) return this.files.get(open.uri)?.revision;
    const document = this.shared.workspace.LangiumDocuments.getDocument(uri);
    if (document?.state !== DocumentState.Validated) return undefined;
    this.visited?.close();
    return (this.visited = this.revise(document, address.toString(), () => {}));
  }

  /** Whether the client still has the text of a revision. */
  isUnchanged({ uri, analysis }: Revision): boolean {
    return this.shared.workspace.TextDocuments.get(uri)?.getText() === analysis.text;
  }

  /** Whether the file is open with another text than a revision's. */
  isEdited(revision: Revision): boolean {
    return this.shared.workspace.TextDocuments.get(revision.uri) !== undefined && !this.isUnchanged(revision);
  }

  /** An edit can arrive while the text before it is being built. */
  private isCurrent({ uri, parseResult, state }: LangiumDocument): boolean {
    const text = this.shared.workspace.TextDocuments.get(uri)?.getText();
    return state === DocumentState.Validated && text === parseResult.value.$cstNode?.root.fullText;
  }

  private revise(document: LangiumDocument, uri: string, onAnswer: () => void): Revision {
    const analysis = analyse(document as LangiumDocument<File>, this.settings.budget, this.formulas);
    const { parseResult, textDocument } = document;
    return new Revision(
      uri,
      textDocument.version,
      analysis,
      this.scheduler,
      onAnswer,
      () => document.parseResult !== parseResult,
    );
  }

  private open(document: LangiumDocument): void {
    const uri = document.uri.toString();
    const revision = this.revise(document, this.client.spelling(uri), () => {
      file.timer ??= setTimeout(() => this.publish(file, true), Math.max(GATHER_MS, PAUSE_FACTOR * file.costMs));
    });
    const file: OpenFile = { revision, costMs: 0 };
    this.close(uri, revision);
    this.files.set(uri, file);
    this.publish(file, false);
  }

  private publish(file: OpenFile, isLate: boolean): void {
    file.timer = undefined;
    if (file.revision.isSuperseded()) return;
    const started = performance.now();
    const { connection } = this.client;
    const { revision } = file;
    const { uri, version, analysis } = revision;
    const lookup = revision.lookup('urgent', isLate ? 0 : 2 * QUICK_STEPS);
    const diagnostics = toLspDiagnostics(revision, withPastes(analysis, diagnose(analysis, lookup, keptDiagnosticsOf)));
    if (!file.published || JSON.stringify(diagnostics) !== JSON.stringify(file.published))
      void connection.sendDiagnostics({ uri, version, diagnostics });
    file.published = diagnostics;
    file.costMs = isLate ? performance.now() - started : 0;
    void connection.sendNotification(ANALYSED, { uri });
    if (isLate) this.refreshLenses();
  }

  private refreshLenses(): void {
    const { capabilities, connection } = this.client;
    if (!capabilities.workspace?.codeLens?.refreshSupport) return;
    connection.sendRequest(CodeLensRefreshRequest.type).catch((error) => connection.console.log(String(error)));
  }

  private configure(settings: Settings): void {
    const old = this.settings;
    this.settings = settings;
    if (old.budget === settings.budget && old.numbers === settings.numbers) return;
    for (const document of this.shared.workspace.LangiumDocuments.all) if (this.isCurrent(document)) this.open(document);
    this.refreshLenses();
  }

  private close(uri: string, next?: Revision): void {
    const file = this.files.get(uri);
    clearTimeout(file?.timer);
    file?.revision.close(next);
    this.files.delete(uri);
  }
}
