/** What is found for measurements. The matrices are proved positive, and how well they fit is only measured. */
import { formatFloat } from '../algebra/format.js';
import type { Rational } from '../algebra/rational.js';
import type { Agreement } from '../systems/measurements.js';
import type { AnySystem } from '../systems/state-space.js';
import type { Combination, FormFails, Parametric, Realized, Step, Undecided, Verdict } from './verdict.js';

export interface FittedValues {
  readonly system: AnySystem;
  readonly parametric: Parametric;
  /** The length of one delay of `system`, where it is continuous and has any. */
  readonly delay?: Rational;
}

/** Its values have ten digits. */
export interface FittedSolution extends FittedValues {
  /** The same with the fewest digits that add under 1% to the sum of squares. */
  readonly short: FittedValues;
  /** For each parameter that the data fix. */
  readonly standardErrors: Readonly<Record<string, number>>;
  /** The unknowns that can change without changing the fit. Their values are one choice of many. */
  readonly undetermined: readonly string[];
  readonly fixed: readonly Combination[];
}

/** A reason to trust a fit less. */
export interface Doubt {
  readonly kind: 'misfit' | 'undetermined' | 'uncertain' | 'runs' | 'decades' | 'fewer-states' | 'late-start';
  readonly text: string;
}

export interface Fitted extends FittedSolution {
  readonly status: 'fitted';
  readonly fit: Agreement;
  readonly stable?: boolean;
  /** Other values of a declared form that fit equally well. */
  readonly otherSolutions: readonly FittedSolution[];
  /** Where the order was chosen: the next lower and the next higher one that were fitted. */
  readonly otherOrders: readonly { readonly order: number; readonly sumOfSquares: number }[];
  readonly doubts: readonly Doubt[];
  readonly notes: readonly string[];
  readonly steps: readonly Step[];
}

/** A fit is never `impossible`: nothing is proved about measurements. */
export type FitVerdict = Fitted | FormFails | Undecided;

/** On any target. */
export type AnyVerdict = Verdict | Fitted;

export function hasMatrices(verdict: AnyVerdict | undefined): verdict is Realized | Fitted {
  return verdict?.status === 'realized' || verdict?.status === 'fitted';
}

/** Three digits tell two fits apart, and noise decides the rest. */
export function formatSumOfSquares(value: number): string {
  return formatFloat(value, 3);
}
