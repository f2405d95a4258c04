import { readdirSync, readFileSync } from 'node:fs';

function filesIn(folder: string, extension: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => `${folder}/${name}`);
}

export const examples = filesIn('examples', '.preal').map((name) => ({ name, text: readFileSync(name, 'utf8') }));

export const snippets = [...readdirSync('.').filter((name) => name.endsWith('.md')), ...filesIn('docs', '.md')].flatMap(
  (page) => {
    const markdown = readFileSync(page, 'utf8');
    return [...markdown.matchAll(/^```preal\r?\n([^]*?)^```/gm)].map((match) => ({
      name: `${page}:${markdown.slice(0, match.index).split('\n').length}`,
      text: match[1],
    }));
  },
);
