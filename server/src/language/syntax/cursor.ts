/** Walks the lexemes of a text and collects the tokens that the parser will get. */
import { abridge } from '../../algebra/format.js';
import { LIMITS } from '../limits.js';
import { problem } from '../problem.js';
import type { Problem, Span } from '../problem.js';
import { hasLineEnd, lexemeAt } from './scanner.js';
import type { Lexeme } from './scanner.js';

/** `type` is a keyword or terminal of the grammar. A token that the text only implies is empty. */
export interface Token extends Span {
  readonly type: string;
}

/** Abandons a whole statement, where a `Refusal` may cost only one of its members. */
export class StatementTooLong {}

export class Cursor {
  readonly tokens: Token[] = [];
  readonly hidden: Token[] = [];
  readonly problems: Problem[] = [];
  /** The lexeme to read next. It is never a comment. */
  current: Lexeme;
  /** Where the last lexeme read ends. */
  previousEnd = 0;
  /** Where the tokens of the statement being read begin. */
  statementStart = 0;

  constructor(readonly text: string) {
    this.current = this.read(0, true);
  }

  /** Passes over comments, and over a `...` that joins its line to the next. */
  read(offset: number, record = false): Lexeme {
    let after: Lexeme['after'] = 'nothing';
    let joined = false;
    for (let lexeme = lexemeAt(this.text, offset); ; lexeme = lexemeAt(this.text, lexeme.end)) {
      if (lexeme.after === 'line' || after === 'nothing') after = lexeme.after;
      if (lexeme.kind === 'comment') {
        const isBlock = lexeme.text.startsWith('/*');
        if (isBlock && hasLineEnd(lexeme.text)) after = 'line';
        if (!record) continue;
        this.hidden.push({ type: isBlock ? 'ML_COMMENT' : 'SL_COMMENT', start: lexeme.start, end: lexeme.end });
        if (isBlock && (lexeme.text.length < 4 || !lexeme.text.endsWith('*/'))) {
          this.problems.push(
            problem('syntax', { start: lexeme.start, end: lexeme.start + 2 }, 'This comment has no closing */.'),
          );
        }
      } else if (lexeme.kind === 'ellipsis' && this.endsLine(lexeme)) {
        joined = true;
        if (record) this.hidden.push({ type: 'ELLIPSIS', start: lexeme.start, end: lexeme.end });
      } else {
        if (joined) after = 'space';
        return lexeme.after === after ? lexeme : { ...lexeme, after };
      }
    }
  }

  private endsLine(lexeme: Lexeme): boolean {
    let next = lexemeAt(this.text, lexeme.end);
    while (next.kind === 'comment' && next.after !== 'line') next = lexemeAt(this.text, next.end);
    return next.after === 'line' || next.kind === 'end';
  }

  peek(): Lexeme {
    return this.read(this.current.end);
  }

  is(text: string): boolean {
    return this.current.text === text;
  }

  /** Passes over the current lexeme, or over all up to `end`. */
  skip(end = this.current.end): void {
    this.previousEnd = end;
    this.current = this.read(end, true);
  }

  take(type = this.current.text, end = this.current.end): void {
    if (this.tokens.length - this.statementStart >= LIMITS.statementTokens) throw new StatementTooLong();
    this.tokens.push({ type, start: this.current.start, end });
    this.skip(end);
  }

  imply(type: string, at = this.previousEnd): void {
    this.tokens.push({ type, start: at, end: at });
  }

  /** One token for all that has been read since `start`, in place of the tokens after the first `kept`. */
  merge(type: string, kept: number, start: number): void {
    const { hidden, previousEnd: end } = this;
    this.tokens.length = kept;
    this.tokens.push({ type, start, end });
    const after = hidden.splice(hidden.findLastIndex((comment) => comment.start < start) + 1);
    for (const comment of after) if (comment.start >= end) hidden.push(comment);
  }

  /** At the end, or at a word that can only begin a statement. */
  atStatement(): boolean {
    const { kind, text } = this.current;
    return kind === 'end' || (kind === 'keyword' && text !== 'as' && text !== 'with');
  }

  /** At `name =` or `delay name`, with which no expression can go on. */
  atMember(): boolean {
    if (this.current.kind !== 'name') return false;
    return this.peek().text === '=' || this.atDelay();
  }

  atDelay(): boolean {
    if (!this.is('delay')) return false;
    const name = this.peek();
    if (name.kind !== 'name' || name.after === 'line') return false;
    // In `exp(-delay s)` or `2 delay k + 1`, it is somebody's name for a number.
    const next = this.read(name.end);
    return name.text !== 's' && (next.after === 'line' || ['', '=', ';', '}'].includes(next.text));
  }

  /** The current lexeme, for a message. */
  found(): string {
    const { kind, start, end } = this.current;
    return kind === 'end' ? 'the end of the file' : `"${abridge(this.text.slice(start, end), 40)}"`;
  }
}
