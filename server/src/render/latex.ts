/** Exact values as LaTeX that both amsmath and KaTeX read. */
import { formatExactDecimal, formatFraction } from '../algebra/format.js';
import type { Polynomial } from '../algebra/polynomial.js';
import * as U from '../algebra/quasi/polynomial.js';
import { comparePowers, termsIn } from '../algebra/quasi/terms.js';
import type { InDelay } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import type { QuasiFunction } from '../algebra/rational-function.js';
import type { Expression } from '../expression/tree.js';
import type { NamedMatrix } from '../systems/state-space.js';
import { asciiName, GREEK } from './identifiers.js';
import { withoutMiddle } from './lists.js';

export interface LatexSpelling {
  readonly x: string;
  /** The factor that stands for so many delays. */
  readonly delayed: (count: bigint) => string;
  /** As plain text, such as `-52/27` or `1.5e-7`. */
  readonly number: (value: Rational) => string;
  /** A longer polynomial loses its middle. */
  readonly mostTerms: number;
}

/** From a number in plain text, such as `-52/27` or `≈ 1.5e-7`. */
export function latexNumber(text: string): string {
  return text
    .replace('≈', '\\approx')
    .replace(/(\d+)\/(\d+)/, '\\frac{$1}{$2}')
    .replace(/e(-?\d+)$/, ' \\cdot 10^{$1}');
}

/** One exact style for numbers that stand together: decimals if they all have one, else fractions. */
export function exactStyle(values: readonly Rational[]): (value: Rational) => string {
  const areDecimals = values.every((value) => formatExactDecimal(value) !== undefined);
  return (value) => (areDecimals && formatExactDecimal(value)) || formatFraction(value);
}

/** The capitals that differ from Latin ones. LaTeX has no command for the others, nor for omicron. */
const GREEK_CAPITALS = /^(Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega)$/;

/** `k12` as k₁₂ and `τ` as its command. Only letters and digits get through; `foreign` spells a word outside ASCII. */
export function latexName(name: string, foreign = asciiName): string {
  const word = (text: string): string => {
    const ascii = asciiName(text);
    if ((GREEK.includes(ascii) && ascii !== 'omicron') || GREEK_CAPITALS.test(ascii)) return `{\\${ascii}}`;
    if (/^([A-Za-z]|\d+)$/.test(text)) return text;
    const letters = /^\w*$/.test(text) ? text : foreign(text);
    return `\\textit{${letters.replace(/[^\p{L}\p{N}_]/gu, '').replaceAll('_', '\\_')}}`;
  };
  const [, stem, index] = /^(\p{L}+)_([\p{L}\d]+)$/u.exec(name) ?? /^(\p{L}+)(\d+)$/u.exec(name) ?? [];
  return stem ? `${word(stem)}_{${word(index)}}` : word(name);
}

const LATEX_FUNCTIONS: Readonly<Record<string, string>> = {
  ln: '\\ln',
  log: '\\ln',
  log10: '\\log_{10}',
  sin: '\\sin',
  cos: '\\cos',
};

/** `number` spells the numbers that were not typed. */
export function latexExpression(a: Expression, number: (value: Rational) => string, name: (name: string) => string): string {
  const text = (part: Expression): string => latexExpression(part, number, name);
  const bracketed = (inner: string, isNeeded: boolean): string =>
    !isNeeded ? inner : inner.includes('\\frac') ? `\\left(${inner}\\right)` : `(${inner})`;
  const factor = (part: Expression): string => {
    const inner = text(part);
    return bracketed(inner, part.kind === 'sum' || inner[0] === '-');
  };
  const base = (part: Expression): string => {
    const inner = text(part);
    return bracketed(inner, !['name', 'constant', 'matrix', 'table'].includes(part.kind) && !/^[\d.]+$/.test(inner));
  };
  switch (a.kind) {
    case 'number':
      return latexNumber(a.text?.replace(/e\+?/i, 'e') ?? number(a.value));
    case 'name':
      return name(a.name);
    case 'constant':
      return a.name === 'pi' ? '{\\pi}' : '\\mathrm{e}';
    case 'negative':
      return `-${factor(a.inner)}`;
    case 'sum':
      return a.parts.map(text).join(' + ').replaceAll('+ -', '- ');
    case 'product':
      // Side by side, a number would run into the factor before it.
      return a.parts.map(factor).reduce((all, next) => `${all}${/^([\d.]|\\frac)/.test(next) ? ' \\cdot ' : '\\,'}${next}`);
    case 'quotient':
      return `\\frac{${text(a.above)}}{${text(a.below)}}`;
    case 'power':
      return `${base(a.base)}^{${text(a.exponent)}}`;
    case 'transpose':
      return `${base(a.inner)}^{\\mathsf{T}}`;
    case 'call': {
      const inside = a.parts.map(text).join(', ');
      if (a.callee === 'sqrt') return `\\sqrt{${inside}}`;
      if (a.callee === 'exp') return `\\mathrm{e}^{${inside}}`;
      return `${LATEX_FUNCTIONS[a.callee] ?? `\\operatorname{${a.callee}}`}${bracketed(inside, true)}`;
    }
    case 'matrix':
      return latexMatrix(a.rows.map((row) => row.map(text)));
    case 'table':
      return latexMatrix(a.values.map((row) => row.map((value) => latexNumber(number(value)))));
  }
}

export function latexMatrixName({ name, letter }: Pick<NamedMatrix, 'name' | 'letter'>): string {
  return name === letter ? letter : `${name[0]}_{${name.slice(1)}}`;
}

/** The rows of a `bmatrix`, one a line. Fractions need more room between rows than the environment gives. */
export function latexMatrix(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => `  ${row.join(' & ')}`);
  const has = (command: string): boolean => rows.some((row) => row.includes(command));
  const gap = has('\\dfrac') || has('\\displaystyle') ? '[3ex]' : has('\\frac') ? '[0.6ex]' : '';
  return `\\begin{bmatrix}\n${rows.join(` \\\\${gap}\n`)}\n\\end{bmatrix}`;
}

export function latexPower(name: string, power: number | bigint): string {
  return Number(power) === 0 ? '' : Number(power) === 1 ? ` ${name}` : ` ${name}^{${power}}`;
}

function latexBivariate(a: InDelay<Polynomial>, { x, delayed, number, mostTerms }: LatexSpelling): string {
  const terms = termsIn(a)
    .flatMap(({ coefficient: inX, power: delay }) =>
      inX.flatMap((value, power) => (Q.isZero(value) ? [] : [{ value, power, delay }])),
    )
    .sort((left, right) => right.power - left.power || comparePowers(right.delay, left.delay));
  const write = ({ value, power, delay }: (typeof terms)[number]): string => {
    const [size, powers] = [latexNumber(number(Q.abs(value))), latexPower(x, power) + (delay > 0 ? ` ${delayed(delay)}` : '')];
    const isUnit = Q.equals(Q.abs(value), Q.ONE) && powers !== '';
    return `${Q.isNegative(value) ? '-' : '+'} ${isUnit ? powers.trim() : size + powers}`;
  };
  const written =
    terms.length <= mostTerms
      ? terms.map(write)
      : withoutMiddle(terms, mostTerms - 1, 2)
          .map(write)
          .toSpliced(-2, 0, '+ \\cdots');
  return written.join(' ').replace(/^\+ /, '') || '0';
}

/** One dead time stands after its polynomial, not in each term. */
function latexNumerator(a: InDelay<Polynomial>, spelling: LatexSpelling): string {
  const [first, second] = U.from(a);
  const isCommon = first && !second && first.power > 0n && first.coefficient.filter((value) => !Q.isZero(value)).length > 1;
  return isCommon
    ? `(${latexBivariate([first.coefficient], spelling)}) ${spelling.delayed(first.power)}`
    : latexBivariate(a, spelling);
}

export function latexRationalFunction({ numerator, denominator }: QuasiFunction, spelling: LatexSpelling): string {
  const above = latexNumerator(numerator, spelling);
  return U.equals(denominator, U.ONE) ? above : `\\dfrac{${above}}{${latexBivariate(denominator, spelling)}}`;
}

/** As in `e^{-1.5 s}`, from the time in plain text. */
export function latexDelay(time: string): string {
  return `e^{-${time === '1' ? '' : latexNumber(time)} s}`;
}
