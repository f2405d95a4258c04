/**
 * The Gauss-Newton step of the generators. Its matrix has n⁴ entries and is never formed: a product with it takes a few
 * n×n products, and conjugate gradients need about ten of those once the block of each generator is factored.
 */
import { indices } from '../../../algebra/lists.js';
import { spend } from '../../../algebra/steps.js';
import { factorize, substitute, substituteForward } from '../../../numeric/cholesky.js';
import { conjugateGradients } from '../../../numeric/conjugate-gradients.js';
import { addMultiple, dot } from '../../../numeric/vectors.js';
import { RIDGE, signedIn } from './cone.js';
import type { Conditions, Cone } from './cone.js';
import { copyOf, joined, products, rowOf, timesBlocks, transposed, zeroed } from '../../../numeric/flat.js';

/** Against a change of a generator's length, which leaves the cone as it is. The other curvatures are about 1 at most. */
const LENGTH_STIFFNESS = 10;
/** Of conjugate gradients. A step that needs more is near a local minimum, where accuracy does not pay. */
const MOST_ITERATIONS = 25;

/** The linear model of a cone's cost. A step is a change of the generators, laid out as they are. */
export class LinearModel {
  /** Minus half the gradient of the cost, for generators that keep their lengths. */
  readonly descent: Float64Array;
  private readonly n: number;
  private readonly count: number;
  private readonly transposedA: Float64Array;
  private readonly transposedWeights: Float64Array;
  /** The number of residuals. */
  private readonly rows: number;
  /** For each residual, the matrix that gives the part of a change that new weights cannot absorb. */
  private readonly projectors: Float64Array;
  /** For each generator, the curvature from its readings and its length. */
  private readonly curvatures: Float64Array;
  /** The diagonal blocks of the whole matrix. */
  private readonly blocks: Float64Array[];

  constructor(
    private readonly conditions: Conditions,
    private readonly cone: Cone,
  ) {
    const { generators, weights, residuals, shortfalls } = cone;
    const n = (this.n = conditions.dimension);
    const count = (this.count = (generators.length / n) | 0);
    this.transposedA = transposed(conditions.A, n);
    this.transposedWeights = transposed(weights, count);
    const [gram, columns] = [products(generators, generators, n), transposed(generators, n)];
    this.rows = (weights.length / count) | 0;
    this.projectors = joined(
      indices(this.rows).map((row) => {
        const basis = substituteForward(this.factorFor(row, gram), count, copyOf(columns));
        const projector = products(basis, basis, count);
        for (let k = 0; k < projector.length; k++) projector[k] = -projector[k];
        for (let k = 0; k < n; k++) projector[k * n + k] += 1;
        return projector;
      }),
    );
    const observed = transposed(conditions.observed, n);
    this.curvatures = joined(indices(count).map((k) => this.curvatureFor(k, observed)));
    this.blocks = this.diagonalBlocks();
    this.descent = this.pullOf(residuals);
    addMultiple(this.descent, 1, products(shortfalls, observed, observed.length / n));
    for (let k = 0; k < count; k++) {
      const [own, generator] = [rowOf(this.descent, k, n), rowOf(generators, k, n)];
      addMultiple(own, -dot(own, generator), generator);
    }
  }

  /** The Cholesky factor of the cost's curvature in a row of the weights. */
  private factorFor(row: number, gram: Float64Array): Float64Array {
    const { count, cone } = this;
    const [factor, signed] = [copyOf(gram), signedIn(this.conditions, row, count)];
    for (let k = 0; k < count; k++)
      factor[k * count + k] += RIDGE + cone.barrier.strength / (k === signed ? 1 : cone.weights[row * count + k] ** 2);
    factorize(factor, count, RIDGE);
    return factor;
  }

  private curvatureFor(index: number, observed: Float64Array): Float64Array {
    const { n, cone } = this;
    const [{ strength }, width] = [cone.barrier, observed.length / n];
    spend(300 + 4 * n * (n + width));
    const scaled = zeroed(observed.length);
    for (let k = 0; k < width; k++) {
      const share = strength / (strength + cone.readings[index * width + k] ** 2);
      for (let i = 0; i < n; i++) scaled[i * width + k] = share * observed[i * width + k];
    }
    const [curvature, generator] = [products(scaled, observed, width), rowOf(cone.generators, index, n)];
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) curvature[i * n + j] += LENGTH_STIFFNESS * generator[i] * generator[j];
    return curvature;
  }

  /** A generator enters each residual through its weight there, and that of its own image through A as well. */
  private diagonalBlocks(): Float64Array[] {
    const { n, count, rows, cone } = this;
    const squares = this.transposedWeights.map((weight) => weight * weight);
    for (let k = 0; k < count; k++) squares[k * rows + k] = 0;
    const all = products(squares, transposed(this.projectors, n * n), rows);
    addMultiple(all, 1, this.curvatures);
    return indices(count).map((k) => {
      const [block, shifted] = [rowOf(all, k, n * n), copyOf(this.transposedA)];
      for (let i = 0; i < n; i++) shifted[i * n + i] -= cone.weights[k * count + k];
      addMultiple(block, 1, products(products(shifted, rowOf(this.projectors, k, n * n), n), shifted, n));
      return block;
    });
  }

  /** By how much a step lowers the residuals while the weights stay. */
  private effectOf(step: Float64Array): Float64Array {
    const effect = products(this.cone.weights, transposed(step, this.n), this.count);
    addMultiple(effect, -1, products(step, this.conditions.A, this.n));
    return effect;
  }

  /** The transpose of `effectOf`. */
  private pullOf(residuals: Float64Array): Float64Array {
    const { n, count } = this;
    const pull = products(this.transposedWeights, transposed(residuals, n), this.rows);
    addMultiple(pull, -1, products(residuals.subarray(0, count * n), this.transposedA, n));
    return pull;
  }

  step(damping: number): Float64Array {
    const { n, projectors, curvatures } = this;
    const factors = this.blocks.map((block) => {
      const factor = copyOf(block);
      for (let i = 0; i < n; i++) factor[i * n + i] += damping;
      factorize(factor, n, damping);
      return factor;
    });
    const matrix = (x: Float64Array): Float64Array => {
      const image = this.pullOf(timesBlocks(this.effectOf(x), projectors, n));
      addMultiple(image, 1, timesBlocks(x, curvatures, n));
      addMultiple(image, damping, x);
      return image;
    };
    const preconditioner = (x: Float64Array): Float64Array => {
      const result = copyOf(x);
      factors.forEach((factor, k) => substitute(factor, rowOf(result, k, n)));
      return result;
    };
    return conjugateGradients(matrix, preconditioner, this.descent, MOST_ITERATIONS);
  }
}
