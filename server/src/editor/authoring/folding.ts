import type { FoldingRangeProvider } from 'langium/lsp';
import { FoldingRangeKind } from 'vscode-languageserver';
import type { FoldingRange } from 'vscode-languageserver';
import type { Analysis } from '../../language/analysis.js';
import { lexemeAt } from '../../language/syntax/scanner.js';
import { sessionOf } from '../sessions.js';
import { membersOf } from './occurrences.js';

/** Runs of comments between statements. */
function commentFolds({ text, lines, statements }: Analysis): FoldingRange[] {
  const folds: FoldingRange[] = [];
  for (const from of [0, ...statements.map((statement) => statement.end)]) {
    for (let comment = lexemeAt(text, from); comment.kind === 'comment'; comment = lexemeAt(text, comment.end)) {
      if (comment.after !== 'line' && from > 0) continue;
      const [startLine, endLine] = [comment.start, comment.end].map((offset) => lines.positionAt(offset).line);
      const run = folds.at(-1);
      if (run?.endLine === startLine - 1) run.endLine = endLine;
      else folds.push({ startLine, endLine, kind: FoldingRangeKind.Comment });
    }
  }
  return folds;
}

export const folding: FoldingRangeProvider = {
  getFoldingRanges(document) {
    const analysis = sessionOf(document)?.analysis;
    if (!analysis) return [];
    const folds = analysis.statements.flatMap((statement) =>
      [statement, ...membersOf(statement)].map(({ start, end }) => {
        const last = analysis.lines.positionAt(end).line;
        // A closing mark on a line of its own stays in view.
        return {
          startLine: analysis.lines.positionAt(start).line,
          endLine: /^\s*[}\]]/.test(analysis.lines.line(last)) ? last - 1 : last,
        };
      }),
    );
    return [...folds, ...commentFolds(analysis)].filter(({ startLine, endLine }) => endLine > startLine);
  },
};
