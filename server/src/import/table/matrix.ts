/** A square table with the same names on its rows and its columns, as the equations of those states. */
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { formatExpression } from '../../expression/text.js';
import type { Expression } from '../../expression/tree.js';
import { asComment, systemLines } from '../model/file.js';
import * as f from '../model/formula.js';
import { chooseName, chooseNames } from '../model/names.js';
import { excerpt, refuse } from '../refusal.js';
import { looksNumeric, valueOf } from './grid.js';
import type { Row, Table, Translation } from './grid.js';

/** Rounded entries need not add up exactly. */
const SLACK = Q.of(1n, 200n);

/** R wraps a wide matrix into blocks of columns, and its `read.csv` puts points or an X into the names of columns. */
function entriesByName(rows: readonly Row[]): { titles: Row[]; entries: Map<string, Map<string, Row>> } | undefined {
  const entries = new Map<string, Map<string, Row>>();
  const isEntries = ({ cells }: Row): boolean =>
    cells.length > 1 && cells[0] !== '' && !looksNumeric(cells[0]) && cells.slice(1).some(looksNumeric);
  const first = rows.findIndex(isEntries);
  if (first < 1) return undefined;
  let header = rows[first - 1];
  for (const row of rows.slice(first)) {
    const [name, ...cells] = row.cells;
    if (!isEntries(row)) header = row;
    else {
      const [columns, own] = [header.cells.slice(-cells.length), entries.get(name) ?? new Map<string, Row>()];
      if (columns.length < cells.length || columns.some((column) => own.has(keyOf(column)))) return undefined;
      columns.forEach((column, j) => own.set(keyOf(column), { line: row.line, cells: [cells[j]] }));
      entries.set(name, own);
    }
  }
  const keys = new Set([...entries.keys()].map(keyOf));
  const isSquare = [...entries.values()].every((own) => [...own.keys()].every((key) => keys.has(key)));
  return isSquare && keys.size === entries.size ? { titles: rows.slice(0, first - 1), entries } : undefined;
}

function keyOf(name: string): string {
  return name.replace(/^X(?=\d)|[^\p{L}\d]/gu, '').toLowerCase();
}

/** States that are only numbered get the names x1, x2 and so on. */
function withNames(rows: readonly Row[]): readonly Row[] {
  const size = (rows.at(-1)?.cells.length ?? 0) - 1;
  const [header, ...body] = rows.slice(-size - 1);
  if (size < 2 || body.length < size) return rows;
  const labels = header.cells.slice(-size);
  const isNumbered = body.every(({ cells }, k) => /^\d+$/.test(cells[0]) && cells[0] === keyOf(labels[k] ?? ''));
  if (!isNumbered || !/^(?:from.*|to|states?|stages?|)$/i.test(header.cells.at(-size - 1) ?? '')) return rows;
  const names = body.map(({ cells }) => `x${cells[0]}`);
  return [
    ...rows.slice(0, -size - 1),
    { ...header, cells: [...header.cells.slice(0, -size), ...names] },
    ...body.map((row, k) => ({ ...row, cells: row.cells.with(0, names[k]) })),
  ];
}

export function namedMatrix({ grid, read, remarks, taken }: Table, isAsked: boolean): Translation | undefined {
  const found = entriesByName(withNames(grid.rows));
  if (!found) return undefined;
  // A corner that says "from" heads the names of the rows.
  const isTransposed = isAsked || /^from\b/i.test(grid.rows[found.titles.length].cells[0]);
  const labels = [...found.entries.keys()];
  const printed = [...found.entries].map(([name, own]) =>
    labels.map((column): Expression => {
      const { line, cells } = own.get(keyOf(column)) ?? { line: [...own.values()][0].line, cells: [''] };
      return (
        read(cells[0], line) ??
        refuse(`The entry of ${name} under ${column} is "${excerpt(cells[0])}", which is no number.`, line)
      );
    }),
  );
  const A = isTransposed ? M.transpose(printed) : printed;
  const values = M.map(A, valueOf);
  const isDiscrete = values.every((row, i) => !Q.isNegative(row[i]));
  remarks.push(
    isDiscrete
      ? 'The table has no negative diagonal entry, so it is taken as a projection matrix, in discrete time.'
      : 'The table has a negative diagonal entry, so it is taken as a matrix of rates, in continuous time.',
  );
  const addsUp = (entries: readonly Rational[]): boolean =>
    Q.compare(Q.abs(Q.sub(Q.sum(entries), isDiscrete ? Q.ONE : Q.ZERO)), Q.mul(SLACK, Q.sum(entries.map(Q.abs)))) <= 0;
  const mayBeMarkov = !isTransposed && values.every(addsUp) && !M.transpose(values).every(addsUp);
  if (isTransposed) remarks.push('Each row of the table is taken as the state that is left.');
  if (mayBeMarkov)
    remarks.push(
      `Each column is taken as the state that is left. But the rows add up to ${isDiscrete ? 1 : 0}, as in a Markov chain that goes from rows to columns. Import that with --from transposed.`,
    );
  const names = chooseNames(labels, ['k', 't', 'initial'], (label) => label);
  const states = labels.map((label) => names.get(label)!);
  const equations = A.map((row, i) => {
    const terms = row.map((entry, j) => f.term(entry, isDiscrete ? f.call(states[j], f.named('k')) : f.named(states[j])));
    return `${states[i]}${isDiscrete ? '(k + 1)' : "'"} = ${formatExpression(f.sum(terms))}`;
  });
  const titles = found.titles.map(({ cells }) => asComment(cells.join(' ')));
  return {
    lines: [...titles, ...systemLines(isDiscrete, chooseName('Model', [...taken, ...states]), equations)],
    choices: mayBeMarkov ? ['table', 'transposed'] : undefined,
  };
}
