/** Families of solutions. Two solutions are of one family only if they agree in all its invariants. */
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { groebnerBasis, normalForm } from '../../../algebra/symbolic/groebner.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import type { Expression } from '../../../expression/tree.js';
import { activeIn, areClose, recognize, undeterminedAt } from './equations.js';
import type { Branch, Point } from './equations.js';

/** A solution, and what all others that it is joined to have in common with it. An isolated solution is a family too. */
export interface SolutionFamily extends Point {
  /** Each is zero all over the family. They have no negative powers, so that they hold at its border too. */
  readonly equations: readonly Multivariate[];
  /** Whether their coefficients are exact, and not only accurate. */
  readonly isRational: boolean;
  /** Whether there are as many as its dimension calls for. Otherwise two families might share them all. */
  readonly isDefined: boolean;
  /** The invariants that are reported, as in "only F/V = 0.05". */
  readonly fixed: readonly Expression[];
}

/** Floats that agree so far are taken for one solution. At a multiple root a descent has no more digits. */
const SAME_IN_FLOATS = 1e-5;

/** Multiplied by the least monomial that leaves no negative power. */
function cleared(a: Multivariate): Multivariate {
  const powers = a[0]?.powers.map((_, k) => Math.max(0 - V.lowestPower(a, k), 0));
  return powers ? V.timesTerm(a, V.term(Q.ONE, powers)) : a;
}

/** The family whose invariants are the point's determined variables and these further functions. */
export function familyWith(point: Point, functions: readonly Multivariate[] = []): SolutionFamily {
  const { values, exact } = point;
  const undetermined = undeterminedAt(point, values.length);
  const variables = values.flatMap((_, k) => (undetermined.includes(k) ? [] : [[V.variable(k, values.length)]]));
  const invariants = [...variables, ...functions].map((each) => {
    const value = V.evaluate(each, values);
    return { each, value, known: exact ? value : recognize(value) };
  });
  return {
    ...point,
    equations: invariants.map(({ each, value, known }) => cleared(V.sub(each, V.constant(known ?? value, values.length)))),
    isRational: invariants.every(({ known }) => known),
    isDefined: undetermined.length <= point.dimension,
    fixed: [],
  };
}

export function hasMember({ equations }: SolutionFamily, values: readonly Rational[]): boolean {
  const side = (a: Multivariate, sign: number): Rational =>
    V.evaluate(
      a.filter(({ coefficient }) => Q.sign(coefficient) === sign),
      values,
    );
  return equations.every((each) => areClose(side(each, 1), Q.neg(side(each, -1))));
}

/** Whether the point, and with it the family that it lies in, has the invariants of this family. */
export function contains(family: SolutionFamily, { values, neighbours }: Point): boolean {
  return [values, ...neighbours].every((each) => hasMember(family, each));
}

/** Whether the end of a descent looks like a member. It never reaches a zero, so zeros are not compared. */
export function resembles({ equations }: SolutionFamily, logs: Float64Array): boolean {
  return equations.every((each) => {
    const terms = each.map(({ coefficient, powers }) =>
      powers.reduce((value, power, k) => (power === 0 ? value : value * Math.exp(power * logs[k])), Q.toFloat(coefficient)),
    );
    const [sum, size] = [terms, terms.map(Math.abs)].map((parts) => parts.reduce((total, part) => total + part, 0));
    return each.length === 1 || Math.abs(sum) <= SAME_IN_FLOATS * size;
  });
}

/** Whether a scaling multiplies all terms alike, and so keeps the polynomial's zeros. */
function isHomogeneous(a: Multivariate, scaling: readonly Rational[]): boolean {
  const weights = a.map(({ powers }) => Q.sum(powers.map((power, k) => Q.mul(Q.of(power), scaling[k]))));
  return weights.every((weight) => Q.equals(weight, weights[0]));
}

/**
 * Proves that every solution of a branch lies in one of the families. A solution outside them would break one equation g
 * of each, so that g·t = 1 for some t. For each choice of such equations, a Gröbner basis must show a contradiction.
 */
export function areExhaustive(families: readonly SolutionFamily[], branch: Branch): boolean {
  const inBranch = (a: Multivariate): Multivariate =>
    branch.values.reduce((rest, value, k) => (value ? V.substitute(rest, k, value) : rest), a);
  const candidates = families
    .filter(({ isDefined, isRational }) => isDefined && isRational)
    .filter(({ equations }) => equations.every((each) => branch.scalings.every((scaling) => isHomogeneous(each, scaling))))
    .map(({ equations }) => equations.map(inBranch).filter((each) => each.length > 0))
    .filter((equations) => !equations.some((each) => each.every(V.isConstant)));
  if (candidates.length === 0) return false;
  const positive = activeIn(branch).filter((k) => branch.positive[k]);
  const count = branch.values.length;
  const size = count + candidates.length + positive.length;
  const nonzero = (a: Multivariate, index: number): Multivariate =>
    V.sub(V.timesTerm(a, V.variable(count + index, size)), V.constant(Q.ONE, size));
  const isContradictory = (polynomials: readonly Multivariate[], index: number): boolean => {
    const basis = groebnerBasis(polynomials);
    if (basis[0]?.[0].degree === 0) return true;
    const broken = candidates.at(index)?.map((each) => normalForm(V.resize(each, size), basis));
    return broken?.every((each) => each.length === 0 || isContradictory([...basis, nonzero(each, index)], index + 1)) ?? false;
  };
  const divisors = positive.map((k, j) => nonzero([V.variable(k, size)], candidates.length + j));
  return isContradictory([...branch.polynomials.map((each) => V.resize(cleared(each), size)), ...divisors], 0);
}
