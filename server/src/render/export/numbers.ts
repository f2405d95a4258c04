/** Numbers for languages that compute in floats. */
import { formatRational, formatRounded } from '../../algebra/format.js';
import * as Z from '../../algebra/integer.js';
import type { Matrix } from '../../algebra/matrix.js';
import type { Rational } from '../../algebra/rational.js';

/** Exact while a float holds numerator and denominator; longer ones could overflow before they are divided. */
export function floatLiteral(value: Rational): string {
  return Math.max(Z.bitLength(value.n), Z.bitLength(value.d)) <= 53 ? formatRational(value) : formatRounded(value, 17);
}

/** Each row's entries, aligned in columns and separated by commas. */
export function floatRows(matrix: Matrix): string[] {
  const cells = matrix.map((row) => row.map(floatLiteral));
  const widths = cells[0].map((_, j) => cells.reduce((most, row) => Math.max(most, row[j].length), 0));
  return cells.map((row) => row.map((cell, j) => cell.padStart(widths[j])).join(', '));
}
