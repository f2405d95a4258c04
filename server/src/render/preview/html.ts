/** Markup that cannot be made from unescaped text by accident. */
import { abridge } from '../../algebra/format.js';
import type { Range } from '../../protocol.js';

export class Html {
  /** Only for markup that a library has escaped itself. Everything else goes through `markup`. */
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return '';
  // Numbers are coordinates and counts, which need no more than a tenth.
  if (typeof content === 'number') return `${Math.round(content * 10) / 10}`;
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return content.map(markupOf).join('');
}

/** A template whose strings are escaped. It is not named `html`, because Prettier would reflow the spaces in it. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, k) => part + markupOf(contents[k])).join(''));
}

export function remark(text: string): Html {
  return markup`<p class="remark">${text}</p>`;
}

/** In characters. A user's comment may have any length. */
const LONGEST_TEXT = 2000;

export function paragraph(text: string): Html {
  return markup`<p>${abridge(text, LONGEST_TEXT)}</p>`;
}

/** The attributes with which media/preview.js makes an element lead to the source. */
export function leadsTo(range: Range | undefined): Html | undefined {
  if (!range) return undefined;
  const { start, end } = range;
  const numbers = [start.line, start.character, end.line, end.character].join(' ');
  return markup` data-range="${numbers}" tabindex="0" title="Show in the file"`;
}

export function heading(name: string, kind: string, range?: Range): Html {
  return markup`<h1><span class="name"${leadsTo(range)}>${name}</span> <small>${kind}</small></h1>`;
}

export type Tone = 'good' | 'bad' | 'unsure' | 'busy';
type Optional = string | false | undefined;

export function banner(tone: Tone, title: string, facts: readonly Optional[], texts: readonly Optional[], range?: Range): Html {
  const badges = facts.map((fact) => fact && markup` <span class="badge">${fact}</span>`);
  const details = texts.map((text) => text && paragraph(text));
  return markup`<div class="verdict ${tone}"${leadsTo(range)}><p><strong>${title}</strong>${badges}</p>${details}</div>`;
}

/** `tools` stand at the right of the title. */
export function section(title: string, content: Content, tools?: Content): Html {
  return markup`<section><div class="title"><h2>${title}</h2><span class="tools">${tools}</span></div>${content}</section>`;
}

/** In pixels, for the 11 px text of the drawings. */
export const LETTER_WIDTH = 6.6;

/** With the minus sign of print in place of each hyphen. */
export function withMinus(text: string): string {
  return text.replaceAll('-', '−');
}

/** Outside these sizes, a number is shorter with an exponent. */
const PLAIN = { from: 1e-4, below: 1e5 };
/** As many as a reader takes from a plot or a table of figures. */
export const SHORT_DIGITS = 4;

export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(SHORT_DIGITS));
  const plain = rounded === 0 || (Math.abs(rounded) >= PLAIN.from && Math.abs(rounded) < PLAIN.below);
  return withMinus(plain ? `${rounded}` : rounded.toExponential().replace('+', ''));
}
