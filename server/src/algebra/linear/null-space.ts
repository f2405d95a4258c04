import { indices } from '../lists.js';
import * as M from '../matrix.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { independentColumns, solveLinear } from './elimination.js';

/** A vector for each column that is a combination of earlier ones. Its last nonzero entry is a 1 at that column. */
export function nullSpace(a: M.Matrix, columns: number): Rational[][] {
  const independent = independentColumns(a);
  const free = indices(columns).filter((j) => !independent.includes(j));
  if (free.length === 0 || independent.length === 0) return free.map((j) => M.unit(columns, j));
  const negated = a.map((row) => free.map((j) => Q.neg(row[j])));
  return M.transpose(solveLinear(a, negated)?.X ?? []).map((vector, k) => vector.with(free[k], Q.ONE));
}
