/** The search for nodes, which the chain, `metzler` and `delayed` share. */
import { repeated } from '../../../algebra/lists.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import type { Root } from '../../../algebra/roots/index.js';
import type { Floats } from '../../../numeric/vectors.js';
import { Descent } from './descent.js';

/** How far left of the rightmost root the extra nodes start, in spreads: at first, and then mostly near `least`. */
const DEPTH = { first: 1.5, least: 0.7, range: 4 };
/** The starts take four kinds in turn: at the roots, all equal, at the roots in another order, and far from them. */
const [EQUAL, REORDERED, STRAYING, KINDS] = [1, 2, 3, 4];
/** As shares of a node's distance from the rightmost root. The rightmost node moves by a share of the gap to the next root. */
const NOISE = { first: 0.01, usual: 0.4, straying: 1, ofGap: 0.1 };

/** Where the roots of a problem lie. */
export interface RootLayout {
  /** The real parts, each as often as it occurs, the furthest from the rightmost first. */
  readonly centres: Floats;
  readonly rightmost: number;
  /** The distances from the rightmost root to the furthest and to the nearest other one. */
  readonly spread: number;
  readonly nearest: number;
  readonly rational: readonly Rational[];
}

export function fastestFirst(roots: readonly Root[]): Root[] {
  const rightmost = Math.max(...roots.map((root) => root.re));
  const distance = (root: Root): number => Math.hypot(root.re - rightmost, root.im);
  return roots.toSorted((a, b) => distance(b) - distance(a));
}

export function layoutOf(roots: readonly Root[]): RootLayout {
  const rightmost = Math.max(...roots.map((root) => root.re));
  const distances = roots.map((root) => Math.hypot(root.re - rightmost, root.im)).filter((distance) => distance > 0);
  if (distances.length === 0) distances.push(Math.abs(rightmost) || 1);
  return {
    centres: repeated(fastestFirst(roots)).map((root) => root.re),
    rightmost,
    spread: Math.max(...distances),
    nearest: Math.min(...distances),
    rational: roots.flatMap((root) => root.exact ?? []),
  };
}

export interface NodeProblem {
  readonly layout: RootLayout;
  readonly count: number;
  /** Whether the nodes must be nonnegative. */
  readonly discrete: boolean;
  /** The values that must be nonnegative. After the nodes, the variables may hold others of size about 1. */
  conditions(variables: Floats): number[];
}

/** Short nodes that seem to meet the conditions, reached from this start. The caller checks them exactly. */
export function descendNodes({ layout, count, discrete, conditions }: NodeProblem, start: Floats): Rational[] | undefined {
  if (count === 0) return [];
  const values = (variables: Floats): number[] => variables.slice(0, count).concat(conditions(variables));
  // A node's natural step is its distance from the rightmost root, which suits widely spread time scales.
  const unit = (variables: Floats, k: number): number =>
    k < count ? Math.abs(variables[k] - layout.rightmost) + layout.nearest : 1;
  let descent = Descent.enter({ signed: discrete ? 0 : count, values, unit }, start);
  const zero = discrete ? [Q.ZERO] : [];
  for (let index = 0; descent && index < count; index++)
    descent = descent.fixShort(index, descent.tight.size > 0 ? [...zero, ...layout.rational] : zero);
  return descent && [...descent.fixed.values()];
}

/** The first starts follow the roots, and later ones stray more and more. */
export function startingNodes(
  { layout, count, discrete }: Omit<NodeProblem, 'conditions'>,
  trial: number,
  random: () => number,
): number[] {
  const { centres, rightmost, spread } = layout;
  const mean = centres.reduce((sum, centre) => sum + centre, 0) / centres.length;
  const base = discrete ? 0 : rightmost - spread * (trial < REORDERED ? DEPTH.first : DEPTH.least + DEPTH.range * random() ** 2);
  const extra = Math.max(count + 1 - centres.length, 0);
  const before = trial < REORDERED ? extra : Math.floor(random() * (extra + 1));
  const kind = trial % KINDS;
  const middle = centres.slice(0, count - extra).map((centre) => (kind === EQUAL ? (extra > 0 ? base : mean) : centre));
  if (kind === REORDERED && trial > REORDERED) middle.sort(() => random() - 0.5);
  if (trial === REORDERED) middle.reverse();
  const noise = trial < STRAYING ? NOISE.first : (kind === STRAYING ? NOISE.straying : NOISE.usual) * random();
  const nodes = [...new Array<number>(before).fill(base), ...middle, ...new Array<number>(extra - before).fill(base)];
  return nodes
    .map((node) => node + (rightmost - node + NOISE.ofGap * layout.nearest) * noise * (random() - 0.5))
    .map((node) => (discrete ? Math.max(node, 0) : node));
}
