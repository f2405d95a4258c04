/** Exact values as typeset mathematics of bounded size. */
import katex from 'katex';
import type { Bivariate } from '../../algebra/bivariate.js';
import { formatFraction, formatRational, formatRounded } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { latexMatrix, latexNumber } from '../latex.js';
import type { NumberStyle } from '../report.js';
import { elide, Html } from './html.js';

const LONGEST_NUMBER = 15;
const DIGITS = 6;
const MOST_TERMS = 9;

type Grid<T> = readonly (readonly T[])[];

export function typeset(latex: string): Html {
  const rendered = katex.renderToString(latex, { throwOnError: false, strict: false, trust: false });
  // The page's policy forbids style attributes, so its script applies these through the object model.
  return new Html(`<span class="formula">${rendered.replaceAll(' style="', ' data-style="')}</span>`);
}

/** A name of the user's, which holds no command of LaTeX whatever it is. */
export function latexName(name: string): string {
  const letters = [...name.replace(/[^\p{L}\p{N}_]/gu, '')].slice(0, 24);
  return letters.length === 1 && letters[0] !== '_' ? letters[0] : `\\mathit{${letters.join('').replaceAll('_', '\\_')}}`;
}

function power(base: string, exponent: number): string {
  return exponent === 0 ? '' : exponent === 1 ? ` ${base}` : ` ${base}^{${exponent}}`;
}

function grid<T>(rows: Grid<T>, most: number, cell: (value: T) => string): string {
  const columns = elide([...rows[0].keys()], most);
  const shown = elide(rows, most).map((row) =>
    columns.map((j) => (j === undefined ? (row ? '\\cdots' : '\\ddots') : row ? cell(row[j]) : '\\vdots')),
  );
  const isElided = Math.max(rows.length, M.width(rows)) > most;
  return latexMatrix(shown) + (isElided ? `_{${rows.length} \\times ${M.width(rows)}}` : '');
}

export class Typesetter {
  /** Whether some number was shown with fewer digits than it has. */
  rounded = false;

  constructor(
    private readonly style: NumberStyle,
    readonly variable: string,
    readonly delayName: string,
  ) {}

  /** As plain text. */
  spell(value: Rational, longest = LONGEST_NUMBER, digits = DIGITS): string {
    if (this.style !== 'decimals' && Q.bits(value) < 400) {
      const exact = this.style === 'fractions' ? formatFraction(value) : formatRational(value);
      if (exact.length <= longest) return exact;
    }
    const text = formatRounded(value, digits);
    this.rounded ||= !Q.equals(Q.parse(text), value);
    return text;
  }

  number(value: Rational): string {
    return latexNumber(this.spell(value));
  }

  matrix(rows: M.Matrix): string {
    return grid(rows, 12, (value) => this.number(value));
  }

  polynomial(a: Bivariate, most = MOST_TERMS): string {
    const terms = a
      .flatMap((inX, k) => inX.flatMap((value, i) => (Q.isZero(value) ? [] : [{ value, i, k }])))
      .sort((left, right) => right.i - left.i || right.k - left.k);
    const texts = elide(terms, most).map((term) => {
      if (!term) return '+ \\cdots';
      const powers = power(latexName(this.delayName), term.k) + power(this.variable, term.i);
      const size = Q.abs(term.value);
      return `${Q.isNegative(term.value) ? '-' : '+'} ${powers && Q.equals(size, Q.ONE) ? '' : this.number(size)}${powers}`;
    });
    return texts.join(' ').replace(/^\+ /, '') || '0';
  }

  /** A single function stands without brackets. */
  functions(rows: Grid<RationalFunction>): string {
    const cells = rows.length * M.width(rows);
    if (cells === 0) return '';
    const cell = (value: RationalFunction): string => {
      const [numerator, denominator] = [value.numerator, value.denominator].map((a) =>
        this.polynomial(a, cells > 4 ? 5 : MOST_TERMS),
      );
      return denominator === '1' ? numerator : `\\dfrac{${numerator}}{${denominator}}`;
    };
    if (cells === 1) return cell(rows[0][0]);
    return grid(rows, rows.every((row) => row.every(F.asConstant)) ? 10 : 5, cell);
  }
}
