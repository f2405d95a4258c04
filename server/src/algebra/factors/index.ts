/** Factoring over the rationals: factors modulo a prime, lifted by Hensel's lemma and recombined (Zassenhaus). */
import * as Z from '../integer.js';
import * as Mod from '../modular.js';
import type { ModularPolynomial } from '../modular.js';
import * as P from '../polynomial.js';
import type { Polynomial } from '../polynomial.js';
import { seededRandom } from '../random.js';
import { rationalParts } from '../roots/rational-roots.js';
import { spend } from '../steps.js';
import * as ZX from './integer-polynomial.js';
import type { IntegerPolynomial } from './integer-polynomial.js';

function powerModulo(base: ModularPolynomial, exponent: bigint, modulus: ModularPolynomial, p: number): ModularPolynomial {
  let result = [1];
  for (const bit of exponent.toString(2)) {
    result = Mod.divide(Mod.multiply(result, result, p), modulus, p).remainder;
    if (bit === '1') result = Mod.divide(Mod.multiply(result, base, p), modulus, p).remainder;
  }
  return result;
}

/** Cantor and Zassenhaus: splits a product of irreducible factors that all have this degree. */
function splitEqualDegree(a: ModularPolynomial, degree: number, p: number, random: () => number): ModularPolynomial[] {
  while (a.length - 1 > degree) {
    const trial = Mod.trim(a.slice(1).map(() => Math.floor(random() * p)));
    const part = Mod.gcd(a, Mod.subtract(powerModulo(trial, (BigInt(p) ** BigInt(degree) - 1n) / 2n, a, p), [1], p), p);
    if (part.length === 1 || part.length === a.length) continue;
    return [part, Mod.divide(a, part, p).quotient].flatMap((half) => splitEqualDegree(half, degree, p, random));
  }
  return [a];
}

function factorModulo(image: ModularPolynomial, p: number): ModularPolynomial[] {
  const random = seededRandom(p);
  const factors: ModularPolynomial[] = [];
  let [rest, frobenius] = [Mod.monic(image, p), [0, 1]];
  for (let degree = 1; 2 * degree < rest.length; degree++) {
    frobenius = powerModulo(frobenius, BigInt(p), rest, p);
    const part = Mod.gcd(rest, Mod.subtract(frobenius, [0, 1], p), p);
    if (part.length === 1) continue;
    factors.push(...splitEqualDegree(part, degree, p, random));
    rest = Mod.divide(rest, part, p).quotient;
  }
  return rest.length > 1 ? [...factors, rest] : factors;
}

/** Monic factors whose product with the leading coefficient is `a` modulo a power of p above `bound`. */
function lift(
  a: IntegerPolynomial,
  factors: ModularPolynomial[],
  p: number,
  bound: bigint,
): { lifted: bigint[][]; modulus: bigint } {
  const image = Mod.residues(a, p);
  const inverses = factors.map((factor) => {
    const cofactor = Mod.divide(Mod.divide(image, factor, p).quotient, factor, p).remainder;
    return powerModulo(cofactor, BigInt(p) ** BigInt(factor.length - 1) - 2n, factor, p);
  });
  const lifted = factors.map((factor) => factor.map(BigInt));
  let modulus = BigInt(p);
  for (; modulus <= bound; modulus *= BigInt(p)) {
    const product = lifted.reduce(
      (all, factor) => ZX.multiply(all, factor).map((c) => c % (modulus * BigInt(p))),
      [a[a.length - 1]],
    );
    const error = Mod.trim(
      Mod.residues(
        a.map((c, k) => (c - product[k]) / modulus),
        p,
      ),
    );
    factors.forEach((factor, i) => {
      const correction = Mod.divide(Mod.multiply(error, inverses[i], p), factor, p).remainder;
      correction.forEach((c, k) => (lifted[i][k] += modulus * BigInt(c)));
    });
  }
  return { lifted, modulus };
}

/** Neighbours that are the same item give no subset twice. */
export function* subsets<T>(items: readonly T[], size: number, from = 0): Generator<T[]> {
  spend(100);
  if (size === 0) yield [];
  for (let k = from; size > 0 && k <= items.length - size; k++) {
    if (k > from && items[k] === items[k - 1]) continue;
    for (const rest of subsets(items, size - 1, k + 1)) yield [items[k], ...rest];
  }
}

function findFactor(
  a: IntegerPolynomial,
  lifted: bigint[][],
  size: number,
  modulus: bigint,
): { used: bigint[][]; factor: IntegerPolynomial; rest: IntegerPolynomial } | undefined {
  const lead = a[a.length - 1];
  const centred = (c: bigint): bigint => (((c % modulus) + modulus + modulus / 2n) % modulus) - modulus / 2n;
  for (const used of subsets(lifted, size)) {
    Z.spendProducts(2 * size + 2, Z.words(modulus), Z.words(modulus));
    const constant = centred(used.reduce((product, factor) => (product * factor[0]) % modulus, lead));
    if (constant === 0n || (lead * a[0]) % constant !== 0n) continue;
    const factor = ZX.primitive(used.reduce((product, next) => ZX.multiply(product, next).map(centred), [lead]));
    const rest = ZX.exactQuotient(a, factor);
    if (rest) return { used, factor, rest };
  }
  return undefined;
}

/** The primes from `least` up modulo which a square-free polynomial keeps its degree and stays square-free, with its images. */
function* goodPrimes(a: IntegerPolynomial, least: number): Generator<{ p: number; image: number[] }, never> {
  for (let p = least; ; p++) {
    if (!Mod.isPrime(p)) continue;
    const image = Mod.residues(a, p);
    if (image.at(-1) !== 0 && Mod.gcd(image, Mod.derivative(image, p), p).length === 1) yield { p, image };
    // Many roots collide modulo every small prime.
    else if (p < a.length * a.length) p += p;
  }
}

/** For a square-free polynomial without rational roots. */
function factorRest(a: IntegerPolynomial): IntegerPolynomial[] {
  if (a.length <= 4) return a.length > 1 ? [a] : [];
  const primes = goodPrimes(a, 101);
  const [{ p, factors }] = Array.from({ length: 3 }, () => primes.next().value)
    .map(({ p, image }) => ({ p, factors: factorModulo(image, p) }))
    .sort((left, right) => left.factors.length - right.factors.length);
  if (factors.length === 1) return [a];
  // Mignotte's bound on the coefficients of a factor.
  const bound = (a.reduce((sum, c) => sum + Z.abs(c), 0n) * Z.abs(a[a.length - 1])) << BigInt(a.length);
  const { lifted, modulus } = lift(a, factors, p, bound);
  const found: IntegerPolynomial[] = [];
  let [rest, unused] = [a, lifted];
  for (let size = 1; 2 * size <= unused.length;) {
    const split = findFactor(rest, unused, size, modulus);
    if (!split) {
      size++;
      continue;
    }
    found.push(split.factor);
    [rest, unused] = [split.rest, unused.filter((factor) => !split.used.includes(factor))];
  }
  return [...found, rest];
}

/** The monic irreducible factors of a nonzero polynomial, by ascending degree. */
export function irreducibleFactors(a: Polynomial): { factor: Polynomial; multiplicity: number }[] {
  return rationalParts(a)
    .flatMap(({ roots, rest, multiplicity }) => {
      const others = factorRest(P.toIntegers(rest)).map((integers) => P.monic(P.fromIntegers(integers)));
      return [...roots.map(P.linear), ...others].map((irreducible) => ({ factor: irreducible, multiplicity }));
    })
    .sort((left, right) => left.factor.length - right.factor.length);
}
