/** A Python module that needs only NumPy. */
import type { Omission } from '../../protocol.js';
import { hasDelays, outputsOf } from '../../systems/state-space.js';
import { asciiName, wordsOf } from '../identifiers.js';
import type { Report } from '../report.js';
import { deadTimesOf } from '../shown.js';
import type { Shown, MatrixTable } from '../shown.js';
import { floatColumn, floatFormula, floatRows } from './numbers.js';
import {
  assignmentLine,
  declareParameters,
  nameLists,
  sizeIfEmpty,
  timingFields,
  unlistedTables,
  writeScript,
} from './script.js';
import type { ScriptScope } from './script.js';

/** The keywords, and the names that the module and its usage comments need. */
const RESERVED = wordsOf(`False None True and as assert async await break class continue def del elif else except finally for
  from global if import in is lambda nonlocal not or pass raise return try while with yield
  SimpleNamespace control float np scipy`);

// Python looks for an encoding in the first two lines, so neither may hold the user's text.
const PREAMBLE = ['# Exported by Preal.', 'from types import SimpleNamespace', '', 'import numpy as np'];

/** Python compares names after this normalization, and keeps those in double underscores for itself. */
function spell(name: string): string {
  const normal = name.normalize('NFKC');
  return /^(?!__)[\p{XID_Start}_]\p{XID_Continue}*$/u.test(normal) ? normal : asciiName(name);
}

function usage(variable: string, { alpha }: Report, shown: Shown): string[] {
  const { system } = shown;
  if (system.E || hasDelays(system) || alpha) return [];
  const matrices = [...'ABCD'].map((letter) => `${variable}.${letter}`).join(', ');
  const dt = system.domain === 'discrete' ? `, dt=${variable}.dt` : '';
  const names = nameLists(shown).map(([key]) => `, ${key}=${variable}.${key}`);
  return [
    `# control.ss(${matrices}${dt}${names.join('')})`,
    `# scipy.signal.StateSpace(${matrices}${dt})`,
    ...(shown.initial ? [`# Start a simulation from ${variable}.x0.`] : []),
  ];
}

function define(variable: string, report: Report, shown: Shown, scope: ScriptScope): string[] {
  const { system, tables, parameters, initial } = shown;
  const { assignments, spelling } = declareParameters(shown, scope, 'python');
  const lines = assignments.map((each) => assignmentLine(each, '#'));
  const array = (opening: string, table: MatrixTable): string => {
    const [size, start] = [sizeIfEmpty(table, shown), `${opening}np.array([`];
    if (size) return `${opening}np.zeros((${size}))`;
    return `${start}[${floatRows(table, spelling).join(`],\n${' '.repeat(start.length)}[`)}]], dtype=float)`;
  };
  if (outputsOf(system) === 0) return [...lines, array(`${variable} = `, tables[0])];
  // A JSON string is a Python string too.
  const values = parameters.map(({ name }) => `${JSON.stringify(name)}: ${spelling.name(name)}`);
  // python-control and SciPy both write an unspecified sample time as True.
  const sample = shown.sample ? floatFormula(shown.sample, spelling) : 'True';
  const deadTimes = deadTimesOf(report, shown);
  const terms = deadTimes.flatMap(({ length, tables: own }) => [
    '        SimpleNamespace(',
    `            delay=${floatFormula(length, spelling)},`,
    ...own.map((table) => `${array(`            ${table.letter}=`, table)},`),
    '        ),',
  ]);
  return [
    ...lines,
    `${variable} = SimpleNamespace(`,
    ...unlistedTables(report, shown).map((table) => `${array(`    ${table.name}=`, table)},`),
    ...(terms.length > 0 ? ['    delayed=[', ...terms, '    ],'] : []),
    ...(initial ? [`    x0=np.array([${floatColumn(initial, spelling)}], dtype=float),`] : []),
    ...timingFields(report, shown, sample, 'None').map(([field, value]) => `    ${field}=${value},`),
    ...(values.length > 0 ? [`    parameters={${values.join(', ')}},`] : []),
    ...nameLists(shown).map(([key, names]) => `    ${key}=[${names.map((name) => JSON.stringify(name)).join(', ')}],`),
    ')',
    ...deadTimes.flatMap(({ tables: own }, k) =>
      own.map(({ name, letter }) => `${variable}.${name} = ${variable}.delayed[${k}].${letter}`),
    ),
    ...usage(variable, report, shown),
  ];
}

export function exportPython(reports: readonly Report[], omitted: readonly Omission[]): string {
  return writeScript({ reserved: RESERVED, spell, marker: '#', preamble: PREAMBLE, define }, reports, omitted);
}
