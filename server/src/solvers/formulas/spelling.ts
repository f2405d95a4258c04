/** Factored functions as formulas that a person would write, and the inequalities that keep them positive. */
import { subsets } from '../../algebra/factors/index.js';
import { formatExactDecimal } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Factored, FactoredField } from '../../algebra/symbolic/factored.js';
import * as V from '../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../algebra/symbolic/multivariate.js';
import { divide, multiply, named, negate, numberOf, ONE, power, sum } from '../../expression/build.js';
import { formatExpression } from '../../expression/text.js';
import { nodesIn } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import type { TemplateSymbol } from '../../verdicts/template.js';

export interface Earlier {
  readonly name: string;
  readonly value: Factored;
}

/** A parameter takes the place of factors only where that saves so many names and numbers, since a reader must look it up. */
const LEAST_SAVING = 2;

export function lengthOf(a: Expression): number {
  return nodesIn(a).filter(({ kind }) => kind === 'name' || kind === 'number').length;
}

function raised(base: Expression, count: number): Expression {
  return power(base, numberOf(Q.of(count)));
}

function productOf(factors: readonly Expression[]): Expression {
  return factors.reduce(multiply, ONE);
}

export class Speller {
  readonly point: readonly Rational[];

  constructor(
    private readonly field: FactoredField,
    private readonly symbols: readonly TemplateSymbol[],
  ) {
    this.point = [Q.ZERO, ...symbols.map(({ value }) => value)];
  }

  /** The multiple of a factor that is shown: positive at the present values, and with decimals where they were typed. */
  private scaleOf(factor: Multivariate): Rational {
    const sizes = factor.filter((term) => !V.isConstant(term)).map(({ coefficient }) => Q.abs(coefficient));
    const least = sizes.reduce((a, b) => (Q.compare(a, b) <= 0 ? a : b));
    const isDecimal = factor.every(({ coefficient }) => formatExactDecimal(Q.div(coefficient, least)));
    const scale = isDecimal ? Q.inverse(least) : Q.ONE;
    return Q.isNegative(V.evaluate(factor, this.point)) ? Q.neg(scale) : scale;
  }

  /** With the positive terms first. */
  private polynomial(a: Multivariate): Expression {
    const terms = a.map(({ coefficient, powers }) => {
      const factors = this.symbols.flatMap(({ expression }, k) => (powers[k + 1] > 0 ? raised(expression, powers[k + 1]) : []));
      return { isNegative: Q.isNegative(coefficient), size: productOf([numberOf(Q.abs(coefficient)), ...factors]), powers };
    });
    const firstSymbol = (powers: V.Exponents): number => [...powers, 1].findIndex((each) => each > 0);
    terms.sort((b, c) => Number(b.isNegative) - Number(c.isNegative) || firstSymbol(b.powers) - firstSymbol(c.powers));
    return sum(terms.map(({ isNegative, size }) => (isNegative ? negate(size) : size)));
  }

  private shown(factor: Multivariate): Multivariate {
    return V.scale(factor, this.scaleOf(factor));
  }

  /** `a` times these powers of names. */
  private product(a: Factored, names: readonly [string, number][] = []): Expression {
    const factors = [...a.factors].sort(([b], [c]) => b.length - c.length || V.compare(c[0], b[0]));
    const coefficient = factors.reduce((all, [factor, count]) => Q.div(all, Q.pow(this.scaleOf(factor), count)), a.coefficient);
    if (names.length === 0 && factors.length === 0) return numberOf(coefficient);
    const [[only, count] = []] = factors;
    // 1 - k, and not -(k - 1).
    if (
      names.length === 0 &&
      factors.length === 1 &&
      count === 1 &&
      only &&
      Q.equals(coefficient, Q.MINUS_ONE) &&
      !V.hasOneSign(only)
    )
      return this.polynomial(V.neg(this.shown(only)));
    const all = [
      ...names.map(([name, times]) => [named(name), times] as const),
      ...factors.map(([factor, times]) => [this.polynomial(this.shown(factor)), times] as const),
    ];
    const size = Q.abs(coefficient);
    const numbers = formatExactDecimal(size) ? [size, Q.ONE] : [Q.of(size.n), Q.of(size.d)];
    const [above, below] = [1, -1].map((sign, k) =>
      productOf([numberOf(numbers[k]), ...all.flatMap(([base, times]) => (times * sign > 0 ? raised(base, times * sign) : []))]),
    );
    return Q.isNegative(coefficient) ? negate(divide(above, below)) : divide(above, below);
  }

  /** With earlier parameters in the place of factors, wherever that is shorter. */
  formula(a: Factored, earlier: readonly Earlier[] = []): Expression {
    const { field } = this;
    let best = { rest: a, names: [] as [string, number][], formula: this.product(a) };
    for (let saving = LEAST_SAVING; ; saving = 1) {
      const { rest, names, formula } = best;
      const trials = earlier
        .filter(({ name }) => names.every(([used]) => used !== name))
        .flatMap(({ name, value }) =>
          [1, -1, 2, -2].map((count) => {
            const taken = field.product(new Array<Factored>(Math.abs(count)).fill(count > 0 ? field.inverse(value) : value));
            const trial = { rest: field.mul(rest, taken), names: [...names, [name, count] as [string, number]] };
            return { ...trial, formula: this.product(trial.rest, trial.names) };
          }),
        );
      const [shortest] = trials.sort((b, c) => lengthOf(b.formula) - lengthOf(c.formula));
      if (!shortest || lengthOf(shortest.formula) > lengthOf(formula) - saving) return formula;
      best = shortest;
    }
  }

  /** The same, or else as what is left of a sum, such as k12 = fast + slow - k10 - k21. `alike` have the units of `a`. */
  remainder(a: Factored, earlier: readonly Earlier[], alike: readonly Earlier[]): Expression {
    const differences = [1, 2].flatMap((count) =>
      [...subsets(alike, count)].map((parts) => {
        const total = this.formula(this.field.sum([a, ...parts.map(({ value }) => value)]), earlier);
        return sum([total, ...parts.map(({ name }) => negate(named(name)))]);
      }),
    );
    // A product shows its sign, so a difference must be much shorter.
    const own = this.formula(a, earlier);
    const [shortest] = differences.sort((b, c) => lengthOf(b) - lengthOf(c));
    return shortest && lengthOf(shortest) <= lengthOf(own) / 2 ? shortest : own;
  }

  /**
   * Inequalities under which these values exist and none of the `signed` ones is negative: each factor keeps its present sign.
   * A sum of positive terms needs none of its own.
   */
  conditions(signed: readonly Factored[], free: readonly Factored[], isStrict: boolean): string[] {
    const [kept, nonzero] = [new Set<Multivariate>(), new Set<Multivariate>()];
    // A value that is 0 at present does not say which sign its factors need.
    const [open, settled] = [true, false].map((isZero) =>
      signed.filter((value) => Q.isZero(this.field.valueAt(value, this.point) ?? Q.ZERO) === isZero && !this.field.isZero(value)),
    );
    for (const value of [...signed, ...free])
      for (const [factor, count] of value.factors) {
        if (settled.includes(value) && count % 2 !== 0) kept.add(factor);
        if (count < 0 || isStrict) nonzero.add(factor);
      }
    const isOfPositives = (factor: Multivariate): boolean =>
      V.hasOneSign(factor) && V.variablesOf(factor).every((index) => Q.sign(this.point[index]) > 0);
    const all = [...new Set([...kept, ...nonzero])];
    const assumed = new Set(
      all.filter(isOfPositives).flatMap((factor) => (factor.length > 1 || nonzero.has(factor) ? V.variablesOf(factor) : [])),
    );
    const lets = [...assumed]
      .sort((i, j) => i - j)
      .flatMap((index) => {
        const { expression } = this.symbols[index - 1];
        return nodesIn(expression).some(({ kind }) => kind === 'name') ? formatExpression(expression) : [];
      });
    const others = all
      .filter((factor) => !isOfPositives(factor) || !V.variablesOf(factor).every((index) => assumed.has(index)))
      .map((factor) => {
        const shown = this.shown(factor);
        const [left, right] = [shown, V.neg(shown)].map((side) =>
          formatExpression(this.polynomial(side.filter(({ coefficient }) => Q.sign(coefficient) > 0))),
        );
        return `${left} ${!kept.has(factor) ? '≠' : nonzero.has(factor) ? '>' : '≥'} ${right}`;
      });
    const own = open.map((value) => `${formatExpression(this.formula(value))} ≥ 0`);
    return [...new Set([...(lets.length > 0 ? [`${lets.join(', ')} > 0`] : []), ...others, ...own])];
  }
}
