import type { Polynomial } from '../../algebra/polynomial.js';
import type { Rational } from '../../algebra/rational.js';
import type { AnySystem, StateSpace } from '../../systems/state-space.js';
import { hasDelay, isProper } from '../../systems/transfer.js';
import type { AnyTransfer, Domain, Transfer } from '../../systems/transfer.js';
import type { OptionName, Options, Request } from '../../verdicts/request.js';
import type { Culprit, FormFails, Impossible, Realized, Step, Undecided } from '../../verdicts/verdict.js';

type Optional = 'parametric' | 'undetermined' | 'fixed' | 'otherSolutions' | 'complete' | 'notes';

/** A candidate: matrices that the verifier has yet to see. */
export interface Built<S extends AnySystem = StateSpace> extends Partial<Pick<Realized, Optional>> {
  readonly status: 'built';
  readonly system: S;
  /** It is meant to be within the tolerance, and need not be exact. */
  readonly rounded?: boolean;
  /** The matrices that these were rounded from, whose states they keep. */
  readonly unrounded?: AnySystem;
  /** Present where the form knows better than the bound for realizations of its kind. It is for the exact transfer. */
  readonly lowerBound?: number;
  /** The same for every model within a typed tolerance. */
  readonly lowerBoundWithin?: number;
  readonly steps: readonly Step[];
}

interface Refusal {
  /** The proof covers every model within the typed tolerance. Any other refusal leaves such a request undecided. */
  readonly coversTolerance?: boolean;
  /** The reason already says that no form can do with the `order` that was asked for. */
  readonly provesTooFewStates?: boolean;
}

/** The form cannot have the system. The engine looks for `alternatives` where they are absent. */
export interface Failed extends Refusal, Omit<FormFails, 'alternatives'>, Partial<Pick<FormFails, 'alternatives'>> {}

/** A witness that no positive realization exists. */
export interface Refuted extends Refusal, Omit<Impossible, 'status'> {
  readonly status: 'refuted';
}

/** What a solver returns. Only engine/verdict.ts turns one into a verdict. */
export type Outcome<S extends AnySystem = StateSpace> = Built<S> | Failed | Refuted | Undecided;

/** What the engine hands to a form. */
export interface FormContext {
  /** The significant digits to round an irrational entry to. */
  readonly digits: number;
  /** Runs another form on a part of the problem. */
  build(transfer: Transfer, request: Request): Outcome;
  /** The same for delays of any length. */
  buildAny(transfer: AnyTransfer, request: Request): Outcome<AnySystem>;
  /** Searches for nodes at which no polynomial has a negative coefficient among the first `count` of its Newton basis. Discrete nodes are nonnegative. */
  findNodes(polynomials: readonly Polynomial[], count: number, discrete?: boolean): Rational[] | undefined;
}

interface FormOf<Kind extends string, Input, S extends AnySystem = StateSpace> {
  readonly name: string;
  readonly summary: string;
  /** Besides `COMMON_OPTIONS`. */
  readonly options: readonly OptionName[];
  readonly target: Kind;
  /** Its entries are quantities that a modeller knows, so the editor offers it as a quick fix wherever it works. */
  readonly physical?: boolean;
  /** What a body in this form looks like, to end the sentence "The form has …". */
  readonly pattern: string;
  readonly build: (input: Input, options: Options, context: FormContext) => Outcome<S>;
  /** Whether matrices have their zeros where the form has them. */
  fits(system: StateSpace, options: Options): boolean;
}

export type TransferForm = FormOf<'transfer', Transfer> & { readonly anyDelays?: false };
/** It needs no surrogate exponents. */
export type AnyDelaysForm = FormOf<'transfer', AnyTransfer, AnySystem> & { readonly anyDelays: true };
/** Its input is monic. */
export type PolynomialForm = FormOf<'polynomial', Polynomial> & { readonly domain: Domain };

export const PAPERS = {
  bidiagonal: 'Kaczorek 2018',
  delayed: 'Kaczorek 2012 (delays)',
  descriptor: 'Kaczorek 2013',
  metzler: 'Kaczorek 2012 (Metzler matrices)',
  singular: 'Kaczorek 2005',
} as const;

/** Ends a derivation at the condition that is broken. */
export function fails(reason: string, steps: readonly Step[], culprit?: Culprit, source?: string): Failed {
  return { status: 'form-fails', reason, culprit, steps: [...steps, { title: 'Condition', text: reason, holds: false, source }] };
}

/** A derivation that consists of its witness. */
export function refuted(reason: string, where: Pick<Refuted, 'culprit' | 'mark'>, formula?: Step['formula']): Refuted {
  return { status: 'refuted', reason, ...where, steps: [{ title: 'Why there is none', text: reason, holds: false, formula }] };
}

export function badOption(option: OptionName, reason: string): Failed {
  return { status: 'form-fails', reason, culprit: { option }, badOption: true, steps: [] };
}

export function refuseDelays(form: string, transfer: AnyTransfer): Failed | undefined {
  return hasDelay(transfer) ? fails(`The system has a delay, and the ${form} form has none.`, []) : undefined;
}

export function refuseImproper(form: string, transfer: AnyTransfer): Failed | undefined {
  if (isProper(transfer)) return undefined;
  return fails(
    `The transfer is improper (a numerator has a higher degree than its denominator), and the ${form} form is for proper ones.`,
    [],
  );
}
