/** A Python module that needs only NumPy. */
import * as M from '../../algebra/matrix.js';
import { hasDelays, inputsOf, namedMatrices, outputsOf } from '../../systems/state-space.js';
import type { NamedMatrix, StateSpace } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { asciiName, Scope, wordsOf } from './names.js';
import { floatLiteral, floatRows } from './numbers.js';
import { joinBlocks, scriptBlocks } from './result.js';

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

function array(opening: string, { letter, matrix }: NamedMatrix, system: StateSpace): string {
  if (M.width(matrix) === 0) return `${opening}np.zeros((${matrix.length}, ${letter === 'B' ? inputsOf(system) : 0}))`;
  const start = `${opening}np.array([`;
  return `${start}[${floatRows(matrix).join(`],\n${' '.repeat(start.length)}[`)}]], dtype=float)`;
}

function timing({ sample, delay }: Report, system: StateSpace): string[] {
  // python-control and SciPy both write an unspecified sample time as True.
  if (system.domain === 'discrete') return [`    dt=${sample ? floatLiteral(sample) : 'True'},`];
  return hasDelays(system) ? [`    delay=${delay?.length ? floatLiteral(delay.length) : 'None'},`] : [];
}

function usage(variable: string, system: StateSpace): string[] {
  if (system.E || hasDelays(system)) return [];
  const matrices = [...'ABCD'].map((letter) => `${variable}.${letter}`).join(', ');
  const dt = system.domain === 'discrete' ? `, dt=${variable}.dt` : '';
  return ['control.ss', 'scipy.signal.StateSpace'].map((constructor) => `# ${constructor}(${matrices}${dt})`);
}

function define(variable: string, report: Report, system: StateSpace): string[] {
  const matrices = namedMatrices(system);
  if (outputsOf(system) === 0) return [array(`${variable} = `, matrices[0], system)];
  return [
    `${variable} = SimpleNamespace(`,
    ...matrices.map((named) => `${array(`    ${named.name}=`, named, system)},`),
    ...timing(report, system),
    ')',
    ...usage(variable, system),
  ];
}

export function exportPython(reports: readonly Report[]): string {
  return joinBlocks([PREAMBLE, ...scriptBlocks(reports, new Scope({ reserved: RESERVED, spell }), '#', define)]);
}
