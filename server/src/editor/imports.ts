/** Models of other tools, from the clipboard or pasted straight into a file. */
import { importModel, recognise, SOURCES } from '../import/index.js';
import type { Pasted, Source } from '../import/index.js';
import type { Analysis } from '../language/analysis.js';
import { contains, diagnostic, replacement } from '../language/diagnostic.js';
import { hasLineEnd } from '../language/lexing/scanner.js';
import type { Diagnostic, Fix, Span } from '../language/diagnostic.js';
import { remembered } from '../language/nodes.js';

/** They share one message. */
const MOST_ERRORS = 3;
/** Each is translated again at each edit. */
const MOST_PASTES = 10;

/** The text for a file that may have statements already, whose names it does not define again. Errors count from `firstLine`. */
export function translate(
  text: string,
  into?: Analysis,
  from?: Source,
  firstLine = 1,
): { text: string; choices?: readonly Source[] } | { error: string; readings?: readonly Source[] } {
  const taken = into?.statements.flatMap((statement) => (statement.$type !== 'Realize' && statement.name) || []);
  const imported = importModel(text, taken, from);
  if ('text' in imported) return { text: imported.text, choices: imported.choices };
  const errors = imported.errors.slice(0, MOST_ERRORS).map(({ line, message }) => `Line ${line + firstLine - 1}: ${message}`);
  return { error: errors.join(' '), readings: imported.readings };
}

function diagnosticOfPaste(analysis: Analysis, span: Pasted): Diagnostic {
  const readAs = (source?: Source): ReturnType<typeof translate> =>
    translate(analysis.text.slice(span.start, span.end), analysis, source, span.firstLine);
  const error = (message: string, fixes?: readonly Fix[]): Diagnostic => diagnostic('syntax', span, message, { fixes });
  const fixFor = (title: string, text: string): Fix =>
    replacement(title, span, text.trimEnd().replace(/\n/g, analysis.lines.eol));
  const fixesFor = (sources: readonly Source[], verb: string): Fix[] =>
    sources.flatMap((source) => {
      const reading = readAs(source);
      return 'text' in reading ? [fixFor(`${verb} ${SOURCES[source]}`, reading.text)] : [];
    });
  const result = readAs();
  if ('error' in result) {
    if (!result.readings) return error(`This seems to come from another tool, but cannot be imported. ${result.error}`);
    const fixes = fixesFor(result.readings, 'Import from');
    return error('This is a model in one of several languages, which read it differently. Each has a quick fix.', fixes);
  }
  if (result.choices) {
    const fixes = fixesFor(result.choices, 'Import as');
    return error('This is a table. A quick fix translates it, for each thing that it may hold.', fixes);
  }
  const fix = { ...fixFor('Import as Preal', result.text), preferred: true };
  return error('This is a model as another tool writes it. The quick fix translates it.', [fix]);
}

const pastesIn = remembered((analysis: Analysis): Diagnostic[] => {
  const pastes = analysis.diagnostics.some(({ code }) => code === 'syntax') ? recognise(analysis.text) : [];
  return pastes.slice(0, MOST_PASTES).map((span) => diagnosticOfPaste(analysis, span));
});

/** One error for each pasted model, in place of the many that its lines have. */
export function withPastes(analysis: Analysis, found: readonly Diagnostic[]): readonly Diagnostic[] {
  // A line such as G(s) = 1/(s + 1) is Preal but for its place, and its own fix keeps it as it was typed.
  const isNative = ({ span }: Diagnostic): boolean =>
    !hasLineEnd(analysis.text.slice(span.start, span.end)) &&
    analysis.diagnostics.some((own) => contains(span, own.span.start) && own.fixes?.some(({ preferred }) => preferred));
  const pasted = pastesIn(analysis).filter((paste) => !isNative(paste));
  const isPasted = ({ start }: Span): boolean => pasted.some(({ span }) => contains(span, start));
  return pasted.length === 0 ? found : [...pasted, ...found.filter(({ span }) => !isPasted(span))];
}
