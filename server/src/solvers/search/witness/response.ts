/** An impulse response as a sum of modes, divided by the growth of the leading one so that late times stay in range. */
import { formatRounded } from '../../../algebra/format.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { logModuli } from '../../../algebra/roots/aberth.js';
import { Balls, Imprecise } from '../../../algebra/roots/ball.js';
import type { Ball } from '../../../algebra/roots/ball.js';
import { valueAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { spend } from '../../../algebra/steps.js';
import type { Ratio } from '../../../systems/markov.js';
import type { Domain } from '../../../systems/transfer.js';
import { floatPrincipalPart, principalPart } from './modes.js';
import type { Complex } from '../../../numeric/complex.js';

/** A value that this many bits cannot tell from zero is no witness. */
const PRECISIONS = [128, 512, 2048];
/** Enough to give the difference of two close poles to the accuracy of a float. */
const RATE_BITS = 256;
/** The scan starts so many bits before the fastest time constant, and within the range of floats. */
const START = { bitsEarlier: 6, leastExponent: -1000 };
/** A mode below this share of the response cannot turn its sign between two samples. */
const FAINT = 1e-3;
/** A certified value has so many correct bits, well beyond the digits that a message shows. */
const [SHOWN_BITS, SHOWN_DIGITS] = [24, 3];
/** Within this share of the leading pole, the logarithm of a ratio of moduli would lose digits to the 1 in it. */
const CLOSE = 0.5;
/** A float holds powers of ten up to about this one. */
const MOST_DECADES = 300;

interface Mode {
  readonly pole: Root;
  /** The mode is a polynomial times exp(rate · t). */
  readonly rate: Complex;
  readonly coefficients: readonly Complex[];
}

export interface Sample {
  readonly value: number;
  /** The sum of the terms' sizes, and that of the terms which do not belong to the leading one. */
  readonly size: number;
  readonly rest: number;
  /** The highest frequency that still matters. */
  readonly frequency: number;
}

export class ModalResponse {
  private readonly modes: Mode[];
  private readonly growth: Rational;
  private readonly parts = new Map<number, Ball[][]>();

  constructor(
    readonly domain: Domain,
    private readonly ratio: Ratio,
    poles: readonly Root[],
    private readonly leading: Root,
  ) {
    this.growth = valueAt(P.X, leading);
    // One of each complex pair counts double. A discrete pole at 0 is over within the first terms.
    const lasting = poles.filter((pole) => !pole.lower && !(domain === 'discrete' && pole.exact && Q.isZero(pole.exact)));
    this.modes = lasting.map((pole) => ({
      pole,
      rate: this.rateOf(pole),
      coefficients: floatPrincipalPart(ratio, pole),
    }));
  }

  private rateOf(pole: Root): Complex {
    const balls = new Balls(RATE_BITS);
    const [x, r] = [pole.enclose(balls), this.leading.enclose(balls)];
    const apart = balls.toFloat(x.re - r.re);
    if (this.domain === 'continuous') return { re: apart, im: pole.im };
    const [a, b] = [apart / this.leading.re, pole.im / this.leading.re];
    const isClose = Math.hypot(a, b) < CLOSE;
    return {
      re: isClose ? Math.log1p(2 * a + a * a + b * b) / 2 : Math.log(Math.hypot(pole.re, pole.im) / this.leading.re),
      im: Math.atan2(pole.im, pole.re),
    };
  }

  /** Before this time the first terms of the expansion settle the sign. */
  get start(): number {
    if (this.domain === 'discrete') return P.degree(this.ratio.denominator) + 1;
    const fastest = Math.max(
      ...[this.ratio.numerator, this.ratio.denominator].flatMap((part) => logModuli(P.toIntegers(part))),
      START.leastExponent,
    );
    return 2 ** (-fastest - START.bitsEarlier);
  }

  /** Whether every other term only shrinks beside the leading one from now on. */
  isSettling(t: number): boolean {
    return this.modes.every(
      ({ pole, rate }) => pole === this.leading || -rate.re * t >= pole.multiplicity - this.leading.multiplicity,
    );
  }

  /** The coefficient of the term that rules in the end, and its share of all the coefficients. */
  get leadingTerm(): { value: number; share: number } {
    const value = this.modes.find((mode) => mode.pole === this.leading)?.coefficients.at(-1)?.re ?? 0;
    const total = this.modes.flatMap((mode) => mode.coefficients).reduce((sum, c) => sum + Math.hypot(c.re, c.im), 0);
    return { value, share: Math.abs(value) / total };
  }

  sample(t: number): Sample {
    spend(150 * this.ratio.denominator.length);
    const discrete = this.domain === 'discrete';
    let [value, size, rest] = [0, 0, 0];
    const sizes = this.modes.map(({ pole, rate, coefficients }) => {
      let [weight, own] = [pole.real ? 1 : 2, 0];
      coefficients.forEach(({ re, im }, k) => {
        const time = discrete ? t - k - 1 : t;
        const scale = weight * Math.exp(rate.re * time);
        value += scale * (re * Math.cos(rate.im * time) - im * Math.sin(rate.im * time));
        own += Math.abs(scale) * Math.hypot(re, im);
        if (pole !== this.leading || k < coefficients.length - 1) rest += Math.abs(scale) * Math.hypot(re, im);
        weight *= (discrete ? time / this.leading.re : t) / (k + 1);
      });
      size += own;
      return own;
    });
    const frequency = Math.max(0, ...this.modes.map(({ rate }, k) => (sizes[k] > FAINT * Math.abs(value) ? rate.im : 0)));
    return { value, size, rest, frequency };
  }

  private enclose(t: Rational, balls: Balls): Ball {
    const parts = this.parts.get(balls.bits) ?? this.modes.map(({ pole }) => principalPart(this.ratio, pole, balls));
    this.parts.set(balls.bits, parts);
    const growth = balls.of(this.growth);
    return this.modes.reduce((total, { pole }, index) => {
      const x = pole.enclose(balls);
      const discrete = this.domain === 'discrete';
      let term = discrete ? balls.pow(balls.div(x, growth), t.n - 1n) : balls.exp(balls.mul(balls.sub(x, growth), balls.of(t)));
      return parts[index].reduce((sum, coefficient, k) => {
        if (k > 0)
          term = balls.mul(term, discrete ? balls.div(balls.of(Q.of(t.n - BigInt(k), k)), x) : balls.of(Q.div(t, Q.of(k))));
        const part = balls.realPart(balls.mul(term, coefficient));
        return balls.add(sum, pole.real ? part : balls.add(part, part));
      }, total);
    }, balls.zero);
  }

  /** The scaled response at t with a proved sign, or zero where none could be proved. */
  certified(t: Rational): Rational {
    for (const bits of PRECISIONS) {
      try {
        const balls = new Balls(bits);
        const value = this.enclose(t, balls);
        if (balls.isAccurate(value, SHOWN_BITS)) return balls.centre(value);
      } catch (error) {
        if (!(error instanceof Imprecise)) throw error;
      }
    }
    return Q.ZERO;
  }

  /** The response itself, from a scaled value. It can be far outside the range of a float. */
  unscaled(scaled: Rational, t: number): { text: string; float: number } {
    const growth = Q.toFloat(this.growth);
    const decades = this.domain === 'discrete' ? (t - 1) * Math.log10(growth) : growth * t * Math.LOG10E;
    const whole = Math.floor(decades);
    const value = Q.mul(scaled, Q.fromFloat(10 ** (decades - whole)));
    if (Math.abs(whole) > MOST_DECADES) return { text: `${formatRounded(value, SHOWN_DIGITS)}·10^${whole}`, float: 0 };
    const exact = Q.mul(value, Q.pow(Q.of(10), whole));
    return { text: formatRounded(exact, SHOWN_DIGITS), float: Q.toFloat(exact) };
  }
}
