/** The readers and their LaTeX parser are a bundle of their own, which is loaded through this file. */
import { attempt } from '../algebra/steps.js';
import { readScript } from './code/script.js';
import { readDisplays } from './display/index.js';
import { readDeSolve } from './equations/desolve.js';
import { readLines } from './equations/lines.js';
import { readMrgsolve } from './equations/mrgsolve.js';
import { readNonmem } from './equations/nonmem.js';
import { printEquations } from './equations/print.js';
import { readRxode } from './equations/rxode.js';
import type { EquationSystem } from './equations/system.js';
import { formatOfFile } from './files.js';
import { adviceOn, unreadFormat } from './formats.js';
import { readText } from './formulas/index.js';
import { readLatex } from './formulas/latex.js';
import { guessSource } from './guess.js';
import type { Guess } from './guess.js';
import { print } from './model/print.js';
import { findModel } from './model/results.js';
import { SymbolTable } from './model/symbol-table.js';
import type { ImportError } from './refusal.js';
import { readSbml } from './sbml/index.js';
import { SOURCES } from './sources.js';
import type { Printed, Source } from './sources.js';
import { readSpice } from './spice/index.js';
import { readTable } from './table/index.js';

export type Imported =
  | (Printed & { readonly source: Source })
  /** `readings` are the sources that each give the text a meaning of their own. */
  | { readonly source: Source; readonly errors: readonly ImportError[]; readonly readings?: readonly Source[] };

/** About two seconds of work for each reading. */
const STEPS = 4e8;
/** Text with more is in another language, and the first errors show that. */
const MOST_ERRORS = 20;
/** What is copied from a terminal may have them. */
const COLOUR_CODE = /\p{Cc}(?<!\s)\[[\d;]*m/gu;

/** Markdown puts them around code. */
const CODE_FENCE = /^```.*/gm;

/** It returns differential equations or the finished text, or else fills the symbol table. */
type Reader = (text: string, symbols: SymbolTable, taken: readonly string[]) => EquationSystem | Printed | void;

const READERS: Readonly<Record<Source, Reader>> = {
  matlab: (text, symbols) => readScript(text, 'matlab', symbols),
  python: (text, symbols) => readScript(text, 'python', symbols),
  r: (text, symbols) => readScript(text, 'r', symbols),
  latex: readLatex,
  text: readText,
  display: readDisplays,
  rxode2: readRxode,
  mrgsolve: readMrgsolve,
  nonmem: readNonmem,
  desolve: readDeSolve,
  equations: readLines,
  sbml: readSbml,
  spice: (text, _, taken) => readSpice(text, taken),
  table: (text, _, taken) => readTable(text, taken, 'table'),
  impulse: (text, _, taken) => readTable(text, taken, 'impulse'),
  step: (text, _, taken) => readTable(text, taken, 'step'),
  transposed: (text, _, taken) => readTable(text, taken, 'transposed'),
};

/** A translation, and the number of statements that its source could not read. */
function readAs(source: Source, text: string, taken: readonly string[]): { imported: Imported; skipped: number } {
  const symbols = new SymbolTable();
  let imported: Imported | undefined;
  let read: ReturnType<Reader>;
  const stages = [
    () => (read = READERS[source](text, symbols, taken)),
    () => read ?? findModel(symbols),
    () => (imported = { source, ...(!read ? print(symbols, taken) : 'text' in read ? read : printEquations(read, taken)) }),
  ];
  const isDone = attempt(STEPS, () => {
    for (const stage of stages) if (symbols.errors.length === 0) symbols.require(symbols.line, stage);
    return true;
  });
  const skipped = symbols.skipped.length;
  if (imported) return { imported, skipped };
  if (!isDone) symbols.errors.push({ line: symbols.line, message: 'This is too large to be translated.' });
  const errors = [...new Map(symbols.errors.toReversed().map((error) => [error.line, error])).values()]
    .sort((a, b) => a.line - b.line)
    .slice(0, MOST_ERRORS);
  return { imported: { source, errors }, skipped };
}

/** Of equally likely sources, those that read the most statements must agree. */
function agreed({ sources, isUnmarked }: Guess, text: string, taken: readonly string[]): Imported {
  const all = sources.map((source) => readAs(source, text, taken));
  // A line that one language skips may change the model in another, so without marks only the first may skip any.
  const read = all.filter(({ imported, skipped }, k) => 'text' in imported && !(isUnmarked && k > 0 && skipped > 0));
  const fewest = Math.min(...read.map(({ skipped }) => skipped));
  const best = read.flatMap(({ imported, skipped }) => (skipped === fewest && 'text' in imported ? [imported] : []));
  const meanings = new Set(best.map((imported) => imported.text.replace(/\/\/.*|\s/g, '')));
  if (meanings.size <= 1) return best[0] ?? all[0].imported;
  const readings = best.map(({ source }) => source);
  const names = readings.map((source) => SOURCES[source]).join(' or ');
  const options = readings.map((source) => `--from ${source}`).join(' or ');
  const message = `This could be ${names}, and they read it differently. Say which with preal import ${options}.`;
  return { source: readings[0], errors: [{ line: 1, message }], readings };
}

/** The text of a .preal file for a model as another tool shows or writes it. No name in `taken` is defined again. */
export function importModel(given: string, taken: readonly string[] = [], from?: Source): Imported {
  const whole = given
    .replace(/^\uFEFF/, '')
    .replace(COLOUR_CODE, '')
    .replace(/\r\n?/g, '\n')
    .replace(CODE_FENCE, '');
  const source = from ?? formatOfFile(whole);
  // In XML, a straightened quote would end the attribute that holds it.
  const text = source === 'sbml' ? whole : whole.replace(/[−–]/g, '-').replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
  const guess: Guess = source ? { sources: [source] } : guessSource(text);
  const unread = source ? undefined : unreadFormat(whole);
  if (unread) return { source: guess.sources[0], errors: [{ line: 1, message: `This is ${unread}, which cannot be imported.` }] };
  const first = agreed(guess, text, taken);
  if ('text' in first || first.readings) return first;
  const second = guess.fallback && readAs(guess.fallback, text, taken).imported;
  if (second && 'text' in second) return second;
  const advice = source ? undefined : adviceOn(text);
  return advice
    ? { ...first, errors: first.errors.map((error, k) => (k > 0 ? error : { ...error, message: `${error.message} ${advice}` })) }
    : first;
}
