import * as ZX from '../factors/integer-polynomial.js';
import type { IntegerPolynomial } from '../factors/integer-polynomial.js';
import * as Z from '../integer.js';
import * as Mod from '../modular.js';
import * as P from '../polynomial.js';
import type { Polynomial } from '../polynomial.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { rememberLast, spend } from '../steps.js';

/** Few roots of a typed polynomial collide modulo a prime of this size, and all its residues are soon tried. */
const FIRST_PRIME = 53;

function rootsModulo(image: readonly number[], p: number): number[] {
  spend(6 * p * image.length);
  const roots = [];
  for (let x = 0; x < p; x++) if (Mod.valueAt(image, x, p) === 0) roots.push(x);
  return roots;
}

/** The fraction with numerator and denominator below √(modulus/2) that is congruent to `residue`, if any. */
function reconstruct(residue: bigint, modulus: bigint): Rational | undefined {
  let [r, nextR, t, nextT] = [modulus, residue, 0n, 1n];
  while (2n * nextR * nextR >= modulus) {
    Z.spendProducts(3, Z.words(r), Z.words(r));
    const quotient = r / nextR;
    [r, nextR, t, nextT] = [nextR, r - quotient * nextR, nextT, t - quotient * nextT];
  }
  return 2n * nextT * nextT < modulus ? Q.of(nextR, nextT) : undefined;
}

function valueModulo(a: IntegerPolynomial, x: bigint, modulus: bigint): bigint {
  Z.spendProducts(2 * a.length, Z.maxWords(a) + Z.words(modulus), Z.words(modulus));
  return a.reduceRight((value, c) => (value * x + c) % modulus, 0n);
}

/** Lifts a simple root modulo p by Newton's method until it shows itself as a fraction, or is too long to be one. */
function liftRoot(a: IntegerPolynomial, root: number, p: number): Rational | undefined {
  const slope = ZX.derivative(a);
  const [first, lead] = [a[0], a[a.length - 1]];
  const isRoot = (x: Rational): boolean =>
    x.n !== 0n && lead % x.d === 0n && first % x.n === 0n && ZX.homogeneousValue(a, x.n, x.d) === 0n;
  let [x, modulus] = [BigInt(root), BigInt(p)];
  let inverse = BigInt(Mod.inverse(Mod.reduce(Number(valueModulo(slope, x, modulus)), p), p));
  for (;;) {
    modulus *= modulus;
    x = (((x - valueModulo(a, x, modulus) * inverse) % modulus) + modulus) % modulus;
    if (modulus > 2n * Z.abs(first * lead)) {
      const scaled = (x * lead) % modulus;
      return [scaled, scaled - modulus, scaled + modulus].map((n) => Q.of(n, lead)).find(isRoot);
    }
    const short = Z.words(modulus) <= 4 ? reconstruct(x, modulus) : undefined;
    if (short && isRoot(short)) return short;
    inverse = (inverse * (2n - valueModulo(slope, x, modulus) * inverse)) % modulus;
  }
}

/** `reconstruct` in floats, for a modulus that they hold. */
function reconstructShort(residue: number, modulus: number): Rational | undefined {
  const bound = Math.sqrt(modulus / 2);
  const { remainder, factor } = Mod.firstRemainder(residue, modulus, bound);
  return remainder !== 0 && Math.abs(factor) < bound ? Q.of(remainder, factor) : undefined;
}

/** For a simple root modulo p, a guess at the fraction behind it. Typed poles are short, so floats can lift them far enough. */
function shortGuesses(a: IntegerPolynomial, slope: Mod.ModularPolynomial, p: number): (root: number) => Rational | undefined {
  let modulus = p;
  while (modulus * p <= Mod.WIDEST) modulus *= p;
  const wide = Mod.residues(a, modulus);
  return (root) => {
    const factor = Mod.inverse(Mod.valueAt(slope, root, p), p);
    let x = root;
    for (let known = p; known < modulus; known *= p) {
      spend(12 * wide.length);
      x += known * Mod.reduce(-Mod.reduce(Mod.wideValueAt(wide, x, modulus) / known, p) * factor, p);
    }
    return reconstructShort(x, modulus);
  };
}

/** a over the linear factor of x, where x is a root. */
function deflate(a: IntegerPolynomial, x: Rational | undefined): { root: Rational; quotient: IntegerPolynomial } | undefined {
  if (!x || a[a.length - 1] % x.d !== 0n || a[0] % x.n !== 0n) return undefined;
  const quotient = ZX.exactQuotient(a, [-x.n, x.d]);
  return quotient && { root: x, quotient };
}

/** Splits a square-free polynomial into its rational roots and a monic rest that has none. */
export function splitRationalRoots(a: Polynomial): { roots: Rational[]; rest: Polynomial } {
  let rest = P.toIntegers(a);
  const roots: Rational[] = [];
  if (rest[0] === 0n) {
    roots.push(Q.ZERO);
    rest = rest.slice(1);
  }
  // Each rational root is a root modulo p, and can be lifted from there unless another falls on it. Those wait for the next prime.
  for (let p = FIRST_PRIME, hasCollision = true; hasCollision && rest.length > 2; p++) {
    const image = Mod.isPrime(p) ? Mod.residues(rest, p) : [];
    if (!image.at(-1)) continue;
    const [slope, before] = [Mod.derivative(image, p), roots.length];
    const residues = rootsModulo(image, p);
    const simple = residues.filter((residue) => Mod.valueAt(slope, residue, p) !== 0);
    const guess = shortGuesses(rest, slope, p);
    for (const residue of simple) {
      if (rest.length <= 2) break;
      const found = deflate(rest, guess(residue)) ?? deflate(rest, liftRoot(rest, residue, p));
      if (!found) continue;
      roots.push(found.root);
      rest = found.quotient;
    }
    hasCollision = simple.length < residues.length;
    // Many roots collide modulo every small prime.
    if (roots.length === before && p < rest.length ** 2) p += p;
  }
  if (rest.length === 2) return { roots: [...roots, Q.of(-rest[0], rest[1])], rest: P.ONE };
  return { roots, rest: P.fromIntegers(rest, rest[rest.length - 1]) };
}

/** The same for each square-free factor. Witnesses, forms and bounds each ask for the poles of the same denominator. */
export const rationalParts = rememberLast(P.equals, (a: Polynomial) =>
  P.squareFreeFactors(a).map(({ factor, multiplicity }) => ({ multiplicity, ...splitRationalRoots(factor) })),
);
