/** A system in the coordinates and units in which a cone is fitted to it, and the way back. */
import { inverse, Matrix } from 'ml-matrix';
import { indices } from '../../../algebra/lists.js';
import { spend } from '../../../algebra/steps.js';
import type { Domain } from '../../../systems/transfer.js';
import type { Conditions, Cone } from './cone.js';
import { joined, products, withUnitRows } from '../../../numeric/flat.js';
import { balanced, spectrumOf } from './float-system.js';
import type { FloatMatrices, Spectrum } from './float-system.js';

/** The Gramians weigh a response up to the time in which the other modes fade beside the dominant one, within these shares. */
const MARGIN = { ofNearest: 0.2, ofFurthest: 0.03 };
/** Of the poles' spread: the unit of rates in continuous time. With a larger one the flows count too little beside the inputs and outputs. */
const RATE_SHARE = 0.3;
/** The last resolvent is taken so many times as far from the dominant pole as the next pole is. A slower one would only repeat the dominant mode. */
const SLOWEST_RESOLVENT = 4;
/** The fewest later states and outputs that are asked for, for each input and output. */
const LEAST_DEPTH = 6;

/** How far beyond the dominant pole the Gramians are taken. The border of stability is taken where it is within reason. */
export function marginFor({ domain, growth, nearest, furthest }: Spectrum): number {
  const toBorder = (domain === 'continuous' ? 0 : 1) - growth;
  return Math.min(Math.max(toBorder, MARGIN.ofNearest * nearest), MARGIN.ofFurthest * furthest);
}

function flat(matrix: Matrix): Float64Array {
  return Float64Array.from(matrix.to1DArray());
}

/** These rows, and what each of the steps makes of them in turn, at unit length. */
function orbit(rows: Matrix, steps: readonly Matrix[]): Float64Array {
  const all = [withUnitRows(flat(rows), rows.columns)];
  for (const step of steps) all.push(withUnitRows(products(all[all.length - 1], flat(step), rows.columns), rows.columns));
  return joined(all);
}

export class ConeProblem {
  readonly conditions: Conditions;
  /** From the cone's coordinates to the system's states. */
  readonly basis: Matrix;
  private readonly system: FloatMatrices;
  /** The conditions have (A − shift)/rate, whose poles are of about size 1. */
  private readonly shift: number;
  private readonly rate: number;

  constructor(domain: Domain, given: FloatMatrices) {
    const spectrum = spectrumOf(domain, given.A);
    const { growth, nearest, furthest } = spectrum;
    const margin = marginFor(spectrum);
    const system = (this.system = balanced(given, spectrum, margin));
    const isContinuous = domain === 'continuous';
    this.basis = system.basis;
    this.rate = isContinuous ? RATE_SHARE * furthest : Math.max(growth + margin, furthest / 2);
    this.shift = isContinuous ? growth - this.rate : 0;
    const n = system.A.rows;
    const A = Matrix.sub(system.A, Matrix.eye(n).mul(this.shift)).div(this.rate);
    // Maps that keep every invariant cone: A itself, or in continuous time resolvents for ever longer times.
    const steps = (ports: number): Matrix[] => {
      const depth = Math.max(LEAST_DEPTH, Math.ceil(n / ports));
      spend(depth * (5000 + 5 * n ** 3));
      const beyond = (k: number): number => Math.min((SLOWEST_RESOLVENT * nearest) / this.rate, 1) ** (k / (depth - 2));
      return indices(depth - 1).map((k) => (isContinuous ? inverse(Matrix.eye(n, n, 1 + beyond(k)).sub(A)) : A));
    };
    const [inputs, outputs] = [system.B.columns, system.C.rows];
    const backwards = steps(outputs).map((step) => step.transpose());
    const [reached, observed] = [orbit(system.B.transpose(), steps(inputs)), orbit(system.C, backwards)];
    this.conditions = { dimension: n, inputs, outputs, A: flat(A), isContinuous, reached, observed };
  }

  /** The positive system (W, V, U) of a cone, in the given units. Entries below `negligible` in the fit's units are zero. */
  systemOf({ generators, weights, readings }: Cone, negligible: number): FloatMatrices {
    const { dimension, inputs, outputs, isContinuous } = this.conditions;
    const count = generators.length / dimension;
    spend(5000 + 30 * count * count);
    const build = (rows: number, columns: number, entry: (i: number, j: number) => number): Matrix =>
      new Matrix(indices(rows).map((i) => indices(columns).map((j) => entry(i, j))));
    const kept = (value: number): number => (value > negligible ? value : 0);
    const { B, C } = this.system;
    return {
      A: build(count, count, (i, j) =>
        isContinuous && i === j ? this.shift + this.rate * weights[j * count + i] : this.rate * kept(weights[j * count + i]),
      ),
      B: build(count, inputs, (i, j) => kept(weights[(count + j) * count + i]) * B.getColumnVector(j).norm('frobenius')),
      C: build(outputs, count, (i, j) => kept(readings[(j * readings.length) / count + i]) * C.getRowVector(i).norm('frobenius')),
    };
  }
}
