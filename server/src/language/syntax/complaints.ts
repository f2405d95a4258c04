/** What to say of a lexeme that has no place where it stands. */
import { refuse, replacement } from '../problem.js';
import type { Cursor } from './cursor.js';

const HINTS: readonly (readonly [string, string])[] = [
  ['.', 'A point belongs in a number. For .* ./ and .^ write * / and ^.'],
  ['…', 'Write out every term, and type three full stops to continue a line.'],
  ['\\$', 'LaTeX is not read: write a fraction as (a)/(b).'],
  ['"“”‘`', 'There are no strings: write names without quotes.'],
  [':', 'Give a value with =.'],
  ['—', 'For a minus sign, write -.'],
  ['√', 'Roots are not exact fractions: write a decimal, such as 1.4142.'],
  ['½⅓⅔¼¾', 'Write a fraction with a slash, as in (1/2).'],
  ['\0\ufffd', 'The file seems to be in another encoding, or not to be text: save it as UTF-8.'],
];

function refuseCharacter({ current }: Cursor): never {
  const code = `U+${(current.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(current.text) ? code : current.text < '\x7f' ? `"${current.text}"` : `"${current.text}" (${code})`;
  const twin = current.text.normalize('NFKC');
  const hint =
    HINTS.find(([characters]) => characters.includes(current.text))?.[1] ??
    (twin !== current.text && /^[!-~]$/.test(twin) ? `Type the plain "${twin}" in its place.` : '');
  refuse('syntax', current, `The character ${shown} has no meaning here. ${hint}`.trim());
}

/** Refuses the current lexeme, or marks the end of the line before it if that is where something is missing. */
export function refuseInPlaceOf(cursor: Cursor, expected: string): never {
  const { current, previousEnd } = cursor;
  if (current.after === 'line' || current.kind === 'end') {
    const last = cursor.tokens.findLast((token) => token.end > token.start);
    refuse('syntax', last?.end === previousEnd ? last : current, `Expected ${expected} after this.`);
  }
  if (current.kind === 'keyword' && expected.includes('name')) {
    refuse('syntax', current, `Expected ${expected}, but "${current.text}" is a word of the language and cannot be a name.`);
  }
  refuseLexeme(cursor, `Expected ${expected}, but found ${cursor.found()}.`);
}

/** Refuses the current lexeme, with `message` unless there is something more telling to say. */
export function refuseLexeme(cursor: Cursor, message: string): never {
  const { current, text } = cursor;
  if (current.kind === 'unknown') refuseCharacter(cursor);
  if (current.kind === 'ellipsis') refuse('syntax', current, 'Three full stops continue a line, so they must be last on it.');
  if (cursor.is(',') && /^\d,\d$/.test(text.slice(current.start - 1, current.end + 1))) {
    const span = { start: cursor.tokens.at(-1)?.start ?? current.start, end: cursor.peek().end };
    const typed = text.slice(span.start, span.end);
    if (/^\d+,\d+(e[-+]?\d+)?$/i.test(typed) && typed.length < 60) {
      const [decimal, whole] = [typed.replace(',', '.'), typed.replace(',', '')];
      const isGrouped = /^[1-9]\d{0,2},\d{3}$/.test(typed);
      refuse(
        'syntax',
        span,
        `A number cannot hold a comma. Write ${decimal} with a decimal point${isGrouped ? `, or ${whole}` : ''}.`,
        {
          fixes: (isGrouped ? [decimal, whole] : [decimal]).map((number) => replacement(`Write ${number}`, span, number)),
        },
      );
    }
  }
  refuse('syntax', current, message);
}
