/** Where the entries of a model stand, for work in floats that keeps their values in one list. */
import type { Letter } from './state-space.js';

/** A place in A, B, C or D, or in the matrix for one of their delays. */
export interface EntryPosition {
  readonly letter: Exclude<Letter, 'E'>;
  readonly delay: number;
  readonly row: number;
  readonly column: number;
}

/** The sizes of a model without E, and the positions of the entries that may be nonzero. */
export interface Layout {
  readonly order: number;
  readonly inputs: number;
  readonly outputs: number;
  readonly positions: readonly EntryPosition[];
}
