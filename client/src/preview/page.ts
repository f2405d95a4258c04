import type { DiagramFormat, Range } from '../../../server/src/protocol.js';
import type { Page } from '../webview.js';

export type Content = { readonly html: string } | { readonly message: string };
/** To the page: a fragment from the server or a sentence in its place, and the URI of the file that it is about. */
export type ToPage = Content & { readonly file?: string };
/** From the page: that it has loaded, the name of what it now shows, or a click. */
export type FromPage =
  | { readonly loaded: true }
  | { readonly showing: string }
  | { readonly file: string; readonly reveal: Range }
  | { readonly file: string; readonly name: string; readonly save: DiagramFormat; readonly text: string };

/** The empty page, which media/preview.js fills. */
export const PAGE: Page = {
  title: 'Preal Preview',
  body: '<main></main>',
  styles: ['dist/katex.css', 'media/preview.css', 'media/preview-drawings.css'],
  scripts: ['media/preview.js', 'media/preview-plots.js'],
  // KaTeX places each glyph with a style attribute.
  allowed: ['font-src data:', "style-src-attr 'unsafe-inline'"],
};
