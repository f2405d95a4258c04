/** The smallest result found among the models within the tolerance. */
import { counted } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { applySimilarity } from '../../systems/connect.js';
import { restoreEntries, restoreSystem } from '../../systems/delays/surrogates.js';
import { asCompartments } from '../../systems/scaling/index.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem, StateSpace } from '../../systems/state-space.js';
import { domainOf } from '../../systems/target.js';
import { driftFrom } from '../../systems/tolerance/drift.js';
import { isProper } from '../../systems/transfer.js';
import type { AnyTransfer, Transfer } from '../../systems/transfer.js';
import { transferOf } from '../../systems/transfer-of.js';
import type { Step } from '../../verdicts/verdict.js';
import type { Built, Outcome } from '../forms/form.js';
import { withTransfer } from '../problem.js';
import type { Problem, Services } from '../problem.js';
import { hasDiscreteDelays } from '../search/bounds/least-order.js';
import { approximateByCone } from '../search/cone/index.js';
import { within } from '../search/budget.js';
import { trim } from '../search/tidy.js';
import type { Fit } from './fit/descend.js';
import { FINEST_HANKEL, Fitter, MOST_FITTED } from './fit/index.js';
import { toModel, toSystem } from './fit/model.js';
import type { FreeEntries } from './fit/model.js';
import { samplesOf } from './fit/samples.js';
import { withJoinedRoots } from './noise.js';
import { leastOrderWithin, ratesIn } from './proofs.js';
import { settle } from './result.js';
import { withProperPart } from './subject.js';
import { balanceOf, digitsOf, modelOf, shapeOf, SHARES } from './task.js';
import type { ToleranceTask } from './task.js';
import { inShortUnits } from './units.js';

/** Of the tolerance: the rest is for what the samples miss, and for rounding. */
const GOAL = 0.9;
/** The same for a cone. It measures the Hankel norm of the whole error, which is a few times less than an entry's peak error. */
const CONE_GOAL = 0.15;
/** A fit of the entries mostly mends a cone's system that misses that goal by up to this factor. */
const CONE_SLACK = 20;
/** Of the budget. One start at order 30 takes most of this. */
const CONE_SHARE = 0.6;
/** How many states beyond the least one long fit takes. */
const SPARE_STATES = 3;
/** Below this, the round-off of floats is all that samples would show. */
const FINEST_SAMPLED = 1e-13;
/** A fit's numbers keep so many digits beyond the tolerance's, and at most those of a float, until they are shortened. */
const [GUARD_DIGITS, FLOAT_DIGITS] = [6, 17];
/** The same for the roots of a polynomial that are joined. */
const ROOT_GUARD_DIGITS = 3;
/** The rates that a bound on the order falls back on, where all of them cost too much. */
const FEW_RATES = 5;
/** Beyond this order a fitted result gets more steps for its proof, which grows with its entries. Without them it would be lost. */
const QUICKLY_PROVED = 12;

const CONE: Step = {
  title: 'An invariant cone',
  text: 'The states are the edges of a cone that holds the inputs, that the dynamics never leave, and on which no output is negative. Such a cone was fitted numerically.',
  source: 'Ohta, Maeda and Kodama (1984)',
};

/** A positive system with fewer states than `below` that floats find within the tolerance. Its numbers are long, and nothing is proved. */
export function coneWithin(
  transfer: Transfer,
  tolerance: Rational,
  below: number,
  budget: number,
  slack = 1,
): StateSpace | undefined {
  const limits = { goal: CONE_GOAL * Q.toFloat(tolerance), slack, below, steps: CONE_SHARE * budget * 1e6 };
  return within(budget, 1, () => approximateByCone(transfer, limits));
}

function fitted(order: number): Step {
  const text = `The entries of a model with ${counted(order, 'state')} were fitted to the frequency response, and held to the signs of a positive system.`;
  return { title: 'Fit', text };
}

/** No model within the tolerance has fewer states. A fitter knows the poles that prove most. */
export function provedOrder({ target, subject, tolerance, budget }: ToleranceTask, fitter?: Fitter): number {
  if (target.kind === 'polynomial') return P.degree(target.polynomial);
  if (!subject) return 0;
  const boundFrom = (rates: () => number[]): number | undefined =>
    within(budget, SHARES.exact, () => leastOrderWithin(subject, tolerance, rates()));
  const { truncation, leastOrder = 0 } = fitter ?? {};
  if (!truncation || Q.toFloat(tolerance) < FINEST_HANKEL) return boundFrom(() => ratesIn(subject)) ?? 0;
  const main = (count: number) => (): number[] => truncation.poles(count).map(({ re, im }) => Math.hypot(re, im));
  // Each rate counts for every input and output, so fewer will do where all of them cost too much.
  return boundFrom(main(leastOrder)) ?? boundFrom(main(Math.min(leastOrder >> 1, FEW_RATES))) ?? 0;
}

/** Keeps the best result, as one method after another is tried. */
export class ToleranceSearch {
  best?: Built<AnySystem>;
  /** Proved for every model within the tolerance. */
  readonly lowerBound: number;
  /** Where floats say that the search can start. */
  readonly leastOrder: number;
  private readonly fitter?: Fitter;
  private readonly drift?: (system: AnySystem) => string | undefined;
  private nextOrder: number;

  /** With `keepsShape`, only results with the system's peak and slowest time constant count. */
  constructor(
    private readonly task: ToleranceTask,
    private readonly services: Services,
    private readonly keepsShape = false,
  ) {
    const { transfer, target, subject, tolerance, budget } = task;
    const isSampled = subject && Q.toFloat(tolerance) >= FINEST_SAMPLED;
    const samples = isSampled ? within(budget, SHARES.exact, () => samplesOf(subject)) : undefined;
    this.drift = transfer && driftFrom(transfer, target.scale);
    const goal = GOAL * Q.toFloat(tolerance);
    this.fitter =
      samples &&
      within(budget, SHARES.exact, () => new Fitter(samples, goal, shapeOf(task.request), SHARES.order * budget * 1e6));
    this.lowerBound = provedOrder(task, this.fitter);
    this.nextOrder = this.leastOrder = Math.max(this.fitter?.leastOrder ?? 0, this.lowerBound);
  }

  get order(): number {
    return this.best ? orderOf(this.best.system) : Infinity;
  }

  /** Only fewer states displace a result. Rounding never costs one its shape in time. */
  offer(candidate: Outcome<AnySystem>): void {
    if (candidate.status !== 'built' || orderOf(candidate.system) >= this.order) return;
    const { task, services, fitter } = this;
    const hasShape = (system: AnySystem): boolean => !within(task.budget, SHARES.exact, () => this.drift?.(system));
    const growth = candidate.rounded ? Math.max(orderOf(candidate.system) / QUICKLY_PROVED, 1) ** 2 : 1;
    const settled = within(task.budget, Math.min(growth * SHARES.settle, 1), () => {
      let isFaithful = candidate.rounded ? undefined : true;
      const hadShape = (): boolean => (isFaithful ??= hasShape(candidate.system));
      const allows = (system: AnySystem): boolean => services.accepts(task, system) && (hasShape(system) || !hadShape());
      return !this.keepsShape || hadShape() ? settle(task, candidate, allows, fitter?.samples) : undefined;
    });
    this.best = settled ?? (candidate.rounded ? this.best : candidate);
  }

  /** The form's own result for a system nearby. */
  private offerNeighbour(neighbour: Problem, step: Step): void {
    const found = this.services.exactly({ ...neighbour, budget: SHARES.exact * neighbour.budget });
    if (found.status === 'built') this.offer({ ...found, rounded: true, steps: [step, ...found.steps] });
  }

  /** For a transfer in the delays of the subject. */
  private offerTransfer({ domain, entries }: Transfer, step: (entries: AnyTransfer['entries']) => Step): void {
    const own = this.task.surrogates ? restoreEntries(entries, this.task.surrogates) : entries;
    if (own) this.offerNeighbour(withTransfer(this.task, { domain, entries: own }), step(own));
  }

  private offerModel(model: FreeEntries | undefined, step?: Step): void {
    const digits = Math.min(digitsOf(this.task.tolerance) + GUARD_DIGITS, FLOAT_DIGITS);
    if (this.fitter && model) this.offerSystem(trim(toSystem(this.fitter.samples, model, digits)), step);
  }

  /** Positive matrices that were fitted to the subject's proper part, in its delays. */
  private offerSystem(system: StateSpace, step = fitted(orderOf(system))): void {
    const { subject, request } = this.task;
    if (!subject) return;
    const [balance, { similarity }] = [balanceOf(request), request.options];
    if (balance === 'none' || !isProper(subject.transfer)) {
      const proper = transferOf(system);
      if (proper) this.offerTransfer(withProperPart(subject, proper), () => step);
      return;
    }
    const scaled = orderOf(system) === 0 ? system : balance === 'mass' ? inShortUnits(system) : asCompartments(system);
    if (!scaled || (similarity && similarity.length !== orderOf(scaled))) return;
    this.offerRestored(similarity ? applySimilarity(scaled, similarity) : scaled, step);
  }

  private offerRestored(system: StateSpace, step: Step): void {
    const { surrogates } = this.task;
    const restored = surrogates ? restoreSystem(system, surrogates) : system;
    if (restored) this.offer({ status: 'built', system: restored, rounded: true, steps: [step] });
  }

  private offerFit(fit?: Fit, step?: Step): void {
    for (const model of (fit && this.fitter?.thin(fit)) ?? []) {
      this.offerModel(model, step);
      if (this.order <= model.order) return;
    }
  }

  joinRoots(): void {
    const { target, tolerance, budget } = this.task;
    if (target.kind !== 'polynomial') return;
    const step = { title: 'Repair', text: 'Roots that round-off had moved off the real axis were joined on it.' };
    const digits = digitsOf(tolerance) + ROOT_GUARD_DIGITS;
    within(budget, SHARES.fits, () => {
      for (const polynomial of withJoinedRoots(domainOf(target), P.monic(target.polynomial), tolerance, digits))
        if (!this.best) this.offerNeighbour({ ...this.task, target: { ...target, polynomial } }, step);
    });
  }

  offerWithoutNoise(transfer: Transfer): void {
    const text = 'Coefficients too small to matter within the tolerance were left out of the transfer.';
    within(this.task.budget, SHARES.fits, () => this.offerTransfer(transfer, (formula) => ({ title: 'Repair', text, formula })));
  }

  /**
   * Fits an invariant cone, which finds the many flows of a large model where a fit of the entries loses its way. With
   * `prunes`, states are taken out before any work goes into its numbers. True if it gains.
   */
  fitCone(prunes: boolean): boolean {
    const { fitter, task, order } = this;
    if (!fitter || order <= this.leastOrder || shapeOf(task.request) !== 'any') return false;
    const { subject } = fitter.samples;
    // A named form is built from the fitted proper part. `general` can take matrices with derivatives as they are.
    const hasDerivatives = task.request.form === 'general' && !task.request.options.similarity && !isProper(subject.transfer);
    const entries = hasDerivatives ? subject.transfer.entries : M.map(subject.parts, (part) => part?.proper ?? F.ZERO);
    for (const slack of hasDerivatives ? [1] : [CONE_SLACK, 1]) {
      const system = coneWithin({ ...subject.transfer, entries }, task.tolerance, order, task.budget, slack);
      if (!system) break;
      within(task.budget, 1, () => {
        if (hasDerivatives) return this.offerRestored(system, CONE);
        const model = toModel(system);
        const fit = fitter.from(model);
        if (prunes) this.offerBelow(fitter, fit?.model ?? model);
        if (model.order < this.order) this.offerFit(fit, CONE);
        if (model.order < this.order) this.offerModel(model, CONE);
      });
      if (this.order < order) return true;
    }
    return false;
  }

  /** Fits at each order in turn, from the least that can do, until one is accepted. */
  climb(most: number): void {
    const { fitter } = this;
    within(this.task.budget, SHARES.fits, () => {
      while (fitter && this.nextOrder <= Math.min(most, this.order - 1, MOST_FITTED)) this.offerFit(fitter.at(this.nextOrder++));
    });
  }

  /** One long try at a few states more than the least, where a fit has room to move. Pruning can take them out again. */
  persist(): void {
    const { fitter, task } = this;
    const order = this.leastOrder + SPARE_STATES;
    if (fitter && order < this.order) this.offerFit(within(task.budget, SHARES.fits, () => fitter.persistAt(order)));
  }

  /** Takes states out of the best result, or out of separate models of the entries, while the rest can make up for them. */
  prune(): void {
    const { fitter, best, task } = this;
    if (!fitter || this.order <= this.leastOrder) return;
    const { parts } = fitter.samples.subject;
    const isPlain = best && !best.system.E && !hasDiscreteDelays(best.system) && this.order <= 2 * MOST_FITTED;
    const start = within(task.budget, SHARES.fits, () => {
      if (isPlain) return modelOf(task, best.system);
      return parts.length * M.width(parts) > 1 ? fitter.entryByEntry() : undefined;
    });
    if (!isPlain) within(task.budget, SHARES.fits, () => this.offerModel(start));
    if (start) this.offerBelow(fitter, start);
  }

  private offerBelow(fitter: Fitter, start: FreeEntries): void {
    let smallest: Fit | undefined;
    within(this.task.budget, SHARES.fits, () => {
      const below = (model: FreeEntries): Fit | undefined => (model.order > this.leastOrder ? fitter.below(model) : undefined);
      for (let fit = below(start); fit; fit = below(fit.model)) smallest = fit;
    });
    within(this.task.budget, SHARES.fits, () => this.offerFit(smallest));
  }
}
