/** The state of the search for one strictly proper transfer, and the loop over its stages. */
import * as M from '../../algebra/matrix.js';
import { stepsSpent } from '../../algebra/steps.js';
import { MOST_RESULT_STATES } from '../../verdicts/verdict.js';
import { throughDelayedInputs } from '../forms/delayed/inputs.js';
import type { Step } from '../../verdicts/verdict.js';
import { transposeSystem } from '../../systems/connect.js';
import { orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { hasDelay, hasDelayInLoop, transposeTransfer } from '../../systems/transfer.js';
import type { Transfer } from '../../systems/transfer.js';
import { lowerBound } from './bounds/index.js';
import { Incumbent, outcomeOf } from './candidate.js';
import type { Candidate } from './candidate.js';
import { Meter } from './budget.js';
import type { SearchContext } from './budget.js';
import { independentParts, realizeApart } from './splits/parts.js';

/** Entries with so many characters are worth a quick second search at the same order. */
const LONG_ENTRY = 12;

export interface SearchStage {
  readonly name: string;
  /** Its most steps, as a share of those of the task. A stage leaves what it does not use to the later ones. */
  readonly share: number;
  applies(task: SearchTask): boolean;
  /** Offers what it finds to the task's incumbent. */
  run(task: SearchTask, steps: number): unknown;
}

export class SearchTask {
  readonly incumbent = new Incumbent();
  readonly bound: number;
  /** Whether a denominator has a delay. Other delays have been turned into inputs. */
  readonly hasLoop: boolean;
  /** Where there is no delay and one input, or else one output: the transfer as a single column. */
  readonly column?: Transfer;
  private readonly shared = new Map<unknown, unknown>();

  constructor(
    readonly transfer: Transfer,
    readonly search: Search,
  ) {
    const { entries } = transfer;
    this.bound = lowerBound(transfer);
    this.hasLoop = hasDelayInLoop(transfer);
    if (!this.hasLoop)
      this.column = M.width(entries) === 1 ? transfer : entries.length === 1 ? transposeTransfer(transfer) : undefined;
  }

  /** The order needs no more lowering. */
  get isDone(): boolean {
    return this.incumbent.order <= (this.search.context.hasty ? MOST_RESULT_STATES : this.bound);
  }

  /** Nor do the numbers need shortening. */
  get isSettled(): boolean {
    return this.isDone && (this.search.context.hasty || this.incumbent.entryLength <= LONG_ENTRY);
  }

  get hasLongEntry(): boolean {
    return !this.search.context.hasty && this.incumbent.longestEntry > LONG_ENTRY;
  }

  /** A larger budget buys more starts as well as more steps. */
  trials(usual: number): number {
    return Math.ceil(usual * this.search.context.budgetRatio);
  }

  /** A model that several stages need, made when it is first asked for. */
  once<T>(make: (task: SearchTask) => T): T {
    if (!this.shared.has(make)) this.shared.set(make, make(this));
    return this.shared.get(make) as T;
  }

  /** Offers a realization of `column`, or of the transfer where that is undefined. */
  offerColumn(system: StateSpace | undefined, ...steps: Step[]): boolean {
    const isTransposed = this.column !== undefined && this.column !== this.transfer;
    return this.incumbent.offer(system && isTransposed ? transposeSystem(system) : system, ...steps);
  }
}

export class Search {
  readonly meter = new Meter();
  private depth = 0;

  constructor(
    readonly context: SearchContext,
    private readonly stages: readonly SearchStage[],
  ) {}

  /** The best positive realization of a strictly proper transfer that is found in so many steps. */
  realize(transfer: Transfer, steps: number): Candidate | undefined {
    if (hasDelay(transfer) && !hasDelayInLoop(transfer)) {
      const outcome = throughDelayedInputs(transfer, (expanded) => outcomeOf(this.realize(expanded, steps)));
      return outcome.status === 'built' ? outcome : undefined;
    }
    const parts = independentParts(transfer);
    const isWhole = parts.length === 1 && parts[0].outputs.length * parts[0].inputs.length === transfer.entries.flat().length;
    const found = isWhole ? this.runStages(transfer, steps) : realizeApart(transfer, parts, steps, this);
    return found && orderOf(found.system) <= MOST_RESULT_STATES ? found : undefined;
  }

  private runStages(transfer: Transfer, steps: number): Candidate | undefined {
    const start = stepsSpent();
    const task = this.meter.within(steps, () => new SearchTask(transfer, this));
    if (!task || task.bound > MOST_RESULT_STATES) return undefined;
    this.depth++;
    try {
      for (const [index, stage] of this.stages.entries()) {
        const allowed = Math.min(stage.share * steps, steps - (stepsSpent() - start));
        this.meter.within(Math.max(allowed, 0), () => {
          if (!stage.applies(task)) return;
          if (this.depth === 1) this.context.progress(`Trying: ${stage.name}`, (index + 1) / (this.stages.length + 1));
          stage.run(task, allowed);
        });
      }
    } finally {
      this.depth--;
    }
    return task.incumbent.best;
  }
}
