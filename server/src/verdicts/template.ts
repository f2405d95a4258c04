/** A model with some of its numbers left as symbols, as plain data that any thread can work with. */
import type { Rational } from '../algebra/rational.js';
import type { Expression } from '../expression/tree.js';
import type { Letter, StateSpace } from '../systems/state-space.js';
import type { Domain, Entry } from '../systems/transfer.js';

/** The names that the variable s or z, and the time, have in a template. No let can have them. */
export const [VARIABLE, TIME] = ['#x', '#t'];

/** What one term of an equation adds to an entry. */
export interface TemplateTerm extends Entry {
  readonly letter: Letter;
  readonly coefficient: Expression;
}

export type TemplateSource = { readonly domain: Domain } & (
  | { readonly kind: 'transfer' | 'impulse' | 'step'; readonly expression: Expression }
  | {
      readonly kind: 'matrices';
      readonly fields: Readonly<Partial<Record<Letter, Expression>>>;
      readonly terms: readonly TemplateTerm[];
      /** At the present values. It gives the sizes, and the matrices that are implied. */
      readonly system: StateSpace;
    }
);

/** A let, or a number such as ln(2)/h that is no rational function of lets. */
export interface TemplateSymbol {
  readonly name: string;
  readonly value: Rational;
  /** How a formula spells it. */
  readonly expression: Expression;
}

export interface Template {
  readonly symbols: readonly TemplateSymbol[];
  /** The other names in the expressions, each after those that it uses. A system stands for its transfer. */
  readonly definitions: readonly { readonly name: string; readonly source: TemplateSource }[];
  readonly model: TemplateSource;
  readonly body?: TemplateSource;
  /** Of a discrete body. None may be negative. */
  readonly initial?: readonly { readonly state: string; readonly value: Expression }[];
  /** A sentence to show beside whatever comes of it. */
  readonly remark?: string;
}

/** Why a model has no template, to follow "because". */
export interface Obstacle {
  readonly obstacle: string;
}

/** Abandons work on symbols. Its message follows "because". */
export class NoMethod extends Error {}

export function refuseDelay(): never {
  throw new NoMethod('the system has a delay');
}

export function unlessNoMethod<T>(work: () => T): T | Obstacle {
  try {
    return work();
  } catch (error) {
    if (error instanceof NoMethod) return { obstacle: error.message };
    throw error;
  }
}
