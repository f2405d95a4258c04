/** A finding about an entry, in the terms that the entry was typed in. Who writes equations has no B(1, 1). */
import { formatBrief } from '../../algebra/format.js';
import type { Names } from '../../render/report.js';
import { entryName, namedMatrices } from '../../systems/state-space.js';
import type { NamedMatrix } from '../../systems/state-space.js';
import type { Domain, Entry } from '../../systems/transfer.js';
import type { Finding } from '../../systems/verifier/finding.js';
import type { Block } from '../generated/ast.js';
import { matrixAt } from '../models/matrices.js';
import type { Written } from '../models/matrices.js';
import { membersOf, sourceOf } from '../nodes.js';

/** In characters. A longer formula would bury the sentence, and the diagnostic marks it anyway. */
const LONGEST_QUOTE = 60;

function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** As in "the factor of dose in gut'". */
function termName(block: Block, domain: Domain, names: Names, { letter, power }: NamedMatrix, { row, column }: Entry): string {
  const from = ('AC'.includes(letter) ? names.states : names.inputs)?.[column];
  const [source, state] = [power > 0n ? `the delayed ${from}` : from, names.states?.[row]];
  if (!'AB'.includes(letter)) return `the factor of ${source} in ${names.outputs?.[row]}`;
  if (membersOf(block, 'Equation').some(({ name }) => name === state))
    return `the factor of ${source} in ${state}${domain === 'discrete' ? '(k + 1)' : "'"}`;
  if (from !== state || power > 0n) return `the ${power > 0n ? 'delayed ' : ''}flow from ${from} to ${state}`;
  return domain === 'discrete' ? `the share of ${state} that stays` : `the factor of ${state} in ${state}'`;
}

export function inTypedTerms(finding: Finding, block: Block | undefined, written: Written, names: Names = {}): Finding {
  const [{ code, place, aroundEntry, rule }, { system }] = [finding, written];
  const named = place && namedMatrices(system).find(({ letter, power }) => letter === place.letter && power === place.power);
  const given = place && matrixAt(written, place);
  if (!block || !place?.entry || !named || !given) return finding;
  const term = given.field || !names.states ? undefined : termName(block, system.domain, names, named, place.entry);
  if (aroundEntry && term) return { ...finding, message: aroundEntry.join(code === 'mismatch' ? term : capitalized(term)) };
  // With E, a finding may be about an entry of E⁻¹A, which nobody typed.
  if (!rule || system.E) return finding;
  const span = given.locate(place.entry);
  const text =
    span &&
    sourceOf(block, span)
      .replace(/\s+/g, ' ')
      .replace(/^([-+]) /, '$1');
  const source = text && text.length <= LONGEST_QUOTE && /[a-df-z]/i.test(text) ? `, from ${text},` : ',';
  const value = formatBrief(named.matrix[place.entry.row][place.entry.column]);
  const ruleForTerm =
    system.domain === 'continuous' && place.letter === 'A'
      ? 'only the undelayed factor of a state in its own equation may be negative'
      : 'it must not be negative';
  const [subject, broken] = term ? [term, ruleForTerm] : [entryName(system, named, place.entry), rule];
  const message = `${capitalized(subject)} is ${value}${source} but in a positive ${system.domain}-time system ${broken}.`;
  return { ...finding, message };
}
