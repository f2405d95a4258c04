/** Builds the page of a panel. */
import { Uri } from 'vscode';
import { readText } from './files.js';

export interface Page {
  readonly title: string;
  readonly body: string;
  /** Paths in the extension. */
  readonly styles: readonly string[];
  readonly scripts: readonly string[];
  /** What the content security policy allows besides those styles and scripts. */
  readonly allowed: readonly string[];
}

const CLOSED = ["default-src 'none'", "base-uri 'none'", "form-action 'none'"];

/**
 * The page holds its styles and scripts, and links to nothing. In a browser, VS Code serves linked files through a
 * service worker that each new panel replaces, and a page that loads at that moment gets none of them.
 */
export async function htmlOf(extension: Uri, { title, body, styles, scripts, allowed }: Page): Promise<string> {
  // A page that is not served over HTTPS has no randomUUID.
  const nonce = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const policy = [...CLOSED, `style-src 'nonce-${nonce}'`, `script-src 'nonce-${nonce}'`, ...allowed].join('; ');
  const inline = async (tag: string, files: readonly string[]): Promise<string> => {
    const texts = await Promise.all(files.map((file) => readText(Uri.joinPath(extension, file))));
    return texts.map((text) => `<${tag} nonce="${nonce}">${text}</${tag}>`).join('\n');
  };
  const [style, script] = await Promise.all([inline('style', styles), inline('script', scripts)]);
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    ${style}
  </head>
  <body>
    ${body}
    ${script}
  </body>
</html>`;
}
