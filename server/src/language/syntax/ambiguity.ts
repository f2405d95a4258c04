/** Text that people read in two ways. Each is refused, with a fix for each reading. */
import { abridge } from '../../algebra/format.js';
import { applyEdits, between, insertion, refuse } from '../problem.js';
import type { Edit, Fix, Span } from '../problem.js';
import type { Expression } from './tree.js';

/** A separator between two entries of a row. A space has no text of its own. */
export interface Separator extends Span {
  readonly isComma: boolean;
}

function reading(text: string, span: Span, edits: readonly Edit[]): Fix {
  const moved = edits.map((edit) => ({ ...edit, start: edit.start - span.start, end: edit.end - span.start }));
  const result = applyEdits(text.slice(span.start, span.end), moved).replace(/\s+/g, ' ');
  return { title: `Read as ${abridge(result, 60)}`, edits };
}

function bracketed(span: Span): Edit[] {
  return [insertion(span.start, '('), insertion(span.end, ')')];
}

/** `1/2s`, where `factors` are those after the slash. */
export function refuseDivision(text: string, numerator: Span, factors: readonly Span[]): never {
  const denominator = between(factors[0], factors[factors.length - 1]);
  const span = between(numerator, denominator);
  const fixes = [denominator, between(numerator, factors[0])].map((part) => reading(text, span, bracketed(part)));
  const [first, second] = fixes.map((fix) => fix.title.replace('Read as ', ''));
  refuse('ambiguous', span, `This could mean ${first} or ${second}. Add the brackets that you mean.`, { fixes });
}

/** `[1 -2, 3]` and `[0,5 0,2]`. */
export function refuseMixedRow(text: string, entries: readonly Expression[], separators: readonly Separator[]): never {
  const span = between(entries[0], entries[entries.length - 1]);
  const pairs = entries.slice(1).map((right, k) => ({ left: entries[k], right, separator: separators[k] }));
  const gaps = pairs.filter(({ separator }) => !separator.isComma);
  const commas = pairs.filter(({ separator }) => separator.isComma);
  const isDecimal =
    commas.every(({ separator }) => /^\d,\d$/.test(text.slice(separator.start - 1, separator.end + 1))) &&
    !/[.,]\d*,|,\d*\.|[\p{L}_]\d+,/u.test(text.slice(span.start, span.end));
  const join = ({ left, right }: (typeof pairs)[number]): Edit =>
    /[\p{L}\d_.([]/u.test(text[right.start]) ? insertion(left.end, ' *') : insertion(right.start + 1, ' ');
  const readings = [
    ...(isDecimal ? [commas.map(({ separator: { start, end } }) => ({ start, end, text: '.' }))] : []),
    gaps.map(({ left }) => insertion(left.end, ',')),
    ...(isDecimal ? [] : [gaps.map(join)]),
  ];
  const advice = isDecimal ? 'A decimal takes a point, as in 0.5.' : 'Put a comma between all entries, or none.';
  refuse('ambiguous', span, `This row separates entries both by commas and by spaces, so it can be read in two ways. ${advice}`, {
    fixes: readings.map((edits) => reading(text, span, edits)),
  });
}

/** `[1, 2,` above `3, 4]`, which MATLAB reads as two rows and Python as one. `breaks` are the commas that end a line. */
export function refuseWrappedRow(breaks: readonly Span[]): never {
  const message = 'A comma at the end of a line could end the row or continue it. Write ; to end it, or ... after the comma.';
  refuse('ambiguous', breaks[0], message, {
    fixes: [
      { title: 'Read each line as a row', edits: breaks.map(({ start, end }) => ({ start, end, text: ';' })) },
      { title: 'Read the lines as one row', edits: breaks.map(({ end }) => insertion(end, ' ...')) },
    ],
  });
}

/** `[[1 2] [3 4]]`, which NumPy prints for two rows and MATLAB reads as one. */
export function refuseSpacedRows(text: string, entries: readonly Expression[]): never {
  const span = between(entries[0], entries[entries.length - 1]);
  const inner = entries.slice(0, -1);
  const stacked = inner.map(({ end }) => insertion(end, ';'));
  const merged = entries.flatMap(bracketed);
  refuse('ambiguous', span, 'These brackets could be rows of their own or parts of one row. Put ; between rows.', {
    fixes: [reading(text, span, stacked), { title: 'Read as one row', edits: merged }],
  });
}
