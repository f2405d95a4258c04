/** Certified complex arithmetic: every result is a disc that is proved to hold the true value. */
import * as Z from '../integer.js';
import type { Polynomial } from '../polynomial.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';

/** A centre and a radius, in units of 2^−bits. */
export interface Ball {
  readonly re: bigint;
  readonly im: bigint;
  readonly radius: bigint;
}

/** The discs are too wide for what was asked of them. `refining` answers it with more bits. */
export class Imprecise extends Error {}

/** At least the modulus of the centre, and at most 9% more. */
export function upperModulus({ re, im }: Pick<Ball, 're' | 'im'>): bigint {
  const [a, b] = [Z.abs(re), Z.abs(im)];
  if (a === 0n || b === 0n) return a + b;
  return (a > b ? a + ((27n * b) >> 6n) : b + ((27n * a) >> 6n)) + 1n;
}

/** At most the modulus of the centre. */
export function lowerModulus({ re, im }: Pick<Ball, 're' | 'im'>): bigint {
  const [a, b] = [Z.abs(re), Z.abs(im)];
  return a > b ? a : b;
}

export class Balls {
  readonly zero: Ball = { re: 0n, im: 0n, radius: 0n };
  readonly one: Ball;
  readonly shift: bigint;

  constructor(readonly bits: number) {
    this.shift = BigInt(bits);
    this.one = { re: 1n << this.shift, im: 0n, radius: 0n };
  }

  of(value: Rational): Ball {
    Z.spendProducts(2, Z.words(value.n) + this.bits / 64, Z.words(value.d));
    const scaled = value.n << this.shift;
    const re = scaled / value.d;
    return { re, im: 0n, radius: re * value.d === scaled ? 0n : 1n };
  }

  /** A ball of another precision in this one. */
  convert(a: Ball, bits: number): Ball {
    const by = BigInt(this.bits - bits);
    return { re: a.re << by, im: a.im << by, radius: (a.radius << by) + (by < 0n ? 3n : 0n) };
  }

  add(a: Ball, b: Ball): Ball {
    return { re: a.re + b.re, im: a.im + b.im, radius: a.radius + b.radius };
  }

  sub(a: Ball, b: Ball): Ball {
    return { re: a.re - b.re, im: a.im - b.im, radius: a.radius + b.radius };
  }

  realPart(a: Ball): Ball {
    return { re: a.re, im: 0n, radius: a.radius };
  }

  imaginaryPart(a: Ball): Ball {
    return { re: a.im, im: 0n, radius: a.radius };
  }

  conjugate(a: Ball): Ball {
    return { re: a.re, im: -a.im, radius: a.radius };
  }

  isExactZero(a: Ball): boolean {
    return a.re === 0n && a.im === 0n && a.radius === 0n;
  }

  excludesZero(a: Ball): boolean {
    return lowerModulus(a) > a.radius;
  }

  mul(a: Ball, b: Ball): Ball {
    if (this.isExactZero(a) || this.isExactZero(b)) return this.zero;
    const [sizeA, sizeB] = [upperModulus(a), upperModulus(b)];
    Z.spendProducts(12, Z.words(sizeA + a.radius), Z.words(sizeB + b.radius));
    return {
      re: (a.re * b.re - a.im * b.im) >> this.shift,
      im: (a.re * b.im + a.im * b.re) >> this.shift,
      radius: ((sizeA * b.radius + (sizeB + b.radius) * a.radius) >> this.shift) + 3n,
    };
  }

  div(a: Ball, b: Ball): Ball {
    if (!this.excludesZero(b)) throw new Imprecise();
    if (this.isExactZero(a)) return a;
    Z.spendProducts(20, Z.words(upperModulus(a)) + this.bits / 64, Z.words(upperModulus(b)));
    const norm = b.re * b.re + b.im * b.im;
    const re = ((a.re * b.re + a.im * b.im) << this.shift) / norm;
    const im = ((a.im * b.re - a.re * b.im) << this.shift) / norm;
    const spread = (a.radius << this.shift) + (upperModulus({ re, im }) + 2n) * b.radius;
    return { re, im, radius: spread / (lowerModulus(b) - b.radius) + 3n };
  }

  pow(a: Ball, exponent: bigint): Ball {
    if (exponent === 0n) return this.one;
    const half = this.pow(a, exponent / 2n);
    const square = this.mul(half, half);
    return exponent % 2n === 0n ? square : this.mul(square, a);
  }

  exp(a: Ball): Ball {
    if (a.re + a.radius < -(this.shift << this.shift)) return { re: 0n, im: 0n, radius: 1n };
    const halvings = Math.max(Z.bitLength(upperModulus(a) + a.radius) - this.bits, 0) + 8;
    const small = this.convert(a, this.bits + halvings);
    let [sum, term] = [this.one, this.one];
    for (let k = 1n; k <= this.bits / 8 + 1; k++) {
      const next = this.mul(term, small);
      term = { re: next.re / k, im: next.im / k, radius: next.radius / k + 3n };
      sum = this.add(sum, term);
    }
    // The argument is below 2^−7, so the rest of the series is less than its last term.
    sum = { ...sum, radius: sum.radius + upperModulus(term) + term.radius };
    for (let k = 0; k < halvings; k++) sum = this.mul(sum, sum);
    return sum;
  }

  evaluate(a: Polynomial, x: Ball): Ball {
    return a.reduceRight((value, c) => this.add(this.mul(value, x), this.of(c)), this.zero);
  }

  /** The sign of the real part, if the disc settles it. */
  sign(a: Ball): number | undefined {
    return Z.abs(a.re) > a.radius || a.radius === 0n ? Z.sign(a.re) : undefined;
  }

  /** Whether the radius is below 2^−bits of the centre's modulus. */
  isAccurate(a: Ball, bits: number): boolean {
    return a.radius << BigInt(bits) <= lowerModulus(a);
  }

  /** The real part of the centre. */
  centre(a: Ball): Rational {
    return Q.of(a.re, this.one.re);
  }

  toFloat(part: bigint): number {
    return Q.toFloat({ n: part, d: this.one.re });
  }
}

/** Doubles the precision until `work` has an answer. The meter ends a search that never has one. */
export function refining<T>(work: (balls: Balls) => T | undefined, bits = 128): T {
  for (; ; bits *= 2) {
    Z.spendProducts(10, bits / 64, bits / 64);
    try {
      const result = work(new Balls(bits));
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof Imprecise)) throw error;
    }
  }
}

/** The sign of a real number, or 0 where so many bits do not tell it. That 0 proves nothing. */
export function provedSign(enclose: (balls: Balls) => Ball, mostBits: number): number {
  return refining((balls) => balls.sign(enclose(balls)) ?? (balls.bits >= mostBits ? 0 : undefined));
}

/**
 * The sign of a real number that is either zero or above 2^−gap in size. Algebraic numbers have
 * such a gap, which turns a narrow enough disc around zero into a proof of equality.
 */
export function signWithGap(enclose: (balls: Balls) => Ball, gap: () => number): number {
  let known: number | undefined;
  return refining((balls) => {
    const value = enclose(balls);
    const sign = balls.sign(value);
    if (sign !== undefined || balls.bits < 256) return sign;
    known ??= gap();
    return Z.bitLength(2n * value.radius) - balls.bits < -known ? 0 : undefined;
  });
}
