/** Matrices for languages that compute in floats. */
import { formatRational, formatRounded } from '../../algebra/format.js';
import type { Matrix } from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { namedMatrices } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';

/** Exact while that is readable. A longer fraction could overflow before it is divided, so it gets all the digits of a float. */
export function floatLiteral(value: Rational): string {
  return Q.bits(value) <= 200 ? formatRational(value) : formatRounded(value, 17);
}

/** Each row's entries, separated by commas and aligned with the other rows'. */
export function alignedRows(matrix: Matrix): string[] {
  const cells = matrix.map((row) => row.map(floatLiteral));
  const widths = cells[0].map((_, j) => cells.reduce((most, row) => Math.max(most, row[j].length), 0));
  return cells.map((row) => row.map((cell, j) => cell.padStart(widths[j])).join(', '));
}

export function rangeWarning(system: StateSpace): string[] {
  const isLost = (value: Rational): boolean => !Q.isZero(value) && [0, Infinity].includes(Math.abs(Q.toFloat(value)));
  const lost = namedMatrices(system).some(({ matrix }) => matrix.some((row) => row.some(isLost)));
  return lost ? ['WARNING: Some entries are too large or too small for a float.'] : [];
}
