/** Text that people read in two ways. Each is refused, with a fix for each reading. */
import { between, diagnostic, insertion } from '../../diagnostic.js';
import type { Diagnostic, Edit, Span } from '../../diagnostic.js';
import type { Exponent, Factor, Row, Term } from '../../generated/ast.js';
import { hasLineEnd } from '../../lexing/scanner.js';
import {
  isRowLiteral,
  operandSpan,
  partsOf,
  primarySpan,
  propertySpan,
  runsOf,
  spanOf,
  spanOfCst,
  textAround,
} from '../../nodes.js';
import { freeMeaning } from '../../scoping/free-names.js';
import type { Accept } from '../accept.js';
import { ambiguity, bracketed, reading } from './readings.js';

/** `1/2s`. */
export function checkDivision(term: Term, accept: Accept): void {
  if (term.factors.length < 3) return;
  const run = runsOf(term).find(([first, next]) => first.operator === '/' && first.number && next && !next.number);
  if (!run) return;
  const start = partsOf(run[0])[1].offset;
  const denominator = { start, end: spanOf(run[run.length - 1]).end };
  const numerator = primarySpan(term.factors[0]);
  const span = between(numerator, denominator);
  const readings = [denominator, between(numerator, operandSpan(run[0]))].map(bracketed);
  accept(ambiguity(textAround(term), span, readings, ' Add the brackets that you mean.'));
}

/** `e^-2s`, and `e-2s` or `2e-s`, which lost their `^` in copying. The number e would make them something else. */
export function checkEuler(term: Term, accept: Accept): void {
  const at = term.factors.findIndex((factor) => factor.reference?.$refText === 'e' && freeMeaning(factor));
  if (at < 0) return;
  const [text, e, [exponent]] = [textAround(term), primarySpan(term.factors[at]), term.factors[at].exponents];
  const after = term.$container.terms[(term.$containerIndex ?? 0) + 1];
  const lost = !exponent && at === term.factors.length - 1 && after && spanOf(after).start === e.end;
  const rest: readonly Factor[] = lost ? after.factors : term.factors.slice(at + 1);
  const last = rest.findIndex((factor) => factor.variable || freeMeaning(factor) === 'time');
  const isLoose =
    exponent &&
    !exponent.inner &&
    last >= 0 &&
    rest.slice(0, last + 1).every(({ operator, inner, call }) => !operator && !inner && !call);
  if (!lost && !isLoose) return;
  const { end } = spanOf(lost ? rest[Math.max(last, 0)] : rest[last]);
  const span = { start: e.start, end };
  const start = lost ? e.end : partsOf(exponent)[1].offset;
  const readings = lost
    ? [[insertion(start, '^('), insertion(end, ')')], [insertion(start, ' ')]]
    : [bracketed({ start, end }), bracketed({ start, end: spanOf(exponent).end })];
  accept(ambiguity(text, span, readings));
}

/** `M^2'`. */
export function checkPrime(exponent: Exponent, accept: Accept): void {
  const prime = exponent.suffixes.indexOf("'");
  const message = "This prime could belong to the exponent or to the power. Write (M^k)'.";
  if (prime >= 0) accept(diagnostic('ambiguous', propertySpan(exponent, 'suffixes', prime), message));
}

/** `[1 -2, 3]` and `[0,5 0,2]`. A space that separates is an empty span. */
function mixedRow(text: string, entries: readonly Span[], separators: readonly Span[]): Diagnostic {
  const span = between(entries[0], entries[entries.length - 1]);
  const pairs = entries.slice(1).map((right, k) => ({ left: entries[k], right, separator: separators[k] }));
  const gaps = pairs.filter(({ separator }) => separator.start === separator.end);
  const commas = separators.filter(({ start, end }) => start < end);
  const isDecimal =
    commas.every(({ start, end }) => /^\d,\d$/.test(text.slice(start - 1, end + 1))) &&
    !/[.,]\d*,|,\d*\.|[\p{L}_]\d+,/u.test(text.slice(span.start, span.end));
  const join = ({ left, right }: (typeof pairs)[number]): Edit =>
    /[\p{L}\d_.([]/u.test(text[right.start]) ? insertion(left.end, ' *') : insertion(right.start + 1, ' ');
  const readings = [
    ...(isDecimal ? [commas.map((comma) => ({ ...comma, text: '.' }))] : []),
    gaps.map(({ left }) => insertion(left.end, ',')),
    ...(isDecimal ? [] : [gaps.map(join)]),
  ];
  const advice = isDecimal ? 'A decimal takes a point, as in 0.5.' : 'Put a comma between all entries, or none.';
  const message = `This row separates entries both by commas and by spaces, so it can be read in two ways. ${advice}`;
  return diagnostic('ambiguous', span, message, { fixes: readings.map((edits) => reading(text, span, edits)) });
}

/** `[[1 2] [3 4]]`, which NumPy prints for two rows and MATLAB reads as one. */
function spacedRows(text: string, entries: readonly Span[]): Diagnostic {
  const span = between(entries[0], entries[entries.length - 1]);
  const stacked = entries.slice(0, -1).map(({ end }) => insertion(end, ';'));
  return diagnostic('ambiguous', span, 'These brackets could be rows of their own or parts of one row. Put ; between rows.', {
    fixes: [reading(text, span, stacked), { title: 'Read as one row', edits: entries.flatMap(bracketed) }],
  });
}

/** `[1, 2,` above `3, 4]`, which MATLAB reads as two rows and Python as one. */
function wrappedRow(text: string, entries: readonly Span[], commas: readonly Span[]): Diagnostic | undefined {
  const gap = (k: number): string => text.slice(entries[k].end, entries[k + 1].start);
  const ends = commas.flatMap((_, k) => (hasLineEnd(gap(k)) && !/^\s*,\s*\.\.\./.test(gap(k)) ? [k] : []));
  const width = entries.length / (ends.length + 1);
  if (width <= 1 || ends.length === 0 || ends.some((k, line) => k + 1 !== (line + 1) * width)) return undefined;
  const breaks = ends.map((k) => commas[k]);
  const message = 'A comma at the end of a line could end the row or continue it. Write ; to end it, or ... after the comma.';
  return diagnostic('ambiguous', breaks[0], message, {
    fixes: [
      { title: 'Read each line as a row', edits: breaks.map((comma) => ({ ...comma, text: ';' })) },
      { title: 'Read the lines as one row', edits: breaks.map(({ end }) => insertion(end, ' ...')) },
    ],
  });
}

export function checkRow(row: Row, accept: Accept): void {
  const kinds = new Set(row.separators);
  if (kinds.size === 0 || (kinds.size === 1 && row.$container.rows.length > 1)) return;
  const [text, entries] = [textAround(row), row.entries.map(spanOf)];
  const separators = row.separators.map((_, k) => spanOfCst(partsOf(row)[2 * k + 1]));
  const [hasCommas, isNested] = [kinds.has(','), row.entries.every(isRowLiteral)];
  const found =
    kinds.size > 1
      ? mixedRow(text, entries, separators)
      : isNested
        ? !hasCommas && spacedRows(text, entries)
        : hasCommas && wrappedRow(text, entries, separators);
  if (found) accept(found);
}
