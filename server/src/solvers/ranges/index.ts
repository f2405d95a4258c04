/**
 * The verdict at every value of one let. The conditions of the request give each piece of the real line a status. The engine,
 * which knows nothing of them, must then give the same verdict at values of each range, or the range is undecided.
 */
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { valueAt, vanishesAt } from '../../algebra/roots/index.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Target } from '../../systems/target.js';
import type { Boundary, Status, ValueRanges } from '../../verdicts/ranges.js';
import type { Request } from '../../verdicts/request.js';
import { NoMethod } from '../../verdicts/template.js';
import { within } from '../search/budget.js';
import { Cells } from './cells.js';
import type { Condition } from './conditions.js';
import type { Family } from './family.js';
import { planForBody, planForGiven, planForPolynomial, showsStates } from './matrices.js';
import { planForTransfer } from './plans.js';
import { statusOf, conditionsIn, truthOf } from './rules.js';
import type { Plan, Rule } from './rules.js';
import { contentOf, numberAt } from './scalars.js';
import { nearestThatWorks, statusAt } from './suggestion.js';
import type { Partition } from './suggestion.js';

/** The engine's verdict on a system, or on a body for it. `isHard` warns that nothing says what it will be. */
export type Judge = (target: Target, body: StateSpace | undefined, isHard: boolean) => Status;

/** About 30 digits, twice as many as are shown of an irrational boundary. */
const BITS_OF_AN_END = 100;

/** The share of the budget for each plan but the last, so that enough is left for a cheaper one. */
const SHARE_OF_A_PLAN = 0.25;
const SIMPLER = 'Some conditions were past the budget, so more is undecided than need be.';

/** Each decides less than the one before, and costs less. */
function plansOf(family: Family, request: Request): (() => Plan)[] {
  const [{ body, given }, { form, options }] = [family, request];
  if (body) return [() => planForBody(family, body, options)];
  if (options.similarity) throw new NoMethod('a similarity fits only one number of states');
  if (family.isPolynomial) return [() => planForPolynomial(family, request)];
  const isOwn = given && !given.E && form === 'general' && given.A.length <= (options.order ?? Infinity);
  const own = isOwn ? [() => planForGiven(family, given, options)] : [];
  if (isOwn && showsStates(given)) return own;
  const levels = form === 'general' || form === 'compartmental' ? [true, false] : [true];
  return [...levels.map((isThorough) => () => planForTransfer(family, request, isThorough)), ...own];
}

/** Piece 2i is interval i, and piece 2i + 1 is root i. */
class Pieces {
  readonly cells: Cells;
  readonly statuses: Status[];
  private readonly verdicts = new Map<number, Status>();

  constructor(
    private readonly family: Family,
    private readonly plan: Plan,
    private readonly judge: Judge,
  ) {
    this.cells = new Cells(plan, family.undefinedAt);
    this.statuses = Array.from({ length: 2 * this.cells.roots.length + 1 }, (_, piece) => {
      if (this.isUndefined(piece)) return 'undecided';
      const status = statusOf(plan, (condition) => this.truth(condition, piece));
      const isSpecial = piece % 2 === 1 && this.cells.order([...plan.degenerate, ...plan.cancelling], piece >> 1) > 0;
      return isSpecial && status === 'undecided' ? this.verdict(piece, true) : status;
    });
  }

  private truth(condition: Condition, piece: number): boolean | undefined {
    return piece % 2 === 0 ? this.cells.inInterval(condition, piece >> 1) : this.cells.atRoot(condition, piece >> 1);
  }

  private isUndefined(piece: number): boolean {
    return piece % 2 === 1 && this.cells.order(this.cells.undefinedAt, piece >> 1) > 0;
  }

  private valueIn(piece: number): Rational | undefined {
    return piece % 2 === 0 ? this.cells.sample(piece >> 1) : this.cells.roots[piece >> 1].exact;
  }

  verdictAt(k: Rational, isHard = false): Status {
    const { family } = this;
    if (family.body?.initial.some(({ value }) => Q.isNegative(numberAt(value, k)))) return 'form-fails';
    const target = family.targetAt(k);
    return target ? this.judge(target, family.body && family.systemAt(family.body.matrices, k), isHard) : 'undecided';
  }

  private verdict(piece: number, isHard = false): Status {
    const k = this.isUndefined(piece) ? undefined : this.valueIn(piece);
    const status = this.verdicts.get(piece) ?? (k ? this.verdictAt(k, isHard) : 'undecided');
    this.verdicts.set(piece, status);
    return status;
  }

  /** The first and the last piece of each stretch of one status. */
  private runs(): [number, number][] {
    const starts = this.statuses.flatMap((status, piece) => (status === this.statuses[piece - 1] ? [] : [piece]));
    return starts.map((start, k) => [start, (starts[k + 1] ?? this.statuses.length) - 1]);
  }

  /** Asks the engine at both ends of each stretch and just inside them. False where one was not confirmed. */
  confirm(): boolean {
    let isConfirmed = true;
    for (const [first, last] of this.runs()) {
      const status = this.statuses[first];
      const probes = [first, first + (first % 2), last - (last % 2), last].filter(
        (piece) => first <= piece && piece <= last && this.valueIn(piece),
      );
      if (status === 'undecided' || probes.length === 0) continue;
      const verdicts = probes.map((piece) => this.verdict(piece));
      const isSound = verdicts.includes(status) && verdicts.every((verdict) => verdict === status || verdict === 'undecided');
      if (!isSound) this.statuses.fill('undecided', first, last + 1);
      for (const piece of probes) if (piece % 2 === 1 && this.verdict(piece) !== status) this.statuses[piece] = 'undecided';
      isConfirmed &&= isSound;
    }
    return isConfirmed;
  }

  /** The conditions that make a rule hold in one piece and fail in another. */
  private turning(rule: Rule, holding: number, failing: number): Condition[] {
    const at = (piece: number): boolean | undefined => truthOf(rule, (condition) => this.truth(condition, piece));
    if (at(holding) === false || at(failing) !== false) return [];
    const parts = 'all' in rule ? rule.all : 'any' in rule ? rule.any : undefined;
    return parts ? parts.flatMap((part) => this.turning(part, holding, failing)) : conditionsIn(rule);
  }

  private conditionAt(piece: number): string {
    const { plan, cells, statuses } = this;
    const i = piece >> 1;
    if (this.isUndefined(piece)) return 'the formulas divide by 0';
    const pairs = [
      [piece - 1, piece + 1],
      [piece + 1, piece - 1],
      [piece, piece + 1],
      [piece, piece - 1],
      [piece - 1, piece],
    ].filter(([a, b]) => statuses[a] !== statuses[b]);
    for (const rule of [...plan.necessary.map((each) => each.rule), plan.sufficient]) {
      for (const [holding, failing] of pairs) {
        const found = this.turning(rule, holding, failing).find(({ critical }) => cells.order(critical, i) > 0);
        const isCancelled =
          holding === piece && cells.order(plan.cancelling, i) > 0 && statuses[piece - 1] === statuses[piece + 1];
        if (found && !isCancelled) return found.describe(cells.roots[i], failing % 2 === 0 ? this.valueIn(failing) : undefined);
      }
    }
    if (cells.order(plan.degenerate, i) > 0) return 'a degree drops';
    if (cells.order(plan.cancelling, i) === 0) return 'several conditions meet';
    const isZero = this.family.transfer.flat().every((entry) => vanishesAt(contentOf(entry), cells.roots[i]));
    return isZero ? 'the transfer is 0' : 'a zero cancels a pole';
  }

  partition(): Partition {
    const [boundaries, between]: [Boundary[], Status[]] = [[], [this.statuses[0]]];
    this.cells.roots.forEach((root, i) => {
      const [below, status, above] = this.statuses.slice(2 * i, 2 * i + 3);
      if (below === status && status === above) return;
      const value = valueAt(P.X, root, BITS_OF_AN_END);
      boundaries.push({ value, isExact: root.exact !== undefined, status, condition: this.conditionAt(2 * i + 1) });
      between.push(above);
    });
    return { boundaries, between };
  }
}

/** `judge` answers the request without its tolerance, unless there is a body. */
export function rangesOf(family: Family, request: Request, judge: Judge, budget: number): ValueRanges {
  const { name, present, body } = family;
  const [plans, notes] = [plansOf(family, request), new Array<string>()];
  const cut = (plan: () => Plan): Pieces => new Pieces(family, plan(), judge);
  let pieces: Pieces | undefined;
  let isSimpler = false;
  for (const plan of plans.slice(0, -1)) {
    pieces ??= within(budget, SHARE_OF_A_PLAN, () => cut(plan));
    isSimpler ||= !pieces;
  }
  pieces ??= cut(plans[plans.length - 1]);
  if (isSimpler && pieces.statuses.includes('undecided')) notes.push(SIMPLER);
  if (!pieces.confirm()) notes.push('A range that a second check did not confirm is left undecided.');
  if (request.options.tolerance && !body) {
    for (const [piece, status] of pieces.statuses.entries()) if (status !== 'realized') pieces.statuses[piece] = 'undecided';
    notes.push('Under a tolerance, a model nearby may do where the exact one does not, so no range is refused.');
  }
  const partition = pieces.partition();
  const near = statusAt(partition, present) === 'realized' ? undefined : nearestThatWorks(partition, present);
  const suggestion = near && pieces.verdictAt(near) === 'realized' ? near : undefined;
  return { name, present, ...partition, isOfBody: body !== undefined, suggestion, notes };
}
