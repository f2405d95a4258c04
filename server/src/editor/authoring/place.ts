import type { LangiumDocument } from 'langium';
import type { Position } from 'vscode-languageserver';
import type { Declaration, Word } from '../../language/syntax/tree.js';
import type { Session } from '../session.js';
import { sessionOf } from '../sessions.js';
import { occurrenceAt } from './occurrences.js';

export function placeOf(document: LangiumDocument, position: Position): { session: Session; offset: number } | undefined {
  const session = sessionOf(document);
  return session && { session, offset: session.analysis.lines.offsetAt(position) };
}

/** The declared name under the cursor. */
export function nameAt(
  document: LangiumDocument,
  position: Position,
): { session: Session; word: Word; declaration: Declaration } | undefined {
  const place = placeOf(document, position);
  const occurrence = place && occurrenceAt(place.session.analysis.statements, place.offset);
  return occurrence && { session: place.session, ...occurrence };
}
