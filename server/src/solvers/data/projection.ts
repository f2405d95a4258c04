/**
 * Fits a shape by variable projection (Golub and Pereyra, 1973): only the rates are searched, and at any rates the weights
 * follow by nonnegative least squares. The Jacobian is Kaufman's, which gives the exact gradient.
 */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import { ONE, ZERO } from '../../expression/build.js';
import { chained, objectiveOf } from '../../fitting/fitter.js';
import { inTime } from '../../fitting/time-response.js';
import type { TimeSamples } from '../../fitting/time-response.js';
import { columnOf, householder } from '../../numeric/damped.js';
import { addMultiple, norm } from '../../numeric/vectors.js';
import { NO_DAMPING, nonnegativeLeastSquares } from '../../numeric/nonnegative.js';
import { solveLeastSquares } from '../../numeric/nonlinear.js';
import type { Objective } from '../../numeric/nonlinear.js';
import { responseInTime } from '../../systems/response/at-times.js';
import { exponentials } from './exponentials.js';
import { floatFormOf } from './float-form.js';
import { PERFECT } from './series.js';
import type { WeightedSeries } from './series.js';
import type { ModelShape } from './shapes.js';

export interface ShapeFit {
  readonly shape: ModelShape;
  /** Of all the shape's unknowns. A negative rate is growth. */
  readonly values: Float64Array;
  readonly cost: number;
}

export interface ShapeRules {
  readonly mustDecay: boolean;
  readonly hasFeedthrough: boolean;
}

/** Over the last time: a rate below this is near zero, and one that must decay stays above `SLOWEST`. */
const [NEAR_ZERO, SLOWEST] = [0.1, 1e-6];
/** Over the first time: a faster mode is gone before it is measured. */
const FASTEST = 30;
/** About two e-folds of a rate. */
const LONGEST_STEP = 2;
const PACES = {
  none: { iterations: 0, stall: { window: 1, share: 1 } },
  rough: { iterations: 40, stall: { window: 3, share: 0.995 } },
  fine: { iterations: 200, stall: { window: 3, share: 1 - 1e-10 } },
};

export class Projection {
  private readonly count: number;
  /** The states in response to the input, and the Jacobian of the residuals. Both take the values of all unknowns. */
  private readonly states: (values: Float64Array) => Float64Array;
  private readonly jacobian: (values: Float64Array) => Float64Array;
  /** A continuous rate is this times the sinh of its parameter, which is like a logarithm for large rates and passes zero. */
  private readonly unit?: number;

  constructor(
    private readonly shape: ModelShape,
    private readonly series: WeightedSeries,
    private readonly samples: TimeSamples,
    private readonly rules: ShapeRules,
  ) {
    const { structure, order } = shape;
    const bare = floatFormOf({ ...structure, C: M.build(order, order, (i, j) => (i === j ? ONE : ZERO)), D: [[]] });
    this.count = shape.rates + shape.feedbacks;
    const closedForm = shape.kind === 'parallel' && samples.domain === 'continuous' ? exponentials(samples, order) : undefined;
    const [states, residuals] = [
      chained(bare, responseInTime(samples, bare.layout)),
      objectiveOf(floatFormOf(structure), inTime(samples)),
    ];
    this.states = closedForm?.states ?? ((values) => states(values, false).residuals);
    this.jacobian = closedForm?.jacobian ?? ((values) => residuals(values, true).jacobian);
    this.unit = samples.domain === 'continuous' ? NEAR_ZERO / series.last : undefined;
  }

  private parameterOf(value: number): number {
    return this.unit ? Math.asinh(value / this.unit) : value;
  }

  /** The best weights of each output at these parameters, with its columns of unit length. */
  private project(x: Float64Array): {
    values: Float64Array;
    outputs: { columns: Float64Array; support: readonly number[]; residual: Float64Array }[];
  } {
    const { shape, samples, unit, count } = this;
    const [values, rows, width] = [new Float64Array(shape.unknowns.length), samples.times.length, shape.order + 1];
    x.forEach((parameter, k) => (values[k] = unit ? unit * Math.sinh(parameter) : parameter));
    const basis = new Float64Array(rows * width);
    basis.set(this.states(values));
    if (this.rules.hasFeedthrough)
      basis.set(
        samples.times.map((time) => Number(samples.signal === 'step' || time === 0)),
        rows * shape.order,
      );
    const outputs = indices(this.series.outputs).map((output) => {
      const [weights, measured] = [samples.weights, samples.values].map((list) => columnOf(list, rows, output));
      const columns = basis.slice();
      const lengths = indices(width).map((j) => {
        const column = columnOf(columns, rows, j);
        for (let i = 0; i < rows; i++) column[i] *= weights[i];
        const length = norm(column);
        for (let i = 0; i < rows && length !== 0; i++) column[i] /= length;
        return length;
      });
      const target = measured.map((value, i) => value * weights[i]);
      if (!lengths.every(Number.isFinite)) return { columns, support: [], residual: target.fill(NaN) };
      const found = nonnegativeLeastSquares(
        columns,
        target,
        indices(width).filter((j) => lengths[j] > 0),
      );
      found.support.forEach((j, k) => (values[count + output * width + j] = found.weights[k] / lengths[j]));
      return { columns, ...found };
    });
    return { values, outputs };
  }

  readonly objective: Objective = (x, withJacobian) => {
    const { values, outputs } = this.project(x);
    const [rows, all] = [this.samples.times.length, this.samples.values.length];
    const residuals = new Float64Array(all);
    outputs.forEach(({ residual }, output) => addMultiple(columnOf(residuals, rows, output), -1, residual));
    if (!withJacobian) return { residuals, jacobian: new Float64Array() };
    const jacobian = this.jacobian(values).subarray(0, all * x.length);
    outputs.forEach(({ columns, support }, output) => {
      const solve = householder(columns, rows, support)(support, NO_DAMPING);
      x.forEach((parameter, k) => {
        // What the weights can make up for is no change of the residuals.
        const column = columnOf(columnOf(jacobian, all, k), rows, output);
        solve(column).forEach((weight, j) => addMultiple(column, -weight, columnOf(columns, rows, support[j])));
        const derivative = this.unit ? this.unit * Math.cosh(parameter) : 1;
        for (let i = 0; i < rows; i++) column[i] *= derivative;
      });
    });
    return { residuals, jacobian };
  };

  /** The least and the most that a rate or a feedback may be. Only parallel states and the last of a chain may grow. */
  private rangeOf(k: number): [number, number] {
    const { shape, series, rules, unit } = this;
    const slowest = SLOWEST / series.last;
    if (k >= shape.rates) return [0, Infinity];
    if (!unit) return [0, rules.mustDecay ? 1 - slowest : Infinity];
    const mayGrow = !rules.mustDecay && (shape.kind === 'parallel' || (shape.kind === 'chain' && k === shape.rates - 1));
    return [mayGrow ? -Infinity : slowest, FASTEST / series.first];
  }

  /** From these rates and feedbacks. Any further values are ignored. */
  fit(start: ArrayLike<number>, pace: keyof typeof PACES): ShapeFit {
    const ranges = indices(this.count).map((k) => this.rangeOf(k).map((end) => this.parameterOf(end)));
    const clamped = Float64Array.from(ranges, ([low, high], k) => Math.min(Math.max(this.parameterOf(start[k]), low), high));
    const { x, cost } = solveLeastSquares(this.objective, clamped, {
      ...PACES[pace],
      method: householder,
      free: pace === 'none' ? [] : undefined,
      lower: ranges.map(([low]) => low),
      upper: ranges.map(([, high]) => high),
      isScaled: !this.unit,
      longestStep: LONGEST_STEP,
      leastDamping: NO_DAMPING,
      isSolved: (residuals) => norm(residuals) ** 2 < PERFECT * Number.EPSILON,
    });
    return { shape: this.shape, values: this.project(x).values, cost };
  }
}
