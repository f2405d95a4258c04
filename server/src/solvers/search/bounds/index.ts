/** Proved lower bounds on the order of a positive realization. */
import { distinct } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { rootsOf } from '../../../algebra/roots/index.js';
import { descriptorDegree } from '../../../systems/degree.js';
import { rankedTransfer } from '../../../systems/delays/surrogates.js';
import { markovOfRatio, ratioOf, take } from '../../../systems/markov.js';
import { largestRealRoot, sectorBound } from '../../../systems/sector.js';
import { commonDenominator, isRetarded, splitFeedthrough, transferAtW } from '../../../systems/split.js';
import { hasDelay, isDenseTransfer, isProper } from '../../../systems/transfer.js';
import type { AnyTransfer, Transfer } from '../../../systems/transfer.js';
import { dominance } from '../dominance.js';
import { Meter } from '../budget.js';
import { breaksTraceConditions, regionBound, traceBound } from './spectrum.js';
import { lateZeroBound, foolingSetSize } from './zeros.js';

/** For each finer bound. The McMillan degree is one already, so they get little. */
const STEPS_TO_REFINE = 1e8;
/** The most rows of the Hankel matrix that are searched for a fooling set. */
const HANKEL_SIDE = 24;

function byTraces({ domain, entries }: Transfer, bound: number): number {
  const [common] = commonDenominator(entries.flat());
  if (!breaksTraceConditions(domain, common)) return 0;
  const dominant = domain === 'discrete' ? largestRealRoot(rootsOf(common)) : undefined;
  return Math.max(P.degree(common) === bound ? bound + 1 : 0, dominant ? traceBound(common, dominant) : 0);
}

/** The states that an entry's input reaches and its output sees have the entry's dominant pole as their rightmost eigenvalue. */
function byComplexPoles({ domain, entries }: Transfer, bound: number): number {
  const denominators = entries.flat().map((entry) => ratioOf(entry).denominator);
  return distinct(
    denominators.filter((a) => P.degree(a) > 2),
    P.equals,
  ).reduce((least, denominator) => {
    const poles = rootsOf(denominator);
    const [dominant, bySector] = [largestRealRoot(poles), Math.max(least, sectorBound(poles))];
    return domain === 'discrete' && dominant && dominant.re > 0 ? regionBound(poles, dominant, bySector) : bySector;
  }, bound);
}

/** CB is a product through the states, and in discrete time so is every block of the Hankel matrix. */
function byRank({ domain, entries }: Transfer, bound: number): number {
  const [outputs, inputs] = [entries.length, M.width(entries)];
  const blocks = domain === 'discrete' ? Math.ceil(Math.min(2 * bound, HANKEL_SIDE) / Math.min(outputs, inputs)) : 1;
  if (blocks * Math.min(outputs, inputs) <= bound) return 0;
  const markov = M.map(entries, (entry) => take(markovOfRatio(ratioOf(entry)), 2 * blocks));
  const isPositive = (i: number, j: number): boolean =>
    markov[i % outputs][j % inputs][Math.floor(i / outputs) + Math.floor(j / inputs)].n > 0n;
  // A fooling set needs a zero for each pair of its entries.
  const positive = M.build(blocks * outputs, blocks * inputs, isPositive);
  return positive.flat().filter((each) => !each).length < (bound * (bound + 1)) / 2 ? 0 : foolingSetSize(positive, bound);
}

function byLateZeros({ domain, entries }: Transfer, bound: number): number {
  const ratios = domain === 'discrete' ? distinct(entries.flat(), F.equals).map(ratioOf) : [];
  return ratios.reduce((least, ratio) => {
    const late = P.isZero(ratio.numerator) ? 0 : lateZeroBound(ratio, least);
    return late > least && dominance(domain, rootsOf(ratio.denominator)).kind === 'strict' ? late : least;
  }, bound);
}

/** Each takes a strictly proper transfer without delays, and the bound so far. The first needs that to be the McMillan degree. */
const REFINEMENTS = [byTraces, byComplexPoles, byRank, byLateZeros];

/**
 * No positive realization has fewer states. For a proper transfer that speaks of those without a singular E, and in discrete
 * time of those without delayed matrices, each of which stands for states of its own. `reached` is the order of one that is known.
 */
export function lowerBound(transfer: AnyTransfer, reached?: number): number {
  const degree = descriptorDegree(transfer);
  if (degree === 0 || degree === reached || !isProper(transfer) || !transfer.entries.flat().every(isRetarded)) return degree;
  const meter = new Meter();
  // With its delays set to zero, a positive realization stays one.
  if (!isDenseTransfer(transfer) || hasDelay(transfer))
    return Math.max(degree, meter.within(STEPS_TO_REFINE, () => lowerBound(transferAtW(rankedTransfer(transfer), Q.ONE))) ?? 0);
  const { strictlyProper } = splitFeedthrough(transfer);
  return REFINEMENTS.reduce(
    (bound, refine) => Math.max(bound, meter.within(STEPS_TO_REFINE, () => refine(strictlyProper, bound)) ?? 0),
    degree,
  );
}
