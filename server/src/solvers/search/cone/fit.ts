/** Moves a cone until it is invariant, while the barrier fades. */
import { addMultiple } from '../../../numeric/vectors.js';
import { minimize } from '../../../numeric/levenberg-marquardt.js';
import type { Schedule } from '../../../numeric/levenberg-marquardt.js';
import { coneAt } from './cone.js';
import type { Conditions, Cone } from './cone.js';
import { copyOf, joined, withUnitRows } from '../../../numeric/flat.js';
import { LinearModel } from './step.js';

/** A fit that arrives takes 50 to 100 steps. */
const SCHEDULE: Schedule = {
  iterations: 150,
  stall: { window: 12, share: 0.7 },
  damping: 0.1,
  factors: { lower: 3, raise: 3 },
  leastDamping: 1e-15,
};
/** A step that raises the cost is tried at these shares of its length before a new one is solved for, which costs more. */
const LENGTHS = [1, 0.4, 0.16];
/** Hardly any local minimum has a smaller defect. */
export const NEARLY_INVARIANT = 1e-7;
/** Residuals of about 1e-11, below which the round-off in the weights stops all progress. */
export const LEAST_DEFECT = 1e-21;
/**
 * The barrier fades by this factor after each step that gains less than `below` times its strength for each weight, or
 * `belowIfBehind` while the defect is more than `behind` times that. A faster fade leaves the cone too far from the barrier's
 * central path, where the steps become tiny.
 */
const FADE = { factor: 0.4, below: 0.15, behind: 0.5, belowIfBehind: 0.06 };
/** On the way to a solution the defect stays below the strength for each weight. So many times that marks a local minimum, after the first steps. */
const STUCK = { ratio: 30, after: 10 };
/** The barrier draws weights to about 0.1, since ten or so add up to a vector of length 1, and readings to about 1. */
const PRICES = { weight: 10, reading: 1 };
/** For thinning: the weight of the entries' logarithms beside that of the barrier. */
const PRESSURE = 10;

/** Weights come before readings in a barrier's prices. */
function countOfWeights({ dimension, reached }: Conditions, generators: number): number {
  return generators * (generators + reached.length / dimension);
}

export function evenPrices(conditions: Conditions, generators: number): Float64Array {
  const weights = countOfWeights(conditions, generators);
  const readings = (generators * conditions.observed.length) / conditions.dimension;
  return new Float64Array(weights + readings).fill(PRICES.weight).fill(PRICES.reading, weights);
}

/** Ends at a local minimum, or at a defect below `enough`. */
function follow(
  conditions: Conditions,
  start: Cone,
  enough: number,
  pricesAt = (_: number, cone: Cone): Float64Array => cone.barrier.prices,
): Cone {
  const total = ({ barrier }: Cone): number => barrier.strength * barrier.prices.length;
  let [steps, before] = [0, Infinity];
  return minimize<Cone>(
    {
      linearize(cone) {
        const model = new LinearModel(conditions, cone);
        [steps, before] = [steps + 1, cone.cost];
        let [step, trial] = [model.descent, 0];
        return (damping) => {
          const length = LENGTHS[trial++ % LENGTHS.length];
          if (length === 1) step = model.step(damping);
          const moved = copyOf(cone.generators);
          addMultiple(moved, length, step);
          return coneAt(conditions, withUnitRows(moved, conditions.dimension), cone.barrier, cone);
        };
      },
      isSolved: (cone) => cone.defect < enough || (steps > STUCK.after && cone.defect > STUCK.ratio * total(cone)),
      normalize(cone) {
        const isBehind = cone.defect > FADE.behind * total(cone);
        if (before - cone.cost > (isBehind ? FADE.belowIfBehind : FADE.below) * total(cone)) return cone;
        const strength = FADE.factor * cone.barrier.strength;
        return coneAt(conditions, cone.generators, { strength, prices: pricesAt(strength, cone) }, cone);
      },
    },
    start,
    SCHEDULE,
  );
}

function startAt(conditions: Conditions, generators: Float64Array, strength: number): Cone {
  return coneAt(conditions, generators, { strength, prices: evenPrices(conditions, generators.length / conditions.dimension) });
}

/** Its defect tells whether it has become nearly invariant. */
export function fitRoughly(conditions: Conditions, generators: Float64Array, strength: number): Cone {
  return follow(conditions, startAt(conditions, generators, strength), NEARLY_INVARIANT);
}

/** Goes on with a rough fit. */
export function polished(conditions: Conditions, cone: Cone, enough = LEAST_DEFECT): Cone {
  return follow(conditions, cone, enough);
}

/** An entry below this is drawn to zero. It falls slowly while entries still change places, and at last as fast as the residuals. */
function smallAt(strength: number): number {
  return Math.min(strength ** 0.3, 100 * Math.sqrt(strength));
}

/**
 * A cone near this one whose system has few nonzero entries. The smaller an entry is, the higher its price becomes
 * (iteratively reweighted ℓ¹). Where the transfer came from a sparse model, this often finds that model.
 * `first` is the barrier's strength to start from.
 */
export function thinned(conditions: Conditions, { generators }: Cone, first: number, enough: number): Cone {
  const { dimension, inputs, outputs, observed } = conditions;
  const count = generators.length / dimension;
  const [prices, weights] = [evenPrices(conditions, count), countOfWeights(conditions, count)];
  const isEntry = (k: number): boolean =>
    k < weights ? k < count * (count + inputs) : (k - weights) % (observed.length / dimension) < outputs;
  return follow(conditions, startAt(conditions, generators, first), enough, (strength, cone) => {
    const small = smallAt(strength);
    const priceOf = (value: number, k: number): number => (isEntry(k) ? 1 + PRESSURE / (Math.abs(value) + small) : prices[k]);
    return joined([cone.weights, cone.readings]).map(priceOf);
  });
}
