/** Delayed copies of an input as inputs of their own, which takes those delays out of a transfer. */
import * as M from '../../algebra/matrix.js';
import * as G from '../../algebra/quasi/function.js';
import * as U from '../../algebra/quasi/polynomial.js';
import type { Powers } from '../../algebra/quasi/terms.js';
import { comparePowers, powersOf } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { AnySystem } from '../state-space.js';
import { orderOf } from '../state-space.js';
import type { AnyTransfer } from '../transfer.js';
import type { MatrixTerm } from './terms.js';
import { termsOf, withTerms } from './terms.js';

/** A transfer from delayed copies of the inputs of another. */
export interface Copied {
  readonly transfer: AnyTransfer;
  readonly copies: readonly { readonly input: number; readonly power: bigint }[];
}

/** `group` sorts the powers in the numerators of a column, given those of its loops. Each group starts at its own copy. */
export function withCopiedInputs(
  { domain, entries }: AnyTransfer,
  group: (powers: bigint[], loops: Powers) => bigint[][],
): Copied {
  const columns = M.transpose(entries).flatMap((column, input) => {
    const parts = column.map(G.partsOf);
    const powers = [...new Set(parts.flatMap(([above]) => above.map(({ power }) => power)))].sort(comparePowers);
    return (powers.length === 0 ? [[0n]] : group(powers, powersOf(parts.flatMap(([, below]) => below)))).map((members) => {
      const own = (numerator: U.QuasiPolynomial): U.QuasiPolynomial => numerator.filter(({ power }) => members.includes(power));
      return { input, power: members[0], entries: parts.map(([n, d]) => G.of(U.shift(own(n), -members[0]), d)) };
    });
  });
  return { transfer: { domain, entries: M.transpose(columns.map((column) => column.entries)) }, copies: columns };
}

/** From a realization of the copies to one of the inputs. */
export function joinCopies(system: AnySystem, { copies }: Copied): AnySystem {
  const inputs = copies[copies.length - 1].input + 1;
  const joined = (letter: 'B' | 'D'): MatrixTerm[] =>
    termsOf(system, letter).flatMap(({ power, coefficient: matrix }) =>
      copies.flatMap((copy, k) => {
        const own = M.build(matrix.length, inputs, (i, j) => (j === copy.input ? matrix[i][k] : Q.ZERO));
        return M.isZero(own) ? [] : [{ power: power + copy.power, coefficient: own }];
      }),
    );
  const frame = { ...system, B: [M.zeros(orderOf(system), inputs)], D: [M.zeros(system.C.length, inputs)] };
  return withTerms(frame, { A: termsOf(system, 'A'), B: joined('B'), D: joined('D') });
}
