/** Which poles rule a response in the long run, decided exactly. */
import * as Z from '../../algebra/integer.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import { provedSign, refining, signWithGap } from '../../algebra/roots/ball.js';
import type { Ball, Balls } from '../../algebra/roots/ball.js';
import { heightBits, signAt } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import { largestRealRoot } from '../../systems/sector.js';
import type { Domain } from '../../systems/transfer.js';

/** The error of a pole's angle in floats, as a share of a turn. */
const ANGLE_ERROR = 1e-14;
/** Poles that so many bits cannot tell apart are likely to be level, which needs the exact test. */
const ROUGH_BITS = 256;

export type Dominance =
  /** One real pole (in discrete time a positive one) is ahead of all others. */
  | { readonly kind: 'strict'; readonly pole: Root }
  /** Discrete, with no pole but 0. */
  | { readonly kind: 'finite' }
  /** Discrete, and the leading poles seem to be one times roots of unity. This is a proposal: splitting by any period is sound. */
  | { readonly kind: 'periodic'; readonly period: number }
  /** `pole` is ahead of every real (discrete: nonnegative) pole, or is level with `real` in a way that no positive system allows. */
  | { readonly kind: 'ahead' | 'level'; readonly pole: Root; readonly real?: Root };

/** How fast the mode of a pole grows: its real part, or in discrete time its modulus. */
export function modeGrowth(domain: Domain, { re, im }: Root): number {
  return domain === 'continuous' ? re : Math.hypot(re, im);
}

/** Positive where the mode of `pole` grows faster than that of `real`. */
function excess(domain: Domain, pole: Root, real: Root, balls: Balls): Ball {
  const [x, r] = [pole.enclose(balls), real.enclose(balls)];
  return balls.realPart(domain === 'continuous' ? balls.sub(x, r) : balls.sub(balls.mul(x, balls.conjugate(x)), balls.mul(r, r)));
}

/** λ + λ̄ − 2ρ and λλ̄ − ρ² are algebraic, with a conjugate for each choice of a pair and a root. */
function exactExcessSign(domain: Domain, pole: Root, real: Root): number {
  const [m, n] = [P.degree(pole.factor), P.degree(real.factor)];
  const gap = (): number =>
    (pole.real ? m : (m * (m - 1)) / 2) * n * (2 * (heightBits(pole.factor) + heightBits(real.factor)) + 2) + 1;
  return signWithGap((balls) => excess(domain, pole, real, balls), gap);
}

/** A root of unity of order r has degree φ(r) > r/7 at any size in reach, and λ/λ̄ has degree below m². */
function longestPeriod(pole: Root): number {
  return 7 * P.degree(pole.factor) ** 2;
}

function proposedPeriod(pole: Root): number | undefined {
  const turns = Math.abs(Math.atan2(pole.im, pole.re)) / (2 * Math.PI);
  const { d } = Q.simplestBetween(Q.fromFloat(turns - ANGLE_ERROR), Q.fromFloat(turns + ANGLE_ERROR));
  return d > 1n && d <= 2 * longestPeriod(pole) ? Number(d) : undefined;
}

/** Returns once no power of the pole is proved real. The meter ends it otherwise. */
function proveIrrationalAngle(pole: Root): void {
  refining((balls) => {
    const x = pole.enclose(balls);
    const turn = balls.div(x, balls.conjugate(x));
    for (let k = 0, power = turn; k < longestPeriod(pole); k++, power = balls.mul(power, turn)) {
      if (!balls.excludesZero(balls.sub(power, balls.one))) return undefined;
    }
    return true;
  });
}

/** For the distinct poles of a nonzero, strictly proper entry. */
export function dominance(domain: Domain, poles: readonly Root[]): Dominance {
  const discrete = domain === 'discrete';

  const real = largestRealRoot(poles);
  const others = poles
    .filter((pole) => !pole.real || (discrete && signAt(P.X, pole) < 0))
    .sort((a, b) => modeGrowth(domain, b) - modeGrowth(domain, a));
  if (!real || (discrete && signAt(P.X, real) <= 0))
    return others.length > 0 ? { kind: 'ahead', pole: others[0] } : { kind: 'finite' };
  let period = 1n;
  for (const pole of others) {
    const rough = provedSign((balls) => excess(domain, pole, real, balls), ROUGH_BITS);
    const proposed = rough === 0 && discrete ? proposedPeriod(pole) : undefined;
    if (proposed) period = Z.lcm(period, BigInt(proposed));
    const sign = proposed ? -1 : rough || exactExcessSign(domain, pole, real);
    if (sign === 0 && discrete) proveIrrationalAngle(pole);
    if (sign >= 0) return { kind: sign > 0 ? 'ahead' : 'level', pole, real };
  }
  return period > 1n ? { kind: 'periodic', period: Number(period) } : { kind: 'strict', pole: real };
}
