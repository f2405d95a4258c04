/** Numbers for languages that compute in floats. */
import { FLOAT_DIGITS, formatRational, formatRounded, roundToDigits } from '../../algebra/format.js';
import * as Z from '../../algebra/integer.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { formatExpression } from '../../expression/text.js';
import type { Style } from '../../expression/text.js';
import { mapNumbers } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { columnWidths } from '../columns.js';
import type { Report } from '../report.js';
import type { Shown, MatrixTable } from '../shown.js';

/** The whole numbers that a double holds exactly have so many bits. */
const EXACT_BITS = 53;

/** Longer numerators and denominators could overflow before they are divided. */
function hasExactParts({ n, d }: Rational): boolean {
  return Math.max(Z.bitLength(n), Z.bitLength(d)) <= EXACT_BITS;
}

export function floatLiteral(value: Rational): string {
  return hasExactParts(value) ? formatRational(value) : formatRounded(value, FLOAT_DIGITS);
}

/** What a language calls the functions, and the identifier of each parameter. */
export type ScriptSpelling = Required<Pick<Style, 'language' | 'name'>>;

export function floatFormula(a: Expression, spelling: ScriptSpelling): string {
  if (a.kind === 'number' && !a.text) return floatLiteral(a.value);
  const shorten = (value: Rational): Rational => (hasExactParts(value) ? value : roundToDigits(value, FLOAT_DIGITS));
  return formatExpression(mapNumbers(a, shorten), spelling);
}

/** Each row's entries, aligned in columns and separated by commas. */
export function floatRows({ cells }: MatrixTable, spelling: ScriptSpelling): string[] {
  const texts = M.map(cells, (cell) => floatFormula(cell, spelling));
  const widths = columnWidths(texts);
  return texts.map((row) => row.map((text, j) => text.padStart(widths[j])).join(', '));
}

/** The entries of a column on one line. */
export function floatColumn({ cells }: MatrixTable, spelling: ScriptSpelling): string {
  return cells.map(([cell]) => floatFormula(cell, spelling)).join(', ');
}

const LARGEST = Q.of(((1n << 53n) - 1n) << 971n);
const SMALLEST = Q.of(1n, 1n << 1022n);

/** A sentence for each end of the range of doubles that a number lies past. */
export function rangeRemarks({ sample, delay }: Report, { tables, parameters }: Shown): string[] {
  const places: [string, (Rational | undefined)[]][] = [
    ...parameters.map(({ name, value }): [string, Rational[]] => [name, [value]]),
    ...tables.map(({ name, values }): [string, Rational[]] => [name, values.flat()]),
    ['the sample time', [sample]],
    ['the delay', [delay?.length]],
  ];
  const remark = (isPast: (size: Rational) => boolean, fault: string): string[] => {
    const found = places.filter(([, values]) => values.some((value) => value && !hasExactParts(value) && isPast(Q.abs(value))));
    return found.length > 0 ? [`A number in ${found.map(([name]) => name).join(', ')} is ${fault}.`] : [];
  };
  return [
    ...remark((size) => Q.compare(size, LARGEST) > 0, 'too large for double precision, where it becomes infinite'),
    ...remark((size) => Q.compare(size, SMALLEST) < 0, 'too small for double precision, where it loses digits or becomes 0'),
  ];
}
