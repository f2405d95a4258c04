import { hasDelays } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { alignedRows, floatLiteral, rangeWarning } from './floats.js';
import { commented, isBare, modelOf, remarksOn, sizedMatrices } from './model.js';
import type { Model } from './model.js';
import { asciiName, identifiersFor } from './names.js';

/** The keywords of MATLAB and of Octave, and the functions that the script calls. */
const RESERVED = `arguments break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
  endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd
  endswitch endwhile enumeration events for function global if methods otherwise parfor persistent properties return spmd
  switch try until unwind_protect unwind_protect_cleanup while
  ans dss exist NaN pkg ss struct zeros`;

/** MATLAB's names end at 63 characters, and a suffix may follow. */
const LONGEST_NAME = 56;

const HEADER = "% Exported by Preal, for MATLAB and Octave.\nif exist('OCTAVE_VERSION', 'builtin'), pkg('load', 'control'); end";

function assignment(target: string, { matrix, size }: ReturnType<typeof sizedMatrices>[number]): string {
  if (size.includes(0)) return `${target} = zeros(${size.join(', ')});`;
  return `${target} = [${alignedRows(matrix).join(`;\n${' '.repeat(target.length + 4)}`)}];`;
}

/** The matrices are gathered in the system's own variable, so that the script overwrites no `A` or `B` of the user's. */
function statements(variable: string, { sample }: Report, { system, delay }: Model): string[] {
  const matrices = sizedMatrices(system);
  if (isBare(system)) return [assignment(variable, matrices[0])];
  const fields = [`${variable} = struct();`, ...matrices.map((matrix) => assignment(`${variable}.${matrix.name}`, matrix))];
  // The control packages take -1 for a sample time that is not given.
  const sampleTime = system.domain === 'continuous' ? undefined : sample ? floatLiteral(sample) : '-1';
  if (hasDelays(system)) {
    const timing = sampleTime ? `Ts = ${sampleTime}` : `delay = ${delay ? floatLiteral(delay) : 'NaN'}`;
    return [...fields, `${variable}.${timing};`];
  }
  const values = [...(system.E ? 'ABCDE' : 'ABCD')].map((letter) => `${variable}.${letter}`).concat(sampleTime ?? []);
  return [...fields, `${variable} = ${system.E ? 'dss' : 'ss'}(${values.join(', ')});`];
}

export function toMatlab(reports: readonly Report[]): string {
  const names = reports.map((report) => report.name);
  const variables = identifiersFor(names, (name) => asciiName(name).slice(0, LONGEST_NAME), RESERVED);
  const blocks = reports.map((report, k) => {
    const model = modelOf(report);
    const remarks = commented('%', [...remarksOn(report, model), ...(model ? rangeWarning(model.system) : [])]);
    return [...remarks, ...(model ? statements(variables[k], report, model) : [])].join('\n');
  });
  return `${[HEADER, ...blocks].join('\n\n')}\n`;
}
