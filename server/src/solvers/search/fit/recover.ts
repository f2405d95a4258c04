/** From a point that its fixed entries isolate to exact entries: Newton's method in long numbers, and then continued fractions. */
import { FixedPoint } from '../../../algebra/fixed-point.js';
import * as Z from '../../../algebra/integer.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import type { ConstrainedFit } from './fit.js';

/** Accuracies in bits, at each of which fractions are looked for. They show denominators of about 10 to 340 digits. */
const CHECKPOINTS = [110, 240, 500, 900, 1500, 2300];
/** How much less accurate than the equations the entries may be, and the equations than the arithmetic. */
const GUARD_BITS = 40;
/** An iteration that gains fewer bits is at a multiple root, or at none. */
const LEAST_GAIN = 8;

/** The entries, if they seem to be fractions. The caller checks them. */
export function recover<State>(fit: ConstrainedFit<State>, mostBits: number): Rational[] | undefined {
  const { family, equations, fixed } = fit;
  const newton = fit.newton();
  let numbers = new FixedPoint(CHECKPOINTS[0] + 2 * GUARD_BITS);
  let point = family.coordinates(fit.state).map((value) => numbers.fromFloat(value));
  for (const bits of CHECKPOINTS.filter((each) => each <= mostBits)) {
    const finer = new FixedPoint(bits + 2 * GUARD_BITS);
    [point, numbers] = [point.map((value) => finer.from(value, numbers)), finer];
    const precise = family.precise(finer, fit.state);
    const targets = equations.map((index) => finer.of(fixed.get(index) ?? Q.ZERO));
    let values: readonly bigint[];
    for (let accuracy = 0; ;) {
      const here = precise?.values(point);
      if (!precise || !here) return undefined;
      values = here;
      const errors = equations.map((index, k) => targets[k] - here[index]);
      const reached = finer.bits - Math.max(...errors.map(Z.bitLength));
      if (reached >= bits + GUARD_BITS) break;
      if (reached < accuracy + LEAST_GAIN) return undefined;
      accuracy = reached;
      const step = newton(errors.map((error) => finer.toFloat(error, reached)));
      point = precise.move(
        point,
        Array.from(step, (change) => finer.fromFloat(change, -reached)),
      );
    }
    const entries: Rational[] = [];
    for (const index of family.slots.keys()) {
      const entry = fixed.get(index) ?? finer.recognise(values[index], bits);
      if (!entry) break;
      entries.push(entry);
    }
    if (entries.length === family.slots.length) return entries;
  }
  return undefined;
}
