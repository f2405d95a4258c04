import { formatRational } from '../../algebra/format.js';
import { namedMatrices, orderOf } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { modelOf, reasonOf } from './model.js';

/** The fields that `preal realize --json` also has go by the same names. */
function resultOf(report: Report): object {
  const { name, comment, request, sample, verdict } = report;
  const heading = { target: name, comment, form: request.form };
  const model = modelOf(report);
  if (!model) return { ...heading, status: verdict?.status ?? 'undecided', reason: reasonOf(report) };
  const { system, exact, problems, delay } = model;
  return {
    ...heading,
    ...(problems.length === 0 ? { status: 'realized' } : { status: 'as-written', problems }),
    domain: system.domain,
    order: orderOf(system),
    exact,
    sample: sample && formatRational(sample),
    delay: delay && formatRational(delay),
    matrices: Object.fromEntries(
      namedMatrices(system).map(({ name, matrix }) => [name, matrix.map((row) => row.map(formatRational))]),
    ),
  };
}

export function toJson(reports: readonly Report[]): string {
  const text = JSON.stringify({ results: reports.map(resultOf) }, undefined, 2);
  // A row of a matrix on one line. A line end inside a string is escaped, so only real rows match.
  return `${text.replace(/\[\n +("[-\d][^[\]]*")\n +\]/g, (_, row: string) => `[${row.replace(/\n +/g, ' ')}]`)}\n`;
}
