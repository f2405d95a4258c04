import * as B from '../../algebra/bivariate.js';
import { formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import { spend } from '../../algebra/steps.js';
import { withoutE } from '../connect.js';
import { byRank, exponentIn, inCommonUnit, MOST_DENSE, powerBehind } from '../delays/exponents.js';
import type { Surrogates } from '../delays/exponents.js';
import { denseSystem, powersOfSystem } from '../delays/terms.js';
import { provePositiveStates, suspectEntry } from './descriptor.js';
import type { Finding } from '../verifier/finding.js';
import { negativeResponse } from './negative-response.js';
import { entryName, inputsOf, isDelayed, isDense, matrixName, namedMatrices, orderOf, outputsOf } from '../state-space.js';
import type { AnySystem, NamedMatrix, StateSpace } from '../state-space.js';
import { entriesOf, excessDegree } from '../transfer.js';
import { characteristicOf, transferOf } from '../transfer-of.js';

/** More would bury the editor's list of problems. */
const MOST_FINDINGS = 100;

export const IRREGULAR_PENCIL: Finding = {
  code: 'irregular-pencil',
  message:
    'These equations do not determine the states, so there is no transfer matrix: det(sE − A), or det(zE − A) in discrete time, is zero everywhere.',
  place: { letter: 'E', power: 0n },
};

/** `factor` stands before the name of the matrix, where that is not the one that was written. */
function negativeEntries(system: AnySystem, named: NamedMatrix, factor = ''): Finding[] {
  const [{ domain }, { letter, power, matrix }] = [system, named];
  const metzler = domain === 'continuous' && letter === 'A' && power === 0n;
  const name = factor + matrixName(system, named);
  const subjectOfRule = metzler
    ? `only the diagonal of ${name}`
    : isDense(system) || power === 0n
      ? `no entry of ${name}`
      : 'no delayed term';
  const rule = `${subjectOfRule} may be negative`;
  const findings: Finding[] = [];
  spend(5 * matrix.length * M.width(matrix));
  matrix.forEach((entries, row) => {
    for (let column = 0; column < entries.length; column++) {
      const value = entries[column];
      if (value.n >= 0n || (metzler && row === column) || findings.length === MOST_FINDINGS) continue;
      const subject = entryName(system, named, { row, column }, factor);
      const fault = `is ${formatBrief(value)}, but in a positive ${domain}-time system ${rule}.`;
      const message = `${subject[0].toUpperCase()}${subject.slice(1)} ${fault}`;
      findings.push({ code: 'not-positive', message, rule, place: { letter, power, entry: { row, column } } });
    }
  });
  return findings;
}

function checkSingular(system: StateSpace): Finding[] {
  const { E = [] } = system;
  const [output] = namedMatrices(system).flatMap((named) => ('CD'.includes(named.letter) ? negativeEntries(system, named) : []));
  // In continuous time a loop through a derivative and a delay could still cancel.
  if (!output && provePositiveStates(system, E))
    return system.domain === 'discrete' || !B.isZero(characteristicOf(system)) ? [] : [IRREGULAR_PENCIL];
  const [n, outputs] = [orderOf(system), outputsOf(system)];
  const D = system.D.map((matrix) => [...matrix, ...M.zeros(n, inputsOf(system))]);
  const responses = transferOf({ ...system, C: [...system.C, ...M.identity(n)], D });
  if (!responses) return [IRREGULAR_PENCIL];
  const place = suspectEntry(system, E) ?? output?.place ?? { letter: 'E', power: 0n };
  const assumed = excessDegree({ ...responses, entries: responses.entries.slice(0, outputs) });
  for (const { value, entry } of entriesOf(responses.entries)) {
    const fault = negativeResponse(system.domain, value, assumed);
    if (!fault) continue;
    const signal = entry.row < outputs ? `output ${entry.row + 1}` : `state ${entry.row - outputs + 1}`;
    const message = `The system is not positive: input ${entry.column + 1} can make ${signal} negative. ${fault}`;
    return [{ code: 'not-positive', message, place }];
  }
  const message =
    'Positivity is undecided: no input was found that makes a state or an output negative, and no proof that there is none. ' +
    'With a singular E, the proof needs each equation to give one state as a nonnegative sum of other states and inputs, ' +
    'every feedback loop to take time, and C and D to be nonnegative.';
  return [{ code: 'undecided', message, place }];
}

/** For a singular E and delays that lie far apart. */
function checkInSurrogates(system: AnySystem): Finding[] {
  const powers = powersOfSystem(system);
  const check = (surrogates: Surrogates): Finding[] =>
    checkSingular(denseSystem(system, exponentIn(surrogates))).map((finding) => {
      const { place } = finding;
      return place?.power ? { ...finding, place: { ...place, power: powerBehind(surrogates, place.power) ?? 0n } } : finding;
    });
  const findings = check(byRank(powers));
  if (!isDelayed(system.A)) return findings;
  // A path can pass two delays, and ranks do not add as powers do. Only a proof of positivity holds whatever the lengths are.
  if (B.isZero(characteristicOf(system))) return [IRREGULAR_PENCIL];
  if (findings.length === 0) return findings;
  const exact = inCommonUnit(powers, MOST_DENSE);
  const message = 'Positivity is undecided: with a singular E and these delays, no proof was found either way.';
  return exact ? check(exact) : [{ code: 'undecided', message, place: findings[0].place }];
}

/** Empty just where the system is proved positive. */
export function checkPositivity(system: AnySystem): Finding[] {
  const explicit = withoutE(system);
  if (!explicit) return isDense(system) ? checkSingular(system) : checkInSurrogates(system);
  const solved = system.E !== undefined && !M.equals(system.E, M.identity(orderOf(system)));
  return namedMatrices(explicit).flatMap((named) =>
    negativeEntries(explicit, named, solved && 'AB'.includes(named.letter) ? 'E⁻¹' : ''),
  );
}
