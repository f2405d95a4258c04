/** Each SPICE subcircuit of resistors and capacitors, as the impedance between its first two pins. */
import { formatExpression } from '../../expression/text.js';
import { namesOf } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { asComment, asFile, realizedLines, transferLines } from '../model/file.js';
import * as f from '../model/formula.js';
import { chooseNames } from '../model/names.js';
import { excerpt, onLine, Untranslatable, refuse, tried } from '../refusal.js';
import type { Printed } from '../sources.js';
import { capacitor, impedance, resistor } from './impedance.js';
import type { RcBranch } from './impedance.js';
import { keywordOf, netlistOf, valueOf } from './netlist.js';
import type { Card, Subcircuit } from './netlist.js';

interface Definition {
  readonly name: string;
  readonly text: string;
  readonly line: number;
}

const GROUND = ['0', 'gnd'];
const PARAMETERS = /^\.param(?:s|eters?)?$/;
/** Outside a subcircuit, these can give a parameter a value that the text does not show. */
const CHOICES = /^\.(?:if|alter)\b/;
/** What changes no impedance: an initial condition, and the temperature coefficients of zero that OrCAD writes. */
const IDLE = /(?<!\S)(?:ic = \S+|tc[12]? =(?: 0(?:\.0*)?(?!\S))+)/gi;
const JUNCTION = /^(?:t_?)?j(?:unction)?$/i;
/** The nodal matrix has a row for each node, which must stay within the size of a matrix. */
const MOST_ELEMENTS = 1000;

/** Each `name = value` among the words. */
function assignmentsIn({ words, line }: Card): Definition[] {
  const signs = words.flatMap((word, k) => (word === '=' ? k : []));
  return signs.map((at, k) => ({
    name: words[at - 1].replace(/^params:/i, ''),
    text: words.slice(at + 1, k + 1 < signs.length ? signs[k + 1] - 1 : undefined).join(' '),
    line,
  }));
}

function parametersIn(cards: readonly Card[]): Map<string, Definition> {
  const found = new Map<string, Definition>();
  for (const definition of cards.flatMap(assignmentsIn)) {
    // Simulators take either the first or the last, so it must not matter.
    const isUnclear = (found.get(definition.name.toLowerCase()) ?? definition).text !== definition.text;
    found.set(definition.name.toLowerCase(), isUnclear ? { ...definition, text: '' } : definition);
  }
  return found;
}

/** The value of a resistor or a capacitor. */
function elementOf({ words, line }: Card): Definition {
  const [name, , , ...rest] = words;
  if (!/^[rc]/i.test(name)) refuse(`${excerpt(name)} is neither a resistor nor a capacitor.`, line);
  const [text, ...more] = rest[1] === '=' && rest[0].toLowerCase() === name[0].toLowerCase() ? rest.slice(2) : rest;
  const [extra] = more.join(' ').replace(IDLE, '').trim().split(' ');
  if (!text) refuse(`${name} needs two nodes and a value.`, line);
  if (extra)
    refuse(`"${excerpt(more[0] === '=' ? text : extra)}" may change the value of ${name}, and cannot be translated.`, line);
  return { name, text, line };
}

function systemOf({ head, cards }: Subcircuit, outer: readonly Card[], remarks: Set<string>): (name: string) => string[] {
  const isParameters = (card: Card): boolean => PARAMETERS.test(keywordOf(card));
  const parameters = new Map([
    ...parametersIn(outer.filter(isParameters)),
    ...parametersIn([head, ...cards.filter(isParameters)]),
  ]);
  const end = head.words.findIndex((word, k) => /^params:/i.test(word) || head.words[k + 1] === '=');
  const [, title, ...listed] = head.words
    .slice(0, end < 0 ? undefined : end)
    .map((word) => word.replace(/[()]/g, ''))
    .filter(Boolean);
  // With capacitors to ground the order matters, and the heat enters at the junction.
  const pins = JUNCTION.test(listed[1] ?? '') ? [listed[1], listed[0], ...listed.slice(2)] : listed;
  const elements = cards.filter((card) => !isParameters(card));
  if (elements.length > MOST_ELEMENTS) refuse(`A subcircuit may have at most ${MOST_ELEMENTS} elements.`, head.line);
  const lets = new Map<string, { name: string; value: Expression }>();
  const open = new Set<string>();
  const define = (key: string, { name, text, line }: Definition): Expression => {
    if (open.has(key)) refuse(`${name} is defined in terms of itself.`, line);
    if (text === '') refuse(`${name} needs one value.`, line);
    if (lets.has(key)) return f.named(key);
    open.add(key);
    const value = onLine(line, () => valueOf(text, line, parameter, remarks));
    open.delete(key);
    // An element that only names a parameter needs no let of its own.
    return value.kind === 'name' ? value : (lets.set(key, { name, value }), f.named(key));
  };
  const parameter = (name: string): Expression => {
    const choice = outer.find((card) => CHOICES.test(keywordOf(card)));
    if (choice) refuse(`${choice.words[0]} may change the parameters, and cannot be translated.`, choice.line);
    return define(`.${name.toLowerCase()}`, parameters.get(name.toLowerCase()) ?? refuse(`No .param gives ${name} a value.`));
  };
  const values = elements.map((card, k) => define(`${k}`, elementOf(card)));
  if (pins.length === 0) refuse('This subcircuit has no pins.', head.line);
  const [input, reference = '0'] = pins.map((pin) => pin.toLowerCase());
  const joinedTo = (name: string): Card[] =>
    elements.filter(({ words }) => words.slice(1, 3).some((word) => word.toLowerCase() === name.toLowerCase()));
  const isGrounded = GROUND.some((name) => joinedTo(name).length > 0);
  // A further pin with only capacitors is the ambient of a Cauer ladder. Left open, it would float.
  const held = pins
    .slice(2)
    .filter((pin) => joinedTo(pin).length > 0 && joinedTo(pin).every(({ words }) => /^c/i.test(words[0])));
  const unjoined = pins.slice(2).filter((pin) => !held.includes(pin));
  const fixed = [...GROUND, ...held.map((pin) => pin.toLowerCase())];
  const node = (word: string): string => (fixed.includes(word.toLowerCase()) ? reference : word.toLowerCase());
  const branches = elements.map(({ words: [name, from, to] }, k): RcBranch =>
    (/^r/i.test(name) ? resistor : capacitor)([node(from), node(to)], values[k]),
  );
  const ends = `${pins[0]} and ${pins[1] ?? 'ground'}`;
  const formula = node(input) === reference ? undefined : impedance(branches, [node(input), reference]);
  if (!formula) refuse(`No network lies between the pins ${ends}.`, head.line);
  if (isGrounded && pins.length > 1) remarks.add(`In ${title}, the pin ${pins[1]} is held at the level of ground.`);
  if (held.length > 0)
    remarks.add(`In ${title}, only capacitors reach ${held.join(', ')}, which is held at the level of ${pins[1]}.`);
  if (unjoined.length > 0) remarks.add(`In ${title}, nothing is joined to ${unjoined.join(', ')}.`);
  return (system) => {
    const names = chooseNames([...lets.keys()], [system, 'inv', 'transfer'], (key) => lets.get(key)!.name);
    const text = (a: Expression): string => formatExpression(a, { name: (key) => names.get(key) ?? key });
    const used = new Set(namesOf(formula));
    for (const key of used) namesOf(lets.get(key)?.value ?? f.ZERO).forEach((name) => used.add(name));
    const terms = formula.kind === 'sum' ? formula.parts : [formula];
    const values = [...lets].flatMap(([key, { value }]) => (used.has(key) ? `let ${names.get(key)} = ${text(value)}` : []));
    const members = [...values, ...transferLines(terms.map(text))];
    return [asComment(`The impedance between ${ends}.`), ...realizedLines(false, system, members)];
  };
}

export function readSpice(text: string, taken: readonly string[]): Printed {
  const { subcircuits, cards } = netlistOf(text);
  if (subcircuits.length === 0)
    refuse(
      'Put the resistors and capacitors between ".subckt NAME IN REF" and ".ends". The nodes IN and REF say where to measure.',
      1,
    );
  const read = subcircuits.map((subcircuit) => {
    const [remarks, title] = [new Set<string>(), subcircuit.head.words[1] ?? ''];
    return { title, remarks, print: tried(subcircuit.head.line, () => systemOf(subcircuit, cards, remarks)) };
  });
  // A library holds the electrical model beside the thermal one, so one subcircuit that can be read is enough.
  const systems = read.flatMap(({ title, print }) => (print instanceof Untranslatable ? [] : { title, print }));
  if (systems.length === 0) throw read[0].print;
  const remarks = read.flatMap(({ title, remarks: own, print }) =>
    print instanceof Untranslatable ? `${title} is left out. Line ${print.line}: ${print.message}` : [...own],
  );
  const names = chooseNames(systems, [...taken, 'inv'], ({ title }) => title);
  const lines = systems.flatMap((system) => system.print(names.get(system)!));
  return asFile([...new Set(remarks)], lines);
}
