// In Node 20, `{ ...a, b }` gives every object that it makes a hidden class of its own. That takes a microsecond, and slows
// all code that reads such objects: a fifth of the time of a file with many systems. A spread of nothing before it avoids that.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** A variable, because esbuild would drop a spread of `undefined` itself. */
const NOTHING = 'nothingToSpread';

/** The same TypeScript, in which no object literal opens with a spread that has fields. Lines keep their numbers. */
export function withStableSpreads(text) {
  if (!text.includes('...')) return text;
  const starts = [];
  const file = ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest);
  const visit = (node) => {
    const [first, second] = ts.isObjectLiteralExpression(node) ? node.properties : [];
    if (second && ts.isSpreadAssignment(first)) starts.push(first.getStart(file));
    ts.forEachChild(node, visit);
  };
  visit(file);
  const pieces = [0, ...starts].map((start, k) => text.slice(start, starts[k]));
  return starts.length === 0 ? text : `${pieces.join(`...${NOTHING}, `)}\nvar ${NOTHING};\n`;
}

/** Most files go into several bundles. */
const known = new Map();

export const STABLE_SPREADS = {
  name: 'stable-spreads',
  setup(builder) {
    builder.onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => {
      if (!known.has(path)) known.set(path, withStableSpreads(readFileSync(path, 'utf8')));
      return { contents: known.get(path), loader: 'ts' };
    });
  },
};
