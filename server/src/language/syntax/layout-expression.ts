/** Finds where an expression ends, and where spaces and line ends separate the entries of a matrix. */
import { BUILTINS, builtinNamed } from '../builtins.js';
import { grouped, LIMITS } from '../limits.js';
import { refuse } from '../problem.js';
import { refuseInPlaceOf, refuseLexeme } from './complaints.js';
import type { Cursor } from './cursor.js';
import type { Lexeme } from './scanner.js';
import { readTable } from './table.js';

/** The parser takes some fifty stack frames for each bracket, so it gets no more levels than this at a time. */
const PARSED_DEPTH = 40;
const OPERAND = 'a number, a name or a bracket';

function startsOperand(cursor: Cursor): boolean {
  const { kind } = cursor.current;
  return kind === 'number' || cursor.is('(') || cursor.is('[') || (kind === 'name' && !cursor.atMember());
}

/** As in MATLAB, `[1 -2]` has two entries and `[1 - 2]` has one. */
function startsEntry(cursor: Cursor): boolean {
  if (cursor.current.after === 'nothing') return false;
  return cursor.current.kind === 'sign' ? cursor.peek().after === 'nothing' : startsOperand(cursor);
}

function open(cursor: Cursor, depth: number): Lexeme {
  const bracket = cursor.current;
  if (depth >= LIMITS.nesting) refuse('limit', bracket, `Brackets are nested more than ${LIMITS.nesting} deep here.`);
  cursor.take();
  return bracket;
}

function close(cursor: Cursor, bracket: Lexeme, closer: string): void {
  if (cursor.is(closer)) return cursor.take();
  if (cursor.atStatement() || cursor.atMember() || cursor.is('{') || cursor.is('}') || cursor.is('as') || cursor.is('with')) {
    refuse('syntax', bracket, `This "${bracket.text}" has no closing "${closer}".`);
  }
  if (closer === ')' && startsOperand(cursor)) refuseSplitProduct(cursor);
  refuseLexeme(cursor, `Expected "${closer}" to close the "${bracket.text}", but found ${cursor.found()}.`);
}

function refuseSplitProduct({ current }: Cursor): never {
  refuse('syntax', current, 'A product without * stays on one line. To go on from the line above, write * or another operator.');
}

/** Counted here, because parsing such a matrix alone would take seconds. */
function checkSide(bracket: Lexeme, count: number, what: string): void {
  if (count <= LIMITS.matrixSide) return;
  refuse('limit', bracket, `This matrix has more than ${grouped(LIMITS.matrixSide)} ${what}, which is the limit.`);
}

function readMatrix(cursor: Cursor, depth: number): void {
  const tableEnd = depth < LIMITS.nesting && readTable(cursor.text, cursor.current.start);
  if (tableEnd) return cursor.take('TABLE', tableEnd);
  const bracket = open(cursor, depth);
  for (let [afterEntry, rows, inRow] = [false, 0, 0]; ;) {
    if (cursor.is(';') || (cursor.is(',') && afterEntry)) {
      if (cursor.is(';')) inRow = 0;
      cursor.take();
      afterEntry = false;
    } else if (cursor.current.kind === 'sign' || startsOperand(cursor)) {
      if (afterEntry) cursor.imply(cursor.current.after === 'line' ? 'ROW_BREAK' : 'GAP');
      // Also after a comma: such lines may be meant as rows, and then have an error of their own.
      if (cursor.current.after === 'line') inRow = 0;
      if (inRow++ === 0) rows++;
      checkSide(bracket, rows, 'rows');
      checkSide(bracket, inRow, 'entries in a row');
      readOperands(cursor, depth + 1, true);
      afterEntry = true;
    } else if (cursor.is(',') || cursor.current.kind === 'operator') {
      refuseLexeme(cursor, `Expected an entry before ${cursor.found()}.`);
    } else {
      return close(cursor, bracket, ']');
    }
  }
}

function readCall(cursor: Cursor, depth: number): void {
  cursor.take('FUNCTION');
  const bracket = open(cursor, depth);
  if (!cursor.is(')')) readOperands(cursor, depth + 1, false);
  while (cursor.is(',')) {
    cursor.take();
    readOperands(cursor, depth + 1, false);
  }
  close(cursor, bracket, ')');
}

function readGroup(cursor: Cursor, depth: number): void {
  const before = cursor.tokens.at(-1);
  const bracket = open(cursor, depth);
  readOperands(cursor, depth + 1, false);
  if (cursor.is(',') && before?.type === 'ID') {
    const name = cursor.text.slice(before.start, before.end);
    const isDecimalComma = /^\d,\d$/.test(cursor.text.slice(cursor.current.start - 1, cursor.current.end + 1));
    const functions = BUILTINS.map((builtin) => builtin.name).join(', ');
    if (!isDecimalComma) refuse('unknown-name', before, `There is no function named ${name}. The functions are ${functions}.`);
  }
  close(cursor, bracket, ')');
}

function readOperand(cursor: Cursor, depth: number): void {
  while (cursor.current.kind === 'sign') cursor.take('SIGN');
  const { current } = cursor;
  if (!startsOperand(cursor)) refuseInPlaceOf(cursor, OPERAND);
  const kept = cursor.tokens.length;
  if (current.kind === 'number') cursor.take('NUMBER');
  else if (cursor.is('(')) readGroup(cursor, depth);
  else if (cursor.is('[')) readMatrix(cursor, depth);
  else if (builtinNamed(current.text) && cursor.peek().text === '(' && cursor.peek().after !== 'line') readCall(cursor, depth);
  else {
    cursor.take('ID');
    if (cursor.is('[') && cursor.current.after === 'nothing') {
      refuse('syntax', cursor.current, 'A name cannot be indexed. For a product, write * before the "[".');
    }
  }
  if (depth === PARSED_DEPTH && cursor.tokens.length > kept + 1) cursor.merge('DEEP', kept, current.start);
  while (cursor.current.kind === 'suffix' && cursor.current.after !== 'line') cursor.take('SUFFIX');
}

function readOperands(cursor: Cursor, depth: number, inMatrix: boolean): void {
  for (;;) {
    readOperand(cursor, depth);
    const { current } = cursor;
    if (inMatrix && startsEntry(cursor)) return;
    if (current.kind === 'operator') cursor.take('OPERATOR');
    else if (current.kind === 'sign') continue;
    else if (current.after === 'line' || !startsOperand(cursor)) return;
    else if (current.kind === 'number') {
      // "1 000" and "(s + 1)2", which lost its superscript, must not pass for products.
      refuse('syntax', current, `An operator is missing before ${cursor.found()}. Write * for a product or ^ for a power.`);
    }
  }
}

/** Reads a whole expression. `followers` are what may come after it on its line, besides the next statement or member. */
export function readExpression(cursor: Cursor, followers: readonly string[]): void {
  readOperands(cursor, 0, false);
  const { kind, text, after } = cursor.current;
  if (followers.includes(text) || cursor.atStatement() || cursor.atMember()) return;
  if (cursor.is(')') || cursor.is(']')) refuse('syntax', cursor.current, `This "${text}" closes no bracket.`);
  if (after !== 'line') refuseLexeme(cursor, `Expected an operator or the end of the line, but found ${cursor.found()}.`);
  // Any other word is more likely the start of a statement that is being typed.
  if (kind === 'number' || ['(', '[', 's', 'z'].includes(text)) refuseSplitProduct(cursor);
}
