/** Writes pieces out again. Line breaks carry meaning, so they stay where they are; only the space around them changes. */
import { paddings, widthOf } from './columns.js';
import { isHidden, LINE_ENDS } from './pieces.js';
import type { Piece } from './pieces.js';
import { binarySigns, inlineSpaces } from './spacing.js';

/** In characters. Measuring a longer line at each of its brackets would take quadratic time. */
const LONGEST_ALIGNED = 400;

/** Where the lines inside a bracket begin, and where its closing mark goes on a line of its own. */
interface Margin {
  readonly inside: string;
  readonly closer: string;
}

function isAtMargin(piece: Piece | undefined): boolean {
  return !piece || piece.startsClause || piece.type === '{' || piece.type === '}';
}

/** White space as wide as the line so far. Its own indentation is kept, so that tabs line up at any width. */
function under(line: string): string {
  const [indentation] = /^[ \t]*/.exec(line) ?? [''];
  return indentation + ' '.repeat(widthOf(line.slice(indentation.length)));
}

/** `start` is what stands before the first piece on its line, or undefined at the top of the file. */
export function print(pieces: readonly Piece[], indent: string, start: string | undefined): string {
  const spaces = inlineSpaces(pieces);
  const [padding, isBinary] = [paddings(pieces, spaces), binarySigns(pieces)];
  const brackets: Margin[] = [];
  const parts: string[] = [];
  let [line, block] = [start ?? '', ''];
  /** Under the start of the value being written. */
  let value: string | undefined;

  const marginAt = (k: number): string => {
    let next = k;
    while (next < pieces.length && isHidden(pieces[next])) next++;
    const type = pieces[next]?.type;
    const bracket = brackets.at(-1);
    if (bracket) return next === k && (type === ')' || type === ']') ? bracket.closer : bracket.inside;
    if (isAtMargin(pieces[next]) || type === ';') return next === k && type === '}' ? '' : block;
    // An operator that starts a line hangs under the equals sign, so that the operands line up.
    return value !== undefined && (type === 'OPERATOR' || type === '^' || isBinary[next])
      ? value.slice(0, -2)
      : (value ?? block + indent);
  };

  pieces.forEach(({ type, text, lineEnds }, k) => {
    const isFirst = k === 0 && start === undefined;
    if (lineEnds.length > 0 && !isFirst) parts.push(...lineEnds.slice(0, 2));
    if (lineEnds.length > 0) line = '';
    const space = isFirst ? '' : lineEnds.length > 0 ? marginAt(k) : type === ';' && k === 0 ? '' : spaces[k];
    const written = space + ' '.repeat(padding[k]) + text;
    parts.push(written);
    line = type === 'ML_COMMENT' ? ((line + written).split(LINE_ENDS).at(-1) ?? '') : line + written;
    const endsLine = (pieces[k + 1]?.lineEnds.length ?? 0) > 0 || pieces[k + 1]?.type === 'SL_COMMENT';
    if (type === '(' || type === '[') {
      const own = brackets.at(-1)?.inside ?? block;
      brackets.push(
        endsLine || line.length > LONGEST_ALIGNED
          ? { inside: own + indent, closer: own }
          : { inside: under(line), closer: under(line).slice(0, -1) },
      );
    } else if (type === ')' || type === ']') brackets.pop();
    else if (type === '=') value = endsLine || line.length > LONGEST_ALIGNED ? undefined : `${under(line)} `;
    else if (isAtMargin(pieces[k]) || (type === ',' && brackets.length === 0)) value = undefined;
    if (type === '{' || type === '}') block = type === '{' ? indent : '';
  });
  return parts.join('');
}
