/**
 * The cheap path for a large matrix of plain numbers. Anything unusual in it is left to the general path.
 * Patterns do the work, since a loop over thousands of cells is over before V8 has optimized it.
 */
import type { Span } from '../diagnostic.js';

/** Smaller matrices gain nothing. */
const LEAST_CELLS = 33;

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?`;
const [IN_CELL, SEPARATOR, BLANK] = [String.raw`[^,;\s\]]`, String.raw`[,;\s\]]`, String.raw`[ \t]`];
const CELL = new RegExp(`${IN_CELL}+`, 'g');
const ROW_END = /[;\r\n]/;

const CHARACTERS = /[-+\d.eE/,; \t\r\n]*\]/y;
const ENOUGH_CELLS = new RegExp(String.raw`^\s*(?:${IN_CELL}+${SEPARATOR}+){${LEAST_CELLS}}`);
const UNUSUAL = new RegExp(
  [
    `(?:^|${SEPARATOR})(?!${NUMBER}${SEPARATOR})${IN_CELL}`,
    // A cell is missing.
    String.raw`,${BLANK}*[,;\r\n]|[;\r\n]${BLANK}*,`,
    // One row has both commas and blanks between its cells.
    `,${BLANK}*${IN_CELL}+${BLANK}+${IN_CELL}|${IN_CELL}${BLANK}+${IN_CELL}+${BLANK}*,(?!${BLANK}*\\])`,
  ].join('|'),
);

/** The offset after the `]` of the matrix whose `[` is at `start`. Undefined if it is no large table. */
export function tableEnd(text: string, start: number): number | undefined {
  CHARACTERS.lastIndex = start + 1;
  if (!CHARACTERS.test(text) || CHARACTERS.lastIndex - start < 2 * LEAST_CELLS) return undefined;
  const inside = text.slice(start + 1, CHARACTERS.lastIndex);
  return ENOUGH_CELLS.test(inside) && !UNUSUAL.test(inside) ? CHARACTERS.lastIndex : undefined;
}

/** The text of each cell of a table, row by row. */
export function tableRows(table: string): string[][] {
  const rows = table.slice(1).split(ROW_END);
  return rows.map((row) => row.match(CELL)).filter((cells) => cells !== null);
}

/** Where each cell stands, row by row, for a table that starts at `offset`. */
export function cellSpans(table: string, offset: number): Span[][] {
  let end = 0;
  return tableRows(table).map((cells) =>
    cells.map((cell) => {
      const start = table.indexOf(cell, end);
      end = start + cell.length;
      return { start: offset + start, end: offset + end };
    }),
  );
}
