/** From a fit in floats to values that a reader can use: with their zeros, with short choices, with errors, and in few digits. */
import { lastPlace } from '../../algebra/decimals.js';
import { FLOAT_DIGITS } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { evaluateExpression } from '../../expression/compute.js';
import { columnOf } from '../../numeric/damped.js';
import { dot } from '../../numeric/vectors.js';
import { checkPositivity } from '../../systems/positivity/index.js';
import { isStable } from '../../systems/stability.js';
import type { FittedSolution, FittedValues } from '../../verdicts/fit.js';
import { fittedValuesOf } from '../delays/dead-times.js';
import { uncertaintyAt } from './errors.js';
import type { Estimate, FormFit } from './form-fit.js';
import { NO_CHANGE } from './search.js';
import { isWithin } from './series.js';

/** Results have so many digits, or more where an ill-conditioned fit would lose `FULL_LOSS` of its sum of squares. */
const [FULL_DIGITS, FULL_LOSS] = [10, 1e-4];
/** What the fewest digits may add to the sum of squares. */
const SHORT_LOSS = 0.0099;
/** A descent only nears zero. An unknown whose removal costs less than this share is tried there. */
const NEARLY_ZERO = 1e-3;
/** An unknown that has no effect at e to this power times its value has none at all. */
const FAR = 10;

/** Puts at zero each unknown that the descent was taking there. */
export function withZeros(fit: FormFit, found: Estimate): Estimate {
  let best = found;
  const costWith = (k: number, log: number): number => fit.at(best.logs.with(k, log)).cost;
  for (const k of indices(found.logs.length).sort((a, b) => found.logs[a] - found.logs[b])) {
    if (!isWithin(costWith(k, -Infinity), NEARLY_ZERO, found.cost)) continue;
    if (isWithin(costWith(k, Math.max(best.logs[k], 0) + FAR), NO_CHANGE, found.cost)) continue;
    const next = fit.fine(best.logs.with(k, -Infinity));
    if (isWithin(next.cost, NO_CHANGE, found.cost)) best = next;
  }
  return best;
}

/** Gives what the data leave free the value 1, or else one with a single digit. A factor such as F in F/V goes before a divisor. */
function withShortChoices(fit: FormFit, found: Estimate): Estimate {
  const { undetermined, freedom } = uncertaintyAt(fit, found.logs);
  if (freedom === 0) return found;
  const { residuals, jacobian } = fit.residuals(found.logs.map(Math.exp), true);
  const measured = fit.samples.values.map((value, i) => value * fit.samples.weights[i]);
  const isDivisor = (k: number): number => Number(dot(columnOf(jacobian, residuals.length, k), measured) < 0);
  const held: number[] = [];
  let best = found;
  for (const k of undetermined.toSorted((a, b) => isDivisor(a) - isDivisor(b))) {
    for (const value of held.length < freedom
      ? [1, ...[1, 2].map((digits) => Number(Math.exp(best.logs[k]).toPrecision(digits)))]
      : []) {
      const next = fit.fine(best.logs.with(k, Math.log(value)), [...held, k]);
      if (!isWithin(next.cost, NO_CHANGE, found.cost)) continue;
      best = next;
      held.push(k);
      break;
    }
  }
  return best;
}

interface Rounded {
  readonly values: readonly Rational[];
  readonly matrices: FittedValues;
}

class FitRounding {
  private readonly floats: Float64Array;
  private readonly cost: number;

  constructor(
    private readonly fit: FormFit,
    logs: Float64Array,
    private readonly mustBeStable: boolean,
    /** A further demand on the matrices. */
    private readonly keeps: (matrices: FittedValues) => boolean,
  ) {
    this.floats = logs.map(Math.exp);
    this.cost = fit.costAt(this.floats);
  }

  private accepted(values: readonly Rational[], loss: number): Rounded | undefined {
    if (loss < Infinity && !isWithin(this.fit.costAt(Float64Array.from(values, Q.toFloat)), loss, this.cost)) return undefined;
    const matrices = fittedValuesOf(this.fit.form.structure, values);
    const isGood = matrices && checkPositivity(matrices.system).length === 0 && (!this.mustBeStable || isStable(matrices.system));
    return isGood && this.keeps(matrices) ? { values, matrices } : undefined;
  }

  /** Where an entry such as 1 − p − q is zero, rounding can make it negative. Then all are rounded down, or one gives way. */
  private toDigits(digits: readonly number[], loss: number): Rounded | undefined {
    const values = Array.from(this.floats, (value, k) => Q.fromDigits(value, digits[k]));
    const plain = this.accepted(values, loss);
    if (plain || this.fit.form.violations(this.floats, false).residuals.length === 0) return plain;
    const moved = (k: number, move: typeof Q.add): Rational =>
      Q.isZero(values[k]) ? Q.ZERO : move(values[k], lastPlace(values[k], digits[k]));
    const down = values.map((value, k) => (Q.toFloat(value) > this.floats[k] ? moved(k, Q.sub) : value));
    for (const others of [down, ...values.flatMap((_, k) => [Q.sub, Q.add].map((move) => values.with(k, moved(k, move))))]) {
      const found = this.accepted(others, loss);
      if (found) return found;
    }
    return undefined;
  }

  /** With the fewest digits from `least` on that are the same for all values. */
  uniform(least: number, loss: number): (Rounded & { digits: number[] }) | undefined {
    for (let count = Math.min(least, FLOAT_DIGITS); count <= FLOAT_DIGITS; count++) {
      const digits = Array.from(this.floats, () => count);
      const found = this.toDigits(digits, loss);
      if (found) return { ...found, digits };
    }
    return undefined;
  }

  /** Then each value in turn loses what digits it can. */
  shortest(): Rounded | undefined {
    let best = this.uniform(1, SHORT_LOSS);
    for (const k of indices(this.floats.length)) {
      while (best && best.digits[k] > 1) {
        const digits: number[] = best.digits.with(k, best.digits[k] - 1);
        const next = this.toDigits(digits, SHORT_LOSS);
        if (!next) break;
        best = { ...next, digits };
      }
    }
    return best;
  }
}

export interface Demands {
  readonly mustBeStable: boolean;
  /** Of every value, whatever that adds to the sum of squares. There are more only where signs or stability need them. */
  readonly digits?: number;
  /** What the matrices must still meet after rounding to few digits, such as a tolerance. */
  keeps(matrices: FittedValues): boolean;
}

/** Undefined where no rounding leaves the matrices positive. */
export function solutionOf(
  fit: FormFit,
  found: Estimate,
  demands: Demands,
  meanings: readonly (string | undefined)[] = [],
): FittedSolution | undefined {
  const { unknowns } = fit.form.structure;
  const { logs } = withShortChoices(fit, found);
  const { mustBeStable, digits, keeps } = demands;
  const full = new FitRounding(fit, logs, mustBeStable, () => true).uniform(digits ?? FULL_DIGITS, digits ? Infinity : FULL_LOSS);
  if (!full) return undefined;
  const short = (digits ? undefined : new FitRounding(fit, logs, mustBeStable, keeps).shortest()) ?? full;
  const { standardErrors, undetermined, fixed } = uncertaintyAt(fit, logs);
  const described = ({ matrices }: Rounded): FittedValues => {
    const parameters = matrices.parametric.parameters.map((parameter, k) => ({ ...parameter, meaning: meanings[k] }));
    return { ...matrices, parametric: { ...matrices.parametric, parameters } };
  };
  return {
    ...described(full),
    short: described(short),
    standardErrors: Object.fromEntries(standardErrors.flatMap((error, k) => (error === undefined ? [] : [[unknowns[k], error]]))),
    undetermined: undetermined.map((k) => unknowns[k]),
    fixed: fixed().map((expression) => ({
      expression,
      value: evaluateExpression(expression, (name) => full.values[unknowns.indexOf(name)]),
    })),
  };
}
