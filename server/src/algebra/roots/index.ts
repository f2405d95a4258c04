/** The roots of a polynomial as exact objects: each can be enclosed to any precision, and signs at it are decided. */
import { formatBrief, formatComplex, formatRounded } from '../format.js';
import * as Z from '../integer.js';
import * as P from '../polynomial.js';
import type { Polynomial } from '../polynomial.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { RootDiscs } from './aberth.js';
import { Balls, refining } from './ball.js';
import type { Ball } from './ball.js';
import { rationalParts } from './rational-roots.js';

export interface Root {
  readonly multiplicity: number;
  /** Proved, like `exact`, which is present just where the root is rational. */
  readonly real: boolean;
  readonly exact?: Rational;
  /** Proved too: the one of a complex pair that lies below the real axis. */
  readonly lower: boolean;
  /** A square-free polynomial that vanishes at the root. */
  readonly factor: Polynomial;
  /** Floats to show, and to propose with. */
  readonly re: number;
  readonly im: number;
  enclose(balls: Balls): Ball;
}

function rationalRoot(exact: Rational, multiplicity = 1): Root {
  const enclose = (balls: Balls): Ball => balls.of(exact);
  return { multiplicity, real: true, lower: false, exact, factor: P.linear(exact), re: Q.toFloat(exact), im: 0, enclose };
}

function irrationalRoots(factor: Polynomial, multiplicity: number): Root[] {
  if (P.degree(factor) < 2) return [];
  const discs = new RootDiscs(P.toIntegers(factor));
  const first = new Balls(discs.precision);
  return factor.slice(1).map((_, index) => {
    const enclose = (balls: Balls): Ball => discs.enclose(index, balls);
    const disc = enclose(first);
    const re = first.sign(disc) === undefined ? 0 : first.toFloat(disc.re);
    return { multiplicity, real: discs.isReal(index), lower: disc.im < 0n, factor, re, im: first.toFloat(disc.im), enclose };
  });
}

/** The distinct roots of a nonzero polynomial, both of each complex pair, in no order. */
export function rootsOf(a: Polynomial): Root[] {
  const all: Root[] = [];
  for (const { roots, rest, multiplicity } of rationalParts(a))
    all.push(...roots.map((root) => rationalRoot(root, multiplicity)), ...irrationalRoots(rest, multiplicity));
  return all;
}

/** All the roots, each as often as its multiplicity, if all are rational. */
export function allRationalRoots(a: Polynomial): Rational[] | undefined {
  const all: Rational[] = [];
  for (const { roots, rest, multiplicity } of rationalParts(a)) {
    if (P.degree(rest) > 0) return undefined;
    for (let k = 0; k < multiplicity; k++) all.push(...roots);
  }
  return all.sort(Q.compare);
}

/** Orders distinct real roots. */
export function compareRealRoots(a: Root, b: Root): number {
  if (a === b) return 0;
  if (a.exact && b.exact) return Q.compare(a.exact, b.exact);
  return refining((balls) => balls.sign(balls.sub(a.enclose(balls), b.enclose(balls))));
}

export function vanishesAt(a: Polynomial, root: Root): boolean {
  if (root.exact) return Q.isZero(P.evaluate(a, root.exact));
  const common = P.gcd(a, root.factor);
  if (P.degree(common) === 0) return false;
  // The factor is square-free, so just one of its two parts vanishes at the root.
  const other = P.quotient(root.factor, common);
  return refining((balls) => {
    const x = root.enclose(balls);
    if (balls.excludesZero(balls.evaluate(other, x))) return true;
    return balls.excludesZero(balls.evaluate(common, x)) ? false : undefined;
  });
}

/** The value of a polynomial at a real root: exact at a rational one or where it is zero, else good to so many bits. */
export function valueAt(a: Polynomial, root: Root, bits = 64): Rational {
  if (root.exact) return P.evaluate(a, root.exact);
  if (a.length <= 1) return P.leading(a);
  return refining((balls) => {
    const value = balls.evaluate(a, root.enclose(balls));
    if (balls.excludesZero(value)) return balls.isAccurate(value, bits) ? balls.centre(value) : undefined;
    return vanishesAt(a, root) ? Q.ZERO : undefined;
  });
}

export function signAt(a: Polynomial, root: Root): number {
  return Q.sign(valueAt(a, root, 1));
}

/** The base-2 logarithm, rounded up, of a bound on the roots' moduli times the leading coefficient, which makes them algebraic integers. */
export function heightBits(a: Polynomial): number {
  return P.toIntegers(a).reduce((most, c) => Math.max(most, Z.bitLength(c)), 0) + 1;
}

/** "-2", "about -0.382" or "-1 ± 2i", for a sentence. */
export function formatRoot(root: Root): string {
  if (root.exact) return formatBrief(root.exact);
  return root.real ? `about ${formatRounded(valueAt(P.X, root))}` : formatComplex(root.re, root.im);
}

/** "s = -2" or "s ≈ -0.382", for a sentence. */
export function formatRootAs(variable: string, root: Root): string {
  const text = formatRoot(root);
  return root.exact && !text.startsWith('about') ? `${variable} = ${text}` : `${variable} ≈ ${text.replace('about ', '')}`;
}
