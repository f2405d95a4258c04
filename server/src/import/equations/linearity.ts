/** Checks that formulas are linear in the states and inputs, and keeps their shape. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { formatExpression } from '../../expression/text.js';
import { childrenOf, mapChildren } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { exactValue, isZero, multiply, named, sum, ZERO } from '../model/formula.js';
import { excerpt, onLine, Untranslatable, refuse, tried } from '../refusal.js';
import { charge } from '../steps.js';
import type { EquationSystem, Named, Variable } from './system.js';

/** The key of the input that multiplies each constant source. */
export const CONSTANT = '#constant';
const FUNCTIONS = ['exp', 'ln', 'log10', 'sqrt', 'sin', 'cos'];

/** What a formula depends on, from least to most. */
export const [NUMBERS, UNKNOWNS, SIGNALS] = [0, 1, 2];

export interface CheckedFormula {
  /** With signals, each of its terms has exactly one. */
  readonly formula: Expression;
  readonly level: number;
  /** It is no rational function of its unknowns, so a form cannot hold it. */
  readonly isOpaque?: boolean;
  /** The parameter whose value of zero makes all of it zero. */
  readonly zeroedBy?: string;
}

export class Linearity {
  /** The variables that have been checked, and the unknowns that have been met. */
  readonly checked = new Map<string, CheckedFormula>();
  /** All that has a key. An unknown is added when it is met. */
  readonly named: Map<string, Named | Variable>;
  /** The parameters whose value of zero has removed a term that is not linear. */
  readonly switches = new Set<string>();
  private readonly signals: ReadonlySet<string>;
  private readonly failures = new Map<string, Untranslatable>();
  private readonly values = new Map<string, Rational | undefined>();
  private readonly open = new Set<string>();

  /** The names in `given` have a value in the file already. */
  constructor(
    { states, inputs = [], doses = [], variables }: EquationSystem,
    readonly given: ReadonlySet<string>,
  ) {
    const signals = [...states, ...inputs, ...doses, { key: CONSTANT, name: 'constant', line: 0 }];
    this.signals = new Set(signals.map(({ key }) => key));
    this.named = new Map([...variables, ...signals].map((each) => [each.key, each]));
  }

  nameOf(key: string): string {
    return this.named.get(key)?.name ?? key;
  }

  variable(key: string): Variable | undefined {
    return this.signals.has(key) ? undefined : this.named.get(key);
  }

  /** The right side of an equation. A term without a signal becomes a multiple of the constant input. */
  terms(a: Expression, line: number): Expression {
    return onLine(line, () => this.asTerms(this.whole(a, line)));
  }

  /** An initial value, a share or a lag. */
  coefficient(a: Expression, line: number, what: string): Expression {
    const { formula, level } = onLine(line, () => this.whole(a, line));
    return level < SIGNALS ? formula : refuse(`${what} depends on a state, which cannot be translated.`, line);
  }

  name(key: string, line: number): CheckedFormula {
    if (this.signals.has(key)) return { formula: named(key), level: SIGNALS };
    if (!this.named.has(key)) this.named.set(key, { key, line });
    const variable = this.variable(key)!;
    if (variable.problem) refuse(variable.problem, variable.line || line);
    if (this.open.has(key)) refuse(`${this.nameOf(key)} is defined in terms of itself.`, variable.line || line);
    if (!this.checked.has(key) && !this.failures.has(key)) this.define(variable, variable.line || line);
    if (this.failures.has(key)) throw this.failures.get(key);
    const [{ level, zeroedBy }, value] = [this.checked.get(key)!, this.values.get(key)];
    if (variable.isConstant && level === SIGNALS)
      refuse(`${this.nameOf(key)} takes a state's first value, which cannot be translated.`, variable.line || line);
    return { formula: named(key), level, zeroedBy: zeroedBy ?? (value && Q.isZero(value) ? key : undefined) };
  }

  private define({ key, value }: Variable, line: number): void {
    this.open.add(key);
    const checked = tried(line, (): CheckedFormula => {
      const level = this.given.has(this.nameOf(key)) ? NUMBERS : UNKNOWNS;
      return value ? this.check(value, line) : { formula: named(key), level };
    });
    this.open.delete(key);
    if (checked instanceof Untranslatable) return void this.failures.set(key, checked);
    this.checked.set(key, checked);
    this.values.set(key, value && checked.level === NUMBERS ? this.exact(checked.formula) : undefined);
  }

  exact(a: Expression): Rational | undefined {
    return exactValue(a, (key) => this.values.get(key));
  }

  private asTerms({ formula, level, zeroedBy }: CheckedFormula): Expression {
    // A parameter that is zero now may change, and keeps its term. A written 0 has none.
    const isWrittenZero =
      zeroedBy !== undefined && this.variable(zeroedBy)?.isInline && isZero(this.checked.get(zeroedBy)!.formula);
    if (level < SIGNALS && (isWrittenZero || this.switches.has(zeroedBy!))) return ZERO;
    return level === SIGNALS || isZero(formula) ? formula : multiply(formula, named(CONSTANT));
  }

  /** Gives a name to a part that a form cannot hold, which makes it an unknown of its own. */
  private held(part: CheckedFormula, line: number): CheckedFormula {
    if (!part.isOpaque) return part;
    const key = `#factor${this.named.size}`;
    this.named.set(key, { key, name: 'factor', line, value: part.formula });
    this.checked.set(key, part);
    return { formula: named(key), level: UNKNOWNS };
  }

  private whole(a: Expression, line: number): CheckedFormula {
    return this.held(this.check(a, line), line);
  }

  private notLinear(a: Expression, reason: string): never {
    const text = formatExpression(a, { name: (key) => this.nameOf(key) });
    refuse(`${excerpt(text, 'formula')} is not linear: it ${reason}.`);
  }

  private check(a: Expression, line: number): CheckedFormula {
    charge('lookUp');
    if (a.kind === 'name') return this.name(a.name, line);
    const parts = childrenOf<Expression>(a).map((part) => this.check(part, line));
    const level = parts.reduce((most, part) => Math.max(most, part.level), NUMBERS);
    const rebuilt = (children: readonly CheckedFormula[]): Expression => {
      let k = 0;
      return mapChildren<Expression, Expression>(a, () => children[k++].formula);
    };
    const zeroedBy = (a.kind === 'product' ? parts : a.kind === 'quotient' || a.kind === 'negative' ? [parts[0]] : []).find(
      (part) => part.zeroedBy,
    )?.zeroedBy;
    const exponent = a.kind === 'power' ? this.exact(parts[1].formula) : undefined;
    const isUnknownCall = a.kind === 'call' && !FUNCTIONS.includes(a.callee);
    if (level === NUMBERS && isUnknownCall)
      refuse(a.callee === 'if' ? 'This condition cannot be decided exactly.' : `${a.callee}(…) cannot be translated.`);
    if (level < SIGNALS) {
      const isRational = a.kind !== 'call' && (a.kind !== 'power' || (exponent !== undefined && Q.isInteger(exponent)));
      return {
        formula: rebuilt(parts),
        level,
        zeroedBy,
        isOpaque: level === UNKNOWNS && (!isRational || parts.some((part) => part.isOpaque)),
      };
    }
    if (a.kind === 'power' && exponent && Q.equals(exponent, Q.ONE)) return parts[0];
    if (a.kind === 'power') this.notLinear(a, 'has a state in a power');
    if (a.kind === 'call' && a.callee === 'if') {
      if (parts[0].level === SIGNALS) refuse('A condition on a state is not linear.');
      refuse('The equations depend on this condition, which the values in the text do not decide.');
    }
    if (a.kind === 'call') this.notLinear(a, 'is a function of a state');
    const divides = a.kind === 'quotient' && parts[1].level === SIGNALS;
    if (divides || (a.kind === 'product' && parts.filter((part) => part.level === SIGNALS).length > 1)) {
      // Model libraries switch saturation off with VMAX = 0.
      this.switches.add(zeroedBy ?? this.notLinear(a, divides ? 'divides by a state' : 'multiplies states or inputs'));
      return { formula: ZERO, level: NUMBERS, zeroedBy };
    }
    const held = parts.map((part) => this.held(part, line));
    return { formula: a.kind === 'sum' ? sum(held.map((part) => this.asTerms(part))) : rebuilt(held), level, zeroedBy };
  }
}
