import { hasDelays } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { alignedRows, floatLiteral, rangeWarning } from './floats.js';
import { commented, isBare, modelOf, remarksOn, sizedMatrices } from './model.js';
import type { Model } from './model.js';
import { asciiName, identifiersFor } from './names.js';

/** Python's keywords, and the names that the script and its hints use. */
const RESERVED = `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield
  control float np scipy SimpleNamespace`;

// Python looks for an encoding in comments on the first two lines, so none of the user's text may stand there.
const HEADER = '# Exported by Preal.\nfrom types import SimpleNamespace\n\nimport numpy as np';

/** Python reads any letters, but tells names apart only after normalizing them. */
function legalize(name: string): string {
  const normal = name.normalize('NFKC');
  return /^\p{XID_Start}\p{XID_Continue}*$/u.test(normal) ? normal : asciiName(normal);
}

function array(lead: string, { matrix, size }: ReturnType<typeof sizedMatrices>[number]): string {
  if (size.includes(0)) return `${lead}np.zeros((${size.join(', ')}))`;
  const opening = `${lead}np.array([`;
  const rows = alignedRows(matrix).map((row) => `[${row}]`);
  return `${opening}${rows.join(`,\n${' '.repeat(opening.length)}`)}], dtype=float)`;
}

/** Neither library has descriptor systems or delays. */
function hints(variable: string, system: StateSpace): string[] {
  if (system.E || hasDelays(system)) return [];
  const values = [...'ABCD'].map((letter) => `${variable}.${letter}`).join(', ');
  const all = system.domain === 'discrete' ? `${values}, dt=${variable}.dt` : values;
  return [`# control.ss(${all})`, `# scipy.signal.StateSpace(${all})`];
}

function statements(variable: string, { sample }: Report, { system, delay }: Model): string[] {
  const matrices = sizedMatrices(system);
  if (isBare(system)) return [array(`${variable} = `, matrices[0])];
  const fields = matrices.map((matrix) => array(`    ${matrix.name}=`, matrix));
  // Both libraries take True for a sample time that is not given.
  if (system.domain === 'discrete') fields.push(`    dt=${sample ? floatLiteral(sample) : 'True'}`);
  else if (hasDelays(system)) fields.push(`    delay=${delay ? floatLiteral(delay) : 'None'}`);
  return [`${variable} = SimpleNamespace(`, ...fields.map((field) => `${field},`), ')', ...hints(variable, system)];
}

export function toPython(reports: readonly Report[]): string {
  const names = reports.map((report) => report.name);
  const variables = identifiersFor(names, legalize, RESERVED);
  const blocks = reports.map((report, k) => {
    const model = modelOf(report);
    const remarks = commented('#', [...remarksOn(report, model), ...(model ? rangeWarning(model.system) : [])]);
    return [...remarks, ...(model ? statements(variables[k], report, model) : [])].join('\n');
  });
  return `${[HEADER, ...blocks].join('\n\n')}\n`;
}
