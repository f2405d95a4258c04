import * as B from '../algebra/bivariate.js';
import { formatBrief } from '../algebra/format.js';
import * as M from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import * as Q from '../algebra/rational.js';
import type { RationalFunction } from '../algebra/rational-function.js';
import { spend } from '../algebra/steps.js';
import { withoutE } from './connect.js';
import { provePositiveStates } from './descriptor-positivity.js';
import type { Finding } from './finding.js';
import { markovOfRatio, ratioOf, reduced } from './markov.js';
import { inputsOf, namedMatrices, orderOf, outputsOf } from './state-space.js';
import type { NamedMatrix, StateSpace } from './state-space.js';
import { entriesOf, variableOf } from './transfer.js';
import type { Domain } from './transfer.js';
import { characteristicOf, transferOf } from './transfer-of.js';

/** More would bury the editor's list of problems. */
const MOST_FINDINGS = 100;
const TERMS_SEARCHED = 200;

export const IRREGULAR_PENCIL: Finding = {
  code: 'irregular-pencil',
  message:
    'The pencil of E and A is singular everywhere, so the equations do not determine the states and there is no transfer matrix.',
  place: { letter: 'E', delay: 0 },
};

function negativeEntries(domain: Domain, { name, letter, delay, matrix }: NamedMatrix): Finding[] {
  const metzler = domain === 'continuous' && letter === 'A' && delay === 0;
  const rule = metzler ? `only the diagonal of ${name} may be negative` : `no entry of ${name} may be negative`;
  const findings: Finding[] = [];
  spend(5 * matrix.length * M.width(matrix));
  matrix.forEach((entries, row) =>
    entries.forEach((value, column) => {
      if (!Q.isNegative(value) || (metzler && row === column) || findings.length === MOST_FINDINGS) return;
      const message = `${name}(${row + 1}, ${column + 1}) is ${formatBrief(value)}, but in a positive ${domain}-time system ${rule}.`;
      findings.push({ code: 'not-positive', message, place: { letter, delay, entry: { row, column } } });
    }),
  );
  return findings;
}

/** A term of the expansion at infinity that no positive system can have. */
function negativeTerm(domain: Domain, entry: RationalFunction): string | undefined {
  const [numerator, denominator] = [entry.numerator, entry.denominator].map((part) => part.find((c) => !P.isZero(c)) ?? P.ZERO);
  const describe = (value: Q.Rational, power: number): string => `${formatBrief(value)} at ${variableOf(domain)}^${power}`;
  if (P.isZero(numerator)) return undefined;
  const top = P.degree(numerator) - P.degree(denominator);
  const lead = Q.div(P.leading(numerator), P.leading(denominator));
  if (Q.isNegative(lead)) return describe(lead, top);
  const { quotient, remainder } = P.divide(numerator, denominator);
  // In continuous time a later term can be made up for by the ones before it.
  const power = quotient.findLastIndex((c, k) => Q.isNegative(c) && (domain === 'discrete' || k === top - 1));
  if (power >= 0) return describe(quotient[power], power);
  if (domain === 'continuous') return undefined;
  const markov = markovOfRatio({ numerator: remainder, denominator: ratioOf(entry).denominator });
  for (let k = 1; k <= TERMS_SEARCHED + P.degree(denominator); k++) {
    const term = markov.next().value;
    if (term.n < 0n) return describe(reduced(term), -k);
  }
  return undefined;
}

function checkSingular(system: StateSpace, E: M.Matrix): Finding[] {
  const { proved, suspect } = provePositiveStates(system, E);
  const [output] = namedMatrices(system).flatMap((named) =>
    'CD'.includes(named.letter) ? negativeEntries(system.domain, named) : [],
  );
  // In continuous time a loop through a derivative and a delay could still cancel.
  if (proved && !output) return system.domain === 'discrete' || !B.isZero(characteristicOf(system)) ? [] : [IRREGULAR_PENCIL];
  const [n, outputs] = [orderOf(system), outputsOf(system)];
  const D = system.D.map((matrix) => [...matrix, ...M.zeros(n, inputsOf(system))]);
  const responses = transferOf({ ...system, C: [...system.C, ...M.identity(n)], D });
  if (!responses) return [IRREGULAR_PENCIL];
  const place = suspect ?? output?.place ?? { letter: 'E', delay: 0 };
  for (const { value, entry } of entriesOf(responses.entries)) {
    const term = negativeTerm(system.domain, value);
    if (!term) continue;
    const signal = entry.row < outputs ? `output ${entry.row + 1}` : `state ${entry.row - outputs + 1}`;
    const message = `The system is not positive: the transfer from input ${entry.column + 1} to ${signal} expands with the negative coefficient ${term}.`;
    return [{ code: 'not-positive', message, place }];
  }
  const message =
    'Positivity is undecided. With a singular E it is proved where each equation gives one state as a nonnegative combination ' +
    'of other states and inputs, every loop lags in time, and C and D are nonnegative. That fails here, but no negative response was found.';
  return [{ code: 'undecided', message, place }];
}

/** Empty just where the system is proved positive. */
export function checkPositivity(system: StateSpace): Finding[] {
  const explicit = withoutE(system);
  if (!explicit) return checkSingular(system, system.E ?? []);
  const solved = system.E !== undefined && !M.equals(system.E, M.identity(orderOf(system)));
  return namedMatrices(explicit)
    .map((named) => (solved && 'AB'.includes(named.letter) ? { ...named, name: `E⁻¹${named.name}` } : named))
    .flatMap((named) => negativeEntries(system.domain, named));
}
