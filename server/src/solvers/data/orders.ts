/** The best model of each order for a built-in form, and the choice among them by the Bayesian information criterion. */
import { indices } from '../../algebra/lists.js';
import { seededRandom } from '../../algebra/random.js';
import { Projection } from './projection.js';
import type { ShapeRules, ShapeFit } from './projection.js';
import { byCost, isWithin, PERFECT } from './series.js';
import type { WeightedSeries } from './series.js';
import { shapeOf } from './shapes.js';
import type { ModelShape, ShapeKind } from './shapes.js';

/** Measurements hardly ever tell more modes apart, and the names of rates such as k12 stay unambiguous. */
export const MOST_ORDER = 9;
/** So many orders past the best are tried. A discrete cycle shows no gain until there are states for all of its period. */
const PATIENCE = { continuous: 2, discrete: 4 };
/** With fewer states a shape is one of the plainer ones. */
const LEAST_ORDERS = {
  continuous: { parallel: 1, chain: 1, ring: 3, leslie: Infinity },
  discrete: { parallel: 1, chain: 1, ring: 2, leslie: 2 },
};
/** A new rate is tried at so many places in a decade, from `SLOW` over the last time to `FAST` over the first. */
const [PER_DECADE, SLOW, FAST] = [3, 0.1, 3];
/** Floats cannot follow more decades of time, so the grid gets coarser beyond them. */
const MOST_DECADES = 16;
/** Descents for each shape and order: from the best of the proposed starts, and from random ones. */
const [BEST_STARTS, RANDOM_STARTS] = [3, 2];
/** Exponentials are quick enough to be searched on so many rows, and means of rows can rank two close minima wrongly. */
const FEW_ROWS = 300;
/** A mode is split into two that are this factor faster and slower. */
const SPLIT = 1.6;
/** Of a ring's last rate: the feedbacks to start from. */
const LOOP_GAINS = [0.3, 0.9, 1.5];
/** A further state or a less plain shape must lower the sum of squares by this share. */
const LEAST_GAIN = 1e-4;
/** Six points may have two exponentials, and nine three. */
const LEAST_VALUES_PER_PARAMETER = 1.5;

export interface AllowedShapes {
  /** The plainest first. */
  readonly shapes: readonly ShapeKind[];
  readonly mustDecay: boolean;
  readonly allowsFeedthrough: boolean;
  /** Whether the form can be written for this fit. */
  accepts(fit: ShapeFit): boolean;
}

/** A weight that has ended at zero counts too, since it was free to be anything else. A feedthrough is left out by choice. */
function parametersIn({ shape, values }: ShapeFit, outputs: number): number {
  const weights = values.subarray(shape.rates + shape.feedbacks);
  const absent = indices(outputs).filter((output) => weights[output * (shape.order + 1) + shape.order] === 0);
  return values.length - absent.length;
}

/** m·ln(S/m) + p·ln m, less a constant. */
function criterionOf(fit: ShapeFit, { all, outputs }: WeightedSeries): number {
  const count = all.values.length;
  return count * Math.log(fit.cost + PERFECT) + parametersIn(fit, outputs) * Math.log(count);
}

/** Whether each state reaches an output, and a ring is closed. Otherwise a smaller or plainer shape has the same response. */
function usesAll({ shape: { kind, order, rates, feedbacks }, values }: ShapeFit): boolean {
  const weights = values.subarray(rates + feedbacks);
  const isRead = (state: number): boolean => weights.some((weight, k) => weight > 0 && k % (order + 1) === state);
  if (kind === 'parallel') return indices(order).every(isRead);
  return feedbacks === 0 ? isRead(order - 1) : values[rates + feedbacks - 1] > 0 && indices(order).some(isRead);
}

export class OrderSearch {
  /** By rising order. An order that does no better than a lower one is left out. */
  readonly fits: ShapeFit[] = [];
  private readonly random = seededRandom(23);
  /** For each shape, its best rates at the last order. */
  private readonly previous = new Map<ShapeKind, ShapeFit>();
  private readonly rules: ShapeRules;
  /** The rates that a new mode is tried at. In discrete time, its factors. */
  private readonly grid: number[];

  constructor(
    private readonly series: WeightedSeries,
    private readonly allowed: AllowedShapes,
  ) {
    const { all, first, last } = series;
    // Only a value at time 0 can tell a feedthrough from a fast mode.
    const startsAbove = all.values.some((value, k) => value > 0 && all.times[k % all.times.length] === 0);
    const hasFeedthrough = allowed.allowsFeedthrough && startsAbove && (all.signal === 'step' || all.domain === 'discrete');
    this.rules = { mustDecay: allowed.mustDecay, hasFeedthrough };
    const [low, high] = [SLOW / last, FAST / first];
    const steps = Math.ceil(PER_DECADE * Math.min(Math.log10(high / low), MOST_DECADES));
    const decays = indices(steps + 1).map((k) => low * (high / low) ** (k / steps));
    const rates = allowed.mustDecay
      ? decays
      : [
          ...decays
            .filter((rate) => rate * last < FAST)
            .map((rate) => -rate)
            .reverse(),
          ...decays,
        ];
    this.grid = all.domain === 'discrete' ? [...rates.map((rate) => Math.exp(-rate)), 0] : rates;
  }

  private fastestFirst(rates: readonly number[]): number[] {
    return rates.toSorted((a, b) => (this.series.all.domain === 'discrete' ? a - b : b - a));
  }

  private ratesOf(kind: ShapeKind): number[] {
    const fit = this.previous.get(kind);
    return fit ? [...fit.values.subarray(0, fit.shape.rates)] : [];
  }

  /** Lists of starts. Neighbours in one list lead to the same fit, unless a worse start lies between them. */
  private proposals({ kind, order }: ModelShape): number[][][] {
    const { grid } = this;
    const isDiscrete = this.series.all.domain === 'discrete';
    if (kind === 'leslie') {
      const older = [...(this.previous.get(kind)?.values.subarray(0, order - 1) ?? indices(order - 1).fill(0))];
      return [older, older.map(() => 0)].map((first) => LOOP_GAINS.map((gain) => [...first, gain]));
    }
    const equal = grid.map((rate) => new Array<number>(order).fill(rate));
    if (kind === 'ring') {
      const closed = (rates: number[], gain: number): number[] => [
        ...rates,
        gain * Math.abs(isDiscrete ? rates.reduce((product, rate) => product * (1 - rate), 1) : rates[order - 1]),
      ];
      return LOOP_GAINS.flatMap((gain) =>
        [equal, [this.ratesOf('chain')]].map((list) => list.map((rates) => closed(rates, gain))),
      );
    }
    const known = this.ratesOf(kind);
    const scaled = (rate: number, factor: number): number => (isDiscrete ? Math.abs(rate) ** factor : rate * factor);
    const splits = known.map((rate, k) => [[...known.with(k, scaled(rate, SPLIT)), scaled(rate, 1 / SPLIT)]]);
    const lists = [
      grid.map((rate) => [...known, rate]),
      ...splits,
      ...(kind === 'chain' ? [equal, [this.ratesOf('parallel')]] : []),
    ];
    return lists.map((list) => list.map((rates) => this.fastestFirst(rates)));
  }

  private randomStart({ rates, feedbacks }: ModelShape): number[] {
    const { grid, random } = this;
    const between = (place: number): number =>
      grid[Math.floor(place)] + (place % 1) * (grid[Math.ceil(place)] - grid[Math.floor(place)]);
    const own = this.fastestFirst(indices(rates).map(() => between(random() * (grid.length - 1))));
    return [...own, ...indices(feedbacks).map(() => (random() * Math.abs(own.at(-1) ?? 2)) / feedbacks)];
  }

  private bestOf(shape: ModelShape): ShapeFit {
    const { series, rules } = this;
    const isCheap = shape.kind === 'parallel' && series.all.domain === 'continuous' && series.all.times.length <= FEW_ROWS;
    const search = new Projection(shape, series, isCheap ? series.all : series.thinned, rules);
    const promising = this.proposals(shape).flatMap((list) =>
      list
        .map((start) => search.fit(start, 'none'))
        .filter(({ cost }, k, all) => !(all[k - 1]?.cost <= cost) && !(all[k + 1]?.cost < cost)),
    );
    const starts = [
      ...promising
        .sort(byCost)
        .slice(0, BEST_STARTS)
        .map(({ values }) => values),
      ...indices(RANDOM_STARTS).map(() => this.randomStart(shape)),
    ];
    const rough = starts.map((start) => search.fit(start, 'rough')).sort(byCost);
    const best =
      rough.find((fit) => usesAll(fit) && this.allowed.accepts(fit) && isWithin(fit.cost, LEAST_GAIN, rough[0].cost)) ?? rough[0];
    const polish = (start: Float64Array, hasFeedthrough: boolean): ShapeFit =>
      new Projection(shape, series, series.all, { ...rules, hasFeedthrough }).fit(start, 'fine');
    const fit = polish(best.values, rules.hasFeedthrough);
    const plain = rules.hasFeedthrough ? polish(fit.values, false) : fit;
    return criterionOf(plain, series) <= criterionOf(fit, series) || !this.hasEnoughPoints(fit) ? plain : fit;
  }

  private hasEnoughPoints(fit: ShapeFit): boolean {
    const { all, outputs } = this.series;
    const count = parametersIn(fit, outputs);
    return count < all.values.length && count <= new Set(all.times).size * outputs;
  }

  private fitOrder(order: number): ShapeFit | undefined {
    const { series, allowed } = this;
    const { domain } = series.all;
    let best: ShapeFit | undefined;
    // Each shape starts from those before it, so these are fitted whether or not the form takes them.
    for (const kind of new Set<ShapeKind>(['parallel', ...allowed.shapes])) {
      if (order < LEAST_ORDERS[domain][kind]) continue;
      const fit = this.bestOf(shapeOf(kind, domain, order, series.outputs));
      this.previous.set(kind, fit);
      if (
        !allowed.shapes.includes(kind) ||
        !(fit.cost < Infinity && usesAll(fit) && this.hasEnoughPoints(fit) && allowed.accepts(fit))
      )
        continue;
      const isWorthIt = !best || kind !== 'ring' || criterionOf(fit, series) < criterionOf(best, series);
      if (!best || (isWorthIt && !isWithin(best.cost, LEAST_GAIN, fit.cost))) best = fit;
    }
    return best;
  }

  /** The criterion rewards a model that nearly passes through a few points, so it only judges those with values to spare. */
  private isJudged(fit: ShapeFit): boolean {
    const { all, outputs } = this.series;
    return (
      fit === this.fits[0] || fit.cost < PERFECT || all.values.length >= LEAST_VALUES_PER_PARAMETER * parametersIn(fit, outputs)
    );
  }

  /** The fit with the least criterion. */
  get chosen(): ShapeFit | undefined {
    return this.fits
      .filter((fit) => this.isJudged(fit))
      .sort((a, b) => criterionOf(a, this.series) - criterionOf(b, this.series))[0];
  }

  /** Fits each order in turn, up to `least` in any case, and then while the criterion may still fall. */
  run(least: number, most: number, onOrder: (order: number) => void): void {
    const { all, outputs } = this.series;
    for (let order = 1; order <= Math.min(most, MOST_ORDER) && order * (1 + outputs) < all.values.length; order++) {
      if (order > least && order > (this.chosen?.shape.order ?? 0) + PATIENCE[all.domain]) return;
      const lowest = this.fits.at(-1)?.cost ?? 1;
      if (lowest < PERFECT) return;
      onOrder(order);
      const fit = this.fitOrder(order);
      if (fit && !isWithin(lowest, LEAST_GAIN, fit.cost)) this.fits.push(fit);
    }
  }
}
