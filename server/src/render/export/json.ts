/** Exact strings for other programs, under the field names of `preal realize --json`. */
import { formatRational } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import { formatExpression } from '../../expression/text.js';
import type { Omission } from '../../protocol.js';
import { hasDelays, orderOf } from '../../systems/state-space.js';
import { agreementIn } from '../fit.js';
import { initialOf } from '../initial-values.js';
import { definitionsJson, formulasJson, matricesJson, numberJson, valuesJson } from '../json-values.js';
import type { Report } from '../report.js';
import { toleranceOf } from '../sentences.js';
import { deadTimesOf, isComputed, resultOf } from '../shown.js';
import type { Shown } from '../shown.js';
import { faultsOf, reasonOf, remarksOn } from './comments.js';
import { rangeRemarks } from './numbers.js';

function parametricFields({ parameters, tables }: Shown): object | false {
  return (
    (parameters.length > 0 || tables.some(({ cells }) => cells.some((row) => row.some(isComputed)))) && {
      parameters: valuesJson({ parameters }),
      definitions: parameters.some(({ formula }) => formula) ? definitionsJson({ parameters }) : undefined,
      formulas: formulasJson(tables.map(({ name, cells }) => [name, cells])),
    }
  );
}

function delayedTerms(report: Report, shown: Shown): object[] | undefined {
  const terms = deadTimesOf(report, shown).map(({ length, value, tables }) => ({
    delay: formatRational(value),
    formula: length.kind === 'number' ? undefined : formatExpression(length),
    ...Object.fromEntries(tables.map(({ letter, values }) => [letter, M.map(values, (entry) => formatRational(entry))])),
  }));
  return terms.length > 0 ? terms : undefined;
}

function fieldsOf(report: Report): object {
  const { name: target, request, body, verdict, sample, delay, alpha, errors } = report;
  const shown = resultOf(report);
  if (!shown) {
    const status = errors?.length ? 'unverified' : (verdict?.status ?? 'undecided');
    return { target, form: request.form, status, reason: reasonOf(report) };
  }
  const { system, realized, names } = shown;
  const [faults, agreement] = [faultsOf(report), agreementIn(report, system)];
  const tolerance = body ? request.options.tolerance : toleranceOf(report, shown);
  const remarks = [...remarksOn(report, shown), ...rangeRemarks(report, shown)];
  return {
    target,
    form: request.form,
    status: faults.length > 0 ? 'unverified' : report.target.kind === 'measurements' ? 'fitted' : 'realized',
    reason: faults.length === 0 ? undefined : faults.join(' '),
    remarks: remarks.length > 0 ? remarks : undefined,
    domain: system.domain,
    order: orderOf(system),
    tolerance: numberJson(tolerance),
    error: tolerance && numberJson(realized?.error),
    alpha: numberJson(alpha),
    sample: numberJson(sample),
    delay: system.domain === 'continuous' && hasDelays(system) ? numberJson(delay?.length) : undefined,
    ...names,
    initial: initialOf(report, shown)?.values.map(([value]) => formatRational(value)),
    ...parametricFields(shown),
    fit: agreement && {
      points: agreement.points,
      sumOfSquares: agreement.sumOfSquares,
      standardErrors: shown.fitted?.standardErrors,
    },
    matrices: matricesJson(system),
    delayed: delayedTerms(report, shown),
  };
}

export function exportJson(reports: readonly Report[], omitted: readonly Omission[]): string {
  const left = omitted.length > 0 ? omitted.map(({ name, reason }) => ({ target: name, reason })) : undefined;
  const text = JSON.stringify({ results: reports.map(fieldsOf), omitted: left }, undefined, 2);
  // A row of a matrix reads better on one line. JSON strings hold no line break, so this cannot match inside one.
  return `${text.replace(/\[\n +"[^[\]]*"\n +\]/g, (row) => `[${row.slice(1, -1).trim().replace(/\n +/g, ' ')}]`)}\n`;
}
