/** Matrices as a console prints them. */
import type { Line } from '../line.js';
import { DECIMAL, divide, literal, ONE, signedLiteral, term } from '../model/formula.js';
import type { Expression } from '../../expression/tree.js';
import { rowOf, writtenOut } from '../model/value.js';
import type { Quantity } from '../model/value.js';
import { excerpt, refuse } from '../refusal.js';

const NUMBER = new RegExp(String.raw`^([-+]?${DECIMAL})(?://?(\d+))?$`);
const R_POSITION = /^\[(\d+)\] /;
const COLUMNS = /^Columns? (\d+)(?: (?:through|and) (\d+))?:?$/;
const SCALE = /^(?:Common scale factor is (\S+)|(1(?:\.0*)?e[-+]\d+) \*)$/;
/** Says what kind of matrix follows, and in Julia its size. */
const KIND = /^(?:Diagonal Matrix|(\d+)×(\d+) (?:Matrix|Array)\{.*\}:|(\d+)-element Vector\{.*\}:)$/;

export interface PrintedMatrix {
  readonly quantity: Quantity;
  readonly rowLabels: readonly string[];
  readonly columnLabels: readonly string[];
  /** The entries were printed with a common factor, which can leave small ones without any digit. */
  readonly isScaled: boolean;
}

/** The columns that fitted the window together. */
interface Block {
  readonly line: number;
  readonly rows: Expression[][];
  readonly rowLabels: string[];
  readonly width?: number;
}

function numberOf(text: string, line: number): Expression {
  const [, numerator, denominator] =
    NUMBER.exec(text) ?? refuse(`"${excerpt(text)}" is not a number that can be translated.`, line);
  return divide(signedLiteral(numerator)!, denominator ? literal(denominator) : ONE);
}

/** Whether the first line starts a matrix and not a polynomial. */
export function isMatrix([{ text }]: readonly Line[]): boolean {
  const cells = text.split(' ');
  if (COLUMNS.test(text) || SCALE.test(text) || KIND.test(text) || text.startsWith('[')) return true;
  return (
    cells.every((cell) => NUMBER.test(cell)) ||
    (cells.every((cell) => /^\p{L}[\p{L}\d_.()]*$/u.test(cell)) && !/^[sz]$/.test(text))
  );
}

/** NumPy puts brackets around each row, and wraps long ones. */
function bracketedRows(lines: readonly Line[]): PrintedMatrix {
  const rows: Expression[][] = [];
  let [depth, deepest, isClosed] = [0, 0, false];
  for (const { text, number } of lines) {
    for (const [cell] of text.matchAll(/[[\]]|[^ [\]]+/g)) {
      if (isClosed || (cell === '[' && depth === 2)) refuse('This line is not part of a printed matrix.', number);
      if (cell === '[') deepest = Math.max(deepest, ++depth);
      else if (cell === ']') isClosed = --depth === 0;
      else if (depth !== deepest) refuse('This number stands outside the rows of the matrix.', number);
      if (cell === '[' && (depth === 2 || !text.startsWith('[['))) rows.push([]);
      else if (cell !== '[' && cell !== ']') rows[rows.length - 1].push(numberOf(cell, number));
    }
  }
  if (!isClosed) refuse('This matrix has no closing bracket.', lines[0].number);
  const widths = new Set(lines.map(({ text }) => text.replace(/[[\]]/g, '').trim().split(' ').length));
  if (deepest === 1 && lines.length > 1 && widths.size === 1)
    refuse('These lines could be rows, or one long row. Put them on one line, or paste only code.', lines[0].number);
  const { quantity, ...rest } = joined([{ line: lines[0].number, rows, rowLabels: [] }], [], ONE);
  return { ...rest, quantity: { ...quantity, style: deepest === 1 ? 'vector' : 'matrix' } };
}

/** R starts each line of a vector with the position of its first entry. */
function numberedVector(lines: readonly Line[]): PrintedMatrix {
  const entries: Expression[] = [];
  for (const { text, number } of lines) {
    if (Number(R_POSITION.exec(text)?.[1]) !== entries.length + 1)
      refuse(`Entry ${entries.length + 1} should come next.`, number);
    for (const cell of text.split(' ').slice(1)) entries.push(numberOf(cell, number));
  }
  return { quantity: rowOf(entries, 'vector'), rowLabels: [], columnLabels: [], isScaled: false };
}

function joined(blocks: readonly Block[], columnLabels: readonly string[], scale: Expression): PrintedMatrix {
  const [{ rows: first, rowLabels }] = blocks;
  for (const { rows, width, line, rowLabels: labels } of blocks) {
    if (rows.length === 0 || rows[0].length === 0) refuse('There are no numbers here.', line);
    if (rows.length !== first.length || labels.join() !== rowLabels.join())
      refuse('These columns have other rows than the first ones.', line);
    if (rows.some((row) => row.length !== (width ?? rows[0].length)))
      refuse('The rows of this matrix have different lengths.', line);
  }
  const grid = first.map((_, i) => blocks.flatMap(({ rows }) => rows[i]));
  const entry = (i: number, j: number): Expression => term(grid[i][j], scale);
  return { quantity: writtenOut(grid.length, grid[0].length, 'matrix', entry), rowLabels, columnLabels, isScaled: scale !== ONE };
}

export function readMatrix(lines: readonly Line[]): PrintedMatrix {
  if (R_POSITION.test(lines[0].text)) return numberedVector(lines);
  if (/^\[(?!,)/.test(lines[0].text)) return bracketedRows(lines);
  const blocks: Block[] = [];
  const columnLabels: string[] = [];
  let [scale, columns] = [ONE, 0];
  for (const { text, number: line } of lines) {
    const [range, factor, cells] = [COLUMNS.exec(text), SCALE.exec(text), text.split(' ')];
    if (blocks.length === 0 && KIND.test(text)) continue;
    if (factor && blocks.length === 0 && scale === ONE) scale = numberOf(factor[1] ?? factor[2], line);
    else if (range || !cells.some((cell) => NUMBER.test(cell))) {
      const first = range?.[1] ?? /^\[,(\d+)\]/.exec(text)?.[1];
      if (first && Number(first) !== columns + 1) refuse(`Column ${columns + 1} should come next.`, line);
      const width = range ? Number(range[2] ?? first) - columns : cells.length;
      if (!range) for (const cell of cells) columnLabels.push(cell);
      columns += width;
      blocks.push({ line, rows: [], rowLabels: [], width });
    } else {
      if (blocks.length === 0) blocks.push({ line, rows: [], rowLabels: [] });
      const block = blocks[blocks.length - 1];
      if (columnLabels.length > 0) block.rowLabels.push(cells.shift()!);
      if (cells.length !== (block.width ?? block.rows[0]?.length ?? cells.length)) {
        refuse('This row has another length than the matrix.', line);
      }
      block.rows.push(cells.map((cell) => numberOf(cell, line)));
    }
  }
  if (blocks.length === 0) refuse('There are no numbers here.', lines[0].number);
  const table = joined(blocks, columnLabels, scale);
  const [, rows, width = '1', length] = KIND.exec(lines[0].text) ?? [];
  if ((rows ?? length) && `${rows ?? length} ${width}` !== `${table.quantity.rows} ${table.quantity.columns}`) {
    refuse('The matrix has another size than this line says.', lines[0].number);
  }
  return table;
}
