/** Standard errors, and what the measurements do not fix, from the singular values of the Jacobian at a fit. */
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { indices } from '../../algebra/lists.js';
import * as Q from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import type { Expression } from '../../expression/tree.js';
import { columnOf } from '../../numeric/damped.js';
import { dot, norm } from '../../numeric/vectors.js';
import { combinationsOf, expressionOf } from '../declared/form/combinations.js';
import type { FormFit } from './form-fit.js';

export interface Uncertainty {
  /** By unknown. Undefined for one that the data do not fix. */
  readonly standardErrors: readonly (number | undefined)[];
  readonly undetermined: readonly number[];
  /** The number of independent ways in which the unknowns can change without changing the fit. */
  readonly freedom: number;
  /** Simple expressions in the undetermined unknowns that the data do fix. */
  fixed(): Expression[];
}

/** With columns of length 1, a singular value below this is round-off. Ill-conditioned fits of real data stay above 1e-7. */
const NULL = 1e-9;
/** An unknown that changes the response by less than this share, when it changes by its own size, has no effect. */
const NO_EFFECT = 1e-11;
/** A part of a null vector below this is round-off. */
const UNMOVED = 1e-6;

interface Analysis {
  /** For the chosen unknowns: the diagonal of (JᵀJ)⁻¹ where the data fix them, and the changes that keep the fit. */
  readonly variances: readonly (number | undefined)[];
  readonly moves: readonly (readonly number[])[];
}

/** A column of zeros stands for an unknown without effect. */
function analyse(columns: readonly Float64Array[]): Analysis {
  const [count, lengths] = [columns.length, columns.map((column) => norm(column) || 1)];
  if (count === 0) return { variances: [], moves: [] };
  // The library's iteration does not end on anything but numbers.
  if (!lengths.every(Number.isFinite)) throw new Q.NotFinite();
  const rows = Math.max(columns[0].length, count);
  spend(5000 + 30 * rows * count * (count + 2));
  const scaled = new Matrix(indices(rows).map((i) => columns.map((column, k) => (column[i] ?? 0) / lengths[k])));
  const { diagonal, rightSingularVectors: V } = new SingularValueDecomposition(scaled, { computeLeftSingularVectors: false });
  const nulls = indices(count).filter((j) => diagonal[j] < NULL);
  const part = (k: number, j: number): number =>
    Math.abs(V.get(k, j)) < UNMOVED && nulls.includes(j) ? 0 : V.get(k, j) / lengths[k];
  const variances = indices(count).map((k) =>
    nulls.some((j) => part(k, j) !== 0)
      ? undefined
      : diagonal.reduce((sum, value, j) => (nulls.includes(j) ? sum : sum + (part(k, j) / value) ** 2), 0),
  );
  return { variances, moves: nulls.map((j) => indices(count).map((k) => part(k, j))) };
}

/** The errors are the roots of the diagonal of (JᵀJ)⁻¹·S/(m − p). An unknown at zero counts as fixed there for the others. */
export function uncertaintyAt(fit: FormFit, logs: Float64Array): Uncertainty {
  const [values, { unknowns }] = [logs.map(Math.exp), fit.form.structure];
  const { residuals, jacobian } = fit.residuals(values, true);
  const columns = unknowns.map((_, k) => {
    const column = columnOf(jacobian, residuals.length, k);
    return norm(column) * (values[k] || 1) > NO_EFFECT ? column : column.fill(0);
  });
  const inside = indices(values.length).filter((k) => values[k] > 0);
  const { variances, moves } = analyse(inside.map((k) => columns[k]));
  const variance = dot(residuals, residuals) / Math.max(residuals.length - inside.length + moves.length, 1);
  const standardErrors = unknowns.map((_, k) => {
    const own = values[k] > 0 ? variances[inside.indexOf(k)] : analyse([k, ...inside].map((j) => columns[j])).variances[0];
    return own === undefined ? undefined : Math.sqrt(own * variance);
  });
  const undetermined = inside.filter((k) => standardErrors[k] === undefined);
  const fixed = (): Expression[] =>
    combinationsOf(undetermined, ({ kind, members, signs }) =>
      moves.every((move) => {
        const changes = members.map((k, j) => (signs[j] * move[inside.indexOf(k)]) / (kind === 'sum' ? 1 : values[k]));
        return Math.abs(changes.reduce((a, b) => a + b)) <= UNMOVED * norm(changes);
      }),
    ).map((combination) => expressionOf(combination, unknowns));
  return { standardErrors, undetermined, freedom: moves.length, fixed };
}
