/** Verdicts are plain data: computed once, sent between threads, and read by every view. Their strings are plain text. */
import type { Rational } from '../algebra/rational.js';
import type { QuasiFunction } from '../algebra/rational-function.js';
import type { Expression, ExpressionMatrix } from '../expression/tree.js';
import type { AnySystem } from '../systems/state-space.js';
import type { Entry } from '../systems/transfer.js';
import type { OptionName, Request } from './request.js';

/** One step of a derivation. */
export interface Step {
  /** For the steps that code picks out. Titles are for readers. */
  readonly kind?: 'units' | 'verification';
  readonly title: string;
  readonly text: string;
  /** Present where the step is a condition. */
  readonly holds?: boolean;
  /** The theorem or paper that it rests on. */
  readonly source?: string;
  /** A value to typeset under the text. */
  readonly formula?: readonly (readonly QuasiFunction[])[];
}

/** The part of the input that a failure is due to. */
export interface Culprit {
  readonly entry?: Entry;
  /** A coefficient of that entry (or of the polynomial), in lowest terms, by its power of s or z. */
  readonly coefficient?: { readonly of: 'numerator' | 'denominator'; readonly power: number };
  readonly option?: OptionName;
}

/** Where a plot marks the witness. The floats only place the mark. */
export type Mark =
  /** In discrete time, `time` is the sample's index. It counts from the end of so many `delays`. */
  | { readonly on: 'impulse-response'; readonly time: number; readonly value: number; readonly delays?: number }
  | { readonly on: 'poles'; readonly re: number; readonly im: number };

/** Of a complex pair, it marks the upper one. */
export function poleMark({ re, im }: { readonly re: number; readonly im: number }): Mark {
  return { on: 'poles', re, im: Math.abs(im) };
}

export interface Parameter {
  readonly name: string;
  readonly value: Rational;
  /** It has that value. A name in it is an earlier parameter, or else a let of the model. So is a name in the matrices. */
  readonly formula?: Expression;
  /** For a reader, as in "rate from compartment 1 to 2". */
  readonly meaning?: string;
}

/** The matrices in terms of named parameters. At their values, the entries are exactly those of the result. */
export interface Parametric {
  readonly parameters: readonly Parameter[];
  /** By the names that `namedMatrices` gives. A matrix that is left out holds only numbers. */
  readonly matrices: Readonly<Record<string, ExpressionMatrix>>;
}

/** A state that plays no part in the transfer. */
export interface Idle {
  readonly state: number;
  /** An input reaches it, but no output sees it. */
  readonly isReached: boolean;
}

/** The language's limit on the rows of a matrix. A larger result could not be written. */
export const MOST_RESULT_STATES = 1000;

export interface Realized {
  readonly status: 'realized';
  readonly system: AnySystem;
  /** False where irrational entries were rounded; `tolerance` is then the one that the verifier accepted. */
  readonly exact: boolean;
  readonly tolerance?: Rational;
  /** With `tolerance`: the bound on the error that was proved. */
  readonly error?: Rational;
  /** Under `digits`: a sentence on why some numbers have more. */
  readonly longer?: string;
  readonly parametric?: Parametric;
  /** Present where `formulas` gave some: inequalities in the lets that together keep the result positive. */
  readonly conditions?: readonly string[];
  /** With `formulas`: a sentence on where they are positive, or on why there are none. */
  readonly onFormulas?: string;
  /** It stands in for the answer while the search for a smaller one goes on. */
  readonly improving?: boolean;
  /** These four are of a declared form. */
  readonly undetermined?: Solution['undetermined'];
  readonly fixed?: Solution['fixed'];
  readonly otherSolutions?: readonly Solution[];
  /** It is proved that there is no further solution, apart from the choice of undetermined unknowns. */
  readonly complete?: boolean;
  /** Where the system is given by matrices: whether these are its states, or new ones. */
  readonly states?: 'given' | 'new';
  /** The given states that these lack. The others keep their order. */
  readonly dropped?: readonly Idle[];
  /** Where the transfer is improper: how often the input is differentiated, or in discrete time how far ahead it is read. */
  readonly improper?: number;
  /** Absent where it could not be decided. */
  readonly stable?: boolean;
  /** No positive realization of this kind has fewer states: none without an E unless this has one, and in discrete time none with no more delays. */
  readonly lowerBound: number;
  /** Remarks that a hover shows under the matrices. */
  readonly notes: readonly string[];
  readonly steps: readonly Step[];
}

/** A product, quotient or sum of undetermined unknowns that the transfer does fix. */
export interface Combination {
  readonly expression: Expression;
  readonly value: Rational;
}

/** Values of the unknowns that have passed the verifier. */
export interface Solution extends Pick<Realized, 'system' | 'exact' | 'tolerance' | 'error' | 'stable'> {
  readonly parametric: Parametric;
  /** The unknowns that can change from here without changing the transfer. Their values are one choice of many. */
  readonly undetermined: readonly string[];
  readonly fixed: readonly Combination[];
}

/** Each solution of a verdict, as a verdict of its own. */
export function solutionsOf(verdict: Realized): Realized[] {
  const others = verdict.otherSolutions ?? [];
  return [verdict, ...others.map((other) => ({ ...verdict, tolerance: undefined, error: undefined, ...other }))];
}

export interface Impossible {
  readonly status: 'impossible';
  readonly reason: string;
  readonly culprit?: Culprit;
  readonly mark?: Mark;
  readonly steps: readonly Step[];
}

export interface FormFails {
  readonly status: 'form-fails';
  /** Ends by naming the forms that work, or by saying that none can. */
  readonly reason: string;
  readonly culprit?: Culprit;
  /** The option in `culprit` does not fit this system at all, as a `similarity` of the wrong size. */
  readonly badOption?: boolean;
  /** Whole requests that are realized for this target, the best first. */
  readonly alternatives: readonly Request[];
  readonly steps: readonly Step[];
}

export interface Undecided {
  readonly status: 'undecided';
  readonly reason: string;
  /** Work was cut short, so a larger budget can help. */
  readonly pastBudget?: boolean;
  readonly steps: readonly Step[];
}

export type Verdict = Realized | Impossible | FormFails | Undecided;
