/** Solves equations exactly, case by case. No nonnegative solution is lost: each is returned, or lies in a branch left open. */
import { nullSpace } from '../../../algebra/linear/null-space.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { rootsOf, signAt, valueAt } from '../../../algebra/roots/index.js';
import { attempt, spend } from '../../../algebra/steps.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import { realSolutions } from '../../../algebra/symbolic/real-solutions.js';
import { ACCURATE_BITS, activeIn, assign, pointOf } from './equations.js';
import type { Branch, Equations, Point } from './equations.js';

/** Why a case has no solution. A case that is contradictory whatever the signs has none of these. */
export type Infeasibility =
  /** The equations would need this expression to have a negative value. */
  | { readonly kind: 'negative'; readonly expression: Multivariate; readonly value: Rational; readonly exact: boolean }
  | { readonly kind: 'complex' };

export interface Elimination {
  readonly points: Point[];
  readonly open: Branch[];
  readonly infeasibilities: Infeasibility[];
}

/** Past these sizes a Gröbner basis is rarely within reach. */
const MOST_VARIABLES = 12;
const MOST_TERMS = 300;
/** Looking for scalings compares every pair of neighbouring terms, so it starts with a sample. */
const SAMPLED_TERMS = 6;

/** A rule splits a branch into cases, or does not apply. */
type Rule = (branch: Branch, infeasibilities: Infeasibility[]) => Branch[] | undefined;

function negative({ positive }: Branch, index: number, value: Rational, exact: boolean): Infeasibility {
  return { kind: 'negative', expression: [V.variable(index, positive.length)], value, exact };
}

/** Either the variable is zero, or it is known to be positive from here on. */
function zeroOrNot(branch: Branch, index: number): Branch[] {
  return [{ ...branch, positive: branch.positive.with(index, true) }, assign(branch, index, Q.ZERO)];
}

const contradiction: Rule = ({ polynomials, positive }) =>
  polynomials.some((each) => each.length === 1 && V.variablesOf(each).every((k) => positive[k])) ? [] : undefined;

const oneVariable: Rule = (branch, infeasibilities) => {
  for (const equation of branch.polynomials.toSorted((a, b) => a.length - b.length)) {
    const [index, ...others] = V.variablesOf(equation);
    if (others.length > 0) continue;
    const lowest = Math.min(V.lowestPower(equation, index), 0);
    const coefficients = new Array<Rational>(equation[0].degree - lowest + 1).fill(Q.ZERO);
    for (const { degree, coefficient } of equation) coefficients[degree - lowest] = coefficient;
    const roots = rootsOf(coefficients);
    const real = roots.filter((root) => root.real);
    if (real.some((root) => !root.exact && signAt(P.X, root) > 0)) continue;
    if (real.length < roots.length) infeasibilities.push({ kind: 'complex' });
    return real.flatMap((root) => {
      const value = valueAt(P.X, root);
      if (Q.isNegative(value)) infeasibilities.push(negative(branch, index, value, root.exact !== undefined));
      return Q.sign(value) < (branch.positive[index] ? 1 : 0) ? [] : [assign(branch, index, value)];
    });
  }
  return undefined;
};

/** Terms of one sign add up to zero only if each is zero. */
const oneSign: Rule = (branch, infeasibilities) => {
  const equation = branch.polynomials.find(V.hasOneSign);
  if (!equation) return undefined;
  const choices = equation.map((each) => V.variablesOf([each]).filter((k) => !branch.positive[k]));
  const fewest = choices.reduce((least, each) => (each.length < least.length ? each : least));
  if (fewest.length > 0) return zeroOrNot(branch, fewest[0]);
  const scaled = V.scale(equation, Q.inverse((equation.find((each) => !V.isConstant(each)) ?? equation[0]).coefficient));
  const [number, expression] = [scaled.find(V.isConstant), scaled.filter((each) => !V.isConstant(each))];
  if (number) infeasibilities.push({ kind: 'negative', expression, value: Q.neg(number.coefficient), exact: true });
  return [];
};

const commonFactor: Rule = (branch) => {
  for (const [k, equation] of branch.polynomials.entries()) {
    const index = V.variablesOf(equation).find((each) => V.lowestPower(equation, each) > 0);
    if (index === undefined) continue;
    if (!branch.positive[index]) return zeroOrNot(branch, index);
    const divided = V.timesTerm(equation, V.variable(index, branch.positive.length, -V.lowestPower(equation, index)));
    return [{ ...branch, polynomials: branch.polynomials.with(k, divided) }];
  }
  return undefined;
};

/** Where the equations keep their solutions under a scaling, as F/V does, one of its variables may be taken as 1 or 0. */
const scaling: Rule = (branch) => {
  const active = activeIn(branch);
  const rowsOf = (count: number): Rational[][] =>
    branch.polynomials.flatMap((each) => {
      spend(50 * Math.min(count, each.length) * active.length);
      return each.slice(1, count).map(({ powers }) => active.map((k) => Q.of(powers[k] - each[0].powers[k])));
    });
  if (nullSpace(rowsOf(SAMPLED_TERMS), active.length).length === 0) return undefined;
  const [direction] = nullSpace(rowsOf(Infinity), active.length);
  if (!direction) return undefined;
  const { integers } = Q.overCommonDenominator(direction);
  const powers = branch.values.map((_, k) => Q.of(integers[active.indexOf(k)] ?? 0n));
  const scaled = active.filter((k) => k < branch.unknowns && !Q.isZero(powers[k]));
  // The best to take as 1 is a share, and the worst a volume, which divides.
  const divides = (k: number): boolean => branch.polynomials.some((each) => V.lowestPower(each, k) < 0);
  const index = branch.shares.find((k) => scaled.includes(k)) ?? scaled.find((k) => !divides(k)) ?? scaled.at(0);
  if (index === undefined) return undefined;
  const one = assign({ ...branch, scalings: [...branch.scalings, powers] }, index, Q.ONE);
  return branch.positive[index] ? [one] : [one, assign(branch, index, Q.ZERO)];
};

const RULES = [contradiction, oneVariable, oneSign, commonFactor, scaling];

/** Solves what the rules leave, with a variable for each reciprocal. Undefined where the solutions are not finitely many. */
function solveAtOnce(branch: Branch): Omit<Elimination, 'open'> | undefined {
  const active = activeIn(branch);
  const inverted = active.filter((k) => branch.polynomials.some((each) => V.lowestPower(each, k) < 0));
  const size = active.length + inverted.length;
  const cleared = branch.polynomials.map((each) =>
    V.of(
      each.map(({ coefficient, powers }) =>
        V.term(coefficient, [...active.map((k) => Math.max(powers[k], 0)), ...inverted.map((k) => Math.max(0 - powers[k], 0))]),
      ),
    ),
  );
  const reciprocals = inverted.map((k, j) =>
    V.sub(V.timesTerm([V.variable(active.indexOf(k), size)], V.variable(active.length + j, size)), V.constant(Q.ONE, size)),
  );
  const solutions = realSolutions([...cleared, ...reciprocals], size, 2 * ACCURATE_BITS);
  if (!solutions) return undefined;
  const [points, infeasibilities]: [Point[], Infeasibility[]] = [[], solutions.complex ? [{ kind: 'complex' }] : []];
  for (const { values, exact } of solutions.real) {
    const fault = active.findIndex((_, j) => Q.isNegative(values[j]));
    if (fault >= 0) infeasibilities.push(negative(branch, active[fault], values[fault], exact));
    else if (active.every((k, j) => !branch.positive[k] || !Q.isZero(values[j])))
      points.push(pointOf(branch, new Map(active.map((k, j) => [k, values[j]])), exact));
  }
  return { points, infeasibilities };
}

export function wholeBranch(equations: Equations): Branch {
  const polynomials = equations.polynomials.filter((each) => each.length > 0);
  return { ...equations, polynomials, values: equations.positive.map(() => undefined), scalings: [] };
}

function split(branch: Branch, infeasibilities: Infeasibility[]): Branch[] | undefined {
  for (const rule of RULES) {
    const cases = rule(branch, infeasibilities);
    if (cases) return cases;
  }
  return undefined;
}

/** The rules get so many steps, and the Gröbner bases half as many again. */
export function eliminate(branches: readonly Branch[], steps: number): Elimination {
  const result: Elimination = { points: [], open: [], infeasibilities: [] };
  const [pending, hard]: Branch[][] = [branches.toReversed(), []];
  attempt(steps, () => {
    for (let branch = pending.at(-1); branch; branch = pending.at(-1)) {
      spend(2000);
      const cases = branch.polynomials.length > 0 ? split(branch, result.infeasibilities) : [];
      if (branch.polynomials.length === 0) result.points.push(pointOf(branch, new Map(), true));
      pending.splice(-1, 1, ...(cases ?? []).toReversed());
      if (!cases) hard.push(branch);
    }
  });
  for (const branch of hard) {
    const terms = branch.polynomials.reduce((count, each) => count + each.length, 0);
    const variables = activeIn(branch).length;
    const isSmall = terms <= MOST_TERMS && variables <= MOST_VARIABLES;
    const solved = isSmall ? attempt(steps / (2 * hard.length), () => solveAtOnce(branch)) : undefined;
    if (!solved) result.open.push(branch);
    result.points.push(...(solved?.points ?? []));
    result.infeasibilities.push(...(solved?.infeasibilities ?? []));
  }
  result.open.push(...pending.toReversed());
  return result;
}
