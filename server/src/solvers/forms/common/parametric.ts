import * as M from '../../../algebra/matrix.js';
import type { Matrix } from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { numberOf } from '../../../expression/build.js';
import type { Expression } from '../../../expression/tree.js';
import type { Parametric } from '../../../verdicts/verdict.js';

function times(factor: Rational, entry: Expression): Expression {
  if (entry.kind === 'number') return numberOf(Q.mul(factor, entry.value));
  return Q.equals(factor, Q.ONE) ? entry : { kind: 'product', parts: [numberOf(factor), entry] };
}

/** The symbolic entries after the similarity of a monomial matrix. */
export function similarParametric({ parameters, matrices }: Parametric, monomial: Matrix): Parametric {
  const moves = monomial.map((row) => M.support(row).map((source) => ({ source, factor: row[source] }))[0]);
  const moveOf = (isState: boolean, index: number): (typeof moves)[number] =>
    isState ? moves[index] : { source: index, factor: Q.ONE };
  const moved = Object.entries(matrices).map(([name, matrix]) => [
    name,
    M.map(matrix, (_, i, j) => {
      const [row, column] = [moveOf('EAB'.includes(name[0]), i), moveOf('EAC'.includes(name[0]), j)];
      return times(Q.div(row.factor, column.factor), matrix[row.source][column.source]);
    }),
  ]);
  return { parameters, matrices: Object.fromEntries(moved) };
}
