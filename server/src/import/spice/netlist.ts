/** The subcircuits of a SPICE file. Letter case means nothing there. */
import type { Expression } from '../../expression/tree.js';
import { parse } from '../code/parser.js';
import { tokenize } from '../code/tokens.js';
import { lower } from '../equations/lower.js';
import { linesOf } from '../line.js';
import { excerpt, refuse } from '../refusal.js';

/** A statement with its continuation lines. */
export interface Card {
  readonly line: number;
  /** A formula in braces or quotes is one word, and so is `=`. */
  readonly words: readonly string[];
}

export interface Subcircuit {
  readonly head: Card;
  readonly cards: Card[];
}

export interface Netlist {
  readonly subcircuits: readonly Subcircuit[];
  /** What stands outside them. */
  readonly cards: readonly Card[];
}

/** The powers of ten. Any other letters after a number are a unit, and mean nothing. */
const SCALES: Readonly<Record<string, number>> = { t: 12, g: 9, meg: 6, k: 3, m: -3, u: -6, µ: -6, μ: -6, n: -9, p: -12, f: -15 };
const MIL = '25.4e-6';
const NUMBER = /(?<![\p{L}\d_.])(\d+\.?\d*|\.\d+)(?:e([-+]?\d+))?([\p{L}\d_]*)/giu;
/** Simulators differ on the base of log, and on the sign of pow. */
const FUNCTIONS = new Set(['sqrt', 'exp', 'ln', 'log10']);

export function keywordOf({ words }: Card): string {
  return words[0].toLowerCase();
}

function cardsOf(text: string): Card[] {
  const joined: { line: number; text: string }[] = [];
  for (const { number, text: whole } of linesOf(text)) {
    const line = whole.replace(/(?:;|(?<!\S)\$|\/\/).*/, '').trim();
    const last = joined.at(-1);
    if (line === '' || line[0] === '*') continue;
    if (last && (line[0] === '+' || last.text.endsWith('\\\\')))
      last.text = `${last.text.replace(/\\\\$/, '')} ${line.replace(/^\+/, '')}`;
    else joined.push({ line: number, text: line });
  }
  return joined.flatMap(({ line, text: card }) => {
    const words = card.match(/\{[^}]*\}?|'[^']*'?|=|[^\s=,]+/g);
    return words ? { line, words } : [];
  });
}

export function netlistOf(text: string): Netlist {
  const [subcircuits, cards, open]: [Subcircuit[], Card[], Subcircuit[]] = [[], [], []];
  for (const card of cardsOf(text)) {
    const keyword = keywordOf(card);
    // Some vendors close a subcircuit with .end and its name.
    if (keyword === '.ends' || (keyword === '.end' && open.length > 0 && card.words.length > 1)) open.pop();
    else if (keyword === '.end') break;
    else if (keyword !== '.subckt') (open.at(-1)?.cards ?? cards).push(card);
    else {
      if (open.length > 0) refuse('A subcircuit within another cannot be translated. Is an .ends missing above?', card.line);
      open.push({ head: card, cards: [] });
      subcircuits.push(open[0]);
    }
  }
  if (open.length > 0) refuse('This subcircuit has no .ends, so a part of it may be missing.', open[0].head.line);
  return { subcircuits, cards };
}

/** A number without its suffix, or a refusal where simulators disagree on that. */
function plainNumber([whole, digits, exponent = '0', letters]: readonly string[], remarks: Set<string>): string {
  const suffix = /^(?:meg|mil|.?)/i.exec(letters)![0];
  const key = suffix.toLowerCase();
  if (/\d/.test(letters) || key === 'a' || key === 'x')
    refuse(`Simulators read ${excerpt(whole)} in different ways. Write it as a plain number.`);
  if (suffix === 'M') remarks.add(`${whole} is read as SPICE does: M is milli, and MEG is mega.`);
  if (suffix === 'F') remarks.add(`${whole} is read as SPICE does: F is femto, not farad.`);
  const power = Number(exponent) + (Object.hasOwn(SCALES, key) ? SCALES[key] : 0);
  return key === 'mil' ? `(${digits}e${exponent}*${MIL})` : `${digits}e${power}`;
}

/** A number, or a formula in the parameters. */
export function valueOf(text: string, line: number, nameOf: (name: string) => Expression, remarks: Set<string>): Expression {
  // ^ is a power in ngspice and an exclusive or in LTspice, and they order a sign and a power differently.
  if (/\^|(?:^|[({'*/])\s*-[^-+*/]*\*\*|\*\*[^-+*/]*\*\*/.test(text))
    refuse('Simulators read this power in different ways. Write ** with brackets.');
  const plain = text.replace(/[{}]/g, (brace) => (brace === '{' ? '(' : ')')).replaceAll("'", '');
  const { tokens } = tokenize(
    plain.replace(NUMBER, (...found: string[]) => plainNumber(found, remarks)),
    'python',
    line,
  );
  return lower(parse(tokens, 'python'), { read: nameOf, decide: () => undefined, functions: FUNCTIONS });
}
