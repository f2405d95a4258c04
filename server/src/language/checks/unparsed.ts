/** Text that the parser has given up on, read by its lexemes alone. */
import type { Span } from '../diagnostic.js';
import { lexemeAt, NAME } from '../lexing/scanner.js';
import type { Lexeme } from '../lexing/scanner.js';
import { builtinNamed } from '../values/builtins.js';

/** A longer line was not typed, and an open bracket would make the whole file one. */
const MOST_LEXEMES = 1000;
const LEFT_SIDE = new RegExp(String.raw`^(${NAME})(?:[([]([a-z])([+-]\d+)?[)\]])?$`, 'u');

/** A statement or a member. */
export interface UnparsedLine extends Span {
  /** Where its last line ends, past any comment. */
  readonly lineEnd: number;
  /** The text before the value, with the `=`. */
  readonly left: Span;
  /** The lexemes of the left side, and their text without spaces. */
  readonly subject: readonly Lexeme[];
  readonly head: string;
  readonly value: readonly Lexeme[];
}

export function depthChange({ text }: Lexeme): number {
  return '(['.includes(text) ? 1 : ')]'.includes(text) ? -1 : 0;
}

export function lineAt(text: string, start: number): UnparsedLine | undefined {
  const lexemes: Lexeme[] = [];
  let [depth, lineEnd] = [0, start];
  for (let next = lexemeAt(text, start); next.kind !== 'end'; next = lexemeAt(text, next.end)) {
    const last = lexemes.at(-1);
    const goesOn =
      depth > 0 || !last || [last, next].some(({ kind, text }) => kind === 'operator' || kind === 'sign' || text === '=');
    if (last && (next.text === '}' || (depth === 0 && next.text === ';') || (next.after === 'line' && !goesOn))) break;
    if (next.kind === 'unknown' || lexemes.length > MOST_LEXEMES || (last && next.kind === 'keyword')) return undefined;
    if (next.kind !== 'comment') lexemes.push(next);
    depth += depthChange(next);
    lineEnd = next.end;
  }
  const [equals, end] = [lexemes.findIndex((each) => each.text === '='), lexemes.at(-1)?.end ?? start];
  const first = ['let', 'realize'].includes(lexemes[0]?.text) ? 1 : 0;
  const value = lexemes.slice(Math.max(equals + 1, first));
  if (depth !== 0 || value.some((each) => each.text === '=') || value.length === 0 || /---|─/.test(text.slice(start, end)))
    return undefined;
  const subject = lexemes.slice(first, Math.max(equals, 0));
  const head = subject.map((each) => each.text).join('');
  return { start, end, lineEnd, left: { start, end: value[0].start }, subject, head, value };
}

/** Of a head such as `G`, `G(s)` or `x[k+1]`, whose index is one of the `letters`. */
export function leftSideOf(head: string, letters: string): { name?: string; index?: string; shift?: string } {
  const [, name, index, shift] = LEFT_SIDE.exec(head) ?? [];
  return index && !letters.includes(index) ? {} : { name, index, shift };
}

/** A name without a meaning may be a signal. */
export function isUndeclared({ kind, text }: Lexeme, declared: ReadonlySet<string>): boolean {
  return kind === 'name' && !declared.has(text) && !builtinNamed(text);
}

/** The names that are read at some time, as in `u(k)` and `x[k - 1]`. */
export function signalsIn(
  value: readonly Lexeme[],
  index: string,
  declared: ReadonlySet<string>,
): { name: string; isPresent: boolean }[] {
  return value.flatMap((lexeme, k) => {
    const [opening, word, next] = value.slice(k + 1, k + 4).map(({ text }) => text);
    const isSignal = isUndeclared(lexeme, declared) && word === index && '(['.includes(opening);
    return isSignal ? { name: lexeme.text, isPresent: ')]'.includes(next) } : [];
  });
}
