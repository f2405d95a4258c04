import * as B from '../algebra/bivariate.js';
import { stronglyConnected } from '../algebra/graph.js';
import { hasPositiveLeadingMinors } from '../algebra/linear/elimination.js';
import { indices } from '../algebra/lists.js';
import * as M from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { coefficientsIn } from '../algebra/quasi/terms.js';
import type { InDelay } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import { isHurwitz, isSchur } from '../algebra/roots/routh.js';
import { spend } from '../algebra/steps.js';
import { selectStates, withoutE } from './connect.js';
import { perronRoot } from './perron.js';
import type { AnySystem } from './state-space.js';
import type { Domain } from './transfer.js';
import { characteristicOf } from './transfer-of.js';

/** Exact minors cost more than bounds on an eigenvalue once a matrix has so many rows, and a row so many entries. */
const DENSE = { rows: 30, entries: 4 };

/** Whether all roots of a characteristic function are stable. With w in it, only some cases can be told. */
export function hasStableRoots(domain: Domain, characteristic: InDelay<Polynomial>): boolean | undefined {
  const terms = coefficientsIn(characteristic).filter((term) => !P.isZero(term));
  if (terms.length === 0) return undefined;
  if (terms.length === 1) return domain === 'continuous' ? isHurwitz(terms[0]) : isSchur(terms[0]);
  // Far to the right the least delayed term gives the sign; another sign at s = 0 puts a root between.
  const atZero = P.coefficient(B.atW(terms, Q.ONE), 0);
  return Q.sign(atZero) === Q.sign(P.leading(terms[0])) ? undefined : false;
}

/** The groups of states that feed each other. The determinant is the product of theirs. */
export function groupsOf(system: AnySystem): number[][] {
  const [E, A] = [system.E ?? [], coefficientsIn(system.A)];
  const states = indices(A[0].length);
  spend(10 * A.length * states.length ** 2);
  const sources = states.map((i) => [...new Set([E, ...A].flatMap((matrix) => M.support(matrix[i] ?? [])))]);
  const targets = states.map((): number[] => []);
  sources.forEach((row, i) => row.forEach((j) => targets[j].push(i)));
  const groups = stronglyConnected(
    states,
    (i) => sources[i],
    (j) => targets[j],
  );
  return groups.map((group) => group.sort((i, j) => i - j));
}

function isTriangular(A: M.Matrix): boolean {
  spend(5 * A.length * A.length);
  const supports = A.map(M.support);
  return supports.every((row, i) => row.every((j) => j >= i)) || supports.every((row, i) => row.every((j) => j <= i));
}

/** Whether a Metzler matrix has all its eigenvalues left of 0. */
function isMetzlerStable(A: M.Matrix): boolean {
  const isLarge = A.length > DENSE.rows && A.reduce((count, row) => count + M.support(row).length, 0) > DENSE.entries * A.length;
  const root = isLarge ? perronRoot(A) : undefined;
  if (root && Q.isNegative(root.low) === Q.isNegative(root.high)) return Q.isNegative(root.high);
  return hasPositiveLeadingMinors(M.map(A, Q.neg));
}

/** For a system without E, whatever the lengths of its delays. Undefined where the signs and sizes of the entries do not tell. */
function isStableBySizes(system: AnySystem): boolean | undefined {
  const [continuous, A] = [system.domain === 'continuous', coefficientsIn(system.A)];
  // Most forms have their poles on the diagonal.
  if (A.length === 1 && isTriangular(A[0]))
    return A[0].every((row, i) => (continuous ? Q.isNegative(row[i]) : Q.compare(Q.abs(row[i]), Q.ONE) < 0));
  // The positive system with the entries' sizes bounds this one, and its delays do not matter.
  const sizes: M.Matrix[] = A.map((matrix, k) =>
    M.map(matrix, (entry, i, j) => (continuous && k === 0 && i === j ? entry : Q.abs(entry))),
  );
  const shifted = M.map(sizes.reduce(M.add), (entry, i, j) => (!continuous && i === j ? Q.sub(entry, Q.ONE) : entry));
  if (isMetzlerStable(shifted)) return true;
  return sizes.every((matrix, k) => M.equals(matrix, A[k])) ? false : undefined;
}

/** Asymptotic stability, where it can be decided: always for a positive system with a regular E, and always without delays. */
export function isStable(given: AnySystem): boolean | undefined {
  const explicit = withoutE(given);
  const bySizes = explicit && isStableBySizes(explicit);
  if (bySizes !== undefined) return bySizes;
  const system = explicit ?? given;
  const groups = groupsOf(system);
  if (groups.length < 2) return hasStableRoots(system.domain, characteristicOf(system));
  const answers = groups.map((states) => isStable(selectStates(system, states)));
  if (!answers.includes(undefined)) return answers.every(Boolean);
  // An irregular pencil has no modes to speak of, whatever its other groups are.
  return answers.includes(false) && (explicit || !B.isZero(characteristicOf(system))) ? false : undefined;
}
