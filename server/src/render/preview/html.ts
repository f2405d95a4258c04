/** Markup in which every value is escaped unless it is markup itself, so that the user's text cannot become tags. */

export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return '';
  // The numbers in markup are coordinates, where a hundredth of a pixel is enough.
  if (typeof content === 'number') return `${Math.round(content * 100) / 100}`;
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return content.map(markupOf).join('');
}

export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((text, part, k) => text + markupOf(values[k - 1]) + part));
}

export function section(title: string, content: Content): Html | undefined {
  return markupOf(content) === '' ? undefined : markup`<section><h2>${title}</h2>${content}</section>`;
}

export function note(text: string): Html {
  return markup`<p class="note">${text}</p>`;
}

export function subscript(index: number): string {
  return `${index}`.replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);
}

export function superscript(power: number): string {
  return `${power}`.replace('-', '⁻').replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);
}

/** All of a short list; else its first items and its last, with undefined for the gap. */
export function elide<T>(items: readonly T[], most: number): (T | undefined)[] {
  return items.length <= most ? [...items] : [...items.slice(0, most - 2), undefined, items[items.length - 1]];
}
