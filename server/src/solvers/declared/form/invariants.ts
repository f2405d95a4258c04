/** What stays the same along the family that a solution lies in. */
import { independentColumns } from '../../../algebra/linear/elimination.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import { areClose, recognize, undeterminedAt } from '../equations/equations.js';
import type { Point } from '../equations/equations.js';
import { familyWith } from '../equations/families.js';
import type { SolutionFamily } from '../equations/families.js';
import { combinationsOf, expressionOf, polynomialOf } from './combinations.js';
import type { FixedCombination } from './combinations.js';
import { jacobianTest } from './freedom.js';
import { withDefined } from './algebraic-form.js';
import type { AlgebraicForm } from './algebraic-form.js';

/** Floats pass over the combinations that clearly change. They are good to a few times 1e-16. */
const SAME_IN_FLOATS = 1e-12;
/** Enough to keep an irrational value away from every special one, and short enough for exact ranks. */
const DIGITS_FOR_RANK = 15;

function isInvariant(a: Multivariate, { values, neighbours }: Point): boolean {
  const value = V.evaluate(a, values);
  return neighbours.every((other) => areClose(value, V.evaluate(a, other)));
}

/** Each must have one value at the point and its neighbours, and must also pass the independent test by the Jacobian. */
function fixedCombinations(form: AlgebraicForm, point: Point, undetermined: readonly number[]): FixedCombination[] {
  const { values, neighbours, exact } = point;
  const [here, ...others] = [values, ...neighbours].map((each) => each.map(Q.toFloat));
  const roughly = ({ kind, members, signs }: FixedCombination, at: readonly number[]): number =>
    members.reduce((value, k, j) => (kind === 'sum' ? value + at[k] : value * at[k] ** signs[j]), kind === 'sum' ? 0 : 1);
  const held = form.structure.unknowns.flatMap((_, k) =>
    undetermined.includes(k) ? [] : [[k, exact ? values[k] : recognize(values[k])] as const],
  );
  const passesJacobian = jacobianTest(form, new Map(held));
  return combinationsOf(
    undetermined,
    (each) =>
      others.every((other) => Math.abs(roughly(each, other) / roughly(each, here) - 1) < SAME_IN_FLOATS) &&
      isInvariant(polynomialOf(each, values.length), point) &&
      passesJacobian(each),
  );
}

/** How many of the functions are independent in these variables. It may come out too low, which only loses a claim. */
function rankOf(
  form: AlgebraicForm,
  functions: readonly Multivariate[],
  variables: readonly number[],
  { values }: Point,
): number {
  const short = (value: Rational): Rational => recognize(value) ?? Q.fromDigits(Q.toFloat(value), DIGITS_FOR_RANK);
  const at = withDefined(form, values.slice(0, form.constraints.unknowns).map(short));
  if (!at || functions.length === 0) return 0;
  return independentColumns(
    M.build(functions.length, variables.length, (i, j) => V.evaluate(V.derivative(functions[i], variables[j]), at)),
  ).length;
}

/** The invariants are the determined variables, simple combinations of the others, and the entries that stay the same. */
export function familyOf(form: AlgebraicForm, point: Point): SolutionFamily {
  const { nonzeros, constraints, names } = form;
  const variables = undeterminedAt(point, names.length);
  if (variables.length <= 1) return familyWith(point);
  const combinations = fixedCombinations(form, point, undeterminedAt(point, constraints.unknowns));
  const entries = nonzeros
    .map(({ value }) => value)
    .filter((value) => V.variablesOf(value).some((k) => variables.includes(k)) && isInvariant(value, point));
  const functions = [...combinations.map((each) => polynomialOf(each, names.length)), ...entries];
  const rank = rankOf(form, [...functions, ...constraints.polynomials], variables, point);
  return {
    ...familyWith(point, functions),
    isDefined: rank + point.dimension >= variables.length,
    fixed: combinations.map((each) => expressionOf(each, names)),
  };
}
