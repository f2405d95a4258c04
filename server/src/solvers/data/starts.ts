/**
 * Starting values for the unknowns of a declared form. Nothing says which of them is a rate, a volume or a time constant.
 * But each term on the diagonal of A is a rate, so those terms are set to rates that the times can show, and what that
 * leaves free is set so that the response has the size of the measurements.
 */
import { indices } from '../../algebra/lists.js';
import { seededRandom } from '../../algebra/random.js';
import { termsOf } from '../../expression/terms.js';
import { formatExpression } from '../../expression/text.js';
import { isDiagonal } from '../../fitting/entries.js';
import { chained, inLogarithms } from '../../fitting/fitter.js';
import type { Parametrization } from '../../fitting/fitter.js';
import { DISCRETE_RANGE, exchangedStart, randomStart } from '../../fitting/starts.js';
import type { LogRange } from '../../fitting/starts.js';
import { columnOf, householder } from '../../numeric/damped.js';
import { dot, norm } from '../../numeric/vectors.js';
import { solveLeastSquares } from '../../numeric/nonlinear.js';
import type { Objective } from '../../numeric/nonlinear.js';
import { responseInTime } from '../../systems/response/at-times.js';
import { evaluatorOf } from './float-form.js';
import type { FloatForm } from './float-form.js';
import type { WeightedSeries } from './series.js';

/** Rates start between the first over the last time, and the second over the first time. */
const [SLOW, FAST] = [0.2, 3];
/** How firmly each is held: a term on the diagonal, one beside it (which may hold a change of units), and any unknown. */
const WEIGHTS = { diagonal: 1, flow: 0.1, guess: 0.003, share: 10 };
/** The equations are nearly linear in the logarithms, so a few undamped steps solve them. */
const STEPS = { method: householder, iterations: 4, stall: { window: 1, share: 0.8 }, damping: 1e-8, isSolved: () => false };
/** An unknown is a share, such as p in 1 − p, if an entry is negative just when it is this large. */
const LARGE = 1e6;
/** Guesses keep away from 0 and 1, where an entry such as 1 − p or its logarithm would vanish. */
const SHARES = { least: 0.05, span: 0.9 };
/** Dead times start before the response has reached this share of its peak. */
const RISEN = 0.5;

export class Starts {
  private readonly random = seededRandom(29);
  private readonly termsAt: Parametrization['entriesAt'];
  private readonly termWeights: number[];
  private readonly response: Objective;
  private readonly range: LogRange;
  private readonly shares: number[];
  /** The unknowns that are dead times. */
  readonly deadTimes: number[];
  private readonly risen: number;

  constructor(
    private readonly form: FloatForm,
    private readonly series: WeightedSeries,
  ) {
    const { unknowns, domain, deadTimes = [] } = form.structure;
    const { thinned, first, last } = series;
    const flows = form.entries
      .filter(({ letter }) => letter === 'A')
      .sort((a, b) => Number(isDiagonal(a)) - Number(isDiagonal(b)));
    const all = flows.flatMap((entry) => termsOf([entry.expression]).flatMap(({ rest }) => (rest ? [{ rest, entry }] : [])));
    const terms = [...new Map(all.map((term) => [formatExpression(term.rest), term])).values()];
    this.termsAt = evaluatorOf(
      terms.map(({ rest }) => rest),
      unknowns,
    );
    this.termWeights = terms.map(({ entry }) => (isDiagonal(entry) || domain === 'discrete' ? WEIGHTS.diagonal : WEIGHTS.flow));
    this.response = inLogarithms(chained(form, responseInTime(thinned, form.layout)));
    this.range = domain === 'discrete' ? DISCRETE_RANGE : { low: Math.log(SLOW / last), high: Math.log(FAST / first) };
    const small = new Float64Array(unknowns.length).fill(1 / (2 * unknowns.length));
    const violation = (values: Float64Array): number => norm(form.violations(values, false).residuals);
    // Beside a number, a small unknown leaves an entry positive whatever the others are. Beside another unknown it does not.
    this.shares = indices(unknowns.length).filter(
      (k) => violation(small.with(k, LARGE)) > violation(small) && violation(small.map(() => LARGE)) > violation(small),
    );
    this.deadTimes = deadTimes.map(({ unknown }) => unknowns.indexOf(unknown));
    const peak = thinned.values.reduce((a, b) => Math.max(a, b));
    const rows = indices(thinned.values.length).filter((k) => thinned.values[k] >= RISEN * peak);
    this.risen = Math.max(Math.min(...rows.map((k) => thinned.times[k % thinned.times.length]), last), first);
  }

  /** For each output, the logarithm of the size of its response over that of its measurements. */
  private sizes(logs: Float64Array, withJacobian: boolean): { value: number; gradient: number[] }[] {
    const { times, values, weights } = this.series.thinned;
    const { residuals: response, jacobian } = this.response(logs, withJacobian);
    return indices(this.series.outputs).flatMap((output) => {
      const part = (list: Float64Array): Float64Array =>
        columnOf(list, times.length, output).map((value, i) => value * weights[output * times.length + i]);
      const [given, wanted] = [part(response), norm(part(values))];
      const size = norm(given);
      if (size === 0 || wanted === 0) return [{ value: 0, gradient: [] }];
      const gradient = withJacobian
        ? indices(logs.length).map((k) => dot(given, part(columnOf(jacobian, values.length, k))) / size ** 2)
        : [];
      return [{ value: Math.log(size / wanted), gradient }];
    });
  }

  /** The equations of a start: the terms at `rates`, the unknowns near `guess`, and perhaps the size of the response. */
  equations(rates: Float64Array, guess: Float64Array, withSizes: boolean): Objective {
    return (logs, withJacobian) => {
      const x = logs.map(Math.exp);
      const { values, gradients } = this.termsAt(x);
      const ofTerms = gradients.map(({ at, by }, i) => {
        const [weight, gradient] = [this.termWeights[i], [] as number[]];
        at.forEach((k, j) => (gradient[k] = (weight * by[j] * x[k]) / values[i]));
        return { value: weight * (Math.log(Math.abs(values[i])) - rates[i]), gradient };
      });
      const ofGuess = indices(logs.length).map((k) => {
        const weight = this.shares.includes(k) || this.deadTimes.includes(k) ? WEIGHTS.share : WEIGHTS.guess;
        return { value: weight * (logs[k] - guess[k]), gradient: indices(k + 1).map((j) => (j === k ? weight : 0)) };
      });
      const rows = [...ofTerms, ...ofGuess, ...(withSizes ? this.sizes(logs, withJacobian) : [])];
      const jacobian = new Float64Array(rows.length * logs.length);
      rows.forEach(({ gradient }, i) => gradient.forEach((value, k) => (jacobian[k * rows.length + i] = value)));
      return { residuals: Float64Array.from(rows, ({ value }) => value), jacobian };
    };
  }

  private solve(rates: Float64Array, guess: Float64Array): Float64Array {
    const { x } = solveLeastSquares(this.equations(rates, guess, false), guess, STEPS);
    return solveLeastSquares(this.equations(rates, x, true), x, STEPS).x;
  }

  private guess(): Float64Array {
    const { random } = this;
    const share = (): number => SHARES.least + SHARES.span * random();
    return Float64Array.from(this.form.structure.unknowns, (_, k) =>
      Math.log(share() * (this.deadTimes.includes(k) ? this.risen : 1)),
    );
  }

  fresh(): Float64Array {
    return this.solve(randomStart(this.random, this.termWeights.length, this.range), this.guess());
  }

  /** With the rates of a known fit in other roles. A rate that has run out of the range is drawn anew. */
  exchanged(logs: Float64Array): Float64Array {
    const { low, high } = this.range;
    const drawn = randomStart(this.random, this.termWeights.length, this.range);
    const rates = this.termsAt(logs.map(Math.exp)).values.map((value, k) => {
      const log = Math.log(Math.abs(value));
      return log > low - Math.LN10 && log < high + Math.LN10 ? log : drawn[k];
    });
    return this.solve(rates.length > 0 ? exchangedStart(this.random, rates, indices(rates.length)) : rates, this.guess());
  }
}
