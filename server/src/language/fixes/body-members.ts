/** The members of a generated body. No name in them hides or captures another, and the user's lets stay. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { formatRational } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import { coefficientsIn, undelayed } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import { numberOf } from '../../expression/build.js';
import { formatExpression } from '../../expression/text.js';
import { freshName } from '../../expression/tree.js';
import { valuesOf } from '../../render/initial-values.js';
import { asEquations, asMatrices, completeNames, layoutOf } from '../../render/layouts.js';
import { initialValuesOf } from '../../systems/initial-values.js';
import type { Names, Typed } from '../../render/report.js';
import { hasDelays, inputsOf, namedMatrices, orderOf, outputsOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { renamed } from '../../verdicts/parametric.js';
import type { Subject } from '../analysis.js';
import { applyEdits } from '../diagnostic.js';
import { isBlock } from '../generated/ast.js';
import type { Block, Call, Declaration, Form, Let, Member } from '../generated/ast.js';
import { scan } from '../lexing/scanner.js';
import { impliedOf } from '../models/bodies.js';
import { slotOf } from '../models/given.js';
import { namesOfResult } from '../models/reporting.js';
import { membersOf, namesIn, primarySpan, spanOf, walk } from '../nodes.js';
import { declarationsIn } from '../scoping/scopes.js';
import { hasSignals, inputsIn, isTimeIndex, nameOfDeclaration } from '../scoping/signals.js';
import { formulasFor } from './body-formulas.js';
import type { BodyValues, ParameterLets } from './body-parameters.js';
import { ownLetsBehind } from './body-parameters.js';
import { nameDelays } from './delay-names.js';
import { declaredMatrices, declaredPart, impliedBy, initialLines, withInitialLines } from './undeclared-ports.js';
import { kept } from './write-block.js';
import type { Item } from './write-block.js';

/** Past this order, a matrix with less than this share of entries that are not 0 is easier to read as equations. */
const [LARGEST_GRID, SPARSE_SHARE] = [12, 0.25];
/** The parameters of the built-in forms, which a result of another order may no longer have. */
const PARAMETER = /^[kVCR]\d[\d_]*$/;
const FITTED_PARAMETER = /^([kVCRacfg]\d[\d_]*|K|d\d*)$/;

/** The body that a result replaces. */
export interface OldBody {
  readonly block: Block;
  readonly lets: ParameterLets;
}

/** The members that hold the model, and the names that they declare. */
interface Dynamics {
  /** These go before the lets. */
  readonly delays: readonly Item[];
  readonly items: readonly Item[];
  readonly declared: readonly string[];
}

function isLargeAndSparse(system: AnySystem): boolean {
  const entries = coefficientsIn(system.A).reduce(
    (count, matrix) => count + matrix.flat().filter((entry) => !Q.isZero(entry)).length,
    0,
  );
  return orderOf(system) > LARGEST_GRID && entries < SPARSE_SHARE * orderOf(system) ** 2;
}

function isIn(block: Block | undefined, declaration: Declaration | undefined): declaration is Declaration {
  return block !== undefined && AstUtils.getContainerOfType(declaration, isBlock) === block;
}

/** The words in a node that take their meaning from outside its block. A matrix's name does so wherever a let has it. */
function outerWords(block: Block, node: AstNode): string[] {
  const words = namesIn(node).flatMap((name) => {
    const { ref, $refText = '' } = name.reference ?? {};
    return isTimeIndex(name) || (ref?.$type !== 'Field' && isIn(block, ref)) ? [] : $refText;
  });
  walk(node, (inner) => void (inner.$type === 'Call' && words.push((inner as Call).callee)));
  return words;
}

function renamedMember(member: Member, names: ReadonlyMap<string, string>): Item {
  const [{ key, lines }, { start }] = [kept(member), spanOf(member)];
  const edits = namesIn(member).flatMap((name) => {
    const text = name.reference?.ref?.$type === 'Unknown' ? names.get(name.reference.$refText) : undefined;
    if (!text || text === name.reference?.$refText) return [];
    const [from, end] = [primarySpan(name).start - start, primarySpan(name).end - start];
    // 2e1 would be a number.
    return { start: from, end, text: /^e/i.test(text) && /[\d.]/.test(lines[0][from - 1]) ? `*${text}` : text };
  });
  return { key, lines: [applyEdits(lines[0], edits)] };
}

/** The form's own text. Undefined where it would mean something else in a body, which also sees the names of its system. */
function formText(
  { model: { declaration } }: Subject,
  { block }: Form,
  names: ReadonlyMap<string, string>,
  user: { readonly declared: readonly string[]; readonly used: readonly string[] },
): Dynamics | undefined {
  const system = declaration.$type === 'System' ? declaration.block : undefined;
  const declared = declarationsIn(block).flatMap((each) => (each.$type === 'Unknown' ? [] : nameOfDeclaration(each)));
  const own = [...user.declared, ...names.values()];
  const around = new Set([...own, ...(system ? declarationsIn(system).map(nameOfDeclaration) : [])]);
  const isNumbered = membersOf(block, 'Field').some(({ name }) => slotOf(name)?.delay);
  const isUnclear = isNumbered && membersOf(block, 'Delay').length === 0 && membersOf(system, 'Delay').length > 1;
  const clashes = declared.some((name) => own.includes(name) || user.used.includes(name));
  if (isUnclear || clashes || outerWords(block, block).some((word) => around.has(word))) return undefined;
  return {
    delays: [],
    items: block.members.filter(({ $type }) => $type !== 'Unknowns').map((member) => renamedMember(member, names)),
    declared: [...declared, ...membersOf(block, 'Field').map(({ name }) => name)],
  };
}

/** The names of old equations, for the ports and the states that a result has none for. States keep theirs where they are joined as before. */
function withOldNames(given: Names, { body }: Subject, block: Block, system: AnySystem): Names {
  const patternOf = (each: AnySystem): string =>
    namedMatrices(each)
      .map(({ matrix }) => M.map(matrix, Q.isZero).join(';'))
      .join('|');
  const fitting = (ports: readonly { name: string }[], count: number): string[] | undefined =>
    ports.length === count ? ports.map(({ name }) => name) : undefined;
  const isAlike = typeof body === 'object' && patternOf(body.system) === patternOf(system);
  return {
    states: given.states ?? (isAlike ? body.names?.states : undefined),
    inputs: given.inputs ?? fitting(inputsIn(block), inputsOf(system)),
    outputs: given.outputs ?? fitting(membersOf(block, 'Output'), outputsOf(system)),
  };
}

/** Matrices or equations, with names that are not `taken`. `usedDelays` are those of the old body that its lets use. */
function plainText(
  subject: Subject,
  verdict: BodyValues & { readonly parametric?: Typed },
  block: Block | undefined,
  names: ReadonlyMap<string, string>,
  taken: Set<string>,
  usedDelays: readonly string[],
): Dynamics {
  const { system, parametric } = verdict;
  const [own, hadEquations] = [namesOfResult(subject, verdict), block !== undefined && hasSignals(block)];
  const given = block && hadEquations ? withOldNames(own, subject, block, system) : own;
  const isByEquations =
    !system.E && outputsOf(system) > 0 && (hadEquations || given.states !== undefined || isLargeAndSparse(system));
  const reserved = new Set([...taken, ...membersOf(block, 'Delay').map(({ name }) => name)]);
  const [states, inputs, outputs] = [given.states, given.inputs, given.outputs].map((list) =>
    isByEquations ? list?.map((name) => freshName(name, reserved)) : undefined,
  );
  const hiding = [...names.values(), ...[states, inputs, outputs].flatMap((list) => list ?? [])];
  const unit = hasDelays(system) ? subject.model.unit : undefined;
  const { delays: declaredDelays, items } = nameDelays(subject, block, unit, (name) => taken.has(name), hiding);
  const delays = declaredDelays && { ...declaredDelays, typed: parametric?.lengths };
  const layout = layoutOf(system, parametric, { states, inputs, outputs });
  const { model, form } = subject;
  const start = isByEquations && (model.initial || form?.initial) ? initialValuesOf(system, model.initial) : undefined;
  const initial = start && !M.isZero([start]) ? start : undefined;
  const implied = impliedBy(layout, impliedOf(model), initial !== undefined);
  const part = declaredPart(layout, implied, initial !== undefined);
  const signals = completeNames(part, (name) => reserved.has(name) || Boolean(delays?.names.some((each) => each.name === name)));
  // In continuous time the column of B has them, perhaps as formulas.
  const values = initial?.map((value, k) => (system.domain === 'continuous' && undelayed(layout.B)[k].at(-1)) || numberOf(value));
  const written = isByEquations
    ? withInitialLines(asEquations(part, signals, delays), initialLines(signals.states, values ?? []))
    : declaredMatrices(asMatrices(layout, delays), implied);
  const words = written.flatMap(({ lines }) => lines.flatMap((line) => [...scan(line)].map(({ text }) => text)));
  const used = new Set([...usedDelays, ...words]);
  const needed = items.filter(({ name }) => used.has(name));
  const declared = isByEquations ? Object.values(signals).flat() : written.map(({ key }) => key[0]);
  return { delays: needed, items: written, declared: [...declared, ...needed.map(({ name }) => name)] };
}

function commentedOut(member: Let): Item {
  const { key, lines } = kept(member);
  return { key, lines: lines[0].split(/\r\n?|\n/).map((line) => `// ${line.trim()}`) };
}

/** The lets that use a name which the new body lacks, however indirectly. */
function orphansAmong(lets: readonly Let[], declared: readonly string[]): Set<Let> {
  const [orphans, known] = [new Set<Let>(), new Set([...declared, ...lets.map(({ name }) => name)])];
  const isOrphan = (each: Let): boolean =>
    namesIn(each).some(({ reference }) => isIn(each.$container as Block, reference?.ref) && !known.has(reference.$refText));
  for (let next = lets.filter(isOrphan); next.length > 0; next = lets.filter((each) => !orphans.has(each) && isOrphan(each))) {
    for (const each of next) {
      known.delete(each.name);
      orphans.add(each);
    }
  }
  return orphans;
}

/**
 * Beside new parameters, a let that the old entries were made of would look current. So it becomes a comment, as does
 * any let that can no longer be read. Only the generated parameters of a built-in form are dropped.
 */
export function bodyMembers(subject: Subject, verdict: BodyValues, old?: OldBody): Item[] {
  const [{ model, form }, { parametric, undetermined }, block] = [subject, verdict, old?.block];
  const entries = block?.members.filter(({ $type }) => $type !== 'Let' && $type !== 'Delay') ?? [];
  const outdated = block && parametric ? ownLetsBehind(block, entries) : new Set<Let>();
  const formLets = new Set(membersOf(form?.declaration.block, 'Let').map((each) => each.$cstNode?.text));
  const matched = new Set(old?.lets.values());
  const others = membersOf(block, 'Let').filter((each) => !matched.has(each));
  const staying = others.filter((each) => !outdated.has(each) && !formLets.has(each.$cstNode?.text));
  const user = {
    declared: staying.map(({ name }) => name),
    used: block ? staying.flatMap((each) => outerWords(block, each)) : [],
  };
  const hiding = [...user.declared, ...[...matched, ...membersOf(block, 'Delay')].map(({ name }) => name)];
  const { formulas, words } = formulasFor(model, verdict, hiding);
  const taken = new Set([...user.declared, ...user.used, ...words, ...[...matched].map(({ name }) => name)]);
  const reserved = new Set([...taken, ...(form ? [] : membersOf(block, 'Delay').map(({ name }) => name))]);
  const given = formulas?.parameters ?? [];
  const names = new Map(given.map(({ name }) => [name, old?.lets.get(name)?.name ?? freshName(name, reserved)]));
  const written = formulas && renamed(formulas, names);
  const parameters = (written?.parameters ?? []).map(({ name: own, value, formula, meaning }, k) => ({
    key: `let ${own}`,
    lines: [`let ${own} = ${formula ? formatExpression(formula) : formatRational(value)}`],
    remark: undetermined?.includes(given[k].name) ? 'one choice of many: the transfer does not fix it' : meaning,
  }));
  const usedDelays = staying.flatMap((each) =>
    namesIn(each).flatMap(({ reference }) => (reference?.ref?.$type === 'Delay' ? reference.$refText : [])),
  );
  // In discrete time A·x(0) and C·x(0) can be positive where x(0) is not, and the form's own text would then be refused.
  const startsNegative = parametric && valuesOf(form?.initial, parametric)?.some(Q.isNegative);
  const dynamics =
    (form && !startsNegative ? formText(subject, form.declaration, names, user) : undefined) ??
    plainText(subject, { ...verdict, parametric: written }, block, names, new Set([...taken, ...names.values()]), usedDelays);
  const orphans = orphansAmong(staying, [...dynamics.declared, ...names.values()]);
  const generated = model.target.kind === 'measurements' ? FITTED_PARAMETER : PARAMETER;
  const replaced = new Set([...parameters, ...dynamics.items].map(({ key }) => key));
  const lets = others.flatMap((each) => {
    if (staying.includes(each)) return orphans.has(each) ? commentedOut(each) : kept(each);
    return replaced.has(`let ${each.name}`) || generated.test(each.name) ? [] : commentedOut(each);
  });
  const alpha = model.alpha ? [{ key: 'alpha', lines: [`alpha = ${formatRational(model.alpha)}`] }] : [];
  return [...alpha, ...dynamics.delays, ...lets, ...parameters, ...dynamics.items];
}
