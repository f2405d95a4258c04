/** A script for MATLAB and Octave. */
import * as M from '../../algebra/matrix.js';
import { hasDelays, inputsOf, namedMatrices, outputsOf } from '../../systems/state-space.js';
import type { NamedMatrix, StateSpace } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { asciiName, Scope, wordsOf } from './names.js';
import { floatLiteral, floatRows } from './numbers.js';
import { joinBlocks, scriptBlocks } from './result.js';

/** The keywords of both programs, and the functions that the script calls. */
const RESERVED = wordsOf(`arguments break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
  endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd
  endswitch endwhile enumeration events for function global if methods otherwise parfor persistent properties return spmd
  switch try until unwind_protect unwind_protect_cleanup while ans dss exist NaN pkg ss struct zeros`);

/** MATLAB reads 63 characters of a name; the rest of them are left for a number. */
const LONGEST_NAME = 56;

const PREAMBLE = [
  '% Exported by Preal, for MATLAB (Control System Toolbox) and Octave.',
  "if exist('OCTAVE_VERSION', 'builtin'), pkg('load', 'control'); end",
];

function assign(variable: string, { letter, matrix }: NamedMatrix, system: StateSpace): string {
  if (M.width(matrix) === 0) return `${variable} = zeros(${matrix.length}, ${letter === 'B' ? inputsOf(system) : 0});`;
  const opening = `${variable} = [`;
  return `${opening}${floatRows(matrix).join(`;\n${' '.repeat(opening.length)}`)}];`;
}

function define(variable: string, report: Report, system: StateSpace, scope: Scope): string[] {
  const matrices = namedMatrices(system);
  if (outputsOf(system) === 0) return [assign(variable, matrices[0], system)];
  const discrete = system.domain === 'discrete';
  // Both programs write an unspecified sample time as -1.
  const sample = report.sample ? floatLiteral(report.sample) : '-1';
  if (hasDelays(system)) {
    const delay = report.delay?.length ? floatLiteral(report.delay.length) : 'NaN';
    return [
      `${variable} = struct();`,
      ...matrices.map((named) => assign(`${variable}.${named.name}`, named, system)),
      discrete ? `${variable}.Ts = ${sample};` : `${variable}.delay = ${delay};`,
    ];
  }
  const ordered = matrices.toSorted((a, b) => a.letter.localeCompare(b.letter));
  const parts = ordered.map(({ letter }) => scope.claim(`${variable}_${letter}`));
  return [
    ...ordered.map((named, k) => assign(parts[k], named, system)),
    `${variable} = ${system.E ? 'dss' : 'ss'}(${[...parts, ...(discrete ? [sample] : [])].join(', ')});`,
  ];
}

export function exportMatlab(reports: readonly Report[]): string {
  const scope = new Scope({ reserved: RESERVED, spell: (name) => asciiName(name).slice(0, LONGEST_NAME) });
  return joinBlocks([PREAMBLE, ...scriptBlocks(reports, scope, '%', (...args) => define(...args, scope))]);
}
