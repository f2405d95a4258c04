/** Cuts the real line at the roots of a plan's polynomials, and tells what each condition is in each piece. */
import { digestOf } from '../../algebra/digest.js';
import { irreducibleFactors } from '../../algebra/factors/index.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { compareRealRoots, rootsOf, signAt, valueAt } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import type { Condition, Truth } from './conditions.js';
import { conditionsIn } from './rules.js';
import type { Plan } from './rules.js';

/** The precision that mostly tells two roots apart. It is doubled until it does. */
const FIRST_BITS = 64;

/** A fraction with small terms strictly between two roots, or beyond one. */
function valueBetween(low: Root | undefined, high: Root | undefined): Rational {
  for (let bits = FIRST_BITS; ; bits *= 2) {
    const [from, to] = [low, high].map((root) => root && valueAt(P.X, root, bits));
    const beyond = (end: Rational, sign: bigint): Rational => Q.of(Q.floor(end) + sign * (2n + Q.floor(Q.abs(end))));
    if (!from || !to) return from ? beyond(from, 1n) : to ? beyond(to, -1n) : Q.ONE;
    const quarter = Q.div(Q.sub(to, from), Q.of(4));
    if (Q.sign(quarter) <= 0) continue;
    const value = Q.simplestBetween(Q.add(from, quarter), Q.sub(to, quarter));
    if (signAt(P.linear(value), low as Root) < 0 && signAt(P.linear(value), high as Root) > 0) return value;
  }
}

/** Interval i lies below root i. */
export class Cells {
  readonly roots: readonly Root[];
  private readonly orders = new Map<Polynomial, Map<Root, number>>();
  private readonly samples = new Map<number, Rational>();
  private readonly truths = new Map<Condition, Map<number, Truth>>();
  private readonly breaks: readonly Polynomial[];

  constructor(
    private readonly plan: Plan,
    readonly undefinedAt: readonly Polynomial[],
  ) {
    const conditions = [plan.sufficient, ...plan.necessary.map(({ rule }) => rule)].flatMap(conditionsIn);
    this.breaks = [...undefinedAt, ...plan.degenerate];
    const own = conditions.flatMap(({ critical, limits = [] }) => [...critical, ...limits]);
    const byFactor = new Map<string, Root[]>();
    for (const polynomial of new Set([...this.breaks, ...plan.cancelling, ...own])) {
      const orders = new Map<Root, number>();
      for (const { factor, multiplicity } of P.degree(polynomial) > 0 ? irreducibleFactors(polynomial) : []) {
        const key = digestOf(factor);
        const roots = byFactor.get(key) ?? rootsOf(factor).filter(({ real }) => real);
        byFactor.set(key, roots);
        for (const root of roots) orders.set(root, multiplicity);
      }
      this.orders.set(polynomial, orders);
    }
    this.roots = [...byFactor.values()].flat().sort(compareRealRoots);
  }

  /** How often root i divides the product of these polynomials. */
  order(polynomials: readonly Polynomial[] | undefined, i: number): number {
    return (polynomials ?? []).reduce((sum, each) => sum + (this.orders.get(each)?.get(this.roots[i]) ?? 0), 0);
  }

  sample(i: number): Rational {
    const value = this.samples.get(i) ?? valueBetween(this.roots[i - 1], this.roots[i]);
    this.samples.set(i, value);
    return value;
  }

  private canChange({ critical, limits }: Condition, i: number): boolean {
    return this.order(critical, i) + this.order(limits, i) + this.order(this.breaks, i) > 0;
  }

  /** A condition is tested once between two of its own roots. */
  inInterval(condition: Condition, i: number): Truth {
    let first = i;
    while (first > 0 && !this.canChange(condition, first - 1)) first--;
    const known = this.truths.get(condition) ?? new Map<number, Truth>();
    this.truths.set(condition, known);
    if (!known.has(first)) known.set(first, condition.holds(this.sample(i)));
    return known.get(first);
  }

  private beforeCancelling(condition: Condition, i: number): Truth {
    const root = this.roots[i];
    if (!this.canChange(condition, i)) return this.inInterval(condition, i);
    if (root.exact) return condition.holds(root.exact);
    const direct = condition.holdsAtRoot?.(root);
    if (direct !== undefined) return direct;
    const sides = [this.inInterval(condition, i), this.inInterval(condition, i + 1)];
    if (condition.isClosed && sides.includes(true)) return true;
    const [own, limits] = [this.order(condition.critical, i), this.order(condition.limits, i)];
    const persists = own === 0 ? sides.includes(false) : own + limits === 1 && sides.every((side) => side === false);
    return persists ? false : undefined;
  }

  atRoot(condition: Condition, i: number): Truth {
    if (this.order(this.breaks, i) > 0) return undefined;
    const truth = this.beforeCancelling(condition, i);
    const cancelled = Math.max(0, ...this.plan.cancelling.map((each) => this.order([each], i)));
    if (cancelled === 0 || truth === undefined || condition.isInvariant) return truth;
    return condition.survives?.includes(truth) && cancelled === 1 ? truth : undefined;
  }
}
