/**
 * Parses a text in sections, which are mostly one statement each and can be read without the text around them.
 * After an edit, a section keeps its nodes only if its text is the same, and so is that of every statement that it names,
 * directly or through others. So whatever follows from a node stays true while the node lives, except for where it stands.
 */
import { AstUtils } from 'langium';
import type { CstNode, LangiumCoreServices, ParseResult } from 'langium';
import { diagnostic } from '../diagnostic.js';
import type { Diagnostic } from '../diagnostic.js';
import type { File, Statement } from '../generated/ast.js';
import { FULL_PARSER_COST, MOST_TOKEN_COST, mostTokens } from '../limits.js';
import { lastUpTo, Lines } from '../lines.js';
import { isTooLarge } from './lexemes.js';
import { imageOf } from './lexer.js';
import type { PrealLexingReport } from './lexer.js';
import { MovableRoot } from './movable.js';
import type { Anchor } from './movable.js';
import { parseQuickly, parseWithRecovery } from './parser.js';
import { plain } from './scanner.js';
import type { Lexeme } from './scanner.js';
import { tokenize } from './tokens.js';
import type { Clause, HiddenFunction, GrammarToken } from './tokens.js';

/** A section that is lexed, and not yet parsed. */
interface Draft {
  readonly offset: number;
  readonly length: number;
  readonly tokens: GrammarToken[];
  readonly hidden: Lexeme[];
  readonly errors: Diagnostic[];
  readonly functions: HiddenFunction[];
}

interface Section extends Anchor {
  readonly length: number;
  readonly tokenCount: number;
  readonly functions: readonly HiddenFunction[];
  hidden: readonly Lexeme[];
  statements: readonly Statement[];
  /** Every name in it. */
  readonly names: readonly string[];
  /** Where it has an error. Its nodes are then Langium's own, which cannot move. */
  faults?: Pick<ParseResult, 'parserErrors'> & Pick<PrealLexingReport, 'errors' | 'clauses'>;
}

export interface Parsed {
  readonly text: string;
  readonly result: ParseResult<File>;
  readonly sections: readonly Section[];
}

/** A pass follows a chain of names for as long as it runs down the file. Past so many, all is parsed again. */
const MOST_PASSES = 8;

const TOO_LONG = 'This statement has a syntax error, and the file is too long to say more. Split it up.';

/** The sections of the text from `start`, where one begins, to `end`. */
function lex(text: string, start: number, end: number, elsewhere: readonly HiddenFunction[]): Draft[] {
  const { tokens, hidden, errors, functions } = tokenize(text, { start, end }, elsewhere);
  const firsts = [0];
  for (let k = 1; k < tokens.length; k++) if (tokens[k].type === 'STATEMENT' && tokens[k].clause.startsSection) firsts.push(k);
  const offsets = firsts.map((first) => (first > 0 ? tokens[first].start : start));
  const drafts = offsets.map((offset, k): Draft => {
    const [length, own] = [(offsets[k + 1] ?? end) - offset, tokens.slice(firsts[k], firsts[k + 1])];
    return { offset, length, tokens: own, hidden: [], errors: [], functions: [] };
  });
  const at = (offset: number): Draft => drafts[indexAt(drafts, offset)];
  for (const lexeme of hidden) at(lexeme.start).hidden.push(lexeme);
  for (const error of errors) at(error.span.start).errors.push(error);
  for (const hider of functions) at(hider.offset).functions.push(hider);
  return drafts;
}

function indexAt(sections: readonly (Section | Draft)[], offset: number): number {
  return lastUpTo(sections, offset, (section) => section.offset);
}

/** One version of the text while it is parsed. */
interface Reading {
  readonly services: LangiumCoreServices;
  readonly root: MovableRoot;
  /** How many more tokens fit in memory. */
  room: number;
}

/** Of the memory, so that a file at the limit still has its first syntax errors explained. */
const SHARE_FOR_ERRORS = 0.05;

function roomBeside(tokens: number): number {
  return Math.max(mostTokens() - tokens, SHARE_FOR_ERRORS * mostTokens());
}

function lengthOf(tokens: readonly GrammarToken[]): number {
  return tokens.reduce((sum, { nested }) => sum + 1 + (nested ? lengthOf(nested) : 0), 0);
}

function countTokens(sections: readonly (Section | Draft)[]): number {
  return sections.reduce((sum, section) => sum + ('tokens' in section ? lengthOf(section.tokens) : section.tokenCount), 0);
}

function parse(reading: Reading, draft: Draft): Section {
  const { services, root } = reading;
  const { offset, length, tokens, hidden, errors, functions } = draft;
  const [names, clauses] = [new Set<string>(), new Set<Clause>()];
  const count = lengthOf(tokens);
  const note = ({ type, start, end, nested, clause }: GrammarToken): void => {
    if (type === 'ID' || type === 'FUNCTION') names.add(plain(imageOf(root.text, start, end)));
    if (clause.tooDeep) clauses.add(clause);
    nested?.forEach(note);
  };
  tokens.forEach(note);
  const section: Section = {
    root,
    offset,
    length,
    tokenCount: count,
    functions,
    hidden,
    statements: [],
    names: [...names],
  };
  let file = errors.length + clauses.size === 0 ? parseQuickly<File>(services, 'File', tokens, section) : undefined;
  if (!file) {
    const extra = (FULL_PARSER_COST - 1) * count;
    const fits = extra <= reading.room;
    if (fits) reading.room -= extra;
    else errors.push(diagnostic('limit', tokens[1], TOO_LONG));
    const { value, parserErrors } = parseWithRecovery<File>(services, 'File', fits ? tokens : [], root.lines);
    [file, section.faults] = [value, { parserErrors, errors, clauses: [...clauses] }];
  }
  section.statements = file.statements;
  return section;
}

/** Comparing slices is many times quicker than a loop over their characters. A power of 8, so that the steps end at 1. */
const LONGEST_SLICE = 4096;

/** How many characters two texts share at their start, and then at their end. */
function sharedEnds(a: string, b: string): [head: number, tail: number] {
  const longest = (most: number, isShared: (from: number, to: number) => boolean): number => {
    let length = 0;
    for (let step = LONGEST_SLICE; step >= 1; step >>= 3)
      while (length + step <= most && isShared(length, length + step)) length += step;
    return length;
  };
  const shorter = Math.min(a.length, b.length);
  const head = longest(shorter, (from, to) => a.slice(from, to) === b.slice(from, to));
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  return [head, longest(shorter - head, (from, to) => fromEnd(a, from, to) === fromEnd(b, from, to))];
}

function functionsOf(sections: readonly (Section | Draft)[]): HiddenFunction[] {
  const all: HiddenFunction[] = [];
  for (const { functions } of sections) for (const each of functions) all.push(each);
  return all;
}

function namesHidden(functions: readonly HiddenFunction[]): string {
  return [...new Set(functions.map(({ name, holder }) => `${name} ${holder === undefined}`))].sort().join();
}

/** The sections from `first` up to `next` give way to `drafts`. */
interface Splice {
  readonly first: number;
  readonly next: number;
  readonly drafts: readonly Draft[];
}

/** Lexes from the section before the edit, which may grow, until a section starts where one did before. */
function lexEdit({ text: old, sections }: Parsed, text: string, functions: readonly HiddenFunction[]): Splice {
  const [head, tail] = sharedEnds(old, text);
  const shift = text.length - old.length;
  const first = Math.max(indexAt(sections, head) - 1, 0);
  const { offset, length } = sections[first];
  for (let skipped = 1; ; skipped *= 4) {
    const next = Math.min(indexAt(sections, old.length - tail) + skipped, sections.length);
    const drafts = lex(text, offset, next + 1 < sections.length ? sections[next + 1].offset + shift : text.length, functions);
    const end =
      next < sections.length ? drafts.findIndex((draft) => draft.offset === sections[next].offset + shift) : drafts.length;
    if (end <= 0) continue;
    const same = Number(offset + length <= head && drafts[0].length === length);
    return { first: first + same, next, drafts: drafts.slice(same, end) };
  }
}

/** The sections that name one of `changed`, or a statement of another such section. */
function dependents(sections: readonly Section[], changed: readonly Section[]): Set<Section> {
  const [found, names] = [new Set<Section>(), new Set<string>()];
  const declare = ({ statements }: Section): void => {
    for (const statement of statements) if (statement.$type !== 'Realize') names.add(statement.name);
  };
  changed.forEach(declare);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const { size } = names;
    for (const section of sections) {
      if (section.faults || section.names.some((name) => names.has(name))) {
        found.add(section);
        declare(section);
      }
    }
    if (names.size === size) return found;
  }
  return new Set(sections);
}

/** Undefined where the edit bears on all of the text. */
function parseEdit(services: LangiumCoreServices, root: MovableRoot, before: Parsed): Section[] | undefined {
  const [{ text }, { sections }] = [root, before];
  if (isTooLarge(text) || sections.some(({ faults }) => faults?.errors.some(({ code }) => code === 'limit'))) return undefined;
  const functions = functionsOf(sections);
  const { first, next, drafts } = lexEdit(before, text, functions);
  const [above, below] = [sections.slice(0, first), sections.slice(next)];
  if (namesHidden(functionsOf([...above, ...drafts, ...below])) !== namesHidden(functions)) return undefined;
  const kept = [...above, ...below];
  const tokens = countTokens(kept) + countTokens(drafts);
  // Only a reading of the whole text tells what its tokens cost.
  if (MOST_TOKEN_COST * tokens > mostTokens() || drafts.some(({ errors }) => errors.some(({ code }) => code === 'limit')))
    return undefined;
  const reading = { services, root, room: roomBeside(tokens) };
  const fresh = drafts.map((draft) => parse(reading, draft));
  const stale = dependents(kept, [...sections.slice(first, next), ...fresh]);
  const moved = (section: Section, by: number): Section => {
    const offset = section.offset + by;
    if (stale.has(section)) return parse(reading, lex(text, offset, offset + section.length, functions)[0]);
    [section.root, section.offset] = [root, offset];
    // The text of a comment is a slice, which would keep the old file alive.
    if (section.hidden.length > 0)
      section.hidden = section.hidden.map(({ kind, start, end, after }) => {
        return { kind, text: text.slice(start + by, end + by), start: start + by, end: end + by, after };
      });
    return section;
  };
  const shift = text.length - before.text.length;
  return [...above.map((section) => moved(section, 0)), ...fresh, ...below.map((section) => moved(section, shift))];
}

function parseWhole(services: LangiumCoreServices, root: MovableRoot): Section[] {
  const drafts = lex(root.text, 0, root.length, []).reverse();
  const reading = { services, root, room: roomBeside(countTokens(drafts)) };
  // Each draft is let go once it is parsed, since its tokens take a third as much memory as its tree.
  return Array.from({ length: drafts.length }, () => parse(reading, drafts.pop() as Draft));
}

/** Whether memory holds the tree of a text and that of its next version at once, even if an edit keeps no node. */
export function fitsBeside({ text, sections }: Parsed, nextLength: number): boolean {
  return MOST_TOKEN_COST * (2 * countTokens(sections) + Math.max(nextLength - text.length, 0)) <= mostTokens();
}

/** Nodes move over from the tree `before`, which is then spent. */
export function parseText(services: LangiumCoreServices, text: string, before?: Parsed): Parsed {
  const file: File = { $type: 'File', statements: [] };
  const root = new MovableRoot(new Lines(text), file);
  const sections = (before && parseEdit(services, root, before)) ?? parseWhole(services, root);
  const hidden: Lexeme[] = [];
  for (const section of sections) {
    for (const lexeme of section.hidden) hidden.push(lexeme);
    for (const statement of section.statements) {
      file.statements.push(statement);
      root.content.push(statement.$cstNode as CstNode);
      (statement.$cstNode as { container?: MovableRoot }).container = root;
    }
  }
  AstUtils.linkContentToContainer(Object.assign(file, { $cstNode: root }));
  const faults = sections.filter(({ faults }) => faults).flatMap(({ faults }) => faults ?? []);
  const [errors, clauses] = [faults.flatMap(({ errors }) => errors), faults.flatMap(({ clauses }) => clauses)];
  const lexerReport: PrealLexingReport = { diagnostics: [], lines: root.lines, hidden, errors, clauses };
  const parserErrors = faults.flatMap((each) => each.parserErrors);
  return { text, sections, result: { value: file, lexerErrors: [], parserErrors, lexerReport } };
}
