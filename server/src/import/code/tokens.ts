/** The words and signs of MATLAB, Python and R, and of formulas as they are printed. */
import type { Line } from '../line.js';
import { DECIMAL } from '../model/formula.js';
import { refuse } from '../refusal.js';

/** In `printed` text, factors stand side by side. */
export type Dialect = 'matlab' | 'python' | 'r' | 'printed';

/** `equations` is what the dialects of differential equations have in common. Their comments are taken out first. */
export type Syntax = Dialect | 'equations';

export interface Token {
  readonly kind: 'number' | 'imaginary' | 'name' | 'text' | 'sign' | 'newline';
  readonly text: string;
  readonly line: number;
  readonly isSpaced: boolean;
  /** The width of the space before it in a typeset formula, in thin spaces. */
  readonly gap?: number;
}

export const OPENING = ['(', '[', '{'];
export const CLOSING = [')', ']', '}'];

export function words(text: string): ReadonlySet<string> {
  return new Set(text.split(' '));
}

export const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;
/** R's names may have points in them. */
export const DOTTED_NAME = String.raw`[\p{L}_][\p{L}\d_.]*`;

/** A string with escapes. One that is never closed still matches, so that the search for its end is not repeated. */
function quoted(excluded: string): string {
  return ['"', "'"].map((mark) => String.raw`${mark}[^${mark}\\${excluded}]*(?:\\.[^${mark}\\${excluded}]*)*${mark}?`).join('|');
}

function pattern(kinds: Readonly<Record<string, string>>): RegExp {
  const all = { ...kinds, newline: String.raw`\n`, space: String.raw`[^\S\n]+`, sign: `${kinds.sign}|.` };
  const groups = Object.entries(all).sort(([a], [b]) => Number(a === 'sign') - Number(b === 'sign'));
  return new RegExp(groups.map(([kind, source]) => `(?<${kind}>${source})`).join('|'), 'gmsu');
}

const PATTERNS: Readonly<Record<Syntax, RegExp>> = {
  matlab: pattern({
    comment: String.raw`[%#][^\n]*`,
    continuation: String.raw`\.\.\.[^\n]*\n?`,
    imaginary: String.raw`${DECIMAL}[ij](?![\p{L}\d_])`,
    // In 1./x the point belongs to the operator.
    number: String.raw`(?:\d+(?:\.(?![*/\\^']|\.\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?`,
    name: NAME,
    text: String.raw`"[^"\n]*"|(?<![\p{L}\d_)\]}'.])'(?:[^'\n]|'')*'`,
    sign: String.raw`\.[*/^]=|\.[*/\\^']|\*\*|[=<>~!+\-*/^|&]=|\+\+|--`,
  }),
  python: pattern({
    comment: String.raw`#[^\n]*|(?=["'])(?<=^[ \t]*)(?:""".*?"""|'''.*?''')`,
    continuation: String.raw`\\\n`,
    imaginary: `${DECIMAL}[jJ]`,
    number: DECIMAL,
    name: NAME,
    text: `""".*?"""|'''.*?'''|${quoted(String.raw`\n`)}`,
    sign: String.raw`\*\*=?|//=?|[=<>!+\-*/@%:|&^]=`,
  }),
  r: pattern({
    comment: String.raw`#[^\n]*`,
    imaginary: `${DECIMAL}i`,
    number: `${DECIMAL}L?`,
    name: String.raw`[\p{L}][\p{L}\d_.]*|\.[\p{L}][\p{L}\d_.]*`,
    text: quoted(''),
    sign: String.raw`<?<-|->>?|::|%[^%\n]{0,9}%|\*\*|&&|\|\||[=<>!]=`,
  }),
  equations: pattern({
    continuation: String.raw`\\\n`,
    number: DECIMAL,
    name: DOTTED_NAME,
    text: String.raw`"[^"\n]*"`,
    sign: String.raw`<-|[-=]>|::|\*\*|&&|\|\||[-+*/=<>!:]=`,
  }),
  printed: pattern({
    // After a number, % is per cent.
    comment: String.raw`(?:#|%(?<!\d ?%)|//)[^\n]*`,
    // Julia prints a third as 1//3.
    number: String.raw`\d+//\d+|${DECIMAL}`,
    name: NAME,
    sign: String.raw`\*\*`,
  }),
};

/** Puts a % before each line of MATLAB's block comments, which may be nested. */
export function withLineComments(text: string): string {
  let depth = 0;
  return text.replace(/^.*$/gm, (line) => {
    const mark = /^[ \t]*[%#]([{}])[ \t]*$/.exec(line)?.[1];
    depth = Math.max(depth + (mark === '{' ? 1 : mark === '}' ? -1 : 0), 0);
    return depth > 0 && !mark ? `%${line}` : line;
  });
}

export function tokenize(text: string, dialect: Syntax, firstLine = 1): { tokens: Token[]; comments: Line[] } {
  const tokens: Token[] = [];
  const comments: Line[] = [];
  let [line, isSpaced, gap] = [firstLine, true, 0];
  for (const { 0: found, groups } of (dialect === 'matlab' ? withLineComments(text) : text).matchAll(PATTERNS[dialect])) {
    const kind = Object.keys(groups!).find((name) => groups![name] !== undefined);
    const lines = found.split('\n');
    if (kind === 'text' && (found.length === 1 || found.at(-1) !== found[0])) refuse('This string is never closed.', line);
    if (kind === 'comment' || kind === 'continuation') {
      const bare = lines.map((each) =>
        each
          .trim()
          .replace(/^(?:[%#]+[{}]?|\.\.\.|\\|"""|''')|(?:"""|''')$/g, '')
          .trim(),
      );
      bare.forEach((each, k) => each && comments.push({ number: line + k, text: each }));
    } else if (kind !== 'space') tokens.push({ kind: kind as Token['kind'], text: found, line, isSpaced, gap });
    // One blank is two thin spaces, and a tab counts as three blanks.
    gap = kind === 'space' ? found.replaceAll('\t', '   ').length + 1 : 0;
    isSpaced = kind === 'space' || lines.length > 1;
    line += lines.length - 1;
  }
  return { tokens, comments };
}

export function isSign(token: Token | undefined, ...signs: readonly string[]): boolean {
  return token?.kind === 'sign' && signs.includes(token.text);
}

export function isName(token: Token | undefined, ...names: readonly string[]): boolean {
  return token?.kind === 'name' && names.includes(token.text);
}

/** Whether the tokens from `k` on are these. */
export function readsAs(tokens: readonly Token[], k: number, ...texts: readonly string[]): boolean {
  return texts.every((text, ahead) => tokens[k + ahead]?.text === text);
}

/** Whether a call of one of these functions starts at `k`. */
export function isCallAt(tokens: readonly Token[], k: number, ...names: readonly string[]): boolean {
  return isName(tokens[k], ...names) && isSign(tokens[k + 1], '(');
}

/** A statement as it was written, on one line. */
export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text, isSpaced }, k) => (isSpaced && k > 0 ? ` ${text}` : text)).join('');
}
