/** The numbers and vectors of an R script. An entry of a vector is a variable, named like p[1] and p[k]. */
import type { Expression } from '../../expression/tree.js';
import { callOf } from '../code/brackets.js';
import { EffectAnalysis } from '../code/effects.js';
import { parse } from '../code/parser.js';
import type { ScriptStatement } from '../code/statements.js';
import { isName } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import * as f from '../model/formula.js';
import { Untranslatable, refuse, tried } from '../refusal.js';
import { charge } from '../steps.js';
import { assignmentOf, IDENTIFIER } from './blocks.js';
import { formulaOf, indexOf } from './lower.js';
import type { EquationReader } from './reader.js';

export interface VectorEntry {
  readonly name?: string;
  readonly key: string;
}

export class RValues {
  /** The names of each vector's entries. */
  readonly vectors = new Map<string, readonly (string | undefined)[]>();
  private readonly effects: EffectAnalysis;

  constructor(
    private readonly reader: EquationReader,
    script: readonly ScriptStatement[],
  ) {
    this.effects = new EffectAnalysis(script, 'r', () => true);
  }

  /** Undefined where the name is no vector's. */
  vector(vector: string): VectorEntry[] | undefined {
    const names = this.vectors.get(vector);
    charge('define', names?.length ?? 0);
    return names?.map((name, k) => ({ name, key: this.reader.scope.get(`${vector}[${k + 1}]`)! }));
  }

  /** The entries of `c(…)`, `list(…)` or a vector's name. Anything else is one number, which gets the name `stem`. */
  entriesOf(tokens: readonly Token[], stem: string): VectorEntry[] {
    const { reader } = this;
    const { text, line } = tokens[0] ?? refuse('A value is missing here.');
    const named = tokens.length === 1 && this.vector(text);
    if (named) return named;
    charge('lookUp', tokens.length);
    const [converted] = callOf(tokens, 'as.list', 'unlist', 'as.vector') ?? [];
    if (converted) return this.entriesOf(converted.tokens, stem);
    const [fill, times] = callOf(tokens, 'rep', 'numeric') ?? [];
    const count = isName(tokens[0], 'rep')
      ? times && (times.name ?? 'times') === 'times' && !this.isVector(fill.tokens)
        ? times
        : undefined
      : fill;
    if (count?.tokens.length === 1 && /^\d{1,3}$/.test(count.tokens[0].text)) {
      const value = (): Expression => (times ? formulaOf(fill.tokens, reader) : f.ZERO);
      return Array.from({ length: Number(count.tokens[0].text) }, (_, k) => ({
        key: reader.create(`${stem}[${k + 1}]`, line, value),
      }));
    }
    const parts = callOf(tokens, 'c', 'list');
    if (!parts) return [{ key: reader.create(stem, line, () => formulaOf(tokens, reader)) }];
    return parts.flatMap(({ name, tokens: part }, k): VectorEntry | VectorEntry[] => {
      const entries = this.entriesOf(part, name ?? `${stem}[${k + 1}]`);
      if (entries.length > 1 && isName(tokens[0], 'list'))
        return { name, key: reader.create(`(${name})`, line, () => refuse('A vector within a list cannot be translated.')) };
      return name === undefined
        ? entries
        : entries.map(({ key }, at) => ({ name: entries.length > 1 ? `${name}${at + 1}` : name, key }));
    });
  }

  isVector(tokens: readonly Token[]): boolean {
    return tokens.length === 1
      ? this.vectors.has(tokens[0].text)
      : callOf(tokens, 'c', 'list', 'as.list', 'unlist', 'numeric', 'rep') !== undefined;
  }

  /** Lets a name stand for one variable. */
  name(name: string, key: string): void {
    this.dropEntries(name);
    this.reader.scope.set(name, key);
  }

  bind(vector: string, entries: readonly VectorEntry[]): void {
    const { reader } = this;
    const whole = `vector ${vector}`;
    reader.variables.set(whole, {
      key: whole,
      line: 0,
      problem: `${vector} is a vector, and only its entries can be translated.`,
    });
    this.name(vector, entries.length === 1 ? entries[0].key : whole);
    this.vectors.set(
      vector,
      entries.map(({ name }) => name),
    );
    // Of two entries with one name, R takes the first.
    for (const { name, key } of entries.toReversed()) if (name !== undefined) reader.scope.set(`${vector}[${name}]`, key);
    entries.forEach(({ key }, k) => reader.scope.set(`${vector}[${k + 1}]`, key));
  }

  /** Reads an assignment to a vector or to one of its entries, and says whether it was one. */
  assign(tokens: readonly Token[]): boolean {
    const { reader } = this;
    const { target, value, line } = assignmentOf(tokens) ?? {};
    if (target === undefined || !value?.length || !line) return false;
    const vector = tokens[0].text;
    if (IDENTIFIER.test(target) && !this.isVector(value)) return (this.dropEntries(target), false);
    if (reader.isConditional && IDENTIFIER.test(target)) refuse('A vector under a condition cannot be translated.');
    if (IDENTIFIER.test(target)) return (this.bind(target, this.entriesOf(value, target)), true);
    const node = parse(tokens.slice(0, -value.length - 1), 'equations');
    const names = this.vectors.get(vector);
    if (!names || (node.kind !== 'index' && node.kind !== 'member') || node.target.kind !== 'name')
      refuse('Only a name or one entry of a vector can be assigned.');
    const index = node.kind === 'member' ? node.name : indexOf(node);
    const at = typeof index === 'number' ? index - 1 : names.includes(index) ? names.indexOf(index) : names.length;
    if (at > names.length || (at === names.length && reader.isConditional)) refuse('This entry is outside the vector.');
    const name = typeof index === 'string' ? index : names[at];
    const key = reader.create(name ?? `${vector}[${at + 1}]`, line, () => formulaOf(value, reader));
    if (at === names.length) this.vectors.set(vector, [...names, name]);
    for (const each of [at + 1, ...(name ? [name] : [])]) reader.scope.set(`${vector}[${each}]`, key);
    return true;
  }

  /** Follows a statement of the script. What one that is not understood could change has no value afterwards. */
  follow(statement: ScriptStatement): void {
    const { reader } = this;
    const { tokens, isBlock } = statement;
    const [{ line }, { assigned, unlimited }] = [tokens[0], this.effects.of(statement)];
    const assignment = !isBlock && assigned.size === 1 && !unlimited ? assignmentOf(tokens) : undefined;
    const isPlain = assignment?.sign === '<-' || assignment?.sign === '=';
    if (isPlain && !(tried(line, () => this.assign(tokens) || reader.assign(assignment)) instanceof Untranslatable)) return;
    if (unlimited) charge('lookUp', reader.scope.size);
    for (const name of [...assigned, ...(unlimited ? reader.scope.keys() : [])].filter((each) => IDENTIFIER.test(each))) {
      const key = reader.create(`(${name})`, line, () => refuse(`This could change ${name}, and cannot be translated.`));
      this.name(name, key);
    }
  }

  private dropEntries(vector: string): void {
    this.vectors
      .get(vector)
      ?.forEach((name, k) => [k + 1, name].forEach((index) => this.reader.scope.delete(`${vector}[${index}]`)));
    this.vectors.delete(vector);
  }
}
