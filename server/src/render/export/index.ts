import type { ExportFormat } from '../../protocol.js';
import type { Report } from '../report.js';
import { exportJson } from './json.js';
import { exportLatex } from './latex.js';
import { exportMatlab } from './matlab.js';
import { exportPython } from './python.js';

const EXPORTERS: Readonly<Record<ExportFormat, (reports: readonly Report[]) => string>> = {
  matlab: exportMatlab,
  python: exportPython,
  latex: exportLatex,
  json: exportJson,
};

/** Each report's body, else its computed matrices, else the reason why there are none. */
export function exportReports(reports: readonly Report[], format: ExportFormat): string {
  return EXPORTERS[format](reports);
}
