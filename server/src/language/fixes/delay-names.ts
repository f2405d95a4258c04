/** The names that the entries of a block can give their delays. */
import { AstUtils } from 'langium';
import type { Delays } from '../../render/delays.js';
import { delayLine } from '../../render/source.js';
import type { Subject } from '../analysis.js';
import type { Block, Delay, File } from '../generated/ast.js';
import { membersOf } from '../nodes.js';
import type { Unit } from '../values/value.js';
import { kept } from './write-block.js';
import type { Item } from './write-block.js';

export interface NamedDelays {
  readonly delays?: Delays;
  /** The declarations that the block needs for them. */
  readonly items: (Item & { readonly name: string })[];
}

function keptDelay(delay: Delay): NamedDelays['items'][number] {
  return { ...kept(delay), name: delay.name };
}

/**
 * `unit` is absent where there is no continuous delay to write. `isTaken` knows the other names in and around the block,
 * and `added` are those that it is about to declare, which hide the system's.
 */
export function nameDelays(
  { model, body }: Pick<Subject, 'model' | 'body'>,
  block: Block | undefined,
  unit: Unit | undefined,
  isTaken: (name: string) => boolean,
  added: readonly string[] = [],
): NamedDelays {
  const old = membersOf(block, 'Delay').filter(({ name }) => !added.includes(name));
  if (!unit) return { items: old.map(keptDelay) };
  const { declaration } = model;
  const system = declaration.$type === 'System' ? declaration.block : undefined;
  const hidden = new Set([...added, ...[...membersOf(block, 'Let'), ...membersOf(block, 'Delay')].map(({ name }) => name)]);
  const own = block && typeof body === 'object' ? body.delays.filter(({ name }) => !added.includes(name)) : [];
  const { length } = unit;
  // A form may have lent its length to a delay that has none, and a body cannot mix the two.
  const names = [...own, ...model.delays.filter(({ name }) => block === system || !hidden.has(name))].filter(
    (each) => !length || each.length,
  );
  const around = [
    ...(AstUtils.findRootNode(declaration) as File).statements,
    ...(system?.members ?? []),
    ...(block?.members ?? []),
  ];
  const hasExp = !hidden.has('exp') && !around.some((node) => 'name' in node && node.name === 'exp');
  if (length ? hasExp && old.every(({ value }) => value) : names.length > 0 && old.length < 2)
    return { delays: { length, names }, items: old.map(keptDelay) };
  // Otherwise all are powers of one delay that is declared here.
  const replaced = old.find(({ value }) => !value);
  let name = replaced?.name ?? unit.name;
  while (!replaced && (isTaken(name) || hidden.has(name))) name += '_';
  const others = old.filter((delay) => delay !== replaced && length).map(keptDelay);
  return {
    delays: { length, names: [{ name, length }] },
    items: [...others, { name, key: `delay ${name}`, lines: [delayLine(name, length)] }],
  };
}
