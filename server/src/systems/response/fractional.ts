/** Responses at a fractional order, by the implicit Grünwald-Letnikov sum, which keeps a positive system positive. */
import { LuDecomposition, Matrix } from 'ml-matrix';
import { spend } from '../../algebra/steps.js';
import type { FloatSystem, Gain } from './float-system.js';
import type { Curve, TimeGrid, Simulation } from './simulate.js';

/** The first steps are coarse, and an impulse response can be infinite at its start. */
const SKIPPED = 3;

export function fractionalSimulator(system: FloatSystem, outputs: number, grid: TimeGrid, alpha: number): Simulation | undefined {
  const { step, count, stepsPerDelay } = grid;
  const [n, scale] = [system.order, step ** alpha];
  const lag = ({ delay }: Gain): number => Math.round(delay * stepsPerDelay);
  const left = Matrix.eye(Math.max(n, 1));
  for (const gain of system.A) {
    if (lag(gain) === 0) left.set(gain.row, gain.column, left.get(gain.row, gain.column) - scale * gain.value);
  }
  spend(10 * n ** 3);
  const factors = new LuDecomposition(left);
  if (factors.isSingular()) return undefined;
  const advance = factors.solve(Matrix.eye(left.rows)).to2DArray().slice(0, n);
  // The coefficients of (1 − q)^alpha.
  const weights = [1];
  for (let j = 1; j <= count; j++) weights.push(weights[j - 1] * (1 - (alpha + 1) / j));

  return (kind, input) => {
    const [B, D] = [system.B, kind === 'step' ? system.D : []].map((gains) => gains.filter(({ column }) => column === input));
    const delayed = system.A.filter((gain) => lag(gain) > 0);
    spend(count * (n * (count / 2 + n) + 12 * (delayed.length + B.length + D.length + system.C.length)));
    const u = (i: number): number => (kind === 'step' ? Number(i >= 1) : Number(i === 1) / step);
    const history = Array.from({ length: n }, () => new Float64Array(count + 1));
    for (let i = 1; i <= count; i++) {
      const right = history.map((past) => {
        let sum = 0;
        for (let j = 1; j < i; j++) sum -= weights[j] * past[i - j];
        return sum;
      });
      for (const gain of B) right[gain.row] += scale * gain.value * u(i - lag(gain));
      for (const gain of delayed) right[gain.row] += scale * gain.value * (history[gain.column][i - lag(gain)] ?? 0);
      advance.forEach((row, state) => (history[state][i] = row.reduce((sum, value, j) => sum + value * right[j], 0)));
    }
    return Array.from({ length: outputs }, (_, output): Curve => {
      const [sensors, direct] = [system.C, D].map((gains) => gains.filter(({ row }) => row === output));
      const read = (i: number): number =>
        sensors.reduce((sum, { column, value }) => sum + value * history[column][i], 0) +
        direct.reduce((sum, gain) => sum + gain.value * u(i - lag(gain)), 0);
      return Array.from({ length: count + 1 - SKIPPED }, (_, k) => [(k + SKIPPED) * step, read(k + SKIPPED)]);
    });
  };
}
