/**
 * All systems of one order with delayed flows and inputs. The state is their entries, and the equations say that the traces
 * of the powers of A and the first Markov parameters, each a polynomial in w, are those of the transfer.
 */
import * as B from '../../../../algebra/bivariate.js';
import type { Bivariate } from '../../../../algebra/bivariate.js';
import * as M from '../../../../algebra/matrix.js';
import * as P from '../../../../algebra/polynomial.js';
import * as Q from '../../../../algebra/rational.js';
import type { Rational } from '../../../../algebra/rational.js';
import { spend } from '../../../../algebra/steps.js';
import { balanceGently } from '../../../../numeric/balancing.js';
import { take } from '../../../../systems/markov.js';
import type { Transfer } from '../../../../systems/transfer.js';
import { delayedMarkov } from '../../delayed-markov.js';
import type { SparseRow } from '../../../../numeric/sparse.js';
import type { TermsByPower } from '../../delayed-markov.js';
import type { RealizationFamily } from '../family.js';
import { FLOATS, preciseList } from './arithmetic.js';
import type { MultiplyAdd } from './arithmetic.js';
import { timeScaleFor, gainsFor, slotsOf, systemOf } from './units.js';

/** An equation counts by its relative error, down to targets of size `least`. At this `scale` it weighs about as much as a negative entry. */
const WEIGHT = { scale: 0.05, least: 0.02 };
/** A start has this share of nonzero entries, up to sizes that keep its poles in about the unit circle. */
const START = { density: 0.6, delayed: 0.15, flow: 0.4 };

/** A matrix of polynomials in w, by the powers that occur. */
type Series<T> = Map<number, T[][]>;

function product<T>({ zero, plus }: MultiplyAdd<T>, left: Series<T>, right: Series<T>): Series<T> {
  const result: Series<T> = new Map();
  for (const [i, a] of left) {
    for (const [j, b] of right) {
      spend(200 + 3 * a.length * b.length);
      const sum = result.get(i + j) ?? a.map(() => b[0].map(() => zero));
      result.set(i + j, sum);
      for (let row = 0; row < a.length; row++)
        for (let k = 0; k < b.length; k++) {
          if (a[row][k] === zero) continue;
          spend(5 * b[0].length);
          for (let column = 0; column < b[0].length; column++) sum[row][column] = plus(sum[row][column], a[row][k], b[k][column]);
        }
    }
  }
  return result;
}

/** One coefficient of the trace of A^(step + 1), or else of an entry of C A^step B. */
interface Equation {
  readonly entry?: readonly [number, number];
  readonly step: number;
  readonly power: number;
  readonly target: Rational;
  readonly weight: Rational;
}

export interface Lags {
  readonly flows: readonly number[];
  readonly inputs: readonly number[];
}

/** `characteristic` is the determinant of xI − A, and no lag is 0. */
export function delaysFamily(
  { domain, entries }: Transfer,
  characteristic: Bivariate,
  lags: Lags,
): RealizationFamily<Float64Array> {
  const n = B.degreeInX(characteristic);
  const shape = { domain, order: n, inputs: M.width(entries), outputs: entries.length };
  const scaledTime = timeScaleFor(domain, B.atW(characteristic, Q.ONE));
  const markovOf = (numerator: Bivariate, denominator: Bivariate, count: number): TermsByPower[] => {
    const [above, below] = [numerator, denominator].map((a) =>
      a.map((c) => P.shift(P.scaleArgument(c, scaledTime.time), scaledTime.centre)),
    );
    const scale = Q.inverse(B.leading(below));
    return take(delayedMarkov({ numerator: B.scale(above, scale), denominator: B.scale(below, scale) }), count + 1).slice(1);
  };
  const markov = M.map(entries, ({ numerator, denominator }) => markovOf(numerator, denominator, n));
  const traces = markovOf(B.scale(B.of(characteristic.map(P.derivative)), scaledTime.time), characteristic, n + 1).slice(1);
  const gains = gainsFor(M.map(markov, (terms) => terms.flatMap((term) => [...term.values()].map(Q.abs)).reduce(Q.max, Q.ZERO)));
  const slots = slotsOf(
    shape,
    [...new Set([...lags.flows, ...lags.inputs])].sort((a, b) => a - b),
  ).filter(({ column, delay }) => delay === 0 || (column < n ? lags.flows : lags.inputs).includes(delay));

  /** The powers A⁰ … Aⁿ, and the products C·Aᵏ and Aᵏ·B below n. */
  const productsIn = <T>(
    arithmetic: MultiplyAdd<T>,
  ): ((state: ArrayLike<T>) => Record<'powers' | 'seen' | 'reached', Series<T>[]>) => {
    const [one, shift] = [Q.ONE, Q.neg(scaledTime.centre)].map(arithmetic.of);
    const empty = (delays: readonly number[], rows: number, columns: number): Series<T> =>
      new Map([0, ...delays].map((delay) => [delay, M.build(rows, columns, () => arithmetic.zero)]));
    return (state) => {
      spend(50 * slots.length);
      const [A, input, C] = [empty(lags.flows, n, n), empty(lags.inputs, n, shape.inputs), empty([], shape.outputs, n)];
      slots.forEach(({ row, column, delay, signed }, k) => {
        const matrix = (row >= n ? C : column >= n ? input : A).get(delay) ?? [];
        matrix[row >= n ? row - n : row][column >= n ? column - n : column] = signed
          ? arithmetic.plus(state[k], shift, one)
          : state[k];
      });
      const [powers, seen, reached] = [
        [new Map([[0, M.build(n, n, (i, j) => (i === j ? one : arithmetic.zero))]]), A],
        [C],
        [input],
      ];
      for (let k = 1; k < n; k++) {
        powers.push(product(arithmetic, A, powers[k]));
        seen.push(product(arithmetic, seen[k - 1], A));
        reached.push(product(arithmetic, A, reached[k - 1]));
      }
      return { powers, seen, reached };
    };
  };
  const floatProducts = productsIn(FLOATS);
  const pattern = floatProducts(new Float64Array(slots.length));
  const equationsFor = (
    terms: readonly TermsByPower[],
    possible: readonly Series<number>[],
    gain: Rational,
    entry?: [number, number],
  ): Equation[] =>
    terms.flatMap((term, step) =>
      [...new Set([...possible[step].keys(), ...Array.from(term.keys(), Number)])].map((power) => {
        const target = Q.div(term.get(BigInt(power)) ?? Q.ZERO, gain);
        return {
          entry,
          step,
          power,
          target,
          weight: Q.fromDigits(WEIGHT.scale / (Math.abs(Q.toFloat(target)) + WEIGHT.least), 2),
        };
      }),
    );
  const equations = [
    ...equationsFor(traces, pattern.powers.slice(1), Q.ONE),
    ...M.map(markov, (terms, i, j) =>
      equationsFor(terms, pattern.reached, Q.mul(gains.outputs[i], gains.inputs[j]), [i, j]),
    ).flat(2),
  ];
  const valuesIn = <T>(arithmetic: MultiplyAdd<T>): ((state: ArrayLike<T>) => T[]) => {
    const { zero, plus, of } = arithmetic;
    const productsAt = productsIn(arithmetic);
    const constants = equations.map(({ weight, target }) => [of(weight), of(Q.neg(Q.mul(weight, target)))]);
    const one = of(Q.ONE);
    return (state) => {
      const { powers, seen, reached } = productsAt(state);
      const responses = reached.map((series) => product(arithmetic, seen[0], series));
      const errors = equations.map(({ entry, step, power }, k) => {
        const value = entry
          ? responses[step].get(power)?.[entry[0]][entry[1]]
          : powers[step + 1].get(power)?.reduce((sum, row, i) => plus(sum, row[i], one), zero);
        return plus(constants[k][1], constants[k][0], value ?? zero);
      });
      return Array.from(state).concat(errors);
    };
  };
  const floats = valuesIn(FLOATS);
  const weights = equations.map(({ weight }) => Q.toFloat(weight));
  return {
    order: n,
    slots,
    size: slots.length,
    movesEntries: true,
    unit: scaledTime.time,
    start: (random) =>
      new Float64Array(
        slots.map(({ signed, delay, row, column }) =>
          signed
            ? Q.toFloat(scaledTime.centre) + (random() - 0.5)
            : random() < START.density
              ? (delay > 0 ? START.delayed : row < n && column < n ? START.flow : 1) * random()
              : 0,
        ),
      ),
    values: (state) => new Float64Array(floats(state)),
    gradients(state) {
      const { powers, seen, reached } = floatProducts(state);
      const outer = new Map<string, Series<number>>();
      /** The sum of (C Aᵗ)ᵀ (A^(step−1−t) B)ᵀ over t, transposed: how a Markov parameter changes with A. */
      const sensitivity = ([i, j]: readonly [number, number], step: number): Series<number> => {
        const key = `${i} ${j} ${step}`;
        const known = outer.get(key);
        if (known) return known;
        const total: Series<number> = new Map();
        for (let t = 0; t < step; t++)
          for (const [p, left] of seen[t])
            for (const [q, right] of reached[step - 1 - t]) {
              spend(50 + 3 * n * n);
              const sum = total.get(p + q) ?? M.build(n, n, () => 0);
              total.set(p + q, sum);
              for (let b = 0; b < n; b++) for (let a = 0; a < n; a++) sum[b][a] += left[i][a] * right[b][j];
            }
        outer.set(key, total);
        return total;
      };
      return (index): SparseRow => {
        if (index < slots.length) return { at: [index], by: [1] };
        spend(30 * slots.length);
        const { entry, step, power } = equations[index - slots.length];
        const byFlow = entry ? sensitivity(entry, step) : powers[step];
        const [at, by]: [number[], number[]] = [[], []];
        slots.forEach(({ row, column, delay }, k) => {
          let rate: number | undefined;
          if (row >= n) rate = entry?.[0] === row - n ? reached[step].get(power)?.[column][entry[1]] : 0;
          else if (column >= n) rate = entry?.[1] === column - n ? seen[step].get(power - delay)?.[entry[0]][row] : 0;
          else rate = (entry ? 1 : step + 1) * (byFlow.get(power - delay)?.[column][row] ?? 0);
          if (rate) by[at.push(k) - 1] = rate * weights[index - slots.length];
        });
        return { at, by };
      };
    },
    move: (state, step) => state.map((entry, k) => entry + step[k]),
    balance(state) {
      const balanced = state.slice();
      balanceGently(balanced, slots, shape.order, shape.order + shape.outputs);
      return balanced;
    },
    coordinates: (state) => [...state],
    precise: (numbers) => preciseList(numbers, valuesIn),
    system: (values) => systemOf(shape, slots, values, scaledTime, gains),
  };
}
