/** The values at which a form's frequency response comes closest to a transfer's. They are proposals, in floats. */
import * as M from '../../../algebra/matrix.js';
import { seededRandom } from '../../../algebra/random.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { attempt, stepsSpent } from '../../../algebra/steps.js';
import { fitLogarithms, objectiveOf } from '../../../fitting/fitter.js';
import type { Parametrization } from '../../../fitting/fitter.js';
import { sampleFrequencies } from '../../../fitting/frequencies.js';
import type { FrequencyPoint } from '../../../fitting/frequencies.js';
import { errorsOf, inFrequency } from '../../../fitting/frequency-response.js';
import { largest, levelErrors } from '../../../fitting/minimax.js';
import { randomStart, rangeOf } from '../../../fitting/starts.js';
import type { LogRange } from '../../../fitting/starts.js';
import { norm } from '../../../numeric/vectors.js';
import type { Objective } from '../../../numeric/nonlinear.js';
import type { TimeScale } from '../../../systems/target.js';
import { nominalOf } from '../../../systems/tolerance/entry.js';
import { hasDelay } from '../../../systems/transfer.js';
import type { Transfer } from '../../../systems/transfer.js';
import { logsOf, shortNumbersNear } from '../equations/settle.js';
import { withDefined } from '../form/algebraic-form.js';
import type { AlgebraicForm } from '../form/algebraic-form.js';
import { freedomOf } from '../form/freedom.js';
import type { Freedom } from '../form/freedom.js';
import { parametrizationOf } from './parametrization.js';

/** What an error may grow to, as a factor and a share of the tolerance: by rounding, by tidying, and between two fits that count as one. */
const GROWTH = { rounding: [1.25, 0.1], tidying: [1.05, 0.01], between: [1.02, 0.01] };
/** A start that does not bring the least error below this share has found nothing new. */
const NEW_FIT = 0.9;
/** Above the range of the starts, so many powers of ten are tried for a value that only needs to be large. */
const DECADES_TRIED = 8;

export interface ResponseFit {
  readonly logs: Float64Array;
  /** The largest at the sampled frequencies, as a share of the peak. */
  readonly error: number;
}

const MOST_FITS = 8;
const MOST_STARTS = 400;
/** The search ends when so many starts in a row have brought nothing new: with a fit in hand, and without. */
const [REPEATS, REPEATS_IN_VAIN] = [16, 60];
/** Of the allowance, for further fits once there is one. */
const SHARE_FOR_OTHERS = 0.1;
/** A fit that misses the tolerance by up to this factor is still levelled, since its error is quoted. */
const NEAR_MISS = 3;
const ROUND_OFF = 1e-14;
/** A value this many e-folds larger stands for infinity. */
const FAR = 25;
/** An undetermined unknown goes to 1 in moves of its logarithm that are short enough for the others to follow. */
const LONGEST_MOVE = 2;
/** A descent on the logarithm of the response finds the valley, and one on its error the bottom. */
const ROUGH = { goal: 1e-6, iterations: 40, stall: 0.9 };
const FINE = { goal: ROUND_OFF, iterations: 100, stall: 0.98 };
/** Fits whose logarithms differ by less than this are one. */
const SAME_LOGARITHM = 0.02;

function grown(error: number, tolerance: number, [factor, share]: readonly number[]): number {
  return factor * error + share * tolerance;
}

/** What rounding and tidying may let an error grow to: a little, so that the best fit stays about the best. */
export function allowedError(error: number, tolerance: number): number {
  return Math.min(tolerance, grown(error, tolerance, GROWTH.rounding));
}

/** An entry that has no contour or no peak of its own takes the outermost and the largest of the others. */
function pointsOf(form: AlgebraicForm, transfer: Transfer, scale?: TimeScale): readonly FrequencyPoint[] {
  const { domain, entries } = transfer;
  const nominals = M.map(entries, (entry) => (F.isZero(entry) ? undefined : nominalOf(domain, entry, scale)));
  const known = nominals.flat().flatMap((nominal) => nominal ?? []);
  const margin = known.map(({ contour }) => contour.margin).reduce(Q.max, Q.ZERO);
  const highest = Math.max(0, ...known.map(({ peak }) => Q.toFloat(peak.low))) || 1;
  const references = M.map(nominals, (nominal, i, j) => ({
    value: entries[i][j],
    contour: nominal?.contour ?? { domain, margin },
    size: Q.toFloat(nominal?.peak.low ?? Q.ZERO) || highest,
  }));
  const isDelayed = hasDelay(transfer) || form.nonzeros.some((nonzero) => nonzero.delay > 0);
  return sampleFrequencies(references, { order: form.order, phases: isDelayed ? 2 : 1 }).points;
}

export class FormFitter {
  private readonly points: readonly FrequencyPoint[];
  private readonly parametrization: Parametrization;
  /** The errors alone, without the residuals of the definitions. */
  private readonly observed: Objective;
  private readonly range: LogRange;

  constructor(
    private readonly form: AlgebraicForm,
    transfer: Transfer,
    scale?: TimeScale,
  ) {
    [this.points, this.parametrization, this.range] = [
      pointsOf(form, transfer, scale),
      parametrizationOf(form),
      rangeOf(transfer),
    ];
    this.observed = objectiveOf({ ...this.parametrization, constraints: undefined }, inFrequency(this.points));
  }

  private errorsAt(logs: Float64Array): Float64Array {
    return errorsOf(this.observed(logs, false).residuals);
  }

  at(logs: Float64Array): ResponseFit {
    return { logs, error: largest(this.errorsAt(logs)) };
  }

  /** At exact values of the unknowns. */
  errorAt(unknowns: readonly Rational[]): number {
    const values = withDefined(this.form, unknowns);
    return values && !values.some(Q.isNegative) ? this.at(logsOf(values)).error : Infinity;
  }

  private refit(
    start: Float64Array,
    held: readonly number[],
    weights?: Float64Array,
    iterations = FINE.iterations,
  ): Float64Array {
    const free = this.form.names.flatMap((_, k) => (held.includes(k) || start[k] === -Infinity ? [] : [k]));
    const objective = objectiveOf(this.parametrization, inFrequency(this.points, { weights }));
    return fitLogarithms(objective, start, { ...FINE, free, iterations }).x;
  }

  private fit(start: Float64Array, tolerance: number, held: readonly number[] = []): ResponseFit {
    const { x, error } = levelErrors(
      this.refit(start, held),
      tolerance,
      (logs) => this.errorsAt(logs),
      (logs, weights, iterations) => this.refit(logs, held, weights, iterations),
      NEAR_MISS * tolerance,
    );
    return { logs: x, error };
  }

  /** Two fits are one if they agree in all that a transfer fixes, or if halfway between them there is one as good. */
  private areAlike(a: ResponseFit, b: ResponseFit, tolerance: number, notFixed: readonly number[]): boolean {
    const gaps = this.form.structure.unknowns.map((_, k) =>
      notFixed.includes(k) || a.logs[k] === b.logs[k] ? 0 : Math.abs(a.logs[k] - b.logs[k]),
    );
    const widest = Math.max(...gaps, 0);
    if (widest < SAME_LOGARITHM) return true;
    const halfway = a.logs.map((log, k) => Math.log((Math.exp(log) + Math.exp(b.logs[k])) / 2));
    const size = ({ logs }: ResponseFit): number => norm(this.errorsAt(logs));
    return (
      size(this.at(this.refit(halfway, [gaps.indexOf(widest)]))) <= grown(Math.max(size(a), size(b)), tolerance, GROWTH.between)
    );
  }

  /** The fits, and such of the others as are new. */
  joined(fits: readonly ResponseFit[], others: readonly ResponseFit[], tolerance: number): ResponseFit[] {
    const all = [...fits];
    for (const next of others) {
      const zeros = this.form.structure.unknowns.flatMap((_, k) => (next.logs[k] === -Infinity ? [k] : []));
      const { undetermined } = freedomOf(this.form, zeros);
      if (all.length < MOST_FITS && !all.some((old) => this.areAlike(old, next, tolerance, undetermined))) all.push(next);
    }
    return all;
  }

  /** With an unknown at zero, and with it every further variable that then stands for zero. */
  private zeroed(start: Float64Array, index: number): Float64Array {
    const { definitions, constraints } = this.form;
    const logs = start.with(index, -Infinity);
    definitions.forEach((definition, k) => {
      if (definition.every(({ powers }) => powers.some((power, j) => power > 0 && logs[j] === -Infinity)))
        logs[constraints.unknowns + k] = -Infinity;
    });
    return logs;
  }

  /** The distinct fits within the tolerance, the best first, or else the one that came closest. */
  search(tolerance: number, steps: number): ResponseFit[] {
    const { names } = this.form;
    const [random, free] = [seededRandom(17), names.map((_, k) => k)];
    const logarithmic = objectiveOf(this.parametrization, inFrequency(this.points, { isLogarithmic: true }));
    let fits: ResponseFit[] = [];
    attempt(steps, () => {
      const { undetermined } = freedomOf(this.form);
      for (let [count, repeats, end] = [0, 0, Infinity]; count < MOST_STARTS && stepsSpent() < end; count++) {
        const start = randomStart(random, names.length, this.range);
        const rough = fitLogarithms(logarithmic, start, { ...ROUGH, free });
        const next = this.fit(rough.x, tolerance);
        const isWithin = next.error <= tolerance;
        const alike = fits.filter(
          (old) => old.error > tolerance || !isWithin || this.areAlike(old, next, tolerance, undetermined),
        );
        const least = Math.min(...alike.map((old) => old.error));
        repeats = next.error < NEW_FIT * least - ROUND_OFF ? 0 : repeats + 1;
        if (next.error < least) fits = [...fits.filter((old) => !alike.includes(old)), next].sort((a, b) => a.error - b.error);
        if (isWithin) end = Math.min(end, stepsSpent() + SHARE_FOR_OTHERS * steps);
        if (repeats >= (end < Infinity ? REPEATS : REPEATS_IN_VAIN)) return;
      }
    });
    return fits.slice(0, MOST_FITS);
  }

  /** Puts at zero what hardly matters, and gives short values to what the transfer leaves free or only needs to be large. */
  tidy(found: ResponseFit, tolerance: number): ResponseFit & Omit<Freedom, 'choices'> {
    const { constraints, structure } = this.form;
    const limit = Math.min(Math.max(tolerance, found.error), grown(found.error, tolerance, GROWTH.tidying));
    const unknowns = structure.unknowns.map((_, k) => k);
    const [held, unbounded]: number[][] = [unknowns.filter((k) => found.logs[k] === -Infinity), []];
    let fit = found;
    const hold = (k: number, logs: readonly number[], most = limit): boolean =>
      logs.some((log) => {
        const next = this.fit(log === -Infinity ? this.zeroed(fit.logs, k) : fit.logs.with(k, log), tolerance, [...held, k]);
        if (next.error <= most) fit = next;
        return next.error <= most && held.push(k);
      });
    let notFixed = freedomOf(this.form, held).undetermined;
    for (const k of unknowns.toSorted((a, b) => found.logs[a] - found.logs[b])) {
      // What can be zero only because another unknown takes its place need not be.
      const isNeeded = notFixed.includes(k) && this.at(fit.logs.with(k, -Infinity)).error > limit;
      if (constraints.positive[k] || isNeeded || this.isIdle(fit, k)) continue;
      if (hold(k, [-Infinity])) notFixed = freedomOf(this.form, held).undetermined;
    }
    // With the largest share at 1, the others that scale with it stay below 1.
    const shares = constraints.shares.toSorted((a, b) => fit.logs[b] - fit.logs[a]);
    const { choices, undetermined, fixed } = freedomOf(this.form, held, shares);
    for (const k of choices.filter((each) => each < constraints.unknowns)) {
      while (Math.abs(fit.logs[k]) > LONGEST_MOVE && hold(k, [fit.logs[k] - Math.sign(fit.logs[k]) * LONGEST_MOVE])) held.pop();
      hold(k, [0, ...logsOf(shortNumbersNear(fit.logs[k]))]);
    }
    const decades = Array.from({ length: DECADES_TRIED }, (_, k) => (Math.ceil(this.range.high / Math.LN10) + k) * Math.LN10);
    for (const k of unknowns.filter((each) => !held.includes(each))) {
      const smaller = decades.filter((log) => log < fit.logs[k] - Math.LN10);
      if (hold(k, smaller, Math.max(limit, allowedError(found.error, tolerance)))) unbounded.push(k);
    }
    return { ...fit, fixed, undetermined: unknowns.filter((k) => undetermined.includes(k) || unbounded.includes(k)) };
  }

  /** Whether an unknown has no effect at any size. */
  private isIdle({ logs, error }: ResponseFit, index: number): boolean {
    return [-FAR, FAR].every((shift) => Math.abs(this.at(logs.with(index, logs[index] + shift)).error - error) < ROUND_OFF);
  }
}
