/** Exact values as LaTeX that both amsmath and KaTeX read. */
import * as B from '../algebra/bivariate.js';
import type { Bivariate } from '../algebra/bivariate.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import type { RationalFunction } from '../algebra/rational-function.js';
import type { NamedMatrix } from '../systems/state-space.js';

export interface LatexSpelling {
  readonly x: string;
  readonly w: string;
  /** As plain text, such as `-52/27` or `1.5e-7`. */
  readonly number: (value: Rational) => string;
  /** A longer polynomial loses its middle. */
  readonly mostTerms: number;
}

/** From a number in plain text, such as `-52/27` or `1.5e-7`. */
export function latexNumber(text: string): string {
  return text.replace(/(\d+)\/(\d+)/, '\\frac{$1}{$2}').replace(/e(-?\d+)$/, ' \\cdot 10^{$1}');
}

export function latexMatrixName({ name, letter, delay }: NamedMatrix): string {
  return name === letter ? letter : `${letter}_{${delay}}`;
}

/** The rows of a `bmatrix`, one a line. Fractions need more room between rows than the environment gives. */
export function latexMatrix(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => `  ${row.join(' & ')}`);
  const has = (command: string): boolean => rows.some((row) => row.includes(command));
  const gap = has('\\dfrac') ? '[3ex]' : has('\\frac') ? '[0.6ex]' : '';
  return `\\begin{bmatrix}\n${rows.join(` \\\\${gap}\n`)}\n\\end{bmatrix}`;
}

function latexPower(name: string, power: number): string {
  return power === 0 ? '' : power === 1 ? ` ${name}` : ` ${name}^{${power}}`;
}

function latexBivariate(a: Bivariate, { x, w, number, mostTerms }: LatexSpelling): string {
  const terms = a
    .flatMap((inX, delay) => inX.flatMap((value, power) => (Q.isZero(value) ? [] : [{ value, power, delay }])))
    .sort((left, right) => right.power - left.power || right.delay - left.delay);
  const write = ({ value, power, delay }: (typeof terms)[number]): string => {
    const [size, powers] = [latexNumber(number(Q.abs(value))), latexPower(w, delay) + latexPower(x, power)];
    const isUnit = Q.equals(Q.abs(value), Q.ONE) && powers !== '';
    return `${Q.isNegative(value) ? '-' : '+'} ${isUnit ? powers.trim() : size + powers}`;
  };
  const written =
    terms.length <= mostTerms
      ? terms.map(write)
      : [...terms.slice(0, mostTerms - 3).map(write), '+ \\cdots', ...terms.slice(-2).map(write)];
  return written.join(' ').replace(/^\+ /, '') || '0';
}

export function latexRationalFunction({ numerator, denominator }: RationalFunction, spelling: LatexSpelling): string {
  const above = latexBivariate(numerator, spelling);
  return B.equals(denominator, B.ONE) ? above : `\\dfrac{${above}}{${latexBivariate(denominator, spelling)}}`;
}
