/**
 * A form's poles and residues in floats, beside wanted ones. A compartment far from the input and the output may change
 * the transfer's coefficients only in their fifteenth digit, but it changes the logarithm of its own residue in the first.
 */
import { EigenvalueDecomposition, LuDecomposition, Matrix } from 'ml-matrix';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { rootsOf, valueAt } from '../../../algebra/roots/index.js';
import { spend } from '../../../algebra/steps.js';
import { chained } from '../../../fitting/fitter.js';
import type { EntryPosition } from '../../../fitting/fitter.js';
import { balance } from '../../../numeric/balancing.js';
import { zeroed } from '../../../numeric/flat.js';
import { dot } from '../../../numeric/vectors.js';
import type { Objective } from '../../../numeric/nonlinear.js';
import { overDenominator } from '../../../systems/split.js';
import { entriesOf, hasDelay } from '../../../systems/transfer.js';
import type { Entry, Transfer } from '../../../systems/transfer.js';
import type { AlgebraicForm } from '../form/algebraic-form.js';
import { parametrizationOf } from './parametrization.js';

interface Mode {
  readonly pole: number;
  readonly right: readonly number[];
  readonly left: readonly number[];
}

interface Residue {
  readonly mode: number;
  readonly entry: Entry;
  readonly value: number;
}

/** A few sweeps bring the rows and columns within a small factor, which is all that the eigenvectors need. */
const BALANCING_SWEEPS = 4;
/** Past this size, or its reciprocal, products of a few entries leave the range of floats. */
const LARGEST_ENTRY = 1e50;
/** A discrete pole below this dies out within a few steps, so its error is measured against this size and not its own. */
const SMALL_DISCRETE_POLE = 0.1;

/** By ascending pole. Undefined unless all are real. */
function modesOf(A: number[][]): Mode[] | undefined {
  spend(8000 + 70 * A.length ** 3);
  const scales = balance(A, BALANCING_SWEEPS);
  // The library's iteration has no end of its own on numbers that overflow.
  const isTame = (size: number): boolean => size === 0 || (size < LARGEST_ENTRY && size > 1 / LARGEST_ENTRY);
  if (!A.every((row) => row.every((entry) => isTame(Math.abs(entry))))) return undefined;
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(A));
  const factors = new LuDecomposition(eigenvectorMatrix);
  if (imaginaryEigenvalues.some((im) => im !== 0) || factors.isSingular()) return undefined;
  const inverse = factors.solve(Matrix.eye(A.length));
  return realEigenvalues
    .map((pole, k) => ({
      pole,
      right: scales.map((scale, i) => eigenvectorMatrix.get(i, k) * scale),
      left: scales.map((scale, i) => inverse.get(k, i) / scale),
    }))
    .sort((a, b) => a.pole - b.pole);
}

function wantedModes({ entries }: Transfer, order: number): { poles: number[]; residues: Residue[] } | undefined {
  const places = entriesOf(entries);
  const { denominator, numerators } = overDenominator(places.map(({ value }) => value));
  const roots = P.degree(denominator) === order ? rootsOf(denominator).sort((a, b) => a.re - b.re) : [];
  if (roots.length === 0 || roots.length < order || !roots.every((root) => root.real)) return undefined;
  const residues = roots.flatMap((root, mode): Residue[] => {
    const derivative = valueAt(P.derivative(denominator), root);
    return places.map(({ entry }, k) => ({ mode, entry, value: Q.toFloat(Q.div(valueAt(numerators[k], root), derivative)) }));
  });
  return { poles: roots.map((root) => root.re), residues: residues.filter(({ value }) => value !== 0) };
}

/** Undefined unless the transfer has a simple real pole for each state, and nothing is delayed. */
export function modalObjective(form: AlgebraicForm, transfer: Transfer): Objective | undefined {
  const { order, inputs, outputs, structure, nonzeros } = form;
  const wanted = hasDelay(transfer) || nonzeros.some((nonzero) => nonzero.delay > 0) ? undefined : wantedModes(transfer, order);
  if (!wanted) return undefined;
  const { poles, residues } = wanted;
  const m = order + residues.length;
  const slowest =
    structure.domain === 'discrete' ? SMALL_DISCRETE_POLE : Math.min(...poles.map((pole) => Math.abs(pole) || Infinity), 1);
  const objective: Objective = (values, withJacobian) => {
    const [residuals, jacobian] = [zeroed(m).fill(NaN), zeroed(withJacobian ? m * nonzeros.length : 0)];
    const [A, B, C] = [order, inputs, outputs].map((count) => M.build(count, order, () => 0));
    for (const [k, nonzero] of nonzeros.entries()) {
      if (nonzero.letter === 'B') B[nonzero.column][nonzero.row] = values[k];
      else if (nonzero.letter !== 'D') (nonzero.letter === 'A' ? A : C)[nonzero.row][nonzero.column] = values[k];
    }
    const modes = modesOf(A);
    if (!modes) return { residuals, jacobian };
    const [fed, seen] = [
      B.map((b) => modes.map(({ left }) => dot(left, b))),
      C.map((c) => modes.map(({ right }) => dot(c, right))),
    ];
    const setRow = (at: number, derivative: (position: EntryPosition) => number): void => {
      spend(30 * nonzeros.length + 10 * order * order);
      nonzeros.forEach((nonzero, k) => (jacobian[k * m + at] = derivative(nonzero)));
    };
    modes.forEach(({ pole, left, right }, k) => {
      // Like a logarithm away from zero, and smooth through it.
      residuals[k] = Math.asinh(pole / slowest) - Math.asinh(poles[k] / slowest);
      if (withJacobian)
        setRow(k, ({ letter, row, column }) => (letter === 'A' ? (left[row] * right[column]) / Math.hypot(pole, slowest) : 0));
    });
    residues.forEach(({ mode, entry, value }, k) => {
      const [{ pole, left, right }, into, out] = [modes[mode], fed[entry.column], seen[entry.row]];
      residuals[order + k] = Math.log(Math.abs((out[mode] * into[mode]) / value));
      if (!withJacobian) return;
      // First-order perturbation: each eigenvector turns towards the others.
      const turn = (weights: readonly number[], side: 'left' | 'right'): number[] =>
        left.map(
          (_, i) =>
            modes.reduce((sum, other, j) => (j === mode ? sum : sum + (weights[j] * other[side][i]) / (pole - other.pole)), 0) /
            weights[mode],
        );
      const [ofRight, ofLeft] = [turn(out, 'left'), turn(into, 'right')];
      setRow(order + k, ({ letter, row, column }) => {
        if (letter === 'A') return ofRight[row] * right[column] + left[row] * ofLeft[column];
        if (letter === 'B') return column === entry.column ? left[row] / into[mode] : 0;
        return letter === 'C' && row === entry.row ? right[column] / out[mode] : 0;
      });
    });
    return { residuals, jacobian };
  };
  return chained(parametrizationOf(form), objective);
}
