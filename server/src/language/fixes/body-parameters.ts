/** Which `let` of a written body stands for which parameter of a result, whatever the user has called it. */
import type { AstNode } from 'langium';
import { coefficientsIn, undelayed } from '../../algebra/quasi/terms.js';
import type { Realized } from '../../engine/index.js';
import { namesOf } from '../../expression/tree.js';
import { layoutOf } from '../../render/layouts.js';
import type { ModelEntries } from '../../render/layouts.js';
import { entriesOf } from '../../systems/transfer.js';
import { withoutRepeats } from '../../verdicts/parametric.js';
import type { Analysis, Subject } from '../analysis.js';
import type { Block, Let } from '../generated/ast.js';
import { layoutInLets } from '../models/structure.js';
import { declarationsBehind } from '../models/uses.js';
import { membersOf } from '../nodes.js';

/** What a body is written from. */
export type BodyValues = Pick<Realized, 'system' | 'parametric' | 'undetermined' | 'states' | 'dropped'>;

/** By the name of the parameter. */
export type ParameterLets = ReadonlyMap<string, Let>;

export function bodyOf({ statement }: Subject): Block | undefined {
  return statement.$type === 'Realize' ? statement.block : undefined;
}

/** The lets of a block that some nodes use, however indirectly. */
export function ownLetsBehind(block: Block, nodes: readonly AstNode[]): Set<Let> {
  return declarationsBehind(nodes, (each) => each.$type === 'Let' && each.$container === block) as Set<Let>;
}

/** For each state of `wanted`, its place among those of a body. Undefined unless both have the same names. */
export function stateOrder(wanted: readonly string[] = [], own: readonly string[] = []): number[] | undefined {
  const places = wanted.map((name) => own.indexOf(name));
  return places.length > 0 && places.length === own.length && !places.includes(-1) ? places : undefined;
}

/** For each name, a key of the entries that it occurs in. Only the first `order` states count, and delays do not. */
function occurrences(layout: ModelEntries, order: number, placeOf = (state: number): number => state): Map<string, string> {
  const found = new Map<string, Set<string>>();
  for (const letter of ['A', 'B', 'C', 'D'] as const) {
    for (const { value, entry } of (letter === 'C' ? [layout.C] : coefficientsIn(layout[letter])).flatMap((matrix) =>
      entriesOf(matrix),
    )) {
      const [isStateRow, isStateColumn] = ['AB'.includes(letter), 'AC'.includes(letter)];
      const [row, column] = [isStateRow ? placeOf(entry.row) : entry.row, isStateColumn ? placeOf(entry.column) : entry.column];
      if ((isStateRow && row >= order) || (isStateColumn && column >= order)) continue;
      for (const name of namesOf(value)) found.set(name, (found.get(name) ?? new Set()).add(`${letter} ${row} ${column}`));
    }
  }
  return new Map([...found].map(([name, places]) => [name, [...places].sort().join()]));
}

/** A let stands for a parameter if it has its name, or else if it occurs in just the same entries. */
export function parameterLets(analysis: Analysis, subject: Subject, { system, parametric }: BodyValues): ParameterLets {
  const [block, matched] = [bodyOf(subject), new Map<string, Let>()];
  const free = new Set(membersOf(block, 'Let'));
  if (!block || !parametric || free.size === 0) return matched;
  const written = subject.body && !system.E ? layoutInLets(analysis.formulas, subject.model, block) : undefined;
  const order = Math.min(written ? undelayed(written.A).length : 0, undelayed(system.A).length);
  const places = stateOrder(subject.form?.names?.states, written?.names?.states);
  const own = written ? occurrences(written, order) : new Map<string, string>();
  const wanted = occurrences(layoutOf(system, parametric), order, (state) => places?.[state] ?? state);
  const rules = [
    (name: string, each: Let): boolean => each.name === name && own.has(name),
    (name: string, each: Let): boolean => wanted.has(name) && own.get(each.name) === wanted.get(name),
    (name: string, each: Let): boolean => each.name === name,
  ];
  for (const rule of rules) {
    for (const { name } of withoutRepeats(parametric).parameters) {
      const found = matched.has(name) ? undefined : [...free].find((each) => rule(name, each));
      if (found && free.delete(found)) matched.set(name, found);
    }
  }
  return matched;
}
