/** Partial fractions at certified poles. */
import type { Polynomial } from '../../../algebra/polynomial.js';
import { refining, upperModulus } from '../../../algebra/roots/ball.js';
import type { Ball, Balls } from '../../../algebra/roots/ball.js';
import { encloseNewtonCoefficients } from '../../../algebra/roots/divided-differences.js';
import type { Root } from '../../../algebra/roots/index.js';
import type { Complex } from '../../../numeric/complex.js';
import type { Ratio } from '../../../systems/markov.js';

function taylor(a: Polynomial, x: Ball, count: number, balls: Balls): Ball[] {
  return encloseNewtonCoefficients(a, new Array<Ball>(count).fill(x), balls);
}

/** The coefficients of 1/(x − pole), 1/(x − pole)², … at a root of the denominator. */
export function principalPart({ numerator, denominator }: Ratio, pole: Root, balls: Balls): Ball[] {
  const [x, order] = [pole.enclose(balls), pole.multiplicity];
  const below = taylor(denominator, x, 2 * order, balls).slice(order);
  const series: Ball[] = [];
  for (const [k, above] of taylor(numerator, x, order, balls).entries()) {
    const rest = series.reduce((sum, earlier, j) => balls.sub(sum, balls.mul(earlier, below[k - j])), above);
    series.push(balls.div(rest, below[0]));
  }
  return series.reverse();
}

/** Beside the largest coefficient. That is more than a float has, so that smaller ones keep some digits too. */
const ACCURATE_BITS = 70n;

/** The same in floats that are accurate beside the largest. The ratio must be in lowest terms. */
export function floatPrincipalPart(ratio: Ratio, pole: Root): Complex[] {
  return refining((balls) => {
    const part = principalPart(ratio, pole, balls);
    const largest = part.reduce((most, c) => (upperModulus(c) > most ? upperModulus(c) : most), 0n);
    if (part.some((c) => c.radius << ACCURATE_BITS > largest)) return undefined;
    return part.map((c) => (balls.excludesZero(c) ? { re: balls.toFloat(c.re), im: balls.toFloat(c.im) } : { re: 0, im: 0 }));
  });
}
