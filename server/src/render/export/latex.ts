/** Displayed matrices to paste into a document. Only parameters are named outside comments, in letters that need no font. */
import { counted, formatRational, formatRounded } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { numberOf } from '../../expression/build.js';
import { namesOf } from '../../expression/tree.js';
import { MOST_DIGITS } from '../../protocol.js';
import type { Omission } from '../../protocol.js';
import { isDense } from '../../systems/state-space.js';
import { exponentialOf } from '../delays.js';
import { resultWithInitialValues } from '../initial-values.js';
import { exactStyle, latexDelay, latexMatrix, latexMatrixName, latexName, latexNumber, latexExpression } from '../latex.js';
import { hasDigits, valueBeside } from '../numbers.js';
import type { Report } from '../report.js';
import { nameLines, toleranceOf } from '../sentences.js';
import { delaysNamed, numbersIn, withDelaysInside } from '../shown.js';
import type { Shown } from '../shown.js';
import { commentLines, describe, joinBlocks } from './comments.js';

/** amsmath stops at a wider matrix unless it is told. */
const AMSMATH_COLUMNS = 10;
/** In characters. A result that is not exact anyway reads better as decimals than with a longer fraction. */
const LONGEST_FRACTION = 16;
/** In characters. Three longer values do not fit across a page. */
const LONGEST_IN_A_COLUMN = 12;
const COLUMNS_OF_VALUES = 3;

function align(lines: readonly string[]): string[] {
  return lines.length > 0 ? ['\\begin{align*}', lines.join(' \\\\\n'), '\\end{align*}'] : [];
}

interface Style {
  readonly number: (value: Rational) => string;
  /** Present where it rounds. */
  readonly digits?: number;
}

/** Beside a fraction, a decimal that was rounded anyway would become one of twenty digits. */
function styleOf(values: readonly Rational[], isExact: boolean, chosen?: number): Style {
  const exact = exactStyle(values);
  const isClumsy = !isExact && values.map(exact).some((text) => text.includes('/') && text.length > LONGEST_FRACTION);
  const digits = chosen ?? (isClumsy ? MOST_DIGITS : undefined);
  return digits ? { number: (value) => formatRounded(value, digits), digits } : { number: exact };
}

/** The length of the delay where it goes inside the entries, because no paper would print a matrix A₂₉₁₃. */
function unitInside({ delay }: Report, { system, lengths }: Shown): Rational | undefined {
  return isDense(system) && Object.keys(lengths).length === 0 ? undefined : delay?.length;
}

function display(report: Report, shown: Shown, chosen?: number): string[] {
  const { alpha } = report;
  const isExact = !toleranceOf(report, shown);
  let rounding: number | undefined;
  const relation = (values: readonly Rational[], { digits }: Style): string => {
    if (!digits || values.every((value) => hasDigits(value, digits))) return '&=';
    rounding = digits;
    return '&\\approx';
  };
  const unit = unitInside(report, shown);
  const spell = (name: string): string => {
    const count = delaysNamed(name);
    if (count && shown.lengths[name]) return latexExpression(exponentialOf(shown.lengths[name]), formatRational, latexName);
    return unit && count ? latexDelay(formatRational(Q.mul(unit, Q.of(count)))) : latexName(name);
  };
  // Who asks for digits wants them of 1/20 and ln(2)/90 too.
  const own = shown.tables.map((table) => ({
    ...table,
    cells: M.map(table.cells, (cell, i, j) => (chosen && namesOf(cell).length === 0 ? numberOf(table.values[i][j]) : cell)),
  }));
  const tables = [...(unit ? withDelaysInside(own) : own), ...(shown.initial ? [shown.initial] : [])].filter(
    ({ cells }) => M.width(cells) > 0,
  );
  const equations = tables.map((table) => {
    const numbers = numbersIn(table.cells);
    const style = styleOf(numbers, isExact, chosen);
    const cells = M.map(table.cells, (cell) => latexExpression(cell, style.number, spell));
    return `${latexMatrixName(table)} ${relation(numbers, style)} ${latexMatrix(cells)}`;
  });
  const plain = shown.parameters.filter(({ formula }) => !formula);
  const numbers = plain.map(({ value }) => value);
  const style = styleOf(numbers, isExact, chosen);
  const values = [
    ...(alpha ? [`\\alpha &= ${latexNumber(exactStyle([alpha])(alpha))}`] : []),
    ...plain.map(({ name, value }) => `${latexName(name)} ${relation([value], style)} ${latexNumber(style.number(value))}`),
  ];
  const columns = numbers.every((value) => style.number(value).length <= LONGEST_IN_A_COLUMN) ? COLUMNS_OF_VALUES : 1;
  const lines = values.flatMap((_, k) => (k % columns ? [] : values.slice(k, k + columns).join(' & ')));
  const derived = shown.parameters.flatMap(({ name, value, formula }) =>
    formula
      ? `${latexName(name)} &= ${latexExpression(formula, formatRational, latexName)} ${latexNumber(valueBeside(value))}`
      : [],
  );
  const widest = tables.reduce((most, { cells }) => Math.max(most, M.width(cells)), 0);
  return [
    ...(rounding ? [`% Shown to ${counted(rounding, 'significant digit')}. The check was made before this rounding.`] : []),
    ...(widest > AMSMATH_COLUMNS ? [`\\setcounter{MaxMatrixCols}{${widest}}`] : []),
    ...align(equations),
    ...align(lines),
    ...align(derived),
  ];
}

function inLaplace({ alpha }: Report, { system }: Shown): string {
  return `The transfer is C (s${alpha ? '^alpha' : ''} ${system.E ? 'E' : 'I'} - A)^-1 B + D, with the delays inside A, B and D.`;
}

export function exportLatex(reports: readonly Report[], omitted: readonly Omission[], digits?: number): string {
  const blocks = reports.map((report) => {
    const shown = resultWithInitialValues(report);
    const description = describe(report, shown, shown && unitInside(report, shown) && [inLaplace(report, shown)]);
    const comments = commentLines([...description, ...nameLines(shown?.names ?? {})], '%');
    return [...comments, ...(shown ? display(report, shown, digits) : [])];
  });
  return joinBlocks(['% Exported by Preal. Needs \\usepackage{amsmath}.'], omitted, '%', blocks);
}
