/** Chains whose nodes follow from the poles by a rule. They need no descent, so they reach orders at which one fails. */
import { indices, repeated } from '../../../algebra/lists.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Domain } from '../../../systems/transfer.js';
import { dot } from '../../../numeric/vectors.js';
import { MOST_RESULT_STATES } from '../../../verdicts/verdict.js';
import { shortNear } from '../rationalize.js';
import { exactChain, proposeFeedback } from './chain.js';
import type { ChainModel } from './chain-model.js';

/** How far above a real pole its node lies, as a share of the way to the dominant pole. */
const GAPS = [0.1, 1e-3, 1e-6];
/** The least disc round a node that holds the poles has some on its edge, so the first one is this much wider. */
const WIDENING = 1.02;
/** Of its distance from the dominant pole: how far a node may be moved to make it short, and the same of a gap. */
const LEEWAY = { base: 1 / 60, gap: 1 / 3 };
/** Each rule costs a try at every order, so their nodes lie far apart, and end where the chains only get longer. */
const BASES = { ratio: 1.3, reach: 16 };
/** The nodes near the poles come first, in the middle or last. */
const PLACES = [0, 0.5, 1];
/** Orders grow by these factors: one at a time while a state matters, and faster from `large` on. */
const GROWTH = { small: 1.02, large: 60, fast: 1.15 };
/** An output this far below zero is round-off. */
const ROUND_OFF = 1e-12;

/**
 * Nodes from which the dominant pole is the furthest, ever further left by this ratio, up to `reach` times
 * the least distance. In discrete time 0 is the only one.
 */
export function baseNodes({ layout, poles }: ChainModel, domain: Domain, ratio: number, reach: number): Rational[] {
  if (domain === 'discrete') return [Q.ZERO];
  const { rightmost, spread } = layout;
  const radii = poles.map(({ re, im }) => (re < rightmost ? ((rightmost - re) ** 2 + im ** 2) / (2 * (rightmost - re)) : 0));
  const radius = WIDENING * Math.max(spread / 2, ...radii);
  const distances = indices(Math.ceil(Math.log(reach) / Math.log(ratio))).map((k) => radius * ratio ** k);
  return distances
    .filter((distance) => Number.isFinite(rightmost - distance))
    .map((distance) => shortNear(rightmost - distance, LEEWAY.base * distance));
}

/** Equal nodes rotate the complex modes until no feedback is negative, and a node near each slow real pole nearly cancels it. */
function nodeRules(model: ChainModel, domain: Domain): ((count: number) => Rational[])[] {
  const { rightmost } = model.layout;
  return baseNodes(model, domain, BASES.ratio, BASES.reach).flatMap((base) => {
    const slow = model.poles.filter(({ real, re }) => real && re < rightmost && re > Q.toFloat(base)).sort((a, b) => a.re - b.re);
    return (slow.length > 0 ? GAPS : GAPS.slice(0, 1)).flatMap((gap) => {
      const near = repeated(slow).map(({ re }) => shortNear(re + gap * (rightmost - re), LEEWAY.gap * gap * (rightmost - re)));
      return (near.length > 0 ? PLACES : [0]).map(
        (place) => (count: number) => indices(count).map((k) => near[k - Math.floor(place * (count - near.length))] ?? base),
      );
    });
  });
}

/** About the shortest chain from the rules with at least this order. */
export function longChain(model: ChainModel, domain: Domain, least: number): StateSpace | undefined {
  const all = nodeRules(model, domain);
  for (
    let order = least;
    order <= MOST_RESULT_STATES;
    order = Math.ceil(order * (order < GROWTH.large ? GROWTH.small : GROWTH.fast))
  ) {
    for (const rule of all) {
      const nodes = rule(order - 1);
      spend(200 * order);
      const floats = nodes.map(Q.toFloat);
      const isSeen = model.vectors(floats).every((v) => model.outputs.every((output) => dot(output, v) > -ROUND_OFF));
      const chain = isSeen && proposeFeedback(model, domain, floats) && exactChain(model, domain, nodes);
      if (chain) return chain;
    }
  }
  return undefined;
}
