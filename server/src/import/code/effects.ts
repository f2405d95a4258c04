/** What a statement could change, judged by its tokens alone, for statements that cannot be translated. It errs towards more. */
import { charge } from '../steps.js';
import { enclosing, outermost, partnersOf } from './brackets.js';
import { assignmentSign } from './statements.js';
import type { ScriptStatement } from './statements.js';
import { CLOSING, isName, isSign, OPENING, words } from './tokens.js';
import type { Dialect, Token } from './tokens.js';

export interface Effects {
  /** Names that get another value. */
  readonly assigned: Set<string>;
  /** Python's lists, arrays and systems that are changed in place, which every other name for them sees. */
  readonly mutated: Set<string>;
  /** Python's values that are handed to a function that the text does not show. */
  readonly passed: Set<string>;
  /** It loads a file, or runs text as code, and so could set any name. */
  unlimited?: 'loads' | 'runs';
}

const ASSIGNS = /^(<<?-|(?:[-+*/^@%:|&]|\*\*|\/\/|\.[*/^])?=)$/;
const LOADS: Readonly<Record<string, ReadonlySet<string>>> = {
  matlab: words('load run source uiopen uiimport'),
  r: words('load source sys.source attach list2env'),
};
const RUNS: Readonly<Record<string, ReadonlySet<string>>> = {
  matlab: words('eval evalc evalin assignin'),
  python: words('exec eval globals locals vars'),
  r: words('eval assign delayedAssign'),
};
/** In MATLAB, any other word on its own may be a script. */
const COMMANDS = words(
  'figure clf cla clc close clear hold grid legend axis box shg tic toc drawnow pause who whos format colorbar sgrid zgrid ngrid ' +
    'zoom beep warning end else break continue return try catch otherwise snapnow nexttile',
);
const IN_PLACE = words(
  'append extend insert pop remove clear sort reverse fill resize put itemset update partition row_del col_del row_swap col_swap ' +
    'row_op col_op __setitem__ __setattr__',
);
const CHANGES_ARGUMENT = words('fill_diagonal put put_along_axis putmask place copyto shuffle at setattr');
/** Python's own functions that only look at their arguments, and the keywords that a bracket may follow. */
const LOOKS_ONLY = words(
  'print display pprint len range enumerate zip sum min max abs round sorted list tuple float int str repr type isinstance ' +
    'any all if elif while in not and or return assert',
);
const VIEWS = words('asarray asmatrix atleast_1d atleast_2d reshape transpose ravel squeeze diag diagonal flip flipud fliplr');

export function namesIn(tokens: readonly Token[]): string[] {
  charge('build', tokens.length);
  return tokens.flatMap((token, k) => (token.kind === 'name' && !isSign(tokens[k - 1], '.', '$') ? [token.text] : []));
}

class Scan implements Effects {
  readonly assigned = new Set<string>();
  readonly mutated = new Set<string>();
  readonly passed = new Set<string>();
  /** Names that a function sets outside itself. */
  readonly global = new Set<string>();
  unlimited?: 'loads' | 'runs';
  private readonly partners: Map<number, number>;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly dialect: Dialect,
    private readonly isKnown: (name: string) => boolean,
  ) {
    this.partners = partnersOf(tokens);
    const brackets = enclosing(tokens);
    tokens.forEach((token, k) => {
      // Only Octave assigns where the others name an argument.
      if (isSign(token, '=') && dialect !== 'matlab' && (brackets[k] ?? '{') !== '{') {
        if (isName(tokens[k - 1], 'out')) this.add(this.mutated, tokens.slice(k + 1, k + 2));
      } else if (token.kind === 'sign') this.sign(k);
      else if (token.kind === 'name') this.name(k);
    });
  }

  private add(set: Set<string>, tokens: readonly Token[]): void {
    for (const name of namesIn(tokens)) set.add(name);
  }

  /** The tokens after a keyword, up to one of some words or the end of its statement. */
  private after(k: number, ...ends: readonly string[]): readonly Token[] {
    let end = k + 1;
    while (end < this.tokens.length && ![';', ...ends].includes(this.tokens[end].text)) end++;
    charge('analyse', end - k);
    return this.tokens.slice(k + 1, end);
  }

  /** The variables of `a`, `a(1).b`, `[a, b]` or R's `diag(a)`, given its last token. Returns the position before it. */
  private target(end: number, isInPlace: boolean, into: Set<string>): number {
    const { tokens } = this;
    for (let k = end; k >= 0; k--, isInPlace = true) {
      const start = isSign(tokens[k], ...CLOSING) ? this.partners.get(k) : undefined;
      if (start !== undefined) {
        const follows = tokens[start - 1]?.kind === 'name' || isSign(tokens[start - 1], '.', '[', ...CLOSING);
        const isIndex = follows && !(this.dialect === 'matlab' && tokens[start].text === '[');
        if (!isIndex || (this.dialect === 'r' && tokens[start].text === '(')) this.add(into, tokens.slice(start, k));
        if (!isIndex) return start - 1;
        k = start;
      } else if (tokens[k].kind === 'name' && !isSign(tokens[k - 1], '.', '$', '@')) {
        into.add(tokens[k].text);
        if (isInPlace && this.dialect === 'python') this.mutated.add(tokens[k].text);
        return k - 1;
      } else if (tokens[k].kind !== 'name' && !isSign(tokens[k], '.', '$', '@')) return k;
    }
    return -1;
  }

  private sign(k: number): void {
    const { tokens } = this;
    const { text } = tokens[k];
    const into = text === '<<-' || text === '->>' ? this.global : this.assigned;
    if (/^(->>?|\+\+|--)$/.test(text) && this.dialect !== 'python') this.add(into, tokens.slice(k + 1, k + 2));
    if (!ASSIGNS.test(text) && text !== '++' && text !== '--') return;
    let before = this.target(k - 1, !/^:?=$/.test(text), into);
    while (this.dialect === 'python' && text === '=' && isSign(tokens[before], ',', '*'))
      before = this.target(before - 1, false, into);
  }

  private name(k: number): void {
    const { tokens, dialect } = this;
    const { text } = tokens[k];
    const isMember = isSign(tokens[k - 1], '.', '$');
    const isCall = isSign(tokens[k + 1], '(');
    const startsStatement = k === 0 || isSign(tokens[k - 1], ';');
    if (isCall && dialect === 'python') this.pythonCall(k);
    if (isMember || isSign(tokens[k + 1], '=', '<-')) return;
    if (RUNS[dialect].has(text) && isCall) this.unlimited = 'runs';
    else if (LOADS[dialect]?.has(text) && (dialect === 'r' ? isCall : startsStatement)) this.unlimited ??= 'loads';
    else if (text === 'for' && dialect !== 'matlab') this.add(this.assigned, this.after(k, 'in'));
    else if (text === 'global' && dialect !== 'r') this.add(this.global, this.after(k));
    else if (dialect === 'python' && text === 'as') this.add(this.assigned, tokens.slice(k + 1, k + 2));
    else if (dialect === 'python' && text === 'del') this.add(this.mutated, this.after(k));
    else if (dialect === 'python' && text === 'import') {
      this.add(this.assigned, this.after(k));
      if (isSign(tokens[k + 1], '*')) this.unlimited ??= 'loads';
    } else if (dialect === 'matlab' && text === 'set' && isCall) this.add(this.assigned, tokens.slice(k + 2, k + 3));
    else if (dialect === 'matlab' && startsStatement && this.after(k).length === 0 && !COMMANDS.has(text) && !this.isKnown(text))
      this.unlimited ??= /^end/.test(text) ? undefined : 'loads';
  }

  private pythonCall(k: number): void {
    const { tokens } = this;
    const { text } = tokens[k];
    const args = (): readonly Token[] => tokens.slice(k + 2, this.partners.get(k + 1));
    const isMember = isSign(tokens[k - 1], '.');
    if (isMember && IN_PLACE.has(text)) this.target(k - 2, true, new Set());
    if (CHANGES_ARGUMENT.has(text)) this.add(this.mutated, args().slice(0, 1));
    else if (!isMember && !LOOKS_ONLY.has(text) && !this.isKnown(text)) this.add(this.passed, args());
  }
}

/** Follows the functions that a script defines, and in Python the names that may stand for one object. */
export class EffectAnalysis {
  private readonly functions = new Map<string, ScriptStatement>();
  private readonly aliases = new Map<string, Set<string>>();

  /** `isKnown` says whether a name has a value, or is a function that changes nothing. */
  constructor(
    statements: readonly ScriptStatement[],
    private readonly dialect: Dialect,
    private readonly isKnown: (name: string) => boolean,
  ) {
    for (const statement of statements) if (statement.defines) this.functions.set(statement.defines, statement);
  }

  isFunction(name: string): boolean {
    return this.functions.has(name);
  }

  of({ tokens, defines }: ScriptStatement): Effects {
    if (defines) return { assigned: new Set([defines]), mutated: new Set(), passed: new Set() };
    const effects = this.scan(tokens);
    const names = namesIn(tokens);
    // A set is also iterated over what is added to it, so the functions that these call are followed too.
    const called = new Set(names.filter((name) => this.isFunction(name)));
    for (const name of called) {
      const body = this.functions.get(name)!.tokens;
      const inner = this.scan(body);
      inner.global.forEach((each) => effects.global.add(each));
      if (inner.unlimited === 'runs') effects.unlimited = 'runs';
      for (const each of namesIn(body)) if (this.isFunction(each)) called.add(each);
      if (inner.mutated.size + inner.passed.size === 0) continue;
      for (const each of [...inner.mutated, ...inner.passed]) effects.passed.add(each);
      const parameters = namesIn(body.slice(2, partnersOf(body).get(2)));
      const changes = parameters.some((each) => inner.mutated.has(each));
      for (const each of names) effects[changes ? 'mutated' : 'passed'].add(each);
    }
    effects.global.forEach((name) => effects.assigned.add(name));
    for (const set of [effects.mutated, effects.passed])
      set.forEach((name) => this.aliases.get(name)?.forEach((each) => set.add(each)));
    return effects;
  }

  /** Notes which names a statement of Python may give to an object that has one already. */
  noteAliases({ tokens, isBlock, defines }: ScriptStatement): void {
    if (this.dialect !== 'python' || defines) return;
    const link = (targets: readonly Token[], value: readonly Token[]): void => {
      const outer = outermost(value);
      const callee = outer[outer.findIndex((token) => isSign(token, '(')) - 1];
      const isArithmetic = outer.some((token) => isSign(token, '+', '-', '*', '/', '@', '**'));
      const isCopy = callee?.kind === 'name' && !VIEWS.has(callee.text) && !this.isFunction(callee.text);
      if (isArithmetic || (isCopy && !isBlock)) return;
      for (const a of namesIn(outermost(targets).length === 2 ? targets : outermost(targets))) {
        for (const b of namesIn(isSign(value[0], ...OPENING) || callee ? value : outer)) {
          charge('lookUp');
          this.aliases.set(a, (this.aliases.get(a) ?? new Set<string>()).add(b));
          this.aliases.set(b, (this.aliases.get(b) ?? new Set<string>()).add(a));
        }
      }
    };
    let start = 0;
    for (let end = 0; end <= tokens.length; end++) {
      if (end < tokens.length && !isSign(tokens[end], ';')) continue;
      const part = tokens.slice(start, end);
      const sign = isName(part[0], 'for') ? part.findIndex((token) => isName(token, 'in')) : assignmentSign(part);
      // Setting an entry copies a number.
      if (sign > 0 && !isSign(part[1], '[', '.')) link(part.slice(isName(part[0], 'for') ? 1 : 0, sign), part.slice(sign + 1));
      start = end + 1;
    }
  }

  private scan(tokens: readonly Token[]): Scan {
    charge('analyse', tokens.length);
    return new Scan(tokens, this.dialect, (name) => this.isKnown(name) || this.isFunction(name));
  }
}
