/** The features that help with writing a file, as opposed to answering it. */
import type { Module } from 'langium';
import type { LangiumServices, PartialLangiumServices } from 'langium/lsp';
import type { ClientCapabilities } from 'vscode-languageserver';
import { completion } from './completion.js';
import { folding } from './folding.js';
import { formatter } from './formatting.js';
import { definitions, highlights, references } from './navigation.js';
import { outline } from './outline.js';
import { renaming } from './rename.js';
import { semanticTokens } from './semantic-tokens.js';
import { signatureHelp } from './signature-help.js';

export function authoringModule(capabilities: () => ClientCapabilities): Module<LangiumServices, PartialLangiumServices> {
  return {
    lsp: {
      CompletionProvider: () => completion,
      SignatureHelp: () => signatureHelp,
      DefinitionProvider: () => definitions,
      ReferencesProvider: () => references,
      DocumentHighlightProvider: () => highlights,
      RenameProvider: () => renaming(capabilities),
      DocumentSymbolProvider: () => outline,
      FoldingRangeProvider: () => folding,
      SemanticTokenProvider: () => semanticTokens,
      Formatter: () => formatter,
    },
  };
}
