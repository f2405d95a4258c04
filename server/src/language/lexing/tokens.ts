/** From lexemes to the tokens of the grammar: what each word is where it stands, and what spaces and line ends stand for. */
import { GrammarAST } from 'langium';
import { diagnostic } from '../diagnostic.js';
import type { Diagnostic, Span } from '../diagnostic.js';
import { PrealGrammar } from '../generated/grammar.js';
import { LIMITS } from '../limits.js';
import { builtinNamed } from '../values/builtins.js';
import { withFractions } from './fraction-bars.js';
import { readLexemes } from './lexemes.js';
import { isVariable, plain } from './scanner.js';
import type { Lexeme } from './scanner.js';

/** A statement, or a member of a block. A syntax error costs no more than its own. */
export interface Clause {
  readonly first: Lexeme;
  /** The statement that a member is in. */
  readonly outer?: Clause;
  /** The text before it and the text from it on can be lexed apart. */
  readonly startsSection?: boolean;
  /** Its `=` has been passed. */
  hasValue?: boolean;
  /** It begins with the `d` of `dx/dt`. */
  isDerivative?: boolean;
  /** The innermost bracket that was open at its end. */
  unclosed?: Lexeme;
  /** The rest of it is not passed on. */
  tooDeep?: Diagnostic;
}

export interface GrammarToken extends Span {
  /** A keyword or terminal of the grammar, or else UNKNOWN. A token that stands for a space or a line end is empty. */
  type: string;
  readonly clause: Clause;
  /** The tokens of a deep bracket, for which this one stands in. */
  readonly nested?: GrammarToken[];
}

export interface Tokens {
  readonly tokens: GrammarToken[];
  readonly hidden: Lexeme[];
  readonly errors: Diagnostic[];
  readonly functions: HiddenFunction[];
}

/** A declaration with the name of a function. With `let ln = 7`, ln(2) is a product. */
export interface HiddenFunction {
  readonly name: string;
  readonly offset: number;
  /** Where the statement starts whose block holds it. Undefined for the file. */
  readonly holder?: number;
}

/** The parser takes up to a hundred stack frames for each bracket, so it gets no more levels than this at a time. */
const PARSED_DEPTH = 30;
const TYPES: Partial<Record<Lexeme['kind'], string>> = { number: 'NUMBER', sign: 'SIGN', suffix: 'SUFFIX', table: 'TABLE' };
const ENDS_OPERAND = new Set(['NUMBER', 'VARIABLE', 'ID', ')', ']', 'TABLE', 'BELOW', 'SUFFIX']);
const OPENERS = new Set(['(', '[', '{', 'ABOVE']);
const CLOSERS = new Set([')', ']', '}', 'BELOW']);

const ANOTHER_STATEMENT = -1;

let known: ReadonlySet<string> | undefined;

function keywordsIn(element: GrammarAST.AbstractElement): string[] {
  if (GrammarAST.isKeyword(element)) return [element.value];
  if (GrammarAST.isAssignment(element)) return keywordsIn(element.terminal);
  return 'elements' in element ? (element as GrammarAST.Group).elements.flatMap(keywordsIn) : [];
}

/** The words and signs of the grammar. */
export function keywords(): ReadonlySet<string> {
  return (known ??= new Set(
    PrealGrammar().rules.flatMap((rule) => (GrammarAST.isParserRule(rule) ? keywordsIn(rule.definition) : [])),
  ));
}

export function endsOperand(type: string): boolean {
  return ENDS_OPERAND.has(type);
}

/** The holders of each hidden function. */
type Declared = ReadonlyMap<string, ReadonlySet<number | undefined>>;

class Tokenizer {
  readonly tokens: GrammarToken[] = [];
  private clause?: Clause;
  private block?: { readonly brace: Lexeme; readonly statement: Clause; isClosed?: boolean };
  /** Each with the index of its token. */
  private brackets: { readonly lexeme: Lexeme; readonly at: number }[] = [];
  private previous = '';
  private furthest = 0;
  /** A block has lacked its brace, and only lets have come since. */
  private isAfterOpenBlock = false;
  private k = 0;

  constructor(
    private readonly text: string,
    private readonly lexemes: readonly Lexeme[],
    private readonly hidden: Lexeme[],
    private readonly errors: Diagnostic[],
    private readonly declared: Declared,
  ) {}

  run(): void {
    for (; this.k < this.lexemes.length; this.k++) this.read(this.lexemes[this.k]);
    if (this.block) this.closeBlock(this.block);
    this.endClause();
  }

  private ahead(distance: number): Lexeme | undefined {
    return this.lexemes[this.k + distance];
  }

  private push(type: string, start: number, end = start): void {
    this.tokens.push({ type, start, end, clause: this.clause as Clause });
    this.previous = type;
    this.furthest = Math.max(this.furthest, end);
  }

  private leaveBrackets(): void {
    if (this.clause) this.clause.unclosed ??= this.brackets.at(-1)?.lexeme;
    if (this.brackets.length > PARSED_DEPTH) this.tokens.length = this.brackets[PARSED_DEPTH].at;
    this.brackets = [];
  }

  private endClause(): void {
    this.leaveBrackets();
    if (this.clause) this.push(this.clause.outer ? 'END_MEMBER' : 'END_STATEMENT', this.furthest);
    this.clause = undefined;
  }

  private closeBlock({ brace, statement }: NonNullable<Tokenizer['block']>, closer?: Lexeme): void {
    this.endClause();
    [this.clause, this.block] = [statement, undefined];
    this.isAfterOpenBlock = !closer;
    if (!closer) this.errors.push(diagnostic('syntax', brace, 'This "{" has no closing "}".'));
    this.push('}', closer?.start ?? this.furthest, closer?.end);
    this.endClause();
  }

  /** A reserved word that can only begin a statement, unless it is given as a name by mistake. */
  private atStatement({ kind, text }: Lexeme): boolean {
    if (kind !== 'keyword' || text === 'as' || text === 'with') return false;
    if (text === 'system' && (this.previous === 'continuous' || this.previous === 'discrete')) return false;
    return this.previous !== 'let' || this.ahead(1)?.text !== '=';
  }

  /** A block that lacks its brace must not swallow the unindented lets after it. */
  private leavesBlock(block: NonNullable<Tokenizer['block']>, lexeme: Lexeme): boolean {
    if (!this.atStatement(lexeme)) return false;
    if (lexeme.text !== 'let') return true;
    if (!'\r\n'.includes(this.text[lexeme.start - 1])) return false;
    for (let k = 0; block.isClosed === undefined; k++) {
      const text = this.ahead(k)?.text ?? 'system';
      if (['}', 'system', 'realize', 'continuous', 'discrete'].includes(text)) block.isClosed = text === '}';
    }
    return !block.isClosed;
  }

  /** At `name =` or `delay name`, with which no expression can go on. */
  private atMember({ kind, text }: Lexeme): boolean {
    if (kind !== 'name') return false;
    const [next, then] = [this.ahead(1), this.ahead(2)];
    if (text !== 'delay' || next?.kind !== 'name') return next?.text === '=';
    // In `exp(-delay s)` or `2 delay k + 1`, it is somebody's name for a number.
    return next.after !== 'line' && next.text !== 's' && (!then || then.after === 'line' || ['=', ';', '}'].includes(then.text));
  }

  /** At `x(0` or `x[-1`, where an equation has a name for the time. */
  private atInitialValue({ kind }: Lexeme): boolean {
    const [bracket, time] = [this.ahead(1), this.ahead(this.ahead(2)?.kind === 'sign' ? 3 : 2)];
    return kind === 'name' && (bracket?.text === '(' || bracket?.text === '[') && time?.kind === 'number';
  }

  private startsClause(clause: Clause, lexeme: Lexeme): boolean {
    const { kind, text, after } = lexeme;
    if (this.atStatement(lexeme)) return true;
    if (clause.hasValue && clause.first.text !== 'realize' && this.atMember(lexeme)) return true;
    // An equation or a flow begins its line, whatever is missing from the line above.
    const [next, then] = [this.ahead(1)?.text, this.ahead(2)?.text];
    if (after === 'line' && kind === 'name' && (next === '->' || (next === "'" && then === '='))) return true;
    if (after !== 'line' || this.brackets.length > 0 || !(endsOperand(this.previous) || this.previous === 'UNKNOWN'))
      return false;
    if (['=', ',', '{', 'as', 'with'].includes(text))
      return clause.hasValue === true && clause.first.text !== 'realize' && text !== ',';
    // Any other word is more likely the start of a statement that is being typed than a factor on the wrong line.
    return !clause.hasValue || kind === 'unknown' || text === '}' || (kind === 'name' && !isVariable(text));
  }

  /** For the first lexeme of a statement. */
  private startsSection({ kind, text, after, leadsBar }: Lexeme): boolean {
    const isOpener = kind === 'keyword' && text !== 'as' && text !== 'with';
    const { isAfterOpenBlock } = this;
    if (isOpener && text !== 'let') this.isAfterOpenBlock = false;
    // Of `let let = 1`, only the `=` tells that it is one statement.
    return (
      isOpener && after === 'line' && !leadsBar && !isAfterOpenBlock && !['let', 'continuous', 'discrete'].includes(this.previous)
    );
  }

  private read(lexeme: Lexeme): void {
    const { text, start, end } = lexeme;
    if (this.block && this.leavesBlock(this.block, lexeme)) this.closeBlock(this.block);
    if (this.block && text === '}' && this.brackets.at(-1)?.lexeme.text !== '{') return this.closeBlock(this.block, lexeme);
    if (text === ';' && this.brackets.length === 0) {
      this.hidden.push(lexeme);
      return this.endClause();
    }
    if (!this.clause || this.startsClause(this.clause, lexeme)) {
      const startsSection = !this.block && this.startsSection(lexeme);
      this.endClause();
      this.clause = { first: lexeme, outer: this.block?.statement, startsSection };
      this.push(this.block ? 'MEMBER' : 'STATEMENT', start);
      if (this.block && this.atInitialValue(lexeme)) this.push('INITIAL', start);
    }
    const { clause } = this;
    if (text === '{' && !this.block && clause.first.text !== 'let') {
      this.leaveBrackets();
      this.push('{', start, end);
      [this.block, this.clause] = [{ brace: lexeme, statement: clause }, undefined];
    } else if (!clause.tooDeep && !this.takeDerivative(clause, lexeme)) this.take(clause, lexeme, this.typeOf(clause, lexeme));
  }

  /** The marks of `d/dt(x)` and `dx/dt`, on the left side of a member. */
  private takeDerivative(clause: Clause, { text, start, end }: Lexeme): boolean {
    if (!clause.outer || clause.hasValue) return false;
    const isPerTime = (at: number): boolean => this.ahead(at)?.text === '/' && this.ahead(at + 1)?.text === 'dt';
    const isFirst = start === clause.first.start;
    const length = isFirst && text === 'd' && isPerTime(1) ? 2 : clause.isDerivative && isPerTime(0) ? 1 : 0;
    if (length > 0) {
      this.k += length;
      this.push(isFirst ? 'DERIVATIVE' : 'PER_TIME', start, this.lexemes[this.k].end);
      return true;
    }
    if (!isFirst || this.text[start] !== 'd' || !(text === 'd' ? [2, 4] : [1]).some(isPerTime)) return false;
    clause.isDerivative = true;
    this.push('DERIVATIVE', start, start + 1);
    if (end > start + 1) this.push('ID', start + 1, end);
    return true;
  }

  private typeOf(clause: Clause, lexeme: Lexeme): string {
    const { kind, text } = lexeme;
    if (kind === 'operator') return text === '^' ? text : 'OPERATOR';
    if (kind === 'unknown' || kind === 'ellipsis') return 'UNKNOWN';
    if (kind !== 'name') return TYPES[kind] ?? text;
    const next = this.ahead(1)?.after === 'line' ? undefined : this.ahead(1);
    if (lexeme === clause.first || this.previous === 'continuous' || this.previous === 'discrete')
      return next?.kind === 'name' && keywords().has(text) ? text : 'ID';
    if (!clause.hasValue || (clause.first.text === 'realize' && this.previous === ',' && this.brackets.length === 0)) return 'ID';
    return isVariable(text) ? 'VARIABLE' : next?.text === '(' && this.isFunction(clause, text, next) ? 'FUNCTION' : 'ID';
  }

  private isFunction(clause: Clause, name: string, bracket: Lexeme): boolean {
    const builtin = builtinNamed(name);
    if (!builtin || builtin.isFixed) return builtin !== undefined;
    const statement = clause.outer ?? clause;
    // A `realize` sees the names of its system, which is not known here.
    const holders = this.declared.get(name);
    const isHidden =
      holders && (holders.has(undefined) || holders.has(statement.first.start) || statement.first.text === 'realize');
    return !isHidden && (bracket.after === 'nothing' || this.brackets.at(-1)?.lexeme.text !== '[');
  }

  /** The token for the space or line end between two operands. As in MATLAB, `[1 -2]` has two entries and `[1 - 2]` has one. */
  private separate({ after }: Lexeme, type: string): void {
    if (after === 'nothing' || !endsOperand(this.previous)) return;
    const isOperand = ['NUMBER', 'VARIABLE', 'ID', 'FUNCTION', '(', '[', 'TABLE', 'ABOVE'].includes(type);
    const isInMatrix = this.brackets.at(-1)?.lexeme.text === '[';
    const startsEntry = isInMatrix && (isOperand || (type === 'SIGN' && this.ahead(1)?.after === 'nothing'));
    // Outside a matrix the grammar has no place for a line end, so a product over two lines is an error.
    const isBroken = after === 'line' && (startsEntry || isOperand || type === 'SUFFIX');
    if (isBroken || startsEntry) this.push(isBroken ? 'ROW_BREAK' : 'GAP', this.tokens[this.tokens.length - 1].end);
  }

  private take(clause: Clause, lexeme: Lexeme, type: string): void {
    const { tokens, brackets } = this;
    if (clause.hasValue) this.separate(lexeme, type);
    if (type === '=') clause.hasValue = true;
    if ((OPENERS.has(type) || type === 'TABLE') && brackets.length >= LIMITS.nesting) {
      clause.tooDeep = diagnostic('limit', lexeme, `Brackets are nested more than ${LIMITS.nesting} deep here.`);
      return;
    }
    if (OPENERS.has(type)) brackets.push({ lexeme, at: tokens.length });
    const open = brackets.at(-1);
    // Only a call has commas in its brackets, unless they are decimal ones.
    if (type === ',' && open?.lexeme.text === '(' && tokens[open.at - 1].type === 'ID') {
      if (!/^\d,\d$/.test(this.text.slice(lexeme.start - 1, lexeme.end + 1))) tokens[open.at - 1].type = 'FUNCTION';
    }
    this.push(type, lexeme.start, lexeme.end);
    if (!open || !CLOSERS.has(type)) return;
    brackets.pop();
    if (brackets.length === 0 || brackets.length % PARSED_DEPTH > 0) return;
    const nested = tokens.splice(tokens[open.at - 1].type === 'FUNCTION' ? open.at - 1 : open.at);
    tokens.push({ type: 'TABLE', start: nested[0].start, end: lexeme.end, clause, nested });
  }
}

function hiddenFunctions(text: string, tokens: readonly GrammarToken[]): HiddenFunction[] {
  const found: HiddenFunction[] = [];
  let isInValue = false;
  for (const { type, start, end, clause } of tokens) {
    if (type === '=' || type === 'MEMBER' || type === 'STATEMENT') isInValue = type === '=';
    const name = type === 'ID' && !isInValue && clause.first.text !== 'realize' ? plain(text.slice(start, end)) : '';
    if (name && builtinNamed(name)) found.push({ name, offset: start, holder: clause.outer?.first.start });
  }
  return found;
}

/** Of the whole text, or of some sections of it, given the functions that are hidden `elsewhere`. */
export function tokenize(
  text: string,
  span: Span = { start: 0, end: text.length },
  elsewhere: readonly HiddenFunction[] = [],
): Tokens {
  const read = readLexemes(text, span);
  const lexemes = withFractions(text, read.code, read.errors);
  const pass = (declared: Declared): Omit<Tokens, 'functions'> => {
    const [hidden, errors] = [[...read.hidden], [...read.errors]];
    const tokenizer = new Tokenizer(text, lexemes, hidden, errors, declared);
    tokenizer.run();
    return { tokens: tokenizer.tokens, hidden, errors };
  };
  // A function's name may be declared after its use, so that takes a second pass.
  const first = pass(new Map());
  const functions = hiddenFunctions(text, first.tokens);
  const declared = new Map<string, Set<number | undefined>>();
  const declare = (name: string, holder?: number): unknown => declared.set(name, (declared.get(name) ?? new Set()).add(holder));
  for (const { name, holder } of functions) declare(name, holder);
  for (const { name, holder } of elsewhere) declare(name, holder === undefined ? holder : ANOTHER_STATEMENT);
  return { ...(declared.size > 0 ? pass(declared) : first), functions };
}

/** With the tokens of deep brackets in their places. */
export function flattened(tokens: readonly GrammarToken[]): GrammarToken[] {
  return tokens.flatMap((token) => (token.nested ? flattened(token.nested) : token));
}
