import { orderOf } from '../systems/state-space.js';
import type { StateSpace } from '../systems/state-space.js';
import { nonzeroEntries, reduce, writtenLength } from './tidy.js';

/** A positive realization of a strictly proper transfer, and a sentence on where it came from. */
export interface Candidate {
  readonly system: StateSpace;
  readonly method: string;
}

/** Keeps the best candidate so far: the lowest order, and then the shortest numbers. */
export class Contest {
  best?: Candidate;
  private length = Infinity;

  get order(): number {
    return this.best ? orderOf(this.best.system) : Infinity;
  }

  /** The mean number of characters in an entry. */
  get entryLength(): number {
    return this.best ? this.length / Math.max(nonzeroEntries(this.best.system).length, 1) : Infinity;
  }

  enter(found: StateSpace | undefined, method: string): boolean {
    if (!found) return false;
    const system = reduce(found);
    const length = orderOf(system) > this.order ? Infinity : writtenLength(nonzeroEntries(system));
    if (orderOf(system) < this.order || length < this.length) [this.best, this.length] = [{ system, method }, length];
    return true;
  }
}
