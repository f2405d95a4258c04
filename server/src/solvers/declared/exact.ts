/** The values at which a form has exactly a given transfer. */
import * as B from '../../algebra/bivariate.js';
import * as Q from '../../algebra/rational.js';
import * as V from '../../algebra/symbolic/multivariate.js';
import { rangeOf } from '../../fitting/starts.js';
import type { LogRange } from '../../fitting/starts.js';
import { within } from '../search/budget.js';
import type { Progress } from '../search/budget.js';
import { entriesOf } from '../../systems/transfer.js';
import type { Transfer } from '../../systems/transfer.js';
import { eliminate, wholeBranch } from './equations/elimination.js';
import type { Elimination } from './equations/elimination.js';
import { activeIn, undeterminedAt } from './equations/equations.js';
import type { Equations, Point } from './equations/equations.js';
import { areExhaustive, contains, hasMember } from './equations/families.js';
import type { SolutionFamily } from './equations/families.js';
import { MOST_SOLUTIONS, searchFamilies } from './equations/search.js';
import { modalObjective } from './fit/modes.js';
import { equationsOf, expand } from './form/expansion.js';
import type { Expansion } from './form/expansion.js';
import { familyOf } from './form/invariants.js';
import type { AlgebraicForm } from './form/algebraic-form.js';
import { withSharesUpToOne } from './shares.js';

/** Of the budget. The descents get the most, since they are all that a large form has. */
const SHARES = {
  equations: 0.05,
  eliminate: 0.015,
  spare: 0.05,
  /** For each of many cases with zeros. */
  spareCase: 0.00375,
  guide: 0.02,
  search: 0.5,
  prove: 0.15,
  cover: 0.015,
  /** A search that knows a solution spends only a twenty-fifth of this. */
  recheck: 0.02,
  /** For each family. */
  shares: 0.005,
};
/** Families are compared in pairs. Some turn out to be one, so more are compared than are listed. */
const MOST_COMPARED = 3 * MOST_SOLUTIONS;

function withZero(form: AlgebraicForm, index: number): AlgebraicForm {
  const { nonzeros, constraints, names } = form;
  return {
    ...form,
    nonzeros: nonzeros
      .map((nonzero) => ({ ...nonzero, value: V.substitute(nonzero.value, index, Q.ZERO) }))
      .filter(({ value }) => value.length > 0),
    constraints: { ...constraints, polynomials: [[V.variable(index, names.length)], ...constraints.polynomials] },
  };
}

/** The most poles that an entry of the form has beyond the transfer's. Negative where some entry cannot be matched. */
function sparePoles(expansion: Expansion, { entries }: Transfer): number {
  const spare = entriesOf(expansion).map(({ value, entry }) => {
    const { numerator, denominator } = entries[entry.row][entry.column];
    if (value.numerator.length === 0) return B.isZero(numerator) ? 0 : -1;
    return value.denominator[0].power - B.degreeInX(denominator);
  });
  return spare.some((count) => count < 0) ? -1 : Math.max(...spare);
}

/**
 * The plainest solutions of a form with states to spare cut those states off by a zero or a few. Descents would rather
 * find a pole that cancels against a zero of the transfer, so these cases are set up by themselves.
 */
function casesWithZeros(form: AlgebraicForm, transfer: Transfer, candidates: readonly number[], budget: number): Elimination[] {
  const cases: Elimination[] = [];
  within(budget, SHARES.spare, () => {
    for (let level = [{ form, rest: candidates }]; level.length > 0 && cases.every(({ points }) => points.length === 0);) {
      level = level.flatMap(({ form: outer, rest }) =>
        rest.flatMap((index, k) => {
          const inner = withZero(outer, index);
          const expansion = expand(inner);
          const spare = sparePoles(expansion, transfer);
          if (spare === 0)
            cases.push(eliminate([wholeBranch(equationsOf(inner, expansion, transfer))], SHARES.spareCase * budget * 1e6));
          return spare > 0 ? [{ form: inner, rest: rest.slice(k + 1) }] : [];
        }),
      );
    }
  });
  return cases;
}

export interface ExactSolutions extends Pick<Elimination, 'infeasibilities'> {
  /** Those that leave least open come first. */
  readonly families: readonly SolutionFamily[];
  /** It is proved that every solution lies in one of them, and a search from scratch has found none that does not. */
  readonly isComplete: boolean;
}

/**
 * Leaves out each family that lies in another, as the border of one does. Elimination's cases do not overlap, so its
 * families are merged only where the invariants prove it.
 */
function distinct(
  eliminated: readonly SolutionFamily[],
  searched: readonly SolutionFamily[],
  unknowns: number,
): SolutionFamily[] {
  const kept: SolutionFamily[] = [];
  for (const family of [...eliminated, ...searched].sort((a, b) => b.dimension - a.dimension)) {
    if (kept.length > MOST_COMPARED) break;
    if (!kept.some((old) => (old.isDefined || searched.includes(family)) && contains(old, family))) kept.push(family);
  }
  return kept.sort((a, b) => undeterminedAt(a, unknowns).length - undeterminedAt(b, unknowns).length);
}

/** The second check of a complete list: descents on the equations as they were before any elimination. */
export function missedFamilies(
  form: AlgebraicForm,
  equations: Equations,
  families: readonly SolutionFamily[],
  range: LogRange,
  steps: number,
): SolutionFamily[] {
  const whole = wholeBranch(equations);
  if (whole.polynomials.length === 0) return [];
  const found = searchFamilies([whole], families, (point) => familyOf(form, point), range, steps);
  return found.filter(({ values }) => !families.some((family) => hasMember(family, values)));
}

/** Without `mustProve`, no steps are spent on a proof that the list is complete. Undefined where the equations are too large. */
export function solveExactly(
  form: AlgebraicForm,
  expansion: Expansion,
  transfer: Transfer,
  { budget, progress, mustProve }: { budget: number; progress: Progress; mustProve: boolean },
): ExactSolutions | undefined {
  const steps = budget * 1e6;
  const equations = within(budget, SHARES.equations, () => equationsOf(form, expansion, transfer));
  if (!equations) return undefined;
  const [range, toFamily] = [rangeOf(transfer), (point: Point): SolutionFamily => familyOf(form, point)];
  const familiesOf = (points: readonly Point[]): SolutionFamily[] => points.slice(0, MOST_COMPARED + 1).map(toFamily);
  let { points, infeasibilities, open } = eliminate([wholeBranch(equations)], SHARES.eliminate * steps);
  let [eliminated, searched] = [familiesOf(points), [] as SolutionFamily[]];
  if (open.length > 0) {
    progress('Searching for values of the unknowns', 0.1);
    const candidates = activeIn(equations).filter((k) => k < equations.unknowns && !equations.positive[k]);
    const cases = sparePoles(expansion, transfer) > 0 ? casesWithZeros(form, transfer, candidates, budget) : [];
    searched = familiesOf(cases.flatMap((each) => each.points));
    const guide = within(budget, SHARES.guide, () => modalObjective(form, transfer));
    const branches = [...cases.flatMap((each) => each.open), ...open];
    searched.push(...searchFamilies(branches, [...eliminated, ...searched], toFamily, range, SHARES.search * steps, guide));
  }
  if (eliminated.length + searched.length === 0 && open.length > 0 && mustProve) {
    progress('Looking for a proof that there are no values', 0.6);
    const longer = eliminate(open, SHARES.prove * steps);
    [points, open, infeasibilities] = [longer.points, longer.open, [...infeasibilities, ...longer.infeasibilities]];
    eliminated = familiesOf(points);
  }
  const families = distinct(eliminated, searched, equations.unknowns);
  // Elimination has already tried a Gröbner basis on each open case, which settles one with isolated solutions alone.
  const isCovered = (): boolean =>
    families.some(({ dimension }) => dimension > 0) && open.every((branch) => areExhaustive(families, branch));
  const isListed = (mustProve || families.length === 0) && points.length <= MOST_COMPARED && families.length <= MOST_SOLUTIONS;
  const isProved = isListed && (open.length === 0 || within(budget, SHARES.cover, isCovered) === true);
  const missed = isProved && families.length > 0 ? missedFamilies(form, equations, families, range, SHARES.recheck * steps) : [];
  return {
    families: [...families, ...missed]
      .slice(0, MOST_SOLUTIONS)
      .map((family) => withSharesUpToOne(form, equations, family, range, SHARES.shares * steps)),
    isComplete: isProved && missed.length === 0,
    infeasibilities,
  };
}
