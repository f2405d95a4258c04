/**
 * The one entry whose change mends a body. A change of one entry has rank one, so the response at a single point gives
 * the value that each entry would need, and a second point shows which of these can be right.
 */
import * as B from '../../algebra/bivariate.js';
import { roundToDigits } from '../../algebra/format.js';
import { solveSquare } from '../../algebra/linear/elimination.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import type { InDelay } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { QuasiFunction } from '../../algebra/rational-function.js';
import { rankedSystem } from '../delays/surrogates.js';
import { checkPositivity } from '../positivity/index.js';
import type { Place } from '../verifier/finding.js';
import { inputsOf, mapMatrices, namedMatrices, orderOf } from '../state-space.js';
import type { AnySystem, StateSpace } from '../state-space.js';
import { entriesOf } from '../transfer.js';
import type { Entry } from '../transfer.js';
import { matrixAtW } from '../transfer-of.js';

type EntryPlace = Required<Place>;

export interface Repair {
  readonly place: EntryPlace;
  readonly value: Rational;
}

/** An entry of the transfer that is wrong, or the characteristic polynomial where `entry` is absent. */
export interface Fault {
  readonly wanted: QuasiFunction;
  readonly entry?: Entry;
}

/** Under a tolerance, each candidate entry costs a proof for each rounding of its value. */
const MOST_TRIED = 6;
/** The steps widen, since a long value is a last resort. */
const DIGITS_TRIED = [1, 2, 3, 4, 6, 9, 13];
/** The two points must agree on the change to within this share. They agree exactly only where one entry is the whole fault. */
const MOST_DISAGREEMENT = 0.3;
/** In bits of length: any negative entry outweighs every length, and a new flow must be a few digits shorter to win. */
const PENALTY = { negative: 1e6, newFlow: 8 };

/** Odd fractions, which a pole is unlikely to equal: values of z outside the unit circle, and multiples of the slowest and the fastest rate. */
const PROBES = { discrete: [Q.of(13, 11), Q.of(17, 7)], ofSlow: Q.of(3, 11), ofFast: Q.of(9, 7) };

function repaired(system: AnySystem, { place: { letter, power, entry }, value }: Repair): AnySystem {
  const change = (matrix: M.Matrix, own: bigint): M.Matrix =>
    own === power ? matrix.with(entry.row, matrix[entry.row].with(entry.column, value)) : matrix;
  return mapMatrices(system, { [letter]: change });
}

/** For each entry, the change that makes the fault vanish at the point x. In continuous time w is 1, so ranks will do for its powers. */
function changesAt(
  system: StateSpace,
  { wanted, entry }: Fault,
  x: Rational,
): ((place: EntryPlace) => Rational | undefined) | undefined {
  const w = system.domain === 'discrete' ? Q.inverse(x) : Q.ONE;
  const identity = M.identity(orderOf(system));
  const solution = solveSquare(M.sub(M.scale(system.E ?? identity, x), matrixAtW(system.A, w)), identity);
  const at = (a: InDelay<Polynomial>): Rational => P.evaluate(B.atW(coefficientsIn(a), w), x);
  if (!solution || Q.isZero(at(wanted.denominator))) return undefined;
  const { X: resolvent, determinant } = solution;
  const value = Q.div(at(wanted.numerator), at(wanted.denominator));
  const ratio = (above: Rational, below: Rational): Rational | undefined => (Q.isZero(below) ? undefined : Q.div(above, below));
  if (!entry) {
    const gap = Q.sub(Q.ONE, Q.div(value, determinant));
    return ({ letter, entry: { row, column } }) => (letter === 'A' ? ratio(gap, resolvent[column][row]) : undefined);
  }
  const fed = M.apply(resolvent, M.transpose(matrixAtW(system.B, w), inputsOf(system))[entry.column]);
  const [seen] = M.mul([system.C[entry.row]], resolvent);
  const direct = matrixAtW(system.D, w)[entry.row][entry.column];
  const gap = Q.sub(value, Q.sum([direct, ...fed.map((state, k) => Q.mul(system.C[entry.row][k], state))]));
  return ({ letter, power, entry: { row, column } }) => {
    const [isOutput, isInput] = [row === entry.row, column === entry.column];
    const weight = system.domain === 'discrete' ? Q.pow(w, Number(power)) : Q.ONE;
    if (letter === 'D') return isOutput && isInput ? ratio(gap, weight) : undefined;
    if (letter === 'C') return isOutput ? ratio(gap, fed[column]) : undefined;
    if (letter === 'B') return isInput ? ratio(gap, Q.mul(weight, seen[row])) : undefined;
    const path = Q.mul(seen[row], fed[column]);
    if (Q.isZero(path)) return undefined;
    return ratio(gap, Q.mul(letter === 'E' ? Q.neg(x) : weight, Q.add(path, Q.mul(gap, resolvent[column][row]))));
  };
}

/** Two short points among the rates of the matrices, where every entry shows in the response.  */
function probes({ domain, A: [A] }: StateSpace): Rational[] {
  const rates = A.map((row, i) => Q.abs(row[i])).filter((rate) => !Q.isZero(rate));
  if (domain === 'discrete') return PROBES.discrete;
  const [slow = Q.ONE, fast = slow] = rates.sort(Q.compare).filter((_, k) => k === 0 || k === rates.length - 1);
  return [Q.mul(roundToDigits(slow, 1), PROBES.ofSlow), Q.mul(roundToDigits(fast, 1), PROBES.ofFast)];
}

/** Only a change that `isRight` accepts. One that leaves the matrices positive comes first, and then the shortest. */
export function findRepair(
  system: AnySystem,
  fault: Fault,
  isRight: (mended: AnySystem) => boolean,
  isExact: boolean,
): Repair | undefined {
  const ranked = rankedSystem(system);
  const [first, second] = probes(ranked).map((x) => changesAt(ranked, fault, x));
  if (!first || !second) return undefined;
  const proposals = namedMatrices(system).flatMap(({ letter, power, matrix }) =>
    entriesOf(matrix).flatMap(({ value: old, entry }) => {
      const place = { letter, power, entry };
      const [change, again] = [first(place), second(place)];
      if (!change || !again || Q.isZero(change) || (isExact && !Q.equals(change, again))) return [];
      const doubt = Math.abs(Q.toFloat(again) / Q.toFloat(change) - 1);
      return doubt < MOST_DISAGREEMENT ? [{ place, old, value: Q.add(old, change), doubt }] : [];
    }),
  );
  const tried = proposals.sort((a, b) => a.doubt - b.doubt).slice(0, isExact ? undefined : MOST_TRIED);
  const repairs = tried.flatMap(({ place, old, value }) => {
    const values = isExact ? [value] : [Q.ZERO, ...DIGITS_TRIED.map((digits) => roundToDigits(value, digits))];
    return values.map((each) => {
      const repair = { place, value: each };
      const faults = checkPositivity(repaired(system, repair)).length;
      return { repair, rank: PENALTY.negative * faults + Q.bits(each) + (Q.isZero(old) ? PENALTY.newFlow : 0) };
    });
  });
  return repairs.sort((a, b) => a.rank - b.rank).find(({ repair }) => isRight(repaired(system, repair)))?.repair;
}
