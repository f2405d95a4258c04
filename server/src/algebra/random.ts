/** Numbers in [0, 1) from a linear congruence. Seeded, so that a file always gets the same answer. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    // The low bits of a congruence are poor; folding the high ones in mends that.
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}
