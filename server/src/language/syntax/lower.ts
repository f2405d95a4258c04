/** From the parser's tree to the statements of tree.ts. */
import type { AstNode, CstNode, ParseResult } from 'langium';
import type * as ast from '../generated/ast.js';
import { grouped, LIMITS } from '../limits.js';
import { problem } from '../problem.js';
import type { Problem } from '../problem.js';
import { parse } from '../services.js';
import { Cursor } from './cursor.js';
import { layOutStatement } from './layout.js';
import { syntaxProblems } from './lexer.js';
import { childrenOf, lowerFormula, wordOf } from './lower-expression.js';
import type { Origin } from './lower-expression.js';
import type { Piece, StatementMemory } from './memory.js';
import type { Block, Let, Member, Option, Realize, Statement, System } from './tree.js';

export interface Source {
  readonly text: string;
  readonly statements: readonly Statement[];
  readonly problems: readonly Problem[];
}

/** The parser's tree takes some hundred times the memory of its text, so a long file is parsed in pieces. */
const PIECE_LENGTH = 100_000;
const PIECE_TOKENS = 1000;

function extent({ base }: Origin, node: AstNode): { start: number; end: number } {
  const { offset, end } = node.$cstNode as CstNode;
  return { start: base + offset, end: base + end };
}

function lowerLet(origin: Origin, node: ast.Let): Let {
  const name = wordOf(origin, childrenOf(node)[1]);
  return { kind: 'let', name, formula: lowerFormula(origin, node.value), domain: undefined, ...extent(origin, node) };
}

function lowerMember(origin: Origin, node: ast.Member): Member {
  if (node.$type === 'Let') return lowerLet(origin, node);
  const [first, second] = childrenOf(node);
  if (node.$type === 'Field') {
    return { kind: 'field', name: wordOf(origin, first), formula: lowerFormula(origin, node.value), ...extent(origin, node) };
  }
  const formula = node.value && lowerFormula(origin, node.value);
  return { kind: 'delay', name: wordOf(origin, second), formula, ...extent(origin, node) };
}

function lowerBlock(origin: Origin, node: ast.Block): Block {
  const members = node.members.map((member) => lowerMember(origin, member));
  return { members, faulty: node.unreadable.length > 0, ...extent(origin, node) };
}

function lowerSystem(origin: Origin, node: ast.System): System {
  const name = wordOf(origin, childrenOf(node)[2]);
  // A domain that was left out is an empty token.
  const domain = wordOf(origin, childrenOf(node)[0]).text as typeof node.domain | '';
  return { kind: 'system', name, domain: domain || undefined, block: lowerBlock(origin, node.block), ...extent(origin, node) };
}

function lowerOption(origin: Origin, node: ast.Option): Option {
  const formula = node.value && lowerFormula(origin, node.value);
  return { name: wordOf(origin, childrenOf(node)[0]), formula, ...extent(origin, node) };
}

function lowerRealize(origin: Origin, node: ast.Realize): Realize {
  const children = childrenOf(node);
  const { start, end } = extent(origin, node);
  return {
    kind: 'realize',
    header: { start, end: origin.base + children[children.length - (node.block ? 2 : 1)].end },
    target: { kind: 'name', ...wordOf(origin, children[1]) },
    form: node.form === undefined ? undefined : wordOf(origin, children[3]),
    options: node.options.map((option) => lowerOption(origin, option)),
    faulty: node.unreadable,
    block: node.block && lowerBlock(origin, node.block),
    start,
    end,
  };
}

/** `parsed` is of the part of `text` that starts at `base`. The problems are those that lowering finds. */
function lower(text: string, parsed: ParseResult<ast.Model>, base = 0): Piece {
  const origin: Origin = { text, base, problems: [] };
  const [unexpected] = parsed.parserErrors;
  if (unexpected) throw new Error(`The layout passed text that does not parse: ${unexpected.message}`);
  const statements = parsed.value.statements.map((node) =>
    node.$type === 'Let'
      ? lowerLet(origin, node)
      : node.$type === 'System'
        ? lowerSystem(origin, node)
        : lowerRealize(origin, node),
  );
  return { statements, problems: origin.problems };
}

/** The syntax errors, and offsets between statements that are at least so many tokens apart. */
function survey(text: string, leastTokens: number): { cuts: number[]; problems: Problem[] } {
  const cuts = [0];
  const cursor = new Cursor(text);
  const { tokens, hidden, problems } = cursor;
  while (problems.length <= LIMITS.syntaxErrors && layOutStatement(cursor)) {
    if (tokens.length < leastTokens || !(cursor.atStatement() || (cursor.is(';') && tokens.length >= PIECE_TOKENS))) continue;
    cuts.push(cursor.previousEnd);
    tokens.length = hidden.length = 0;
  }
  return { cuts: [...cuts, text.length], problems };
}

export function tooLarge(): Source {
  const message = `This file is larger than the limit of 5 MB (${grouped(LIMITS.fileBytes)} bytes). Split it into several.`;
  return { text: '', statements: [], problems: [problem('limit', { start: 0, end: 0 }, message)] };
}

export function readSource(text: string, memory?: StatementMemory): Source {
  if (!memory && text.length <= PIECE_LENGTH) {
    const parsed = parse(text);
    const { statements, problems } = lower(text, parsed);
    return { text, statements, problems: [...syntaxProblems(parsed), ...problems] };
  }
  if (Buffer.byteLength(text) > LIMITS.fileBytes) return tooLarge();
  const { cuts, problems } = survey(text, memory ? 1 : PIECE_TOKENS);
  if (problems.length > LIMITS.syntaxErrors) {
    const message = `This file has more than ${grouped(LIMITS.syntaxErrors)} syntax errors, so it is not read any further.`;
    return { text, statements: [], problems: [problem('limit', { start: 0, end: 0 }, message), ...problems.slice(0, 100)] };
  }
  const pieces =
    memory?.piecesOf(text, cuts, (piece) => lower(piece, parse(piece))) ??
    cuts.slice(1).map((end, k) => lower(text, parse(text.slice(cuts[k], end)), cuts[k]));
  return {
    text,
    statements: pieces.flatMap((piece) => piece.statements),
    problems: [...problems, ...pieces.flatMap((piece) => piece.problems)],
  };
}
