/** The boxes and arrows of a diagram, with their labels. */
import { counted, abridge } from '../../../algebra/format.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { formatExpression } from '../../../expression/text.js';
import type { Expression } from '../../../expression/tree.js';
import { latexName, latexNumber, latexPower, latexExpression } from '../../latex.js';
import { valueBeside } from '../../numbers.js';
import type { Report } from '../../report.js';
import type { Shown } from '../../shown.js';
import { withMinus } from '../html.js';
import type { Typesetter } from '../typeset.js';
import { flowsOf } from './flows.js';
import type { SignalEquation, DiagramSignal, Inflow } from './flows.js';
import { lossesOf } from './losses.js';

/** In characters and lines. Larger labels would push the boxes apart. */
const LONGEST_GAIN = 8;
const LONGEST_FORMULA = 24;
const LONGEST_NAME = 24;
const MOST_LINES = 4;

/** A line of a label, as plain text and as mathematics for TikZ. */
export interface LabelLine {
  readonly text: string;
  readonly latex: string;
}

export interface Box {
  readonly id: string;
  readonly letter: DiagramSignal['letter'];
  readonly kind: 'compartment' | 'algebraic' | 'port';
  /** Its name, then its diagonal entry where losses are not drawn. */
  readonly lines: readonly LabelLine[];
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  /** A `reading` takes nothing from its source. A `loss` leads nowhere, and `to` repeats `from`. */
  readonly kind: 'flow' | 'reading' | 'loss';
  readonly lines: readonly LabelLine[];
  readonly delayed: boolean;
}

export interface DiagramParts {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** The arrows are flows of material, and losses are among them. */
  readonly conserves: boolean;
}

function script(value: number, digits: string): string {
  return `${value}`.replace('-', '⁻').replace(/\d/g, (digit) => digits[Number(digit)]);
}

function idOf({ letter, index }: DiagramSignal): string {
  return `${letter}${index + 1}`;
}

function nameOf(signal: DiagramSignal, { names }: Shown): LabelLine {
  const { letter, index } = signal;
  const own = { x: names.states, u: names.inputs, y: names.outputs }[letter]?.[index];
  const text = own === undefined ? letter + script(index + 1, '₀₁₂₃₄₅₆₇₈₉') : abridge(own, LONGEST_NAME);
  return { text, latex: latexName(own ?? idOf(signal)) };
}

/** As in "k12 = 0.3". */
function gainLine(value: Rational, formula: Expression | undefined, writer: Typesetter): LabelLine {
  const number = (each: Rational): string => writer.number(each, LONGEST_GAIN);
  const written = formula && formula.kind !== 'number' && formatExpression(formula).replaceAll('*', '·');
  if (written && written.length <= LONGEST_FORMULA) {
    const beside = valueBeside(value);
    return { text: `${written} ${beside}`, latex: `${latexExpression(formula, number, latexName)} ${latexNumber(beside)}` };
  }
  const { written: size, isRounded } = writer.noting(() => number(value));
  const text = isRounded ? `≈ ${size}` : size;
  return { text, latex: latexNumber(text) };
}

/** With E, a gain is a quotient of entries and has no cell of its own. */
function formulaOf(to: DiagramSignal, { from, delay }: Inflow, { system, tables }: Shown): Expression | undefined {
  const letter = to.letter === 'x' ? (from.letter === 'x' ? 'A' : 'B') : from.letter === 'x' ? 'C' : 'D';
  return system.E
    ? undefined
    : tables.find((table) => table.letter === letter && table.power === delay)?.cells[to.index][from.index];
}

/** As in ", delay lag = 0.35". */
function delayLine(power: bigint, unit: Rational | undefined, { lengths }: Shown, writer: Typesetter): LabelLine {
  const [length, formula] = [unit && Q.mul(unit, Q.of(power)), lengths[`${power}`]];
  if (length && formula) {
    const { text, latex } = gainLine(length, formula, writer);
    return { text: `, delay ${text}`, latex: `\\mbox{, delay }${latex}` };
  }
  const text = `, ${length ? `delay ${writer.number(length)}` : counted(Number(power), 'delay')}`;
  return { text, latex: `\\mbox{${text}}` };
}

function termLine(to: DiagramSignal, term: Inflow, { delay, alpha }: Report, shown: Shown, writer: Typesetter): LabelLine {
  const discrete = shown.system.domain === 'discrete';
  const power = discrete ? term.advance - Number(term.delay) : term.advance;
  const variable = (alpha ? 'λ' : writer.x) + (power === 1 ? '' : script(power, '⁰¹²³⁴⁵⁶⁷⁸⁹'));
  const gain = power !== 0 && Q.equals(term.gain, Q.ONE) ? undefined : gainLine(term.gain, formulaOf(to, term, shown), writer);
  const after = !discrete && term.delay > 0 ? delayLine(term.delay, delay?.length, shown, writer) : { text: '', latex: '' };
  return {
    text: [gain?.text, power !== 0 && variable].filter(Boolean).join(' ') + after.text,
    latex: `${gain?.latex ?? ''}${latexPower(writer.x, power)}${after.latex}`,
  };
}

function labelOf(lines: readonly LabelLine[]): LabelLine[] {
  const kept = lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), { text: '…', latex: '\\dots' }] : lines;
  return kept.map(({ text, latex }) => ({ text: withMinus(text), latex }));
}

/** Undefined where the equations cannot be solved for one state each. */
export function partsOf(report: Report, shown: Shown, writer: Typesetter): DiagramParts | undefined {
  const nodes = flowsOf(shown.system);
  if (!nodes) return undefined;
  const losses = lossesOf(shown);
  const label = ({ signal }: SignalEquation, terms: readonly Inflow[]): LabelLine[] =>
    labelOf(terms.map((term) => termLine(signal, term, report, shown, writer)));
  const [boxes, arrows]: [Box[], Arrow[]] = [[], []];
  const isDrawn = ({ letter }: DiagramSignal): boolean =>
    letter === 'x' || shown.tables.some((table) => table.letter === (letter === 'u' ? 'B' : 'C'));
  const startOf = ({ letter, index }: DiagramSignal): LabelLine[] => {
    const value = letter === 'x' ? shown.initial?.values[index][0] : undefined;
    const line = value && !Q.isZero(value) ? gainLine(value, shown.initial?.cells[index][0], writer) : undefined;
    return line ? [{ text: `start: ${line.text}`, latex: `\\mbox{start: }${line.latex}` }] : [];
  };
  for (const node of nodes.filter(({ signal }) => isDrawn(signal))) {
    const { signal, isCompartment, terms } = node;
    const to = idOf(signal);
    const termsFrom = (id: string): Inflow[] => terms.filter(({ from }) => idOf(from) === id);
    const kind = isCompartment ? 'compartment' : signal.letter === 'x' ? 'algebraic' : 'port';
    boxes.push({
      id: to,
      letter: signal.letter,
      kind,
      lines: [nameOf(signal, shown), ...(isCompartment && !losses ? label(node, termsFrom(to)) : []), ...startOf(signal)],
    });
    for (const from of new Set(terms.flatMap((term) => (isDrawn(term.from) ? idOf(term.from) : [])))) {
      if (from === to && isCompartment) continue;
      const [parallel, isRead] = [termsFrom(from), losses && signal.letter === 'y'];
      const delayed = parallel.some((term) => term.delay > 0);
      arrows.push({ from, to, kind: isRead ? 'reading' : 'flow', lines: label(node, parallel), delayed });
    }
  }
  losses?.forEach(({ value, formula }, index) => {
    if (Q.isZero(value)) return;
    const from = idOf({ letter: 'x', index });
    arrows.push({ from, to: from, kind: 'loss', lines: labelOf([gainLine(value, formula, writer)]), delayed: false });
  });
  return { boxes, arrows, conserves: losses !== undefined && losses.length > 0 };
}
