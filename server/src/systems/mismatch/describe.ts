/** What differs between two transfers, or two polynomials, in a sentence. */
import * as B from '../../algebra/bivariate.js';
import { roundUp } from '../../algebra/decimals.js';
import { formatBrief, formatRounded } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import { formatRootAs, rootsOf } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import { isRetarded, steadyStateGain } from '../split.js';
import { variableOf } from '../transfer.js';
import type { Domain } from '../transfer.js';

/** A smaller share would be a percentage of zeros. */
const LEAST_PERCENTAGE = Q.of(1, 1e6);
/** As many as a message usually shows, and as many as anybody compares by eye. */
const DIGITS = { least: 4, most: 30 };
/** In characters. A longer exact number says less than its first digits do. */
const LONGEST_EXACT = 10;
/** Rounding the entries to four digits moves a simple root by less than this share. */
const SAME_ROOT = 1e-3;

/** "0.03%", or "2e-9" where a percentage would be all zeros. Rounded up. */
export function formatBound(share: Rational): string {
  const short = roundUp(share, 2);
  return Q.compare(short, LEAST_PERCENTAGE) < 0 ? formatRounded(short) : `${formatRounded(Q.mul(short, Q.of(100)))}%`;
}

/** Two unequal numbers, with the digits that it takes to tell them apart, or else the first as the second and a difference. */
function contrast(a: Rational, b: Rational): string[] {
  let digits = DIGITS.least;
  while (digits <= DIGITS.most && formatRounded(a, digits) === formatRounded(b, digits)) digits++;
  const show = (value: Rational, shown: number): string =>
    formatBrief(value).length <= LONGEST_EXACT ? formatBrief(value) : formatRounded(value, shown);
  if (digits <= DIGITS.most) return [show(a, digits), show(b, digits)];
  const [base, gap] = [show(b, DIGITS.least), Q.sub(a, b)];
  return [`${base} ${Q.isNegative(gap) ? '-' : '+'} ${formatRounded(Q.abs(gap))}`, base];
}

function hasInstead(what: string, given: Rational, wanted: Rational): string | undefined {
  if (Q.equals(given, wanted)) return undefined;
  const [here, there] = contrast(given, wanted);
  return `their ${what} is ${here}, and the system's is ${there}`;
}

function byFactor(wanted: RationalFunction, given: RationalFunction): string | undefined {
  if (F.isZero(given)) return "their transfer is 0, and the system's is not";
  if (F.isZero(wanted)) return "the system's transfer is 0, and theirs is not";
  const factor = B.equals(wanted.denominator, given.denominator) && F.asConstant(F.of(given.numerator, wanted.numerator));
  return factor ? `their gain is ${contrast(factor, Q.ONE)[0]} times the system's` : undefined;
}

/** Where the terms are the same, and only their delays are not. */
function byLengths(wanted: RationalFunction, given: RationalFunction): string | undefined {
  const terms = (a: B.Bivariate): B.Bivariate => a.filter((term) => !P.isZero(term));
  if (!(['numerator', 'denominator'] as const).every((part) => B.equals(terms(wanted[part]), terms(given[part]))))
    return undefined;
  return `a delay${B.equals(wanted.denominator, given.denominator) ? '' : ' in a loop'} has another length than the system's`;
}

function byDelays(wanted: RationalFunction, given: RationalFunction): string | undefined {
  const [here, there] = [given, wanted].map(({ numerator }) => numerator.findIndex((term) => !P.isZero(term)));
  if (here !== there) return `their dead time is ${here < there ? 'shorter' : 'longer'} than the system's`;
  const [loops, wantedLoops] = [given, wanted].map(({ denominator }) => denominator.length > 1);
  if (loops === wantedLoops) return byLengths(wanted, given);
  return loops ? 'they have a delay in a loop, and the system has none' : 'the system has a delay in a loop, and they have none';
}

function byFeedthrough(wanted: RationalFunction, given: RationalFunction): string | undefined {
  const [here, there] = [given, wanted].map((entry) => {
    const degree = B.degreeInX(entry.denominator);
    const isProper = B.degreeInX(entry.numerator) <= degree && isRetarded(entry);
    return isProper ? Q.sum(B.coefficientOfX(entry.numerator, degree)) : undefined;
  });
  return here && there && hasInstead('direct feedthrough D', here, there);
}

/** A root that only one side has, or has as often. One that rounding has merely moved does not count. */
function byRoots(noun: string, x: string, wanted: Polynomial, given: Polynomial): string | undefined {
  const common = P.gcd(wanted, given);
  const [own, missing] = [given, wanted].map((a) => rootsOf(P.quotient(a, common)).filter((root) => !root.lower));
  const gap = (a: Root, b: Root): number => Math.hypot(a.re - b.re, a.im - b.im);
  const apart = (roots: Root[], others: Root[]): Root[] =>
    roots.filter((root) => others.every((other) => gap(root, other) > SAME_ROOT * Math.hypot(root.re, root.im)));
  const [[extra], lacking] = [apart(own, missing), apart(missing, own)];
  const name = (root: Root, other: Polynomial): string =>
    `${root.exact && Q.isZero(P.evaluate(other, root.exact)) ? 'one more' : 'a'} ${noun} at ${formatRootAs(x, root)}`;
  if (!extra) return lacking[0] && `they lack ${name(lacking[0], given)}`;
  const [nearest] = lacking.sort((a, b) => gap(a, extra) - gap(b, extra));
  return nearest
    ? `they have a ${noun} at ${formatRootAs(x, extra)} in place of ${formatRootAs(x, nearest)}`
    : `they have ${name(extra, wanted)} that the system lacks`;
}

function byGain(domain: Domain, wanted: RationalFunction, given: RationalFunction): string | undefined {
  const [here, there] = [given, wanted].map((entry) => steadyStateGain(domain, entry));
  return here && there && hasInstead('steady-state gain', here, there);
}

/** The plainest difference between unequal entries, as a clause about the matrices that have `given`. */
export function whatDiffers(domain: Domain, wanted: RationalFunction, given: RationalFunction): string | undefined {
  const roots = (noun: string, part: keyof RationalFunction): string | undefined =>
    wanted[part].length === 1 && given[part].length === 1
      ? byRoots(noun, variableOf(domain), wanted[part][0], given[part][0])
      : undefined;
  return (
    byFactor(wanted, given) ??
    byDelays(wanted, given) ??
    byFeedthrough(wanted, given) ??
    roots('pole', 'denominator') ??
    byGain(domain, wanted, given) ??
    roots('zero', 'numerator')
  );
}

/** For unequal monic polynomials. It names the coefficient that is furthest off. */
export function whatDiffersInPolynomial(wanted: Polynomial, given: Polynomial, x: string): string {
  if (wanted.length !== given.length) return `its degree is ${P.degree(given)}, not ${P.degree(wanted)}`;
  const shares = P.sub(wanted, given).map((error, k) =>
    Q.isZero(error) ? error : Q.div(Q.abs(error), Q.max(Q.abs(wanted[k]), Q.abs(given[k]))),
  );
  const power = shares.indexOf(shares.reduce(Q.max));
  const [here, there] = contrast(given[power], wanted[power]);
  return `its ${power === 0 ? 'constant term' : `coefficient of ${power === 1 ? x : `${x}^${power}`}`} is ${here}, not ${there}`;
}
