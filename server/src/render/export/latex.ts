import { formatFraction, formatRational } from '../../algebra/format.js';
import type { Rational } from '../../algebra/rational.js';
import { latexEquations, latexMatrix, latexMatrixName, latexNumber } from '../latex.js';
import type { Report } from '../report.js';
import { commented, modelOf, remarksOn, sizedMatrices } from './model.js';
import type { Model } from './model.js';
import { asciiName } from './names.js';

/** amsmath refuses a wider `bmatrix` until it is told to expect one. */
const DEFAULT_COLUMNS = 10;
/** About as many matrix columns as fit across a page. */
const COLUMNS_IN_A_LINE = 10;

/** A fraction, except for a long decimal, which no one would want to read as one. */
function number(value: Rational): string {
  return latexNumber(value.d < 1_000_000n ? formatFraction(value) : formatRational(value));
}

function matrixLines({ system }: Model): string[] {
  const lines: string[][] = [];
  let used = Infinity;
  for (const named of sizedMatrices(system).filter(({ size }) => !size.includes(0))) {
    const width = named.size[1] + 1;
    if (used + width > COLUMNS_IN_A_LINE) [used, lines[lines.length]] = [0, []];
    used += width;
    lines[lines.length - 1].push(`${latexMatrixName(named)} = ${latexMatrix(named.matrix.map((row) => row.map(number)))}`);
  }
  return lines.map((line) => line.join(', \\quad\n'));
}

function display({ name, sample }: Report, model: Model): string {
  const timing = [
    ...(model.delay ? [`d = ${number(model.delay)}`] : []),
    ...(sample && model.system.domain === 'discrete' ? [`T_s = ${number(sample)}`] : []),
  ];
  const title = `\\text{${asciiName(name).replaceAll('_', '\\_')}}`;
  const lines = [title, latexEquations(model.system).join(', \\qquad '), ...matrixLines(model), ...timing];
  return `\\begin{gather*}\n${lines.join(' \\\\\n')}\n\\end{gather*}`;
}

/** A fragment for a document that loads amsmath. */
export function toLatex(reports: readonly Report[]): string {
  const models = reports.map(modelOf);
  const widest = models
    .flatMap((model) => (model ? sizedMatrices(model.system) : []))
    .reduce((most, { size }) => Math.max(most, size[1]), 0);
  const header = ['% Exported by Preal. Needs \\usepackage{amsmath}.'];
  if (widest > DEFAULT_COLUMNS) header.push(`\\setcounter{MaxMatrixCols}{${widest}}`);
  const blocks = reports.map((report, k) => {
    const model = models[k];
    return [...commented('%', remarksOn(report, model)), ...(model ? [display(report, model)] : [])].join('\n');
  });
  return `${[header.join('\n'), ...blocks].join('\n\n')}\n`;
}
