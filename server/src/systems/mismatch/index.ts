/** Why a body does not match its system, and what would mend it. Each part of the explanation has its own limit of steps, and is left out past it. */
import { roundUp } from '../../algebra/decimals.js';
import { formatBrief } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as G from '../../algebra/quasi/function.js';
import { coefficientsIn, undelayed } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { attempt } from '../../algebra/steps.js';
import { entryName, namedMatrices } from '../state-space.js';
import type { AnySystem, NamedMatrix } from '../state-space.js';
import type { Target, TimeScale } from '../target.js';
import { differsInGain, nominalOf, worst } from '../tolerance/entry.js';
import type { Distance } from '../tolerance/entry.js';
import { entryDistances, isAtMost, polynomialDistance } from '../tolerance/index.js';
import { inEntry, variableOf } from '../transfer.js';
import type { AnyTransfer, Entry } from '../transfer.js';
import { characteristicOf, transferOf, transferOfTarget } from '../transfer-of.js';
import type { Finding } from '../verifier/finding.js';
import { formatBound, whatDiffers, whatDiffersInPolynomial } from './describe.js';
import { findRepair } from './repair.js';
import type { Fault, Repair } from './repair.js';

const STEPS_TO_EXPLAIN = 2e7;
/** Numbers of two digits are about this far off. More is a mistake, not rounding. */
const ROUNDING = Q.of(5, 100);

export interface Mismatch {
  readonly target: Target;
  readonly system: AnySystem;
  readonly tolerance?: Rational;
  /** Whether other matrices match. */
  readonly matches: (mended: AnySystem) => boolean;
}

function mending(system: AnySystem, { place, value }: Repair, opening: string): Omit<Finding, 'code'> {
  const named = namedMatrices(system).find(
    ({ letter, power }) => letter === place.letter && power === place.power,
  ) as NamedMatrix;
  const aroundEntry = [`${opening} Changing `, ` to ${formatBrief(value)} mends this.`] as const;
  return { message: aroundEntry.join(entryName(system, named, place.entry)), aroundEntry, place, repair: value };
}

function finding(mismatch: Mismatch, opening: string, fault: Fault, distance?: Distance, error = 'The error'): Finding {
  const { system, tolerance, matches } = mismatch;
  const repair = attempt(2 * STEPS_TO_EXPLAIN, () => findRepair(system, fault, matches, !tolerance));
  const isSmall = distance !== undefined && isAtMost(distance, ROUNDING);
  const beyond = tolerance ? `more than the tolerance of ${formatBrief(tolerance)}` : '';
  const measure = fault.entry ? 'of the peak response' : 'of a coefficient';
  const size =
    typeof distance === 'object' && (isSmall || tolerance || !repair)
      ? ` ${error} is up to ${formatBound(distance)} ${measure}${beyond && `, ${beyond}`}.`
      : beyond && ` ${error} is ${beyond}.`;
  const message = `${opening}.${size}`;
  return {
    code: 'mismatch',
    ...(repair ? mending(system, repair, message) : { message }),
    ...(fault.entry && { transferEntry: fault.entry }),
    ...(isSmall && { meets: roundUp(distance as Rational, 1) }),
  };
}

export function explainPolynomial(mismatch: Mismatch, polynomial: Polynomial): Finding {
  const [wanted, given] = [P.monic(polynomial), coefficientsIn(characteristicOf(mismatch.system))[0] ?? P.ZERO];
  const clause = P.equals(wanted, given)
    ? 'it holds a delay'
    : whatDiffersInPolynomial(wanted, given, variableOf(mismatch.system.domain));
  const distance = P.equals(wanted, given)
    ? 'far'
    : attempt(STEPS_TO_EXPLAIN, () => polynomialDistance(mismatch.system.domain, wanted, given));
  return finding(mismatch, `The characteristic polynomial of A does not match: ${clause}`, { wanted: F.ratio(wanted) }, distance);
}

/** With a delay in a loop the bound can be loose, so it proves nothing that it exceeds the tolerance. */
function isProvedBeyond(
  wanted: AnyTransfer,
  given: AnyTransfer,
  { row, column }: Entry,
  tolerance: Rational,
  scale?: TimeScale,
): boolean {
  const [a, b] = [wanted, given].map(({ entries }) => G.ranked(entries[row][column]));
  if (a.denominator.length === 1 && b.denominator.length === 1) return true;
  const nominal = F.isZero(a) ? undefined : nominalOf(wanted.domain, a, scale);
  return F.isZero(a) || (nominal !== undefined && differsInGain(nominal, b, tolerance));
}

/** For matrices that are known not to match in this entry. The transfers are computed here if nobody has them yet. */
export function explainTransfer(mismatch: Mismatch, entry: Entry, known?: readonly AnyTransfer[]): Finding {
  const { target, system, tolerance } = mismatch;
  const opening = `These matrices do not match the system${inEntry(undelayed(system.D), entry)}`;
  const wanted = known?.[0] ?? attempt(STEPS_TO_EXPLAIN, () => transferOfTarget(target));
  if (!wanted) return { code: 'mismatch', message: `${opening}.`, transferEntry: entry };
  const given = known?.[1] ?? attempt(STEPS_TO_EXPLAIN, () => transferOf(system));
  const fault = { wanted: wanted.entries[entry.row][entry.column], entry };
  if (!given) return finding(mismatch, opening, fault);
  const distance = attempt(STEPS_TO_EXPLAIN, () => worst(entryDistances(wanted, given, system, target.scale).flat()));
  const both = [fault.wanted, given.entries[entry.row][entry.column]];
  const clause = attempt(STEPS_TO_EXPLAIN, () => {
    const [own, other] = both.map((each) => G.ranked(each, G.powersIn(both)));
    return whatDiffers(wanted.domain, own, other);
  });
  // Terms whose delays nearly coincide can make up for each other, which the bound does not see.
  const delays = new Set(both.flatMap((each) => G.partsOf(each)[0].map(({ power }) => power)));
  const error = delays.size > 1 ? 'With each delayed term compared by itself, the error' : undefined;
  if (!tolerance || distance === 'far' || isProvedBeyond(wanted, given, entry, tolerance, target.scale))
    return finding(mismatch, clause ? `${opening}: ${clause}` : opening, fault, distance, error);
  const isBounded = distance !== undefined && typeof distance !== 'string';
  const proved = isBounded
    ? `The error is proved only to be within ${formatBound(distance)}`
    : 'No bound on the error was proved';
  return {
    code: 'undecided',
    message: `With a delay in a loop, it could not be decided whether these matrices meet the tolerance. ${proved}.`,
    transferEntry: entry,
    ...(isBounded && isAtMost(distance, ROUNDING) && { meets: roundUp(distance, 1) }),
  };
}
