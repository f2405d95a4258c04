/** Writes a system or a body another way, with its own symbols, and only where it then reads as the same. */
import { digestOf } from '../../algebra/digest.js';
import { asEquations, asFlows, asMatrices, completeNames } from '../../render/layouts.js';
import { selectStates } from '../../systems/connect.js';
import { hasDelays, haveSameMatrices } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { analyse, subjectFor } from '../analysis.js';
import type { Analysis } from '../analysis.js';
import { applyEdits, contains } from '../diagnostic.js';
import type { Fix } from '../diagnostic.js';
import type { Block, Member, Realize, System } from '../generated/ast.js';
import { slotOf } from '../models/given.js';
import { impliedIn } from '../models/ports.js';
import { layoutInLets } from '../models/structure.js';
import { membersOf, namesIn, spanOf } from '../nodes.js';
import { hasSignals } from '../scoping/signals.js';
import { readDocument } from '../services.js';
import type { Unit } from '../values/value.js';
import { nameDelays } from './delay-names.js';
import { declaredMatrices, declaredPart, withInitialLines } from './undeclared-ports.js';
import { blockText, kept } from './write-block.js';

/** In characters. The whole file is read again for each rewriting, which would be slow in a longer one. */
const LONGEST_FILE = 200_000;

interface Meaning {
  readonly system: AnySystem;
  readonly states?: readonly string[];
  readonly unit?: Unit;
}

function meaningOf(analysis: Analysis, index: number): Meaning | undefined {
  const statement = analysis.statements[index];
  const model = statement?.$type === 'System' ? analysis.models.get(statement) : undefined;
  if (model?.target.kind === 'matrices') return { system: model.target.system, states: model.names?.states, unit: model.unit };
  const body = subjectFor(analysis, statement)?.body;
  return typeof body === 'object' ? { system: body.system, states: body.names?.states, unit: body.unit } : undefined;
}

/** Flows number their states as they first appear, which may be in another order. */
function isSame(old: Meaning, states: readonly string[], now: Meaning | undefined): boolean {
  if (!now || (now.states && now.states.length !== states.length)) return false;
  const system = now.states
    ? selectStates(
        now.system,
        states.map((name) => now.states?.indexOf(name) ?? 0),
      )
    : now.system;
  const lengthOf = ({ unit }: Meaning): string => digestOf({ length: unit?.length });
  return haveSameMatrices(old.system, system) && (!hasDelays(system) || lengthOf(old) === lengthOf(now));
}

function wayOf(block: Block): string {
  return membersOf(block, 'Flow').length > 0 ? 'flows' : hasSignals(block) ? 'equations' : 'matrices';
}

export function rewritings(analysis: Analysis, offset: number): Fix[] {
  const { text, statements, formulas } = analysis;
  const statement = statements.find((each): each is System | Realize => each.$type !== 'Let' && contains(spanOf(each), offset));
  const [block, index] = [statement?.block, statement?.$containerIndex ?? 0];
  const old = block && text.length <= LONGEST_FILE ? meaningOf(analysis, index) : undefined;
  const model = statement?.$type === 'System' ? analysis.models.get(statement) : undefined;
  const owner = model ? { model } : subjectFor(analysis, statement);
  const layout = owner && block && old && !old.system.E && old.system.C.length > 0 && layoutInLets(formulas, owner.model, block);
  if (!layout || !statement) return [];
  const stays = (member: Member): boolean =>
    member.$type === 'Let' ? formulas.bindings.has(member) : member.$type === 'Field' && !slotOf(member.name);
  const others = block.members.filter(stays);
  const used = new Set([
    ...namesIn(block).map(({ reference }) => reference?.$refText),
    ...membersOf(block, 'Let').map(({ name }) => name),
  ]);
  const { delays, items: declarations } = nameDelays(owner, block, layout.unit, (name) => used.has(name));
  const [implied, initials] = [impliedIn(block), membersOf(block, 'Initial').map(kept)];
  const part = declaredPart(layout, implied, layout.initial !== undefined);
  const names = completeNames(part, (name) => used.has(name) || Boolean(delays?.names.some((each) => each.name === name)));
  const flows = asFlows(part, names, delays);
  const ways = {
    // Matrices have no place for initial values, which would become an ordinary input.
    matrices: !layout.initial && declaredMatrices(asMatrices(layout, delays), implied),
    equations: withInitialLines(asEquations(part, names, delays), initials),
    flows: flows && withInitialLines(flows, initials),
  };
  return Object.entries(ways).flatMap(([way, written]) => {
    if (!written || way === wayOf(block)) return [];
    const items = [...declarations, ...others.map(kept), ...written];
    const edits = [
      { ...spanOf(block), text: blockText(analysis, spanOf(statement).start, items, spanOf(block.members[0]), block) },
    ];
    const after = analyse(readDocument(applyEdits(text, edits)), analysis.budget);
    const isSound = isSame(old, names.states, meaningOf(after, index)) && after.diagnostics.length <= analysis.diagnostics.length;
    return isSound ? [{ title: `Rewrite as ${way}`, edits }] : [];
  });
}
