/** The outline of a file, and the symbols of the workspace. */
import { URI } from 'langium';
import type { AstNode, AstNodeDescription, Cancellation, CstNode, LangiumDocument } from 'langium';
import { DefaultDocumentSymbolProvider, DefaultWorkspaceSymbolProvider } from 'langium/lsp';
import type { LangiumServices, LangiumSharedServices, NodeKindProvider } from 'langium/lsp';
import { CompletionItemKind, SymbolKind } from 'vscode-languageserver';
import type {
  DocumentSymbol,
  DocumentSymbolParams,
  SymbolInformation,
  WorkspaceSymbol,
  WorkspaceSymbolParams,
} from 'vscode-languageserver';
import { abridge } from '../../algebra/format.js';
import type { Member, Statement } from '../../language/generated/ast.js';
import { blockOf, headerSpan } from '../../language/nodes.js';
import type { Client } from '../connection/client.js';
import type { DocumentUpdates } from '../workspace/documents.js';

/** A query is typed key by key, and the folders need not be read again for each. */
const RESCAN_MS = 5000;
/** In characters: what fits into the outline, and what is read of a value that may fill megabytes. */
const LONGEST = { shown: 60, read: 1000 };

const KINDS: Readonly<Record<string, keyof typeof SymbolKind & keyof typeof CompletionItemKind>> = {
  System: 'Class',
  Form: 'Interface',
  Realize: 'Function',
  Let: 'Constant',
  Field: 'Field',
};

function kindOf(node: AstNode | AstNodeDescription): (typeof KINDS)[string] {
  return KINDS['$type' in node ? node.$type : node.type] ?? 'Variable';
}

export class PrealNodeKinds implements NodeKindProvider {
  getSymbolKind(node: AstNode | AstNodeDescription): SymbolKind {
    return SymbolKind[kindOf(node)];
  }

  getCompletionItemKind(node: AstNode | AstNodeDescription): CompletionItemKind {
    return CompletionItemKind[kindOf(node)];
  }
}

function detailOf(item: Statement | Member, cst: CstNode): string | undefined {
  if (item.$type === 'System' || item.$type === 'Form') return item.domain;
  const [start, end] =
    item.$type === 'Realize'
      ? [item.target.$refNode?.end, headerSpan(item).end]
      : ['value' in item && item.value?.$cstNode?.offset, cst.end];
  const typed = start ? cst.root.fullText.slice(start, Math.min(end, start + LONGEST.read)) : undefined;
  return typed && abridge(typed.replace(/\s+/g, ' ').trim(), LONGEST.shown);
}

export class PrealOutline extends DefaultDocumentSymbolProvider {
  constructor(
    services: LangiumServices,
    private readonly client: Client,
  ) {
    super(services);
  }

  override async getSymbols(document: LangiumDocument, params: DocumentSymbolParams): Promise<DocumentSymbol[]> {
    const symbols = await super.getSymbols(document, params);
    if (this.client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
    const flat = ({ name, kind, range, children = [] }: DocumentSymbol, containerName?: string): SymbolInformation[] => [
      { name, kind, containerName, location: { uri: params.textDocument.uri, range } },
      ...children.flatMap((child) => flat(child, name)),
    ];
    // The protocol allows the flat list, though Langium's type does not.
    return symbols.flatMap((symbol) => flat(symbol)) as unknown as DocumentSymbol[];
  }

  /** A `realize` has no name of its own, and goes by its system's. */
  protected override getSymbol(document: LangiumDocument, node: AstNode): DocumentSymbol[] {
    if (node.$type === 'File') return super.getSymbol(document, node);
    const item = node as Statement | Member;
    if (item.$type === 'Inputs' || item.$type === 'Unknowns') return item.names.flatMap((each) => this.getSymbol(document, each));
    if (item.$type === 'Flow')
      return [item.from, item.to].filter((end) => end?.signal?.ref === end).flatMap((end) => this.getSymbol(document, end));
    const word = item.$type === 'Realize' ? item.target?.$refNode : this.nameProvider.getNameNode(item);
    if (!word || !item.$cstNode) return [];
    const name = item.$type === 'Realize' ? `realize ${word.text}` : word.text;
    return [
      {
        ...this.createSymbol(document, item, item.$cstNode, word, abridge(name, LONGEST.shown)),
        detail: detailOf(item, item.$cstNode),
      },
    ];
  }

  protected override getChildSymbols(document: LangiumDocument, node: AstNode): DocumentSymbol[] | undefined {
    if (node.$type === 'File') return super.getChildSymbols(document, node);
    return blockOf(node as Statement)?.members.flatMap((member) => this.getSymbol(document, member)) ?? [];
  }
}

export class PrealWorkspaceSymbols extends DefaultWorkspaceSymbolProvider {
  private scannedAt = -Infinity;

  constructor(
    private readonly shared: LangiumSharedServices,
    private readonly client: Client,
    private readonly updates: DocumentUpdates,
  ) {
    super(shared);
  }

  override async getSymbols(params: WorkspaceSymbolParams, token?: Cancellation.CancellationToken): Promise<WorkspaceSymbol[]> {
    if (performance.now() - this.scannedAt > RESCAN_MS) await this.scan();
    await this.shared.workspace.WorkspaceLock.read(() => {});
    const symbols = await super.getSymbols(params, token);
    return symbols.map((symbol) => ({
      ...symbol,
      location: { ...symbol.location, uri: this.client.spelling(symbol.location.uri) },
    }));
  }

  /** Brings the closed files in line with the disk. */
  private async scan(): Promise<void> {
    const { WorkspaceManager, LangiumDocuments, TextDocuments } = this.shared.workspace;
    const folders = WorkspaceManager.workspaceFolders ?? [];
    const found = (await Promise.all(folders.map(({ uri }) => WorkspaceManager.searchFolder(URI.parse(uri))))).flat();
    const onDisk = new Set(found.map(String));
    const isClosed = (uri: URI): boolean => !TextDocuments.get(uri);
    const gone = LangiumDocuments.all.map(({ uri }) => uri).filter((uri) => isClosed(uri) && !onDisk.has(String(uri)));
    await this.updates.update(found.filter(isClosed), gone.toArray());
    this.scannedAt = performance.now();
  }
}
