import type { Vector } from '../algebra/matrix.js';
import type { Rational } from '../algebra/rational.js';
import type { AnyVerdict, Parameter, Parametric, Request } from '../engine/index.js';
import type { Expression } from '../expression/tree.js';
import type { Range } from '../protocol.js';
import type { Growth } from '../systems/growth.js';
import type { AnySystem } from '../systems/state-space.js';
import type { Finding } from '../systems/verifier/finding.js';
import type { Summary } from '../systems/summary.js';
import type { AnyTarget } from '../systems/target.js';
import type { ValueRanges } from '../verdicts/ranges.js';
import type { DelayName, Lengths } from './delays.js';

/** How the editor shows numbers. Files and exports do not depend on it. */
export type NumberStyle = 'short' | 'exact' | 'fractions' | 'decimals';

/** The user's names, in the order of the rows and columns. */
export interface Names {
  /** Of the body where there is one, else of the system as given. New states never take them. */
  readonly states?: readonly string[];
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
}

/** A parameter of a result, or a let of the user's that is a number. */
export interface Constant extends Parameter {
  /** It is declared at the top of the file, so other systems may use it too. */
  readonly isShared?: boolean;
}

/** Matrices in the user's own formulas. Every name in them is among the parameters. */
export interface Typed extends Parametric {
  readonly parameters: readonly Constant[];
  readonly lengths?: Lengths;
  readonly sample?: Expression;
}

/** Where a click in the preview leads. */
export interface Ranges {
  readonly statement?: Range;
  readonly system?: Range;
  /** Of the body where there is one, else of the system as given, by their names in the file: `A`, `B1`. */
  readonly matrices?: Readonly<Record<string, Range>>;
}

/** All that is known about one `realize`, or about a system that none names. Names and comments are the user's text. */
export interface Report {
  readonly name: string;
  /** The comment above the system, without its markers. */
  readonly comment?: string;
  readonly target: AnyTarget;
  /** The matrices of the target, where it has any and they are not all plain numbers. */
  readonly typed?: Typed;
  /** Else the `transfer`, `impulse` or `step` that it is given by, with the lets that this uses. */
  readonly definition?: { readonly field: string; readonly formula: Expression; readonly parameters: readonly Constant[] };
  readonly request: Request;
  /** What w stands for in a continuous system with delays. */
  readonly delay?: DelayName;
  readonly sample?: Rational;
  /** Absent while it is being computed, or if it is past the budget. */
  readonly summary?: Summary;
  /** Absent while the search runs. */
  readonly verdict?: AnyVerdict;
  /** The matrices as written, with what the verifier found in them. */
  readonly body?: { readonly system: AnySystem; readonly findings: readonly Finding[]; readonly parametric?: Typed };
  /** The statement's own errors, such as a misshapen B. Views show them in place of a verdict and of computed matrices. */
  readonly errors?: readonly string[];
  readonly names?: Names;
  /** Of the columns of measurements, with any units: the times, and the values of each output. */
  readonly headings?: { readonly time: string; readonly values: readonly string[] };
  /** Present where the last input stands for initial values. Only discrete time needs them as given, to choose among several. */
  readonly initial?: { readonly values?: Vector; readonly formulas?: readonly Expression[] };
  /** Whether every state of the system as given has an input, and is an output, for want of declared ones. */
  readonly implied?: { readonly inputs: boolean; readonly outputs: boolean };
  /** Of the system as given, where it has no inputs or has initial values. */
  readonly growth?: Growth & Pick<Names, 'states'>;
  /** A fractional order below 1. The transfer, the poles and the matrices are then in λ = s^alpha. */
  readonly alpha?: Rational;
  /** The answer to `vary`. */
  readonly values?: ValueRanges;
  /** With `formulas`: where they are positive, or why there are none. */
  readonly onFormulas?: string;
  readonly ranges?: Ranges;
}
