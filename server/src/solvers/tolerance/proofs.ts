/** Facts that hold for every model within a tolerance. docs/internals/tolerance.md gives the arguments. */
import { roundUp } from '../../algebra/decimals.js';
import * as Z from '../../algebra/integer.js';
import { characteristicPolynomial } from '../../algebra/linear/characteristic.js';
import { inverse } from '../../algebra/linear/elimination.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { rootsOf } from '../../algebra/roots/index.js';
import { markovOfRatio, take } from '../../systems/markov.js';
import { decay, DECAY_ERROR, LONGEST_DECAY } from '../../systems/tolerance/brackets.js';
import { crossing, onAxis } from '../../systems/tolerance/contour.js';
import type { Contour } from '../../systems/tolerance/contour.js';
import { atCrossing, hasOneDelay, sumOfPeaks, termsOf } from '../../systems/tolerance/entry.js';
import { coefficientSize } from '../../systems/tolerance/index.js';
import type { Domain } from '../../systems/transfer.js';
import { undelayed } from './subject.js';
import type { Part, ToleranceSubject } from './subject.js';

/** Of a power series that is searched for negative terms. A discrete series is the response itself, and gets four times as many. */
const TERMS = 48;
/** Points that are closer together than this factor prove little more than one of them, at more cost. */
const POINT_SPACING = 1.6;
/** Points reach this factor beyond the slowest and the fastest rate. */
const POINT_REACH = 3;
/** The series about this multiple of a rate resolves the response on that rate's time scale. */
const FINER = 8;
/** Terms are counted in this many parts of the error, which keeps their squares short. */
const PARTS = 64n;
/** At least √1.5, by which a series that starts at a dead time can magnify the error. */
const AFTER_DEAD_TIME = Q.of(5, 4);
/** Entries on a grid keep the numbers short. It moves no singular value by more than one part in so many of the error. */
const GRID_PARTS = 1000;
/** The poles that an entry is tested at, for a sum of exponentials. */
const MOST_RATES = 6;

/** Short distinct positive numbers near these. */
function pointsNear(rates: readonly number[]): Rational[] {
  const points: Rational[] = [];
  for (const rate of rates.filter((each) => each > 0 && each < Infinity).sort((a, b) => a - b))
    points.push(Q.fromDigits(Math.max(rate, POINT_SPACING * Q.toFloat(points.at(-1) ?? Q.ZERO)), 2));
  return points;
}

function widened(rates: readonly number[]): number[] {
  return [...rates, Math.min(...rates) / POINT_REACH, POINT_REACH * Math.max(...rates)];
}

function ratesOf(contour: Contour, a: Polynomial): number[] {
  return rootsOf(onAxis(contour, a)).map(({ re, im }) => Math.hypot(re, im));
}

/** The moduli of all poles, in the variable of `onAxis`. */
export function ratesIn({ parts, contour }: ToleranceSubject): number[] {
  return ratesOf(contour, P.lcm(parts.flat().flatMap((part) => (part ? [undelayed(part.proper)[1]] : []))));
}

/** Whether the negative terms of the power series of above/below have a Euclidean length of more than `error`. */
function hasNegativeSeries(above: Polynomial, below: Polynomial, error: Rational, terms: number): boolean {
  const degree = Math.max(P.degree(above), P.degree(below));
  const [numerator, denominator] = [above, below].map((a) => P.scale(P.reverse(a, degree), Q.inverse(below[0])));
  const series = take(markovOfRatio({ numerator, denominator: P.timesPower(denominator, 1) }), terms);
  const parts = series
    .filter(({ n }) => n < 0n)
    .map(({ n, d }) => (Q.isZero(error) ? PARTS + 1n : (-PARTS * n * error.d) / (d * error.n)));
  return parts.reduce((sum, part) => sum + part * part, 0n) > PARTS * PARTS;
}

/** A term of an entry's numerator, and how much longer its delay is than that of the earliest. */
interface Lagged {
  readonly above: Polynomial;
  readonly lag: Rational;
}

/** The first terms of the series of e^(a·x). */
function exponentialSeries(a: Rational, terms: number): Polynomial {
  const series = [Q.ONE];
  for (let k = 1; k < terms && !Q.isZero(a); k++) series.push(Q.div(Q.mul(series[k - 1], a), Q.of(k)));
  return series;
}

/** A positive system has a power series with no negative term on every disc round a real point beyond its contour. */
function isTooNegative(contour: Contour, lagged: readonly Lagged[], below: Polynomial, error: Rational): boolean {
  const [edge, terms] = [crossing(contour), TERMS + 2 * P.degree(below)];
  if (contour.domain === 'discrete') {
    const [numerator, denominator] = [lagged[0].above, below].map((a) => P.reverse(P.scaleArgument(a, edge)));
    return hasNegativeSeries(numerator, denominator, error, 4 * terms);
  }
  const rates = [...ratesOf(contour, below), ...lagged.flatMap(({ lag }) => (Q.isZero(lag) ? [] : 1 / Q.toFloat(lag)))];
  return pointsNear(rates.length > 0 ? [...rates, ...rates.map((rate) => FINER * rate)] : [1]).some((rate) => {
    // At a fractional order the disc must fit between the rays, and alpha ≤ sin(alpha·π/2).
    const [centre, radius] = [Q.add(edge, rate), Q.mul(rate, contour.alpha ?? Q.ONE)];
    if (lagged.some(({ lag }) => Q.compare(Q.mul(lag, centre), LONGEST_DECAY) > 0)) return false;
    const onDisc = (a: Polynomial): Polynomial => P.scaleArgument(P.shift(a, centre), Q.neg(radius));
    const numerator = lagged
      .map(({ above, lag }) =>
        P.scale(P.mul(onDisc(above), exponentialSeries(Q.mul(lag, radius), terms)), decay(Q.mul(lag, centre)).low),
      )
      .reduce(P.add);
    return !P.isZero(numerator) && hasNegativeSeries(numerator, onDisc(below), error, terms);
  });
}

/** For delays of known length in the numerator, where terms whose delays nearly coincide can make up for each other. */
function isTooNegativeInTime({ contour, bounded }: Part, tolerance: Rational, lengthOf: (exponent: number) => Rational): boolean {
  const [below] = bounded.denominator;
  const exponents = indices(bounded.numerator.length).filter((k) => !P.isZero(bounded.numerator[k]));
  const lagged = exponents.map((k) => ({ above: bounded.numerator[k], lag: Q.sub(lengthOf(k), lengthOf(exponents[0])) }));
  const share = Q.add(Q.mul(tolerance, AFTER_DEAD_TIME), DECAY_ERROR);
  return isTooNegative(contour, lagged, below, Q.mul(share, sumOfPeaks(contour, bounded.numerator, below)));
}

function gainOf({ contour, bounded }: Part): Rational {
  return Q.div(atCrossing(contour, bounded.numerator), atCrossing(contour, bounded.denominator));
}

const TOO_NEGATIVE = 'the response is negative by more than the tolerance can make up for';

/** For an entry of a proper transfer. */
function whyNotNear(part: Part, tolerance: Rational, powerOf: ToleranceSubject['powerOf']): string | undefined {
  const { contour, bounded, peak } = part;
  const { delay, alpha } = contour;
  const [isDelayed, hasLoop, isPlain] = [F.degreeInW(bounded) > 0, bounded.denominator.length > 1, hasOneDelay(bounded)];
  if (isDelayed && (alpha || (delay && hasLoop))) return undefined;
  if (delay && !isPlain)
    return isTooNegativeInTime(part, tolerance, (k) => Q.mul(delay, Q.of(powerOf(k) ?? 0n))) ? TOO_NEGATIVE : undefined;
  // A delay without a length may have any, so each term must be within the tolerance by itself.
  const how = isPlain ? '' : 'with each delayed term compared by itself, ';
  const error = Q.mul(tolerance, peak.high);
  const views = hasLoop ? [undelayed(bounded)] : termsOf(bounded.numerator).map((a) => [a, bounded.denominator[0]]);
  const magnified = isDelayed && delay ? Q.mul(error, AFTER_DEAD_TIME) : error;
  if (views.some(([above, below]) => !P.isZero(above) && isTooNegative(contour, [{ above, lag: Q.ZERO }], below, magnified)))
    return how + TOO_NEGATIVE;
  return Q.compare(Q.sub(peak.low, gainOf(part)), Q.add(error, error)) > 0
    ? `${how}a positive system's response is largest at zero frequency, and this one peaks elsewhere by more than the tolerance allows`
    : undefined;
}

/** A system that differentiates its input may count on that derivative's sign, so far less is asked of each of its entries. */
function whyNotNearImproper(part: Part, tolerance: Rational): string | undefined {
  const { contour, bounded, derivatives, peak } = part;
  if (derivatives.length === 1 && Q.isNegative(P.leading(derivatives[0])))
    return 'the highest power of s keeps its negative sign';
  const isSettling = hasOneDelay(bounded) && (derivatives.length === 0 || Q.isZero(contour.margin));
  return isSettling && Q.isNegative(Q.add(gainOf(part), Q.mul(tolerance, peak.high))) ? TOO_NEGATIVE : undefined;
}

/** Why no positive model is within the tolerance, as a clause. Finding no reason proves nothing. */
export function whyNoneIsNear({ parts, powerOf }: ToleranceSubject, tolerance: Rational): string | undefined {
  const isImproper = parts.flat().some((part) => part && part.derivatives.length > 0);
  for (const part of parts.flat()) {
    const reason = part && (isImproper ? whyNotNearImproper(part, tolerance) : whyNotNear(part, tolerance, powerOf));
    if (reason) return reason;
  }
  return undefined;
}

/** The same for a monic polynomial, from the traces of A and A². */
export function whyNoPolynomialIsNear(domain: Domain, a: Polynomial, tolerance: Rational, stable: boolean): string | undefined {
  const n = P.degree(a);
  const bound = (power: number, side: number): Rational =>
    Q.add(a[power], Q.mul(Q.mul(Q.of(side), tolerance), coefficientSize(a, power)));
  const isNegative = (power: number): boolean => Q.isNegative(bound(power, 1));
  if (domain === 'discrete' && Q.sign(bound(n - 1, -1)) > 0) return 'the roots still add up to a negative number';
  if (domain === 'continuous' && stable && indices(n).some(isNegative))
    return 'a coefficient stays negative, which rules out a stable one';
  if (n < 2) return undefined;
  const trace = Q.max(Q.abs(bound(n - 1, -1)), Q.abs(bound(n - 1, 1)));
  const isTooComplex = Q.compare(Q.mul(Q.of(n - 1), Q.pow(trace, 2)), Q.mul(Q.of(2 * n), bound(n - 2, -1))) < 0;
  return isTooComplex ? 'the roots stay too far from the real axis' : undefined;
}

/** For a symmetric matrix, where Descartes' rule is exact. */
function positiveEigenvalues(matrix: M.Matrix): number {
  const signs = characteristicPolynomial(matrix)
    .map(Q.sign)
    .filter((sign) => sign !== 0);
  return signs.filter((sign, k) => k > 0 && sign !== signs[k - 1]).length;
}

function gramAt(points: readonly Rational[]): M.Matrix {
  return M.build(points.length, points.length, (i, j) => Q.inverse(Q.add(points[i], points[j])));
}

/** The negated divided differences of an entry: its Hankel operator, seen from the decaying exponentials of these rates. */
function loewner(contour: Contour, part: Part, points: readonly Rational[]): M.Matrix {
  const plain = undelayed(part.proper);
  const [above, below] = plain.map((a) => onAxis(contour, a, P.degree(plain[1])));
  const slope = P.sub(P.mul(above, P.derivative(below)), P.mul(P.derivative(above), below));
  const values = points.map((x) => Q.div(P.evaluate(above, x), P.evaluate(below, x)));
  return M.build(points.length, points.length, (i, j) =>
    i === j
      ? Q.div(P.evaluate(slope, points[i]), Q.pow(P.evaluate(below, points[i]), 2))
      : Q.div(Q.sub(values[j], values[i]), Q.sub(points[i], points[j])),
  );
}

/**
 * Whether the tolerance bounds an entry's error along the imaginary axis of `onAxis`, with the delays taken out, as the arguments on
 * its Hankel operator need. At a fractional order it does not, nor where late terms count for less than early ones.
 */
function boundsHankel({ contour, bounded }: Part): boolean {
  return !contour.alpha && (Q.isZero(contour.margin) || hasOneDelay(bounded));
}

/** Without states, a response has the same modulus at zero frequency as at infinity. */
function needsState(part: Part, tolerance: Rational): boolean {
  const [above, below] = undelayed(part.proper);
  const fall = Q.sub(Q.abs(gainOf(part)), Q.abs(Q.div(P.coefficient(above, P.degree(below)), P.leading(below))));
  return hasOneDelay(part.bounded) && Q.compare(fall, Q.mul(Q.add(tolerance, tolerance), part.peak.high)) > 0;
}

/** Whether an entry is further than the tolerance from every sum of exponentials with positive weights. */
export function isFarFromExponentials({ parts }: ToleranceSubject, tolerance: Rational): boolean {
  return parts.flat().some((part) => {
    if (!part || !boundsHankel(part) || !hasOneDelay(part.bounded)) return false;
    const rates = ratesOf(part.contour, undelayed(part.proper)[1]);
    const points = pointsNear(widened(rates.slice(0, MOST_RATES)));
    const allowance = M.scale(gramAt(points), roundUp(Q.mul(tolerance, part.peak.high), 3));
    return positiveEigenvalues(M.scale(M.add(loewner(part.contour, part, points), allowance), Q.MINUS_ONE)) > 0;
  });
}

/** A number of Hankel singular values that are proved to exceed the tolerance. Any `rates` are right, and those of the main poles are best. */
export function leastOrderWithin(
  { parts, units, contour, squaredSize }: ToleranceSubject,
  tolerance: Rational,
  rates: readonly number[],
): number {
  const nonzero = parts.flat().filter((part) => part !== undefined);
  if (!nonzero.every(boundsHankel)) return Number(nonzero.some((part) => needsState(part, tolerance)));
  const points = pointsNear(widened(rates));
  const [gram, outputs, inputs] = [gramAt(points), parts.length, M.width(parts)];
  const inverted = inverse(gram);
  if (points.length === 0 || !inverted || Q.isZero(squaredSize)) return 0;
  const squaredError = Q.mul(Q.pow(tolerance, 2), squaredSize);
  const reach = Q.mul(Q.sum(inverted.map((row, i) => row[i])), Q.of(GRID_PARTS * points.length * (outputs + inputs)));
  const squaredSteps = Q.div(Q.pow(reach, 2), squaredError);
  const steps = Q.pow(Q.of(2), Math.ceil((Z.bitLength(squaredSteps.n) - Z.bitLength(squaredSteps.d) + 1) / 2));
  const blocks = M.map(parts, (part, i, j) => {
    const factor = Q.div(steps, units[i][j]);
    return part ? M.map(loewner(contour, part, points), (entry) => Q.of(Q.floor(Q.mul(entry, factor)))) : M.scale(gram, Q.ZERO);
  });
  const L = (inputs <= outputs ? blocks : M.transpose(blocks)).flatMap(M.beside);
  const copies = (matrix: M.Matrix, count: number): M.Matrix => M.blockDiagonal(new Array<M.Matrix>(count).fill(matrix));
  // Whole numbers need no cancelling in between.
  const scale = Q.of(Q.overCommonDenominator(inverted.flat()).denominator);
  const energy = M.mul(M.transpose(L), M.mul(copies(M.scale(inverted, scale), Math.max(inputs, outputs)), L));
  const allowed = roundUp(Q.mul(Q.mul(squaredError, Q.pow(steps, 2)), Q.of(GRID_PARTS + 3, GRID_PARTS)), 4);
  const excess = M.sub(energy, copies(M.scale(gram, Q.mul(allowed, scale)), Math.min(inputs, outputs)));
  // Whole entries again, and a diagonal lowered by what that can have added.
  return positiveEigenvalues(
    M.map(excess, (entry, i, j) => Q.of(Q.floor({ n: entry.n, d: entry.d * scale.n }) - BigInt(i === j ? excess.length : 0))),
  );
}
