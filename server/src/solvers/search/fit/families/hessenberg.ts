/**
 * Chains with feedback anywhere, for one output: A has ones below its diagonal and nothing further down, and the last state is read.
 * The columns of A but the last are free. In their basis the denominator gives the last column, and each numerator a column of B.
 * With more states than poles, both are first multiplied by a common factor, whose coefficients are free as well.
 */
import * as B from '../../../../algebra/bivariate.js';
import type { Bivariate } from '../../../../algebra/bivariate.js';
import { indices } from '../../../../algebra/lists.js';
import * as P from '../../../../algebra/polynomial.js';
import * as Q from '../../../../algebra/rational.js';
import { rootsOf } from '../../../../algebra/roots/index.js';
import type { Root } from '../../../../algebra/roots/index.js';
import { spend } from '../../../../algebra/steps.js';
import type { CommonFraction } from '../../../../systems/split.js';
import type { Domain } from '../../../../systems/transfer.js';
import { layoutOf, startingNodes } from '../../chains/nodes.js';
import { norm, zeros } from '../../../../numeric/vectors.js';
import type { SparseRow } from '../../../../numeric/sparse.js';
import type { RealizationFamily, EntrySlot } from '../family.js';
import { FLOATS, preciseList } from './arithmetic.js';
import type { MultiplyAdd } from './arithmetic.js';
import { derivatives, expand, placeOf } from './horner.js';
import { gainsFor, systemOf } from './units.js';
import type { ScaledTime } from './units.js';

/** Entries are divided by the lengths of their gradients, but by no less than this. With delays, many gradients go to zero. */
const SHORTEST_GRADIENT = { plain: 1e-10, delayed: 1e-3 };
/** A start has about this share of its feedback, each gain up to this size. */
const START_DENSITY = 0.3;
const START_GAIN = 0.3;
/** A start takes its diagonal from one of the first so many of `startingNodes`, which are three of each kind. */
const NODE_STARTS = 12;
/** A pole nearer to the centre than this share of it is at the centre, and has no distance to average. */
const AT_CENTRE = 1e-9;
/** A longer gradient comes from a diverging step, and gives no scale. */
const LONGEST_GRADIENT = 1e60;

interface Chain {
  readonly free: Float64Array;
  /** A power of two for each entry that follows from the free ones. Those differ by many orders of size, and count alike only so. */
  readonly scales: readonly number[];
}

/** In its units the coefficients of the denominator neither grow nor shrink from first to last. */
function timeScaleOf(poles: readonly Root[], domain: Domain): ScaledTime {
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const centre = domain === 'discrete' ? 0 : mean(layoutOf(poles).centres);
  const distances = poles
    .map(({ re, im }) => Math.hypot(re - centre, im))
    .filter((distance) => distance > AT_CENTRE * Math.abs(centre));
  const time = Q.fromDigits(Math.exp(mean(distances.map(Math.log))) || Math.abs(centre) || 1, 1);
  return { time, centre: Q.fromDigits(centre / Q.toFloat(time), 2) };
}

/** A polynomial in x, whose coefficients are polynomials in w, times one in x alone. */
function times<T>({ zero, plus }: MultiplyAdd<T>, a: readonly (readonly T[])[], factor: readonly T[]): readonly (readonly T[])[] {
  if (factor.length === 1) return a;
  spend(200 + 30 * a.length * factor.length);
  const product = indices(a.length + factor.length - 1).map((): T[] => []);
  a.forEach((coefficient, i) =>
    factor.forEach((by, j) =>
      coefficient.forEach((value, power) => (product[i + j][power] = plus(product[i + j][power] ?? zero, value, by))),
    ),
  );
  return product;
}

/** `extra` is the degree of the common factor, and `lags` are the delays that the free entries may have. */
export function hessenbergFamily(
  domain: Domain,
  fractions: CommonFraction<Bivariate>,
  extra: number,
  lags: readonly number[] = [0],
): RealizationFamily<Chain> {
  const [poles, degree, discrete] = [
    rootsOf(B.atW(fractions.denominator, Q.ONE)),
    B.degreeInX(fractions.denominator),
    domain === 'discrete',
  ];
  const n = degree + extra;
  const scaledTime = timeScaleOf(poles, domain);
  const moved = (a: Bivariate): Bivariate =>
    a.map((c) => P.scale(P.shift(P.scaleArgument(c, scaledTime.time), scaledTime.centre), Q.pow(scaledTime.time, -degree)));
  const numerators = fractions.numerators.map(moved);
  const gains = gainsFor([numerators.map((a) => a.flat().map(Q.abs).reduce(Q.max, Q.ZERO))]);
  const polynomials = [
    B.neg(moved(fractions.denominator)),
    ...numerators.map((a, j) => B.scale(a, Q.inverse(Q.mul(gains.outputs[0], gains.inputs[j])))),
  ].map(B.swap);
  const terms = Math.max(...polynomials.flat().map((c) => c.length), n * Math.max(...lags) + 1);
  const pattern = { order: n, lags, terms };
  const slot = (row: number, column: number, delay = 0): EntrySlot => ({
    row,
    column,
    delay,
    isDiagonal: row === column,
    signed: row === column && delay === 0 && !discrete,
  });
  const matrixSlots = indices(n + numerators.length).flatMap((column) =>
    indices(Math.min(column + 1, n)).flatMap((row) =>
      (column < n - 1 ? lags : indices(terms)).map((delay) => slot(row, column, delay)),
    ),
  );
  // The factor's coefficients follow the free entries. Their slots lie below C, outside the system.
  const gainCount = placeOf(0, n - 1) * lags.length;
  const slots = matrixSlots.toSpliced(gainCount, 0, ...indices(extra).map((k) => ({ ...slot(n + 1, k), signed: true })));
  const size = gainCount + extra;
  const isCentred = slots.map(({ isDiagonal, delay }) => isDiagonal && delay === 0);

  const valuesIn = <T>(arithmetic: MultiplyAdd<T>): ((free: ArrayLike<T>, scales: readonly T[]) => T[]) => {
    const { zero, of, plus } = arithmetic;
    const [one, offset, coefficients] = [of(Q.ONE), of(scaledTime.centre), polynomials.map((a) => a.map((c) => c.map(of)))];
    return (free, scales) => {
      spend(50 * slots.length);
      const factor = [...Array.from(free).slice(gainCount), one];
      const following = coefficients.flatMap((a) => expand(arithmetic, one, pattern, free, times(arithmetic, a, factor)));
      return Array.from(free)
        .concat(following.map((weight, k) => plus(zero, weight, scales[k])))
        .map((value, k) => (isCentred[k] ? plus(value, offset, one) : value));
    };
  };
  const floats = valuesIn(FLOATS);
  const floatPolynomials = polynomials.map((a) => a.map((c) => c.map(Q.toFloat)));
  /** The gradients of the entries that follow, without their scales. A point is asked for them twice, to balance it and to go on. */
  const known = new WeakMap<Float64Array, SparseRow[]>();
  const gradientsAt = (free: Float64Array): SparseRow[] => {
    const rows =
      known.get(free) ??
      floatPolynomials.flatMap((a, k) => {
        const weightsWith = (factor: readonly number[]): number[] => expand(FLOATS, 1, pattern, free, times(FLOATS, a, factor));
        const all = derivatives(pattern, free, weightsWith([...free.slice(gainCount), 1]), k === 0 ? -1 : 0);
        const byFactor = indices(extra).map((power) => weightsWith([...zeros(power), 1]));
        spend(n * terms * (100 + 10 * size));
        return indices(n * terms).map((weight) => {
          const [at, by]: [number[], number[]] = [[], []];
          for (let entry = 0; entry < gainCount; entry++) {
            const { row, column, delay } = slots[entry];
            const rate = delay > weight % terms ? 0 : all[placeOf(row, column) * n * terms + weight - delay];
            if (rate !== 0) by[at.push(entry) - 1] = rate;
          }
          byFactor.forEach((rates, power) => rates[weight] !== 0 && (by[at.push(gainCount + power) - 1] = rates[weight]));
          return { at, by };
        });
      });
    known.set(free, rows);
    return rows;
  };
  const balance = ({ free }: Pick<Chain, 'free'>): Chain => ({
    free,
    scales: gradientsAt(free).map(({ by }, k) => {
      const length = Math.max(norm(by), terms > 1 ? SHORTEST_GRADIENT.delayed : SHORTEST_GRADIENT.plain);
      return isCentred[size + k] || by.length === 0 || !(length < LONGEST_GRADIENT) ? 1 : 2 ** -Math.round(Math.log2(length));
    }),
  });
  const nodeProblem = { layout: layoutOf(poles), count: n - 1, discrete };
  return {
    order: n,
    slots,
    size,
    movesEntries: true,
    unit: scaledTime.time,
    start(random) {
      const gain = START_GAIN * random();
      const nodes = startingNodes(nodeProblem, Math.floor(NODE_STARTS * random()), random);
      const entry = ({ row, signed }: EntrySlot): number =>
        signed
          ? nodes[row] / Q.toFloat(scaledTime.time) - Q.toFloat(scaledTime.centre)
          : random() < START_DENSITY
            ? gain * random()
            : 0;
      return balance({ free: new Float64Array([...slots.slice(0, gainCount).map(entry), ...zeros(extra)]) });
    },
    values: ({ free, scales }) => new Float64Array(floats(free, scales)),
    gradients({ free, scales }) {
      const rows = gradientsAt(free);
      return (index): SparseRow => {
        if (index < size) return { at: [index], by: [1] };
        const { at, by } = rows[index - size];
        spend(50 + 5 * at.length);
        return { at, by: by.map((rate) => rate * scales[index - size]) };
      };
    },
    move: ({ free, scales }, step) => ({ free: free.map((entry, k) => entry + step[k]), scales }),
    balance,
    coordinates: ({ free }) => [...free],
    precise: (numbers, { scales }) =>
      preciseList(numbers, (arithmetic) => {
        const [values, long] = [valuesIn(arithmetic), scales.map((scale) => numbers.fromFloat(scale))];
        return (point) => values(point, long);
      }),
    system(entries, { scales }) {
      const ones = indices(n).map((k) => slot(k + 1, k));
      const unscaled = entries.map((entry, k) => (k < size ? entry : Q.div(entry, Q.fromFloat(scales[k - size]))));
      const shape = { domain, order: n, inputs: numerators.length, outputs: 1 };
      return systemOf(shape, [...slots, ...ones], [...unscaled, ...ones.map(() => Q.ONE)], scaledTime, gains);
    },
  };
}
