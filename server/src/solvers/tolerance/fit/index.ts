/** The search in floats for a positive model near a transfer. It only proposes. */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import { seededRandom } from '../../../algebra/random.js';
import { attempt } from '../../../algebra/steps.js';
import { errorsOf } from '../../../fitting/frequency-response.js';
import { largest } from '../../../fitting/minimax.js';
import { subjectOf } from '../subject.js';
import { descend, polished, thinned, without } from './descend.js';
import type { Fit } from './descend.js';
import { errorOf, residualsOf } from './model.js';
import type { FreeEntries } from './model.js';
import { samplesOf } from './samples.js';
import type { Samples } from './samples.js';
import { opened, sideBySide, startAt, withoutState, withTwin } from './starts.js';
import type { Shape } from './starts.js';
import { truncationOf } from './truncation.js';
import type { Truncation } from './truncation.js';

/** Past this, one step of a fit costs what the whole search may. */
export const MOST_FITTED = 24;
/** Hankel singular values below this are the round-off of the Gramian. */
export const FINEST_HANKEL = 1e-7;
const RANDOM_STARTS = 8;
/** So many of the states that are missed least are tried for removal. */
const STATES_TRIED = 3;
/** The orders that are tried for a single entry, from its least on. They share the steps of one order. */
const ORDERS_PER_ENTRY = 4;
/** A model that is nearly right gets the steps of so many orders, since it is large and there is no other. */
const MENDING = 4;
/** Of the steps of one order. */
const POLISHING = 0.3;
/** An error that has grown by no more than this factor is nearly as small. */
const NEARLY = 1.25;

export class Fitter {
  readonly truncation?: Truncation;
  /** By order, the closest model so far. */
  private readonly closest = new Map<number, Fit>();
  private readonly random = seededRandom(11);

  constructor(
    readonly samples: Samples,
    /** The relative error to stay within. */
    private readonly goal: number,
    /** The most general shape that is of use. */
    private readonly shape: Shape,
    /** What the fits at one order may take. */
    private readonly steps: number,
  ) {
    this.truncation = truncationOf(samples);
  }

  /** No model with fewer states is within the goal, as far as floats can tell. */
  get leastOrder(): number {
    return this.truncation?.values.filter((value) => value > Math.max(this.goal, FINEST_HANKEL)).length ?? 0;
  }

  private *starts(order: number, isRetry = false): Generator<FreeEntries> {
    const { samples, random, shape } = this;
    const known = this.truncation?.poles(order) ?? [];
    if (order > 0 && known.length === 0) return;
    const poles = indices(order).map((k) => known[k] ?? { re: known[k % known.length].re * (1 + random()), im: 0 });
    if (!isRetry) yield startAt(samples, poles, 'parallel', random);
    if (order < 2) return;
    if (!isRetry) yield startAt(samples, poles, shape === 'parallel' ? shape : 'chain', random);
    if (shape !== 'any') return yield startAt(samples, poles, shape, random);
    const [own, smaller] = [order, order - 1].map((each) => this.closest.get(each));
    if (own) yield opened(samples, own.model);
    for (let k = 0; k < RANDOM_STARTS; k++)
      yield smaller && k % 2 === 1 ? withTwin(samples, smaller.model, random) : startAt(samples, poles, shape, random);
  }

  private firstWithin(starts: Iterable<FreeEntries>, steps = this.steps): Fit | undefined {
    return attempt(steps, () => {
      for (const start of starts) {
        const fit = descend(this.samples, start, this.goal);
        if (fit.error < (this.closest.get(start.order)?.error ?? Infinity)) this.closest.set(start.order, fit);
        if (fit.error <= this.goal) return fit;
      }
      return undefined;
    });
  }

  at(order: number): Fit | undefined {
    return order <= MOST_FITTED ? this.firstWithin(this.starts(order)) : undefined;
  }

  /** Again, without the simpler shapes, and on all the steps that the caller has. */
  persistAt(order: number): Fit | undefined {
    return order <= MOST_FITTED ? this.firstWithin(this.starts(order, true), Infinity) : undefined;
  }

  /** A model that another method has proposed, moved to within the goal. */
  from(start: FreeEntries): Fit | undefined {
    return this.firstWithin([start], MENDING * this.steps);
  }

  private *eliminations(model: FreeEntries): Generator<FreeEntries> {
    const { samples } = this;
    const ranked = indices(model.order)
      .map((state) => withoutState(samples, model, state))
      .map((start) => ({ start, error: largest(errorsOf(residualsOf(samples, start))) }))
      .sort((a, b) => a.error - b.error);
    for (const { start } of ranked.slice(0, STATES_TRIED)) yield start;
    for (const { start } of ranked.slice(0, STATES_TRIED)) yield opened(samples, start);
  }

  /** A model with one state less than this one. */
  below(model: FreeEntries): Fit | undefined {
    return this.firstWithin(this.eliminations(without(model)));
  }

  /** Each entry by itself, since each has its own tolerance. That suits entries with little in common, such as unequal dead times. */
  entryByEntry(): FreeEntries | undefined {
    const { transfer, parts } = this.samples.subject;
    const blocks = [];
    for (const { part, output, input } of M.map(parts, (part, output, input) => ({ part, output, input })).flat()) {
      const subject = part && subjectOf({ ...transfer, entries: [[transfer.entries[output][input]]] });
      if (!subject) continue;
      const single = new Fitter(samplesOf(subject), this.goal, this.shape, this.steps / ORDERS_PER_ENTRY);
      let fit: Fit | undefined;
      for (let more = 0; more < ORDERS_PER_ENTRY && !fit; more++) fit = single.at(single.leastOrder + more);
      if (!fit) return undefined;
      const [model = fit.model] = single.thin(fit);
      blocks.push({ model: without(model), output, input });
    }
    return sideBySide(blocks);
  }

  /**
   * With as few nonzero entries as were found to do. The proof can ask more than the samples, so one that is nearly as
   * close as the fit follows. There is none where an entry of the transfer could not be brought to zero.
   */
  *thin(rough: Fit): Generator<FreeEntries> {
    const { samples, goal, steps } = this;
    const isValid = ({ model }: Fit): boolean => errorOf(samples, model) <= goal;
    const fits = [polished(samples, rough, goal, POLISHING * steps)];
    attempt(steps, () => {
      for (const fit of thinned(samples, fits[0], goal)) fits.push(fit);
    });
    const valid = fits.filter(isValid);
    for (const fit of new Set([valid.at(-1), valid.findLast(({ error }) => error <= NEARLY * fits[0].error)])) {
      const final = fit && polished(samples, fit, goal, POLISHING * steps);
      if (final) yield (isValid(final) ? final : fit).model;
    }
  }
}
