/** Levenberg and Marquardt's method on the negative entries of a realization, and on the distances of fixed ones from their values. */
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import { minimize } from '../../../numeric/levenberg-marquardt.js';
import type { Schedule } from '../../../numeric/levenberg-marquardt.js';
import { addRow, along, sparseSolver, without } from '../../../numeric/sparse.js';
import type { SparseRow } from '../../../numeric/sparse.js';
import type { RealizationFamily } from './family.js';

/** The cost of a point that is right but for round-off. */
const SOLVED = 1e-24;
const LEAST_DAMPING = 1e-13;
/** Gentler than the default, since each trial here factors its matrix anew. */
const DAMPING_FACTORS = { lower: 3, raise: 5 };
/** A point where so many steps are rejected is better left for another start. */
const MOST_TRIALS = 8;
/** An entry this close to its goal is at it. */
const AT_BOUND = 1e-12;

type Gradient = (index: number) => SparseRow;

export type Stopping = Pick<Schedule, 'iterations' | 'stall'>;

/** What the values of a fit must meet. */
interface Constraints {
  readonly fixed: ReadonlyMap<number, Rational>;
  /** For each value, what it must equal, or NaN. */
  readonly targets: Float64Array;
  /** For each of the others, the least that it may be. */
  readonly floors: Float64Array;
  /** Whether the units of the states are left to the fixed entries. Until then they are kept balanced. */
  readonly rescale: boolean;
  /** Entries less than this above their floors are drawn to them. */
  readonly threshold: number;
}

/** A realization with the constraints on its entries. It never changes: each method gives a new one. */
export class ConstrainedFit<State> {
  readonly values: Float64Array;
  readonly cost: number = 0;

  private constructor(
    readonly family: RealizationFamily<State>,
    readonly state: State,
    private readonly constraints: Constraints,
    values = family.values(state),
  ) {
    spend(500 + 10 * values.length);
    this.values = values;
    for (let index = 0; index < values.length; index++)
      this.cost += (this.isActive(index, values[index]) ? this.goal(index) - values[index] : constraints.threshold) ** 2;
  }

  static from<State>(family: RealizationFamily<State>, state: State): ConstrainedFit<State> {
    const values = family.values(state);
    const targets = new Float64Array(values.length).fill(NaN, 0, family.slots.length);
    const floors = new Float64Array(family.slots.map((slot) => (slot.signed ? -Infinity : 0)));
    return new ConstrainedFit(family, state, { fixed: new Map(), targets, floors, rescale: false, threshold: 0 }, values);
  }

  get fixed(): ReadonlyMap<number, Rational> {
    return this.constraints.fixed;
  }

  get isSolved(): boolean {
    return this.cost < SOLVED;
  }

  /** The values that must equal something. */
  get equations(): number[] {
    const { targets } = this.constraints;
    return [...targets.keys()].filter((index) => !Number.isNaN(targets[index]));
  }

  private constrained(changes: Partial<Constraints>): ConstrainedFit<State> {
    return new ConstrainedFit(this.family, this.state, { ...this.constraints, ...changes }, this.values);
  }

  fixing(more: readonly (readonly [number, Rational])[]): ConstrainedFit<State> {
    spend(1000 + 100 * (this.fixed.size + more.length));
    const targets = this.constraints.targets.slice();
    for (const [index, wanted] of more) targets[index] = Q.toFloat(wanted);
    return this.constrained({ targets, fixed: new Map([...this.fixed, ...more]) });
  }

  /** With a floor under each entry that may not be negative, from its present value. */
  floored(floor: (value: number) => number): ConstrainedFit<State> {
    return this.constrained({ floors: this.constraints.floors.map((old, index) => (old < 0 ? old : floor(this.values[index]))) });
  }

  withThreshold(threshold: number): ConstrainedFit<State> {
    return this.constrained({ threshold });
  }

  rescaling(): ConstrainedFit<State> {
    return this.constrained({ rescale: true });
  }

  /** The same constraints on another point. */
  at(state: State): ConstrainedFit<State> {
    return new ConstrainedFit(this.family, state, this.constraints);
  }

  private isActive(index: number, value: number): boolean {
    return (
      !Number.isNaN(this.constraints.targets[index]) || !(value >= this.constraints.floors[index] + this.constraints.threshold)
    );
  }

  private goal(index: number): number {
    const { targets, floors } = this.constraints;
    return Number.isNaN(targets[index]) ? floors[index] : targets[index];
  }

  /** The coordinates that are at their fixed values, or at their floors and pressed against them. A step leaves them exactly there. */
  private atBounds(active: readonly number[], gradient: Gradient): Map<number, number> {
    const { values, family } = this;
    const pull = new Float64Array(family.size);
    const atBounds = new Map<number, number>();
    if (!family.movesEntries) return atBounds;
    for (const index of active) addRow(pull, this.goal(index) - values[index], gradient(index));
    for (let index = 0; index < family.size; index++) {
      const gap = this.goal(index) - values[index];
      if (Math.abs(gap) < AT_BOUND && (this.fixed.has(index) || pull[index] <= 0)) atBounds.set(index, gap);
    }
    return atBounds;
  }

  /** The damped step that best meets these values, with some of its coordinates given. */
  private stepFor(
    active: readonly number[],
    given: ReadonlyMap<number, number>,
    gradient: Gradient,
    damping: number,
  ): Float64Array {
    const { size } = this.family;
    const [fixed, isFixed] = [new Float64Array(size), new Uint8Array(size)];
    for (const [index, change] of given) [fixed[index], isFixed[index]] = [change, 1];
    const rows = active.map((index) => (given.size > 0 ? without(gradient(index), isFixed) : gradient(index)));
    const right = active.map(
      (index) => this.goal(index) - this.values[index] - (given.size > 0 ? along(gradient(index), fixed) : 0),
    );
    return sparseSolver(rows, size, damping)(right).map((change, index) => change + fixed[index]);
  }

  /** The best step of the linear model, in which the entries that it would push below their floors take part too. */
  private propose(gradient: Gradient, damping: number): Float64Array {
    const { values, family, constraints } = this;
    const [active, others]: [number[], number[]] = [[], []];
    values.forEach((value, index) => (this.isActive(index, value) ? active : others).push(index));
    const given = this.atBounds(active, gradient);
    let step = this.stepFor(active, given, gradient, damping);
    for (let pass = 0, left = others; pass < (family.movesEntries ? 2 : 1); pass++) {
      const pushed = left.filter(
        (index) => !given.has(index) && values[index] + along(gradient(index), step) < constraints.floors[index],
      );
      if (pushed.length === 0) break;
      for (const index of pushed) {
        if (family.movesEntries && index < family.size) given.set(index, constraints.floors[index] - values[index]);
        else active.push(index);
      }
      left = left.filter((index) => !pushed.includes(index));
      step = this.stepFor(active, given, gradient, damping);
    }
    if (family.movesEntries)
      for (const index of others)
        if (index < family.size) step[index] = Math.max(step[index], constraints.floors[index] - values[index]);
    return step;
  }

  descend(stopping: Stopping): ConstrainedFit<State> {
    const { family, constraints } = this;
    const normalize = (fit: ConstrainedFit<State>): ConstrainedFit<State> =>
      constraints.rescale || fit.isSolved ? fit : fit.at(family.balance(fit.state));
    const linearize = (fit: ConstrainedFit<State>): ((damping: number) => ConstrainedFit<State>) => {
      const [make, rows] = [family.gradients(fit.state, constraints.rescale), [] as SparseRow[]];
      const gradient = (index: number): SparseRow => (rows[index] ??= make(index));
      return (damping) => fit.at(family.move(fit.state, fit.propose(gradient, damping)));
    };
    return minimize({ linearize, normalize, isSolved: (fit) => fit.isSolved }, normalize(this), {
      ...stopping,
      // From the cost before balancing, which is larger: a random start needs a cautious first step.
      damping: Math.min(1, this.cost),
      factors: DAMPING_FACTORS,
      trials: MOST_TRIALS,
      leastDamping: LEAST_DAMPING,
    });
  }

  /** For the equations here: from the changes wanted of them to the shortest step that makes those. */
  newton(): (changes: readonly number[]) => Float64Array {
    const rows = this.equations.map(this.family.gradients(this.state, this.constraints.rescale));
    const solve = sparseSolver(rows, this.family.size, LEAST_DAMPING);
    return (changes) => {
      // Solving again for what is left undoes the damping.
      const step = solve(changes);
      for (let pass = 0; pass < 2; pass++)
        solve(rows.map((row, k) => changes[k] - along(row, step))).forEach((more, k) => (step[k] += more));
      return step;
    };
  }

  /** How fast each entry changes along a random direction that keeps the equations. Those that the fixed ones determine do not. */
  freedom(random: () => number): number[] {
    const { family } = this;
    const gradient = family.gradients(this.state, this.constraints.rescale);
    const direction = new Float64Array(family.size).map(() => random() - 0.5);
    this.newton()(this.equations.map((index) => along(gradient(index), direction))).forEach((part, k) => (direction[k] -= part));
    return family.slots.map((_, index) => (this.fixed.has(index) ? 0 : Math.abs(along(gradient(index), direction))));
  }
}
