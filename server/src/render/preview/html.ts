/** Markup that cannot be made from unescaped text by accident. */

export class Html {
  /** Only for markup that a library has escaped itself. Everything else goes through `markup`. */
  constructor(readonly markup: string) {}
}

type Content = Html | string | number | false | undefined | readonly Content[];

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

export function section(title: string, content: Content): Html {
  return markup`<section><h2>${title}</h2>${content}</section>`;
}

/** In pixels, for the font that media/preview.css gives to text in drawings. */
export const LETTER_WIDTH = 6.6;
