import type { DefinitionProvider, DocumentHighlightProvider, ReferencesProvider } from 'langium/lsp';
import { DocumentHighlightKind } from 'vscode-languageserver';
import { wordsFor } from './occurrences.js';
import { nameAt } from './place.js';

export const definitions: DefinitionProvider = {
  getDefinition(document, { position }) {
    const found = nameAt(document, position);
    if (!found) return undefined;
    const { session, word, declaration } = found;
    const [originSelectionRange, targetRange, targetSelectionRange] = [word, declaration, declaration.name].map((span) =>
      session.rangeOf(span),
    );
    return [{ targetUri: session.uri, originSelectionRange, targetRange, targetSelectionRange }];
  },
};

export const references: ReferencesProvider = {
  findReferences(document, { position, context }) {
    const found = nameAt(document, position);
    if (!found) return [];
    const { session, declaration } = found;
    return wordsFor(session.analysis.statements, declaration)
      .filter((word) => context.includeDeclaration || word !== declaration.name)
      .map((word) => ({ uri: session.uri, range: session.rangeOf(word) }));
  },
};

export const highlights: DocumentHighlightProvider = {
  getDocumentHighlight(document, { position }) {
    const found = nameAt(document, position);
    if (!found) return undefined;
    const { session, declaration } = found;
    const { Read, Write } = DocumentHighlightKind;
    return wordsFor(session.analysis.statements, declaration).map((word) => ({
      range: session.rangeOf(word),
      kind: word === declaration.name ? Write : Read,
    }));
  },
};
