/** Bare lines of equations or reactions, in the spelling of any of the dialects, or of Monolix, Pumas or Antimony. */
import { callOf, separated } from '../code/brackets.js';
import type { RawArgument } from '../code/brackets.js';
import { namesIn } from '../code/effects.js';
import { PRINTED_FUNCTIONS } from '../code/parser.js';
import { isName, isSign, readsAs } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import type { Expression } from '../../expression/tree.js';
import * as f from '../model/formula.js';
import { refuse } from '../refusal.js';
import { assignmentOf, blockOf, IDENTIFIER, simpleStatements } from './blocks.js';
import { dosesOf } from './compartments.js';
import { fromFortran, withSpellings } from './fortran.js';
import { formulaOf } from './lower.js';
import { differentiated, joined, MONOLIX, MRGSOLVE, NONE, NONMEM, PLAIN, RXODE } from './notations.js';
import type { Notation } from './notations.js';
import { EquationReader } from './reader.js';
import { tokensOf, withoutComments } from './sections.js';
import type { EquationSystem } from './system.js';

/** R's %*%, a per cent and Julia's 1//2. Taken for a comment, each would silently cut its formula short. */
const NO_COMMENT = String.raw`%[*/ox]%|%(?<=%[*/ox]%)|%(?<=\b[\d.]+%) *(?:$|[*/)]|per\b)|//(?<=\b\d+//)\d`;
const COMMENT = new RegExp(String.raw`(?!${NO_COMMENT})(?:#+|//+|%+)(.*)|/\*[^]*?(?:\*/|$(?![^]))`, 'gm');
/** In NONMEM and Monolix a ; starts a comment. Within a line, one that a whole assignment follows is taken to separate. */
const SEMICOLON_COMMENT =
  /(?:^[ \t]*;|;(?![ \t]*(?:(?:ddt_\w+|DADT\(\d+\))[ \t]*=|\w+[ \t]*=[ \t]*[-\d.eE]+[ \t]*(?:;|$))));*(.*)/gim;
const HEADINGS = /^[ \t]*(?:DESCRIPTION:[^]*?(?=^\[|^\w+:|$(?![^]))|\[LONGITUDINAL\]|(?:EQUATION|PK|OUTPUT|INPUT):)/gm;
const UNIT = /^(?:h|hrs?|hours?|min|sec|days?|[mdµ]?[Ll]|[kmµun]g|[mµun]?mol|[mµun]M)$/;
const ARROW = ['->', '=>'];

/** The blocks of Monolix, Julia and Antimony, which close with `end`. */
function withBraces(code: string): string {
  return code
    .replace(
      /^[ \t]*(?:(?:\w+[ \t]*=[ \t]*)?(?:@(?:model|dynamics|pre|init|vars)[ \t]+)?begin|model[ \t]+\*?\w+(?:\(\))?)[ \t]*$/gm,
      '{',
    )
    .replace(
      /^[ \t]*(else)?if\b(.*)/gm,
      (_, after: string | undefined, condition: string) => `${after ? '} else ' : ''}if (${condition}) {`,
    )
    .replace(/^[ \t]*else[ \t]*$/gm, '} else {')
    .replace(/^[ \t]*end[ \t]*$/gm, '}');
}

/** A chemist writes the concentration of A as [A], and its factors beside it. */
function withoutBrackets(text: string): string {
  if (!/\bd\[\w+\] ?\/ ?dt/.test(text)) return text;
  return text
    .replace(/\bd\[(\w+)\](?= ?\/ ?dt)/g, 'd$1')
    .replace(/\[(\w+)\]_?0(?= *=)/g, '$1(0)')
    .replace(/(?<=[\p{L}\d_)\]]) ?(?=\[\w+\])/gu, '*')
    .replace(/\[(\w+)\]/g, '$1');
}

/** Writes the * of 2x, drops C++'s types, and keeps a reaction together with its rate. */
function normalized(tokens: readonly Token[]): Token[] {
  let isBeforeRate = false;
  return tokens.flatMap((token, k): Token[] => {
    const [previous, next] = [tokens[k - 1], tokens[k + 1]];
    if (isName(token, 'double') && next?.kind === 'name') return [];
    if (isBeforeRate && isSign(token, ';')) return ((isBeforeRate = false), [{ ...token, text: '@' }]);
    isBeforeRate = isSign(token, ...ARROW) || (isBeforeRate && token.kind !== 'newline');
    if (token.kind !== 'number' || !(next?.kind === 'name' || isSign(next, '(', '$'))) return [token];
    if (isSign(previous, '/', '^', '**') || (isSign(previous, '-') && isSign(tokens[k - 2], '/', '^', '**')))
      refuse('It is not clear where this divisor or exponent ends. Add brackets.', token.line);
    return [token, { ...token, kind: 'sign', text: '*' }];
  });
}

/** deSolve's dX is a derivative where X is a name of the formulas, or is written like one. */
function byPrefix(statements: readonly (readonly Token[])[]): Notation {
  const assignments = statements.flatMap((tokens) => assignmentOf(tokens) ?? []);
  const used = new Set(assignments.flatMap(({ value }) => namesIn(value)));
  const derivative = assignments.flatMap(({ target }) => {
    const [, before, name = '', after = ''] = /^(d_?)(.+?)([._]?dt)?$/.exec(target) ?? [];
    return !used.has(target) && (used.has(name) || /^\p{Lu}/u.test(name) || after)
      ? [{ target, spelling: `${before}%${after}` }]
      : [];
  });
  return {
    ...NONE,
    derivative: [...new Set(derivative.map(({ spelling }) => spelling))],
    only: new Set(derivative.map(({ target }) => target)),
  };
}

interface Reaction {
  readonly name?: string;
  /** With the number of each that it makes, which is negative for one that it uses up. A $ marks one that is held fixed. */
  readonly species: readonly { readonly name: string; readonly count: Expression; readonly isFixed: boolean }[];
  readonly rate: readonly Token[];
}

/** `J1: A + B -> 2 C; k*A` */
function reactionOf(tokens: readonly Token[]): Reaction | undefined {
  const arrow = tokens.find((token) => isSign(token, ...ARROW));
  if (!arrow) return undefined;
  const isNamed = isSign(tokens[1], ':');
  const [scheme, rate] = separated(tokens.slice(isNamed ? 2 : 0), '@');
  const sides = separated(scheme, arrow.text);
  if (!rate?.length || sides.length !== 2) refuse('A reaction needs one arrow, and its rate after a ;.', arrow.line);
  const species = sides.flatMap((side, k) =>
    (side.length > 0 ? separated(side, '+') : []).map((part) => {
      const [, digits = '1', mark, name] =
        /^(?:(\d[\d.]*) \* )?(\$ )?([\p{L}_][\p{L}\d_]*)$/u.exec(part.map(({ text }) => text).join(' ')) ??
        refuse('This species is not understood.', arrow.line);
      return { name, count: k === 0 ? f.negate(f.literal(digits)) : f.literal(digits), isFixed: mark !== undefined };
    }),
  );
  return { name: isNamed ? tokens[0].text : undefined, species, rate };
}

/** What Antimony's `species A, $B = 2` or `const k` declares. */
function declared(tokens: readonly Token[]): { tokens: Token[]; isFixed: boolean }[] | undefined {
  const words = tokens.findIndex((token) => !isName(token, 'species', 'const', 'var'));
  if (words < 1 || (tokens[words].kind !== 'name' && !isSign(tokens[words], '$'))) return undefined;
  return separated(tokens.slice(words), ',').map((part) => ({
    tokens: part.slice(Number(isSign(part[0], '$'))),
    isFixed: isName(tokens[0], 'const') || isSign(part[0], '$'),
  }));
}

class Lines {
  private readonly terms = new Map<string, Expression[]>();
  private readonly fixed: ReadonlySet<string | undefined>;
  private readonly hasReactions: boolean;
  private readonly targets: ReadonlySet<string | undefined>;
  outputs?: string[];

  constructor(
    private readonly reader: EquationReader,
    statements: readonly (readonly Token[])[],
  ) {
    const species = statements.flatMap((tokens) => reactionOf(tokens)?.species ?? []);
    const constants = statements.flatMap((tokens) => declared(tokens) ?? []).filter(({ isFixed }) => isFixed);
    this.fixed = new Set([
      ...species.filter(({ isFixed }) => isFixed).map(({ name }) => name),
      ...constants.map(({ tokens }) => tokens[0]?.text),
    ]);
    this.hasReactions = species.length > 0;
    this.targets = new Set(statements.map((tokens) => assignmentOf(tokens)?.target));
  }

  statesIn(tokens: readonly Token[]): string[] {
    return reactionOf(tokens)?.species.flatMap(({ name }) => (this.fixed.has(name) ? [] : name)) ?? [];
  }

  /** A name that nothing sets is an input where it is written u or as a function of t. */
  findInputs(statements: readonly (readonly Token[])[]): void {
    const { reader, targets } = this;
    for (const tokens of statements.map((each) => assignmentOf(each)?.value ?? reactionOf(each)?.rate ?? [])) {
      tokens.forEach(({ kind, text, line }, k) => {
        const isSignal = /^u\d?$/.test(text) || (readsAs(tokens, k + 1, '(', 't', ')') && !PRINTED_FUNCTIONS.includes(text));
        if (kind === 'name' && isSignal && !targets.has(text) && !reader.scope.has(text)) reader.addInput(text, line);
      });
    }
    if (reader.inputs.length > 0) reader.remarks.push(`Taken as an input: ${reader.inputs.map(({ name }) => name).join(', ')}.`);
  }

  statement(tokens: readonly Token[]): boolean {
    const { reader } = this;
    const [reaction, declarations, depot, assignment] = [
      reactionOf(tokens),
      declared(tokens),
      callOf(tokens, 'depot'),
      assignmentOf(tokens),
    ];
    if (isName(tokens[0], 'at') || (isSign(tokens[1], ':') && isName(tokens[2], 'at'))) refuse('An event cannot be translated.');
    if (this.hasReactions && tokens.some((token) => isName(token, 'log')))
      refuse('Programs for reactions differ on the base of log. Write ln or log10.');
    const names = assignment?.value[0]?.kind === 'number' && IDENTIFIER.test(assignment.target) ? namesIn(assignment.value) : [];
    if (names.length > 0 && names.every((name) => UNIT.test(name) && !this.targets.has(name) && !reader.isState(name)))
      refuse(`${names[0]} seems to be a unit. Leave units out, or give it a value.`);
    if (reaction) this.react(reaction, tokens[0].line);
    else if (declarations)
      reader.statements(
        declarations.filter((each) => each.tokens.length > 1).map((each) => ({ kind: 'simple', tokens: each.tokens })),
      );
    else if (depot) this.depot(depot, tokens[0].line);
    else if (assignment?.target === 'output') this.outputs = namesIn(assignment.value);
    else if (assignment?.sign === ':=' && reader.isState(assignment.target)) refuse('A rule for a state cannot be translated.');
    else if (
      this.hasReactions &&
      assignment?.sign === '=' &&
      IDENTIFIER.test(assignment.target) &&
      !reader.isState(assignment.target)
    ) {
      reader.assign(assignment);
      // Antimony takes such a value once, at the start.
      reader.mark(reader.scope.get(assignment.target)!, { isConstant: true });
    } else return isName(tokens[1], 'is') && tokens[2]?.kind === 'text';
    return true;
  }

  finishReactions(): void {
    const { reader } = this;
    for (const [name, terms] of this.terms)
      reader.define(`${name}'`, reader.states.find((state) => state.name === name)!.line, () => f.sum(terms));
  }

  private react({ name, species, rate }: Reaction, line: number): void {
    const { reader } = this;
    if (reader.isConditional) refuse('A reaction under a condition cannot be translated.');
    if (name) reader.define(name, line, () => formulaOf(rate, reader));
    for (const { name: each, count } of species.filter((one) => !this.fixed.has(one.name))) {
      // Each term has its own copy of a rate without a name, so that it is written out and its line is known.
      const key = name ? reader.scope.get(name)! : reader.create('(rate)', line, () => formulaOf(rate, reader));
      if (!this.terms.has(each)) this.terms.set(each, []);
      this.terms.get(each)!.push(f.multiply(count, reader.refer(key)));
    }
  }

  /** Monolix's depot(target = Ad, Tlag, p = F). */
  private depot(options: readonly RawArgument[], line: number): void {
    const named = new Map(options.map(({ name, tokens }) => [name ?? tokens[0].text, tokens]));
    const other = [...named.keys()].find((name) => !['target', 'Tlag', 'p', 'adm', 'type'].includes(name));
    const target = named.get('target')?.[0]?.text ?? '';
    if (other || !this.reader.isState(target)) refuse('A depot can be translated only with a state as its target, Tlag and p.');
    this.reader.define(`f(${target})`, line, () => (named.has('p') ? formulaOf(named.get('p')!, this.reader) : f.ONE));
    if (named.has('Tlag')) this.reader.define(`lag(${target})`, line, () => formulaOf(named.get('Tlag')!, this.reader));
  }
}

export function readLines(text: string): EquationSystem {
  const isFortran = /^[ \t]*DADT[ \t]*\(/im.test(text);
  const plain = withoutBrackets(text)
    .replace(HEADINGS, (heading) => heading.replace(/[^\n]/g, ''))
    .replace(/[·⋅×]/g, '*')
    .replaceAll('′', "'")
    .replaceAll('→', '->');
  const { code, comments } = withoutComments(plain, isFortran || /^[ \t]*ddt_/m.test(text) ? SEMICOLON_COMMENT : COMMENT);
  const braced = isFortran ? fromFortran(code) : /^[ \t]*end[ \t]*$/m.test(code) ? withBraces(code) : code;
  const block = blockOf(normalized(tokensOf({ text: braced, line: 1 })));
  const statements = simpleStatements(block);
  const isSpelled = (notation: Notation): boolean =>
    statements.some((tokens) => differentiated(notation, assignmentOf(tokens)?.target ?? ''));
  const used = [RXODE, MRGSOLVE, NONMEM, MONOLIX].filter(isSpelled);
  const hasReactions = statements.some((tokens) => reactionOf(tokens));
  const prefixed = used.length > 0 || hasReactions || isSpelled(PLAIN) ? undefined : byPrefix(statements);
  const doses = { ...NONE, bioavailability: ['f(%)'], lag: ['lag(%)'] };
  const notation = joined([PLAIN, doses, ...used, prefixed ?? NONE]);
  const reader = new EquationReader({ ...notation, only: prefixed?.only, assignedState: 'initial', isUnordered: true }, comments);
  const lines = new Lines(reader, statements);
  reader.findStates(block, (tokens) => lines.statesIn(tokens));
  lines.findInputs(statements);
  reader.run(block, { special: (tokens) => lines.statement(tokens) });
  lines.finishReactions();
  const system = reader.finish('Model', {
    doses: dosesOf(reader),
    outputs: lines.outputs?.flatMap((name) => reader.scope.get(name) ?? []) ?? reader.likelyOutputs(),
  });
  return isFortran ? withSpellings(system, code) : system;
}
