/** Colours each name by what it refers to, which the TextMate grammar cannot know. */
import type { LangiumDocument } from 'langium';
import type { SemanticTokenProvider } from 'langium/lsp';
import { SemanticTokensBuilder } from 'vscode-languageserver';
import type { SemanticTokens } from 'vscode-languageserver';
import type { Word } from '../../language/syntax/tree.js';
import { sessionOf } from '../sessions.js';
import { occurrencesIn } from './occurrences.js';

const TYPES = { class: 0, variable: 1, parameter: 2, property: 3, function: 4 };
const MODIFIERS = { declaration: 1, readonly: 2 };
const BY_DECLARATION = { system: TYPES.class, let: TYPES.variable, delay: TYPES.parameter };

function highlight(document: LangiumDocument): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const analysis = sessionOf(document)?.analysis;
  if (!analysis) return builder.build();
  const tokens: { word: Word; type: number; modifiers?: number }[] = [];
  for (const { word, declaration } of occurrencesIn(analysis.statements)) {
    const modifiers =
      (word === declaration?.name ? MODIFIERS.declaration : 0) | (declaration?.kind === 'let' ? MODIFIERS.readonly : 0);
    if (declaration) tokens.push({ word, type: BY_DECLARATION[declaration.kind], modifiers });
  }
  for (const { options } of analysis.statements.filter((statement) => statement.kind === 'realize')) {
    for (const { name, formula } of options) {
      tokens.push({ word: name, type: TYPES.property });
      if (name.text === 'inner' && formula?.root?.kind === 'name') tokens.push({ word: formula.root, type: TYPES.function });
    }
  }
  for (const { word, type, modifiers = 0 } of tokens.sort((a, b) => a.word.start - b.word.start)) {
    const { line, character } = analysis.lines.positionAt(word.start);
    builder.push(line, character, word.end - word.start, type, modifiers);
  }
  return builder.build();
}

export const semanticTokens: SemanticTokenProvider = {
  tokenTypes: TYPES,
  tokenModifiers: MODIFIERS,
  semanticTokensOptions: {
    legend: { tokenTypes: Object.keys(TYPES), tokenModifiers: Object.keys(MODIFIERS) },
    full: { delta: false },
    range: false,
  },
  semanticHighlight: highlight,
  semanticHighlightRange: highlight,
  semanticHighlightDelta: highlight,
};
