/** What a console has printed: models, each between a heading and a closing line, and plain matrices. */
import { PROMPT } from '../code/prompts.js';
import { DOTTED_NAME, NAME } from '../code/tokens.js';
import { linesOf } from '../line.js';
import type { Line } from '../line.js';
import { signedLiteral } from '../model/formula.js';
import type { Expression } from '../../expression/tree.js';
import type { SymbolTable } from '../model/symbol-table.js';
import { asSystem, delayed, stateSpace } from '../model/systems.js';
import type { DelayKind } from '../model/systems.js';
import { isScalar, rowOf } from '../model/value.js';
import type { Quantity, Time } from '../model/value.js';
import { onLine, refuse } from '../refusal.js';
import { charge } from '../steps.js';
import { barOf, ENTRY_HEADING, INPUT_HEADING, noteNames, readTransfer } from './fractions.js';
import { isMatrix, readMatrix } from './matrices.js';

/** `G =`, or Octave's `G.a =`, with what follows on the line. */
const NAMING = new RegExp(String.raw`^(?:(${NAME})\.)?(${NAME})(?:\([sz]\))? =(?: (.*))?$`, 'u');
const FIRST_NAME = new RegExp(`^${NAME}`, 'u');
const OPENING =
  /^(?:<(?:TransferFunction|StateSpace|LinearIOSystem)>: (.*)|(?:\w+\.)?(?:TransferFunction|StateSpace)(?:\{(?:\w+\.)?(Continuous|Discrete)?.*\}|:)|Transfer function:|Zero\/pole\/gain:)$/;
const CLOSING =
  /^(?:(Continuous|Discrete)-time (?:identified )?(?:transfer function|zero\/pole\/gain|state-space|model)[\w ]*|Static gain)\.?$/;
const SAMPLE = /^(?:Sampl(?:e|ing) time:|dt =) (\S+)(?: \(?(\w+)\)?)?$/i;
const SIGNALS = /^(Inputs|Outputs|States) \((\d+)\): \[(.*)\]$/;
const DELAY = /^(Input|Output) delays(?: \([\w ]+\))?: (.*)$/;
/** What follows an identified model says how it was estimated. Each part runs to the next empty line. */
const ESTIMATION = /^(?:Parameterization|Status):$/;
/** A command that only shows a name, which the output then does not repeat. */
const SHOWN = new RegExp(String.raw`^(?:(?:print|disp)\()?(${DOTTED_NAME})\)?$`, 'u');

interface Section {
  readonly name?: string;
  readonly line: number;
  readonly lines: Line[];
}

/** The lines of one model, or of plain matrices. */
class Display {
  name?: string;
  /** A heading or a closing line has said that this is a system. */
  isModel = false;
  lastProperty = 1;
  time: Time = {};
  readonly sections: Section[] = [];
  readonly delays: [DelayKind, Quantity][] = [];
  readonly sizes = new Map<string, number>();

  constructor(private readonly symbols: SymbolTable) {}

  add(line: Line): void {
    if (this.sections.length === 0) this.sections.push({ line: line.number, lines: [] });
    this.sections[this.sections.length - 1].lines.push(line);
  }

  /** True if the line states a property of the model. */
  takeProperty({ text, number }: Line): boolean {
    const [sample, signals, delay] = [SAMPLE, SIGNALS, DELAY].map((pattern) => pattern.exec(text));
    const unsigned = (digits: string): Expression =>
      (/^[\d.]/.test(digits) && signedLiteral(digits)) || refuse('This line has no number that can be translated.');
    if (/^(\(values computed with all internal delays|Internal delays)/.test(text)) {
      this.isModel = true;
      refuse('The display leaves out where the internal delays act. Paste the code that makes the system.');
    }
    if (sample && sample[1] !== 'None' && sample[1] !== '0') {
      this.time = { variable: 'z', sample: /^(unspecified|True|-1)$/.test(sample[1]) ? undefined : unsigned(sample[1]) };
      if (sample[2] && !/^s(econds?)?$/.test(sample[2]))
        this.symbols.comment(this.sections[0]?.line ?? number, `Time is in ${sample[2]}.`);
    }
    if (signals) {
      this.sizes.set(signals[1], Number(signals[2]));
      noteNames(this.symbols, number, signals[1].toLowerCase(), signals[3].split(', '));
    }
    if (delay) this.delays.push([delay[1] === 'Input' ? 'input' : 'output', rowOf(delay[2].split(' ').map(unsigned), 'matrix')]);
    if (/^Name: /.test(text)) this.symbols.comment(this.sections[0]?.line ?? number, text);
    else if (!sample && !signals && !delay) return false;
    this.lastProperty = number;
    return (this.isModel = true);
  }

  /** The matrices of a state-space model are the last sections, and have its letters as names. */
  private stateSections(): Section[] {
    const letters = new Set<string>();
    const isOwn = ({ name = '', lines }: Section): boolean =>
      /^[a-e]$/i.test(name) && lines.length > 0 && !isTransfer(lines) && letters.size < letters.add(name.toUpperCase()).size;
    const own = this.sections.slice(this.sections.findLastIndex((section) => !isOwn(section)) + 1);
    const isWhole = ['A', 'B', 'C'].every((letter) => own.some(({ name }) => name?.toUpperCase() === letter));
    // MATLAB's labels show that the matrices are a system's, even where its closing line was not copied.
    return isWhole && (this.isModel || own[0].lines[0].text.startsWith('x1')) ? own : [];
  }

  define(): void {
    const { symbols } = this;
    if (this.isModel && this.sections.length === 0)
      symbols.errors.push({ line: this.lastProperty, message: 'No model belongs to this line.' });
    const state = this.stateSections();
    const others = this.sections.slice(0, this.sections.length - state.length);
    // In "sys =" above "A =", the first is the model's name.
    const hasTitle = (k: number): boolean => others[k]?.lines.length === 0;
    if (state.length > 0 && hasTitle(others.length - 1)) this.name = others.pop()!.name;
    else if (this.isModel && hasTitle(others.length - 2) && /^d$/i.test(others.at(-1)?.name ?? ''))
      this.name = others.splice(-2, 1)[0].name;
    others.forEach(({ name, line, lines }, k) =>
      symbols.require(line, () => {
        if (lines.length === 0) refuse(`Nothing stands under ${name}.`);
        const isLast = state.length === 0 && k === others.length - 1;
        const quantity = isTransfer(lines) ? readTransfer(lines, symbols, line) : this.matrix(lines, line);
        const own = isLast && /^d$/i.test(name ?? '') ? (this.name ?? name) : (name ?? this.name);
        if (isLast && (this.isModel || quantity.time)) this.defineSystem(own, quantity, line);
        else symbols.assign(own ?? symbols.freeName(quantity), quantity, line);
      }),
    );
    if (state.length > 0) symbols.require(state[0].line, () => this.defineStateSpace(state));
  }

  private matrix(lines: readonly Line[], line: number): Quantity {
    const { quantity, isScaled, rowLabels } = readMatrix(lines);
    if (isScaled)
      this.symbols.remarks.push('A matrix was printed with a common factor, so its small entries may have lost their digits.');
    noteNames(this.symbols, line, 'rows', rowLabels);
    return isScalar(quantity) && rowLabels.length === 0 ? { ...quantity, style: 'scalar' } : quantity;
  }

  private defineStateSpace(sections: readonly Section[]): void {
    const tables = new Map(sections.map(({ name, lines, line }) => [name!.toUpperCase(), onLine(line, () => readMatrix(lines))]));
    const [{ line }] = sections;
    noteNames(this.symbols, line, 'states', tables.get('A')!.rowLabels);
    noteNames(this.symbols, line, 'inputs', tables.get('B')!.columnLabels);
    noteNames(this.symbols, line, 'outputs', tables.get('C')!.rowLabels);
    if (!tables.has('D')) refuse('The display ends before the matrix D.');
    if (!this.isModel) refuse('The line that says whether time is continuous or discrete is missing. Paste the whole display.');
    const [A, B, C, D, E] = [...'ABCDE'].map((letter) => tables.get(letter)?.quantity);
    this.defineSystem(this.name, stateSpace({ A: A!, B: B!, C: C!, D, E }, { variable: 's', ...this.time }), line);
  }

  private defineSystem(name: string | undefined, quantity: Quantity, line: number): void {
    const { Inputs = quantity.columns, Outputs = quantity.rows } = Object.fromEntries(this.sizes);
    if (Inputs !== quantity.columns || Outputs !== quantity.rows) refuse('The display lacks some of its inputs or outputs.');
    const system = this.delays.reduce((result, [kind, lengths]) => delayed(result, kind, lengths), asSystem(quantity, this.time));
    this.symbols.assign(name === undefined || name === 'ans' ? this.symbols.freeName(system) : name, system, line);
  }
}

function isTransfer(lines: readonly Line[]): boolean {
  return lines.some(({ text }) => barOf(text) || INPUT_HEADING.test(text) || ENTRY_HEADING.test(text)) || !isMatrix(lines);
}

export function readDisplays(text: string, symbols: SymbolTable): void {
  let display = new Display(symbols);
  /** Commands that changed a value after it was printed, by its name. */
  const changes = new Map<string, number>();
  const finish = (): void => {
    display.define();
    display = new Display(symbols);
  };
  const read = (line: Line): void => {
    const { text, number } = line;
    const [prompt, opening, closing, naming, heading] = [PROMPT, OPENING, CLOSING, NAMING, INPUT_HEADING].map((pattern) =>
      pattern.exec(text),
    );
    if (prompt) {
      const command = text.slice(prompt[0].length).trim();
      finish();
      display.name = SHOWN.exec(command)?.[1] ?? NAMING.exec(command)?.[2];
      const changed = /=|<-/.test(command) && FIRST_NAME.exec(command)?.[0];
      if (changed && symbols.has(changed)) changes.set(changed, number);
      if (command && !SHOWN.test(command)) symbols.comment(number, `Typed: ${command}`);
    } else if (/^[%#]/.test(text) && !/^#\d+:/.test(text)) symbols.comment(number, text.replace(/^[%#]+/, ''));
    else if (opening) {
      if (display.sections.some(({ lines }) => lines.length > 0)) finish();
      if (opening[1] && !opening[1].includes('[')) display.name = opening[1];
      if (opening[2]) display.time = { variable: opening[2] === 'Discrete' ? 'z' : 's' };
      [display.isModel, display.lastProperty] = [true, number];
    } else if (closing) {
      if (display.sections.length === 0) refuse('No model stands above this line.');
      const variable = closing[1] && (closing[1] === 'Discrete' ? 'z' : 's');
      if (variable === 's' && display.time.variable === 'z') refuse('This mixes continuous and discrete time.');
      display.time = { ...display.time, variable: variable || display.time.variable };
      display.isModel = true;
      finish();
    } else if (text === 'Model Properties' || display.takeProperty(line)) return;
    else if (naming) {
      const last = display.sections.at(-1)?.lines ?? [];
      // A name on the line of the bar has its numerator above it.
      const above = barOf(naming[3] ?? '') ? last.splice(-1) : [];
      if (above.length > 0 && last.length === 0 && display.sections.at(-1)?.name === undefined) display.sections.pop();
      if (last.length > 0 && isTransfer(last)) finish();
      display.name = naming[1] ?? display.name;
      display.sections.push({ name: naming[2], line: number, lines: naming[3] ? [...above, { number, text: naming[3] }] : [] });
    } else {
      if (heading?.[1] && heading[1] !== display.sections.at(-1)?.name)
        display.sections.push({ name: heading[1], line: number, lines: [] });
      display.add(line);
    }
  };
  let isEstimation = false;
  for (const { number, text: raw } of linesOf(text)) {
    const line = { number, text: raw.replace(/\s+/g, ' ').trim() };
    isEstimation =
      ESTIMATION.test(line.text) || (isEstimation && line.text !== '' && ![PROMPT, NAMING].some((mark) => mark.test(line.text)));
    if (isEstimation) symbols.comment(number, line.text);
    else if (line.text) symbols.require(number, () => read(line));
  }
  finish();
  for (const [name, line] of changes) {
    charge('compare', symbols.definitions.length);
    const isPrintedAgain = symbols.definitions.some((definition) => definition.line > line && definition.name === name);
    if (!isPrintedAgain) symbols.errors.push({ line, message: `This changes ${name} after it was printed. Print it again.` });
  }
}
