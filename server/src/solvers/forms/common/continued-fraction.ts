/** A strictly proper ratio as g₁/(q₁ − g₂/(q₂ − …)), by Euclid's algorithm. */
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as P from '../../../algebra/polynomial.js';
import type { Rational } from '../../../algebra/rational.js';
import type { Ratio } from '../../../systems/markov.js';

/** Each q is monic. For a sum of exponentials with positive weights, each q is x − a and each g is positive. */
export function* continuedFraction({ numerator, denominator }: Ratio): Generator<{ gain: Rational; quotient: Polynomial }> {
  for (let [above, below] = [denominator, numerator]; !P.isZero(below);) {
    const monic = P.monic(below);
    const { quotient, remainder } = P.divide(above, monic);
    yield { gain: P.leading(below), quotient };
    [above, below] = [monic, P.neg(remainder)];
  }
}
