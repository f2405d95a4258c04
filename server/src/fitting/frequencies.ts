/** A transfer's response at a grid of frequencies, in floats. Frequencies and poles are in the variable v of `onAxis`. */
import * as B from '../algebra/bivariate.js';
import type { Bivariate } from '../algebra/bivariate.js';
import { distinct, indices } from '../algebra/lists.js';
import * as M from '../algebra/matrix.js';
import * as P from '../algebra/polynomial.js';
import * as Q from '../algebra/rational.js';
import * as F from '../algebra/rational-function.js';
import type { RationalFunction } from '../algebra/rational-function.js';
import { rootsOf } from '../algebra/roots/index.js';
import { spend } from '../algebra/steps.js';
import * as C from '../numeric/complex.js';
import type { Complex } from '../numeric/complex.js';
import { crossing, onAxis } from '../systems/tolerance/contour.js';
import type { Contour } from '../systems/tolerance/contour.js';
import { entriesOf } from '../systems/transfer.js';
import type { Entry } from '../systems/transfer.js';

/** An entry of a transfer, with the contour on which it is compared and the size that its errors are a share of. */
export interface Reference {
  readonly value: RationalFunction;
  readonly contour: Contour;
  readonly size: number;
}

export interface Comparison {
  readonly entry: Entry;
  readonly value: Complex;
  readonly size: number;
  /** The entry is zero at every frequency. */
  readonly isZero: boolean;
}

export interface FrequencyPoint {
  /** The value of s or z. */
  readonly x: Complex;
  /** The value of one delay: w, or 1/z. */
  readonly lag: Complex;
  readonly wanted: readonly Comparison[];
}

export interface FrequencySamples {
  /** The first is where the outermost contour crosses the real axis. */
  readonly points: readonly FrequencyPoint[];
  /** For each input, the poles of its entries with the delays taken out: one of each pair, as often as it occurs. */
  readonly poles: readonly (readonly Complex[])[];
  /** Those on the outermost contour. */
  readonly frequencies: readonly number[];
}

/** Frequencies in a decade. More than `FEW_ENTRIES` entries share their poles and cost more, so they get fewer. */
const [FINE, COARSE, FEW_ENTRIES] = [6, 3, 4];
/** The grid reaches this factor beyond the slowest and the fastest pole. */
const REACH = 8;
/** Multiples of the grid's end, which show how the response falls off, and its direct feedthrough. */
const TAIL = [3, 10, 1e4];
/** Floats cannot follow poles that are further apart. */
const WIDEST_SPREAD = 1e40;
/** Values of w at each frequency: for a delayed loop, and at most for delayed inputs. */
const [LOOP_PHASES, MOST_PHASES] = [3, 4];
/** Its multiples are spread evenly. They shift the phases from one frequency to the next, by less than `PHASE_SHIFT`. */
const [GOLDEN_ANGLE, PHASE_SHIFT] = [Math.PI * (3 - Math.sqrt(5)), 1.5];

/** The s or z that belongs to a value of v. */
export function fromAxis(contour: Contour, v: Complex): Complex {
  const at = Q.toFloat(crossing(contour));
  if (contour.domain === 'continuous') return { re: at + v.re, im: v.im };
  return C.divide({ re: at * (1 + v.re), im: at * v.im }, { re: 1 - v.re, im: -v.im });
}

const UPWARDS: Complex = { re: 0, im: 1 };

/** The direction of v along a contour. The response of a stable fractional system runs along a ray. */
function directionOf({ alpha, margin }: Contour): Complex {
  if (!alpha || !Q.isZero(margin)) return UPWARDS;
  const angle = (Q.toFloat(alpha) * Math.PI) / 2;
  return { re: Math.cos(angle), im: Math.sin(angle) };
}

/** The entry at v = frequency · direction, as a function of the frequency and the value of one delay. */
export function evaluator(
  contour: Contour,
  entry: RationalFunction,
  direction = UPWARDS,
): (frequency: number, lag: Complex) => Complex {
  const degree = Math.max(B.degreeInX(entry.numerator), B.degreeInX(entry.denominator));
  const floats = (a: Bivariate): { delay: number; term: number[] }[] =>
    a.flatMap((term, delay) => {
      const mapped = P.isZero(term) ? undefined : onAxis(contour, term, degree);
      return mapped ? [{ delay, term: indices(degree + 1).map((k) => Q.toFloat(P.coefficient(mapped, k))) }] : [];
    });
  const sides = [floats(entry.numerator), floats(entry.denominator)];
  return (frequency, lag) => {
    const [above, below] = sides.map((terms) => {
      spend(terms.length * (100 + 5 * degree));
      return terms.reduce((sum, { delay, term }) => {
        // Above 1 the powers are those of 1/v, which cannot overflow.
        const [x, y] =
          frequency > 1
            ? [direction.re / frequency, -direction.im / frequency]
            : [direction.re * frequency, direction.im * frequency];
        let [re, im] = [0, 0];
        for (let k = 0; k <= degree; k++) [re, im] = [term[frequency > 1 ? k : degree - k] + re * x - im * y, re * y + im * x];
        const delayed = C.multiply({ re, im }, C.power(lag, delay));
        return { re: sum.re + delayed.re, im: sum.im + delayed.im };
      }, C.ZERO);
    });
    return C.divide(above, below);
  };
}

function polesOf(contour: Contour, references: readonly Reference[]): Complex[] {
  const all = references.map(({ value }) => B.atW(value.denominator, Q.ONE));
  return distinct(all, P.equals)
    .filter((a) => P.degree(a) > 0)
    .flatMap((a) => rootsOf(onAxis(contour, a)).filter((root) => !root.lower))
    .flatMap(({ re, im, multiplicity }) => new Array<Complex>(multiplicity).fill({ re, im }));
}

function gridAround({ domain }: Contour, poles: readonly Complex[], degree: number, perDecade = FINE): number[] {
  const moduli = poles.map(C.modulus).filter((size) => size !== 0);
  const sizes = moduli.length > 0 ? moduli.sort((a, b) => a - b) : [1];
  const [low, high] = [sizes[0] / REACH, sizes[sizes.length - 1] * REACH];
  if (!(low > 0 && high / low < WIDEST_SPREAD)) throw new Q.NotFinite();
  const steps = Math.ceil(perDecade * Math.log10(high / low));
  const resonant = poles.flatMap(({ re, im }) => (im > 2 * Math.abs(re) ? [im + re, im, im - re] : []));
  // A long chain turns the phase faster than a logarithmic grid follows.
  const centre = domain === 'discrete' ? 1 : sizes[sizes.length >> 1];
  const even = indices(degree).map((k) => centre * Math.tan(((k + 0.5) / degree) * (Math.PI / 2)));
  const spread = indices(steps + 1).map((k) => low * (high / low) ** (k / steps));
  return [0, ...spread, ...resonant, ...even, ...TAIL.map((factor) => factor * high)];
}

/** The powers of w that these polynomials hold. */
export function delaysOf(polynomials: readonly Bivariate[]): number[] {
  const all = polynomials.flatMap((a) => a.flatMap((term, delay) => (P.isZero(term) ? [] : [delay])));
  return [...new Set(all)].sort((a, b) => a - b);
}

/** How many values of w it takes to tell the delayed terms apart. */
function phasesOf(references: readonly Reference[]): number {
  if (references.some(({ value }) => value.denominator.length > 1)) return LOOP_PHASES;
  return Math.min(delaysOf(references.map(({ value }) => value.numerator)).length, MOST_PHASES);
}

/**
 * Each entry is sampled on the contour that the verifier measures it on. The verifier's bound holds for delays of any length,
 * so each frequency is taken with several phases of w. `least` is for a model with more states or delays than the transfer.
 */
export function sampleFrequencies(
  references: readonly (readonly Reference[])[],
  least = { order: 0, phases: 1 },
): FrequencySamples {
  const [all, columns] = [entriesOf(references), M.transpose(references)];
  const isSame = (a: Contour, b: Contour): boolean => Q.equals(a.margin, b.margin);
  const ofEntries = all.map(({ value }) => value.contour);
  const contours = distinct(ofEntries, isSame).sort((a, b) => Q.compare(b.margin, a.margin));
  const [outer] = contours;
  const poles = columns.map((column) => polesOf(outer, column));
  const degree = Math.max(least.order, ...all.map(({ value }) => B.degreeInX(value.value.denominator)));
  const phases = outer.domain === 'discrete' ? 1 : Math.max(least.phases, ...columns.map(phasesOf));
  const frequencies = gridAround(outer, poles.flat(), degree, all.length > FEW_ENTRIES ? COARSE : FINE);
  const points = contours.flatMap((contour) => {
    const own = all.flatMap(({ value, entry }) => (isSame(value.contour, contour) ? [{ ...value, entry }] : []));
    const direction = directionOf(contour);
    const valuesAt = own.map(({ value }) => evaluator(contour, value, direction));
    // Another entry may have a pole where an inner contour crosses the real axis.
    const grid = contour === outer ? frequencies : gridAround(contour, polesOf(contour, own), degree).slice(1);
    return grid.flatMap((frequency, k) =>
      indices(phases).map((phase) => {
        const x = fromAxis(contour, { re: direction.re * frequency, im: direction.im * frequency });
        const angle = phase && (phase * 2 * Math.PI) / phases + ((GOLDEN_ANGLE * k) % PHASE_SHIFT);
        const lag = contour.domain === 'discrete' ? C.divide(C.ONE, x) : { re: Math.cos(angle), im: Math.sin(angle) };
        const wanted = own.map(({ entry, size, value }, j) => ({
          entry,
          size,
          value: valuesAt[j](frequency, lag),
          isZero: F.isZero(value),
        }));
        return { x, lag, wanted };
      }),
    );
  });
  return { points, poles, frequencies };
}
