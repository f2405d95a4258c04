/**
 * Exact fractions. mathjs's Fraction is not used for these: it reduces by plain Euclid, which takes
 * seconds on long numbers, cannot be metered, and loses its methods on the way to a worker.
 */
import * as Z from './integer.js';
import { spend } from './steps.js';

/** n/d in lowest terms, with d > 0. */
export interface Rational {
  readonly n: bigint;
  readonly d: bigint;
}

export const ZERO: Rational = { n: 0n, d: 1n };
export const ONE: Rational = { n: 1n, d: 1n };
export const MINUS_ONE: Rational = { n: -1n, d: 1n };

export function of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
  // Converting a bigint to itself is no free call.
  const n = typeof numerator === 'bigint' ? numerator : BigInt(numerator);
  const d = typeof denominator === 'bigint' ? denominator : BigInt(denominator);
  if (d === 1n) return { n, d };
  if (d === 0n) throw new RangeError('division by zero');
  if (n === 0n) return ZERO;
  const common = d < 0n ? -Z.gcd(n, d) : Z.gcd(n, d);
  return common === 1n ? { n, d } : { n: n / common, d: d / common };
}

/** Those that leave a gcd to machine integers. */
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, places) => 10n ** BigInt(places));
const FIVES_AT_ONCE = [4096, 512, 64, 8, 1];

/** n / 10^places. Only twos and fives can cancel, which spares long numbers their gcd. */
function overPowerOfTen(n: bigint, places: number): Rational {
  if (places < POWERS_OF_TEN.length) return of(n, POWERS_OF_TEN[places]);
  if (n === 0n) return ZERO;
  spend(200);
  const twos = n % 2n === 0n ? Math.min(Z.bitLength(n & -n) - 1, places) : 0;
  let rest = n >> BigInt(twos);
  let fives = places;
  for (const count of rest % 5n === 0n ? FIVES_AT_ONCE.filter((each) => each <= places) : []) {
    for (const power = 5n ** BigInt(count); count <= fives && rest % power === 0n; fives -= count) {
      Z.spendProducts(2, Z.words(rest), Z.words(power));
      rest /= power;
    }
  }
  return { n: rest, d: (5n ** BigInt(fives)) << BigInt(places - twos) };
}

/** Reads `-1.5e-3`, `.5` or `52/27`. The caller bounds the length and the exponent. */
export function parse(text: string): Rational {
  const slash = text.indexOf('/');
  if (slash >= 0) return div(parse(text.slice(0, slash)), parse(text.slice(slash + 1)));
  const match = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?$/.exec(text);
  if (!match) throw new SyntaxError(`not a number: ${text}`);
  const digits = BigInt(match[1] + match[2] + match[3]);
  const exponent = Number(match[4] ?? 0) - match[3].length;
  if (exponent === 0) return of(digits);
  return exponent > 0 ? of(digits * 10n ** BigInt(exponent)) : overPowerOfTen(digits, -exponent);
}

/** A proposal left the range of floats. */
export class NotFinite extends RangeError {}

/** The exact value of a finite float. */
export function fromFloat(value: number): Rational {
  if (!Number.isFinite(value)) throw new NotFinite();
  let [scaled, shift] = [value, 0n];
  while (!Number.isInteger(scaled)) [scaled, shift] = [scaled * 2, shift + 1n];
  return { n: BigInt(scaled), d: 1n << shift };
}

/** A finite float as a decimal of so many significant digits. */
export function fromDigits(value: number, digits: number): Rational {
  if (!Number.isFinite(value)) throw new NotFinite();
  return parse(value.toExponential(digits - 1));
}

/** The nearest float, near enough for a plot or a proposal. */
export function toFloat(a: Rational): number {
  const n = Number(a.n);
  const d = Number(a.d);
  if (Number.isFinite(n) && Number.isFinite(d)) return n / d;
  const shift = 64 - Z.bitLength(a.n) + Z.bitLength(a.d);
  const quotient = shift >= 0 ? (a.n << BigInt(shift)) / a.d : a.n / (a.d << BigInt(-shift));
  return Number(quotient) * 2 ** -64 * 2 ** (64 - shift);
}

function charge(a: Rational, b: Rational): void {
  Z.spendProducts(2, Math.max(Z.words(a.n), Z.words(a.d)), Math.max(Z.words(b.n), Z.words(b.d)));
}

export function add(a: Rational, b: Rational): Rational {
  spend(10);
  if (a.n === 0n) return b;
  if (b.n === 0n) return a;
  charge(a, b);
  if (a.d === b.d) return of(a.n + b.n, a.d);
  const common = Z.gcd(a.d, b.d);
  if (common === 1n) return { n: a.n * b.d + b.n * a.d, d: a.d * b.d };
  const n = a.n * (b.d / common) + b.n * (a.d / common);
  const rest = Z.gcd(n, common);
  return { n: n / rest, d: (a.d / common) * (b.d / rest) };
}

export function neg(a: Rational): Rational {
  return a.n === 0n ? a : { n: -a.n, d: a.d };
}

export function sub(a: Rational, b: Rational): Rational {
  return add(a, neg(b));
}

export function mul(a: Rational, b: Rational): Rational {
  spend(10);
  if (a.n === 0n || b.n === 0n) return ZERO;
  charge(a, b);
  if (a.d === 1n && b.d === 1n) return { n: a.n * b.n, d: 1n };
  const left = Z.gcd(a.n, b.d);
  const right = Z.gcd(b.n, a.d);
  if (left === 1n && right === 1n) return { n: a.n * b.n, d: a.d * b.d };
  return { n: (a.n / left) * (b.n / right), d: (a.d / right) * (b.d / left) };
}

export function inverse(a: Rational): Rational {
  if (a.n === 0n) throw new RangeError('division by zero');
  return a.n > 0n ? { n: a.d, d: a.n } : { n: -a.d, d: -a.n };
}

export function div(a: Rational, b: Rational): Rational {
  return mul(a, inverse(b));
}

export function pow(a: Rational, exponent: number): Rational {
  if (exponent < 0) return pow(inverse(a), -exponent);
  const size = 1 + (exponent * (bits(a) - 2)) / 128;
  Z.spendProducts(2, size, size);
  return { n: a.n ** BigInt(exponent), d: a.d ** BigInt(exponent) };
}

export function sum(values: readonly Rational[]): Rational {
  return values.reduce(add, ZERO);
}

export function abs(a: Rational): Rational {
  return a.n < 0n ? neg(a) : a;
}

export function sign(a: Rational): number {
  return Z.sign(a.n);
}

export function compare(a: Rational, b: Rational): number {
  charge(a, b);
  return Z.sign(a.n * b.d - b.n * a.d);
}

export function equals(a: Rational, b: Rational): boolean {
  return a.n === b.n && a.d === b.d;
}

export function isZero(a: Rational): boolean {
  return a.n === 0n;
}

export function isNegative(a: Rational): boolean {
  return a.n < 0n;
}

export function isInteger(a: Rational): boolean {
  return a.d === 1n;
}

export function max(a: Rational, b: Rational): Rational {
  return compare(a, b) >= 0 ? a : b;
}

export function floor(a: Rational): bigint {
  return Z.floorDivide(a.n, a.d);
}

export function midpoint(a: Rational, b: Rational): Rational {
  return mul(add(a, b), { n: 1n, d: 2n });
}

/** The largest number of which both are whole multiples. */
export function gcd(a: Rational, b: Rational): Rational {
  return of(Z.gcd(a.n, b.n), Z.lcm(a.d, b.d));
}

/** The bits in numerator and denominator together: how long the number is to read. */
export function bits(a: Rational): number {
  return Z.bitLength(a.n) + Z.bitLength(a.d);
}

/** Integers with `values[k] = integers[k] / denominator`. */
export function overCommonDenominator(values: readonly Rational[]): { integers: bigint[]; denominator: bigint } {
  let denominator = 1n;
  let size = 1;
  for (let k = 0; k < values.length; k++) {
    const { d } = values[k];
    if (d === 1n || d === denominator) continue;
    // Typed numbers soon have all their denominators' factors together.
    if (size === 1 && denominator % d === 0n) spend(128);
    else size = Z.words((denominator = Z.lcm(denominator, d)));
  }
  Z.spendProducts(values.length, size, size);
  return { integers: values.map((v) => (v.d === denominator || v.n === 0n ? v.n : v.n * (denominator / v.d))), denominator };
}

/** The fraction with the least denominator in [low, high]. */
export function simplestBetween(low: Rational, high: Rational): Rational {
  if (low.n <= 0n && high.n >= 0n) return ZERO;
  if (high.n < 0n) return neg(simplestBetween(neg(high), neg(low)));
  let [a, b, c, d] = [low.n, low.d, high.n, high.d];
  let [p, q, previousP, previousQ] = [1n, 0n, 0n, 1n];
  for (;;) {
    Z.spendProducts(6, Z.words(a), 1);
    const whole = a / b;
    const ceiling = whole * b === a ? whole : whole + 1n;
    if (ceiling * d <= c) return { n: ceiling * p + previousP, d: ceiling * q + previousQ };
    [p, q, previousP, previousQ] = [whole * p + previousP, whole * q + previousQ, p, q];
    [a, b, c, d] = [d, c - whole * d, b, a - whole * b];
  }
}
