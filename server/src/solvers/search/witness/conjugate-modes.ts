/** A continuous response whose poles are c + σ√D with rational σ. It is a polynomial in one exponential, so its zeros are decided. */
import { formatRounded } from '../../../algebra/format.js';
import * as Z from '../../../algebra/integer.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { allRationalRoots, rootsOf, signAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import type { Ratio } from '../../../systems/markov.js';
import { HIGHEST_POWER } from './touching.js';
import { NEVER_ZERO } from './witness.js';
import type { Witness } from './witness.js';

function squareRoot(a: Rational): Rational | undefined {
  const root = Q.sign(a) > 0 ? Q.of(Z.sqrt(a.n), Z.sqrt(a.d)) : undefined;
  return root && Q.equals(Q.mul(root, root), a) ? root : undefined;
}

/** The poles as multiples σ of √D, for a denominator without repeated roots whose roots add up to 0. */
function multiplesOfRoot(denominator: Polynomial): { D: Rational; multiples: Rational[] } | undefined {
  const odd = P.degree(denominator) % 2;
  if (denominator.some((c, k) => k % 2 !== odd && !Q.isZero(c))) return undefined;
  const squares = allRationalRoots(denominator.filter((_, k) => k % 2 === odd));
  const roots = squares?.map((square) => squareRoot(Q.div(square, squares[0])));
  if (!squares || Q.sign(squares[0]) <= 0 || !roots?.every((root) => root !== undefined)) return undefined;
  return { D: squares[0], multiples: [...roots, ...roots.map(Q.neg), ...(odd ? [Q.ZERO] : [])] };
}

export function conjugateModesWitness(ratio: Ratio, poles: readonly Root[]): Witness | undefined {
  const n = P.degree(ratio.denominator);
  if (n < 3 || poles.length < n || poles.some((pole) => !pole.real) || poles.every((pole) => pole.exact)) return undefined;
  const centre = P.meanOfRoots(ratio.denominator);
  const [numerator, denominator] = [ratio.numerator, ratio.denominator].map((a) => P.shift(a, centre));
  const found = multiplesOfRoot(denominator);
  if (!found) return undefined;
  const { D, multiples } = found;
  const top = multiples.reduce(Q.max);
  const unit = multiples.map((multiple) => Q.sub(top, multiple)).reduce(Q.gcd);
  if (Q.compare(Q.add(top, top), Q.mul(unit, Q.of(HIGHEST_POWER))) > 0) return undefined;
  // Polynomials in x modulo x² − D stand for the numbers a + b√D.
  const field = P.of([Q.neg(D), Q.ZERO, Q.ONE]);
  let [plain, surd] = [P.ZERO, P.ZERO];
  for (const multiple of multiples) {
    const [above, derivative] = [numerator, P.derivative(denominator)].map((a) =>
      P.remainder(P.of(P.scaleArgument(a, multiple)), field),
    );
    const conjugate = P.scaleArgument(derivative, Q.MINUS_ONE);
    const [residue, [norm]] = [above, derivative].map((a) => P.remainder(P.mul(a, conjugate), field));
    const power = Number(Q.div(Q.sub(top, multiple), unit).n);
    [plain, surd] = [plain, surd].map((sum, k) =>
      P.add(sum, P.timesPower(P.constant(Q.div(P.coefficient(residue, k), norm)), power)),
    );
  }
  // The response is plain(y) + √D·surd(y), with y = exp(−unit·√D·t). Where the squares of the two are equal, it or its conjugate is zero.
  const inside = P.mul(P.X, P.neg(P.linear(Q.ONE)));
  const zero = rootsOf(P.sub(P.mul(plain, plain), P.scale(P.mul(surd, surd), D))).find(
    (y) => y.real && signAt(inside, y) > 0 && signAt(P.mul(plain, surd), y) <= 0,
  );
  if (!zero) return undefined;
  const rate = Q.toFloat(unit) * Math.sqrt(Q.toFloat(D));
  const time = -Math.log(zero.re) / rate;
  const [when, how] = [time, rate].map((value) => formatRounded(Q.fromFloat(value)));
  return {
    fact: `the impulse response is zero at t ≈ ${when}: but for an exponential factor it is a polynomial in exp(-a·t) with a ≈ ${how}, which has an exact root there`,
    rule: NEVER_ZERO,
    mark: { on: 'impulse-response', time, value: 0 },
  };
}
