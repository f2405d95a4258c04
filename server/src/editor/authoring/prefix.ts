/** What has been typed up to the cursor. A half-typed statement has no tree, so this reads lexemes. */
import type { Analysis } from '../../language/analysis.js';
import { lexemeAt } from '../../language/syntax/scanner.js';
import type { Lexeme } from '../../language/syntax/scanner.js';
import type { Statement } from '../../language/syntax/tree.js';

export interface Prefix {
  /** The last statement that starts before the cursor. */
  readonly statement?: Statement;
  /** From its start, without comments and the word being typed. */
  readonly lexemes: readonly Lexeme[];
  /** Whether a line ends between the last of them and the cursor. */
  readonly isNewLine: boolean;
  /** The brackets and braces still open, each with the lexeme before it and the commas since. */
  readonly open: readonly { readonly mark: string; readonly before?: Lexeme; readonly commas: number }[];
  /** The cursor touches the end of a number. */
  readonly inNumber: boolean;
}

/** Undefined inside a comment. */
export function prefixAt({ text, statements }: Analysis, offset: number): Prefix | undefined {
  const statement = statements.findLast(({ start }) => start < offset);
  const lexemes: Lexeme[] = [];
  const open: { mark: string; before?: Lexeme; commas: number }[] = [];
  for (
    let lexeme = lexemeAt(text, statement?.start ?? 0);
    lexeme.start < offset && lexeme.kind !== 'end';
    lexeme = lexemeAt(text, lexeme.end)
  ) {
    const { kind, text: mark, end } = lexeme;
    if (kind === 'comment' && (offset < end || (offset === end && !/^\/\*.*\*\/$/s.test(mark)))) return undefined;
    if (kind === 'comment' || (end >= offset && (kind === 'name' || kind === 'keyword'))) continue;
    if (kind === 'punctuation' && '([{'.includes(mark)) open.push({ mark, before: lexemes.at(-1), commas: 0 });
    else if (kind === 'punctuation' && ')]}'.includes(mark)) open.length = mark === '}' ? 0 : Math.max(open.length - 1, 0);
    else if (mark === ',' && open.length > 0) open[open.length - 1].commas++;
    lexemes.push(lexeme);
  }
  const last = lexemes.at(-1);
  const isNewLine = !last || /[\n\r]/.test(text.slice(last.end, offset));
  return { statement, lexemes, isNewLine, open, inNumber: last?.kind === 'number' && last.end >= offset };
}
