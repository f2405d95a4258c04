/** A set of realizations that a fit moves through. They are in units of their own, in which entries are of size about 1. */
import type { FixedPoint } from '../../../algebra/fixed-point.js';
import type { Rational } from '../../../algebra/rational.js';
import type { SparseRow } from '../../../numeric/sparse.js';
import type { StateSpace } from '../../../systems/state-space.js';

/** An entry of [A B; C 0], or of the matrix for one of its delays. */
export interface EntrySlot {
  readonly row: number;
  readonly column: number;
  readonly delay: number;
  /** On the diagonal of A, where no scaling of the states changes it. */
  readonly isDiagonal: boolean;
  readonly signed: boolean;
}

/** A family in long numbers, on the coordinates of its states. */
export interface Precise {
  values(point: readonly bigint[]): readonly bigint[] | undefined;
  move(point: readonly bigint[], step: readonly bigint[]): bigint[];
}

/** The values of a state are its entries, one for each slot, and then the errors of any equations that it has yet to meet. */
export interface RealizationFamily<State> {
  readonly order: number;
  readonly slots: readonly EntrySlot[];
  /** The number of coordinates in a step. */
  readonly size: number;
  /** Whether a step is simply added to the first so many entries. */
  readonly movesEntries: boolean;
  /** What a diagonal entry is multiplied by in the transfer's own unit of time. */
  readonly unit: Rational;
  start(random: () => number): State;
  values(state: State): Float64Array;
  /** Without `rescale`, no step may merely scale a state, which could hide a negative entry. */
  gradients(state: State, rescale: boolean): (index: number) => SparseRow;
  move(state: State, step: Float64Array): State;
  /** The same realization in units that suit the next step. */
  balance(state: State): State;
  /** The state as numbers, which `precise` then holds with more digits. */
  coordinates(state: State): number[];
  /** For points near this state. */
  precise(numbers: FixedPoint, state: State): Precise | undefined;
  /** The system with these entries, in the transfer's own units. */
  system(entries: readonly Rational[], state: State): StateSpace;
}
