import { distance } from 'fastest-levenshtein';
import { replacement } from './diagnostic.js';
import type { Fix, Span } from './diagnostic.js';

/** Comparing each unknown name with each known one is quadratic, so only so many get a suggestion. */
export const MOST_SUGGESTIONS = 50;

/** From these lengths on, a word may have one slip and two. One letter is close to every other, and may differ in case only. */
const LENGTHS_FOR_SLIPS = [3, 5];

function sorted(word: string): string {
  return [...word].sort().join('');
}

/** The candidate that a mistyped word most likely stands for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let most = LENGTHS_FOR_SLIPS.filter((length) => word.length >= length).length;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > most) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    // Two letters that changed places are one slip.
    const apart = edits === 2 && sorted(word) === sorted(candidate) ? 1 : edits;
    if (apart <= most) [best, most] = [candidate, apart - 1];
  }
  return best;
}

export function correction(span: Span, meant: string | undefined): Fix[] {
  return meant ? [replacement(`Change to ${meant}`, span, meant)] : [];
}
