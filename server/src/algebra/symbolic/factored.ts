/** Rational functions of several variables, kept as products of factors. Variable 0 is x. */
import * as B from '../bivariate.js';
import { factorsInX } from '../factors/bivariate.js';
import * as P from '../polynomial.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { spend } from '../steps.js';
import { Field } from './field.js';
import * as V from './multivariate.js';
import type { Multivariate } from './multivariate.js';

/** Each factor has coprime whole coefficients, the first of them positive. Equal factors are one object, mapped to its power. */
export interface Factored {
  readonly coefficient: Rational;
  readonly factors: ReadonlyMap<Multivariate, number>;
}

/** The highest degree in one variable that several are packed into. Past it, a polynomial may keep factors. */
const MOST_PACKED = 300;

function tryQuotient(a: Multivariate, by: Multivariate): Multivariate | undefined {
  const [quotient, inverse] = [new Array<V.MultivariateTerm>(), V.inverseTerm(by[0])];
  for (let rest = a; rest.length > 0;) {
    const [next] = V.timesTerm([rest[0]], inverse);
    if (next.powers.some((power) => power < 0)) return undefined;
    quotient.push(next);
    rest = V.sub(rest, V.timesTerm(by, next));
  }
  return quotient;
}

/** By the power of one variable, which they then lack. */
function coefficientsIn(a: Multivariate, index: number): Multivariate[] {
  const lists = Array.from({ length: Math.max(-1, ...a.map(({ powers }) => powers[index])) + 1 }, (): V.MultivariateTerm[] => []);
  for (const { coefficient, powers } of a) lists[powers[index]].push(V.term(coefficient, powers.with(index, 0)));
  return lists;
}

/** Candidates for factors, from a polynomial in the first variable and one that stands for all others (Kronecker). */
function packedFactors(a: Multivariate): Multivariate[] {
  const [first, ...others] = V.variablesOf(a);
  const bases = others.map((index) => coefficientsIn(a, index).length);
  const weights = bases.map((_, k) => bases.slice(0, k).reduce((product, base) => product * base, 1));
  const size = bases.reduce((product, base) => product * base, 1);
  if (size > MOST_PACKED) return [];
  const packed = Array.from({ length: size }, () => P.ZERO);
  for (const { coefficient, powers } of a) {
    const place = others.reduce((sum, index, k) => sum + weights[k] * powers[index], 0);
    packed[place] = P.add(packed[place], P.timesPower([coefficient], powers[first]));
  }
  const unpack = (coefficient: Rational, power: number, place: number): V.MultivariateTerm =>
    V.term(
      coefficient,
      a[0].powers.map((_, index) => {
        const k = others.indexOf(index);
        return index === first ? power : k < 0 ? 0 : Math.floor(place / weights[k]) % bases[k];
      }),
    );
  return factorsInX(B.of(packed)).factors.map((factor) =>
    V.of(factor.flatMap((inFirst, place) => inFirst.map((coefficient, power) => unpack(coefficient, power, place)))),
  );
}

export class FactoredField extends Field<Factored> {
  readonly x: Factored;
  private readonly known = new Map<string, Multivariate>();

  /** `size` counts x too. */
  constructor(readonly size: number) {
    super();
    this.x = this.variable(0);
  }

  variable(index: number): Factored {
    return this.whole([V.variable(index, this.size)]);
  }

  number(coefficient: Rational): Factored {
    return { coefficient, factors: new Map() };
  }

  asNumber({ coefficient, factors }: Factored): Rational | undefined {
    return factors.size === 0 ? coefficient : undefined;
  }

  /** As one factor. */
  private whole(a: Multivariate): Factored {
    if (a.every(V.isConstant)) return this.number(a[0]?.coefficient ?? Q.ZERO);
    const size = a.map((term) => Q.abs(term.coefficient)).reduce(Q.gcd);
    const coefficient = Q.isNegative(a[0].coefficient) ? Q.neg(size) : size;
    const primitive = V.scale(a, Q.inverse(coefficient));
    const key = primitive.map((term) => `${term.coefficient.n}:${term.powers.join()}`).join(' ');
    if (!this.known.has(key)) this.known.set(key, primitive);
    return { coefficient, factors: new Map([[this.known.get(key) as Multivariate, 1]]) };
  }

  /** Every factor is proved by division, but one may be missed. `likely` ones are tried first. */
  private factor(a: Multivariate, likely: readonly Multivariate[] = []): Factored {
    spend(100 * a.length);
    const variables = V.variablesOf(a);
    const splitBy = (candidates: Iterable<Multivariate>): Factored | undefined => {
      for (const candidate of candidates) {
        const quotient = candidate[0].degree > 0 && candidate[0].degree < a[0].degree && tryQuotient(a, candidate);
        if (quotient) return this.mul(this.factor(candidate), this.factor(quotient, likely));
      }
      return undefined;
    };
    if (variables.length === 0 || a[0].degree === 1) return this.whole(a);
    const found = splitBy([...variables.map((index) => [V.variable(index, this.size)]), ...likely]);
    if (found) return found;
    for (const index of variables.toSorted((i, j) => coefficientsIn(a, i).length - coefficientsIn(a, j).length)) {
      // A factor without this variable divides each coefficient, so it is a factor of the shortest.
      const coefficients = coefficientsIn(a, index);
      const [shortest] = coefficients.filter((c) => c.length > 0).sort((b, c) => b.length - c.length);
      const content = shortest.length > 1 && splitBy(this.factor(shortest).factors.keys());
      if (content) return content;
      if (coefficients.length === 2) return this.whole(a);
    }
    return splitBy(packedFactors(a)) ?? this.whole(a);
  }

  mul(a: Factored, b: Factored): Factored {
    spend(100);
    const coefficient = Q.mul(a.coefficient, b.coefficient);
    if (Q.isZero(coefficient)) return this.number(coefficient);
    const factors = new Map(a.factors);
    for (const [factor, power] of b.factors) {
      const total = power + (factors.get(factor) ?? 0);
      if (total === 0) factors.delete(factor);
      else factors.set(factor, total);
    }
    return { coefficient, factors };
  }

  inverse({ coefficient, factors }: Factored): Factored {
    return { coefficient: Q.inverse(coefficient), factors: new Map([...factors].map(([factor, power]) => [factor, -power])) };
  }

  /** Of the coefficient and the factors with positive powers. */
  private expand({ coefficient, factors }: Factored): Multivariate {
    let product = V.constant(coefficient, this.size);
    for (const [factor, power] of factors) for (let k = 0; k < power; k++) product = V.mul(product, factor);
    return product;
  }

  add(a: Factored, b: Factored): Factored {
    if (this.isZero(a) || this.isZero(b)) return this.isZero(a) ? b : a;
    const all = [...new Set([...a.factors.keys(), ...b.factors.keys()])];
    const least = all.map((factor) => [factor, Math.min(a.factors.get(factor) ?? 0, b.factors.get(factor) ?? 0)] as const);
    const common = { coefficient: Q.ONE, factors: new Map(least.filter(([, power]) => power !== 0)) };
    const [left, right] = [a, b].map((part) => this.expand(this.div(part, common)));
    return this.mul(common, this.factor(V.add(left, right), [...common.factors.keys()]));
  }

  /** The factors that hold x, and the rest. */
  split({ coefficient, factors }: Factored): [inX: Factored, rest: Factored] {
    const some = (holdsX: boolean): Factored['factors'] =>
      new Map([...factors].filter(([factor]) => factor.some(({ powers }) => powers[0] > 0) === holdsX));
    return [
      { coefficient: Q.ONE, factors: some(true) },
      { coefficient, factors: some(false) },
    ];
  }

  protected coefficients(a: Factored): [Factored[], Factored[]] {
    const [inX, rest] = this.split(a);
    const [above, below] = [inX, this.inverse(inX)].map((part) =>
      coefficientsIn(this.expand(part), 0).map((c) => this.factor(c)),
    );
    return [this.isZero(a) ? [] : above.map((c) => this.mul(c, rest)), below];
  }

  /** Undefined where it divides by zero. */
  valueAt({ coefficient, factors }: Factored, point: readonly Rational[]): Rational | undefined {
    const values = [...factors].map(([factor, power]) => ({ value: V.evaluate(factor, point), power }));
    if (values.some(({ value, power }) => power < 0 && Q.isZero(value))) return undefined;
    return values.reduce((product, { value, power }) => Q.mul(product, Q.pow(value, power)), coefficient);
  }
}
