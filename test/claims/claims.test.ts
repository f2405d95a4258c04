import { expect, it } from 'vitest';
import { checkClaims } from './invariants.js';

// The seeds pick the rarer crossings of `plant`. claims.long.ts takes 200 in a row.
it.each([
  ['poles between the rays and the axis', 33, ['realized']],
  ['a resonance off the rays, in a physical form', 107, ['realized']],
  ['a resonance off the rays, in a declared form', 125, ['realized']],
  ['a weak early term and a late one that grows', 208, ['realized'], 200],
  ['an improper column', 50, ['realized', 'undecided']],
  ['two delays that nearly coincide', 41, ['realized', 'undecided']],
  ['the first model', 0, ['realized']],
])('holds every claim on %s', { tags: 'long' }, (_, seed, statuses, budget = 30) => {
  expect(statuses).toContain(checkClaims(seed, budget));
});
