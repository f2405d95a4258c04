/** Outputs that are nonnegative combinations of others need no states of their own. */
import { independentColumns } from '../../../algebra/linear/elimination.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Matrix } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { overDenominator } from '../../../systems/split.js';
import type { Transfer } from '../../../systems/transfer.js';
import { nonnegativeSupport } from '../../../numeric/nonnegative.js';
import { solveOnSupport } from '../rationalize.js';

/** Fewer rows, and nonnegative weights that combine them into all the rows, if there are such. */
export function essentialRows({ entries }: Transfer): { kept: number[]; weights: Matrix } | undefined {
  const columns = M.transpose(entries).map(overDenominator);
  const coefficients = entries.map((_, i) =>
    columns.flatMap(({ denominator, numerators }) => denominator.slice(1).map((__, k) => P.coefficient(numerators[i], k))),
  );
  const telling = independentColumns(coefficients);
  if (telling.length === entries.length) return undefined;
  const rows = coefficients.map((row) => telling.map((k) => row[k]));
  const weightsFor = (row: number, others: readonly number[]): Rational[] | undefined => {
    const vectors = others.map((other) => rows[other]);
    const support = nonnegativeSupport(M.map(vectors, Q.toFloat), rows[row].map(Q.toFloat));
    const weights = support && solveOnSupport(vectors, rows[row], support);
    return weights?.some(Q.isNegative) ? undefined : weights;
  };
  let kept = indices(rows.length);
  for (const row of kept.toReversed()) {
    const others = kept.filter((other) => other !== row);
    if (others.length >= telling.length && weightsFor(row, others)) kept = others;
  }
  const weights = rows.map((_, row) => (kept.includes(row) ? M.unit(kept.length, kept.indexOf(row)) : weightsFor(row, kept)));
  return kept.length < rows.length && weights.every((row) => row !== undefined) ? { kept, weights } : undefined;
}
