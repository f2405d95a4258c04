/**
 * Turns text into tokens that always parse. Each syntax error is reported here, in the words of the language, and
 * costs no more than the statement or member that it is in.
 */
import { grouped, LIMITS } from '../limits.js';
import { collecting, insertion, problem, refuse, replacement } from '../problem.js';
import { nearest } from '../spelling.js';
import { refuseInPlaceOf, refuseLexeme } from './complaints.js';
import { Cursor, StatementTooLong } from './cursor.js';
import { readExpression } from './layout-expression.js';

const STATEMENT_WORDS = ['let', 'continuous', 'discrete', 'realize'];

/** Runs `read`. If that refuses, skips to where `atEnd` holds and gives up the tokens that it took. */
function recovering(cursor: Cursor, read: () => void, atEnd: () => boolean): boolean {
  const taken = cursor.tokens.length;
  const isRead = collecting(cursor.problems, () => (read(), true));
  if (isRead) return true;
  cursor.tokens.length = taken;
  while (!cursor.atStatement() && !atEnd()) cursor.skip();
  return false;
}

/** As `recovering`, and leaves an UNREADABLE token for the text that was given up. */
function marking(cursor: Cursor, read: () => void, atEnd: () => boolean): void {
  const { start } = cursor.current;
  if (recovering(cursor, read, atEnd)) return;
  // The parser drops a node without text, so where nothing was typed the token shares the character before it.
  cursor.merge('UNREADABLE', cursor.tokens.length, Math.min(start, cursor.previousEnd - 1));
}

function expect(cursor: Cursor, text: string): void {
  if (!cursor.is(text)) refuseInPlaceOf(cursor, `"${text}"`);
  cursor.take();
}

function expectName(cursor: Cursor, what: string): void {
  if (cursor.current.kind !== 'name') refuseInPlaceOf(cursor, what);
  cursor.take('ID');
}

/** `= expression`. A name whose value is unreadable is still declared, so its uses raise no errors of their own. */
function readValue(cursor: Cursor, inBlock: boolean): void {
  const hasEquals = cursor.is('=');
  if (hasEquals) cursor.take();
  else cursor.imply('=');
  marking(
    cursor,
    () => (hasEquals ? readExpression(cursor, inBlock ? [';', '}'] : [';']) : refuseInPlaceOf(cursor, '"=" and a value')),
    () => inBlock && (cursor.is('}') || cursor.atMember()),
  );
}

function readLet(cursor: Cursor, inBlock: boolean): void {
  cursor.take();
  if (cursor.current.kind === 'keyword' && cursor.peek().text === '=') {
    const word = cursor.current;
    cursor.skip();
    refuse('syntax', word, `"${word.text}" is a word of the language and cannot be a name.`);
  }
  expectName(cursor, 'a name');
  readValue(cursor, inBlock);
}

function readMember(cursor: Cursor): void {
  if (cursor.is(';')) return cursor.take();
  if (cursor.is('let')) return readLet(cursor, true);
  if (cursor.atDelay()) {
    cursor.take();
    cursor.take('ID');
    if (cursor.is('=')) readValue(cursor, true);
    return;
  }
  if (cursor.current.kind !== 'name') {
    refuseLexeme(cursor, `Expected a line such as "transfer = …" or "A = …", but found ${cursor.found()}.`);
  }
  const isDelay = cursor.is('delay');
  cursor.take('FIELD');
  if (!cursor.is('=')) refuseInPlaceOf(cursor, isDelay ? 'a name for the delay, as in "delay w = 0.5",' : '"=" and a value');
  readValue(cursor, true);
}

function isClosed(cursor: Cursor): boolean {
  const marks = /[}]|\b(?:system|realize)\b/g;
  marks.lastIndex = cursor.current.start;
  // Without a comment in the way, the first mark settles it and nothing needs scanning.
  const mark = marks.exec(cursor.text);
  if (mark?.[0] === '}' && !/[%#]|\/[/*]/.test(cursor.text.slice(cursor.current.start, mark.index))) return true;
  let lexeme = cursor.current;
  while (lexeme.kind !== 'end' && !['}', 'system', 'realize'].includes(lexeme.text)) lexeme = cursor.read(lexeme.end);
  return lexeme.text === '}';
}

function isUnindented({ text, current }: Cursor): boolean {
  return /[\r\n]/.test(text[current.start - 1]);
}

function readBlock(cursor: Cursor): void {
  const brace = cursor.current;
  cursor.take();
  let closed: boolean | undefined;
  // A block that lacks its brace must not swallow the unindented lets after it.
  const isOuterLet = (): boolean => isUnindented(cursor) && !(closed ??= isClosed(cursor));
  while (!cursor.is('}') && (cursor.is('let') ? !isOuterLet() : !cursor.atStatement())) {
    marking(
      cursor,
      () => readMember(cursor),
      () => cursor.is('}') || cursor.atMember(),
    );
  }
  if (cursor.is('}')) return cursor.take();
  cursor.problems.push(problem('syntax', brace, 'This "{" has no closing "}".'));
  cursor.imply('UNREADABLE');
  cursor.imply('}');
}

function readSystem(cursor: Cursor): void {
  const first = cursor.current;
  const hasDomain = !cursor.is('system');
  if (hasDomain) cursor.take();
  else cursor.imply('continuous', first.start);
  expect(cursor, 'system');
  expectName(cursor, 'a name for the system');
  if (!hasDomain) {
    const fixes = ['continuous', 'discrete'].map((word) => ({
      title: `Make it ${word}`,
      edits: [insertion(first.start, `${word} `)],
    }));
    cursor.problems.push(problem('syntax', first, 'Write "continuous system" or "discrete system".', { fixes }));
  }
  const hasBrace = recovering(
    cursor,
    () => cursor.is('{') || refuseInPlaceOf(cursor, '"{"'),
    () => false,
  );
  if (hasBrace) return readBlock(cursor);
  const end = cursor.previousEnd;
  cursor.imply('{', end - 1);
  cursor.tokens.push({ type: 'UNREADABLE', start: end - 1, end });
  cursor.imply('}');
}

function readRequest(cursor: Cursor): void {
  if (cursor.is('as')) {
    cursor.take();
    expectName(cursor, 'the name of a form');
  }
  for (let separator = 'with'; cursor.is(separator); separator = ',') {
    cursor.take();
    expectName(cursor, 'the name of an option');
    if (!cursor.is('=')) continue;
    cursor.take();
    readExpression(cursor, [',', ';', '{', 'as']);
  }
  if (cursor.is('as'))
    refuse('syntax', cursor.current, 'The form comes once, before the options: realize NAME as FORM with OPTIONS.');
  if (cursor.is('{') || cursor.is(';') || cursor.atStatement() || (cursor.current.after === 'line' && !cursor.is('with'))) return;
  const shape = 'realize NAME as FORM with OPTION, OPTION';
  refuseLexeme(cursor, `${cursor.found()} does not fit here. The statement reads: ${shape}.`);
}

function readRealize(cursor: Cursor): void {
  cursor.take();
  expectName(cursor, 'the name of a system');
  marking(
    cursor,
    () => readRequest(cursor),
    () => cursor.is('{'),
  );
  if (cursor.is('{')) readBlock(cursor);
}

function refuseStatement(cursor: Cursor): never {
  const { current } = cursor;
  const isName = current.kind === 'name';
  if (isName && cursor.peek().text === '=') {
    refuse('syntax', current, `To name a value, write "let ${current.text} = …". A transfer or a matrix goes inside a system.`, {
      fixes: [{ title: 'Insert let', edits: [insertion(current.start, 'let ')] }],
    });
  }
  if (cursor.atDelay()) refuse('syntax', current, 'A delay is declared inside the system that has it.');
  const meant = isName ? nearest(current.text, STATEMENT_WORDS) : undefined;
  const message = `A statement starts with let, continuous system, discrete system or realize, not with ${cursor.found()}.`;
  if (!meant) refuseLexeme(cursor, message);
  refuse('syntax', current, `${message} Did you mean ${meant}?`, { fixes: [replacement(`Change to ${meant}`, current, meant)] });
}

function readStatement(cursor: Cursor): void {
  if (cursor.is(';')) cursor.take();
  else if (cursor.is('let')) readLet(cursor, false);
  else if (cursor.is('realize')) readRealize(cursor);
  else if (cursor.atStatement()) readSystem(cursor);
  else refuseStatement(cursor);
}

/** Reads the next statement of a cursor. False at the end of the text. */
export function layOutStatement(cursor: Cursor): boolean {
  if (cursor.current.kind === 'end') return false;
  const first = cursor.current;
  cursor.statementStart = cursor.tokens.length;
  try {
    recovering(
      cursor,
      () => readStatement(cursor),
      () => false,
    );
  } catch (error) {
    if (!(error instanceof StatementTooLong)) throw error;
    const message = `This statement has more than ${grouped(LIMITS.statementTokens)} numbers, names and signs. Split it up with let.`;
    cursor.problems.push(problem('limit', first, message));
    cursor.tokens.length = cursor.statementStart;
    while (!cursor.atStatement() || (cursor.is('let') && !isUnindented(cursor))) cursor.skip();
  }
  return true;
}

export function layOut(text: string): Cursor {
  const cursor = new Cursor(text);
  while (layOutStatement(cursor));
  return cursor;
}
