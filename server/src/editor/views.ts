/** The requests of protocol.ts: the preview and the exports. */
import type { CancellationToken } from 'vscode-languageserver';
import type { Renderer } from '../jobs/renderer.js';
import { QUICK_STEPS } from '../jobs/scheduler.js';
import { subjectFor } from '../language/analysis.js';
import type { Subject } from '../language/analysis.js';
import type { Realize, System } from '../language/generated/ast.js';
import { errorsOf, exportOf, nameOf, textRangesOf, reportOf } from '../language/models/reporting.js';
import { spanOf } from '../language/nodes.js';
import { EXPORT, EXPORT_FORMATS, PREVIEW } from '../protocol.js';
import type { ExportParams, ExportResult, Position, PreviewParams, PreviewResult } from '../protocol.js';
import { cancellation, contentModified } from './connection/gate.js';
import type { OpenFiles } from './workspace/open-files.js';
import type { Revision } from './workspace/revision.js';

const HAS_NOTHING = 'There is no system in this file.';

/** A statement with an error stands for itself, because a neighbour's result would be taken for its own. */
function chosenAt(revision: Revision, position: Position): { subject?: Subject; statement?: System | Realize } {
  const { statements, lines, unanswered } = revision.analysis;
  const offset = lines.offsetAt(position);
  const askers = statements.filter((statement) => statement.$type === 'System' || statement.$type === 'Realize');
  const near = askers.findLast((statement) => spanOf(statement).start <= offset) ?? askers.at(0);
  const isNamed = near?.$type === 'System' && !unanswered.includes(near) && !subjectFor(revision.analysis, near);
  const statement = isNamed ? askers.find((asker) => asker.$type === 'Realize' && asker.target?.ref === near) : near;
  return { statement, subject: subjectFor(revision.analysis, statement) };
}

async function preview(
  files: OpenFiles,
  renderer: Renderer,
  { uri, position }: PreviewParams,
  token: CancellationToken,
): Promise<PreviewResult> {
  const revision = files.revisionOf(uri);
  const { subject, statement } = revision ? chosenAt(revision, position) : {};
  if (!revision || !statement) return { html: `<p class="empty">${HAS_NOTHING}</p>` };
  const { analysis } = revision;
  const { errorsHtml } = await import('../render/preview/errors.js');
  if (!subject)
    return { html: errorsHtml(nameOf(statement), errorsOf(analysis, statement), revision.rangeOf(spanOf(statement))) };
  const report = {
    ...reportOf(analysis, subject, revision.lookup('spare', 2 * QUICK_STEPS)),
    ranges: textRangesOf(analysis, subject),
  };
  const isStale = (): boolean => token.isCancellationRequested || files.isEdited(revision);
  const html = await renderer.render({ kind: 'page', report, style: files.settings.numbers }, isStale);
  if (html !== undefined) return { html };
  throw token.isCancellationRequested ? cancellation() : contentModified();
}

async function exportText(files: OpenFiles, params: ExportParams, token: CancellationToken): Promise<ExportResult> {
  const { uri, format, position, digits } = params;
  const revision = files.revisionOf(uri);
  if (!revision) return { error: 'The file cannot be read.' };
  if (!EXPORT_FORMATS.includes(format)) return { error: `The formats are ${EXPORT_FORMATS.join(', ')}.` };
  const chosen = position && chosenAt(revision, position).statement;
  const found = await revision.complete(
    (lookup) => exportOf(revision.analysis, lookup, (asker) => !position || asker === chosen),
    token,
  );
  if (!found) return { error: 'The text changed before the search had finished.' };
  const { exportReports, sortOut } = await import('../render/export/index.js');
  const { held, unfit } = sortOut(found.reports, format);
  const omitted = [...found.omitted, ...unfit];
  if (held.length === 0)
    return { error: unfit.at(0)?.reason ?? `There are no matrices to export. ${omitted.at(0)?.reason ?? HAS_NOTHING}` };
  const text = exportReports(held, format, omitted, digits);
  return omitted.length > 0 ? { text, omitted } : { text };
}

export function serveViews(files: OpenFiles, renderer: Renderer): void {
  const { connection } = files.client;
  connection.onRequest(PREVIEW, (params: PreviewParams, token: CancellationToken) => preview(files, renderer, params, token));
  connection.onRequest(EXPORT, (params: ExportParams, token: CancellationToken) => exportText(files, params, token));
}
