import { env, languages, ProgressLocation, ViewColumn, window } from 'vscode';
import { EXPORT_FORMATS } from '../../server/src/protocol.js';
import type { ExportFormat, ExportParams } from '../../server/src/protocol.js';
import { showNewDocument } from './new-document.js';
import { placeOf } from './place.js';
import { messageOf } from './server.js';
import type { Server } from './server.js';

const CHOICES: Readonly<Record<ExportFormat, { label: string; description: string }>> = {
  matlab: { label: 'MATLAB', description: 'an ss or dss model, for Octave too' },
  python: { label: 'Python', description: 'NumPy arrays for python-control and SciPy' },
  latex: { label: 'LaTeX', description: 'bmatrix with fractions' },
  json: { label: 'JSON', description: 'exact numbers as strings' },
};

/** A caller can name the format; otherwise the user picks it. */
async function chooseFormat(given: unknown, placeHolder: string): Promise<ExportFormat | undefined> {
  const items = EXPORT_FORMATS.map((format) => ({ format, ...CHOICES[format] }));
  return (items.find(({ format }) => format === given) ?? (await window.showQuickPick(items, { placeHolder })))?.format;
}

/** Undefined after a failure, which the user has then been told of, or after a cancellation. */
async function request(server: Server, params: ExportParams): Promise<string | undefined> {
  // Missing matrices are computed first, and that can be a long search.
  const options = { location: ProgressLocation.Notification, title: 'Preal: exporting', cancellable: true };
  const result = await window.withProgress(options, (_, token) =>
    Promise.race([
      server.export(params, token).catch((error: unknown) => ({ error: messageOf(error) })),
      new Promise<undefined>((resolve) => token.onCancellationRequested(() => resolve(undefined))),
    ]),
  );
  if (!result || 'text' in result) return result?.text;
  void window.showErrorMessage(`Preal could not export: ${result.error}`);
  return undefined;
}

/** Puts one statement's matrices on the clipboard. */
export async function copyAs(server: Server, uri: unknown, position: unknown, given: unknown): Promise<void> {
  const place = placeOf(uri, position);
  const format = place && (await chooseFormat(given, 'Copy the matrices as'));
  const text = place && format && (await request(server, { ...place, format }));
  if (!format || !text) return;
  await env.clipboard.writeText(text);
  window.setStatusBarMessage(`$(check) Copied as ${CHOICES[format].label}`, 4000);
}

/** Opens the whole file's matrices as a new, unsaved document. */
export async function exportFile(server: Server, uri: unknown, given: unknown): Promise<void> {
  const place = placeOf(uri);
  const format = place && (await chooseFormat(given, 'Export this file as'));
  const content = place && format && (await request(server, { uri: place.uri, format }));
  if (!format || !content) return;
  // VS Code knows MATLAB only through an extension.
  const language = (await languages.getLanguages()).includes(format) ? format : 'plaintext';
  await showNewDocument(language, content, ViewColumn.Beside);
}
