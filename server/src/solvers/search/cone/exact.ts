/**
 * From a fitted cone with as many generators as dimensions to an exact realization. Any generators P in fractions give one, with
 * W = P⁻¹AP and V = P⁻¹B. Rounding them keeps the positive entries positive, so only the zeros that the transfer forces need care.
 */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { inverse, solveSquare } from '../../../algebra/linear/elimination.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import { checkPositivity } from '../../../systems/positivity/index.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { MinimalRealization, ObserverForm } from '../fit/families/minimal.js';
import { slotsOf, systemOf } from '../fit/families/units.js';
import { ConeProblem } from './conditions.js';
import { NEARLY_INVARIANT, polished } from './fit.js';
import { fromRows } from './float-system.js';
import type { FloatMatrices } from './float-system.js';
import { shrinkingCones } from './search.js';

/** The spare generators of each start, which are then removed one by one. */
const SPARE = 4;
/** The barrier keeps each entry that can be positive above this, so one below it is forced to zero. */
const FORCED = 1e-7;
/** Of the generators, in turn. Observer coordinates are ill-conditioned, and need more than the cone's slack suggests. */
const DIGITS = [4, 6, 8, 10, 12, 15];
/** Of the largest weight. A generator with less would move too far if it were solved for. */
const LEAST_PIVOT = 0.01;

/** A column of [W V] whose zeros hold only if one generator is solved for: the pivot. */
interface Equation {
  readonly column: number;
  readonly weights: readonly number[];
  readonly pivot: number;
}

/** `isZero` tells for each generator which of its coordinates vanish. Undefined where an equation has no pivot left. */
function equationsFor({ A, B }: FloatMatrices, isZero: readonly boolean[][]): Equation[] | undefined {
  const states = indices(A.rows);
  spend(100 * A.rows ** 3);
  const columns = [A, B]
    .flatMap((matrix) => matrix.transpose().to2DArray())
    .map((weights, column) => ({ column, weights, support: states.filter((j) => weights[j] !== 0) }))
    // Where the generators in use span all that their common zeros allow, those zeros are enough.
    .filter(({ support }) => support.length + states.filter((i) => support.every((j) => isZero[j][i])).length < A.rows)
    .sort((a, b) => a.support.length - b.support.length);
  const [equations, left] = [[] as Equation[], columns.map(({ weights }) => weights)];
  for (const [k, { column, weights }] of columns.entries()) {
    const own = left[k];
    const largest = Math.max(...own.filter((_, j) => j !== column).map(Math.abs));
    // Best is a generator that no earlier equation has, then one with few zeros to keep, then one whose own image is free.
    const costsOf = (j: number): number[] => [
      Number(columns.slice(0, k).some((earlier) => earlier.column === j || earlier.support.includes(j))),
      isZero[j].filter(Boolean).length,
      Number(columns.some((other) => other.column === j)),
      -Math.abs(own[j]),
    ];
    const pivot = states
      .filter((j) => j !== column && Math.abs(own[j]) > LEAST_PIVOT * largest)
      .sort((a, b) => costsOf(a).reduce((order, cost, rank) => order || cost - costsOf(b)[rank], 0))
      .at(0);
    if (pivot === undefined) return undefined;
    equations.push({ column, weights, pivot });
    left.forEach((row, later) => (left[later] = row.map((entry, j) => entry - (row[pivot] / own[pivot]) * own[j])));
  }
  return equations;
}

/** The generators, one in each row, with the pivots solved for. Undefined where those depend on their own images. */
function solved(
  { A, B }: ObserverForm,
  generators: M.Matrix,
  equations: readonly Equation[],
  digits: number,
): M.Matrix | undefined {
  if (equations.length === 0) return generators;
  const weights = equations.map((equation) => equation.weights.map((weight) => Q.fromDigits(weight, digits)));
  const inverted = inverse(weights.map((row) => equations.map(({ pivot }) => row[pivot])));
  const rows = [...generators];
  for (let round = 0; inverted && round <= equations.length; round++) {
    const wanted = equations.map(({ column }) =>
      column < A.length ? M.apply(A, rows[column]) : M.transpose(B)[column - A.length],
    );
    const residuals = M.sub(wanted, M.mul(weights, rows));
    if (M.isZero(residuals)) return rows;
    M.mul(inverted, residuals).forEach((change, k) => ([rows[equations[k].pivot]] = M.add([rows[equations[k].pivot]], [change])));
  }
  return undefined;
}

export interface FittedCone {
  /** The minimal realization in floats. */
  readonly system: FloatMatrices;
  /** As columns, in its states. */
  readonly generators: Matrix;
  /** The system that they give, with its forced zeros. */
  readonly positive: FloatMatrices;
}

export class ExactCones {
  private readonly floats?: { readonly system: FloatMatrices; readonly problem: ConeProblem };
  private form?: ObserverForm;

  constructor(private readonly minimal: MinimalRealization) {
    const [{ domain, order }, rows] = [minimal.shape, minimal.floatRows()];
    const system = rows && fromRows(rows, order);
    const problem = system && new ConeProblem(domain, system);
    if (system && problem?.conditions.dimension === order) this.floats = { system, problem };
  }

  /** One more start. */
  next(random: () => number): FittedCone | undefined {
    if (!this.floats) return undefined;
    const { system, problem } = this.floats;
    const { conditions, basis } = problem;
    const n = conditions.dimension;
    const rough = [...shrinkingCones(conditions, n + SPARE, random, ({ defect }) => defect < NEARLY_INVARIANT)].at(-1);
    if (rough?.generators.length !== n * n) return undefined;
    const cone = polished(conditions, rough);
    const generators = basis.mmul(Matrix.from1DArray(n, n, cone.generators).transpose());
    return { system, generators, positive: problem.systemOf(cone, FORCED) };
  }

  /** A positive system with the same transfer, or nothing. */
  rounded({ system, generators, positive }: FittedCone): StateSpace | undefined {
    const { shape, scaledTime, gains } = this.minimal;
    const [form, n] = [(this.form ??= this.minimal.observerForm()), shape.order];
    spend(50 * n ** 4);
    const centred = (A: Matrix): Matrix => Matrix.sub(A, Matrix.eye(n, n, Q.toFloat(scaledTime.centre)));
    const observability = (A: Matrix, C: Matrix): Matrix =>
      new Matrix(
        form.states.map(({ output, power }) =>
          indices(power)
            .reduce((row) => row.mmul(A), C.getRowVector(output))
            .to1DArray(),
        ),
      );
    const coordinates = observability(centred(system.A), system.C);
    const isZero = M.map(observability(centred(positive.A).abs(), positive.C).transpose().to2DArray(), (entry) => entry === 0);
    const equations = equationsFor({ ...positive, A: centred(positive.A) }, isZero);
    if (!equations) return undefined;
    // Setting the zeros alone would move a generator far, so it is first projected to where they hold.
    const floats = isZero.map((zeros, k) => {
      const [generator, rows] = [generators.getColumnVector(k), indices(n).filter((i) => zeros[i])];
      const vanishing = rows.length > 0 ? coordinates.subMatrixRow(rows) : undefined;
      if (vanishing) generator.sub(pseudoInverse(vanishing).mmul(vanishing.mmul(generator)));
      return coordinates.mmul(generator).to1DArray();
    });
    for (const digits of DIGITS) {
      const short = M.map(floats, (entry, k, i) => (isZero[k][i] ? Q.ZERO : Q.fromDigits(entry, digits)));
      const rows = solved(form, short, equations, Math.ceil(digits / 2) + 1);
      if (!rows) return undefined;
      const P = M.transpose(rows);
      const flows = solveSquare(P, M.beside([M.mul(form.A, P), form.B]))?.X;
      if (!flows) continue;
      const entries = [
        ...M.map(flows, (entry, i, j) => (i === j ? Q.add(entry, scaledTime.centre) : entry)),
        ...M.mul(form.C, P),
      ];
      const exact = systemOf(shape, slotsOf(shape), entries.flat(), scaledTime, gains);
      if (checkPositivity(exact).length === 0) return exact;
    }
    return undefined;
  }
}
