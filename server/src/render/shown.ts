/** Which matrices a view shows of a report, under which names and in which formulas. */
import * as M from '../algebra/matrix.js';
import { comparePowers } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import type { Fitted, FittedSolution, Parametric, Realized } from '../engine/index.js';
import { isNumber, numberOf } from '../expression/build.js';
import { nodesIn } from '../expression/tree.js';
import type { Expression, ExpressionMatrix } from '../expression/tree.js';
import { haveSameMatrices, inputsOf, namedMatrices, orderOf, outputsOf } from '../systems/state-space.js';
import type { AnySystem, NamedMatrix } from '../systems/state-space.js';
import type { Lengths } from './delays.js';
import { withErrors } from './fit.js';
import type { Constant, Names, Report, Typed } from './report.js';

/** A matrix as it is shown: each cell is a number, or an expression in the parameters. */
export interface MatrixTable extends Omit<NamedMatrix, 'matrix'> {
  readonly cells: ExpressionMatrix;
}

export interface ValuedTable extends MatrixTable {
  readonly values: M.Matrix;
}

export interface Shown {
  /** `written` under a `realize`, or `given` as the system itself. */
  readonly origin: 'written' | 'given' | 'computed';
  readonly system: AnySystem;
  readonly parameters: readonly Constant[];
  readonly tables: readonly ValuedTable[];
  readonly lengths: Lengths;
  readonly sample?: Expression;
  readonly names: Names;
  /** x(0), once it has taken the place of the last input. */
  readonly initial?: ValuedTable;
  /** The verdict, where it is about these very matrices. */
  readonly realized?: Realized;
  readonly fitted?: Fitted;
}

/** A computed result has names for its states where they are given ones, or those of a declared form. */
function statesIn({ names, request }: Report, origin: Shown['origin'], realized?: Realized): Names['states'] {
  if (origin !== 'computed' || request.structure) return names?.states;
  const gone = new Set(realized?.dropped?.map(({ state }) => state));
  return realized?.states === 'given' ? names?.states?.filter((_, state) => !gone.has(state)) : undefined;
}

function show(report: Report, origin: Shown['origin'], system: AnySystem, typed?: Typed, realized?: Realized): Shown {
  const { inputs, outputs } = report.names ?? {};
  const fitting = (names: readonly string[] | undefined, count: number): readonly string[] | undefined =>
    count > 0 && names?.length === count ? names : undefined;
  const tables = namedMatrices(system).map(({ matrix, ...place }) => ({
    ...place,
    cells: typed?.matrices[place.name] ?? M.map(matrix, numberOf),
    values: matrix,
  }));
  const names = {
    states: fitting(statesIn(report, origin, realized), orderOf(system)),
    inputs: fitting(inputs, inputsOf(system)),
    outputs: fitting(outputs, outputsOf(system)),
  };
  const { parameters = [], lengths = {} } = typed ?? {};
  const sample = typed?.sample ?? (report.sample && numberOf(report.sample));
  return { origin, system, parameters, tables, lengths, sample, names, realized };
}

/** A written body has standard errors only while its values are those of a fit. */
function showFit(report: Report, fitted: Fitted): Shown {
  const { body } = report;
  if (!body) return { ...show(report, 'computed', fitted.system, withErrors(fitted, fitted.parametric)), fitted };
  const values = ({ parameters }: Parametric): string =>
    parameters.map(({ name, value }) => `${name} ${value.n}/${value.d}`).join();
  const isWritten = ({ short }: FittedSolution): boolean =>
    haveSameMatrices(short.system, body.system) && (!body.parametric || values(body.parametric) === values(short.parametric));
  const same = [fitted, ...fitted.otherSolutions].find(isWritten);
  const parametric = same ? withErrors(same, same.short.parametric) : body.parametric;
  return { ...show(report, 'written', body.system, parametric), fitted: same && fitted };
}

/** The body as written, else the result. Under an error there is no result: it would be taken for what the user typed. */
export function resultOf(report: Report): Shown | undefined {
  const { body, verdict, errors } = report;
  if (verdict?.status === 'fitted' && !errors?.length) return showFit(report, verdict);
  const realized = verdict?.status === 'realized' && !errors?.length ? verdict : undefined;
  if (body) {
    const same = realized && haveSameMatrices(realized.system, body.system) ? realized : undefined;
    return show(report, 'written', body.system, body.parametric ?? same?.parametric, same);
  }
  if (!realized) return undefined;
  const { target } = report;
  const isGiven = target.kind === 'matrices' && haveSameMatrices(target.system, realized.system);
  return show(report, isGiven ? 'given' : 'computed', realized.system, realized.parametric, realized);
}

export function givenOf(report: Report): Shown | undefined {
  return report.target.kind === 'matrices' ? show(report, 'given', report.target.system, report.typed) : undefined;
}

/** The matrices of one delay, with its length as it was typed. */
export interface DelayedTables {
  readonly length: Expression;
  readonly value: Rational;
  readonly tables: readonly ValuedTable[];
}

/** The shortest first. There are none in discrete time, or where the delay has no length. */
export function deadTimesOf({ delay }: Report, { system, tables, lengths }: Shown): DelayedTables[] {
  const unit = system.domain === 'continuous' ? delay?.length : undefined;
  const powers = [...new Set(tables.map(({ power }) => power))].filter((power) => power > 0n).sort(comparePowers);
  return (unit ? powers : []).map((power) => {
    const value = Q.mul(unit ?? Q.ONE, Q.of(power));
    return { length: lengths[`${power}`] ?? numberOf(value), value, tables: tables.filter((table) => table.power === power) };
  });
}

/** Whether a reader would have to work it out. */
export function isComputed(cell: Expression): boolean {
  const { kind } = cell.kind === 'negative' ? cell.inner : cell;
  return kind !== 'number' && kind !== 'name';
}

/** The tables that a reader is shown, each with the same in numbers if it has an entry to work out. */
export function readableTables({ system, tables, initial }: Shown): (MatrixTable & { readonly numbers?: ExpressionMatrix })[] {
  const merged = (all: readonly MatrixTable[]): readonly MatrixTable[] =>
    system.domain === 'continuous' ? withDelaysInside(all) : all;
  const isPlain = (name: string): boolean =>
    !tables.some((table) => [table.name, table.letter].includes(name) && table.cells.some((row) => row.some(isComputed)));
  const own = merged(tables);
  const numbers = own.every(({ name }) => isPlain(name))
    ? []
    : merged(tables.map((table) => ({ ...table, cells: M.map(table.values, numberOf) })));
  return own
    .map((table, k) => ({ ...table, numbers: isPlain(table.name) ? undefined : numbers[k].cells }))
    .concat(
      initial
        ? [{ ...initial, numbers: initial.cells.flat().some(isComputed) ? M.map(initial.values, numberOf) : undefined }]
        : [],
    )
    .filter(({ cells }) => M.width(cells) > 0);
}

/** Those that have no spelling of the user's, and so take the style of the view. */
export function numbersIn(cells: MatrixTable['cells']): Rational[] {
  return cells
    .flat()
    .flatMap((cell) => nodesIn(cell).flatMap((node) => (node.kind === 'number' && !node.text ? node.value : [])));
}

/** In the cells of `withDelaysInside`, a name of digits alone stands for so many delays. No parameter has such a name. */
export function delaysNamed(name: string): bigint | undefined {
  return /^\d+$/.test(name) ? BigInt(name) : undefined;
}

function delayedCell(cell: Expression, delay: bigint): Expression {
  const factor: Expression = { kind: 'name', name: `${delay}` };
  if (delay === 0n) return cell;
  if (cell.kind === 'number' && Q.isNegative(cell.value)) {
    return { kind: 'negative', inner: delayedCell(numberOf(Q.neg(cell.value)), delay) };
  }
  if (cell.kind === 'negative') return { kind: 'negative', inner: delayedCell(cell.inner, delay) };
  return isNumber(cell, Q.ONE) ? factor : { kind: 'product', parts: [cell, factor] };
}

/** One A, one B and one D, in place of a nearly empty matrix for each delay. */
export function withDelaysInside(tables: readonly MatrixTable[]): MatrixTable[] {
  return tables
    .filter(({ power }) => power === 0n)
    .map(({ letter, cells }) => {
      const family = tables.filter((table) => table.letter === letter);
      if (family.length === 1) return { name: letter, letter, power: 0n, cells };
      const merged = M.map(cells, (first, i, j): Expression => {
        const parts = family.flatMap((table) =>
          isNumber(table.cells[i][j], Q.ZERO) ? [] : [delayedCell(table.cells[i][j], table.power)],
        );
        return parts.length > 1 ? { kind: 'sum', parts } : (parts[0] ?? first);
      });
      return { name: letter, letter, power: 0n, cells: merged };
    });
}
