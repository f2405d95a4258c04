/** The formatter. It changes white space only, and leaves any statement with a syntax error as it is. */
import { Lines } from '../lines.js';
import { applyEdits } from '../problem.js';
import type { Edit } from '../problem.js';
import { readSource } from '../syntax/lower.js';
import { LINE_ENDS, piecesOf } from './pieces.js';
import type { Piece } from './pieces.js';
import { print } from './print.js';

const DEFAULT_INDENT = '  ';

function readsTheSame(before: readonly Piece[], after: readonly Piece[]): boolean {
  return (
    before.length === after.length &&
    before.every(({ type, text, follows }, k) => type === after[k].type && text === after[k].text && follows === after[k].follows)
  );
}

/** An edit for each statement that changes, with the comments and space before it. */
export function formattingEdits(text: string, indent: string = DEFAULT_INDENT): Edit[] {
  const source = readSource(text);
  if (source.text !== text) return [];
  const faults = source.problems.map(({ span }) => span).sort((a, b) => a.start - b.start);
  const ends = [...source.statements.map((statement) => statement.end), text.length];
  const edits: Edit[] = [];
  let [start, fault, line] = [0, 0, ''];
  ends.forEach((end, index) => {
    while (fault < faults.length && faults[fault].end < start) fault++;
    const typed = text.slice(start, end);
    let written = typed;
    if (!(faults[fault]?.start <= end)) {
      const pieces = piecesOf(typed);
      const printed = print(pieces, indent, start === 0 ? undefined : line);
      const isLast = index === ends.length - 1 && (start > 0 || printed !== '');
      // A space can change what a matrix means, so the result is read again before it is trusted.
      if (readsTheSame(pieces, piecesOf(printed))) written = isLast ? printed + new Lines(text).eol : printed;
    }
    if (written !== typed) edits.push({ start, end, text: written });
    line = ((line + written).split(LINE_ENDS).at(-1) ?? '').slice(-500);
    start = end;
  });
  return edits;
}

export function formatText(text: string, indent: string = DEFAULT_INDENT): string {
  return applyEdits(text, formattingEdits(text, indent));
}
