import type { Rational } from '../algebra/rational.js';
import type { Transfer } from './transfer.js';

/** A pole to show. The floats decide nothing. */
export interface Pole {
  readonly re: number;
  readonly im: number;
  readonly multiplicity: number;
  /** Present where the pole is rational. */
  readonly exact?: Rational;
}

export interface Summary {
  /** Absent for a polynomial and for an irregular pencil. */
  readonly transfer?: Transfer;
  /** The McMillan degree of the strictly proper part, or the degree of a polynomial. */
  readonly degree: number;
  /** Both of each complex pair, the dominant first. */
  readonly poles: readonly Pole[];
  /** A delay in a denominator gives infinitely many poles; `poles` are then those at w = 0. */
  readonly delayInLoop: boolean;
  /** Of the matrices where those are given, else of the transfer. Absent where it could not be decided. */
  readonly stable?: boolean;
}
