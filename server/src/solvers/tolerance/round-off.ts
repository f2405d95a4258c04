/** Whether round-off in the last typed digit could change what is said of a system. */
import { lastPlace, significantDigits } from '../../algebra/decimals.js';
import { formatComplex } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import { support } from '../../algebra/matrix.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { rootsOf } from '../../algebra/roots/index.js';
import { rankedTransfer } from '../../systems/delays/surrogates.js';
import type { Ratio } from '../../systems/markov.js';
import type { Target } from '../../systems/target.js';
import { encloses } from '../../systems/tolerance/contour.js';
import { termsOf } from '../../systems/tolerance/entry.js';
import { entriesOf, inEntry, variableOf } from '../../systems/transfer.js';
import type { Domain } from '../../systems/transfer.js';
import type { Request } from '../../verdicts/request.js';
import type { Verdict } from '../../verdicts/verdict.js';
import { within } from '../search/budget.js';

/** Numbers as short as 0.25 or 1.5 were chosen, not rounded. */
const FEWEST_ROUNDED = 3;
/** A coefficient with more digits than a double came from dividing by the leading one. */
const MOST_TYPED = 17;
/** Numbers with more digits than a quadruple-precision float prints are taken as exact. */
const MOST_ROUNDED = 36;
/** Of the budget: for all of this, and for each verdict. */
const [SHARE, SHARE_EACH] = [0.05, 0.01];
const OTHERS = 'other numbers that round to the same digits';

/** A pole closer than this to the border is on it. */
const FLOAT_NOISE = 1e-14;
/** Just under half of the last place, so that a moved number still rounds to its digits. */
const PLAY = Q.of(49, 100);
/** A number of more bits was computed, and not typed. */
const MOST_TYPED_BITS = 400;

/** The engine's verdicts on the systems that round to the typed one. */
interface Verdicts {
  solve(target: Target, request: Request, budget: number): Verdict;
  screen(target: Target, budget: number): Verdict | undefined;
}

/** Signs by power, repeated. They are the worst at z = 1, at z = −1, and by Kharitonov's theorem on the imaginary axis. */
const CORNERS = [[1], [1, -1], [1, 1, -1, -1], [1, -1, -1, 1]].flatMap((signs) => [signs, signs.map((sign) => -sign)]);

/** A numerator's sign matters at real poles, so the first two patterns and their opposites do. */
const NUMERATOR_CORNERS = CORNERS.slice(0, 4);
/** The points that are tried between a pole and z = 1. It is only a warning, so they are few and short. */
const WAY = { steps: 8, digits: 8 };

/** How far each coefficient can move and still be printed the same. Zeros and short whole numbers are taken as meant. */
function playIn(a: Polynomial, digits: number): Rational[] {
  return a.map((c) => {
    const own = Q.bits(c) < MOST_TYPED_BITS ? significantDigits(c) : Infinity;
    if (Q.isInteger(c) && own < digits) return Q.ZERO;
    return Q.mul(lastPlace(c, own > MOST_TYPED ? digits : Math.max(own, digits)), PLAY);
  });
}

/** Each once, and not `a` itself: where few coefficients have play, many patterns give the same. */
function corners(a: Polynomial, digits: number, patterns = CORNERS): Polynomial[] {
  const play = playIn(a, digits);
  const loose = support(play);
  const distinct = new Map(patterns.map((signs) => [loose.map((power) => signs[power % signs.length]).join(), signs]));
  const moved = (signs: readonly number[]): Polynomial =>
    a.map((c, power) => (signs[power % signs.length] > 0 ? Q.add : Q.sub)(c, play[power]));
  return loose.length > 0 ? [...distinct.values()].map(moved) : [];
}

/**
 * Round-off scatters a cluster of slow poles in z, and the stable polynomials then fill a sliver that holds no corner.
 * So a pole is in doubt where the digits cannot fix the denominator's sign anywhere on the way from it to z = 1.
 */
function isAdrift(a: Polynomial, digits: number, re: number, im: number): boolean {
  const play = playIn(a, digits);
  return indices(WAY.steps + 1).every((k) => {
    const [x, y] = [1 + ((re - 1) * k) / WAY.steps, (im * k) / WAY.steps].map((part) => Q.fromDigits(part, WAY.digits));
    const [real, imaginary] = a.reduceRight(
      ([p, q], c) => [Q.add(Q.sub(Q.mul(p, x), Q.mul(q, y)), c), Q.add(Q.mul(p, y), Q.mul(q, x))],
      [Q.ZERO, Q.ZERO],
    );
    return Q.compare(Q.add(Q.mul(real, real), Q.mul(imaginary, imaginary)), Q.pow(Q.sum(play), 2)) <= 0;
  });
}

function stabilityDoubt(domain: Domain, denominator: Polynomial, digits: number): string | undefined {
  const isStable = (a: Polynomial): boolean => encloses({ domain, margin: Q.ZERO }, a);
  const variants = corners(denominator, digits).map(isStable);
  if (isStable(denominator)) return variants.includes(false) ? `it is stable as typed, and unstable with ${OTHERS}` : undefined;
  const reach = ({ re, im }: { re: number; im: number }): number => (domain === 'continuous' ? re : Math.hypot(re, im) - 1);
  const poles = rootsOf(denominator).sort((a, b) => reach(b) - reach(a));
  // A pole that the digits put exactly on the border, as an integrator's, is taken as meant.
  const growing = poles.filter((pole) => reach(pole) > FLOAT_NOISE);
  if (growing.length === 0) return undefined;
  const opening = `as typed it has a pole at ${variableOf(domain)} ≈ ${formatComplex(growing[0].re, growing[0].im)}`;
  if (variants.includes(true)) return `${opening}, and it is stable with ${OTHERS}`;
  const isLoose = domain === 'discrete' && growing.every(({ re, im }) => isAdrift(denominator, digits, re, im));
  return isLoose ? `${opening}, and round-off in the last digit can move that pole as far as the unit circle` : undefined;
}

function verdictDoubt(
  domain: Domain,
  typed: Ratio,
  digits: number,
  budget: number,
  { solve, screen }: Verdicts,
): string | undefined {
  const targetOf = ({ numerator, denominator }: Ratio): Target => ({
    kind: 'transfer',
    transfer: { domain, entries: [[F.ratio(numerator, denominator)]] },
  });
  const isImpossible = (ratio: Ratio): boolean => screen(targetOf(ratio), SHARE_EACH * budget) !== undefined;
  const isRealized = (ratio: Ratio): boolean =>
    !isImpossible(ratio) && solve(targetOf(ratio), { form: 'general', options: {} }, SHARE_EACH * budget).status === 'realized';
  const variants = [
    ...corners(typed.denominator, digits).map((denominator) => ({ ...typed, denominator })),
    ...corners(typed.numerator, digits, NUMERATOR_CORNERS).map((numerator) => ({ ...typed, numerator })),
  ];
  if (variants.length === 0) return undefined;
  if (isImpossible(typed)) return variants.some(isRealized) ? `it has none as typed, and has one with ${OTHERS}` : undefined;
  return variants.some(isImpossible) && isRealized(typed) ? `it has one as typed, and none with ${OTHERS}` : undefined;
}

/** A sentence for a warning, or nothing. The target was typed as expanded coefficients with at least so many significant digits. */
export function doubtAboutDigits(target: Target, digits: number, budget: number, verdicts: Verdicts): string | undefined {
  if (target.kind !== 'transfer' || digits < FEWEST_ROUNDED || digits > MOST_ROUNDED) return undefined;
  const { domain, entries } = rankedTransfer(target.transfer);
  const ratios = entriesOf(entries).flatMap(({ value: { numerator, denominator }, entry }) =>
    denominator.length === 1 && termsOf(numerator).length === 1
      ? [{ numerator: termsOf(numerator)[0], denominator: denominator[0], place: inEntry(entries, entry) }]
      : [],
  );
  const opening = `Numbers of ${digits} digits cannot settle whether this system`;
  return within(budget, SHARE, () => {
    for (const { denominator, place } of ratios) {
      const doubt = stabilityDoubt(domain, denominator, digits);
      if (doubt) return `${opening} is stable${place}: ${doubt}. If they were rounded, give more digits, or the poles and zeros.`;
    }
    for (const ratio of ratios) {
      const doubt = verdictDoubt(domain, ratio, digits, budget, verdicts);
      if (doubt)
        return `${opening} has a positive realization${ratio.place}: ${doubt}. If they were rounded, give more digits, or a tolerance.`;
    }
    return undefined;
  });
}
