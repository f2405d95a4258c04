/** Cuts text into words and signs, in every spelling. It knows no context and never fails. */
import { RESERVED_WORDS } from '../../expression/reserved-words.js';
import type { Span } from '../diagnostic.js';

const KEYWORDS: ReadonlySet<string> = new Set(RESERVED_WORDS);

export type LexemeKind =
  | 'name'
  | 'keyword'
  | 'number'
  /** + and − */
  | 'sign'
  /** *, / and ^ */
  | 'operator'
  /** A prime or a superscript. */
  | 'suffix'
  | 'punctuation'
  /** A large matrix of plain numbers, and the three marks of a printed fraction. Later passes make these. */
  | 'table'
  | 'fraction'
  | 'comment'
  | 'ellipsis'
  | 'unknown'
  | 'end';

export interface Lexeme extends Span {
  readonly kind: LexemeKind;
  /** In the plain spelling: `-` for `−`, `^` for `**`, `-1` for `⁻¹`. */
  readonly text: string;
  /** What lies between this lexeme and the one before it. */
  readonly after: 'nothing' | 'space' | 'line';
  /** It is the first on a line with a fraction bar, which draws on the line above. */
  readonly leadsBar?: boolean;
}

const SYMBOLS = new Map<string, readonly [LexemeKind, string]>(
  (
    [
      ['sign', '+', '+'],
      ['sign', '-', '-−–‐‑‒'],
      ['operator', '*', '*·×⋅∙∗'],
      ['operator', '/', '/÷∕'],
      ['operator', '^', '^ˆ'],
      ['suffix', "'", "'’′"],
      ...[...'()[]{},;='].map((mark) => ['punctuation', mark, mark] as const),
    ] as const
  ).flatMap(([kind, plain, spellings]) => [...spellings].map((spelling) => [spelling, [kind, plain]] as const)),
);

/** The source of a pattern for a name in its plain spelling. It needs the flag `u`. */
export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\d_]*`;
/** Most names are plain ASCII, and a pattern with Unicode's classes takes a millisecond to make. */
const ASCII_NAME = /[A-Za-z_]\w*(?![\w\u0080-\uffff])/y;
const NUMBER = /(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eE][-+−–‐‑‒]?\d+)?/y;
const SUPERSCRIPT = /[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y;
const REST_OF_LINE = /[^\n\r\u0085\u2028\u2029]*/y;
const LINE_END = /[\n\r\u0085\u2028\u2029]/;
const INVISIBLE = /[\u00ad\u200b-\u200f\u2060\ufeff]/;

export function hasLineEnd(text: string): boolean {
  return LINE_END.test(text);
}

export function isVariable(name: string): name is 's' | 'z' {
  return name === 's' || name === 'z';
}

/** The plain spelling of a name, number or sign. Names that Unicode calls equivalent (µ and μ, k₁ and k1) are one name. */
export function plain(text: string): string {
  if (text === '**') return '^';
  if (/^[\0-\x7f]*$/.test(text)) return text;
  return SYMBOLS.get(text)?.[1] ?? text.normalize('NFKC').replace(/[−–‐‑‒]/g, '-');
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

/** The first lexeme at or after an offset. A block comment that is never closed runs to the end of the text. */
export function lexemeAt(text: string, offset: number): Lexeme {
  let after: Lexeme['after'] = 'nothing';
  let start = offset;
  for (; start < text.length; start++) {
    const char = text[start];
    if (char > ' ' && char <= '~') break;
    if (char !== ' ' && LINE_END.test(char)) after = 'line';
    else if (char !== ' ' && INVISIBLE.test(char)) continue;
    else if (char !== ' ' && !/\s/.test(char)) break;
    else if (after === 'nothing') after = 'space';
  }
  const make = (kind: LexemeKind, end: number, spelling = text.slice(start, end)): Lexeme => {
    return { kind, text: spelling, start, end, after };
  };
  if (start >= text.length) return make('end', start);
  const char = text[start];
  const next = text[start + 1];
  if (char === '%' || char === '#' || (char === '/' && next === '/')) return make('comment', endOf(REST_OF_LINE, text, start));
  if (char === '/' && next === '*') {
    const close = text.indexOf('*/', start + 2);
    return make('comment', close < 0 ? text.length : close + 2);
  }
  if (char === '→' || (next === '>' && SYMBOLS.get(char)?.[1] === '-'))
    return make('punctuation', start + (char === '→' ? 1 : 2), '->');
  if (char === '*' && next === '*') return make('operator', start + 2, '^');
  const symbol = SYMBOLS.get(char);
  if (symbol) return make(symbol[0], start + 1, symbol[1]);
  let end = endOf(NUMBER, text, start);
  if (end) return make('number', end, plain(text.slice(start, end)));
  // Unicode counts the circumflex that PDFs give for ^ as a letter.
  if ((end = endOf(ASCII_NAME, text, start) || endOf(/[\p{L}_](?:(?!ˆ)[\p{L}\p{M}\d_₀-₉])*/uy, text, start))) {
    const name = plain(text.slice(start, end));
    return make(KEYWORDS.has(name) ? 'keyword' : 'name', end, name);
  }
  if ((end = endOf(SUPERSCRIPT, text, start))) return make('suffix', end, plain(text.slice(start, end)));
  if (text.startsWith('...', start)) return make('ellipsis', start + 3);
  return make('unknown', start + String.fromCodePoint(text.codePointAt(start) ?? 0).length);
}

/** Every lexeme of a text, comments included. */
export function* scan(text: string): Generator<Lexeme> {
  for (let lexeme = lexemeAt(text, 0); lexeme.kind !== 'end'; lexeme = lexemeAt(text, lexeme.end)) yield lexeme;
}
