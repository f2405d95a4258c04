import type { CancellationToken, Range, TextEdit } from 'vscode-languageserver';
import { stepsSpent } from '../../algebra/steps.js';
import { DEFAULT_BUDGET } from '../../engine/index.js';
import type { Answer, Job, Lookup, Verdict } from '../../engine/index.js';
import { QUICK_STEPS } from '../../jobs/scheduler.js';
import type { Asker, Scheduler } from '../../jobs/scheduler.js';
import type { Analysis, Subject } from '../../language/analysis.js';
import { contains } from '../../language/diagnostic.js';
import type { Edit, Span } from '../../language/diagnostic.js';
import { DEFAULT_FORM } from '../../language/models/requests.js';
import { spanOf } from '../../language/nodes.js';
import { cancellation, contentModified } from '../connection/gate.js';

/** So many new answers may gather before the unused ones are dropped. Dropping them at each edit would take a tenth of its time. */
const STALE_ANSWERS = 20;

/** One version of an open file: its analysis, the answers that it has, and those that it waits for. */
export class Revision implements Asker {
  readonly urgent = new Map<string, Job>();
  readonly spare = new Map<string, Job>();
  /** The shared cache is bounded, and must not drop what an open file shows. */
  private answers = new Map<string, Answer>();
  /** How many `answers` may gather over edits before those that no version asks for any more are dropped. */
  private mostAnswers?: number;
  /** Those from before the last dropping, so that a file may have more systems than that cache holds. */
  private inherited?: ReadonlyMap<string, Answer>;
  private readonly waiters = new Set<() => void>();
  private isClosed = false;

  constructor(
    readonly uri: string,
    readonly version: number,
    readonly analysis: Analysis,
    private readonly scheduler: Scheduler,
    private readonly onAnswer: () => void,
    /** Its statements have moved to the tree of a later text, so they are no longer where it has them. */
    readonly isSuperseded: () => boolean,
  ) {}

  /** Never blocks for long: what it cannot find in about `steps` it leaves to the scheduler, and returns undefined for. */
  lookup(need: 'urgent' | 'spare', steps = QUICK_STEPS, onMiss?: (job: Job) => void): Lookup {
    let left = steps;
    return ((job: Job) => {
      const known = this.answers.get(job.key);
      if (known) return known;
      const before = stepsSpent();
      const answer = this.inherited?.get(job.key) ?? (left > 0 ? this.scheduler.quickly(job) : this.scheduler.known(job));
      left -= Math.abs(stepsSpent() - before);
      if (answer) this.answers.set(job.key, answer);
      else {
        onMiss?.(job);
        this.want(need, job);
      }
      return answer ?? this.firstResult(need, job);
    }) as Lookup;
  }

  /** Gives only the answers that are there already, and asks for no other. */
  peek(onMiss: () => void): Lookup {
    return ((job: Job) =>
      this.answers.get(job.key) ?? this.inherited?.get(job.key) ?? this.scheduler.known(job) ?? onMiss()) as Lookup;
  }

  /** While a search tries lower orders, the first verified result stands in for its answer. */
  private firstResult(need: 'urgent' | 'spare', job: Job): Answer | undefined {
    if (job.kind !== 'solve' || job.request.form !== DEFAULT_FORM || job.request.structure || !this.scheduler.isLong(job))
      return undefined;
    const { order, tolerance } = job.request.options;
    if (order !== undefined || tolerance) return undefined;
    // A larger budget lets each stage try longer, which would only put off the first result.
    const budget = Math.min(job.budget, DEFAULT_BUDGET);
    const hasty = { ...job, budget, key: `${job.key} hasty`, request: { ...job.request, hasty: true } };
    const first = (this.answers.get(hasty.key) ?? this.scheduler.known(hasty)) as Verdict | undefined;
    if (!first) this.want(need, hasty);
    return first?.status === 'realized' ? { ...first, improving: true } : undefined;
  }

  private want(need: 'urgent' | 'spare', job: Job): void {
    if (this.isClosed) return;
    this[need].set(job.key, job);
    this.scheduler.attend(this);
  }

  /** The result of `work` once it has had every answer that it asks for. Undefined if the text changes, or `patienceMs` run out, first. */
  async complete<T>(work: (lookup: Lookup) => T, token?: CancellationToken, patienceMs?: number): Promise<T | undefined> {
    let isStopped = false;
    const stopped = new Promise((resolve) => {
      token?.onCancellationRequested(resolve);
      if (patienceMs) setTimeout(resolve, patienceMs);
    }).then(() => (isStopped = true));
    while (!this.isClosed && !this.isSuperseded() && !isStopped) {
      const missing: string[] = [];
      const result = work(this.lookup('urgent', QUICK_STEPS, (job) => missing.push(job.key)));
      if (missing.length === 0) return result;
      const arrived = new Promise<void>((resolve) => {
        const check = (): void => {
          while (missing.length > 0 && this.answers.has(missing[missing.length - 1])) missing.pop();
          if (missing.length > 0 && !this.isClosed) return;
          this.waiters.delete(check);
          resolve();
        };
        this.waiters.add(check);
      });
      await Promise.race([arrived, stopped]);
      if (token?.isCancellationRequested) throw cancellation();
    }
    return undefined;
  }

  /** Waits a while for what a view would show. Ends the request if the text changes meanwhile. */
  async prepare<T>(
    work: (lookup: Lookup) => T,
    token: CancellationToken | undefined,
    patienceMs: number,
  ): Promise<T | undefined> {
    const result = await this.complete(work, token, patienceMs);
    if (this.isSuperseded()) throw contentModified();
    return result;
  }

  receive(job: Job, answer: Answer): void {
    this.answers.set(job.key, answer);
    for (const wanted of [this.urgent, this.spare]) wanted.delete(`${job.key} hasty`);
    for (const check of this.waiters) check();
    this.onAnswer();
  }

  /** A search that a view asked for goes on in the `next` version, unless its statement has changed. */
  close(next?: Revision): void {
    this.isClosed = true;
    const most = this.mostAnswers ?? this.answers.size + STALE_ANSWERS;
    if (next && this.answers.size > most) next.inherited = this.answers;
    else if (next) [next.answers, next.mostAnswers] = [this.answers, most];
    for (const { solve } of (this.spare.size > 0 && next?.analysis.subjects) || []) {
      if (this.spare.has(solve.key)) next?.want('spare', solve);
    }
    this.scheduler.dismiss(this);
    for (const check of this.waiters) check();
  }

  rangeOf(span: Span): Range {
    return this.analysis.lines.rangeOf(span);
  }

  textEdits(edits: readonly Edit[]): TextEdit[] {
    return edits.map((edit) => ({ range: this.rangeOf(edit), newText: edit.text }));
  }

  subjectAt(offset: number): Subject | undefined {
    return this.analysis.subjects.find(({ statement }) => contains(spanOf(statement), offset));
  }
}
