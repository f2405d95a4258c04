/** From cones with generators to spare to ever smaller ones. */
import { indices } from '../../../algebra/lists.js';
import { nonnegativeLeastSquares } from '../../../numeric/nonnegative.js';
import { norm } from '../../../numeric/vectors.js';
import type { Conditions, Cone } from './cone.js';
import { fitRoughly } from './fit.js';
import { joined, products, rowOf, withUnitRows } from '../../../numeric/flat.js';

/** The barrier's first strength. From afar it is strong, which smooths local minima away; near a solution that would lose it. */
const STRENGTH = { fromAfar: 1e-2, nearby: 1e-5 };
/** The width of the noise on each coordinate of a starting generator. */
const NOISE = 0.35;
/** So many of the generators that are missed least are tried for removal. */
const REMOVALS_TRIED = 2;

/** A fit that starts near B, A·B, A²·B, …, which every invariant cone holds. */
function fitFromAfar(conditions: Conditions, count: number, random: () => number): Cone {
  const { dimension: n, inputs, A, reached } = conditions;
  const orbit = [reached.subarray(0, inputs * n)];
  while (orbit.length * inputs < count) orbit.push(withUnitRows(products(orbit[orbit.length - 1], A, n), n));
  const start = joined(orbit)
    .subarray(0, count * n)
    .map((entry) => entry + NOISE * (random() - 0.5));
  return fitRoughly(conditions, withUnitRows(start, n), STRENGTH.fromAfar);
}

/** Fits with one generator less than this cone, the most promising first: that which has little weight, or which the others nearly hold. */
function* fitsBelow(conditions: Conditions, { generators, weights }: Cone): Generator<Cone> {
  const n = conditions.dimension;
  const rows = indices(generators.length / n).map((k) => rowOf(generators, k, n));
  const ranked = rows
    .map((row, k) => {
      const others = joined(rows.toSpliced(k, 1));
      const use = norm(weights.filter((_, at) => at % rows.length === k && at !== k * rows.length + k));
      return { others, gap: use * norm(nonnegativeLeastSquares(others, row).residual) };
    })
    .sort((a, b) => a.gap - b.gap);
  for (const { others } of ranked.slice(0, REMOVALS_TRIED)) yield fitRoughly(conditions, others, STRENGTH.nearby);
}

/** A rough fit with so many generators, and then fits with one less each time, for as long as they are good. */
export function* shrinkingCones(
  conditions: Conditions,
  count: number,
  random: () => number,
  isGood: (cone: Cone) => boolean,
): Generator<Cone> {
  let fits: Iterable<Cone> = [fitFromAfar(conditions, count, random)];
  for (let left = count; left >= conditions.dimension; left--) {
    const before = fits;
    fits = [];
    for (const cone of before) {
      if (!isGood(cone)) continue;
      yield cone;
      fits = fitsBelow(conditions, cone);
      break;
    }
  }
}
