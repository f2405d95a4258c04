/** Simple expressions in undetermined unknowns that the transfer does fix. */
import { subsets } from '../../../algebra/factors/index.js';
import { independentColumns } from '../../../algebra/linear/elimination.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { attempt, spend } from '../../../algebra/steps.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import type { Expression } from '../../../expression/tree.js';

/** The sum of some unknowns, or their product with each to the power 1 or −1. */
export interface FixedCombination {
  readonly kind: 'sum' | 'product';
  readonly members: readonly number[];
  readonly signs: readonly number[];
}

/** Longer combinations are too many to try, and say little to a reader. */
const MOST_MEMBERS = 5;
/** Enough for all combinations of a dozen unknowns. */
const STEPS = 5e6;

function* candidates(undetermined: readonly number[]): Generator<FixedCombination> {
  for (let size = 2; size <= MOST_MEMBERS; size++) {
    const signs = new Array<number>(size).fill(1);
    for (const members of subsets(undetermined, size))
      for (const kind of ['sum', 'product'] as const) yield { kind, members, signs };
    for (const members of subsets(undetermined, size))
      for (let bits = 2; bits < 2 ** size; bits += 2)
        yield { kind: 'product', members, signs: members.map((_, j) => ((bits >> j) & 1 ? -1 : 1)) };
  }
}

export function expressionOf({ kind, members, signs }: FixedCombination, names: readonly string[]): Expression {
  const side = (sign: number): Expression => {
    const parts = members.filter((_, j) => signs[j] === sign).map((k): Expression => ({ kind: 'name', name: names[k] }));
    return parts.length === 1 ? parts[0] : { kind, parts };
  };
  return signs.includes(-1) ? { kind: 'quotient', above: side(1), below: side(-1) } : side(1);
}

/** The shortest that pass the test, leaving out any that follows from those before it. */
export function combinationsOf(
  undetermined: readonly number[],
  isFixed: (each: FixedCombination) => boolean,
): FixedCombination[] {
  const found: FixedCombination[] = [];
  const gradients: Rational[][] = [];
  attempt(STEPS, () => {
    for (const candidate of candidates(undetermined)) {
      spend(300);
      if (!isFixed(candidate)) continue;
      const { kind, members, signs } = candidate;
      // Of the sum, or of the product's logarithm, at a point whose values are in no simple relation.
      const gradient = undetermined.map((k) => Q.of(signs[members.indexOf(k)] ?? 0, kind === 'sum' ? 1 : k * k * k + 101));
      if (independentColumns(M.transpose([...gradients, gradient])).length === gradients.length) continue;
      gradients.push(gradient);
      found.push(candidate);
    }
  });
  return found;
}

export function polynomialOf({ kind, members, signs }: FixedCombination, size: number): Multivariate {
  const terms = members.map((k, j) => [V.variable(k, size, signs[j])]);
  return kind === 'sum' ? V.sum(terms) : terms.reduce<Multivariate>(V.mul, V.constant(Q.ONE, size));
}
