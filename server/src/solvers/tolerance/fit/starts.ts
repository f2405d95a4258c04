/** Positive models to start a fit from. */
import * as B from '../../../algebra/bivariate.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { delaysOf, fromAxis } from '../../../fitting/frequencies.js';
import type { Complex } from '../../../numeric/complex.js';
import { crossing } from '../../../systems/tolerance/contour.js';
import { isDiagonal, residualsOf } from './model.js';
import type { ModelEntry, FreeEntries } from './model.js';
import type { Samples } from './samples.js';

/** A start scatters the two rates of a complex pair, and keeps a discrete rate off the edge, by up to these shares. */
const SCATTER = { pair: 0.4, edge: 0.1 };
/** No entry starts at zero, where a bound would hold it. */
const LEAST = { flow: 1e-3, port: 0.02 };
/** A high power of a random number leaves each state a few strong flows, as real models have. */
const FLOW_SKEW = 4;
/** Of what a state loses, at most so much reaches the others, which keeps the start stable. */
const MOST_PASSED = 0.9;
/** A twin takes a share of its state's inflow from this range, at a rate within this factor. */
const TWIN = { leastShare: 0.1, shareRange: 0.4, factor: 4 };

/** Which flows between states there may be: none, only onward ones, or any. */
export type Shape = 'parallel' | 'chain' | 'any';

const MOST_LOOP_DELAYS = 3;

function entryAt(letter: ModelEntry['letter'], delay: number, row: number, column: number, value: number): ModelEntry {
  return { letter, delay, row, column, value };
}

function edgeOf({ subject }: Samples): number {
  return Q.toFloat(crossing(subject.contour));
}

/** A fit has a direct feedthrough only where the system has one. */
function feedthrough({ subject }: Samples): ModelEntry[] {
  return M.map(subject.parts, (part, i, j) =>
    (part?.proper.numerator ?? []).flatMap((term, delay) => {
      const value = Q.toFloat(P.coefficient(term, B.degreeInX(part?.proper.denominator ?? [])));
      return value > 0 ? [entryAt('D', delay, i, j, value)] : [];
    }),
  ).flat(2);
}

/** Every entry that a model of this shape may have. */
function entriesFor({ subject: { parts } }: Samples, order: number, shape: Shape): ModelEntry[] {
  const states = indices(order);
  const isSingle = parts.length === 1 && M.width(parts) === 1;
  const flat = parts.flat().flatMap((part) => (part ? [part.proper.denominator] : []));
  const loops = delaysOf(flat).slice(0, MOST_LOOP_DELAYS + 1);
  const isLinked = (i: number, j: number): boolean =>
    i === j || shape === 'any' || (shape === 'chain' && (isSingle ? i === j + 1 : i > j));
  const A = (loops.length > 0 ? loops : [0]).flatMap((delay) =>
    states.flatMap((i) => states.filter((j) => isLinked(i, j)).map((j) => entryAt('A', delay, i, j, 0))),
  );
  const fed = M.transpose(parts).flatMap((column, input) =>
    delaysOf(column.map((part) => part?.proper.numerator ?? [])).flatMap((delay) =>
      states.map((i) => entryAt('B', delay, i, input, 0)),
    ),
  );
  // With one input and one output, every model without loops is a chain that is read at its fastest state.
  const read = isSingle && shape === 'chain' ? states.slice(-1) : states;
  return [...A, ...fed, ...parts.flatMap((_, output) => read.map((j) => entryAt('C', 0, output, j, 0)))];
}

/** Scales each row of C to the size of the wanted response. */
function atScale(samples: Samples, model: FreeEntries): FreeEntries {
  const residuals = residualsOf(samples, model);
  const factor = (output: number): number => {
    const shares = samples.points[0].wanted.map(({ entry, value, size }, k) =>
      entry.row === output ? (residuals[2 * k] || 0) + value.re / size : 0,
    );
    const reached = Math.max(...shares);
    return reached > 0 ? 1 / reached : 1;
  };
  const entries = model.entries.map((entry) =>
    entry.letter === 'C' ? { ...entry, value: entry.value * factor(entry.row) } : entry,
  );
  return { ...model, entries: [...entries, ...feedthrough(samples)] };
}

/** Compartments with the rates of these poles, slowest first, and random shares in where their material goes. */
export function startAt(samples: Samples, poles: readonly Complex[], shape: Shape, random: () => number): FreeEntries {
  const { contour, units } = samples.subject;
  const [edge, order] = [edgeOf(samples), poles.length];
  const stays = poles.map((pole) => fromAxis(contour, pole));
  const rates = stays
    .map(({ re, im }) => {
      const rate = Math.hypot(edge - re, im) * (im === 0 ? 1 : 1 - SCATTER.pair / 2 + SCATTER.pair * random());
      return contour.domain === 'discrete' ? Math.min(rate, edge * (1 - SCATTER.edge * random())) : rate;
    })
    .sort((a, b) => a - b);
  const entries = entriesFor(samples, order, shape);
  const shares = entries.map((entry) => (entry.letter !== 'A' || isDiagonal(entry) ? 0 : random() ** FLOW_SKEW + LEAST.flow));
  const totals = rates.map((_, j) => shares.reduce((sum, share, k) => sum + (entries[k].column === j ? share : 0), 0));
  const passed = rates.map(() => (shape === 'any' ? MOST_PASSED * random() : MOST_PASSED));
  const valueOf = (entry: ModelEntry, k: number): number => {
    const { letter, column } = entry;
    if (letter === 'B') return (LEAST.port + random() ** 2) * Q.toFloat(Q.div(units[0][column], units[0][0]));
    if (letter === 'C') return (LEAST.port + random() ** 2) * rates[column];
    return isDiagonal(entry) ? edge - rates[column] : (passed[column] * rates[column] * shares[k]) / totals[column];
  };
  return atScale(samples, { order, entries: entries.map((entry, k) => ({ ...entry, value: valueOf(entry, k) })) });
}

function merged(order: number, entries: readonly ModelEntry[]): FreeEntries {
  const sums = new Map<string, ModelEntry>();
  for (const entry of entries) {
    const key = [entry.letter, entry.delay, entry.row, entry.column].join();
    sums.set(key, { ...entry, value: entry.value + (sums.get(key)?.value ?? 0) });
  }
  return { order, entries: [...sums.values()] };
}

/** The same model, free to take up every entry. */
export function opened(samples: Samples, { order, entries }: FreeEntries): FreeEntries {
  return merged(order, [...entries, ...entriesFor(samples, order, 'any')]);
}

/** The model in which a state passes on at once what it receives. That keeps it positive, and keeps its gain but for a new D. */
export function withoutState(samples: Samples, { order, entries }: FreeEntries, state: number): FreeEntries {
  const isInto = ({ letter, row }: ModelEntry): boolean => (letter === 'A' || letter === 'B') && row === state;
  const isOutOf = ({ letter, column }: ModelEntry): boolean => (letter === 'A' || letter === 'C') && column === state;
  const rate = entries.reduce((sum, entry) => (isInto(entry) && isOutOf(entry) ? sum - entry.value : sum), edgeOf(samples));
  const sources = entries.filter((entry) => isInto(entry) && !isOutOf(entry) && entry.value > 0);
  const bridges = entries
    .filter((entry) => isOutOf(entry) && !isInto(entry) && entry.value > 0)
    .flatMap((to) =>
      sources.flatMap((from) => {
        if (to.letter === 'C' && (from.letter === 'B' || from.delay > 0)) return [];
        const letter = to.letter === 'C' ? 'C' : from.letter;
        return [entryAt(letter, to.delay + from.delay, to.row, from.column, (to.value * from.value) / rate)];
      }),
    );
  const moved = (index: number, isState: boolean): number => (isState && index > state ? index - 1 : index);
  const kept = [...entries.filter((entry) => !isInto(entry) && !isOutOf(entry)), ...bridges].map((entry) => ({
    ...entry,
    row: moved(entry.row, 'AB'.includes(entry.letter)),
    column: moved(entry.column, 'AC'.includes(entry.letter)),
  }));
  return merged(order - 1, kept);
}

/** The model with one state split into two of different speeds, and the same gain. */
export function withTwin(samples: Samples, { order, entries }: FreeEntries, random: () => number): FreeEntries {
  const [edge, state, share] = [edgeOf(samples), Math.floor(order * random()), TWIN.leastShare + TWIN.shareRange * random()];
  const rate = edge - (entries.find((entry) => isDiagonal(entry) && entry.row === state)?.value ?? 0);
  const twinRate = Math.min(
    rate * TWIN.factor ** (2 * random() - 1),
    samples.subject.contour.domain === 'discrete' ? edge : Infinity,
  );
  const split = entries.flatMap((entry) => {
    if (isDiagonal(entry) && entry.row === state) return [entry, { ...entry, row: order, column: order, value: edge - twinRate }];
    if ('AB'.includes(entry.letter) && entry.row === state)
      return [1 - share, share].map((part, k) => ({ ...entry, row: k ? order : state, value: part * entry.value }));
    return 'AC'.includes(entry.letter) && entry.column === state
      ? [entry, { ...entry, column: order, value: (entry.value * twinRate) / rate }]
      : [entry];
  });
  return opened(samples, { order: order + 1, entries: split });
}

/** Models of single entries, side by side. */
export function sideBySide(blocks: readonly { model: FreeEntries; output: number; input: number }[]): FreeEntries {
  let order = 0;
  const entries = blocks.flatMap(({ model, output, input }) => {
    const offset = order;
    order += model.order;
    return model.entries.map((entry) => ({
      ...entry,
      row: 'AB'.includes(entry.letter) ? offset + entry.row : output,
      column: 'AC'.includes(entry.letter) ? offset + entry.column : input,
    }));
  });
  return { order, entries };
}
