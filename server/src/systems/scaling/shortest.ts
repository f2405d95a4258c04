/** Among the factors at which no state creates mass, some that leave short numbers. Floats only rank them. */
import { formatRational, roundToDigits } from '../../algebra/format.js';
import * as Z from '../../algebra/integer.js';
import { distinct } from '../../algebra/lists.js';
import { flatten } from '../../algebra/matrix.js';
import type { Vector } from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { balance } from './balance.js';
import { islandsOf, loopsOf, lossOf, passedOn, scaled } from './network.js';
import type { Flow, Network } from './network.js';

/** Dividing by these leaves a decimal a decimal. */
const GRIDS = ['1', '1 2 5', '1 1.25 1.6 2 2.5 3.2 4 5 6.25 8'].map((grid) => grid.split(' ').map(Q.parse));
/** For factors that fit no grid. The steps widen, since one digit more matters less in a long number. */
const DIGITS = [1, 2, 3, 4, 6, 9, 14];
/** Rounding a factor up can unsettle the states that feed it. Those that have not settled by then seldom do. */
const SWEEPS = 6;
/** `decades` counts bits, so it can be off by log₁₀ 2. */
const DECADES_OFF = 0.31;
/** Powers of ten that a reader takes in at a glance. */
const PLAIN_DECADES = 3;
/** Of the flows on each side of a state, so many are tried as its unit. */
const UNITS_TRIED = 3;
/** In characters. A flow that passes on all that its source gives up only repeats the diagonal. */
const WHOLE_FLOW_BONUS = 2;
const TEN = Q.of(10);

function decades({ n, d }: Rational): number {
  return (Z.bitLength(n) - Z.bitLength(d)) * Math.log10(2);
}

/** The characters of a number. 1e25 is short too, so a size far from 1 counts as well, and more than in proportion. */
function costOf(value: Rational): number {
  spend(1500);
  const [bits, excess] = [Q.bits(value), Math.max(Math.abs(decades(value)) - PLAIN_DECADES, 0)];
  return (bits > 200 ? Math.ceil(0.3 * bits) : formatRational(value).length) + Math.floor(excess ** 2);
}

function totalCost({ drain }: Network, flows: readonly Flow[], values: readonly Rational[]): number {
  const isWhole = ({ from, to }: Flow, value: Rational): boolean =>
    from !== undefined && to !== undefined && Q.equals(value, drain[from]);
  return values.reduce(
    (sum, value, k) => sum + Math.max(costOf(value) - (isWhole(flows[k], value) ? WHOLE_FLOW_BONUS : 0), 1),
    0,
  );
}

/** The first of the cheapest. */
function cheapest<T>(items: readonly T[], cost: (item: T) => number): T {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

function conserves(network: Network, v: Vector): boolean {
  return network.states.every((state) => !Q.isNegative(lossOf(network, state, v)));
}

function roundUp(value: Rational, grid: Vector): Rational {
  for (let power = Q.pow(TEN, Math.floor(decades(value) - DECADES_OFF)); ; power = Q.mul(power, TEN)) {
    const leading = Q.div(value, power);
    const step = grid.find((each) => Q.compare(each, leading) >= 0);
    if (step) return Q.mul(step, power);
  }
}

/** Raises each factor to the next point of the grid at which its state creates no mass. A loop that loses little never settles. */
function onGrid(network: Network, start: Vector, grid: Vector): Vector | undefined {
  const v = [...start];
  const order = flatten(loopsOf(network));
  for (const state of order) v[state] = roundUp(Q.div(start[state], Q.of(2)), grid);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    let settled = true;
    for (const state of order) {
      if (!Q.isNegative(lossOf(network, state, v))) continue;
      [v[state], settled] = [roundUp(Q.div(passedOn(network, state, v), network.drain[state]), grid), false];
    }
    if (settled) return v;
  }
  return undefined;
}

/** Rounds factors at which every state loses some of its material, which leaves room for the rounding. */
function rounded(network: Network, start: Vector): Vector | undefined {
  const { factors } = balance(network, (state) => Q.mul(start[state], network.drain[state]));
  for (const digits of DIGITS) {
    const v = factors.map((factor) => roundToDigits(factor, digits));
    if (conserves(network, v)) return v;
  }
  return undefined;
}

/** Scales a group of states together, by the factor that is allowed and leaves the flows in and out of it shortest. */
function improve(network: Network, v: Vector, group: readonly number[]): Vector {
  const members = new Set<number | undefined>(group);
  const entering = flatten(group.map((state) => network.into[state])).filter(({ from }) => !members.has(from));
  const leaving = flatten(group.map((state) => network.outOf[state])).filter(({ to }) => !members.has(to));
  const [into, outOf] = [entering, leaving].map((flows) => flows.map((flow) => scaled(flow, v)));
  const sources = entering.map(({ from }) => from).filter((from) => from !== undefined);
  const wholeDrain = ({ from }: Flow, k: number): Rational[] => (from === undefined ? [] : [Q.div(network.drain[from], into[k])]);
  const passesAll = leaving.some(({ to }) => to !== undefined)
    ? [Q.div(passedOn(network, group[0], v), Q.mul(v[group[0]], network.drain[group[0]]))]
    : [];
  const tried = flatten(
    [into.map(Q.inverse), outOf, flatten(entering.map(wholeDrain)), passesAll].map((all) => all.slice(0, UNITS_TRIED)),
  );
  const cost = (factor: Rational): number =>
    totalCost(
      network,
      [...entering, ...leaving],
      [...into.map((value) => Q.mul(value, factor)), ...outOf.map((value) => Q.div(value, factor))],
    );
  const now = cost(Q.ONE);
  const better = distinct([Q.ONE, ...tried], Q.equals)
    .slice(1)
    .map((factor) => ({ factor, cost: cost(factor) }))
    .filter((each) => each.cost < now)
    .sort((a, b) => a.cost - b.cost);
  for (const { factor } of better) {
    const next = v.map((value, state) => (members.has(state) ? Q.mul(value, factor) : value));
    if ([...group, ...sources].every((state) => !Q.isNegative(lossOf(network, state, next)))) return next;
  }
  return v;
}

/** `balanced` must create no mass. Factors of one win a tie, so that a good result stays as it is. */
export function shortestFactors(network: Network, balanced: Vector): Vector {
  const ones = balanced.map(() => Q.ONE);
  const islands = islandsOf(network);
  const improveAll = (v: Vector, groups: readonly (readonly number[])[]): Vector =>
    groups.reduce((current, group) => improve(network, current, group), v);
  const onGrids = GRIDS.map((grid) => onGrid(network, balanced, grid)).filter((v) => v !== undefined);
  const starts = [conserves(network, ones) ? ones : undefined, balanced, ...onGrids];
  if (onGrids.length === 0) starts.push(rounded(network, balanced));
  const best = cheapest(
    distinct(
      starts.filter((v) => v !== undefined),
      P.equals,
    ).map((v) => improveAll(v, islands)),
    (v) =>
      totalCost(
        network,
        network.flows,
        network.flows.map((flow) => scaled(flow, v)),
      ),
  );
  return improveAll(best, [...network.states.map((state) => [state]), ...islands.filter((island) => island.length > 1)]);
}
