/** Systems in floats, and their balanced coordinates. */
import { EigenvalueDecomposition, inverse, Matrix, QrDecomposition, SingularValueDecomposition } from 'ml-matrix';
import { NotFinite } from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import type { Domain } from '../../../systems/transfer.js';

export interface FloatMatrices {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
}

/** Where a system's poles lie. Distances are from the dominant one. */
export interface Spectrum {
  readonly domain: Domain;
  /** The largest real part, or in discrete time the largest modulus. */
  readonly growth: number;
  readonly nearest: number;
  readonly furthest: number;
}

export interface Balanced extends FloatMatrices {
  /** Hankel singular values, the largest first, one for each state. */
  readonly values: readonly number[];
  /** From these states to the given ones. */
  readonly basis: Matrix;
}

/** Poles that differ by less than this share of their spread count as one. */
const SAME_POLE = 1e-6;
/** The Gramians' sums end where the powers of the step have fallen to this. */
const DECAYED = 1e-10;
const MOST_DOUBLINGS = 60;
/** A Hankel singular value below this share of the largest is round-off. */
const ROUND_OFF = 1e-15;

/** The library's iterations do not end on anything but numbers. */
export function finite(matrix: Matrix): Matrix {
  if (!Number.isFinite(matrix.norm('frobenius'))) throw new NotFinite();
  return matrix;
}

export function spectrumOf(domain: Domain, A: Matrix): Spectrum {
  spend(5000 + 30 * A.rows ** 3);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(finite(A));
  const poles = realEigenvalues.map((re, k) => ({ re, im: imaginaryEigenvalues[k] }));
  const growth = Math.max(...poles.map(({ re, im }) => (domain === 'continuous' ? re : Math.hypot(re, im))));
  const distances = poles.map(({ re, im }) => Math.hypot(re - growth, im));
  // Repeated poles have no spread of their own, so the couplings of their states give the scale.
  const couplings = Matrix.sub(A, Matrix.eye(A.rows).mul(growth)).norm('frobenius') / A.rows;
  const furthest = Math.max(...distances, couplings) || Math.abs(growth) || 1;
  const nearest = Math.min(furthest, ...distances.filter((distance) => distance > SAME_POLE * furthest));
  return { domain, growth, nearest, furthest };
}

/** A discrete system whose Gramians are those of this one, seen from a line or circle `margin` beyond the dominant pole. */
export function contracted(
  { A, B, C }: FloatMatrices,
  { domain, growth, furthest }: Omit<Spectrum, 'nearest'>,
  margin: number,
): FloatMatrices {
  if (domain === 'discrete') return { A: Matrix.div(A, growth + margin), B, C };
  // Cayley's transform, about the middle of the rates.
  const centre = Math.sqrt(margin * (furthest + margin));
  const identity = Matrix.eye(A.rows);
  const resolvent = inverse(Matrix.mul(identity, centre + growth + margin).sub(A));
  const factor = Math.sqrt(2 * centre);
  return {
    A: Matrix.mul(resolvent, 2 * centre).sub(identity),
    B: resolvent.mmul(B).mul(factor),
    C: C.mmul(resolvent).mul(factor),
  };
}

/** An R with RᵀR = Σ (C·Aᵏ)ᵀ(C·Aᵏ), from A, A², A⁴, … (Smith). The Gramian itself would lose half of the digits. */
function gramianFactor(powers: readonly Matrix[], C: Matrix): Matrix {
  return powers.reduce((factor, power) => {
    spend(5000 + 10 * factor.rows * power.rows ** 2);
    const stacked = new Matrix([...factor.to2DArray(), ...factor.mmul(power).to2DArray()]);
    return stacked.rows > stacked.columns ? new QrDecomposition(stacked).upperTriangularMatrix : stacked;
  }, C);
}

function reachabilityFactor(powers: readonly Matrix[], B: Matrix): Matrix {
  const transposes = powers.map((power) => power.transpose());
  return gramianFactor(transposes, B.transpose()).transpose();
}

export function squaresOf(A: Matrix): Matrix[] {
  const powers = [];
  for (let power = A; power.norm('frobenius') > DECAYED && powers.length < MOST_DOUBLINGS; power = finite(power.mmul(power))) {
    spend(5000 + 3 * A.rows ** 3);
    powers.push(power);
  }
  return powers;
}

/** A small matrix with the singular values of the Hankel operator, as the product of the Gramians' factors. */
function hankelOf(system: FloatMatrices, spectrum: Spectrum, margin: number): { seen: Matrix; reached: Matrix; hankel: Matrix } {
  const { A, B, C } = contracted(system, spectrum, margin);
  const powers = squaresOf(A);
  const [seen, reached] = [gramianFactor(powers, C), reachabilityFactor(powers, B)];
  spend(5000 + 30 * A.rows ** 3);
  return { seen, reached, hankel: finite(seen.mmul(reached)) };
}

/** The square-root method. States that carry only round-off are left out. */
export function balanced(system: FloatMatrices, spectrum: Spectrum, margin: number): Balanced {
  const { seen, reached, hankel } = hankelOf(system, spectrum, margin);
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(hankel, { autoTranspose: true });
  const values = diagonal.filter((value, k) => k < system.A.rows && value > ROUND_OFF * diagonal[0]);
  if (values.length === 0) throw new NotFinite();
  const [left, basis] = [seen.transpose().mmul(leftSingularVectors), reached.mmul(rightSingularVectors)].map((vectors) =>
    vectors.subMatrix(0, vectors.rows - 1, 0, values.length - 1).divRowVector(values.map(Math.sqrt)),
  );
  const inward = left.transpose();
  return { A: inward.mmul(system.A).mmul(basis), B: inward.mmul(system.B), C: system.C.mmul(basis), values, basis };
}

export function truncated({ A, B, C }: FloatMatrices, order: number): FloatMatrices {
  const last = order - 1;
  return { A: A.subMatrix(0, last, 0, last), B: B.subMatrix(0, last, 0, B.columns - 1), C: C.subMatrix(0, C.rows - 1, 0, last) };
}

export function dual({ A, B, C }: FloatMatrices): FloatMatrices {
  return { A: A.transpose(), B: C.transpose(), C: B.transpose() };
}

/** The system whose transfer is the sum of theirs. */
export function sumOf(systems: readonly FloatMatrices[]): FloatMatrices {
  const order = systems.reduce((sum, { A }) => sum + A.rows, 0);
  const [A, B, C] = [
    Matrix.zeros(order, order),
    Matrix.zeros(order, systems[0].B.columns),
    Matrix.zeros(systems[0].C.rows, order),
  ];
  systems.reduce((start, system) => {
    A.setSubMatrix(system.A, start, start);
    B.setSubMatrix(system.B, start, 0);
    C.setSubMatrix(system.C, 0, start);
    return start + system.A.rows;
  }, 0);
  return { A, B, C };
}

/** The Hankel norm of the difference of two systems. Infinite where the second has a pole beyond the margin. */
export function distance(first: FloatMatrices, second: FloatMatrices, spectrum: Spectrum, margin: number): number {
  if (spectrumOf(spectrum.domain, second.A).growth > spectrum.growth + margin / 2) return Infinity;
  const { hankel } = hankelOf(sumOf([first, { ...second, C: Matrix.mul(second.C, -1) }]), spectrum, margin);
  return new SingularValueDecomposition(hankel, { autoTranspose: true }).norm2;
}

/** From the rows of [A B], and then those of C. */
export function fromRows(rows: readonly (readonly number[])[], order: number): FloatMatrices {
  const [A, B] = [[0, order], [order]].map((range) => new Matrix(rows.slice(0, order).map((row) => row.slice(...range))));
  return { A, B, C: new Matrix(rows.slice(order)) };
}

/** The size of each output, and then of each input in those units, by the energy of the impulse response. */
export function unitsOf(system: FloatMatrices, spectrum: Spectrum, margin: number): { outputs: number[]; inputs: number[] } {
  const { A, B, C } = contracted(system, spectrum, margin);
  const powers = squaresOf(A);
  const lengths = (rows: Matrix): number[] => rows.to2DArray().map((row) => Math.hypot(...row) || 1);
  const outputs = lengths(C.mmul(reachabilityFactor(powers, B)));
  const seen = gramianFactor(powers, C.clone().divColumnVector(outputs));
  return { outputs, inputs: lengths(seen.mmul(B).transpose()) };
}
