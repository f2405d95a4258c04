import type { Rational } from '../../algebra/rational.js';
import type { Letter } from '../state-space.js';
import type { Entry } from '../transfer.js';

/** One of the matrices of a state space, and within it perhaps one entry. */
export interface Place {
  readonly letter: Letter;
  /** Of the delay that the matrix multiplies. */
  readonly power: bigint;
  readonly entry?: Entry;
}

/** Something wrong with given matrices, or something about them that could not be decided. */
export interface Finding {
  /** `order`: more states than the option allows. `pattern`: right, but not in the named form. `stale-fit`: a new fit is better. */
  readonly code: 'not-positive' | 'mismatch' | 'unstable' | 'irregular-pencil' | 'order' | 'pattern' | 'stale-fit' | 'undecided';
  readonly message: string;
  readonly place?: Place;
  /** The message before and after its name for the entry at `place`, for a caller who knows a better name. */
  readonly aroundEntry?: readonly [before: string, after: string];
  /** What a negative entry breaks, as in "no entry of B may be negative". */
  readonly rule?: string;
  /** The entry of the transfer matrix that a mismatch is in. */
  readonly transferEntry?: Entry;
  /** The value of the entry at `place` with which the matrices would be right. */
  readonly repair?: Rational;
  /** For a mismatch that is small: a short tolerance that the matrices are proved to meet. */
  readonly meets?: Rational;
  /** Work was cut short, so a larger budget can help. */
  readonly pastBudget?: boolean;
}
