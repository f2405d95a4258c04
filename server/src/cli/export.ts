import { diagnose } from '../language/diagnostics.js';
import { hasMatrices, reportOf } from '../language/reports.js';
import { plain } from '../language/syntax/scanner.js';
import type { ExportFormat } from '../protocol.js';
import { exportReports } from '../render/export/index.js';
import { FileError } from './files.js';
import { Run } from './run.js';
import type { RunOptions } from './run.js';

export interface ExportOptions extends RunOptions {
  readonly to: ExportFormat;
  readonly target?: string;
}

export async function exportFile(path: string, options: ExportOptions): Promise<void> {
  const run = new Run(options);
  await run.forEachFile([path], ({ text }) => {
    const analysis = run.analyse(text);
    const lookup = run.lookupFor(path);
    const wanted = options.target === undefined ? undefined : plain(options.target);
    const names = analysis.statements.flatMap((statement) =>
      statement.kind === 'let' ? [] : [(statement.kind === 'system' ? statement.name : statement.target).text],
    );
    if (wanted !== undefined && !names.includes(wanted) && analysis.problems.length === 0) {
      throw new FileError(`has no system named ${options.target}; it has ${[...new Set(names)].join(', ') || 'none'}`);
    }
    const subjects = analysis.subjects.filter(({ model }) => wanted === undefined || model.declaration.name.text === wanted);
    // Matrices that cannot be read are not missing, so computed ones must not stand in for them.
    const reports = subjects
      .filter(({ body }) => typeof body !== 'string')
      .map((subject) => reportOf(analysis, subject, lookup, true));
    const problems = diagnose({ ...analysis, subjects }, lookup).filter(({ severity }) => severity !== 'information');
    run.report(path, analysis.lines, problems, process.stderr);
    const ready = reports.filter(hasMatrices);
    if (ready.length > 0) run.print(exportReports(ready, options.to));
    else run.print('preal: there are no matrices to export\n', process.stderr);
    if (ready.length === 0 || ready.length < subjects.length || (wanted === undefined && analysis.unanswered > 0)) run.fail();
  });
  run.finish();
}
