/** The entries of a form that are not always zero, each with its place. */
import * as M from '../algebra/matrix.js';
import * as Q from '../algebra/rational.js';
import { spend } from '../algebra/steps.js';
import { isNumber } from '../expression/build.js';
import type { Expression, ExpressionMatrix } from '../expression/tree.js';
import type { EntryPosition } from '../systems/layout.js';

export interface FormEntry extends EntryPosition {
  readonly expression: Expression;
}

export function isDiagonal({ letter, delay, row, column }: EntryPosition): boolean {
  return letter === 'A' && delay === 0 && row === column;
}

export function nonzeroEntries(letter: EntryPosition['letter'], matrix: ExpressionMatrix, delay = 0): FormEntry[] {
  spend(50 + 20 * matrix.length * M.width(matrix));
  return matrix.flatMap((entries, row) =>
    entries.flatMap((expression, column) => (isNumber(expression, Q.ZERO) ? [] : { letter, delay, row, column, expression })),
  );
}
