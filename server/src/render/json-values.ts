/** Exact values as the strings of JSON, the same for the library and for the export. */
import { formatRational } from '../algebra/format.js';
import * as M from '../algebra/matrix.js';
import type { Rational } from '../algebra/rational.js';
import { formatExpression } from '../expression/text.js';
import type { ExpressionMatrix } from '../expression/tree.js';
import type { AnySystem } from '../systems/state-space.js';
import { namedMatrices } from '../systems/state-space.js';
import type { Parametric } from '../verdicts/verdict.js';

export function numberJson(value: Rational | undefined): string | undefined {
  return value && formatRational(value);
}

export function matricesJson(system: AnySystem): Record<string, string[][]> {
  return Object.fromEntries(namedMatrices(system).map(({ name, matrix }) => [name, M.map(matrix, formatRational)]));
}

export function valuesJson({ parameters }: Pick<Parametric, 'parameters'>): Record<string, string> {
  return Object.fromEntries(parameters.map(({ name, value }) => [name, formatRational(value)]));
}

/** Of the parameters that have one. */
export function definitionsJson({ parameters }: Pick<Parametric, 'parameters'>): Record<string, string> {
  return Object.fromEntries(parameters.flatMap(({ name, formula }) => (formula ? [[name, formatExpression(formula)]] : [])));
}

export function formulasJson(
  matrices: readonly (readonly [name: string, cells: ExpressionMatrix])[],
): Record<string, string[][]> {
  return Object.fromEntries(matrices.map(([name, cells]) => [name, M.map(cells, (cell) => formatExpression(cell))]));
}
