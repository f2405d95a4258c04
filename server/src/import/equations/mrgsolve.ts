/** An mrgsolve model: blocks of parameters and compartments, and blocks of C++. */
import { separated } from '../code/brackets.js';
import { split } from '../code/statements.js';
import { isName, isSign, tokenize } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import { linesOf } from '../line.js';
import type { Line } from '../line.js';
import { excerpt, refuse } from '../refusal.js';
import { charge } from '../steps.js';
import { assignmentOf, blockOf } from './blocks.js';
import type { Assignment } from './blocks.js';
import { byClearances, defineFlows, dosesOf, doseTargets, flowsOf } from './compartments.js';
import type { NumberedFlow } from './compartments.js';
import { formulaOf } from './lower.js';
import { joined, MRGSOLVE, NONMEM } from './notations.js';
import { EquationReader } from './reader.js';
import type { Rules } from './reader.js';
import { sectionsOf, tokensOf, withoutComments } from './sections.js';
import type { Section } from './sections.js';
import type { EquationSystem } from './system.js';

const HEADING = /^\s*(?:\$([A-Za-z]\w*)|\[\s*([A-Za-z]\w*)\s*\])/;
const READ =
  'PROB PLUGIN SET ENV PARAM FIXED INPUT THETA CMT VCMT INIT OMEGA SIGMA NMXML NMEXT GLOBAL PREAMBLE MAIN PK PKMODEL ODE DES TABLE ERROR CAPTURE'.split(
    ' ',
  );
const TYPES = ['double', 'float', 'int', 'bool', 'capture', 'const', 'static', 'localdouble'];

/** The model, where it stands as a string in R code. Its lines keep their numbers. */
function withoutScript(text: string): string | undefined {
  const start = /(?:<-|[=(,])\s*(["'])(?=\s*(?:\$[A-Za-z]{2}|\[\s*[A-Za-z]+\s*\]|\/\/))/.exec(text);
  if (!start || linesOf(text.slice(0, start.index)).some((line) => HEADING.test(line.text))) return undefined;
  const from = start.index + start[0].length;
  const length = text.slice(from).search(new RegExp(`(?<!\\\\)${start[1]}`));
  return (
    text.slice(0, from).replace(/[^\n]/g, '') +
    text.slice(from, length < 0 ? undefined : from + length).replace(/\\(["'])/g, '$1')
  );
}

class Mrgsolve {
  private readonly reader: EquationReader;
  private readonly macros = new Map<string, readonly Token[]>();
  private readonly declared = new Set<string>();
  private readonly integers = new Map<string, 'int' | 'bool'>();
  private readonly captured: string[] = [];

  constructor(
    private readonly sections: readonly Section[],
    comments: Line[],
  ) {
    const hasNonmemNames = this.named('PLUGIN').some(({ text }) => text.includes('nm-vars'));
    this.reader = new EquationReader(hasNonmemNames ? joined([MRGSOLVE, NONMEM]) : MRGSOLVE, comments);
  }

  read(sentTo: readonly string[]): EquationSystem {
    const { reader } = this;
    const other = this.sections.find(({ name }) => !READ.includes(name));
    if (other)
      refuse(
        other.name === 'EVENT' ? 'An event cannot be translated.' : `The block $${other.name} cannot be translated.`,
        other.line,
      );
    for (const section of this.named('OMEGA', 'SIGMA', 'NMXML', 'NMEXT')) this.randomEffects(section);
    for (const section of this.named('PARAM', 'FIXED', 'INPUT')) for (const entry of this.entries(section)) reader.assign(entry);
    this.thetas();
    for (const section of this.named('CMT', 'VCMT', 'INIT')) this.compartments(section);
    const [library] = this.named('PKMODEL');
    const flows = library && this.libraryFlows(library);
    // A part of a model may lack its list of compartments.
    const hasList = reader.states.length > 0;
    for (const section of hasList ? [] : this.named('ODE', 'DES'))
      reader.findStates(blockOf(tokensOf(this.withoutOptions(section)), false));
    for (const section of this.named('GLOBAL', 'PREAMBLE')) this.code(section, 'records');
    for (const section of this.named('MAIN', 'PK')) this.code(section, 'records');
    if (flows) defineFlows(reader, flows, library.line);
    for (const section of this.named('ODE', 'DES')) this.code(section, 'steps');
    if (!flows && this.named('ODE', 'DES').length === 0) refuse('There is no $ODE and no $PKMODEL here.', this.sections[0]?.line);
    const parameters = new Map(reader.scope);
    for (const section of this.named('TABLE', 'ERROR')) this.code(section);
    const outputs = [
      ...this.captured.map((name) => reader.scope.get(name)),
      ...this.named('CAPTURE').flatMap((section) => this.captures(section)),
    ];
    reader.scope = parameters;
    return reader.finish('Model', { doses: dosesOf(reader, 0, sentTo), outputs: outputs.filter((key) => key !== undefined) });
  }

  private named(...names: readonly string[]): Section[] {
    return this.sections.filter(({ name }) => names.includes(name));
  }

  private withoutOptions(section: Section): Section {
    if (/@(as_object|object|code|param)\b/.test(section.text))
      refuse('A block that is made by R code cannot be translated.', section.line);
    return { ...section, text: section.text.replace(/(?:^[ \t]*(?:@|>>)|\bannotated[ \t]*=).*/gm, '') };
  }

  private lines(section: Section): Line[] {
    return linesOf(this.withoutOptions(section).text, section.line);
  }

  /** The fields of each line of an annotated block. The last says what the line is. */
  private annotations(section: Section, fields: number): { parts: string[]; line: number }[] | undefined {
    if (!/@annotated|\bannotated\s*=\s*T/.test(section.text)) return undefined;
    return this.lines(section).flatMap(({ text, number: line }) => {
      const parts = text.split(':').map((part) => part.trim());
      if (parts[fields]) this.reader.comments.push({ number: line, text: parts.slice(fields).join(': ') });
      return text.trim() ? [{ parts, line }] : [];
    });
  }

  /** `name = value` in R, or `name : value : text`. */
  private entries(section: Section): Assignment[] {
    const lines = this.annotations(section, 2)?.map(({ parts, line }) => tokensOf({ text: parts.slice(0, 2).join('='), line }));
    return (lines ?? split(tokensOf(this.withoutOptions(section)), 'r')).map(
      (tokens) =>
        assignmentOf(tokens) ?? refuse('This is not understood: a name and a value are needed.', tokens[0]?.line ?? section.line),
    );
  }

  private words(section: Section, pattern: RegExp): { text: string; line: number }[] {
    const annotated = this.annotations(section, 1)?.map(({ parts, line }) => ({ text: parts[0], number: line }));
    return (annotated ?? this.lines(section)).flatMap(({ text, number }) =>
      (text.match(pattern) ?? []).map((word) => ({ text: word, line: number })),
    );
  }

  private randomEffects(section: Section): void {
    const labels = [...section.text.matchAll(/@labels(.*?)(?=@|$)|labels\s*=\s*\w*\(([^()]*)\)|^[ \t]*(\w+)[ \t]*:/gm)];
    const names = labels.flatMap(([, ...groups]) => groups.join('').match(/[A-Za-z_]\w*/g) ?? []);
    for (const name of names) this.reader.addRandomEffect(name);
  }

  private thetas(): void {
    const { reader } = this;
    for (const section of this.named('THETA')) {
      if (this.named('THETA').length > 1) refuse('Only one $THETA block can be translated.', section.line);
      const prefix = /@name\s+(\w+)/.exec(section.text)?.[1] ?? 'THETA';
      this.words(section, /[^\s,]+/g).forEach((word, k) =>
        reader.define(`${prefix}${k + 1}`, word.line, () => formulaOf(tokensOf(word), reader)),
      );
    }
    for (const [name, key] of [...reader.scope]) if (/^THETA\d+$/.test(name)) reader.scope.set(`THETA(${name.slice(5)})`, key);
  }

  private addState(name: string, line: number): void {
    const { reader } = this;
    if (!/^[A-Za-z_]\w*$/.test(name) || reader.scope.has(name))
      refuse(`"${excerpt(name)}" cannot be the name of another compartment.`, line);
    reader.addState(name, line, [name, `A(${reader.states.length + 1})`]);
  }

  private compartments(section: Section): void {
    if (section.name !== 'INIT') return this.words(section, /[^\s,]+/g).forEach(({ text, line }) => this.addState(text, line));
    for (const entry of this.entries(section)) {
      this.addState(entry.target, entry.line);
      this.reader.assign({ ...entry, target: `${entry.target}_0` });
    }
  }

  private libraryFlows({ text, line }: Section): NumberedFlow[] {
    const entries = split(tokensOf({ text, line }), 'r').map((tokens) => tokens.map((token) => token.text));
    const options = new Map(entries.map(([name, , ...value]) => [name, value.join(' ')]));
    const unknown = [...options].find(
      ([name, value]) => !['ncmt', 'depot', 'cmt'].includes(name) && !(name === 'trans' && /^(2|4|11)$/.test(value)),
    );
    if (unknown) refuse(`The option ${unknown[0]} of $PKMODEL cannot be translated.`, line);
    for (const name of options.get('cmt')?.replace(/^c \(/, '').match(/\w+/g) ?? []) this.addState(name, line);
    const depots = Number(/^T/.test(options.get('depot') ?? ''));
    const count = Number(options.get('ncmt') ?? (options.has('cmt') ? this.reader.states.length - depots : 1));
    if (![1, 2, 3].includes(count) || this.reader.states.length !== count + depots)
      refuse('$PKMODEL needs one name for each of its compartments.', line);
    const i = options.get('trans') === '11' ? 'i' : '';
    const peripherals = Array.from(
      { length: count - 1 },
      (_, k) => [`Q${count > 2 ? depots + k + 2 : ''}${i}`, `V${depots + k + 2}${i}`] as const,
    );
    return flowsOf({
      ...byClearances(`CL${i}`, `V${count > 1 ? depots + 1 : ''}${i}`, ...peripherals),
      absorption: depots ? `KA${i}` : undefined,
    });
  }

  private expanded(tokens: readonly Token[], open: readonly string[] = []): Token[] {
    return tokens.flatMap((token) => {
      charge(open.length > 0 ? 'expand' : 'lookUp');
      const body = token.kind === 'name' && !open.includes(token.text) ? this.macros.get(token.text) : undefined;
      const placed = body?.map((each) => ({ ...each, line: token.line }));
      return placed ? this.expanded(placed, [...open, token.text]) : token;
    });
  }

  private code(section: Section, runsAt?: Rules['runsAt']): void {
    const lines = this.lines(section).map(({ text, number: line }) => {
      const [, name, body] = /^\s*#define\s+(\w+)\s+(.*)/.exec(text) ?? [];
      if (name) this.macros.set(name, tokensOf({ text: body, line }));
      else if (/^\s*#(?!include)/.test(text)) refuse('Only a #define without arguments can be translated.', line);
      return /^\s*#/.test(text) ? '' : text;
    });
    const block = blockOf(this.expanded(tokensOf({ text: lines.join('\n'), line: section.line })), false);
    this.reader.run(block, {
      runsAt,
      integers: this.integers,
      special: (tokens) => this.declaration(tokens, section.name === 'GLOBAL'),
    });
  }

  private declaration(tokens: readonly Token[], isGlobal: boolean): boolean {
    const end = tokens.findIndex((token) => !isName(token, ...TYPES));
    const types = tokens.slice(0, Math.max(end, 0)).map(({ text }) => text);
    const integer = (['bool', 'int'] as const).find((type) => types.includes(type));
    for (const part of types.length > 0 ? separated(tokens.slice(types.length), ',') : []) {
      const name = part[0]?.text ?? refuse('A name is missing here.');
      // A name stands for one variable in all blocks, so a second type would change how the first is rounded.
      if (this.declared.has(name) && this.integers.get(name) !== integer)
        refuse(`${name} has already been declared with another type.`, part[0].line);
      this.declared.add(name);
      if (integer) this.integers.set(name, integer);
      if (types.includes('capture')) this.captured.push(name);
      if (part.length > 1 && !isSign(part[1], '='))
        refuse(`This ${isGlobal ? 'function or array' : 'declaration'} cannot be translated.`);
      if (part.length > 1) this.reader.statements([{ kind: 'simple', tokens: part }]);
    }
    return types.length > 0;
  }

  private captures(section: Section): (string | undefined)[] {
    const { reader } = this;
    return this.words(section, /\w+(\s*=\s*\w+)?(\(\d+\))?/g).map(({ text, line }) => {
      const [name, old = name] = text.split(/\s*=\s*/);
      if (name === old && !this.macros.has(name)) return reader.scope.get(name);
      return reader.create(name, line, () => formulaOf(this.expanded(tokensOf({ text: old, line })), reader));
    });
  }
}

export function readMrgsolve(text: string): EquationSystem {
  const model = withoutScript(text);
  const { code, comments } = withoutComments(model ?? text, /(?:\/\/+;?|##+)(.*)|\/\*[^]*?(?:\*\/|$(?![^]))/g);
  const system = new Mrgsolve(sectionsOf(code, HEADING), comments).read(model ? doseTargets(tokenize(text, 'r').tokens) : []);
  return model ? { ...system, remarks: [...system.remarks!, 'No value that the R code around the model sets is read.'] } : system;
}
