/** The cells of a table as a spreadsheet, a CSV file or R gives it, and the numbers in them. */
import Papa from 'papaparse';
import { indices } from '../../algebra/lists.js';
import { ZERO } from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { negate, numeral } from '../../expression/build.js';
import { evaluateExpression } from '../../expression/compute.js';
import type { Expression } from '../../expression/tree.js';
import { lineCounter } from '../line.js';
import { excerpt, refuse } from '../refusal.js';
import type { Source } from '../sources.js';

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface CellGrid {
  /** Without the empty ones. */
  readonly rows: readonly Row[];
  readonly delimiter: string;
}

const SPACES = ' ';
/** Where two split a text equally well, the first wins: a comma may be a decimal one. */
const DELIMITERS = ['\t', ';', '|', SPACES, ','];
/** Three digits of exponent hold every float, and keep the exact value small. */
const NUMBER = /^[-+]?(?:\d[\d.,'\u00a0\u202f ]{0,60}|[.,]\d{1,60})(?:[eE][-+]?\d{1,3})?$/;
/** Enough to tell the delimiter. */
const SAMPLE_LINES = 200;

export function looksNumeric(cell: string): boolean {
  return NUMBER.test(cell);
}

function split(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  const source = delimiter === SPACES ? text.replace(/^[ \t]+|[ \t]+$/gm, '').replace(/[ \t]+/g, SPACES) : text;
  const lineAt = lineCounter(source);
  let line = 1;
  Papa.parse<string[]>(source, {
    delimiter,
    newline: '\n',
    step: ({ data, meta }) => {
      const cells = data.map((cell) => cell.trim());
      if (cells.some(Boolean) && !/^(?:#(?![A-Z/][A-Z/0]*[!?]?$)|sep=.?$|:?--)/.test(cells.find(Boolean)!))
        rows.push({ line, cells });
      line = lineAt(meta.cursor);
    },
  });
  return rows;
}

/** How many rows have two or more numbers, if no cell is several numbers that a better delimiter would part. */
function score(rows: readonly Row[], delimiter: string): number {
  // "1, 2.5" split at its space leaves a comma at the end of a cell.
  const isCut = (cell: string): boolean => delimiter === SPACES && /^,|,$/.test(cell);
  return rows.filter(({ cells }) => cells.filter(looksNumeric).length >= 2 && !cells.some(isCut)).length;
}

export function gridOf(text: string): CellGrid {
  const sample = text.split('\n', SAMPLE_LINES).join('\n');
  const scores = DELIMITERS.map((delimiter) => score(split(sample, delimiter), delimiter));
  // A missing value may cost the right delimiter a row that a wrong one still splits, so half is enough.
  const delimiter = DELIMITERS[scores.findIndex((count) => 2 * count > Math.max(...scores))] ?? SPACES;
  const rows = split(text, delimiter);
  // A spreadsheet's margin, or the bars around a Markdown table.
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const used = indices(width).filter((j) => rows.some(({ cells }) => cells[j]));
  const kept = ({ cells }: Row): string[] => used.flatMap((j) => cells[j] ?? []);
  return { rows: rows.map((row) => ({ ...row, cells: kept(row) })), delimiter };
}

export function isSpaced({ delimiter }: CellGrid): boolean {
  return delimiter === SPACES;
}

type Mark = '.' | ',';

/** The decimal mark that a cell proves. 1,234 proves none, since its comma may group thousands. */
function markOf(cell: string): Mark | undefined {
  const marks = cell.match(/[.,]/g) ?? [];
  const last = marks.at(-1) as Mark | undefined;
  if (!last || /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) return undefined;
  return marks.length > 1 && marks[0] === last ? (last === '.' ? ',' : '.') : last;
}

function decimalMark(rows: readonly Row[], delimiter: string, remarks: string[]): Mark {
  const cells = rows.flatMap(({ line, cells }) => cells.filter(looksNumeric).map((cell) => ({ line, cell })));
  const [point, comma] = ['.', ','].map((mark) => cells.find(({ cell }) => markOf(cell) === mark));
  if (point && comma) {
    const later = point.line > comma.line ? point : comma;
    refuse(`${point.cell} has a decimal point, and ${comma.cell} a decimal comma. Use one of them throughout.`, later.line);
  }
  const mark = point ? '.' : comma ? ',' : undefined;
  const unclear = cells.find(({ cell }) => /[.,]/.test(cell) && !markOf(cell) && !(mark && cell.includes(mark)));
  if (!unclear || (!mark && delimiter !== ';' && unclear.cell.includes('.'))) return mark ?? '.';
  if (!mark && delimiter !== ';')
    refuse(
      `The comma in ${unclear.cell} may be a decimal one, or group thousands. Write a point, or leave it out.`,
      unclear.line,
    );
  const chosen = mark ?? (unclear.cell.includes(',') ? ',' : '.');
  const meant = unclear.cell.replace(/[.,]/, (found) => (found === chosen ? '.' : ''));
  remarks.push(`${unclear.cell} on line ${unclear.line} is read as ${meant}, and so are the numbers like it.`);
  return chosen;
}

/** Reads a cell with its digits as typed. Undefined for one that holds no number. */
export type NumberReader = (cell: string, line: number) => Expression | undefined;

export function numberReader(rows: readonly Row[], delimiter: string, remarks: string[]): NumberReader {
  const mark = decimalMark(rows, delimiter, remarks);
  const group = `[${mark === '.' ? ',' : '.'}'\u00a0\u202f ]`;
  const shape = new RegExp(`^([-+]?)(\\d*|[1-9]\\d{0,2}(?:${group}\\d{3})+)(?:[${mark}](\\d*))?([eE].*)?$`);
  return (cell, line) => {
    if (!looksNumeric(cell)) return undefined;
    const [, sign, whole, decimals, exponent = ''] = shape.exec(cell) ?? refuse(`"${excerpt(cell)}" is not one number.`, line);
    const size = numeral(`${whole.replace(/\D/g, '') || '0'}${decimals ? `.${decimals}` : ''}${exponent.toLowerCase()}`);
    return sign === '-' ? negate(size) : size;
  };
}

export function valueOf(number: Expression): Rational {
  return evaluateExpression(number, () => ZERO);
}

/** What the readers of a table share. */
export interface Table {
  readonly grid: CellGrid;
  readonly read: NumberReader;
  /** What the user must check. */
  readonly remarks: string[];
  /** The names that the file has already. */
  readonly taken: readonly string[];
}

export interface Translation {
  readonly lines: readonly string[];
  /** The ways to read the table, where it leaves that open. */
  readonly choices?: readonly Source[];
}
