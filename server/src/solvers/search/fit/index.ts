/** The stages that fit a realization in floats and then make it exact. */
import * as B from '../../../algebra/bivariate.js';
import type { Bivariate } from '../../../algebra/bivariate.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import { rootsOf } from '../../../algebra/roots/index.js';
import { mcMillanDegree } from '../../../systems/degree.js';
import { commonDenominator, overDelayedDenominator } from '../../../systems/split.js';
import type { CommonFraction } from '../../../systems/split.js';
import { transposeTransfer } from '../../../systems/transfer.js';
import type { Domain } from '../../../systems/transfer.js';
import { breaksTraceConditions } from '../bounds/spectrum.js';
import { method } from '../candidate.js';
import { layoutOf } from '../chains/nodes.js';
import { ExactCones } from '../cone/exact.js';
import { shortNear } from '../rationalize.js';
import type { SearchTask } from '../task.js';
import { delaysFamily } from './families/delays.js';
import type { Lags } from './families/delays.js';
import { hessenbergFamily } from './families/hessenberg.js';
import { MinimalRealization } from './families/minimal.js';
import { similarFamily } from './families/similar.js';
import { BY_COLUMNS, BY_GAINS, TO_VERTEX } from './isolate.js';
import { startIn, transposing, tryStarts } from './starts.js';
import type { Start } from './starts.js';

/** Past these orders, one iteration takes too much of the default budget to get anywhere. A cone's limit is the length of its fractions. */
const LARGEST = { vertex: 14, columns: 11, cone: 14, hessenberg: 40, delays: 8 };
/**
 * Of the similarity's steps, for a vertex. It is mostly irrational, but where it is not, its numbers are far shorter.
 * It is also the cheaper try, so a part with few steps gives it enough for some starts, up to `mostShare`.
 */
const VERTEX = { share: 0.15, leastSteps: 3e7, mostShare: 0.5 };
/** A step costs this power of the order. */
const COST_EXPONENT = 6;
/** Rows C·A and C·A² give more linear equations with which to fix a basis. */
const LATER_OUTPUTS = 2;
/** Each delay adds a whole matrix of unknowns. */
const MOST_LAGS = 4;
/** Of w in a chain's entries, which are stored without gaps. */
const HIGHEST_POWER = 60;
/** How far below the dominant pole the cancelled poles reach, as shares of it. A wider gap gives shorter numbers. */
const CANCELLED_GAPS = [0.1, 0.02, 0.004];

const EXACT = 'Some were then set to zero or to short numbers, and the others solved for exactly.';
const SIMILAR = method(
  'A change of states',
  `Every choice of states gives other matrices for the same transfer. A numerical search found a choice in which no flow, input or output is negative. ${EXACT}`,
);
const CONE = method(
  'An invariant cone',
  `The states are the edges of a cone that holds the inputs, that the dynamics never leave, and on which no output is negative. Such a cone was fitted numerically. Its edges or some entries were then rounded, and the rest solved for exactly.`,
);
const HESSENBERG = method(
  'A chain with several loops',
  `The states form a chain in which each feeds the next, with feedback between any two. A numerical search found gains for that feedback with which the transfer needs no negative entry. ${EXACT}`,
);
const DELAYS = method(
  'Fitted flows',
  `All flows between the states, with and without delay, were fitted numerically to the transfer, none being allowed below zero. ${EXACT}`,
);

function isWithin(task: SearchTask, largest: number): boolean {
  return task.bound <= largest * task.search.context.budgetRatio ** (1 / COST_EXPONENT);
}

function isMinimal(task: SearchTask, largest: number): boolean {
  return isWithin(task, largest) && task.bound === mcMillanDegree(task.transfer);
}

/** For the transfer and its transpose. Each input leaves a column of long numbers, so the side with fewer goes first. */
function onBothSides({ transfer, bound }: SearchTask, startOf: (minimal: MinimalRealization) => Start | undefined): Start[] {
  const sides = transfer.entries.length < M.width(transfer.entries) ? [true, false] : [false, true];
  return sides.flatMap((isTransposed): Start[] => {
    const start = startOf(new MinimalRealization(isTransposed ? transposeTransfer(transfer) : transfer, bound));
    return start ? [isTransposed ? transposing(start) : start] : [];
  });
}

function byColumns(minimal: MinimalRealization): Start | undefined {
  const family = similarFamily(minimal, LATER_OUTPUTS);
  return family && startIn(family, BY_COLUMNS);
}

/** Rounding is quick. Fixing columns can keep zeros that it cannot, as where the states fall into groups with flows one way. */
function byCone(minimal: MinimalRealization, fixesColumns: boolean): Start {
  const [cones, family] = [new ExactCones(minimal), fixesColumns ? similarFamily(minimal, LATER_OUTPUTS) : undefined];
  return (random) => {
    const cone = cones.next(random);
    const rounded = cone && cones.rounded(cone);
    if (rounded || !cone || !family) return rounded;
    return startIn(family, BY_COLUMNS, family.inBasis(Float64Array.from(cone.generators.to1DArray())))(random);
  };
}

/** Some output does not follow some input at once. */
function looksSparse({ transfer }: SearchTask): boolean {
  return transfer.entries.flat().some(({ numerator, denominator }) => B.degreeInX(numerator) + 1 < B.degreeInX(denominator));
}

/** From random bases. Up to order 8, many cheap starts reach more exact results than a few from a cone. */
export function similarityFit(task: SearchTask, steps: number): void {
  if (!isMinimal(task, LARGEST.vertex)) return;
  const forVertex = Math.min(Math.max(VERTEX.share * steps, VERTEX.leastSteps), VERTEX.mostShare * steps);
  if (looksSparse(task))
    task.search.meter.within(forVertex, () => {
      const family = similarFamily(new MinimalRealization(task.transfer, task.bound));
      if (family) tryStarts(task, forVertex, [startIn(family, TO_VERTEX)], SIMILAR);
    });
  if (!task.isDone && isWithin(task, LARGEST.columns)) tryStarts(task, steps - forVertex, onBothSides(task, byColumns), SIMILAR);
}

/** A fitted cone is found where a descent from a random basis ends in a local minimum. */
export function exactCone(task: SearchTask, steps: number): void {
  if (!isMinimal(task, LARGEST.cone)) return;
  const starts = onBothSides(task, (minimal) => byCone(minimal, isWithin(task, LARGEST.columns)));
  tryStarts(task, steps, starts, CONE);
}

/** The delays that are no sum of two others must be those of flows or inputs. The shortest of the rest may be. */
function likelyLags(powers: readonly number[], most: number): number[] {
  const lags = powers.filter((power) => power > 0);
  const isSum = (power: number): boolean => lags.some((part) => lags.includes(power - part));
  const needed = lags.filter((power) => !isSum(power));
  return [...needed, ...lags.filter(isSum).slice(0, Math.max(most - needed.length, 0))];
}

export function delayedFlowsFit(task: SearchTask, steps: number): void {
  const { denominator, numerators } = overDelayedDenominator(task.transfer.entries.flat());
  if (B.degreeInX(denominator) !== task.bound || !isWithin(task, LARGEST.delays)) return;
  const [below, all] = [B.powersOfW([denominator]), B.powersOfW([denominator, ...numerators])];
  const choices: Lags[] = [
    { flows: likelyLags(all, 0), inputs: [] },
    { flows: likelyLags(all, MOST_LAGS - 1), inputs: [] },
    { flows: likelyLags(below, 0), inputs: likelyLags(all, MOST_LAGS - 1) },
    { flows: likelyLags(all, MOST_LAGS), inputs: likelyLags(B.powersOfW(numerators), 0) },
  ];
  const characteristic = commonDenominator(task.transfer.entries.flat());
  const starts = choices.map((lags) => startIn(delaysFamily(task.transfer, characteristic, lags), TO_VERTEX));
  tryStarts(task, steps, starts, DELAYS);
}

/**
 * Negative poles near the dominant one in modulus leave some power of A a negative trace, unless further poles lie as near
 * on the positive side. A fit that must find those itself converges too slowly, so they are given to it.
 */
function withCancelledPoles(domain: Domain, fractions: CommonFraction<Bivariate>, count: number): CommonFraction<Bivariate>[] {
  const [denominator] = fractions.denominator;
  if (domain === 'continuous' || count === 0 || !breaksTraceConditions(domain, denominator)) return [];
  const { rightmost } = layoutOf(rootsOf(denominator));
  return CANCELLED_GAPS.flatMap((gap) => {
    const spacing = (gap * rightmost) / count;
    const factor = P.product(indices(count).map((k) => P.linear(shortNear(rightmost - (k + 1) * spacing, spacing / 2))));
    const [longer, ...numerators] = [fractions.denominator, ...fractions.numerators].map((a) => B.mul(a, B.inX(factor)));
    return breaksTraceConditions(domain, longer[0]) ? [] : [{ denominator: longer, numerators }];
  });
}

export function hessenbergFit(task: SearchTask, steps: number): void {
  const order = task.bound;
  if (order < 2 || !isWithin(task, task.hasLoop ? LARGEST.delays : LARGEST.hessenberg)) return;
  const { domain, entries } = task.transfer;
  const fractions = overDelayedDenominator(entries.flat());
  const powers = B.powersOfW([fractions.denominator, ...fractions.numerators]);
  const choices = task.hasLoop
    ? [likelyLags(powers, MOST_LAGS - 1), indices(Math.min(MOST_LAGS, Math.max(...powers) + 1)).slice(1)]
    : [[]];
  const fitting = choices.filter((lags) => Math.max(...powers, ...lags.map((lag) => order * lag)) <= HIGHEST_POWER);
  const extra = order - B.degreeInX(fractions.denominator);
  const families = [
    ...withCancelledPoles(domain, fractions, extra).map((longer) => hessenbergFamily(domain, longer, 0)),
    ...fitting.map((lags) => hessenbergFamily(domain, fractions, extra, [0, ...lags])),
  ];
  const starts = families
    .map((family) => startIn(family, BY_GAINS))
    .map((start) => (entries.length > 1 ? transposing(start) : start));
  tryStarts(task, steps, starts, HESSENBERG);
}
