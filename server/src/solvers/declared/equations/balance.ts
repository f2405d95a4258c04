/** Polynomials in floats, as functions of their variables' logarithms. */
import * as Q from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import { zeroed } from '../../../numeric/flat.js';
import type { Objective } from '../../../numeric/nonlinear.js';

/** A polynomial laid out for speed. Term t multiplies `factors[ends[t − 1]]` up to `factors[ends[t] − 1]`. */
export interface Compiled {
  readonly coefficients: Float64Array;
  readonly ends: Int32Array;
  /** 2k for variable k, and 2k + 1 for its reciprocal. A power repeats its factor. */
  readonly factors: Int32Array;
}

export function compile(a: Multivariate): Compiled {
  const factors: number[] = [];
  const ends = a.map(({ powers }) => {
    spend(200 + 10 * powers.reduce((sum, power) => sum + Math.abs(power), powers.length));
    powers.forEach((power, k) => {
      for (let count = Math.abs(power); count > 0; count--) factors.push(power > 0 ? 2 * k : 2 * k + 1);
    });
    return factors.length;
  });
  const coefficients = Float64Array.from(a.map((each) => Q.toFloat(each.coefficient)));
  return { coefficients, ends: Int32Array.from(ends), factors: Int32Array.from(factors) };
}

export function factorsAt(logs: Float64Array): Float64Array {
  spend(200 + 40 * logs.length);
  const values = zeroed(2 * logs.length);
  for (let k = 0; k < logs.length; k++) values[2 * k + 1] = 1 / (values[2 * k] = Math.exp(logs[k]));
  return values;
}

/** The value. `shares` gains, for each factor, the terms that have it: the derivative by its logarithm. */
export function valueOf({ coefficients, ends, factors }: Compiled, values: Float64Array, shares?: Float64Array): number {
  spend(30 + (shares ? 3 : 1.5) * (factors.length + 2 * ends.length));
  let sum = 0;
  for (let t = 0, from = 0; t < ends.length; from = ends[t++]) {
    const end = ends[t];
    let product = coefficients[t];
    for (let k = from; k < end; k++) product *= values[factors[k]];
    sum += product;
    if (shares) for (let k = from; k < end; k++) shares[factors[k]] += product;
  }
  return sum;
}

/**
 * For each equation, the logarithm of its positive terms over its negative ones. That has no unit, and is close to
 * linear wherever one term outweighs the others, so a descent finds its way from starts that are decades off.
 */
export function balanceOf(polynomials: readonly Multivariate[]): Objective {
  const sides = polynomials.flatMap((each) => [1, -1].map((sign) => compile(each.filter((t) => Q.sign(t.coefficient) === sign))));
  const m = polynomials.length;
  return (logs, withJacobian) => {
    const [values, n] = [factorsAt(logs), logs.length];
    spend(500 + m * (withJacobian ? 12 * n : 30));
    const [residuals, jacobian] = [zeroed(m), zeroed(withJacobian ? m * n : 0)];
    const [up, down] = withJacobian ? [zeroed(2 * n), zeroed(2 * n)] : [];
    for (let i = 0; i < m; i++) {
      const [plus, minus] = [valueOf(sides[2 * i], values, up?.fill(0)), valueOf(sides[2 * i + 1], values, down?.fill(0))];
      if (plus === 0 && minus === 0) continue;
      residuals[i] = Math.log(-plus / minus);
      if (!up || !down) continue;
      for (let k = 0; k < n; k++)
        jacobian[k * m + i] = (up[2 * k] - up[2 * k + 1]) / plus - (down[2 * k] - down[2 * k + 1]) / minus;
    }
    return { residuals, jacobian };
  };
}
