/** A candidate with the shortest numbers that keep it within the tolerance. */
import { significantDigits } from '../../algebra/decimals.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { conservesMass } from '../../systems/scaling/index.js';
import { isStable } from '../../systems/stability.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { isWithin } from '../../systems/tolerance/index.js';
import type { Step } from '../../verdicts/verdict.js';
import type { Built } from '../forms/form.js';
import { hasDiscreteDelays } from '../search/bounds/least-order.js';
import { trim, writtenLength } from '../search/tidy.js';
import { errorOf } from './fit/model.js';
import type { Samples } from './fit/samples.js';
import { freeEntries, namedParameters, numbersOf } from './free-parameters.js';
import type { Matrices } from './free-parameters.js';
import { shortened } from './shorten.js';
import { balanceOf, digitsOf, modelOf } from './task.js';
import type { ToleranceTask } from './task.js';

/** Numbers of so many digits are short under any tolerance, and with more than the second they are long under any. */
const SHORT_DIGITS = [3, 6];
/** A fraction of so many bits, such as 17/60, is short too. One of more than the second is not worth counting digits of. */
const [SHORT_BITS, LONG_BITS] = [12, 400];
/** Beyond those of the tolerance, for numbers that the response is very sensitive to. */
const SPARE_DIGITS = 24;
/** Of the budget, for shortening the numbers one by one. */
const SHORTEN_SHARE = 0.02;

const ROUNDING: Step = {
  title: 'Digits',
  text: 'The numbers were rounded to the fewest digits that were found to keep the tolerance.',
};

function isShort(matrices: Matrices, tolerance: Rational): boolean {
  const most = Math.min(Math.max(digitsOf(tolerance), SHORT_DIGITS[0]), SHORT_DIGITS[1]);
  return numbersOf(matrices).every(
    (value) => Q.bits(value) <= SHORT_BITS || (Q.bits(value) < LONG_BITS && significantDigits(value) <= most),
  );
}

/** Undefined where `allows`, which proves the error, refuses the candidate and all its roundings. The samples pass over those that are clearly too coarse. */
export function settle(
  task: ToleranceTask,
  candidate: Built<AnySystem>,
  allows: (system: AnySystem) => boolean,
  samples?: Samples,
): Built<AnySystem> | undefined {
  const { target, request, tolerance, budget, stable } = task;
  const { system, parametric, rounded } = candidate;
  if (!rounded && isShort(candidate, tolerance)) return candidate;
  const balance = request.options.similarity ? 'none' : balanceOf(request);
  const conserves = balance !== 'none' && !system.E && conservesMass(system);
  const isSampled = samples && !system.E && !hasDiscreteDelays(system) && modelOf(task, system) !== undefined;
  const accepts = ({ system: own }: Matrices): boolean =>
    (!conserves || conservesMass(own)) &&
    (stable === undefined || isStable(own) === stable) &&
    // Without samples most roundings are too coarse, and the error alone is quicker to refuse than the whole claim.
    (isSampled || isWithin(target, own, tolerance)) &&
    allows(own);
  const estimate = (matrices: Matrices): number => {
    const model = modelOf(task, matrices.system);
    return samples && model ? errorOf(samples, model) / Q.toFloat(tolerance) : Infinity;
  };
  const found = shortened(parametric ? namedParameters(system, parametric) : freeEntries(system, balance), {
    estimate: isSampled ? estimate : undefined,
    accepts,
    mayVanish: !parametric && balance !== 'none' && !system.E,
    mostDigits: digitsOf(tolerance) + SPARE_DIGITS,
    steps: budget * SHORTEN_SHARE * 1e6,
  });
  if (!rounded && (!found || writtenLength(numbersOf(candidate)) <= writtenLength(numbersOf(found)))) return candidate;
  const matrices = found ?? (accepts(candidate) ? candidate : undefined);
  if (!matrices) return undefined;
  const trimmed = balance === 'none' || system.E ? matrices.system : trim(matrices.system);
  return {
    ...candidate,
    system: trimmed,
    parametric: matrices.parametric,
    rounded: true,
    unrounded: orderOf(trimmed) === orderOf(system) ? system : undefined,
    // A polynomial's notes give the family of exact matrices, to which these do not belong.
    notes: target.kind === 'polynomial' ? [] : candidate.notes,
    steps: [...candidate.steps, ROUNDING],
  };
}
