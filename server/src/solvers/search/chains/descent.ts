/**
 * Finds a point where smooth values are nonnegative, and then fixes its coordinates one by one to short numbers.
 * Each value is divided by the length of its gradient, which estimates the distance to its zero, so units do not matter.
 */
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import { solverOfRows } from '../../../numeric/damped.js';
import { minimize } from '../../../numeric/levenberg-marquardt.js';
import { dot, norm } from '../../../numeric/vectors.js';
import type { Floats } from '../../../numeric/vectors.js';
import { forcedFraction } from '../rationalize.js';

/** Reaching the region can take many slow steps. After a value is fixed, a few steps either get back into it or never will. */
const ENTERING = { iterations: 40, stall: { window: 3, share: 0.96 } };
const AFTER_FIXING = { iterations: 30, stall: { window: 3, share: 0.72 } };
/** How far inside the region a descent aims, in turn: a wide margin gives short numbers, but may not exist. */
const MARGINS = [0.04, 4e-3, 1e-4, 0];
/** In margins. A value further below zero than `hopeless` stays so under a smaller margin, and one above `enough` has room. */
const SLACK = { hopeless: 4, enough: 0.05 };
/** A slack can be this far below zero by round-off alone. */
const ROUND_OFF = 1e-8;
/** A value that cannot be lifted above this is taken to be held at zero by the problem itself. */
const TIGHT = 2e-6;
/** Of the least slack: the floor stays well below it, so that rounding a value has room. */
const FLOOR_SHARE = 0.25;
/** A value this near its goal has reached it, as far as floats can tell. */
const REACHED = 1e-11;
/** A preferred number is tried where it is within this distance. */
const NEAR = 0.3;
/** The digits to round to. A last place below `FINEST_PLACE` of the floor is of no more help. */
const DIGITS = [1, 2, 3, 4, 6];
const FINEST_PLACE = 1 / 30;
/** For finite differences: about the root of a float's precision. */
const DIFFERENCE = 1e-7;
/** The set of values that a step pushes below the margin mostly stops changing within so many passes. */
const PASSES = 4;
/** A longer step leaves the range of the linear model. */
const LONGEST_STEP = 1.5;
/** The gradients have unit length, so the damping can start as a share of the distance left, and change quickly. */
const FIRST_DAMPING = { share: 0.25, most: 0.1 };
const DAMPING = { factors: { lower: 8, raise: 8 }, leastDamping: 1e-12 };

export interface Region {
  /** The first so many values may be negative. */
  readonly signed: number;
  values(variables: Floats): Floats;
  /** A large change of one variable. Steps and distances are measured in these. */
  unit(variables: Floats, index: number): number;
}

interface Point {
  readonly variables: Floats;
  readonly values: Floats;
  /** The gradients at unit length, and what each was divided by. */
  readonly directions: readonly Floats[];
  readonly lengths: Floats;
}

function pointAt(region: Region, variables: Floats): Point {
  const values = region.values(variables);
  const moved = variables.map((value, k) => region.values(variables.with(k, value + DIFFERENCE * region.unit(variables, k))));
  spend(values.length * (100 + 12 * variables.length));
  const gradients = values.map((value, i) => moved.map((column) => (column[i] - value) / DIFFERENCE));
  const lengths = gradients.map(norm);
  const directions = gradients.map((gradient, i) => (lengths[i] > 0 ? gradient.map((entry) => entry / lengths[i]) : gradient));
  return { variables, values, directions, lengths };
}

/** The search at one point. It never changes: each method gives a new one. */
export class Descent {
  private constructor(
    private readonly region: Region,
    private readonly point: Point,
    readonly fixed: ReadonlyMap<number, Rational> = new Map(),
    readonly tight: ReadonlySet<number> = new Set(),
    /** How far inside the values that are not tight must stay. */
    private readonly floor = 0,
  ) {}

  /** A point of the region near the start, as far inside as the region allows, if one is found. */
  static enter(region: Region, start: Floats): Descent | undefined {
    let descent = new Descent(region, pointAt(region, start));
    for (const margin of MARGINS) {
      descent = descent.descend(margin, ENTERING);
      const least = Math.min(...descent.slacks());
      if (!(least > -SLACK.hopeless * margin - ROUND_OFF)) return undefined;
      if (least > TIGHT && least > SLACK.enough * margin) break;
    }
    const slacks = descent.slacks();
    const tight = new Set(slacks.flatMap((slack, index) => (slack < TIGHT ? [index] : [])));
    const floor = Math.min(MARGINS[1], ...slacks.filter((slack) => slack >= TIGHT)) * FLOOR_SHARE;
    return new Descent(region, descent.point, new Map(), tight, floor).fixing(new Map());
  }

  /** Fixes a value to the shortest number that will do: a preferred one, a rounding, or the fraction that it is forced to be. */
  fixShort(index: number, preferred: readonly Rational[]): Descent | undefined {
    const [value, unit] = [this.point.values[index], this.point.lengths[index]];
    if (!Number.isFinite(value) || !Number.isFinite(unit)) return undefined;
    const candidates = [
      ...preferred.filter((number) => Math.abs(Q.toFloat(number) - value) < NEAR * unit),
      ...DIGITS.filter((count) => 10 ** -count > FINEST_PLACE * this.floor).map((count) => Q.fromDigits(value, count)),
    ].concat(forcedFraction(value, unit) ?? []);
    for (const [k, candidate] of candidates.entries()) {
      if (candidates.findIndex((other) => Q.equals(other, candidate)) < k) continue;
      if (Q.isNegative(candidate) && index >= this.region.signed) continue;
      const next = this.fixing(new Map([...this.fixed, [index, candidate]]));
      if (next) return next;
    }
    return undefined;
  }

  /** With these values fixed, if the others can still be kept above the floor. */
  private fixing(fixed: ReadonlyMap<number, Rational>): Descent | undefined {
    const { region, point, tight, floor } = this;
    const next = new Descent(region, point, fixed, tight, floor).descend(2 * floor, AFTER_FIXING);
    return next.isAbove(floor) ? next : undefined;
  }

  /** How far each value is from turning negative. */
  private slacks(): number[] {
    const { values, lengths } = this.point;
    return values.map((value, i) => {
      if (i < this.region.signed) return Infinity;
      return lengths[i] > 0 ? value / lengths[i] : value >= 0 ? Infinity : -Infinity;
    });
  }

  /** For each value, how far it has to go, in the lengths of this point: to its fixed value, or up to the margin. */
  private gaps(margin: number, values = this.point.values): number[] {
    spend(40 * values.length);
    return values.map((value, i) => {
      const length = this.point.lengths[i];
      const wanted = this.fixed.get(i);
      if (!(length > 0) || (!wanted && i < this.region.signed)) return -Infinity;
      return wanted ? (Q.toFloat(wanted) - value) / length : (this.tight.has(i) ? 0 : margin) - value / length;
    });
  }

  private isActive(gap: number, index: number): boolean {
    return gap > 0 || (gap > -Infinity && this.fixed.has(index)) || Number.isNaN(gap);
  }

  private cost(gaps: Floats): number {
    return gaps.reduce((sum, gap, i) => (this.isActive(gap, i) ? sum + gap * gap : sum), 0);
  }

  private isAbove(floor: number): boolean {
    return this.gaps(floor).every((gap, i) => !this.isActive(gap, i) || Math.abs(gap) < REACHED);
  }

  /** The best step of the linear model, in which the values that it would push below the margin take part too. */
  private propose(gaps: Floats, damping: number): Floats {
    const { directions, variables } = this.point;
    const activeIn = (all: Floats): number[] => all.flatMap((gap, i) => (this.isActive(gap, i) ? [i] : []));
    let best: { step: Floats; cost: number } | undefined;
    for (let pass = 0, active = activeIn(gaps); pass < PASSES; pass++) {
      const rows = active.map((i) => directions[i]);
      const step = Array.from(solverOfRows(rows, variables.length, damping)(active.map((i) => gaps[i])));
      spend(gaps.length * (30 + 2 * step.length));
      const left = gaps.map((gap, i) => gap - dot(directions[i], step));
      const cost = this.cost(left) + damping * dot(step, step);
      if (!best || cost < best.cost) best = { step, cost };
      const next = activeIn(left);
      if (next.every((i) => active.includes(i))) break;
      active = next;
    }
    return best?.step ?? [];
  }

  /** Aims at the margin, and is content with half of it. */
  private descend(margin: number, schedule: typeof ENTERING): Descent {
    const { region, fixed, tight, floor } = this;
    // A trial is measured in the lengths of the point that it left. Only a step that is taken gets gradients of its own.
    type Trial = { readonly from: Descent; readonly variables: Floats; readonly cost: number };
    const trialOf = (from: Descent, variables = from.point.variables, values = from.point.values): Trial => ({
      from,
      variables,
      cost: from.cost(from.gaps(margin, values)),
    });
    const linearize = ({ from, variables }: Trial): ((damping: number) => Trial | undefined) => {
      const gaps = from.gaps(margin);
      return (damping) => {
        const step = from.propose(gaps, damping);
        if (!(norm(step) < LONGEST_STEP)) return undefined;
        const moved = variables.map((value, k) => value + step[k] * region.unit(variables, k));
        return trialOf(from, moved, region.values(moved));
      };
    };
    const normalize = ({ variables }: Trial): Trial =>
      trialOf(new Descent(region, pointAt(region, variables), fixed, tight, floor));
    const start = trialOf(this);
    const damping = Math.min(FIRST_DAMPING.most, FIRST_DAMPING.share * Math.sqrt(start.cost));
    const isSolved = ({ from }: Trial): boolean => from.isAbove(margin / 2);
    return minimize({ linearize, normalize, isSolved }, start, { ...DAMPING, ...schedule, damping }).from;
  }
}
