/** Differential equations as a reader finds them. Whether they are linear, and what they need, is worked out later. */
import type { Expression } from '../../expression/tree.js';
import type { Line } from '../line.js';
import { Untranslatable, tried } from '../refusal.js';

export interface Named {
  /** How the formulas refer to it. Any text will do, as long as nothing else has it. */
  readonly key: string;
  /** The name to print, where that is not the key. One that the language cannot take is changed. */
  readonly name?: string;
  readonly line: number;
}

/** A parameter, or a formula that may hold states. With neither a value nor a problem, it is an unknown. */
export interface Variable extends Named {
  readonly value?: Expression;
  /** Why it cannot be translated, which is an error only if the equations need it. On line 0, the line that uses it is at fault. */
  readonly problem?: string;
  /** It is written out in its place, where it has only one use. */
  readonly isInline?: boolean;
  /** Its value is taken once, at the start, so it cannot follow a state. */
  readonly isConstant?: boolean;
}

/** With its value, or else with the reason why that cannot be translated. */
export function withValue(head: Variable, compute: () => Expression | undefined): Variable {
  const value = tried(head.line, compute);
  return value instanceof Untranslatable
    ? { ...head, line: value.line ?? head.line, problem: value.message }
    : { ...head, value };
}

export interface State extends Named {
  readonly derivative: Expression;
  readonly initial?: Expression;
}

/** An input that enters one state after a lag. The bioavailability is the share of it that arrives. */
export interface Dose extends Named {
  readonly state: string;
  readonly bioavailability?: Expression;
  readonly lag?: Expression;
}

/** A name in a formula that is no key of a state, an input or a variable is an unknown. */
export interface EquationSystem {
  readonly name: string;
  readonly states: readonly State[];
  /** In any order. Those that nothing needs are left out. */
  readonly variables: readonly Variable[];
  /** Those that the formulas name. */
  readonly inputs?: readonly Named[];
  readonly doses?: readonly Dose[];
  /** Keys of variables or states. One that is not linear is left out with a remark. Without any, every state is an output. */
  readonly outputs?: readonly string[];
  /** They count if none of the outputs can be kept. */
  readonly spareOutputs?: readonly string[];
  /** What the user must check. */
  readonly remarks?: readonly string[];
  /** Each stays beside what its line defines. Those of line 0 stand above the system. */
  readonly comments?: readonly Line[];
}
