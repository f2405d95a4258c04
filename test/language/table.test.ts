import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellSpans, tableEnd, tableRows } from '../../server/src/language/lexing/table.js';

const cell = fc.constantFrom('1', '-0.25', '+.5', '3.', '1e-3', '22/7');
const row = fc.record({
  cells: fc.array(cell, { minLength: 11, maxLength: 14 }),
  between: fc.constantFrom(',', ' , ', ',\t', ' ', ' \t '),
  end: fc.constantFrom(';', ' ;\n  ', '\r\n', '\n\n', ';;'),
});

it('finds the cells of a table however they are spaced', () => {
  fc.assert(
    fc.property(fc.array(row, { minLength: 3, maxLength: 5 }), (rows) => {
      const text = `[ ${rows.map(({ cells, between, end }) => cells.join(between) + end).join('')}]`;
      const found = cellSpans(text, 5).map((cells) => cells.map(({ start, end }) => text.slice(start - 5, end - 5)));
      expect(tableEnd(`${text} + [1]`, 0)).toBe(text.length);
      expect(tableRows(text)).toEqual(found);
      expect(found).toEqual(rows.map(({ cells }) => cells));
    }),
  );
});

it.each(['1 2, 3', '1, 2 3', '1,; 2', '1\n, 2', '1e', '.', '1/2/3', '1,, 2', '1,\n2', '1 - 2', '1-2', '2s', '1 // 2'])(
  'leaves a table with %j to the general path',
  (odd) => {
    expect(tableEnd(`[${'1, 2, 3; '.repeat(11)}${odd}]`, 0)).toBeUndefined();
  },
);
