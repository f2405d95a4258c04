/** A script in MATLAB, Python or R, statement by statement. Nothing is run. */
import type { Line } from '../line.js';
import { ZERO } from '../model/formula.js';
import type { SymbolTable } from '../model/symbol-table.js';
import { asFunctionOf, variableOf } from '../model/systems.js';
import { isScalar, madeOf, quantityOf, sizeOf, writtenOut } from '../model/value.js';
import type { CodeValue } from '../model/value.js';
import { refuse } from '../refusal.js';
import { LABEL, propertiesIn, withProperty } from './control.js';
import { EffectAnalysis } from './effects.js';
import { evaluate, evaluateArguments, positionOf, translationOf } from './evaluate.js';
import type { Scope } from './evaluate.js';
import { withFieldNames } from './fields.js';
import { parse } from './parser.js';
import type { Argument, SyntaxNode } from './parser.js';
import { withoutPrompts } from './prompts.js';
import { SkippedStatements } from './skipped.js';
import { assignmentSign, statementsOf } from './statements.js';
import type { ScriptStatement } from './statements.js';
import { isName, isSign, textOf, tokenize, words } from './tokens.js';
import type { Dialect, Token } from './tokens.js';

/** Lines that set a session up. They hold nothing of a model. */
const SETUP = /^(clc|(clear|clearvars|close)( [\w -]*)?|pkg load \w+|format( [\w ]+)?|(library|require)\(["']?[\w.]+["']?\))$/;
/** The usual prefixes count without their import, which is often not pasted. */
const PACKAGES = {
  numpy: 'np numpy',
  control: 'ct control ctl ctrl co matlab',
  scipy: 'scipy signal sig linalg',
  sympy: 'sp sym sympy',
  math: 'math',
  matplotlib: 'plt matplotlib',
  pylab: 'pylab',
};
/** What python-control and Matplotlib draw or report, where a script calls it without a prefix. */
const ANALYSIS = words('step impulse initial lsim bode nyquist pzmap rlocus margin damp pole poles zero dcgain eig eigvals plot');
const FRESH_ARRAY = /^(np\.|numpy\.)?(zeros|ones|eye|identity)$/;
const TIME_GRID = /^(t|tt|times?) ?(=|<-) ?([[(]?[\w.]+ ?:|(\w+\.)?(linspace|logspace|arange|seq)\()/;
/** `C(t) =`, `C = @(t)`, `C = lambda t:` and `C <- function(t)`, with a space between each two tokens. */
const FUNCTION_HEAD = /^\S+ (?:\( [szt] \) =|(?:=|<-) (?:(?:@|function) \( [szt] \)|lambda [szt] :))(?= )/;
/** The longest of those heads, and the first token after it. */
const HEAD_TOKENS = 7;

class Script {
  private readonly packages = new Map(
    Object.entries(PACKAGES).flatMap(([name, prefixes]) => [...words(prefixes)].map((prefix) => [prefix, name])),
  );
  /** Python's arrays that no other name can share, and that therefore can be changed entry by entry. */
  private readonly unshared = new Set<string>();
  private readonly effects: EffectAnalysis;
  private readonly skipped: SkippedStatements;
  private readonly scope: Scope;

  constructor(
    private readonly symbols: SymbolTable,
    private readonly dialect: Dialect,
    statements: readonly ScriptStatement[],
    traits: Pick<Scope, 'takesSymbols' | 'usesSympy' | 'isOctave' | 'time'>,
  ) {
    const isKnown = (name: string): boolean =>
      symbols.has(name) || ANALYSIS.has(name) || translationOf(name, dialect) !== undefined;
    this.effects = new EffectAnalysis(statements, dialect, isKnown);
    this.skipped = new SkippedStatements(symbols, dialect, this.effects);
    const isRedefined = (name: string): boolean => this.effects.isFunction(name);
    this.scope = { symbols, dialect, isRedefined, packages: dialect === 'matlab' ? undefined : this.packages, ...traits };
  }

  read(statement: ScriptStatement): void {
    const { tokens, isBlock } = statement;
    const code = { number: tokens[0].line, text: textOf(tokens) };
    if (SETUP.test(code.text) || this.isImport(code.text)) return;
    if (TIME_GRID.test(code.text) && !isBlock) {
      this.symbols.leaveOut(code);
      return this.symbols.require(code.number, () =>
        this.symbols.assign(tokens[0].text, variableOf({ variable: 't' }), code.number),
      );
    }
    const cause = this.symbols.attempt(code.number, () => {
      if (this.isFunctionOfVariable(tokens, code)) return;
      if (isBlock) refuse('Loops, conditions and functions cannot be translated. Paste what they print instead.');
      this.translate(tokens, code);
    });
    this.effects.noteAliases(statement);
    if (cause) this.skipped.add(statement, code, cause);
  }

  /** Reads `G(s) = …` and `C(t) = …`, in each language's spelling. */
  private isFunctionOfVariable(tokens: readonly Token[], code: Line): boolean {
    const start = tokens.slice(0, HEAD_TOKENS).map(({ text }) => text);
    const head = FUNCTION_HEAD.exec(start.join(' '))?.[0].split(' ') ?? [];
    const variable = head.slice(1).find((word) => word === 's' || word === 'z' || word === 't');
    if (!variable || !this.skipped.holds(variable) || this.symbols.definitionOf(variable)) return false;
    const value = quantityOf(evaluate(parse(tokens.slice(head.length), this.dialect), this.scope));
    this.symbols.assign(tokens[0].text, asFunctionOf(value, variable), code.number, code);
    return true;
  }

  private translate(tokens: readonly Token[], code: Line): void {
    const equals = assignmentSign(tokens);
    if (equals < 0) return isSign(tokens[1], '+=', '-=', '*=', '/=') ? this.update(tokens, code) : this.expression(tokens, code);
    const [left, right] = [tokens.slice(0, equals), tokens.slice(equals + 1)];
    if (left.length === 0 || right.length === 0) refuse('An assignment needs a name and a value.');
    if (this.isLabel(left) && !right.some((token) => isSign(token, '<-', '<<-', ':=')))
      return this.symbols.comment(code.number, code.text);
    const [target, node] = [parse(left, this.dialect), parse(right, this.dialect)];
    const declared = /^(?:\w+\.)?(?:symbols|Symbol)\(["']([^"']*)["'](?:, ?\w+ ?= ?True)*\)$/.exec(textOf(right));
    if (declared) return this.declare(textOf(left).split(/[ ,]+/), declared[1].split(/[ ,]+/), code);
    const value = evaluate(node, { ...this.scope, isUnpacked: target.kind === 'list' || target.kind === 'matrix' });
    if (target.kind === 'name' || target.kind === 'list') this.share(tokens);
    this.assign(target, value, code);
    const isFresh = node.kind === 'call' && FRESH_ARRAY.test(textOf(right).split('(')[0]);
    if (isFresh && target.kind === 'name') this.unshared.add(target.text);
  }

  /** `k *= 2`, on a number or a system. On an array it would change every other name for that array too. */
  private update([name, sign, ...right]: readonly Token[], code: Line): void {
    const old = quantityOf(this.symbols.read(name.text));
    if (this.dialect === 'python' && old.style !== 'scalar' && !old.time)
      refuse(`${sign.text} on an array cannot be translated.`);
    const rest = [{ operator: sign.text[0], operand: parse(right, this.dialect) }];
    const value = evaluate({ kind: 'chain', first: parse([name], this.dialect), rest, line: name.line }, this.scope);
    this.symbols.assign(name.text, value, code.number, code);
  }

  private share(tokens: readonly Token[]): void {
    // Taking one entry shares nothing.
    tokens.forEach(({ text }, k) => isSign(tokens[k + 1], '[') || this.unshared.delete(text));
  }

  /** Whether this imports only what keeps its usual meaning. Any other import could set names. */
  private isImport(text: string): boolean {
    const [, keyword, root] = /^(import|from) (\w+)/.exec(text) ?? [];
    if (this.dialect !== 'python' || !root) return false;
    for (const [, original, alias] of text.matchAll(/\b(\w+) as (\w+)/g)) {
      if (translationOf(alias, this.dialect) || this.symbols.has(alias)) return false;
      const known = Object.hasOwn(PACKAGES, original) ? original : Object.hasOwn(PACKAGES, root) ? root : undefined;
      if (known) this.packages.set(alias, known);
      else this.packages.delete(alias);
    }
    return keyword === 'import' || Object.hasOwn(PACKAGES, root);
  }

  /** G.InputName = … and rownames(A) <- … */
  private isLabel(left: readonly Token[]): boolean {
    if (this.dialect === 'r') return /^(row|col|dim)?names$/.test(left[0].text) && isSign(left[1], '(');
    return isSign(left[1], '.') && LABEL.test(left[2]?.text ?? '');
  }

  private expression(tokens: readonly Token[], code: Line): void {
    const [{ text: first }] = tokens;
    if (first === 'syms' && tokens.slice(1).every(({ kind }) => kind === 'name')) {
      const names = tokens.slice(1).flatMap(({ text }) => (text === 'real' || text === 'positive' ? [] : [text]));
      return this.declare(names, names, code);
    }
    // A name alone shows its value.
    if (tokens.length === 1 && this.symbols.has(first)) return;
    this.share(tokens);
    const node = parse(tokens, this.dialect);
    if (first === 'set' && this.dialect === 'matlab' && node.kind === 'call') return this.set(node.args, code);
    const quantity = quantityOf(evaluate(node, this.scope));
    // MATLAB keeps the value as ans, which may be used again.
    this.symbols.assign(this.scope.takesSymbols ? this.symbols.freeName(quantity) : 'ans', quantity, code.number, code);
  }

  /** set(G, 'InputDelay', 2) */
  private set([system, ...rest]: readonly Argument[], code: Line): void {
    if (system?.value.kind !== 'name') refuse('set needs the name of a system.');
    const { values, options } = evaluateArguments(rest, this.scope);
    this.setProperties(system.value.text, [...options, ...propertiesIn(values)], code);
  }

  private setProperties(name: string, properties: readonly [string, CodeValue][], code: Line): void {
    const named = quantityOf(this.symbols.read(name));
    if (!named.time) refuse(`${name} is no system.`);
    if (properties.every(([key]) => LABEL.test(key))) return this.symbols.comment(code.number, code.text);
    const old = this.symbols.definitionOf(name)?.quantity ?? named;
    const changed = properties.reduce((system, [key, value]) => withProperty(system, key, value), old);
    this.symbols.assign(name, changed, code.number, code);
  }

  private declare(names: readonly string[], spellings: readonly string[], { number }: Line): void {
    if (names.length !== spellings.length) refuse('There must be one name for each symbol.');
    names.forEach((name, k) => {
      const variable = spellings[k];
      if (variable === 's' || variable === 'z' || variable === 't') this.symbols.assign(name, variableOf({ variable }), number);
      else this.symbols.declare(name, number);
    });
  }

  private assign(target: SyntaxNode, value: CodeValue, code: Line): void {
    if (target.kind === 'name') return this.symbols.assign(target.text, value, code.number, code);
    const items = target.kind === 'list' ? target.items : target.kind === 'matrix' ? target.rows.flat() : undefined;
    if (value.kind === 'list' && items?.length === value.items.length)
      return items.forEach((item, k) => this.assign(item, value.items[k], code));
    const name = 'target' in target && target.target.kind === 'name' ? target.target.text : undefined;
    if (name && target.kind === (this.dialect === 'matlab' ? 'call' : 'index'))
      return this.symbols.assign(name, this.withEntry(name, target.args, value), code.number, code);
    if (!name || target.kind !== 'member' || this.dialect !== 'matlab' || !this.symbols.has(name))
      refuse('Only a name, one entry or a property of a system in MATLAB can be assigned.');
    this.setProperties(name, [[target.name, value]], code);
  }

  private withEntry(name: string, args: readonly Argument[], value: CodeValue): CodeValue {
    const grows = this.dialect === 'matlab';
    const old = grows && !this.symbols.has(name) ? writtenOut(0, 0, 'matrix', () => ZERO) : quantityOf(this.symbols.read(name));
    if (this.dialect === 'python' && !this.unshared.has(name)) {
      refuse('An entry can be set only in an array that comes straight from zeros, ones or eye, before its first use.');
    }
    const [entry, [i, j]] = [quantityOf(value), positionOf(old, args, this.scope)];
    if (!isScalar(entry)) refuse(`One entry cannot hold a ${sizeOf(entry)} matrix.`);
    if (!grows && (i >= old.rows || j >= old.columns)) refuse(`This entry is outside the ${sizeOf(old)} matrix.`);
    const [rows, columns] = [Math.max(old.rows, i + 1), Math.max(old.columns, j + 1)];
    return madeOf([old, entry], { rows, columns, style: old.style === 'scalar' ? 'matrix' : old.style }, (row, column) =>
      row === i && column === j ? entry.formula : row < old.rows && column < old.columns ? old.entry(row, column) : ZERO,
    );
  }
}

export function readScript(given: string, dialect: Dialect, symbols: SymbolTable): void {
  const text = withoutPrompts(given, dialect);
  const { tokens: all, comments } = tokenize(text, dialect);
  const tokens = dialect === 'matlab' ? withFieldNames(all) : all;
  for (const comment of comments) symbols.comment(comment.number, comment.text);
  const statements = statementsOf(tokens, dialect, text);
  const has = (...names: string[]): boolean => tokens.some((token) => isName(token, ...names));
  const takesSymbols = statements.length === 1 && assignmentSign(statements[0].tokens) < 0;
  const script = new Script(symbols, dialect, statements, {
    takesSymbols,
    usesSympy: dialect === 'python' && has('sympy', 'sp', 'sym', 'symbols', 'Symbol', 'Matrix'),
    isOctave: dialect === 'matlab' && (has('pkg') || /^[ \t]*(#|octave:\d+>)/m.test(given)),
    time: takesSymbols && has('s', 'z') ? undefined : 't',
  });
  for (const statement of statements) script.read(statement);
}
