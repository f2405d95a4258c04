/** Fraction-free polynomial arithmetic, for the loops where reducing fractions would cost most. */
import * as Z from '../integer.js';
import * as Mod from '../modular.js';

/** Coefficients, lowest power first, without leading zeros. */
export type IntegerPolynomial = readonly bigint[];

/** Divides by the content, keeping the sign. */
export function primitive(a: IntegerPolynomial): IntegerPolynomial {
  let content = 0n;
  for (let k = a.length - 1; k >= 0 && content !== 1n; k--) content = Z.gcd(content, a[k]);
  return content <= 1n ? a : a.map((c) => c / content);
}

function countTerms(a: IntegerPolynomial): number {
  return a.reduce((count, c) => (c === 0n ? count : count + 1), 0);
}

export function multiply(a: IntegerPolynomial, b: IntegerPolynomial): bigint[] {
  if (a.length === 0 || b.length === 0) return [];
  Z.spendProducts(countTerms(a) * countTerms(b), Z.maxWords(a), Z.maxWords(b));
  const product = new Array<bigint>(a.length + b.length - 1).fill(0n);
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== 0n) for (let j = 0; j < b.length; j++) if (b[j] !== 0n) product[i + j] += a[i] * b[j];
  }
  return product;
}

export function derivative(a: IntegerPolynomial): bigint[] {
  Z.spendProducts(a.length, Z.maxWords(a), 1);
  return a.slice(1).map((c, k) => c * BigInt(k + 1));
}

/** a / b if that has integer coefficients and no remainder. */
export function exactQuotient(a: IntegerPolynomial, b: IntegerPolynomial): bigint[] | undefined {
  if (a.length < b.length) return a.length === 0 ? [] : undefined;
  const rest = [...a];
  const quotient = new Array<bigint>(a.length - b.length + 1);
  const [lead, size] = [b[b.length - 1], Z.maxWords(b)];
  for (let k = quotient.length - 1; k >= 0; k--) {
    const top = rest[k + b.length - 1];
    const digit = (quotient[k] = top / lead);
    if (digit * lead !== top) return undefined;
    if (digit === 0n) continue;
    Z.spendProducts(b.length, size, Z.words(digit));
    for (let j = 0; j < b.length - 1; j++) rest[k + j] -= digit * b[j];
  }
  return rest.slice(0, b.length - 1).every((c) => c === 0n) ? quotient : undefined;
}

/** The primitive gcd of two nonzero primitive polynomials, from its images modulo primes, proved by division. */
export function gcd(a: IntegerPolynomial, b: IntegerPolynomial): IntegerPolynomial {
  let lead: bigint | undefined;
  let known: bigint[] = [];
  let modulus = 1n;
  for (let index = 0; ; index++) {
    const p = Mod.prime(index);
    const [left, right] = [Mod.residues(a, p), Mod.residues(b, p)];
    if (left.at(-1) === 0 || right.at(-1) === 0) continue;
    const image = Mod.gcd(left, right, p);
    if (image.length === 1) return [1n];
    if (known.length > 0 && image.length > known.length) continue;
    if (image.length !== known.length) {
      if (image.length === b.length && exactQuotient(a, b)) return b;
      if (image.length === a.length && exactQuotient(b, a)) return a;
      [known, modulus] = [image.map(() => 0n), 1n];
    }
    lead ??= Z.gcd(a[a.length - 1], b[b.length - 1]);
    const next = Mod.lift(known, modulus, Mod.scale(image, Mod.residues([lead], p)[0], p), p);
    if (next.every((c, k) => c === known[k])) {
      const candidate = primitive(next);
      if (exactQuotient(a, candidate) && exactQuotient(b, candidate)) return candidate;
    }
    [known, modulus] = [next, modulus * BigInt(p)];
  }
}

/** Apart from the metering, which V8 would take five times as long to optimize along with it. */
function horner(a: IntegerPolynomial, n: bigint, d: bigint): bigint {
  let value = 0n;
  if (d === 1n) for (let k = a.length - 1; k >= 0; k--) value = value * n + a[k];
  else for (let k = a.length - 1, power = 1n; k >= 0; k--, power *= d) value = value * n + a[k] * power;
  return value;
}

/** a(n/d) · d^degree, which has the sign of a(n/d) for d > 0. */
export function homogeneousValue(a: IntegerPolynomial, n: bigint, d: bigint): bigint {
  const size = Math.max(Z.words(n), Z.words(d));
  Z.spendProducts(3 * a.length, Z.maxWords(a) + (size * a.length) / 3, size);
  return horner(a, n, d);
}

/** a(x + by). */
export function shift(a: IntegerPolynomial, by: bigint): bigint[] {
  const result = [...a];
  const growth = (Z.bitLength(by) * a.length) / 128;
  Z.spendProducts((a.length * a.length) / (by === 1n ? 4 : 2), Z.maxWords(a) + growth, Z.words(by));
  for (let i = 0; i < a.length - 1; i++) {
    for (let j = a.length - 2; j >= i; j--) result[j] += by === 1n ? result[j + 1] : by * result[j + 1];
  }
  return result;
}

/** a(x · n/d) · d^degree. */
export function scaleArgument(a: IntegerPolynomial, n: bigint, d: bigint): bigint[] {
  Z.spendProducts(2 * a.length, Z.maxWords(a), 1 + ((Z.bitLength(n) + Z.bitLength(d)) * a.length) / 128);
  const result = [...a];
  for (let k = 1, power = n; k < a.length && n !== 1n; k++, power *= n) result[k] *= power;
  for (let k = a.length - 2, power = d; k >= 0 && d !== 1n; k--, power *= d) result[k] *= power;
  return result;
}
