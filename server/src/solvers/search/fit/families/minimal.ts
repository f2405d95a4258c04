/** A minimal realization of a transfer without delays, in the units of a fit and to any precision. */
import { FixedPoint } from '../../../../algebra/fixed-point.js';
import { independentColumns, solveLinear } from '../../../../algebra/linear/elimination.js';
import { indices } from '../../../../algebra/lists.js';
import * as M from '../../../../algebra/matrix.js';
import * as Q from '../../../../algebra/rational.js';
import { ratioOf, reduced } from '../../../../systems/markov.js';
import type { MarkovParameter } from '../../../../systems/markov.js';
import { commonDenominator } from '../../../../systems/split.js';
import type { Transfer } from '../../../../systems/transfer.js';
import { balancedRealization, hankelBlocks, SMALLEST_PIVOT } from './balanced.js';
import { timeScaleFor, gainsFor, markovBy } from './units.js';
import type { ScaledTime, Gains, Dimensions } from './units.js';

/** Well beyond the 53 bits of a float, so that small entries have all their digits too. */
const BITS_FOR_FLOATS = 100;

/** Exact matrices, with the centre taken off the diagonal of A. Each state is a row of C times a power of that A. */
export interface ObserverForm {
  readonly states: readonly { readonly output: number; readonly power: number }[];
  readonly A: M.Matrix;
  readonly B: M.Matrix;
  readonly C: M.Matrix;
}

export class MinimalRealization {
  readonly shape: Dimensions;
  readonly scaledTime: ScaledTime;
  readonly gains: Gains;
  private readonly markov: MarkovParameter[][][];
  private readonly known = new Map<number, bigint[][] | undefined>();

  /** For a strictly proper transfer of this McMillan degree. */
  constructor({ domain, entries }: Transfer, order: number) {
    this.shape = { domain, order, inputs: M.width(entries), outputs: entries.length };
    this.scaledTime = timeScaleFor(domain, commonDenominator(entries.flat())[0]);
    this.markov = M.map(entries, (entry) => markovBy(this.scaledTime, ratioOf(entry), 2 * hankelBlocks(this.shape)));
    this.gains = gainsFor(M.map(this.markov, (terms) => terms.slice(0, order).map(reduced).map(Q.abs).reduce(Q.max)));
  }

  /** The rows of [A B], and then those of C. Undefined where a state is too weak to be told from round-off. */
  rowsIn(numbers: FixedPoint): bigint[][] | undefined {
    const { known, gains } = this;
    if (known.has(numbers.bits)) return known.get(numbers.bits);
    const finer = new FixedPoint(numbers.bits + SMALLEST_PIVOT);
    const scaled = M.map(this.markov, (terms, i, j) => {
      const gain = Q.mul(gains.outputs[i], gains.inputs[j]);
      return terms.map(({ n, d }) => finer.of({ n: n * gain.d, d: d * gain.n }));
    });
    const rows = balancedRealization(scaled, this.shape, finer)?.map((row, i) =>
      row.map((entry, j) => numbers.from(entry, finer) + (i === j ? numbers.of(this.scaledTime.centre) : 0n)),
    );
    known.set(numbers.bits, rows);
    return rows;
  }

  /** From the first independent rows of the Hankel matrix. */
  observerForm(): ObserverForm {
    const { shape, gains } = this;
    const { order, outputs } = shape;
    const markov = M.map(this.markov, (terms, i, j) =>
      terms.slice(0, 2 * order).map((term) => Q.div(reduced(term), Q.mul(gains.outputs[i], gains.inputs[j]))),
    );
    const rowOf = (output: number, power: number): M.Vector =>
      markov[output].flatMap((terms) => terms.slice(power, power + order));
    const all = indices(order).flatMap((power) => indices(outputs).map((output) => ({ output, power })));
    const states = independentColumns(M.transpose(all.map(({ output, power }) => rowOf(output, power)))).map((k) => all[k]);
    const [basis, images] = [0, 1].map((more) => states.map(({ output, power }) => rowOf(output, power + more)));
    const wanted = [...images, ...indices(outputs).map((output) => rowOf(output, 0))];
    const weights = M.transpose(solveLinear(M.transpose(basis), M.transpose(wanted))?.X ?? []);
    const B = states.map(({ output, power }) => markov[output].map((terms) => terms[power]));
    return { states, A: weights.slice(0, order), B, C: weights.slice(order) };
  }

  floatRows(): number[][] | undefined {
    const numbers = new FixedPoint(BITS_FOR_FLOATS);
    return this.rowsIn(numbers)?.map((row) => row.map((entry) => numbers.toFloat(entry)));
  }
}
