/** The formatter. It changes white space only, and leaves any statement with a syntax error as it is. */
import type { LangiumDocument } from 'langium';
import { checkedOf } from '../checks/validator.js';
import { applyEdits } from '../diagnostic.js';
import type { Diagnostic, Edit } from '../diagnostic.js';
import type { File } from '../generated/ast.js';
import { lexingReportOf } from '../lexing/lexer.js';
import { spanOf } from '../nodes.js';
import { LINE_ENDS, piecesOf } from './pieces.js';
import type { Piece } from './pieces.js';
import { print } from './print.js';

const DEFAULT_INDENT = '  ';
/** In characters: more than anything is aligned under. Keeping all of a line with many statements would be quadratic. */
const KEPT_OF_A_LINE = 500;

function readsTheSame(before: readonly Piece[], after: readonly Piece[]): boolean {
  return (
    before.length === after.length &&
    before.every(({ type, text, follows }, k) => type === after[k].type && text === after[k].text && follows === after[k].follows)
  );
}

/** The errors that leave the spaces of a statement in doubt. */
export function doubtsAbout(document: LangiumDocument): Diagnostic[] {
  return checkedOf(document).diagnostics.filter(({ code }) => ['syntax', 'ambiguous', 'limit'].includes(code));
}

/** An edit for each statement that changes, with the comments and space before it. */
export function formattingEdits(document: LangiumDocument<File>, indent: string = DEFAULT_INDENT): Edit[] {
  const { lines } = lexingReportOf(document.parseResult);
  const { text } = lines;
  const found = doubtsAbout(document);
  if (found.some(({ code }) => code === 'limit')) return [];
  const faults = found.map(({ span }) => span).sort((a, b) => a.start - b.start);
  const ends = [...document.parseResult.value.statements.map((statement) => spanOf(statement).end), text.length];
  const edits: Edit[] = [];
  let [start, fault, line] = [0, 0, ''];
  ends.forEach((end, index) => {
    while (fault < faults.length && faults[fault].end < start) fault++;
    const typed = text.slice(start, end);
    let written = typed;
    const pieces = faults[fault]?.start <= end ? undefined : piecesOf(typed);
    if (pieces) {
      const printed = print(pieces, indent, start === 0 ? undefined : line);
      const isLast = index === ends.length - 1 && (start > 0 || printed !== '');
      // A space can change what a matrix means, so the result is read again before it is trusted.
      if (readsTheSame(pieces, piecesOf(printed) ?? [])) written = isLast ? printed + lines.eol : printed;
    }
    if (written !== typed) edits.push({ start, end, text: written });
    line = ((line + written).split(LINE_ENDS).at(-1) ?? '').slice(-KEPT_OF_A_LINE);
    start = end;
  });
  return edits;
}

export function formatDocument(document: LangiumDocument<File>, indent: string = DEFAULT_INDENT): string {
  return applyEdits(lexingReportOf(document.parseResult).lines.text, formattingEdits(document, indent));
}
