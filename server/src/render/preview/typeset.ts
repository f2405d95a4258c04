/** Values typeset by KaTeX, cut down to what a page can show. Of the user's text, only the letters and digits of names pass through LaTeX. */
import katex from 'katex';
import { formatFraction, formatRational, formatRounded } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import type { Parameter } from '../../engine/index.js';
import type { Expression } from '../../expression/tree.js';
import type { Range } from '../../protocol.js';
import { domainOf } from '../../systems/target.js';
import { exponentialOf } from '../delays.js';
import type { Lengths } from '../delays.js';
import {
  exactStyle,
  latexMatrix,
  latexMatrixName,
  latexName,
  latexNumber,
  latexDelay,
  latexPower,
  latexRationalFunction,
  latexExpression,
} from '../latex.js';
import { DIGITS, hasDigits, inReadableScale, isShort, withShortSpellings } from '../numbers.js';
import type { NumberStyle, Report } from '../report.js';
import { delaysNamed, numbersIn } from '../shown.js';
import type { MatrixTable } from '../shown.js';
import { Html, leadsTo, markup, remark } from './html.js';

/** In characters. Numbers that stand together are all rounded rather than shown with a longer fraction. */
const LONGEST_FRACTION = 8;
/** A number of more bits is far too long to show, and slow even to write out. */
const MOST_BITS = 200;
/** And as many columns, which is what fits beside an editor. */
const MOST_ROWS_OF_NUMBERS = 12;
const MOST_ROWS_OF_FUNCTIONS = 5;
/** Shared among the entries of one matrix. */
const MOST_TERMS = 100;
/** Of one polynomial: enough to show both its ends, and no more than fit on a line. */
const TERMS = { least: 5, most: 14 };
const MOST_TERMS_IN_A_CELL = 6;

/** Writes the numbers of one page, and remembers whether it rounded any. */
export class Typesetter {
  private roundings = 0;

  /** The variable of the transfer, in LaTeX. */
  readonly x: string;

  constructor(
    private readonly style: NumberStyle,
    private readonly report: Report,
  ) {
    this.x = report.alpha ? '\\lambda' : domainOf(report.target) === 'discrete' ? 'z' : 's';
  }

  get rounded(): boolean {
    return this.roundings > 0;
  }

  /** What `write` gives, and whether it rounded a number. */
  noting<T>(write: () => T): { written: T; isRounded: boolean } {
    const before = this.roundings;
    return { written: write(), isRounded: this.roundings > before };
  }

  /** As in `= 0.5` or `\approx 0.333333`, around the LaTeX that `write` gives. */
  private related(write: () => string): string {
    const { written, isRounded } = this.noting(write);
    return `${isRounded ? '\\approx' : '='} ${written}`;
  }

  /** As plain text, of at most about `longest` characters. */
  number(value: Rational, longest = Infinity): string {
    const { written: text, isRounded } = this.noting(() => this.styleFor([value])(value));
    // Rounding would make a whole number no shorter.
    const isKept = Q.isInteger(value) || longest === Infinity || (text.length <= longest && !isRounded);
    return isKept ? text : this.round(value, longest - 4);
  }

  private round(value: Rational, digits = DIGITS): string {
    if (!hasDigits(value, digits)) this.roundings++;
    return formatRounded(value, digits);
  }

  /** One style for numbers that stand together. */
  styleFor(values: readonly Rational[], digits?: number): (value: Rational) => string {
    const rounding = (value: Rational): string => this.round(value);
    if (this.style === 'decimals' || values.some((value) => Q.bits(value) >= MOST_BITS)) return rounding;
    if (this.style === 'fractions') return formatFraction;
    const exact = values.length === 1 && this.style === 'exact' ? formatRational : exactStyle(values);
    const isReadable = (value: Rational): boolean =>
      isShort(value, digits) && (!exact(value).includes('/') || exact(value).length <= LONGEST_FRACTION);
    return this.style === 'exact' || values.every(isReadable) ? exact : rounding;
  }

  /** As in `= CL/V \approx 0.1355`. */
  parameter({ value, formula }: Parameter, number: (value: Rational) => string): string {
    if (!formula) return this.related(() => latexNumber(number(value)));
    return `${this.related(() => this.expression(formula))} ${this.related(() => latexNumber(this.round(value)))}`;
  }

  private expression(a: Expression, number = (value: Rational): string => this.number(value), lengths: Lengths = {}): string {
    const name = (text: string): string => (delaysNamed(text) ? this.delayed(BigInt(text), lengths[text]) : this.name(text));
    return latexExpression(withShortSpellings(a, this.style), number, name);
  }

  /** `left` is LaTeX for what the formula equals. */
  formula(a: Expression, left: string, range?: Range): Html {
    // In a matrix, a fraction would be set small.
    const large = (entry: Expression): string => `\\displaystyle ${this.expression(entry)}`;
    const latex = this.related(() => (a.kind === 'matrix' ? latexMatrix(M.map(a.rows, large)) : large(a)));
    return display(`${left} ${latex}`, [], 0, range);
  }

  /** The factor for so many delays. It goes by its name only where it has no length. */
  delayed(count: bigint, typed?: Expression): string {
    if (typed) return this.expression(exponentialOf(typed));
    const { name = 'w', length } = this.report.delay ?? {};
    if (!length) return latexPower(`{${this.name(name)}}`, count).trim();
    return latexDelay(this.number(Q.mul(length, Q.of(count))));
  }

  name(name: string): string {
    return latexName(name, (word) => word);
  }

  table(table: MatrixTable, lengths: Lengths, range?: Range): Html {
    const visible = elide(table.cells, MOST_ROWS_OF_NUMBERS, (cell) => withShortSpellings(cell, this.style));
    const number = this.styleFor(numbersIn(visible.map((row) => row.filter((cell) => typeof cell !== 'string'))));
    const write = (cell: Expression): string =>
      cell.kind === 'sum' && cell.parts.length > MOST_TERMS_IN_A_CELL
        ? `${write({ ...cell, parts: cell.parts.slice(0, MOST_TERMS_IN_A_CELL) })} + \\cdots`
        : this.expression(cell, number, lengths);
    const right = this.related(() => latexMatrix(M.map(visible, (cell) => (typeof cell === 'string' ? cell : write(cell)))));
    return display(`${latexMatrixName(table)} ${right}`, table.cells, MOST_ROWS_OF_NUMBERS, range);
  }

  /** The values of a table of formulas. */
  values(table: MatrixTable, range?: Range): Html {
    const writer = new Typesetter('decimals', this.report);
    const html = writer.table(table, {}, range);
    this.roundings += writer.roundings;
    return html;
  }

  /** `left` is LaTeX for what the value equals. */
  functions(entries: readonly (readonly QuasiFunction[])[], left = '', range?: Range): Html {
    const constant = entries.every((row) => row.every(isNumber));
    const most = constant ? MOST_ROWS_OF_NUMBERS : MOST_ROWS_OF_FUNCTIONS;
    const shown = Math.min(entries.length, most) * Math.min(M.width(entries), most);
    const visible = elide(entries, most, inReadableScale);
    const numbers = visible
      .flat()
      .flatMap((entry) => (typeof entry === 'string' ? [] : [entry.numerator, entry.denominator].map(coefficientsIn).flat(2)));
    const spelling = {
      x: this.x,
      delayed: (count: bigint) => this.delayed(count),
      number: this.styleFor(numbers, DIGITS),
      mostTerms: Math.min(Math.max(Math.floor(MOST_TERMS / shown), TERMS.least), TERMS.most),
    };
    const right = this.related(() => {
      const cells = M.map(visible, (entry) => (typeof entry === 'string' ? entry : latexRationalFunction(entry, spelling)));
      return shown === 1 ? cells[0][0] : latexMatrix(cells);
    });
    return display(left ? `${left} ${right}` : right.replace(/^= /, ''), entries, most, range);
  }
}

function isNumber(entry: QuasiFunction): boolean {
  return F.asConstant(entry) !== undefined;
}

/** The first and last lines of a large matrix, with dots between them. */
function elide<T, U>(matrix: readonly (readonly T[])[], most: number, write: (value: T) => U): (U | string)[][] {
  const kept = (count: number): (number | undefined)[] => {
    const first = indices(count <= most ? count : Math.ceil(most / 2));
    return count <= most ? first : [...first, undefined, count - 1];
  };
  return kept(matrix.length).map((i) =>
    kept(M.width(matrix)).map((j) => {
      if (i === undefined) return j === undefined ? '\\ddots' : '\\vdots';
      return j === undefined ? '\\cdots' : write(matrix[i][j]);
    }),
  );
}

function display(latex: string, matrix: readonly (readonly unknown[])[], most: number, range?: Range): Html {
  const [rows, columns] = [matrix.length, M.width(matrix)];
  const size = Math.max(rows, columns) > most && remark(`${rows} × ${columns}, shown in part`);
  return markup`<div class="formula"${leadsTo(range)}>${typeset(latex)}${size}</div>`;
}

export function typeset(latex: string): Html {
  return new Html(katex.renderToString(latex, { strict: false }));
}
