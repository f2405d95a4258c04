/** A model, a body or a result in the user's own formulas. They are used only where they give the exact numbers. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { attempt } from '../../algebra/steps.js';
import type { Parametric, Realized } from '../../engine/index.js';
import { named, numberOf, ZERO } from '../../expression/build.js';
import { formatExpression } from '../../expression/text.js';
import { freshName, namesOf } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import type { Constant, Report, Typed } from '../../render/report.js';
import { selectStates } from '../../systems/connect.js';
import { haveSameMatrices, namedMatrices, orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Domain } from '../../systems/transfer.js';
import { letsIn, renamed, withoutRepeats } from '../../verdicts/parametric.js';
import { collecting } from '../diagnostic.js';
import type { Let } from '../generated/ast.js';
import { remembered } from '../nodes.js';
import { TRANSFER_FIELDS } from '../scoping/free-names.js';
import { stretchFactor } from '../values/units.js';
import type { Unit } from '../values/value.js';
import type { Body } from './bodies.js';
import { asLiteral, Constants, giveUp, isReadable } from './constants.js';
import type { Model } from './model.js';
import { treesOf } from './trees.js';
import type { Trees } from './trees.js';
import { EntryReader, totalOf } from './typed-entries.js';
import type { PlacedPart } from './typed-entries.js';

/** A fraction of a second. Past it, the numbers are shown. */
const STEPS = 3e8;

/** Undefined where the work gives up. */
function bounded<T>(trees: () => Trees, domain: Domain, work: (trees: Trees, constants: Constants) => T): T | undefined {
  return attempt(STEPS, () =>
    collecting([], () => {
      const own = trees();
      return work(own, new Constants(own.definitions, domain));
    }),
  );
}

/** Matrices that stand for the text of a block. */
interface Setting {
  readonly system: AnySystem;
  readonly unit?: Unit;
  /** How many of `unit` one count in the name of a matrix is. */
  readonly step: bigint;
  /** The block's states that they have, where that is not all. */
  readonly kept?: readonly number[];
}

function groupsOf<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return [...groups.values()];
}

function amongStates(parts: readonly PlacedPart[], kept: readonly number[]): PlacedPart[] {
  const places = new Map(kept.map((state, k) => [state, k]));
  return parts.flatMap((part) => {
    const row = 'EAB'.includes(part.letter) ? places.get(part.row) : part.row;
    const column = 'EAC'.includes(part.letter) ? places.get(part.column) : part.column;
    return row === undefined || column === undefined ? [] : { ...part, row, column };
  });
}

/** By power, the lengths that were typed in lets. Terms that only happen to have one length share a matrix, and keep the number. */
function lengthsOf(parts: readonly PlacedPart[], constants: Constants, unit: Rational | undefined): Typed['lengths'] {
  const lengths = groupsOf(parts, ({ lag }) => `${lag.n}/${lag.d}`).flatMap((group) => {
    const [{ lag, length }] = group;
    if (group.every((part) => namesOf(part.length).length === 0)) return [];
    const isOne = new Set(group.map((part) => formatExpression(part.length))).size === 1 && constants.isFormula(length);
    if (unit && isOne && !Q.isZero(lag) && Q.equals(constants.numberOf(length), lag))
      return [[`${Q.div(lag, unit).n}`, length] as const];
    group.forEach((part) => constants.fix(part.length));
    return [];
  });
  return Object.fromEntries(lengths);
}

function typedOf(trees: Trees, constants: Constants, { system, unit, step, kept }: Setting): Typed | undefined {
  const length = unit?.length ?? Q.ONE;
  const all = new EntryReader(constants, system.domain, Q.mul(length, Q.of(step))).partsOf(trees);
  const parts = kept ? amongStates(all, kept) : all;
  const keyOf = (letter: string, lag: Rational): string => `${letter} ${lag.n}/${lag.d}`;
  const tables = new Map(namedMatrices(system).map((each) => [keyOf(each.letter, Q.mul(length, Q.of(each.power))), each]));
  const matrices: Record<string, Expression[][]> = {};
  const formulas: Expression[] = [];
  for (const group of groupsOf(parts, ({ letter, lag, row, column }) => `${keyOf(letter, lag)} ${row} ${column}`)) {
    const [{ letter, lag, row, column }] = group;
    const [formula, table] = [totalOf(group.map(({ coefficient }) => coefficient)), tables.get(keyOf(letter, lag))];
    if (formula.kind === 'number' && !formula.text) continue;
    // A delayed matrix that is zero at the present values is left out, and so is an E that is the identity.
    if (!table) constants.fix(formula);
    else if (!Q.equals(constants.numberOf(formula), table.matrix[row]?.[column] ?? giveUp())) giveUp();
    else
      formulas.push(
        ((matrices[table.name] ??= M.map(table.matrix, (value) => (Q.isZero(value) ? ZERO : numberOf(value))))[row][column] =
          formula),
      );
  }
  const { sample: time, alpha } = trees.fields;
  if (alpha) constants.fix(alpha);
  const sample = time && constants.isFormula(time) && namesOf(time).length > 0 ? time : undefined;
  const lengths = lengthsOf(parts, constants, unit?.length);
  const used = [...formulas, ...Object.values(lengths ?? {}), ...(sample ? [sample] : [])];
  return used.length > 0 ? { parameters: constants.usedIn(used), matrices, lengths, sample } : undefined;
}

function typedIn(model: Model, system: AnySystem, kept?: readonly number[]): Typed | undefined {
  const { unit, declared, domain } = model;
  const setting = { system, unit, step: stretchFactor(declared, unit), kept };
  return bounded(model.trees, domain, (trees, constants) => typedOf(trees, constants, setting));
}

/** Of a system that is given by matrices, equations or flows. Undefined where it has only plain numbers. */
export const typedModel = remembered((model: Model) =>
  model.target.kind === 'matrices' ? typedIn(model, model.target.system) : undefined,
);

export const typedBody = remembered((body: Body) =>
  bounded(
    () => treesOf(body.block),
    body.system.domain,
    (trees, constants) => typedOf(trees, constants, body),
  ),
);

export type ResultMatrices = Pick<Realized, 'system' | 'parametric' | 'states' | 'dropped'>;

/** The places among the given states of those that a result has. Undefined where its states are new. */
export function keptStates({ system, states, dropped = [] }: Omit<ResultMatrices, 'parametric'>): number[] | undefined {
  const gone = new Set(dropped.map(({ state }) => state));
  return states === 'given' ? indices(orderOf(system) + gone.size).filter((state) => !gone.has(state)) : undefined;
}

/** Puts the lets that a result's formulas use before its own parameters. */
function withLets(model: Model, parametric: Parametric): Typed | undefined {
  const used = letsIn(parametric);
  if (used.length === 0) return parametric;
  const lets = bounded(model.trees, model.domain, (_, constants) => constants.usedIn(used.map(named))) ?? [];
  const outer = new Set(lets.map(({ name }) => name));
  if (!used.every((name) => outer.has(name))) return undefined;
  const taken = new Set([...outer, ...parametric.parameters.map(({ name }) => name)]);
  const clashes = parametric.parameters.filter(({ name }) => outer.has(name));
  const own = renamed(parametric, new Map(clashes.map(({ name }) => [name, freshName(name, taken)])));
  return { ...own, parameters: [...lets, ...own.parameters] };
}

/** A result in its form's parameters, or else in the model's own formulas if it has the given entries. */
export function typedResult(model: Model, result: ResultMatrices): Typed | undefined {
  const [{ target }, { system, parametric }, kept] = [model, result, keptStates(result)];
  if (parametric) return withLets(model, withoutRepeats(parametric));
  if (target.kind !== 'matrices' || !kept || !haveSameMatrices(selectStates(target.system, kept), system)) return undefined;
  return result.dropped?.length ? typedIn(model, system, kept) : typedModel(model);
}

/** A let that is a number, after those that it uses. Undefined where it has no formula. */
export function typedLet(declaration: Let, value: Rational): Constant[] | undefined {
  const typed = typedFormula({ trees: () => treesOf(declaration), domain: 'continuous' });
  return typed && !asLiteral(typed.formula)
    ? [...typed.parameters, { name: declaration.name, value, formula: typed.formula }]
    : undefined;
}

/** The transfer or the response that a system is given by. */
export function typedFormula({ trees, domain }: Pick<Model, 'trees' | 'domain'>): Report['definition'] {
  return bounded(trees, domain, ({ fields }, constants) => {
    const field = TRANSFER_FIELDS.find((name) => fields[name]);
    if (!field || !isReadable(fields[field])) return undefined;
    return { field, formula: fields[field], parameters: constants.usedIn([fields[field]]) };
  });
}
