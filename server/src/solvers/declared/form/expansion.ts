/** The transfer of a form in terms of its unknowns, and the equations that make it a given one. */
import type { Bivariate } from '../../../algebra/bivariate.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { spend } from '../../../algebra/steps.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import { entriesOf } from '../../../systems/transfer.js';
import type { Entry, Transfer } from '../../../systems/transfer.js';
import type { Equations } from '../equations/equations.js';
import { statesBetween } from './algebraic-form.js';
import type { AlgebraicForm } from './algebraic-form.js';

/** The factor of x^power · w^delay, where x is s or z. */
export interface Coefficient {
  readonly power: number;
  readonly delay: number;
  readonly value: Multivariate;
}

/** Each part descends in x, and then ascends in w. The denominator is monic, and may share a factor with the numerator. */
export interface ExpandedEntry {
  readonly numerator: readonly Coefficient[];
  readonly denominator: readonly Coefficient[];
}

export type Expansion = readonly (readonly ExpandedEntry[])[];

/** Laplace's expansion with each minor computed once, which needs no division and suits sparse matrices. */
function determinant(matrix: readonly (readonly Multivariate[])[], size: number): Multivariate {
  const lastRow = matrix.map((_, j) => matrix.findLastIndex((row) => row[j].length > 0));
  const minors = new Map<string, Multivariate>();
  const minor = (columns: readonly number[]): Multivariate => {
    spend(300 + 40 * columns.length);
    const row = matrix.length - columns.length;
    if (columns.length === 0) return V.constant(Q.ONE, size);
    if (columns.some((j) => lastRow[j] < row)) return [];
    const key = columns.join();
    const product = (j: number, k: number): Multivariate[] =>
      matrix[row][j].length === 0 ? [] : [V.mul(k % 2 ? V.neg(matrix[row][j]) : matrix[row][j], minor(columns.toSpliced(k, 1)))];
    const value = minors.get(key) ?? V.sum(columns.flatMap(product));
    minors.set(key, value);
    return value;
  };
  return minor(matrix.map((_, j) => j));
}

/** From a polynomial whose last two variables are x and w. */
function coefficientsOf(a: Multivariate, size: number, lowest: number): Coefficient[] {
  spend(100 * a.length);
  const groups = new Map<string, V.MultivariateTerm[]>();
  for (const each of a) {
    const key = `${each.powers[size]} ${each.powers[size + 1]}`;
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()]
    .map((terms) => ({ power: terms[0].powers[size] - lowest, delay: terms[0].powers[size + 1], value: V.resize(terms, size) }))
    .sort((left, right) => right.power - left.power || left.delay - right.delay);
}

/** [xI − A, −B; C, D] for these states and one entry of the transfer. Its determinant is the numerator. */
function systemMatrix({ nonzeros, names, structure }: AlgebraicForm, states: readonly number[], entry?: Entry): Multivariate[][] {
  const [n, size] = [states.length, names.length];
  const count = entry ? n + 1 : n;
  const matrix = M.build<Multivariate>(count, count, (i, j) => (i === j && i < n ? [V.variable(size, size + 2)] : []));
  for (const { letter, delay, row, column, value } of nonzeros) {
    const isState = letter === 'A' || letter === 'B';
    const i = isState ? states.indexOf(row) : row === entry?.row ? n : -1;
    const j = letter === 'A' || letter === 'C' ? states.indexOf(column) : column === entry?.column ? n : -1;
    if (i < 0 || j < 0) continue;
    const lag = structure.domain === 'discrete' ? V.variable(size, size + 2, 0 - delay) : V.variable(size + 1, size + 2, delay);
    matrix[i][j] = V.add(matrix[i][j], V.timesTerm(V.resize(isState ? V.neg(value) : value, size + 2), lag));
  }
  return matrix;
}

/** det(xI − A) for these states alone, without any factor x. */
export function characteristicFactor(form: AlgebraicForm, states: readonly number[]): Coefficient[] {
  const size = form.names.length;
  const factor = determinant(systemMatrix(form, states), size + 2);
  return coefficientsOf(factor, size, V.lowestPower(factor, size));
}

export function expand(form: AlgebraicForm): Expansion {
  const size = form.names.length;
  const denominators = new Map<string, Multivariate>();
  return M.build(form.outputs, form.inputs, (row, column) => {
    const states = statesBetween(form, column, row);
    const above = determinant(systemMatrix(form, states, { row, column }), size + 2);
    const below = denominators.get(states.join()) ?? determinant(systemMatrix(form, states), size + 2);
    denominators.set(states.join(), below);
    const lowest = Math.min(V.lowestPower(above, size), V.lowestPower(below, size));
    return { numerator: coefficientsOf(above, size, lowest), denominator: coefficientsOf(below, size, lowest) };
  });
}

function numbersOf(a: Bivariate, size: number): Coefficient[] {
  return a.flatMap((inX, delay) =>
    inX.flatMap((c, power) => (Q.isZero(c) ? [] : [{ power, delay, value: V.constant(c, size) }])),
  );
}

/** With the second factor's coefficients numbers. Like powers are left apart. */
function product(a: readonly Coefficient[], numbers: readonly Coefficient[]): Coefficient[] {
  return a.flatMap((left) =>
    numbers.map(({ power, delay, value: [{ coefficient }] }) => ({
      power: left.power + power,
      delay: left.delay + delay,
      value: V.scale(left.value, coefficient),
    })),
  );
}

function differences(left: readonly Coefficient[], right: readonly Coefficient[]): Multivariate[] {
  const sums = new Map<string, Multivariate>();
  for (const { power, delay, value } of [...left, ...right.map((each) => ({ ...each, value: V.neg(each.value) }))])
    sums.set(`${power} ${delay}`, V.add(sums.get(`${power} ${delay}`) ?? [], value));
  return [...sums.values()];
}

function entryEquations({ numerator, denominator }: ExpandedEntry, wanted: RationalFunction, size: number): Multivariate[] {
  const [above, below] = [numbersOf(wanted.numerator, size), numbersOf(wanted.denominator, size)];
  // The wanted denominator divides the form's. At equal degrees they are equal, so nothing cancels.
  if (below.some((each) => each.power === denominator[0].power))
    return [...differences(numerator, above), ...differences(denominator, below)];
  return differences(product(numerator, below), product(denominator, above));
}

/** They hold just where the form has this transfer. */
export function equationsOf({ constraints, names }: AlgebraicForm, expansion: Expansion, transfer: Transfer): Equations {
  const matching = entriesOf(transfer.entries).flatMap(({ value, entry }) =>
    entryEquations(expansion[entry.row][entry.column], value, names.length),
  );
  return { ...constraints, polynomials: [...matching, ...constraints.polynomials] };
}
