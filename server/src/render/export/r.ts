/** A script in base R. Each system is a list of its matrices and parameters, with a right-hand side for deSolve. */
import { namesOf } from '../../expression/tree.js';
import type { Omission } from '../../protocol.js';
import { hasDelays, inputsOf, orderOf, outputsOf } from '../../systems/state-space.js';
import { asciiName, wordsOf } from '../identifiers.js';
import type { Report } from '../report.js';
import { deadTimesOf } from '../shown.js';
import type { Shown, MatrixTable } from '../shown.js';
import { floatColumn, floatFormula, floatLiteral, floatRows } from './numbers.js';
import type { ScriptSpelling } from './numbers.js';
import {
  assignmentLine,
  declareParameters,
  nameLists,
  ScriptScope,
  sizeIfEmpty,
  timingFields,
  unlistedTables,
  writeScript,
} from './script.js';
import type { ParameterAssignment } from './script.js';

/** The keywords, the arguments of `c`, and the names that the matrices' formulas must still see. */
const RESERVED = wordsOf(`break else for function if in next repeat while TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_
  NA_character_ NA_complex_ recursive states inputs outputs pi`);
const RULES = { reserved: RESERVED, spell: asciiName };

const SIDES = {
  E: ['states', 'states'],
  A: ['states', 'states'],
  B: ['states', 'inputs'],
  C: ['outputs', 'states'],
  D: ['outputs', 'inputs'],
} as const;

/** Escapes keep the script readable in any locale. */
function quote(name: string): string {
  return `"${name.replace(/[^\w ]/gu, (letter) => `\\U{${letter.codePointAt(0)?.toString(16)}}`)}"`;
}

function indent(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split('\n')).map((line) => `  ${line}`);
}

function matrix(opening: string, table: MatrixTable, shown: Shown, spelling: ScriptSpelling): string {
  const [size, start] = [sizeIfEmpty(table, shown), `${opening}matrix(c(`];
  if (size) return `${opening}matrix(0, ${size})`;
  const sides = SIDES[table.letter].map((key) => (shown.names[key] ? key : 'NULL'));
  const dimnames = sides.some((side) => side !== 'NULL') ? `, dimnames = list(${sides.join(', ')})` : '';
  const rows = floatRows(table, spelling).join(`,\n${' '.repeat(start.length)}`);
  return `${start}${rows}), nrow = ${table.cells.length}, byrow = TRUE${dimnames})`;
}

/** Why deSolve cannot run the system. */
function obstacle({ alpha }: Report, { system }: Shown): string | false {
  if (alpha) return 'it has no fractional derivatives';
  if (system.E) return 'the equations have a matrix E';
  if (orderOf(system) === 0) return 'there are no states';
  return system.domain === 'discrete' && hasDelays(system) && 'it has no delays in discrete time';
}

/** `matrices` is R for the list of them. Everything is at rest before time 0. */
function rightHandSide(report: Report, shown: Shown, matrices: string): string[] {
  const [{ delay }, { system, tables, names }] = [report, shown];
  const powers = deadTimesOf(report, shown).map(({ tables: [first] }) => first.power);
  const sum = (letters: string): string =>
    tables
      .filter(({ letter }) => letters.includes(letter))
      .map(({ name, letter, power: count }) => {
        const isState = letter === 'A' || letter === 'C';
        const now = isState ? 'x' : 'input(t)';
        const [before, term] = [`${isState ? 'x' : 'u'}_before`, `delayed[[${powers.indexOf(count) + 1}]]`];
        if (powers.includes(count)) return `${term}$${letter} %*% ${before}(${term}$delay * stretch)`;
        return `${name} %*% ${count === 0n ? now : `${before}(${count} * delay)`}`;
      })
      .join(powers.length > 0 ? ' +\n          ' : ' + ');
  const isDelayed = (letters: string): boolean => tables.some((table) => table.power > 0n && letters.includes(table.letter));
  const length = hasDelays(system) ? `, delay${delay?.length ? ` = ${floatLiteral(delay.length)}` : ''}` : '';
  const output = `drop(${sum('CD')})`;
  return [
    `rhs <- function(t, x, parms, input${length}) with(${matrices}, {`,
    ...indent([
      ...(powers.length > 0 && delay?.length
        ? [`stretch <- delay / (${floatLiteral(delay.length)})  # another delay scales every dead time`]
        : []),
      ...(isDelayed('A') ? ['x_before <- function(lag) if (t > lag) deSolve::lagvalue(t - lag) else 0 * x'] : []),
      ...(isDelayed('BD') ? [`u_before <- function(lag) if (t >= lag) input(t - lag) else numeric(${inputsOf(system)})`] : []),
      `list(drop(${sum('AB')}),`,
      `     ${names.outputs ? `setNames(${output}, outputs)` : `c(y = ${output})`})`,
    ]),
    '})',
  ];
}

function usage(variable: string, { delay }: Report, { system, parameters, tables, initial }: Shown): string {
  const solver = tables.some((table) => table.letter === 'A' && table.power > 0n) ? 'dede' : 'ode';
  const parts = [
    `${variable}$x0`,
    system.domain === 'discrete' ? '0:20' : 'seq(0, 10, 0.1)',
    `${variable}$rhs`,
    parameters.length > 0 ? `${variable}$parameters` : 'NULL',
    `input = function(t) ${initial ? `numeric(${inputsOf(system)})` : inputsOf(system) === 1 ? '1' : `rep(1, ${inputsOf(system)})`}`,
    ...(hasDelays(system) && !delay?.length ? ['delay = 1'] : []),
    ...(system.domain === 'discrete' ? ['method = "iteration"'] : []),
  ];
  return `# The ${initial ? 'response from the initial values' : 'step response'}: deSolve::${solver}(${parts.join(', ')})`;
}

function stateNames({ names, system }: Shown): string {
  return names.states ? 'states' : `paste0("x", 1:${orderOf(system)})`;
}

/** The lines that define `matrices`. It is a function of the parameters where there are any, and works out the `derived` ones. */
function matricesOf(report: Report, shown: Shown, derived: readonly ParameterAssignment[], spelling: ScriptSpelling): string[] {
  const deadTimes = deadTimesOf(report, shown);
  const list = (opening: string, items: readonly string[]): string =>
    [`${opening}list(`, ...indent([items.join(',\n')]), ')'].join('\n');
  const terms = deadTimes.map(({ length, tables }) =>
    list('', [
      `delay = ${floatFormula(length, spelling)}`,
      ...tables.map((table) => matrix(`${table.letter} = `, table, shown, spelling)),
    ]),
  );
  const own = list('', [
    ...unlistedTables(report, shown).map((table) => matrix(`${table.name} = `, table, shown, spelling)),
    ...(terms.length > 0 ? [list('delayed = ', terms)] : []),
    ...(shown.initial ? [`x0 = setNames(c(${floatColumn(shown.initial, spelling)}), ${stateNames(shown)})`] : []),
  ]);
  const aliases = deadTimes.flatMap(({ tables }, k) =>
    tables.map(({ name, letter }) => `${name} = m$delayed[[${k + 1}]]$${letter}`),
  );
  const whole = terms.length > 0 ? `numbered(${own})` : own;
  const steps = [...derived.map((each) => assignmentLine(each, '#', '', '<-')), whole];
  const body = derived.length > 0 ? ['{', ...indent(steps), '}'].join('\n') : whole;
  return [
    ...(terms.length > 0 ? [`numbered <- function(m) c(m, list(${aliases.join(', ')}))`] : []),
    `matrices <- ${shown.parameters.length > 0 ? `function(parms) with(as.list(parms), ${body})` : body}`,
  ];
}

function define(variable: string, report: Report, shown: Shown): string[] {
  const { system, tables, initial } = shown;
  const sample = report.sample ? floatLiteral(report.sample) : 'NA';
  // The parameters live in a vector of their own, so each system can keep its names.
  const { assignments, spelling } = declareParameters(shown, new ScriptScope(RULES), 'r');
  const isDerived = ({ parameter: { formula } }: ParameterAssignment): boolean =>
    formula !== undefined && namesOf(formula).length > 0;
  const lines = assignments
    .filter((each) => !isDerived(each))
    .map((each, k, all) => assignmentLine(each, '#', k < all.length - 1 ? ',' : ''));
  const isParametric = lines.length > 0;
  if (outputsOf(system) === 0 && !isParametric) return [matrix(`${variable} <- `, tables[0], { ...shown, names: {} }, spelling)];
  const fault = outputsOf(system) === 0 ? 'there are no inputs or outputs' : obstacle(report, shown);
  const fields = [
    ...(isParametric ? ['parameters = parameters', 'matrices = matrices'] : []),
    ...nameLists(shown).map(([key]) => `${key} = ${key}`),
    ...timingFields(report, shown, sample, 'NA').map(([field, value]) => `${field} = ${value}`),
    ...(fault || initial ? [] : [`x0 = setNames(numeric(${orderOf(system)}), ${stateNames(shown)})`]),
    ...(fault ? [] : ['rhs = rhs']),
  ];
  const body = [
    ...nameLists(shown).map(([key, list]) => `${key} <- c(${list.map(quote).join(', ')})`),
    ...(isParametric ? ['parameters <- c(', ...indent(lines), ')'] : []),
    ...matricesOf(report, shown, assignments.filter(isDerived), spelling),
    ...(fault ? [] : rightHandSide(report, shown, isParametric ? 'matrices(parms)' : 'matrices')),
    `c(${isParametric ? 'matrices(parameters)' : 'matrices'}, list(`,
    ...indent([fields.join(',\n')]),
    '))',
  ];
  const closing = fault ? `# There is no right-hand side for deSolve: ${fault}.` : usage(variable, report, shown);
  return [`${variable} <- local({`, ...indent(body), '})', closing];
}

export function exportR(reports: readonly Report[], omitted: readonly Omission[]): string {
  return writeScript({ ...RULES, marker: '#', preamble: ['# Exported by Preal.'], define }, reports, omitted);
}
