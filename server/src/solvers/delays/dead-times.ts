/** Declared forms in which an unknown is the length of an input's delay. */
import * as M from '../../algebra/matrix.js';
import { denseList, powersOf, suitsDenseList, termsIn } from '../../algebra/quasi/terms.js';
import type { DelayTerm, InDelay } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { sum, ZERO } from '../../expression/build.js';
import type { ExpressionMatrix } from '../../expression/tree.js';
import { DELAYED_LETTERS } from '../../systems/delays/terms.js';
import { hasDelays } from '../../systems/state-space.js';
import type { FittedValues } from '../../verdicts/fit.js';
import { parametricOf } from '../../verdicts/parametric.js';
import { instantiate } from '../../verdicts/structure.js';
import type { AnyStructure } from '../../verdicts/structure.js';

type Terms = readonly DelayTerm<ExpressionMatrix>[];

/** The form with its dead times at these powers, in a delay unit that is `stretch` times shorter than its own. */
export function atPowers({ deadTimes = [], ...structure }: AnyStructure, powers: readonly bigint[], stretch = 1n): AnyStructure {
  const all = DELAYED_LETTERS.map((letter): Terms => [
    ...termsIn(structure[letter]).map((term) => ({ ...term, power: term.power * stretch })),
    ...(letter === 'A' ? [] : deadTimes.map((deadTime, k) => ({ power: powers[k], coefficient: deadTime[letter] }))),
  ]);
  const isDense = structure.domain === 'discrete' || suitsDenseList(powersOf(all.flat()));
  const [A, B, D] = all.map((terms): InDelay<ExpressionMatrix> => {
    const sumAt = (power: bigint): ExpressionMatrix =>
      M.map(terms[0].coefficient, (_, i, j) =>
        sum(terms.flatMap((term) => (term.power === power ? term.coefficient[i][j] : []))),
      );
    const sums = powersOf(terms).map((power) => ({ power, coefficient: sumAt(power) }));
    return isDense
      ? denseList(
          sums,
          M.map(terms[0].coefficient, () => ZERO),
        )
      : sums;
  });
  return { ...structure, A, B, D };
}

/** The matrices at these values of the unknowns, in the longest unit that all delays are multiples of. Undefined where an entry divides by zero. */
export function fittedValuesOf(form: AnyStructure, values: readonly Rational[]): FittedValues | undefined {
  const lengths = (form.deadTimes ?? []).map(({ unknown }) => values[form.unknowns.indexOf(unknown)]);
  const common = lengths.reduce(Q.gcd, form.delay ?? Q.ZERO);
  const unit = Q.isZero(common) ? Q.ONE : common;
  const powers = lengths.map((length) => Q.div(length, unit).n);
  const structure = atPowers(form, powers, Q.div(form.delay ?? unit, unit).n);
  const system = instantiate(structure, values);
  if (!system) return undefined;
  const delay = form.domain === 'continuous' && hasDelays(system) ? unit : undefined;
  return { system, parametric: parametricOf(structure, values, system), delay };
}
