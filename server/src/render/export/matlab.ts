/** A script for MATLAB and Octave. */
import type { Omission } from '../../protocol.js';
import { hasDelays, outputsOf } from '../../systems/state-space.js';
import { asciiName, wordsOf } from '../identifiers.js';
import type { Report } from '../report.js';
import { deadTimesOf } from '../shown.js';
import type { Shown, MatrixTable } from '../shown.js';
import { floatFormula, floatRows } from './numbers.js';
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

/** The keywords of both programs, and the functions that the script calls. */
const RESERVED = wordsOf(`arguments break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
  endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd
  endswitch endwhile enumeration events for function global if methods otherwise parfor persistent properties return spmd
  switch try until unwind_protect unwind_protect_cleanup while ans delayss dss exist NaN pkg ss struct zeros exp log log10 sqrt sin cos pi`);

/** MATLAB reads 63 characters of a name; the rest of them are left for a number. */
const LONGEST_NAME = 56;

const PREAMBLE = [
  '% Exported by Preal, for MATLAB (Control System Toolbox) and Octave.',
  "if exist('OCTAVE_VERSION', 'builtin'), pkg('load', 'control'); end",
];

const PROPERTIES = { states: 'StateName', inputs: 'InputName', outputs: 'OutputName' };

function nameProperties(shown: Shown): [property: string, value: string][] {
  const quote = (name: string): string => `'${name.replace(/\p{Cc}/gu, ' ').replaceAll("'", "''")}'`;
  return nameLists(shown).map(([key, names]) => [PROPERTIES[key], `{${names.map(quote).join('; ')}}`]);
}

/** Only MATLAB has a model with delays, and it has none with E, of fractional order or without a length. */
function delayedModel(variable: string, { delay, alpha }: Report, shown: Shown): string[] {
  const { system, tables } = shown;
  const discrete = system.domain === 'discrete';
  if (system.E || alpha || !(discrete || delay?.length)) return [];
  const counts = [...new Set(tables.map((table) => table.power))].filter((count) => count > 0).sort((a, b) => Number(a - b));
  const field = (letter: string, count: bigint): string => {
    const table = tables.find((each) => each.letter === letter && each.power === count);
    if (!table) return '[]';
    return discrete || count === 0n ? `${variable}.${table.name}` : `${variable}.delayed(${counts.indexOf(count) + 1}).${letter}`;
  };
  const terms = counts.map((count, k) => {
    const parts = [...'ABCD'].map((letter) => `'${letter.toLowerCase()}', ${field(letter, count)}`);
    return `    struct('delay', ${discrete ? count : `${variable}.delayed(${k + 1}).delay`}, ${parts.join(', ')})`;
  });
  const undelayed = [...[...'ABCD'].map((letter) => field(letter, 0n)), ...(discrete ? [`${variable}.Ts`] : [])];
  return [
    `if exist('delayss', 'file')  % MATLAB only: a model for step(${variable}.sys), bode and the rest`,
    `  ${variable}.sys = delayss(${undelayed.join(', ')}, [ ...`,
    `${terms.join(', ...\n')}]);`,
    ...nameProperties(shown).map(([property]) => `  ${variable}.sys.${property} = ${variable}.${property};`),
    'end',
  ];
}

function define(variable: string, report: Report, shown: Shown, scope: ScriptScope): string[] {
  const { system, tables, initial } = shown;
  const { assignments, spelling } = declareParameters(shown, scope, 'matlab');
  const lines = assignments.map((each) => assignmentLine(each, '%', ';'));
  const assign = (target: string, table: MatrixTable): string => {
    const [size, opening] = [sizeIfEmpty(table, shown), `${target} = [`];
    return size
      ? `${target} = zeros(${size});`
      : `${opening}${floatRows(table, spelling).join(`;\n${' '.repeat(opening.length)}`)}];`;
  };
  if (outputsOf(system) === 0) return [...lines, assign(variable, tables[0])];
  // Both programs write an unspecified sample time as -1.
  const sample = shown.sample ? floatFormula(shown.sample, spelling) : '-1';
  // An ss of a fractional system's matrices would be another system.
  if (hasDelays(system) || report.alpha) {
    const timing = timingFields(report, shown, sample, 'NaN').map(([field, value]) => [field === 'dt' ? 'Ts' : field, value]);
    const fields = [...timing, ...nameProperties(shown)];
    const deadTimes = deadTimesOf(report, shown).map((each, k) => ({ ...each, term: `${variable}.delayed(${k + 1})` }));
    return [
      ...lines,
      `${variable} = struct();`,
      ...unlistedTables(report, shown).map((table) => assign(`${variable}.${table.name}`, table)),
      ...deadTimes.flatMap(({ term, length, tables: own }) => [
        `${term}.delay = ${floatFormula(length, spelling)};`,
        ...own.map((table) => assign(`${term}.${table.letter}`, table)),
      ]),
      ...deadTimes.flatMap(({ term, tables: own }) => own.map(({ name, letter }) => `${variable}.${name} = ${term}.${letter};`)),
      ...(initial ? [assign(`${variable}.x0`, initial)] : []),
      ...fields.map(([field, value]) => `${variable}.${field} = ${value};`),
      ...delayedModel(variable, report, shown),
    ];
  }
  const ordered = tables.toSorted((a, b) => a.letter.localeCompare(b.letter));
  const parts = ordered.map(({ letter }) => scope.claim(`${variable}_${letter}`));
  const start = initial && scope.claim(`${variable}_x0`);
  const named = nameProperties(shown).map(([property, value]) => `...\n  '${property}', ${value}`);
  return [
    ...lines,
    ...ordered.map((table, k) => assign(parts[k], table)),
    `${variable} = ${system.E ? 'dss' : 'ss'}(${[...parts, ...(system.domain === 'discrete' ? [sample] : []), ...named].join(', ')});`,
    ...(initial && start
      ? [assign(start, initial), `% The response from the initial values: initial(${variable}, ${start})`]
      : []),
  ];
}

export function exportMatlab(reports: readonly Report[], omitted: readonly Omission[]): string {
  const spell = (name: string): string => asciiName(name).slice(0, LONGEST_NAME);
  return writeScript({ reserved: RESERVED, spell, marker: '%', preamble: PREAMBLE, define }, reports, omitted);
}
