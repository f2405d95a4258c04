/** Columns of measurements as systems with `samples`, one for each subject. */
import { abridge, counted } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import { formatExpression } from '../../expression/text.js';
import type { Expression, ExpressionMatrix } from '../../expression/tree.js';
import { columnWidths } from '../../render/columns.js';
import { asComment, realizedLines } from '../model/file.js';
import * as f from '../model/formula.js';
import { chooseNames } from '../model/names.js';
import { excerpt, refuse } from '../refusal.js';
import { isBlank, namesSubject } from './columns.js';
import type { Column, Columns } from './columns.js';
import { looksNumeric, valueOf } from './grid.js';
import type { Row, Table, Translation } from './grid.js';

type Kind = 'impulse' | 'step';

interface Subject {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly outputs: readonly Column[];
}

/** Each point is a time and a value for each output. */
interface Series {
  readonly points: ExpressionMatrix;
  /** The dose, or the height of the step. */
  readonly size?: Expression;
}

/** Rows that were left out. More would bury the other remarks. */
const MOST_LISTED = 20;
/** As shares of the peak: a step response starts below the first, and ends above the second despite noise or overshoot. */
const [LOW_START, HIGH_END] = [0.7, 0.85];
const headings = (columns: readonly Column[]): string => abridge(columns.map(({ heading }) => heading).join(', '));

/** `ids` are the columns that tell the subjects apart. */
function subjectsOf(rows: readonly Row[], ids: readonly Column[], outputs: readonly Column[]): Subject[] {
  if (ids.length === 0) {
    if (outputs.length > 1 && outputs.every(({ heading }) => namesSubject(heading)))
      return outputs.map((output) => ({ name: output.heading.replace(/\s*[([].*|[ #]/g, ''), rows, outputs: [output] }));
    const word = outputs.length === 1 && /^(?!column )\p{L}+/u.exec(outputs[0].heading)?.[0];
    return [{ name: word && word.length > 2 ? word[0].toUpperCase() + word.slice(1) : 'Measured', rows, outputs }];
  }
  const groups = new Map<string, Row[]>();
  let keys = ids.map(() => '');
  for (const row of rows) {
    // A spreadsheet often names a subject on its first row alone.
    keys = ids.map(({ index }, j) => row.cells[index] || keys[j]);
    const name = keys.map((key, j) => (/^\p{L}/u.test(key) ? key : ids[j].heading.replace(/\s*[([].*/, '') + key)).join('_');
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(row);
  }
  return [...groups].map(([name, own]) => ({ name, rows: own, outputs }));
}

class Reader {
  /** The cells that were left out, as "NA (line 4)". */
  private readonly missing: string[] = [];

  constructor(
    private readonly table: Table,
    private readonly columns: Columns,
  ) {}

  translate(asked: Kind | undefined): Translation {
    const { remarks, taken } = this.table;
    const { rows, time, others, titles } = this.columns;
    const ids = this.identifiers();
    const groups = subjectsOf(rows, ids, []);
    const measured = (role: Column['role']): Column[] => this.withRole(role).filter((column) => this.isMeasured(column, groups));
    // Beside other values N is the size of a sample, and alone it is a count.
    const candidates = measured(undefined).length > 0 ? measured(undefined) : measured('step');
    const input = candidates.find((column) => ids.length === 0 && candidates.length > 1 && this.switchIn(column) > 0);
    const outputs = this.withRole('value').length > 0 ? this.withRole('value') : candidates.filter((column) => column !== input);
    const [derived] = this.withRole('derived');
    if (outputs.length === 0)
      refuse(
        derived
          ? `${derived.heading} is worked out from measurements. Give those.`
          : 'No column of this table changes with the time.',
        rows[0].line,
      );
    const within = ({ index }: Column): boolean => outputs[0].index < index && index < outputs.at(-1)!.index;
    if (this.withRole('time').some(within))
      refuse('These series have times of their own. Import them one by one, or under each other with an ID.', rows[0].line);
    const unused = others.filter(
      (column) => ![...ids, input, ...outputs].includes(column) && column.role !== 'dose' && column.role !== 'ignored',
    );
    const subjects = subjectsOf(rows, ids, outputs);
    const series = subjects.map((subject) => (input ? this.afterStep(subject, input) : this.seriesOf(subject)));
    const isDiscrete =
      (time.role === 'step' || time.role === 'year') &&
      series.every(({ points }) => points.every(([at]) => Q.isInteger(valueOf(at))));
    const isStep = input || (!isDiscrete && !series[0].size && series.every(settles));
    const kind = asked ?? (isStep ? 'step' : 'impulse');
    const other = kind === 'step' ? 'impulse' : 'step';
    remarks.push(`The times are ${time.heading}, and the values ${headings(outputs)}.`);
    if (unused.length > 0) remarks.push(`Not used: ${headings(unused).replace(/\.$/, '')}.`);
    if (!asked && !input)
      remarks.push(
        `This is taken as the response to ${kind === 'step' ? 'a step' : 'an impulse, such as a dose'}. If it is not, write ${other} for ${kind}.`,
      );
    const undosed = abridge(subjects.flatMap(({ name }, k) => (series[k].size ? [] : name)).join(', '));
    if (series.some(({ size }) => size) && !input)
      remarks.push(`The values are divided by the dose${undosed && `, but the table gives none for ${undosed}`}.`);
    else if (kind === 'impulse' && !isDiscrete && !input)
      remarks.push('The dose counts as 1. For a dose of 100, write samples(…)/100.');
    if (this.missing.length > 0) {
      const more = this.missing.length > MOST_LISTED ? ` and ${this.missing.length - MOST_LISTED} more` : '';
      remarks.push(
        `${counted(this.missing.length, 'row')} without a number left out: ${this.missing.slice(0, MOST_LISTED).join(', ')}${more}.`,
      );
    }
    const isYearly = isDiscrete && time.role === 'year';
    const years = isYearly ? this.countedFromFirst(series) : series;
    const names = chooseNames(subjects, [...taken, 'samples'], ({ name }) => name);
    const lines = subjects.flatMap((subject, k) => [
      ...titles.map(asComment),
      ...columnsComment(isYearly ? 'step' : time.heading, subject.outputs, input !== undefined),
      ...realizedLines(isDiscrete, names.get(subject)!, memberOf(kind, years[k])),
    ]);
    return { lines, choices: asked || input ? undefined : [kind, other] };
  }

  private withRole(role: Column['role']): Column[] {
    return this.columns.others.filter((column) => column.role === role);
  }

  /** The subject, and each period, dose or column of words that tells apart rows with the same time. */
  private identifiers(): Column[] {
    const { rows, time, others } = this.columns;
    const ids = this.withRole('subject').slice(0, 1);
    const distinct = (columns: readonly Column[]): number =>
      subjectsOf(rows, columns, []).reduce((sum, own) => sum + new Set(own.rows.map(({ cells }) => cells[time.index])).size, 0);
    for (const column of others) {
      const { index, role } = column;
      const isWords = !role && rows.every(({ cells }) => cells[index] && !looksNumeric(cells[index]));
      const isLabel = role === 'group' || isWords || (role === 'dose' && rows.every((row) => this.isSet(row, 'dose')));
      const repeats = 2 * new Set(rows.map(({ cells }) => cells[index])).size <= rows.length;
      if (isLabel && repeats && distinct([...ids, column]) > distinct(ids)) ids.push(column);
    }
    return ids;
  }

  /** A column that stays the same for each subject is a covariate, such as a weight. */
  private isMeasured({ index }: Column, groups: readonly Subject[]): boolean {
    return groups.some(({ rows }) => new Set(rows.map(({ cells }) => cells[index] ?? '').filter(looksNumeric)).size > 1);
  }

  /** The row at which a column switches from one value to another for good, as the input of a step test does. Else 0. */
  private switchIn({ index }: Column): number {
    const cells = this.columns.rows.map((row) => row.cells[index] ?? '');
    const at = cells.findIndex((cell) => cell !== cells[0]);
    return cells.length - at > 2 && cells.every((cell, k) => looksNumeric(cell) && (k < at || cell === cells[at])) ? at : 0;
  }

  private number({ cells, line }: Row, { index }: Column): Expression | undefined {
    return this.table.read(cells[index] ?? '', line);
  }

  private isSet(row: Row, role: Column['role']): boolean {
    return this.withRole(role).some((column) => !f.isZero(this.number(row, column) ?? f.ZERO));
  }

  private timeOf(row: Row): Expression | undefined {
    const cell = row.cells[this.columns.time.index];
    const time = this.number(row, this.columns.time);
    return time || isBlank(cell)
      ? time
      : refuse(`The time "${excerpt(cell)}" is no number. Give the time since the start.`, row.line);
  }

  private seriesOf({ name, rows, outputs }: Subject): Series {
    const [dose] = this.withRole('dose');
    const doses = dose ? rows.filter((row) => this.isSet(row, 'dose')) : [];
    // A dose on every row is a covariate. On a row of its own it is an event.
    const isCovariate =
      doses.length === rows.length && doses.every(({ cells }) => cells[dose.index] === rows[0].cells[dose.index]);
    const late =
      rows.find((row) => this.isSet(row, 'schedule')) ??
      (isCovariate ? undefined : doses.find((row, k) => k > 0 || !f.isZero(this.timeOf(row) ?? f.ZERO)));
    if (late) refuse('An impulse response follows one dose, given all at once at time 0.', late.line);
    const isEvent = (row: Row): boolean => !isCovariate && doses.includes(row) && this.withRole('value').length > 0;
    const measured = rows.filter((row) => !isEvent(row));
    const points = measured.flatMap((row) => {
      const point = [this.timeOf(row), ...outputs.map((column) => this.number(row, column))];
      const flag = this.withRole('ignored').find((column) => !f.isZero(this.number(row, column) ?? f.ZERO));
      if (!flag && point.every((value) => value !== undefined)) return [point];
      const cell = flag ? flag.heading : row.cells[[this.columns.time, ...outputs][point.indexOf(undefined)].index];
      this.missing.push(`${cell ? `"${excerpt(cell)}"` : 'an empty cell'} on line ${row.line}`);
      return [];
    });
    for (const { index, heading } of this.withRole('compartment')) {
      const mixed = measured.find(({ cells }) => cells[index] !== measured[0].cells[index]);
      if (mixed) refuse(`${heading} changes, so these rows measure different things. Give each a column of its own.`, mixed.line);
    }
    if (points.length === 0) refuse(`${name} has no row with a number in each column.`, rows[0].line);
    return { points, size: doses.length > 0 ? this.number(doses[0], dose) : undefined };
  }

  /** A step response starts from rest at time 0, so times and values count from the step. */
  private afterStep(subject: Subject, input: Column): Series {
    const at = this.switchIn(input);
    const [before, after] = [subject.rows[at - 1], subject.rows[at]];
    const origin = [this.timeOf(after), ...subject.outputs.map((column) => this.number(before, column))];
    if (!origin.every((value) => value !== undefined))
      refuse('The rows on both sides of the step need a number in each column.', before.line);
    const less = (a: Expression, b: Expression): Expression => f.numberOf(Q.sub(valueOf(a), valueOf(b)));
    const size = less(this.number(after, input)!, this.number(before, input)!);
    this.table.remarks.push(
      `${input.heading} is taken as the input, which steps by ${formatExpression(size)} on line ${after.line}. Times count from there, and values from those on line ${before.line}.`,
    );
    const { points } = this.seriesOf({ ...subject, rows: subject.rows.slice(at) });
    return { points: points.map((point) => point.map((value, j) => less(value, origin[j]))), size };
  }

  /** At step 0 only a feedthrough could answer, so the first count is step 1. */
  private countedFromFirst(series: readonly Series[]): Series[] {
    const first = series
      .flatMap(({ points }) => points.map(([at]) => valueOf(at)))
      .reduce((a, b) => (Q.compare(a, b) < 0 ? a : b));
    this.table.remarks.push(`Step 1 is ${this.columns.time.heading} ${first.n}.`);
    const step = (at: Expression): Expression => f.numberOf(Q.add(Q.sub(valueOf(at), first), Q.ONE));
    return series.map((each) => ({ ...each, points: each.points.map(([at, ...values]) => [step(at), ...values]) }));
  }
}

/** Whether the values start low and end near their greatest. The guess is always stated. */
function settles({ points }: Series): boolean {
  const floats = points.map((point) => point.map((value) => Q.toFloat(valueOf(value)))).sort((a, b) => a[0] - b[0]);
  const peak = floats.reduce((most, [, value]) => Math.max(most, value), 0);
  return floats[0][1] < LOW_START * peak && floats.at(-1)![1] > HIGH_END * peak;
}

/** The preview labels its plots from this line. After a step, the values count from those before it. */
function columnsComment(time: string, outputs: readonly Column[], areChanges: boolean): string[] {
  if ([time, ...outputs.map(({ heading }) => heading)].some((heading) => /^column \d+$/.test(heading))) return [];
  const own = [time, ...outputs.map(({ heading }) => (areChanges ? `change in ${heading}` : heading))];
  return [asComment(`Columns: ${own.map((heading) => heading.replaceAll(',', ';')).join(', ')}`)];
}

function memberOf(kind: Kind, { points, size }: Series): string[] {
  const cells = points.map((point) => point.map((value) => formatExpression(value)));
  const widths = columnWidths(cells);
  const rows = cells.map((row) => row.map((cell, j) => `  ${cell.padEnd(widths[j])}`).join('')).map((row) => row.trimEnd());
  const divisor = size && formatExpression(size);
  return [`${kind} = samples([`, ...rows, `])${divisor ? `/${/^[\d.]+$/.test(divisor) ? divisor : `(${divisor})`}` : ''}`];
}

export function measurements(table: Table, columns: Columns, kind: Kind | undefined): Translation {
  return new Reader(table, columns).translate(kind);
}
