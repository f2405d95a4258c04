import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { withStableSpreads } from '../scripts/spreads.mjs';

const run = (text) => new Function(transformSync(withStableSpreads(text), { loader: 'ts', minifySyntax: true }).code)();

describe("the build's change to object spreads", () => {
  test('keeps the fields, their order and which one wins', () => {
    const text = 'const a = { x: 1, y: 2 }; return { ...a, x: { ...a, z: 3 }, ...{ w: 4 } };';
    expect(withStableSpreads(text).match(/\.\.\.nothingToSpread/g)).toHaveLength(2);
    expect(JSON.stringify(run(text))).toBe('{"x":{"x":1,"y":2,"z":3},"y":2,"w":4}');
  });

  test('leaves strings, patterns, lists and plain copies alone', () => {
    const text = 'const { ...b } = { ...a }; f("{ ...a, b }", `{ ...a, b }`, /{...a,b}/, [...a, b], { b, ...a });';
    expect(withStableSpreads(text)).toBe(text);
  });
});
