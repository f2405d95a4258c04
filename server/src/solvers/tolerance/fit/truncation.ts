/**
 * Balanced truncation in floats, for the order and the poles to start a fit from. A cascade of all-pass sections has the
 * identity as its controllability Gramian, however close or repeated its poles, so one symmetric eigenproblem balances it.
 */
import { EigenvalueDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { indices } from '../../../algebra/lists.js';
import * as Q from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import { evaluator } from '../../../fitting/frequencies.js';
import { divide, modulus, multiply, ONE, ZERO } from '../../../numeric/complex.js';
import type { Complex } from '../../../numeric/complex.js';
import { contracted, finite, squaresOf, sumOf } from '../../search/cone/float-system.js';
import type { FloatMatrices } from '../../search/cone/float-system.js';
import type { Samples } from './samples.js';

export interface Truncation {
  /** Hankel singular values, the largest first, as shares of the size of the peaks. */
  readonly values: readonly number[];
  /** Those of the truncation to so many states, both of each pair. */
  poles(order: number): Complex[];
}

/** The states of the cascade in response to its input, at a frequency. */
function basisAt(poles: readonly Complex[], frequency: number): Complex[] {
  let passed = ONE;
  return poles.flatMap(({ re, im }) => {
    const size = Math.hypot(re, im);
    const below = im === 0 ? { re: -re, im: frequency } : { re: size ** 2 - frequency ** 2, im: -2 * re * frequency };
    const gain = Math.sqrt(im === 0 ? -2 * re : -4 * re);
    const above =
      im === 0
        ? [{ re: gain, im: 0 }]
        : [
            { re: 0, im: gain * frequency },
            { re: gain * size, im: 0 },
          ];
    const states = above.map((each) => multiply(passed, divide(each, below)));
    passed = multiply(passed, divide(im === 0 ? { re, im: frequency } : { re: below.re, im: -below.im }, below));
    return states;
  });
}

function cascade(poles: readonly Complex[]): number[][] {
  const states = poles.flatMap(({ re, im }) =>
    im === 0
      ? [{ gain: Math.sqrt(-2 * re), turn: 0 }]
      : [Math.sqrt(-4 * re), 0].map((gain, k) => ({ gain, turn: k * Math.hypot(re, im) })),
  );
  return states.map((to, i) =>
    states.map((from, j) => {
      if (i === j) return -(to.gain ** 2) / 2;
      return i > j ? (i === j + 1 ? to.turn : 0) - to.gain * from.gain : j === i + 1 ? -from.turn : 0;
    }),
  );
}

/** The weights of one input's cascade in each output, by least squares. */
function readout({ subject, poles, frequencies }: Samples, input: number): Matrix | undefined {
  const { parts, units, contour } = subject;
  const values = parts.map((row) => row[input] && evaluator(contour, row[input].proper));
  const split = (rows: Complex[][]): Matrix =>
    new Matrix(rows.flatMap((row) => [row.map(({ re }) => re), row.map(({ im }) => im)]));
  const basis = split(frequencies.map((frequency) => [ONE, ...basisAt(poles[input], frequency)]));
  const wanted = split(frequencies.map((frequency) => values.map((value) => value?.(frequency, ONE) ?? ZERO)));
  spend(10 * basis.rows * basis.columns ** 2);
  const factors = basis.rows >= basis.columns ? new QrDecomposition(basis) : undefined;
  if (!factors?.isFullRank()) return undefined;
  const weights = factors.solve(wanted).removeRow(0).transpose();
  return weights.divColumnVector(units.map((row) => Q.toFloat(row[input])));
}

/** By Smith's doubling, for poles whose moduli are these rates. */
function observabilityGramian(system: FloatMatrices, rates: readonly number[]): Matrix {
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  const { A, C } = contracted(system, { domain: 'continuous', growth: -low, furthest: high - low }, low);
  return squaresOf(A).reduce((sum, power) => {
    spend(5 * A.rows ** 3);
    return sum.add(power.transpose().mmul(sum).mmul(power));
  }, C.transpose().mmul(C));
}

function eigenvalues(matrix: Matrix, assumeSymmetric: boolean): EigenvalueDecomposition {
  spend(30 * matrix.rows ** 3 + 5000);
  return new EigenvalueDecomposition(finite(matrix), { assumeSymmetric });
}

export function truncationOf(samples: Samples): Truncation | undefined {
  const all = samples.poles.flat();
  // At a fractional order, poles near or beyond the axis hardly show in the response, but would dominate the Gramian.
  if (samples.subject.contour.alpha && all.some(({ re, im }) => im > -re)) {
    const slowestFirst = all.map(({ re, im }) => ({ re: -Math.hypot(re, im), im: 0 })).sort((a, b) => b.re - a.re);
    return { values: [], poles: (order) => slowestFirst.slice(0, order) };
  }
  if (all.length === 0) return { values: [], poles: () => [] };
  const blocks: FloatMatrices[] = [];
  for (const [input, block] of samples.poles.map(cascade).entries()) {
    if (block.length === 0) continue;
    const C = readout(samples, input);
    if (!C) return undefined;
    blocks.push({ A: new Matrix(block), B: Matrix.zeros(block.length, 1), C });
  }
  const system = sumOf(blocks);
  const { realEigenvalues, eigenvectorMatrix } = eigenvalues(observabilityGramian(system, all.map(modulus)), true);
  const ranked = indices(system.A.rows).sort((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  const squaredSize = Q.toFloat(samples.subject.squaredSize);
  return {
    values: ranked.map((k) => Math.sqrt(Math.max(realEigenvalues[k], 0) / squaredSize)),
    poles(order) {
      if (order === 0) return [];
      const kept = eigenvectorMatrix.subMatrixColumn(ranked.slice(0, order));
      const reduced = eigenvalues(kept.transpose().mmul(system.A).mmul(kept), false);
      return reduced.realEigenvalues.map((re, k) => ({ re: -Math.abs(re), im: reduced.imaginaryEigenvalues[k] }));
    },
  };
}
