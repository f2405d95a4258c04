import type { ExportFormat } from '../../protocol.js';
import type { Report } from '../report.js';
import { toJson } from './json.js';
import { toLatex } from './latex.js';
import { toMatlab } from './matlab.js';
import { toPython } from './python.js';

const WRITERS: Readonly<Record<ExportFormat, (reports: readonly Report[]) => string>> = {
  matlab: toMatlab,
  python: toPython,
  latex: toLatex,
  json: toJson,
};

/** One file that holds each report's body, or else its computed matrices, or else the reason why it has none. */
export function exportReports(reports: readonly Report[], format: ExportFormat): string {
  return WRITERS[format](reports);
}
