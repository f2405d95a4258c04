/** The pattern check of a written body: whether its matrices are the form's at some nonnegative values. */
import { counted, formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import * as V from '../../algebra/symbolic/multivariate.js';
import type { Structure } from '../../verdicts/structure.js';
import { within } from '../search/budget.js';
import type { Place } from '../../systems/verifier/finding.js';
import { inputsOf, namedMatrices, orderOf, outputsOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { entriesOf } from '../../systems/transfer.js';
import { DEFAULT_BUDGET, pastBudget } from '../../verdicts/budget.js';
import { eliminate, wholeBranch } from './equations/elimination.js';
import { assign, recognize } from './equations/equations.js';
import type { Equations, Point } from './equations/equations.js';
import { familyWith } from './equations/families.js';
import { searchFamilies } from './equations/search.js';
import { algebraicFormOf } from './form/algebraic-form.js';
import type { AlgebraicForm } from './form/algebraic-form.js';
import { dividesByZero, sayInfeasibilities } from './wording.js';

export type PatternMatch =
  | { readonly fits: 'yes' }
  | {
      readonly fits: 'no' | 'undecided';
      readonly reason: string;
      readonly place?: Place;
      /** Where the reason starts with the name of an entry: the rest of it. */
      readonly afterEntry?: string;
    };

/** Of the budget. Matching entries is far easier than matching a transfer. */
const SHARES = { eliminate: 0.05, search: 0.1, confirm: 0.02 };
/** Of the solutions that descents find, so many are tried exactly. One is enough for a proof. */
const MOST_TRIED = 3;

function sizeFault({ structure, order, inputs, outputs }: AlgebraicForm, body: StateSpace): string | undefined {
  if (body.domain !== structure.domain)
    return `The form ${structure.name} is in ${structure.domain} time, and these matrices are not.`;
  if (body.E && !M.equals(body.E, M.identity(orderOf(body)))) return `The form ${structure.name} has no matrix E.`;
  const sizes = [
    [order, orderOf(body), 'state'],
    [inputs, inputsOf(body), 'input'],
    [outputs, outputsOf(body), 'output'],
  ] as const;
  const fault = sizes.find(([wanted, given]) => wanted !== given);
  return fault && `The form ${structure.name} has ${counted(fault[0], fault[2])}, and these matrices have ${fault[1]}.`;
}

/** The first entry that the form has as a number, and the body as another. */
function numberFault({ structure, nonzeros }: AlgebraicForm, body: StateSpace, areRanks: boolean): PatternMatch | undefined {
  const byPlace = new Map(
    nonzeros.map((nonzero) => [`${nonzero.letter} ${nonzero.delay} ${nonzero.row} ${nonzero.column}`, nonzero.value]),
  );
  for (const { name, letter, delay, power, matrix } of namedMatrices(body)) {
    for (const { value, entry } of letter === 'E' ? [] : entriesOf(matrix)) {
      const terms = byPlace.get(`${letter} ${delay} ${entry.row} ${entry.column}`) ?? [];
      const wanted = terms.at(0)?.coefficient ?? Q.ZERO;
      if (!terms.every(V.isConstant) || Q.equals(value, wanted)) continue;
      const matrixName = !areRanks ? name : delay > 0 ? `A delayed term of ${letter}` : letter;
      const where = `${matrixName}(${entry.row + 1}, ${entry.column + 1})`;
      const afterEntry = ` is ${formatBrief(value)}, but in the form ${structure.name} it is ${formatBrief(wanted)}.`;
      return { fits: 'no', reason: where + afterEntry, afterEntry, place: { letter, power, entry } };
    }
  }
  return undefined;
}

function pointsLike(equations: Equations, { values }: Point, steps: number): Point[] {
  const known = values.map(recognize);
  const branch = known.reduce((rest, value, k) => (value ? assign(rest, k, value) : rest), wholeBranch(equations));
  return eliminate([branch], steps).points;
}

function match(structure: Structure, body: StateSpace, steps: number, areRanks: boolean): PatternMatch {
  const form = algebraicFormOf(structure, false);
  if (!form) return { fits: 'no', reason: dividesByZero(structure) };
  const reason = sizeFault(form, body);
  if (reason) return { fits: 'no', reason };
  const fault = numberFault(form, body, areRanks);
  if (fault) return fault;
  const { nonzeros, constraints, names } = form;
  const given = nonzeros.map(
    ({ letter, delay, row, column }) => (letter === 'C' ? body.C : body[letter][delay])?.[row][column] ?? Q.ZERO,
  );
  const matching = nonzeros.map(({ value }, k) => V.sub(value, V.constant(given[k], names.length)));
  const equations = { ...constraints, polynomials: [...matching, ...constraints.polynomials] };
  const { points, open, infeasibilities } = eliminate([wholeBranch(equations)], SHARES.eliminate * steps);
  if (points.length > 0) return { fits: 'yes' };
  if (open.length === 0) {
    const cause = sayInfeasibilities(infeasibilities, form) ?? 'Its entries would have to disagree about them.';
    return { fits: 'no', reason: `No nonnegative values of the unknowns of ${structure.name} give these matrices. ${cause}` };
  }
  const logs = given.filter((value) => !Q.isZero(value)).map((value) => Math.log(Math.abs(Q.toFloat(value))));
  const range = { low: Math.min(...logs, 0) - 1, high: Math.max(...logs, 0) + 1 };
  const found = searchFamilies(open, [], familyWith, range, SHARES.search * steps);
  // Floats prove nothing, so elimination takes over from the values among theirs that are short fractions.
  return found.slice(0, MOST_TRIED).some((point) => pointsLike(equations, point, SHARES.confirm * steps).length > 0)
    ? { fits: 'yes' }
    : { fits: 'undecided', reason: `No exact values of the unknowns of ${structure.name} were found that give these matrices.` };
}

/** With `areRanks`, the delays are numbered only by their order, so those numbers would mean nothing in a message. */
export function fitsStructure(
  structure: Structure,
  body: StateSpace,
  budget: number = DEFAULT_BUDGET,
  areRanks = false,
): PatternMatch {
  const fit = within(budget, 1, () => match(structure, body, budget * 1e6, areRanks));
  return fit ?? { fits: 'undecided', reason: pastBudget(`Comparing these matrices with the form ${structure.name}`, budget) };
}
