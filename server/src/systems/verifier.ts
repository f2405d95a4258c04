/** The one check that all matrices pass before a user sees them. It knows no form. */
import * as B from '../algebra/bivariate.js';
import { abridge, formatBrief, formatRationalFunction } from '../algebra/format.js';
import * as P from '../algebra/polynomial.js';
import type { Rational } from '../algebra/rational.js';
import * as F from '../algebra/rational-function.js';
import type { RationalFunction } from '../algebra/rational-function.js';
import { attempt } from '../algebra/steps.js';
import { agreesWithin, compareMarkov } from './equality.js';
import type { Finding } from './finding.js';
import { checkPositivity, IRREGULAR_PENCIL } from './positivity.js';
import { isStable } from './stability.js';
import { haveSameMatrices, orderOf } from './state-space.js';
import type { StateSpace } from './state-space.js';
import type { Target } from './target.js';
import { entriesOf, inEntry, variableOf } from './transfer.js';
import type { Entry } from './transfer.js';
import { characteristicOf, transferOf, transferOfTarget } from './transfer-of.js';

export interface Claim {
  readonly stable?: boolean;
  readonly order?: number;
  readonly tolerance?: Rational;
}

/** Spelling out both transfers is a courtesy, and not worth a wait. */
const STEPS_TO_EXPLAIN = 2e7;

function agrees(wanted: RationalFunction, given: RationalFunction, tolerance?: Rational): boolean {
  return F.equals(wanted, given) || (tolerance !== undefined && agreesWithin(wanted, given, tolerance));
}

function show(value: RationalFunction, system: StateSpace): string {
  return abridge(formatRationalFunction(value, { x: variableOf(system.domain) }));
}

function beyond(tolerance?: Rational): string {
  return tolerance ? `, which differs by more than the tolerance of ${formatBrief(tolerance)}` : '';
}

function checkPolynomial(polynomial: P.Polynomial, system: StateSpace, tolerance?: Rational): Finding[] {
  const [wanted, given] = [F.ratio(P.monic(polynomial)), F.of(characteristicOf(system))];
  if (B.degreeInX(given.numerator) === P.degree(polynomial) && agrees(wanted, given, tolerance)) return [];
  const message = `The characteristic polynomial of A is ${show(given, system)}, not ${show(wanted, system)}${beyond(tolerance)}.`;
  return [{ code: 'mismatch', message }];
}

function compareTransfers(target: Target, system: StateSpace, tolerance?: Rational): Finding[] {
  const [wanted, given] = [transferOfTarget(target), transferOf(system)];
  if (!given) return [IRREGULAR_PENCIL];
  if (!wanted)
    return [{ code: 'undecided', message: 'The system has an irregular pencil, so there is no transfer to compare with.' }];
  const fault = entriesOf(wanted.entries).find(
    ({ value, entry }) => !agrees(value, given.entries[entry.row][entry.column], tolerance),
  );
  if (!fault) return [];
  const { value, entry } = fault;
  const realized = show(given.entries[entry.row][entry.column], system);
  const message = `These matrices realize ${realized}${inEntry(wanted.entries, entry)}, but the system has ${show(value, system)}${beyond(tolerance)}.`;
  return [{ code: 'mismatch', message, transferEntry: entry }];
}

function plainMismatch(system: StateSpace, entry: Entry): Finding[] {
  const message = `The transfer of these matrices differs from the system's${inEntry(system.D[0], entry)}.`;
  return [{ code: 'mismatch', message, transferEntry: entry }];
}

function checkEquality(target: Target, system: StateSpace, tolerance?: Rational): Finding[] {
  if (target.kind === 'polynomial') return checkPolynomial(target.polynomial, system, tolerance);
  if (target.kind === 'matrices' && !system.E && haveSameMatrices(target.system, system)) return [];
  const quick = tolerance ? undefined : compareMarkov(target, system);
  if (!quick) return compareTransfers(target, system, tolerance);
  if (!quick.differsAt) return [];
  const explained = attempt(STEPS_TO_EXPLAIN, () => compareTransfers(target, system));
  return explained?.length ? explained : plainMismatch(system, quick.differsAt);
}

function checkStability(system: StateSpace): Finding[] {
  const stable = isStable(system);
  if (stable === undefined) return [{ code: 'undecided', message: 'The stability of these matrices could not be decided.' }];
  const where = system.domain === 'continuous' ? 'with a real part of 0 or more' : 'on or outside the unit circle';
  const message = `These matrices are not asymptotically stable: they have a mode ${where}, whether or not it shows in the transfer.`;
  return stable ? [] : [{ code: 'unstable', message, place: { letter: 'A', delay: 0 } }];
}

/** Empty just where the matrices are proved to be a positive realization of the target, as claimed. Their sizes must fit it. */
export function verify(target: Target, system: StateSpace, claim: Claim): Finding[] {
  const positivity = checkPositivity(system);
  if (positivity.includes(IRREGULAR_PENCIL)) return positivity;
  const findings = [...positivity, ...checkEquality(target, system, claim.tolerance)];
  if (claim.stable) findings.push(...checkStability(system));
  if (claim.order !== undefined && orderOf(system) > claim.order) {
    findings.push({
      code: 'order',
      message: `These matrices have ${orderOf(system)} states, but the option allows at most ${claim.order}.`,
    });
  }
  return findings;
}
