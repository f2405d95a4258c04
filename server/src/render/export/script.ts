/** What the exports to programming languages share. */
import * as M from '../../algebra/matrix.js';
import type { Omission } from '../../protocol.js';
import { hasDelays, inputsOf } from '../../systems/state-space.js';
import { IdentifierScope } from '../identifiers.js';
import type { NameRules } from '../identifiers.js';
import { resultWithInitialValues } from '../initial-values.js';
import type { Constant, Report } from '../report.js';
import { deadTimesOf } from '../shown.js';
import type { Shown, MatrixTable } from '../shown.js';
import { commentLines, describe, equationsByLength, joinBlocks } from './comments.js';
import { floatFormula, floatLiteral, rangeRemarks } from './numbers.js';
import type { ScriptSpelling } from './numbers.js';

/** A script defines a let from the top of the file once, so that one change reaches all of its systems. */
export class ScriptScope extends IdentifierScope {
  readonly shared = new Map<string, string>();
}

export interface Language extends NameRules {
  readonly marker: string;
  readonly preamble: readonly string[];
  /** The lines that define the variable. Any other name that they need comes from `scope`. */
  readonly define: (variable: string, report: Report, shown: Shown, scope: ScriptScope) => string[];
}

/** A block for each report: its comment, then the lines that define its variable if it has matrices. */
export function writeScript(language: Language, reports: readonly Report[], omitted: readonly Omission[]): string {
  const { marker, preamble, define } = language;
  const scope = new ScriptScope(language);
  const results = reports.map(resultWithInitialValues);
  const variables = scope.claimAll(reports.filter((_, k) => results[k]).map(({ name }) => name));
  let defined = 0;
  const blocks = reports.map((report, k) => {
    const shown = results[k];
    const equations = shown && deadTimesOf(report, shown).length > 0 ? equationsByLength(report, shown) : undefined;
    const comments = commentLines([...describe(report, shown, equations), ...(shown ? rangeRemarks(report, shown) : [])], marker);
    return [...comments, ...(shown ? define(variables[defined++], report, shown, scope) : [])];
  });
  return joinBlocks(preamble, omitted, marker, blocks);
}

/** A parameter that the script has yet to define. */
export interface ParameterAssignment {
  readonly parameter: Constant;
  readonly identifier: string;
  readonly value: string;
}

export function declareParameters(
  { parameters }: Shown,
  scope: ScriptScope,
  language: ScriptSpelling['language'],
): { assignments: ParameterAssignment[]; spelling: ScriptSpelling } {
  // Two files, or two lets that one system tells apart by a _, may give one name to different values.
  const keyOf = ({ name, value }: Constant): string => `${name} ${value.n}/${value.d}`;
  const sharedAs = (parameter: Constant): string | undefined =>
    parameter.isShared ? scope.shared.get(keyOf(parameter)) : undefined;
  const fresh = parameters.filter((parameter) => !sharedAs(parameter));
  const identifiers = scope.claimAll(fresh.map(({ name }) => name));
  const byName = new Map(parameters.map((parameter) => [parameter.name, sharedAs(parameter)]));
  fresh.forEach((parameter, k) => {
    byName.set(parameter.name, identifiers[k]);
    if (parameter.isShared) scope.shared.set(keyOf(parameter), identifiers[k]);
  });
  const spelling = { language, name: (name: string): string => byName.get(name) ?? name };
  const assignments = fresh.map((parameter, k) => ({
    parameter,
    identifier: identifiers[k],
    value: parameter.formula ? floatFormula(parameter.formula, spelling) : floatLiteral(parameter.value),
  }));
  return { assignments, spelling };
}

/** `name = value`, followed by `ending` and by its meaning. */
export function assignmentLine(
  { parameter, identifier, value }: ParameterAssignment,
  marker: string,
  ending = '',
  sign = '=',
): string {
  return [`${identifier} ${sign} ${value}${ending}`, ...commentLines(parameter.meaning ? [parameter.meaning] : [], marker)].join(
    '  ',
  );
}

/** The lists of names that the result has, as `states`, `inputs` and `outputs`. */
export function nameLists({ names }: Shown): [keyof Shown['names'], readonly string[]][] {
  return (['states', 'inputs', 'outputs'] as const).flatMap((key) => (names[key] ? [[key, names[key]]] : []));
}

/** The matrices that stand by themselves. Those of a dead time stand in the list "delayed". */
export function unlistedTables(report: Report, shown: Shown): readonly MatrixTable[] {
  return deadTimesOf(report, shown).length > 0 ? shown.tables.filter(({ power }) => power === 0n) : shown.tables;
}

/** As in `0, 2`, for a matrix without entries, which no language can write out. */
export function sizeIfEmpty({ letter, cells }: MatrixTable, { system }: Shown): string | undefined {
  return M.width(cells) === 0 ? `${cells.length}, ${letter === 'B' ? inputsOf(system) : 0}` : undefined;
}

/** The sample time or the delay's length, and the fractional order. `unknown` stands for a length that is not given. */
export function timingFields({ delay, alpha }: Report, { system }: Shown, sample: string, unknown: string): [string, string][] {
  const fields = {
    dt: system.domain === 'discrete' && sample,
    delay: system.domain === 'continuous' && hasDelays(system) && (delay?.length ? floatLiteral(delay.length) : unknown),
    alpha: alpha && floatLiteral(alpha),
  };
  return Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value]] : []));
}
