/**
 * A transfer of one input in floats, in the basis of products of its poles' factors, the fastest first.
 * Unlike coefficients or modes, that basis loses digits neither to close poles nor to widely spread ones.
 */
import { FLOAT_DIGITS } from '../../../algebra/format.js';
import { repeated } from '../../../algebra/lists.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { refining } from '../../../algebra/roots/ball.js';
import type { Ball, Balls } from '../../../algebra/roots/ball.js';
import { encloseNewtonCoefficients } from '../../../algebra/roots/divided-differences.js';
import { rootsOf } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { spend } from '../../../algebra/steps.js';
import type { CommonFraction } from '../../../systems/split.js';
import { addMultiple, dot, norm, zeros } from '../../../numeric/vectors.js';
import type { Floats } from '../../../numeric/vectors.js';
import { fastestFirst, layoutOf } from './nodes.js';
import type { RootLayout } from './nodes.js';

/** Weights are refined until they have the bits of a float. One that has not at `most` is taken for zero. */
const BITS = { wanted: 50, most: 512 };

/** The value of each basis vector as an output, by dividing the numerator by the factors, the slowest first. */
function encloseOutput(numerator: Polynomial, factors: readonly Root[], balls: Balls): Ball[] {
  const nodes = factors.toReversed().flatMap((pole) => {
    const x = pole.enclose(balls);
    return pole.real ? [x] : [x, balls.conjugate(x)];
  });
  const values = encloseNewtonCoefficients(numerator, nodes, balls);
  return values.reverse().map((value) => balls.realPart(value));
}

export class ChainModel {
  readonly poles: readonly Root[];
  readonly layout: RootLayout;
  readonly outputs: readonly Floats[];
  private readonly centres: number[] = [];
  /** For the second vector of a complex pair, the square of the imaginary part. */
  private readonly couplings: number[] = [];

  constructor(readonly fractions: CommonFraction<Polynomial>) {
    this.poles = rootsOf(fractions.denominator);
    this.layout = layoutOf(this.poles);
    const factors = repeated(fastestFirst(this.poles).filter((pole) => !pole.lower));
    for (const { real, re, im } of factors) {
      this.centres.push(...(real ? [re] : [re, re]));
      this.couplings.push(...(real ? [0] : [0, (im / this.layout.spread) ** 2]));
    }
    const scale = Number.isFinite(this.layout.spread) ? Q.fromDigits(this.layout.spread, FLOAT_DIGITS) : Q.ONE;
    this.outputs = fractions.numerators.map((numerator) =>
      refining((balls) => {
        const values = encloseOutput(numerator, factors, balls);
        if (balls.bits < BITS.most && !values.every((value) => balls.isAccurate(value, BITS.wanted))) return undefined;
        const exact = values.map((value, k) =>
          balls.excludesZero(value) ? Q.div(balls.centre(value), Q.pow(scale, k)) : Q.ZERO,
        );
        const largest = exact.map(Q.abs).reduce(Q.max);
        return exact.map((value) => (Q.isZero(value) ? 0 : Q.toFloat({ n: value.n * largest.d, d: value.d * largest.n })));
      }),
    );
  }

  get degree(): number {
    return this.centres.length;
  }

  /** (A − node) v, in units of the poles' spread. */
  step(v: Floats, node: number): number[] {
    const { centres, couplings } = this;
    const result = [];
    for (let k = 0; k < v.length; k++) {
      const coupled = k + 1 < v.length ? couplings[k + 1] * v[k + 1] : 0;
      result.push(((centres[k] - node) / this.layout.spread) * v[k] + (k > 0 ? v[k - 1] : 0) - coupled);
    }
    return result;
  }

  /** b, (A − x₁) b, (A − x₂)(A − x₁) b, …, each at unit length. */
  vectors(nodes: Floats): Floats[] {
    spend(nodes.length * (100 + 20 * this.degree));
    const vectors = [zeros(this.degree).with(0, 1)];
    for (const node of nodes) {
      const next = this.step(vectors[vectors.length - 1], node);
      const length = norm(next) || 1;
      for (let k = 0; k < next.length; k++) next[k] /= length;
      vectors.push(next);
    }
    return vectors;
  }

  /** The weights nearest to `guess` that combine the vectors into (A − node) times the last. */
  feedback(vectors: readonly Floats[], node: number, guess: Floats): number[] {
    const target = this.step(vectors[vectors.length - 1], node);
    const weights = vectors.map((_, k) => guess[k] ?? 0);
    if (vectors.length === this.degree) {
      spend(100 + 2 * this.degree ** 2);
      for (let k = this.degree - 1; k >= 0; k--) addMultiple(target, -(weights[k] = target[k] / vectors[k][k]), vectors[k]);
      return weights;
    }
    spend(this.degree * (200 + 6 * this.degree * vectors.length));
    const done: number[][] = [];
    for (let i = this.degree - 1; i >= 0; i--) {
      const row = vectors.map((v) => v[i]);
      const missing = target[i] - dot(row, weights);
      for (let pass = 0; pass < 2; pass++) for (const earlier of done) addMultiple(row, -dot(row, earlier), earlier);
      const length = norm(row);
      done.push(row.map((entry) => entry / length));
      addMultiple(weights, missing / length / length, row);
    }
    return weights;
  }
}
