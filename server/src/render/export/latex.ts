/** Displayed matrices to paste into a document. Names stay in comments, so that no letter needs a font. */
import { formatExactDecimal, formatFraction } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import type { Rational } from '../../algebra/rational.js';
import { namedMatrices } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { latexMatrix, latexMatrixName, latexNumber } from '../latex.js';
import type { Report } from '../report.js';
import { commentOn, joinBlocks, systemOf } from './result.js';

/** amsmath stops at a wider matrix unless it is told. */
const AMSMATH_COLUMNS = 10;

/** A fraction, but for a decimal of many digits, such as a rounded irrational entry. */
function entry(value: Rational): string {
  const fraction = formatFraction(value);
  const decimal = value.d > 10_000n ? formatExactDecimal(value) : undefined;
  return latexNumber(decimal !== undefined && decimal.length < fraction.length ? decimal : fraction);
}

function display(system: StateSpace): string[] {
  const matrices = namedMatrices(system).filter(({ matrix }) => M.width(matrix) > 0);
  const widest = matrices.reduce((most, { matrix }) => Math.max(most, M.width(matrix)), 0);
  const equations = matrices.map((named) => `${latexMatrixName(named)} &= ${latexMatrix(M.map(named.matrix, entry))}`);
  return [
    ...(widest > AMSMATH_COLUMNS ? [`\\setcounter{MaxMatrixCols}{${widest}}`] : []),
    '\\begin{align*}',
    equations.join(' \\\\\n'),
    '\\end{align*}',
  ];
}

export function exportLatex(reports: readonly Report[]): string {
  const blocks = reports.map((report) => {
    const system = systemOf(report);
    return [...commentOn(report, '%'), ...(system ? display(system) : [])];
  });
  return joinBlocks([['% Exported by Preal. Needs \\usepackage{amsmath}.'], ...blocks]);
}
