import { LONGEST_SIDE, MOST_DIGITS } from '../expression/limits.js';

/** Past these the answer is a `limit` error. docs/reference/language.md lists them. */
export const LIMITS = {
  fileBytes: 5 * 1024 * 1024,
  nesting: 200,
  degree: 500,
  /** Of different lengths, in one numerator or denominator. */
  delays: 500,
  matrixSide: LONGEST_SIDE,
  digits: MOST_DIGITS,
} as const;

/**
 * What a name, a number or a sign takes, with room to work. lexing/lexemes.ts counts some of them several times, but
 * the densest models come to 1.5 for each character. So Node's usual heap of 4 GB holds any file within `fileBytes`.
 */
const TOKEN_BYTES = 520;
/** On average over a statement, a token counts no more than so many times. */
export const MOST_TOKEN_COST = 2;
/** In the tree of Langium's own parser, it takes so many times as much. */
export const FULL_PARSER_COST = 4;
/** For the program itself, and for V8's young objects. */
const RESERVED_BYTES = 1e8;
/** A browser does not tell a worker its limit. */
let heapBytes = 2e9;

/** For a host that knows the size of its heap. */
export function setHeapSize(bytes: number): void {
  heapBytes = bytes;
}

/** A file with more would exhaust the heap. A large matrix of plain numbers counts as one. */
export function mostTokens(heap = heapBytes): number {
  return 10_000 * Math.max(Math.floor((heap - RESERVED_BYTES) / TOKEN_BYTES / 10_000), 1);
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
