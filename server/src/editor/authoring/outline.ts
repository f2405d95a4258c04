import type { DocumentSymbolProvider } from 'langium/lsp';
import { SymbolKind } from 'vscode-languageserver';
import type { DocumentSymbol } from 'vscode-languageserver';
import { abridge } from '../../algebra/format.js';
import type { Span } from '../../language/problem.js';
import type { Member, Statement } from '../../language/syntax/tree.js';
import type { Session } from '../session.js';
import { sessionOf } from '../sessions.js';
import { membersOf } from './occurrences.js';

const KINDS = {
  system: SymbolKind.Class,
  realize: SymbolKind.Function,
  let: SymbolKind.Constant,
  delay: SymbolKind.Variable,
  field: SymbolKind.Field,
};

function symbolOf(session: Session, item: Statement | Member): DocumentSymbol {
  const excerpt = ({ start, end }: Span): string =>
    abridge(
      session.analysis.text
        .slice(start, Math.min(end, start + 1000))
        .replace(/\s+/g, ' ')
        .trim(),
      60,
    );
  const word = item.kind === 'realize' ? item.target : item.name;
  const detail =
    item.kind === 'realize'
      ? excerpt({ start: word.end, end: item.header.end })
      : item.kind === 'system'
        ? item.domain
        : item.formula && excerpt(item.formula);
  return {
    name: item.kind === 'realize' ? `realize ${excerpt(word)}` : excerpt(word),
    detail,
    kind: KINDS[item.kind],
    range: session.rangeOf(item),
    selectionRange: session.rangeOf(word),
    children: item.kind === 'system' || item.kind === 'realize' ? membersOf(item).map((member) => symbolOf(session, member)) : [],
  };
}

export const outline: DocumentSymbolProvider = {
  getSymbols(document) {
    const session = sessionOf(document);
    return session?.analysis.statements.map((statement) => symbolOf(session, statement)) ?? [];
  },
};
