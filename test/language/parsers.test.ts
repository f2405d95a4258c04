import fc from 'fast-check';
import { CstNodeBuilder, CstUtils, isAstNode, isReference } from 'langium';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MovableRoot } from '../../server/src/language/lexing/movable.js';
import { QuickParser } from '../../server/src/language/lexing/quick-parser.js';
import { tokenize } from '../../server/src/language/lexing/tokens.js';
import { Lines } from '../../server/src/language/lines.js';
import { walk } from '../../server/src/language/nodes.js';
import { createLanguageServices } from '../../server/src/language/services.js';
import { examples, snippets } from './manual.js';
import { mutated } from './mutations.js';

const services = createLanguageServices();
const quick = new QuickParser(services);
const texts = [...examples, ...snippets].map(({ text }) => text);

function picture(file) {
  const place = (node) => [node.offset, node.end, node.tokenType?.name, node.astNode.$type];
  const shown = (value) => {
    if (Array.isArray(value)) return value.map(shown);
    return isReference(value) ? [value.$refText, place(value.$refNode)] : isAstNode(value) ? value.$type : value;
  };
  const own = (node) => Object.entries(node).filter(([key, value]) => key[0] !== '$' && value !== undefined);
  const concrete = file.statements.flatMap(({ $cstNode }) => CstUtils.streamCst($cstNode).toArray());
  const nodes = [];
  walk(file, (node) => void nodes.push(node));
  const abstract = nodes.slice(1).map((node) => [
    [node.$type, node.$containerProperty, node.$containerIndex, place(node.$cstNode)],
    own(node)
      .map(([key, value]) => `${key}: ${JSON.stringify(shown(value))}`)
      .sort(),
  ]);
  return { text: JSON.stringify([abstract, concrete.map(place)]), sources: concrete.map((node) => node.grammarSource) };
}

/** Whether the text has no syntax error. */
function compare(text: string): boolean {
  const full = services.parser.LangiumParser.parse(text);
  const file = quick.parse('File', tokenize(text).tokens, { root: new MovableRoot(new Lines(text), full.value), offset: 0 });
  expect(file !== undefined).toBe(full.parserErrors.length === 0);
  if (!file) return false;
  const [ours, theirs] = [file, full.value].map(picture);
  // Only a difference is worth the time that toEqual takes.
  if (ours.text !== theirs.text) expect(JSON.parse(ours.text)).toEqual(JSON.parse(theirs.text));
  expect(ours.sources.every((source, k) => source === theirs.sources[k])).toBe(true);
  return true;
}

test("the quick parser gives Langium's tree for the manual's texts", () => {
  expect(texts.filter(compare).length).toBeGreaterThan(0.9 * texts.length);
});

test('after any edits, the two parsers accept the same texts and give the same trees', { tags: 'long' }, () => {
  const short = texts.filter(({ length }) => length < 600);
  fc.assert(
    fc.property(mutated(short), (text) => void compare(text)),
    { numRuns: Number(process.env.PREAL_FUZZ_RUNS ?? 300) },
  );
});

// lexing/parser.ts skips CstNodeBuilder.addHiddenNodes for an empty list. When this fails, read Langium's new method:
// drop the patch if it no longer searches the siblings, and otherwise check that it still changes nothing for an empty list.
test("the patch of Langium's CstNodeBuilder.addHiddenNodes still fits", () => {
  const source = (file: string) =>
    readFileSync(new URL(`../../node_modules/langium/lib/parser/${file}`, import.meta.url), 'utf8');
  const [method] = /addHiddenNodes\(tokens\) \{.*?\n {4}\}/s.exec(source('cst-node-builder.js'))!;
  expect(createHash('sha256').update(method).digest('hex').slice(0, 16)).toBe('702a4373ce1f6ab9');
  expect(source('langium-parser.js')).toContain('this.nodeBuilder.addHiddenNodes(hiddenTokens)');

  // The patch is in place: Langium's own method would search the content for the open node.
  const builder = new CstNodeBuilder();
  const { content } = builder.buildRootNode('');
  builder.buildCompositeNode(services.Grammar.rules[0]);
  content.indexOf = () => expect.unreachable();
  builder.addHiddenNodes([]);
});
