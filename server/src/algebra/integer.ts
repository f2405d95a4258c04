/** Here and in the other innermost arithmetic, values are not paired in arrays: until V8 optimizes a function, each pair is garbage. */
import { spend } from './steps.js';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const [HALF_WORD, MINUS_HALF_WORD] = [2n ** 32n, -(2n ** 32n)];
const SIZES = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048];
const ABOVE = SIZES.map((size) => 1n << BigInt(64 * size));
const BELOW = ABOVE.map((bound) => -bound);

export function abs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

export function sign(a: bigint): number {
  return a > 0n ? 1 : a < 0n ? -1 : 0;
}

export function bitLength(a: bigint): number {
  if (a < HALF_WORD && a > MINUS_HALF_WORD) return 32 - Math.clz32(Math.abs(Number(a)));
  const hex = abs(a).toString(16);
  return hex.length * 4 - (Math.clz32(parseInt(hex[0], 16)) - 28);
}

/** The size in 64-bit words, rounded up roughly. Comparisons are free, where `bitLength` is not. */
export function words(a: bigint): number {
  if (a >= 0n) {
    for (let k = 0; k < SIZES.length; k++) if (a < ABOVE[k]) return SIZES[k];
  } else for (let k = 0; k < SIZES.length; k++) if (a > BELOW[k]) return SIZES[k];
  return Math.ceil(bitLength(a) / 64);
}

export function maxWords(values: readonly bigint[]): number {
  let highest = 0n;
  let lowest = 0n;
  for (let k = 0; k < values.length; k++) {
    if (values[k] > highest) highest = values[k];
    else if (values[k] < lowest) lowest = values[k];
  }
  return Math.max(words(highest), words(lowest));
}

/** Charges for `count` products or quotients of numbers with these sizes in words. */
export function spendProducts(count: number, a: number, b: number): void {
  const short = Math.min(a, b);
  const long = Math.max(a, b);
  // Karatsuba takes over from schoolbook multiplication at a few dozen words.
  spend(count * (60 + 3 * long + long * (short < 36 ? short : 6 * Math.sqrt(short))));
}

/** A function of its own, because V8 uses machine integers in one that has only ever seen short bigints. */
function smallGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** The matrix [p q; r t] of those steps of Euclid that are the same for all numbers with the leading bits u and v. */
function leadingQuotients(u: number, v: number): { p: number; q: number; r: number; t: number } {
  let p = 1;
  let q = 0;
  let r = 0;
  let t = 1;
  while (v + r !== 0 && v + t !== 0) {
    const quotient = Math.floor((u + p) / (v + r));
    if (quotient !== Math.floor((u + q) / (v + t))) break;
    const nextR = p - quotient * r;
    const nextT = q - quotient * t;
    const nextV = u - quotient * v;
    p = r;
    q = t;
    u = v;
    r = nextR;
    t = nextT;
    v = nextV;
  }
  return { p, q, r, t };
}

/** Lehmer's algorithm: runs Euclid on the leading 50 bits, and applies many quotients at once. */
export function gcd(x: bigint, y: bigint): bigint {
  let a = abs(x);
  let b = abs(y);
  if (a < b) {
    const larger = b;
    b = a;
    a = larger;
  }
  if (b === 1n) return 1n;
  let bits = b > SAFE ? bitLength(a) : 0;
  while (b > SAFE) {
    spend(900 + bits / 4);
    let u = Number(a >> BigInt(bits - 50));
    while (u < 2 ** 49) {
      bits = u === 0 ? bitLength(a) : bits - Math.max(1, 49 - Math.floor(Math.log2(u)));
      u = Number(a >> BigInt(bits - 50));
    }
    const { p, q, r, t } = leadingQuotients(u, Number(b >> BigInt(bits - 50)));
    const next = q === 0 ? a % b : BigInt(r) * a + BigInt(t) * b;
    a = q === 0 ? b : BigInt(p) * a + BigInt(q) * b;
    b = next;
  }
  if (b === 0n) return a;
  spend(200);
  return smallGcd(b, a % b);
}

export function lcm(a: bigint, b: bigint): bigint {
  if (a === b || b === 1n) return a;
  spendProducts(2, words(a), words(b));
  return a % b === 0n ? a : (a / gcd(a, b)) * b;
}

/** The floor of a / b, for b > 0. */
export function floorDivide(a: bigint, b: bigint): bigint {
  return a >= 0n ? a / b : -((b - 1n - a) / b);
}

/** The floor of the square root of a ≥ 0. */
export function sqrt(a: bigint): bigint {
  if (a < 2n) return a;
  let root = 1n << BigInt((bitLength(a) + 1) >> 1);
  for (;;) {
    spendProducts(1, words(a), words(root));
    const next = (root + a / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}
