/** Exact strings for other programs, under the field names of `preal realize --json`. */
import { formatRational } from '../../algebra/format.js';
import { hasDelays, namedMatrices, orderOf } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { faultsOf, reasonOf, systemOf } from './result.js';

function resultOf(report: Report): object {
  const { name: target, request, body, verdict, sample, delay } = report;
  const system = systemOf(report);
  if (!system) return { target, form: request.form, status: verdict?.status ?? 'undecided', reason: reasonOf(report) };
  const faults = faultsOf(report).map(({ message }) => message);
  const tolerance = !body && verdict?.status === 'realized' ? verdict.tolerance : request.options.tolerance;
  return {
    target,
    form: request.form,
    status: faults.length === 0 ? 'realized' : 'unverified',
    reason: faults.length === 0 ? undefined : faults.join(' '),
    domain: system.domain,
    order: orderOf(system),
    tolerance: tolerance && formatRational(tolerance),
    sample: sample && formatRational(sample),
    delay: system.domain === 'continuous' && hasDelays(system) && delay?.length ? formatRational(delay.length) : undefined,
    matrices: Object.fromEntries(
      namedMatrices(system).map(({ name, matrix }) => [name, matrix.map((row) => row.map(formatRational))]),
    ),
  };
}

export function exportJson(reports: readonly Report[]): string {
  const text = JSON.stringify({ results: reports.map(resultOf) }, undefined, 2);
  // A row of a matrix reads better on one line. JSON strings hold no line break, so this cannot match inside one.
  return `${text.replace(/\[\n +"[^[\]]*\]/g, (row) => `[${row.slice(1, -1).trim().replace(/\n +/g, ' ')}]`)}\n`;
}
