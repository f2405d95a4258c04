/** A share of a dose, such as a bioavailability, is at most 1 wherever a family of solutions leaves the choice, and the largest is 1. */
import * as Q from '../../algebra/rational.js';
import type { LogRange } from '../../fitting/starts.js';
import { eliminate, wholeBranch } from './equations/elimination.js';
import { assign, recognize, undeterminedAt } from './equations/equations.js';
import type { Equations, Point } from './equations/equations.js';
import { hasMember } from './equations/families.js';
import type { SolutionFamily } from './equations/families.js';
import { searchFamilies } from './equations/search.js';
import { familyOf } from './form/invariants.js';
import type { AlgebraicForm } from './form/algebraic-form.js';

/** The members of a family at which these shares are 1, as far as so many steps find them. */
function membersAt(
  form: AlgebraicForm,
  equations: Equations,
  family: SolutionFamily,
  ones: readonly number[],
  range: LogRange,
  steps: number,
): Point[] {
  const undetermined = undeterminedAt(family, family.values.length);
  const branch = family.values.reduce((rest, value, k) => {
    const known = ones.includes(k) ? Q.ONE : undetermined.includes(k) ? undefined : recognize(value);
    return known ? assign(rest, k, known) : rest;
  }, wholeBranch(equations));
  const { points, open } = eliminate([branch], steps);
  const found = open.length > 0 ? searchFamilies(open, [], (point) => familyOf(form, point), range, steps) : [];
  return [...points, ...found].filter(({ values }) => hasMember(family, values));
}

/** The same family, shown at a member with better shares if one is found. It sets the largest to 1, and repeats while any is above. */
export function withSharesUpToOne(
  form: AlgebraicForm,
  equations: Equations,
  family: SolutionFamily,
  range: LogRange,
  steps: number,
): SolutionFamily {
  const shares = undeterminedAt(family, equations.unknowns).filter((k) => equations.shares.includes(k));
  const above = ({ values }: Pick<Point, 'values'>): number[] =>
    shares.filter((k) => Q.compare(values[k], Q.ONE) > 0).sort((a, b) => Q.compare(values[b], values[a]));
  let [best, last]: Point[] = [family, family];
  for (const ones: number[] = []; above(last).length > 0 && ones.length < shares.length;) {
    ones.push(above(last)[0]);
    const members = membersAt(form, equations, family, ones, range, steps / shares.length);
    const [next] = members.sort((a, b) => above(a).length - above(b).length);
    if (!next) break;
    last = next;
    if (above(next).length < above(best).length) best = next;
  }
  const [largest] = shares.toSorted((a, b) => Q.compare(best.values[b], best.values[a]));
  if (shares.length > 0 && Q.compare(best.values[largest], Q.ONE) < 0) {
    // A member on the family's border would show a flow of zero that the transfer does not ask for.
    const isAsGood = (member: Point): boolean =>
      above(member).length === 0 &&
      (member.exact || !best.exact) &&
      member.values.every((value, k) => !Q.isZero(value) || Q.isZero(best.values[k]));
    best = membersAt(form, equations, family, [largest], range, steps).find(isAsGood) ?? best;
  }
  // The old values become a neighbour, so that what is undetermined still shows as such.
  const neighbours = [family.values, ...family.neighbours];
  return best === family ? family : { ...family, values: best.values, exact: best.exact, neighbours };
}
