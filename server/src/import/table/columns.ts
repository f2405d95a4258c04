/** Which rows of a table are measurements, and what each column holds, as far as its heading tells. */
import { indices } from '../../algebra/lists.js';
import { excerpt, refuse } from '../refusal.js';
import { isSpaced, looksNumeric } from './grid.js';
import type { CellGrid, Row } from './grid.js';

/** The first that matches a heading counts. The short ones are NONMEM's. */
const ROLES = {
  subject:
    /^(?:id|subjid|usubjid|(?:subject|subj|patient|individual|animal|volunteer|participant|rat|mouse|dog)(?:[ _.]?(?:id|no|nr|number))?)$/i,
  year: /^(?:year|yr|generation|census)s?\b/i,
  step: /^(?:k|n|step)$/i,
  time: /^(?:t|tp|tad|(?:[Tt]ime|TIME|[Zz]eit|[Tt]emps|[Tt]iempo|[Tt]empo|[Dd]ays?|[Hh](?:ou)?rs?|[Ee]lapsed|[Mm]in(?:ute)?s?|[Ww]eeks?|[Ss]ec(?:ond)?s?)(?![a-z]).*|(?:[Nn]ominal|[Aa]ctual|[Rr]el(?:ative)?|[Ss]ampl(?:e|ing))[ _.]*[Tt]ime)$/,
  counter: /^(?:i|no|nr|row|obs|index|point|record|scan|sample)(?:[ _.]?(?:id|no|nr|number))?\.?:?$/i,
  group: /^(?:period|occ|occasion|visit|treatment|trt|group|cohort|arm|rep|replicate|run|trial)$/i,
  derived: /^(?:(?:ln|log(?:2|10)?)(?:[ _.].*)?|i?pred(?:icted)?|fit(?:ted)?|c?w?res|residuals?)$/i,
  dose: /^(?:dose|amt)$/i,
  ignored: /^(?:evid|mdv|blq|bql|cens)$/i,
  compartment: /^(?:cmt|dvid)$/i,
  schedule: /^(?:rate|addl|ss|ii)$/i,
  spread: /(?:^|[ _.])(?:sd|se|sem|std|stdev|stderr|error|cv)$|^±/i,
  value: /^dv$/i,
};
/** Any of these may be the times, where no heading names them. */
const MAY_BE_TIME: readonly Column['role'][] = [undefined, 'counter', 'group'];
/** A column holds numbers if more of its cells than this do. Many samples may be missing or below a limit. */
const NUMERIC_SHARE = 0.25;
const FREQUENCY = /^(?:freq|omega|ω)|Hz\b|rad\/s/i;
const BLANK = /^(?:|\.|-+|n\/?a|nan|null|#n\/a)$/i;

/** The headings of a data sheet's thermal network, such as `Ri (K/W)`, `τ [s]` and `Cth`. */
export const [RESISTANCE, TIME_CONSTANT, CAPACITANCE] = ['r', 'tau|τ', 'c'].map(
  (symbol) => new RegExp(String.raw`^(?:${symbol})[ _]?(?:th)?[ _,]?[inkν]?\s*(?:$|[([/:])`, 'i'),
);

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly role?: keyof typeof ROLES;
}

export interface Columns {
  /** The lines above the measurements, less the headings. */
  readonly titles: readonly string[];
  readonly rows: readonly Row[];
  readonly time: Column;
  readonly others: readonly Column[];
}

/** Whether a heading makes its column a subject of its own, as "Patient 3" does. */
export function namesSubject(heading: string): boolean {
  return /^(?:subject|subj|patient|id|animal|volunteer|rat|mouse|dog|rep|replicate|run|trial)(?:[ _.#-]+\w{1,4}|\d+)(?:\s*[([].*)?$/i.test(
    heading,
  );
}

export function isBlank(cell = ''): boolean {
  return BLANK.test(cell);
}

function roleOf(heading: string): Column['role'] {
  const bare = heading.replace(/\s*[([/].*/, '').replace(/^t_\w+$/, 't');
  return (Object.keys(ROLES) as (keyof typeof ROLES)[]).find((role) => ROLES[role].test(bare));
}

/** Where spaces part the cells, a unit in brackets belongs to the word before it. */
function headingsOf({ cells }: Row, grid: CellGrid): readonly string[] {
  return isSpaced(grid) ? (cells.join(' ').match(/[^\s([]+(?:\s*[([][^)\]]*[)\]])?/g) ?? []) : cells;
}

function commonWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}

/** Turns a table whose headings start its rows, as data sheets and papers print short ones. */
function upright(grid: CellGrid): CellGrid {
  const rows = grid.rows.map((row) => ({ ...row, cells: headingsOf(row, grid) }));
  const isSeries = ({ cells: [heading = '', ...rest] }: Row): boolean =>
    !looksNumeric(heading) && rest.length >= 2 && 2 * rest.filter(looksNumeric).length > rest.length;
  const first = rows.findLastIndex((row) => !isSeries(row)) + 1;
  const series = rows.slice(first);
  const [corner = ''] = series[0]?.cells ?? [];
  const isHeading = !/\d/.test(corner) && (roleOf(corner) || RESISTANCE.test(corner) || TIME_CONSTANT.test(corner));
  if (series.length < 2 || !isHeading || series[1].cells[0] === corner) return grid;
  if (series.some(({ cells }) => cells.length !== series[0].cells.length))
    refuse('The rows of this table differ in length.', series[0].line);
  const turned = series[0].cells.map((_, j) => ({ line: series[0].line, cells: series.map(({ cells }) => cells[j]) }));
  return { rows: [...grid.rows.slice(0, first), ...turned], delimiter: '\t' };
}

export function columnsOf(printed: CellGrid, remarks: string[]): Columns {
  const grid = upright(printed);
  const numbersIn = ({ cells }: Row): number => cells.filter(looksNumeric).length;
  const numericRows = grid.rows.filter((row) => numbersIn(row) >= 2);
  if (numericRows.length === 0)
    refuse(
      'A table of measurements needs a column of times since the start and a column of values, as plain numbers.',
      grid.rows[0]?.line ?? 1,
    );
  const width = commonWidth(numericRows);
  const numeric = indices(width).filter(
    (j) => numericRows.filter(({ cells }) => looksNumeric(cells[j] ?? '')).length > NUMERIC_SHARE * numericRows.length,
  );
  // A title may hold numbers too, but a row of measurements starts with one in its first column of numbers.
  const isData = ({ cells }: Row): boolean =>
    looksNumeric(cells[numeric[0]] ?? '') && (isSpaced(grid) ? cells.length === width : cells.length >= 2);
  const [first, last] = [grid.rows.findIndex(isData), grid.rows.findLastIndex(isData)];
  if (first < 0) refuse('The rows of this table have no column of times in common.', numericRows[0].line);
  const above = grid.rows.slice(0, first);
  const fits = (row: Row): boolean => {
    const cells = headingsOf(row, grid);
    return (
      cells.length >= width - 1 &&
      cells.length <= width &&
      cells.filter(Boolean).length >= Math.max(Math.min(width, 2), numeric.length - 1)
    );
  };
  const names = (row: Row): boolean => fits(row) && headingsOf(row, grid).some(roleOf);
  // A row of units may stand under the headings.
  const header = above.slice(-2).find(names) ?? above.slice(-1).find(fits);
  const given = header ? headingsOf(header, grid) : [];
  // R prints the names of the rows without a heading, and writes them under an empty one. Times may lack a heading too.
  const isUnnamed = header && width > 2 && (given.length < width || given[0] === '');
  const isCounter = numericRows.every(({ cells }, k) => cells[0] === `${k + 1}`) && !given.some(namesSubject);
  const hasTime = given.map(roleOf).some((role) => role === 'time' || role === 'year' || role === 'step');
  const columns = Array.from({ length: width }, (_, index): Column => {
    const heading = given[index - (isUnnamed ? width - given.length : 0)] || `column ${index + 1}`;
    // I may as well be a current, or the infected.
    const counts = (): boolean =>
      numericRows.every(({ cells }) => /^\d+$/.test(cells[index] ?? '')) &&
      Number(numericRows[1]?.cells[index]) === Number(numericRows[0].cells[index]) + 1;
    return { index, heading, role: roleOf(heading) === 'counter' && !counts() ? undefined : roleOf(heading) };
  }).slice(isUnnamed && (hasTime || isCounter) ? 1 : 0);
  const time =
    columns.find(({ role }) => role === 'time') ??
    columns.find(({ role }) => role === 'year' || role === 'step') ??
    columns.find(
      ({ role, index }) =>
        MAY_BE_TIME.includes(role) && (numeric.includes(index) || /^[\d:/.T -]+$/.test(numericRows[0].cells[index])),
    ) ??
    refuse('This table has no column of times.', numericRows[0].line);
  if (FREQUENCY.test(time.heading) && !time.role)
    refuse('This is a frequency response. Preal fits responses in time, to an impulse or a step.', header!.line);
  if (looksNumeric(time.heading))
    refuse('The times seem to stand in the headings. Give them a column, or start their row with "Time".', header!.line);
  const spoiled = header ? above.slice(above.indexOf(header) + 1).filter(numbersIn) : [];
  for (const { line, cells } of [...spoiled, ...grid.rows.slice(last + 1)])
    remarks.push(`Line ${line} is left out: ${excerpt(cells.join(' '), 'formula')}`);
  const rows = grid.rows.slice(first, last + 1);
  const odd = rows.find(({ cells }) => (isSpaced(grid) ? cells.length !== width : cells.slice(width).some(Boolean)));
  if (odd) refuse(`This row has ${odd.cells.length} cells, and most have ${width}.`, odd.line);
  return {
    titles: above.filter((row) => row !== header && !spoiled.includes(row)).map(({ cells }) => cells.filter(Boolean).join(' ')),
    rows,
    time,
    others: columns.filter((column) => column !== time),
  };
}
