import { MOST_DIGITS } from '../../protocol.js';
import type { ExportFormat, Omission } from '../../protocol.js';
import type { Report } from '../report.js';
import { exportJson } from './json.js';
import { exportLatex } from './latex.js';
import { exportMatlab } from './matlab.js';
import { exportPython } from './python.js';
import { exportR } from './r.js';
import { exportSbml, obstacleToSbml } from './sbml.js';
import { exportSpice, obstacleToSpice } from './spice.js';

interface Exporter {
  readonly write: (reports: readonly Report[], omitted: readonly Omission[], digits?: number) => string;
  /** Why the format cannot hold a report, after those that it holds already. */
  readonly obstacle?: (report: Report, held: readonly Report[]) => string | undefined;
}

const EXPORTERS: Readonly<Record<ExportFormat, Exporter>> = {
  matlab: { write: exportMatlab },
  python: { write: exportPython },
  r: { write: exportR },
  latex: { write: exportLatex },
  json: { write: exportJson },
  spice: { write: exportSpice, obstacle: obstacleToSpice },
  sbml: { write: exportSbml, obstacle: obstacleToSbml },
};

/** Separates the reports that a format can hold from those that it cannot, each with its reason. */
export function sortOut(reports: readonly Report[], format: ExportFormat): { held: Report[]; unfit: Omission[] } {
  const held: Report[] = [];
  const unfit: Omission[] = [];
  for (const report of reports) {
    const reason = EXPORTERS[format].obstacle?.(report, held);
    if (reason) unfit.push({ name: report.name, reason });
    else held.push(report);
  }
  return { held, unfit };
}

/** Each report's body, else its computed matrices, else the reason why there are none. Only LaTeX reads `digits`. */
export function exportReports(
  reports: readonly Report[],
  format: ExportFormat,
  omitted: readonly Omission[] = [],
  digits?: number,
): string {
  if (digits !== undefined && !(Number.isInteger(digits) && digits >= 1 && digits <= MOST_DIGITS)) {
    throw new RangeError(`The number of digits must be a whole number from 1 to ${MOST_DIGITS}.`);
  }
  return EXPORTERS[format].write(reports, omitted, digits);
}
