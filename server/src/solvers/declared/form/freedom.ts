/**
 * What a form's transfer leaves free at almost all values: the null space of its Jacobian, at a seeded random point
 * modulo a prime. The chance that the point is special is a determinant's degree over the prime.
 */
import * as M from '../../../algebra/matrix.js';
import * as Mod from '../../../algebra/modular.js';
import { seededRandom } from '../../../algebra/random.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import type { Expression } from '../../../expression/tree.js';
import { combinationsOf, expressionOf } from './combinations.js';
import type { FixedCombination } from './combinations.js';
import type { Nonzero, AlgebraicForm } from './algebraic-form.js';

export interface Freedom {
  readonly undetermined: readonly number[];
  /** Choosing values for these fixes the other undetermined ones. */
  readonly choices: readonly number[];
  readonly fixed: readonly Expression[];
}

const PRIME = Mod.prime(0);
const times = (a: number, b: number): number => Mod.reduce(a * b, PRIME);
const total = (values: readonly number[]): number => values.reduce((sum, value) => Mod.reduce(sum + value, PRIME), 0);

function raised(base: number, power: number): number {
  spend(20);
  if (power <= 0) return power === 0 ? 1 : raised(Mod.inverse(base, PRIME), -power);
  return times(raised(times(base, base), power >> 1), power % 2 ? base : 1);
}

function residueAt(a: Multivariate, point: readonly number[]): number {
  return total(
    a.map(({ coefficient, powers }) => {
      const [n, d] = Mod.residues([coefficient.n, coefficient.d], PRIME);
      return powers.reduce(
        (value, power, k) => (power === 0 ? value : times(value, raised(point[k], power))),
        times(n, raised(d, -1)),
      );
    }),
  );
}

/** A vector for each column that is a combination of earlier ones, by that column. */
function nullVectors(given: readonly (readonly number[])[], columns: number): Map<number, number[]> {
  const rows = given.map((row) => [...row]);
  const [pivots, vectors] = [[] as number[], new Map<number, number[]>()];
  for (let j = 0; j < columns; j++) {
    const top = pivots.length;
    const found = rows.findIndex((row, i) => i >= top && row[j] !== 0);
    if (found < 0) {
      const entry = (k: number): number => (pivots.includes(k) ? total([-rows[pivots.indexOf(k)][j]]) : Number(k === j));
      vectors.set(j, M.build(1, columns, (_, k) => entry(k))[0]);
      continue;
    }
    spend(10 * rows.length * columns);
    const pivot = Mod.scale(rows[found], Mod.inverse(rows[found][j], PRIME), PRIME);
    rows[found] = rows[top];
    for (const [i, row] of rows.entries())
      rows[i] = i === top ? pivot : row.map((entry, k) => Mod.reduce(entry - row[j] * pivot[k], PRIME));
    pivots.push(j);
  }
  return vectors;
}

/** The derivative by each entry of the form, of a random combination of the transfer's entries, at a random frequency and delay. */
function sensitivities(form: AlgebraicForm, values: readonly number[], draw: () => number): number[] {
  const { nonzeros, order, structure } = form;
  const x = draw();
  const w = structure.domain === 'discrete' ? raised(x, -1) : draw();
  const [inputs, outputs] = [form.inputs, form.outputs].map((length) => Array.from({ length }, draw));
  const matrix = M.build(order + 1, order + 1, (i, j) => (i === j && i < order ? PRIME - x : 0));
  const isState = ({ letter }: Nonzero): boolean[] => [letter === 'A' || letter === 'B', letter === 'A' || letter === 'C'];
  const places = nonzeros.map((nonzero, k) => {
    const [ofState, byState] = isState(nonzero);
    const [i, j] = [ofState ? nonzero.row : order, byState ? nonzero.column : order];
    const weight = times(
      raised(w, nonzero.delay),
      times(ofState ? 1 : outputs[nonzero.row], byState ? 1 : inputs[nonzero.column]),
    );
    matrix[i][j] = total([matrix[i][j], times(weight, values[k])]);
    return { i, j, weight };
  });
  const [right, left] = [matrix, M.transpose(matrix)].map((each) => nullVectors(each.slice(0, order), order + 1).get(order));
  return places.map(({ i, j, weight }) => (left && right ? times(weight, times(left[i], right[j])) : 0));
}

/** A basis of the changes of the variables that keep the transfer, each by the variable that it alone changes. */
interface NullSpace {
  readonly point: readonly number[];
  readonly directions: ReadonlyMap<number, readonly number[]>;
}

/** The `held` unknowns do not change, and are random where they have no value. Those in `preferred` lead a direction first. */
function nullSpaceOf(
  form: AlgebraicForm,
  held: ReadonlyMap<number, Rational | undefined>,
  preferred: readonly number[],
): NullSpace {
  const { nonzeros, constraints, definitions, names, structure } = form;
  const random = seededRandom(7);
  const draw = (): number => 1 + Math.floor(random() * (PRIME - 1));
  const point = structure.unknowns.map((_, k) => {
    const value = held.get(k);
    return value ? residueAt(V.constant(value, 0), []) : draw();
  });
  for (const definition of definitions) point.push(residueAt(definition, point));
  // The last columns are the ones left free: the preferred unknowns, and then the first that divide nothing.
  const rank = (k: number): number =>
    k >= constraints.unknowns ? 0 : constraints.positive[k] ? 1 : 2 + (preferred.toReversed().indexOf(k) + 1);
  const columns = names.flatMap((_, k) => (held.has(k) ? [] : [k])).sort((a, b) => rank(a) - rank(b) || b - a);
  const gradient = (a: Multivariate): number[] => columns.map((k) => residueAt(V.derivative(a, k), point));
  const [values, gradients] = [
    nonzeros.map((nonzero) => residueAt(nonzero.value, point)),
    nonzeros.map((nonzero) => gradient(nonzero.value)),
  ];
  const rows = columns.map(() => {
    spend(20 * nonzeros.length * columns.length);
    const weights = sensitivities(form, values, draw);
    return columns.map((_, j) => total(weights.map((weight, k) => times(weight, gradients[k][j]))));
  });
  const vectors = nullVectors([...rows, ...constraints.polynomials.map(gradient)], columns.length);
  const inFull = (vector: readonly number[]): number[] => point.map((_, k) => vector[columns.indexOf(k)] ?? 0);
  return { point, directions: new Map([...vectors].map(([j, vector]) => [columns[j], inFull(vector)])) };
}

/** A sum stays the same if the changes of its members cancel, and a product if their relative changes do. */
function keptBy({ point, directions }: NullSpace): (combination: FixedCombination) => boolean {
  const absolute = [...directions.values()];
  const relative = absolute.map((changes) => changes.map((change, k) => change && times(change, raised(point[k], -1))));
  return ({ kind, members, signs }) =>
    (kind === 'sum' ? absolute : relative).every((changes) => total(members.map((k, j) => signs[j] * changes[k])) === 0);
}

/** Whether a combination stays the same under every change that keeps the transfer and the `held` unknowns. */
export function jacobianTest(
  form: AlgebraicForm,
  held: ReadonlyMap<number, Rational | undefined>,
): (combination: FixedCombination) => boolean {
  return keptBy(nullSpaceOf(form, held, []));
}

/** With the unknowns in `zeros` held at zero. The first of the `shares` are the first to become choices. */
export function freedomOf(form: AlgebraicForm, zeros: readonly number[] = [], shares = form.constraints.shares): Freedom {
  const space = nullSpaceOf(form, new Map(zeros.map((k) => [k, Q.ZERO])), shares);
  const changes = [...space.directions.values()];
  const undetermined = form.structure.unknowns.flatMap((_, k) => (changes.some((each) => each[k] !== 0) ? [k] : []));
  const fixed = combinationsOf(undetermined, keptBy(space)).map((each) => expressionOf(each, form.names));
  return { undetermined, choices: [...space.directions.keys()], fixed };
}
