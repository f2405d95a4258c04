/** Values and formulas as lines for a reader. A line with a rounded number has ≈ in place of =. */
import { formatRationalFunction } from '../algebra/format.js';
import * as M from '../algebra/matrix.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import type { QuasiFunction } from '../algebra/rational-function.js';
import type { Parameter, Parametric, Realized } from '../engine/index.js';
import { formatExpression } from '../expression/text.js';
import type { Expression, ExpressionMatrix } from '../expression/tree.js';
import { namedMatrices } from '../systems/state-space.js';
import { entriesOf } from '../systems/transfer.js';
import { delayText, exponentialOf, exponentialText } from './delays.js';
import type { Lengths } from './delays.js';
import { inReadableScale, NumberWriter, valueBeside } from './numbers.js';
import type { NumberStyle } from './report.js';
import { delaysNamed, isComputed } from './shown.js';
import { assignmentLines } from './source.js';

/** An editor cuts a hover at 100,000 characters, and nobody reads one that is near it. `entry` counts characters. */
const MOST = { side: 12, parameters: 30, entry: 160, matrix: 20_000 };
/** In characters. An editor wraps a longer line of a hover, which spoils the columns. */
const WIDEST_LINE = 90;

export interface ValueNotation {
  readonly style: NumberStyle;
  readonly variable: string;
  readonly delay?: string;
  /** With a length, a delay is written as an exponential, which needs no name. */
  readonly length?: Rational;
  readonly lengths?: Lengths;
}

type Printable = Rational | QuasiFunction | Expression;

/** A long formula loses terms from its middle, but never a part of a number. */
function withFewerTerms(text: string): string {
  const half = MOST.entry / 2;
  const [end, start] = [text.indexOf(' ', half), text.lastIndexOf(' ', text.length - half)];
  return end > 0 && end < start ? `${text.slice(0, end)} …${text.slice(start)}` : text;
}

function formatEntry(entry: Printable, { variable, delay = 'w', length, lengths }: ValueNotation, writer: NumberWriter): string {
  const delayed = (count: string): string => {
    if (lengths?.[count]) return writer.formula(exponentialOf(lengths[count]));
    if (!length) return delayText(BigInt(count), { names: [{ name: delay }] });
    return exponentialText(Q.mul(length, Q.of(BigInt(count))), writer.number);
  };
  if ('n' in entry) return writer.number(entry);
  if ('kind' in entry) return withFewerTerms(writer.formula(entry, (name) => (delaysNamed(name) ? delayed(name) : name)));
  // No number or variable holds the mark, so its powers can be found again.
  const text = formatRationalFunction(inReadableScale(entry), { x: variable, w: '@', number: writer.coefficient });
  return withFewerTerms(text.replace(/@(?:\^(\d+))?/g, (_, count = '1') => delayed(count)));
}

function visible<T>(rows: readonly (readonly T[])[], write: (entry: T) => string): string[][] {
  return M.build(Math.min(rows.length, MOST.side + 1), Math.min(M.width(rows), MOST.side + 1), (i, j) =>
    i === MOST.side || j === MOST.side ? '…' : write(rows[i][j]),
  );
}

/** `name = value`, with a large matrix cut short and its size given. */
export function valueLines(
  name: string,
  rows: readonly (readonly Printable[])[],
  notation: ValueNotation,
  bare = true,
): string[] {
  const [height, width, writer] = [rows.length, M.width(rows), new NumberWriter(notation.style)];
  const cells = visible(rows, (entry) => formatEntry(entry, notation, writer));
  // Beside rounded numbers, a fraction would only look more exact than the rest.
  if (notation.style === 'short' && writer.isRounded) return valueLines(name, rows, { ...notation, style: 'decimals' }, bare);
  if (['exact', 'fractions'].includes(notation.style) && cells.flat().join('').length > MOST.matrix)
    return valueLines(name, rows, { ...notation, style: 'decimals' }, bare);
  if (bare && height === 1 && width === 1) return [`${name} ${writer.relation} ${cells[0][0]}`];
  const [first, ...others] = assignmentLines(name, cells);
  const size = Math.max(height, width) > MOST.side ? [`// ${name} is ${height}×${width}`] : [];
  return [`${name} ${writer.relation}${first.slice(name.length + 2)}`, ...others, ...size];
}

function withRemarks(lines: readonly string[], remarks: readonly (string | undefined)[]): string[] {
  const width = Math.max(...lines.map((line, k) => (remarks[k] && line.length <= MOST.entry ? line.length : 0)));
  return lines.map((line, k) => (remarks[k] ? `${line.padEnd(width)} // ${remarks[k]}` : line));
}

/** A matrix, with the `numbers` beside each row that has something to work out, or below it where there is no room. */
export function formulaLines(
  name: string,
  cells: ExpressionMatrix,
  notation: ValueNotation,
  numbers?: ExpressionMatrix,
): string[] {
  const lines = valueLines(name, cells, notation, false);
  if (!numbers) return lines;
  const beside = (rows: ExpressionMatrix): string => {
    const writer = new NumberWriter('beside');
    const texts = visible(rows, (entry) => formatEntry(entry, { ...notation, lengths: undefined }, writer));
    return `${writer.relation} ${texts.map((row) => row.join(', ')).join('; ')}`;
  };
  // A short column stands on one line.
  const remarks = lines[0].endsWith(']')
    ? [beside(numbers)]
    : cells.slice(0, MOST.side).map((row, i) => (row.some(isComputed) ? beside([numbers[i]]) : undefined));
  const remarked = withRemarks(lines, remarks);
  if (remarked.every(({ length }) => length <= WIDEST_LINE)) return remarked;
  return [...lines, ...valueLines(name, numbers, { ...notation, style: 'decimals', lengths: undefined }, false)];
}

/** For a body, which holds no comment that a changed let would make wrong: the values of the formulas in it. */
export function valueNotes(
  { system, parametric }: Pick<Realized, 'system' | 'parametric'>,
  typed: Parametric | undefined,
): string[] {
  if (!typed || (parametric && typed.parameters.every(({ formula }) => !formula))) return [];
  const lets = typed.parameters.flatMap(({ name, value, formula }) => (formula ? `${name} ${valueBeside(value)}` : []));
  const entries = namedMatrices(system).flatMap(({ name, matrix }) =>
    entriesOf((!parametric && typed.matrices[name]) || []).flatMap(({ value: cell, entry: { row, column } }) => {
      const [formula, value] = cell.kind === 'negative' ? [cell.inner, Q.neg(matrix[row][column])] : [cell, matrix[row][column]];
      return isComputed(cell) ? `${formatExpression(formula)} ${valueBeside(value)}` : [];
    }),
  );
  return [...new Set([...lets, ...entries])].slice(0, MOST.parameters);
}

/** Each with its formula where it has one, and with its value and meaning in a comment. */
export function letLines(parameters: readonly Parameter[], style: NumberStyle): string[] {
  const shown = parameters.slice(0, MOST.parameters);
  const lines = shown.map(
    ({ name, value, formula }) => valueLines(`let ${name}`, [[formula ?? value]], { style, variable: 's' })[0],
  );
  const remarks = shown.map(({ value, formula, meaning }, k) => {
    const isHard = formula !== undefined || lines[k].includes('/');
    return [isHard && valueBeside(value), meaning].filter(Boolean).join(', ');
  });
  return [
    ...withRemarks(lines, remarks),
    ...(shown.length < parameters.length ? [`// and ${parameters.length - shown.length} more`] : []),
  ];
}
