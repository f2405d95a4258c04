/** The comments of a file, which are not in its tree. */
import type { AstNode } from 'langium';
import type { Analysis } from './analysis.js';
import type { Span } from './diagnostic.js';
import { scan } from './lexing/scanner.js';
import type { Lexeme } from './lexing/scanner.js';
import { spanOf } from './nodes.js';

export function commentsIn(text: string, { start, end }: Span): Lexeme[] {
  const comments: Lexeme[] = [];
  for (const lexeme of scan(text.slice(start, end))) {
    if (lexeme.kind === 'comment') comments.push({ ...lexeme, start: start + lexeme.start, end: start + lexeme.end });
  }
  return comments;
}

/** The comment lines right above a top-level statement, without their markers. */
export function commentAbove({ text, lines, statements }: Analysis, node: AstNode): string | undefined {
  if (node.$containerProperty !== 'statements') return undefined;
  const { start } = spanOf(node);
  const before = statements[(node.$containerIndex ?? 0) - 1];
  const from = before ? spanOf(before).end : 0;
  const lineOf = (offset: number): number => lines.positionAt(from + offset).line;
  const above: Lexeme[] = [];
  let line = lineOf(start - from);
  for (const lexeme of [...scan(text.slice(from, start))].reverse()) {
    const isOwnLine = from === 0 || lexeme.after === 'line';
    if (lexeme.kind !== 'comment' || lineOf(lexeme.end) < line - 1 || !isOwnLine) break;
    above.push(lexeme);
    line = lineOf(lexeme.start);
  }
  const bare = ({ text: comment }: Lexeme): string =>
    comment.startsWith('/*')
      ? comment.replace(/^\/\*+|\*\/$/g, '').replace(/^[ \t]*\*?[ \t]*/gm, '')
      : comment.replace(/^(\/+|%+|#+) ?/, '');
  return above.reverse().map(bare).join('\n').trim() || undefined;
}
