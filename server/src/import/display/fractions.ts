/** Transfer functions as a console prints them: polynomials above and below a bar, for each input and output. */
import { inBrackets } from '../code/brackets.js';
import { evaluate } from '../code/evaluate.js';
import { parse } from '../code/parser.js';
import { tokenize } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import type { Line } from '../line.js';
import { SymbolTable } from '../model/symbol-table.js';
import { concatenate, isScalar, quantityOf } from '../model/value.js';
import type { Quantity } from '../model/value.js';
import { onLine, refuse } from '../refusal.js';
import { charge } from '../steps.js';

/** MATLAB's and Octave's heading above the entries of one input. */
export const INPUT_HEADING =
  /^(?:Transfer function|Zero\/pole\/gain)?(?: '([^']*)')? ?from input ?(.{0,200}?) to output ?(.{0,200}?)(?:\.\.\.|:)$/i;
/** The heading of one entry in python-control and Julia. */
export const ENTRY_HEADING = /^Input (\d+) to output (\d+):?$/i;
const NOT_A_MODEL = 'This line is not part of a printed model.';
/** In characters. The search of a label for words is quadratic. */
const LONGEST_LABEL = 200;
const OUTPUT_LABEL = /^#?([^:]+): ?/;

/** What stands before and after a fraction bar. A bar under one character is as short as a minus sign. */
export function barOf(text: string): { before: string; after: string } | undefined {
  const bar = /-{3,}|─+|(?<=^|[*:] )--?$/.exec(text);
  return bar ? { before: text.slice(0, bar.index), after: text.slice(bar.index + bar[0].length) } : undefined;
}

function tokensOf(lines: readonly Line[]): Token[] {
  return lines.flatMap(({ text, number }) => {
    // MATLAB can print with p for s, and with powers of q^-1 for those of z^-1.
    const { tokens } = tokenize(text.replace(/(?<![a-z])p(?![a-z])/g, 's').replace(/q(?=\^\(?-)/g, 'z'), 'printed', number);
    const foreign = tokens.find((token) => token.kind === 'name' && !['s', 'z', 'exp'].includes(token.text));
    if (foreign && /^(j|i|im)$/.test(foreign.text))
      refuse('Complex factors cannot be translated. Print the system as a tf.', number);
    return foreign ? refuse(NOT_A_MODEL, number) : tokens;
  });
}

function bracketed(lines: readonly Line[]): Token[] {
  const tokens = tokensOf(lines);
  // Each part must be whole by itself, or its brackets could pair with those added here.
  parse(tokens, 'printed');
  return inBrackets(tokens);
}

/** Joins the lines of each polynomial that was too long for the window. */
function polynomialsOf(lines: readonly Line[], joinsFactors: boolean): Line[][] {
  const polynomials: Line[][] = [];
  for (const line of lines) {
    const last = polynomials.at(-1)?.at(-1)?.text ?? '';
    const goesOn =
      /^(\+|- )/.test(line.text) ||
      /[-+*]$/.test(last) ||
      (joinsFactors && /\)(\^\d+)?$/.test(last) && line.text.startsWith('('));
    if (goesOn && last) polynomials[polynomials.length - 1].push(line);
    else polynomials.push([line]);
  }
  return polynomials;
}

interface Entry {
  readonly label?: string;
  readonly quantity: Quantity;
}

/** Each bar, and each label of an output, is the middle of an entry. */
function entriesOf(lines: readonly Line[]): Entry[] {
  const valueOf = (tokens: readonly Token[], line: number): Quantity => {
    const quantity = quantityOf(
      onLine(line, () => evaluate(parse(tokens, 'printed'), { symbols: new SymbolTable(), dialect: 'printed' })),
    );
    return isScalar(quantity) ? quantity : refuse(NOT_A_MODEL, line);
  };
  const middles = lines.flatMap(({ text }, k) => (barOf(text) || OUTPUT_LABEL.test(text) ? [k] : []));
  if (middles.length === 0) {
    const [only, extra] = polynomialsOf(lines, true);
    const tokens = tokensOf(lines);
    return extra ? refuse(NOT_A_MODEL, extra[0].number) : [{ quantity: valueOf(tokens, only[0].number) }];
  }
  let above = polynomialsOf(lines.slice(0, middles[0]), true);
  const entries = middles.map((at, k) => {
    const { number, text } = lines[at];
    const label = OUTPUT_LABEL.exec(text);
    const middle = { number, text: text.slice(label?.[0].length) };
    const bar = barOf(middle.text);
    if (label && /\b(delays?|time)\b.* | .*\b(delays?|time)\b/i.test(label[1].slice(0, LONGEST_LABEL)))
      refuse(NOT_A_MODEL, number);
    if (bar && barOf(bar.after)) refuse('Several fractions on one line cannot be translated.', number);
    const following = lines.slice(at + 1, middles[k + 1]);
    const [own, ...rest] = polynomialsOf(bar ? following : [middle, ...following], k === middles.length - 1);
    if (above.length > (bar ? 1 : 0)) refuse('It is not clear which fraction this line belongs to.', above[0][0].number);
    if (!own || (bar && above.length === 0)) refuse('A fraction bar needs a line above it and one below.', number);
    const sign = (symbol: string): Token => ({ kind: 'sign', text: symbol, line: number, isSpaced: true });
    const beside = (part: string): Token[] => tokensOf([{ number, text: part }]);
    const tokens = bar
      ? [...beside(bar.before), sign('('), ...bracketed(above[0]), sign('/'), ...bracketed(own), sign(')'), ...beside(bar.after)]
      : tokensOf(own);
    above = rest;
    return { label: label?.[1], quantity: valueOf(tokens, number) };
  });
  return above.length > 0 ? refuse(NOT_A_MODEL, above[0][0].number) : entries;
}

/** Keeps the names of inputs, outputs or states, unless they are only numbered. */
export function noteNames(symbols: SymbolTable, line: number, what: string, labels: readonly (string | undefined)[]): void {
  const names = labels.map((label) => label?.replace(/["']/g, '').trim() ?? '');
  if (!names.every((name) => /^([xuy]?\[?,?\d*,?\]?)$/.test(name))) symbols.comment(line, `${what}: ${names.join(', ')}`);
}

/** A display that was copied in part has gaps in its numbers. */
function checkNumbering(labels: readonly (string | undefined)[], what: string, line: number): void {
  const numbers = labels.map((label) => /^'?[uy]?(\d+)'?$/.exec(label ?? '')?.[1]);
  const gap = numbers.findIndex((number, k) => Number(number) !== k + 1);
  if (gap >= 0 && numbers.length > 1 && numbers.every(Boolean))
    refuse(`The entries for ${what} ${gap + 1} are missing or out of order.`, line);
}

export function readTransfer(lines: readonly Line[], symbols: SymbolTable, firstLine: number): Quantity {
  const groups: { heading?: Line; lines: Line[] }[] = [];
  for (const line of lines) {
    if (INPUT_HEADING.test(line.text) || ENTRY_HEADING.test(line.text)) groups.push({ heading: line, lines: [] });
    else if (groups.length === 0) groups.push({ lines: [line] });
    else groups[groups.length - 1].lines.push(line);
  }
  const columns: { input?: string; line: number; entries: Entry[] }[] = [];
  for (const { heading, lines: own } of groups) {
    const line = (heading ?? own[0]).number;
    if (own.length === 0) refuse('Nothing stands under this heading.', line);
    if (!heading && groups.length > 1) refuse(NOT_A_MODEL, line);
    const entries = entriesOf(own);
    if (entries.length > 1 && entries.some(({ label }) => !label))
      refuse('There are several fractions here, and nothing says how they belong together.', line);
    const [, input, output] = ENTRY_HEADING.exec(heading?.text ?? '') ?? [];
    const [, , inputName, outputName] = INPUT_HEADING.exec(heading?.text ?? '') ?? [];
    const named = entries.map((entry) => ({ ...entry, label: entry.label ?? output ?? outputName }));
    charge('compare', columns.length);
    const column = input === undefined ? undefined : columns.find((other) => other.input === input);
    if (column) column.entries.push(...named);
    else columns.push({ input: input ?? inputName, line, entries: named });
  }
  const outputs = columns[0].entries.map(({ label }) => label);
  for (const { entries, line } of columns) {
    if (entries.map(({ label }) => label).join() !== outputs.join())
      refuse('This input has other outputs than the first one.', line);
  }
  for (const [what, labels] of [
    ['input', columns.map(({ input }) => input)],
    ['output', outputs],
  ] as const) {
    checkNumbering(labels, what, lines[0].number);
    noteNames(symbols, firstLine, `${what}s`, labels);
  }
  return concatenate(
    outputs.map((_, i) => columns.map(({ entries }) => entries[i].quantity)),
    'matrix',
  );
}
