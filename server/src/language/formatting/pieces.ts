/** The text as the formatter sees it: pieces that it never changes, and the space before each. */
import type { Span } from '../diagnostic.js';
import type { Lexeme } from '../lexing/scanner.js';
import { cellSpans } from '../lexing/table.js';
import { flattened, tokenize } from '../lexing/tokens.js';

export interface Piece {
  /** A token type of the grammar. A comment has `ML_COMMENT` or `SL_COMMENT`. */
  readonly type: string;
  readonly text: string;
  /** As typed. */
  readonly space: string;
  readonly lineEnds: readonly string[];
  readonly startsClause: boolean;
  /** A space or a line end before it separates it from the entry before. */
  readonly follows?: 'GAP' | 'ROW_BREAK';
}

type Token = Span & { readonly type: string };

export const LINE_ENDS = /\r\n|[\n\r\u0085\u2028\u2029]/g;

export function isHidden({ type }: Pick<Piece, 'type'>): boolean {
  return type.endsWith('COMMENT') || type === 'ELLIPSIS';
}

/** A large table is one token for the parser, but has columns to align like any matrix. */
function tableTokens(text: string, table: Token): Token[] {
  const tokens: Token[] = [{ type: '[', start: table.start, end: table.start + 1 }];
  const separators = (to: number): boolean => {
    const [from, before] = [tokens[tokens.length - 1].end, tokens.length];
    for (let at = from; at < to; at++) if (',;]'.includes(text[at])) tokens.push({ type: text[at], start: at, end: at + 1 });
    return tokens.length > before;
  };
  for (const cells of cellSpans(text.slice(table.start, table.end), table.start)) {
    cells.forEach(({ start, end }, column) => {
      if (!separators(start) && tokens.length > 1) tokens.push({ type: column === 0 ? 'ROW_BREAK' : 'GAP', start, end: start });
      tokens.push({ type: 'NUMBER', start, end });
    });
  }
  separators(table.end);
  return tokens;
}

function hiddenToken({ kind, text, start, end }: Lexeme): Token {
  const type =
    kind === 'comment' ? (text.startsWith('/*') ? 'ML_COMMENT' : 'SL_COMMENT') : kind === 'ellipsis' ? 'ELLIPSIS' : text;
  return { type, start, end };
}

/** For text without syntax errors. Undefined where it has a printed fraction, whose columns carry meaning. */
export function piecesOf(text: string): Piece[] | undefined {
  const read = tokenize(text);
  const [tokens, hidden] = [flattened(read.tokens), read.hidden.map(hiddenToken)];
  if (tokens.some(({ type }) => type === 'BAR')) return undefined;
  const starts = new Set(tokens.map(({ clause }) => clause.first.start));
  const all = [
    ...tokens.flatMap((token): Token | Token[] => (token.type === 'TABLE' ? tableTokens(text, token) : token)),
    ...hidden,
  ];
  const pieces: Piece[] = [];
  let done = 0;
  let follows: Piece['follows'];
  for (const { type, start, end } of all.sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (type === 'GAP' || type === 'ROW_BREAK') follows = type;
    if (start === end) continue;
    const space = text.slice(done, start);
    const typed = text.slice(start, end);
    const isCode = !isHidden({ type });
    pieces.push({
      type,
      text: type === 'SL_COMMENT' ? typed.trimEnd() : typed,
      space,
      lineEnds: space.match(LINE_ENDS) ?? [],
      startsClause: starts.has(start),
      follows: isCode ? follows : undefined,
    });
    if (isCode) follows = undefined;
    done = end;
  }
  return pieces;
}
