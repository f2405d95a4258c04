/**
 * A proof of positivity for a singular E, where signs alone say nothing: each equation gives a state
 * of its own as a nonnegative combination of other states and inputs, and every loop lags in time.
 * In continuous time, a transfer whose polynomial part has degree q may assume that the derivatives
 * of the input up to order q are nonnegative, and nothing of higher ones.
 */
import { independentColumns, solveSquare } from '../../algebra/linear/elimination.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import type { Place } from '../verifier/finding.js';
import type { StateSpace } from '../state-space.js';

/** A term of an equation with everything on the right-hand side. `time` is 1 for E and −k for Ak; an input has no state. */
interface Term {
  readonly state?: number;
  readonly time: number;
  readonly sign: number;
  readonly place: Place;
}

function equationOf(system: StateSpace, E: M.Matrix, row: number): Term[] {
  const read = (letter: 'E' | 'A' | 'B', matrix: M.Matrix, delay: number): Term[] =>
    matrix[row].flatMap((value, column) => {
      if (Q.isZero(value)) return [];
      const place = { letter, power: BigInt(delay), entry: { row, column } };
      if (letter === 'E') return [{ state: column, time: 1, sign: -Q.sign(value), place }];
      return [{ state: letter === 'A' ? column : undefined, time: -delay, sign: Q.sign(value), place }];
    });
  spend(20 * E.length * system.A.length);
  return [...read('E', E, 0), ...system.A.flatMap((A, k) => read('A', A, k)), ...system.B.flatMap((B, k) => read('B', B, k))];
}

/** An equation solved for the state of `own`. */
interface Reading {
  readonly own: Term;
  readonly state: number;
  readonly sources: readonly Term[];
}

function readingsOf(terms: readonly Term[], continuous: boolean): Reading[] {
  return terms.flatMap((own) => {
    if (own.state === undefined || (continuous && own.time < 0)) return [];
    // In x' = a x + …, the sign of a is free.
    const isDecay = (term: Term): boolean => continuous && own.time === 1 && term.time === 0 && term.state === own.state;
    spend(10 * terms.length);
    const sources = terms.filter((term) => term !== own && !isDecay(term));
    return sources.every((term) => term.sign !== own.sign) ? [{ own, state: own.state, sources }] : [];
  });
}

/** Gives each equation its own state. Where there is a choice, it is between two ways round a ring. */
function assign(choices: readonly (readonly Reading[])[]): Reading[] | undefined {
  const propagate = (start: readonly (readonly Reading[])[]): (readonly Reading[])[] | undefined => {
    const open = [...start];
    const queue = open.flatMap((options, row) => (options.length === 1 ? [row] : []));
    for (const row of queue) {
      spend(20 * open.length);
      const taken = open[row][0]?.state;
      open.forEach((options, other) => {
        if (other === row || !options.some((option) => option.state === taken)) return;
        open[other] = options.filter((option) => option.state !== taken);
        queue.push(other);
      });
    }
    return open.every((options) => options.length > 0) ? open : undefined;
  };
  const lateness = (open: readonly (readonly Reading[])[]): number =>
    open.reduce((sum, options) => sum + options.reduce((all, option) => all + option.own.time / options.length, 0), 0);
  let open = propagate(choices);
  for (let row = 0; open && row < choices.length; row++) {
    const current: (readonly Reading[])[] = open;
    if (current[row].length === 1) continue;
    const ways = current[row].map((option) => propagate(current.with(row, [option]))).filter((way) => way !== undefined);
    open = ways.sort((a, b) => lateness(b) - lateness(a)).at(0);
  }
  return open?.map((options) => options[0]);
}

/** Bellman and Ford: whether every loop has a total lag above zero. */
function loopsLag(readings: readonly Reading[], continuous: boolean): boolean {
  const n = readings.length;
  const edges = readings.flatMap(({ own, state, sources }) =>
    sources.flatMap((source) => {
      const lag = continuous ? Math.max(own.time - source.time, 0) : own.time - source.time;
      return source.state === undefined ? [] : [{ from: source.state, to: state, weight: lag * (n + 1) - 1 }];
    }),
  );
  const distance = new Array<number>(n).fill(0);
  for (let round = 0; round <= n; round++) {
    spend(10 * edges.length);
    let changed = false;
    for (const { from, to, weight } of edges) {
      if (distance[from] + weight < distance[to]) [distance[to], changed] = [distance[from] + weight, true];
    }
    if (!changed) return true;
  }
  return false;
}

/** The states that follow the inputs and their derivatives without dynamics. */
function followers(readings: readonly Reading[]): Set<number | undefined> {
  const following = new Set<number | undefined>([undefined]);
  for (let size = 0; size < following.size;) {
    size = following.size;
    spend(50 * readings.length);
    for (const { own, state, sources } of readings) {
      if (own.time === 0 && sources.every((source) => following.has(source.state))) following.add(state);
    }
  }
  return following;
}

/** The degree in s of each state's transfer, where only followers are differentiated. All terms are positive, so none cancels. */
function degreesOf(readings: readonly Reading[]): (state?: number) => number {
  const degrees = readings.map(() => -Infinity);
  const degreeOf = (state?: number): number => (state === undefined ? 0 : degrees[state]);
  for (let changed = true; changed;) {
    changed = false;
    for (const { own, state, sources } of readings) {
      spend(10 * sources.length);
      const degree = sources.reduce((most, { state, time }) => Math.max(most, degreeOf(state) + Math.max(time, 0)), -Infinity);
      if (degree - own.time > degrees[state]) [degrees[state], changed] = [degree - own.time, true];
    }
  }
  return degreeOf;
}

/** A derivative is known to be nonnegative only for a follower, and only up to the order that the outputs show. */
function assumesNoMoreThanAllowed(readings: readonly Reading[], C: M.Matrix): boolean {
  const differentiated = readings.flatMap(({ sources }) => sources.filter((source) => source.time === 1));
  const following = followers(readings);
  if (!differentiated.every(({ state }) => following.has(state))) return false;
  const degreeOf = degreesOf(readings);
  const allowed = C.flatMap(M.support).reduce((most, state) => Math.max(most, degreeOf(state)), 0);
  return differentiated.every(({ state }) => degreeOf(state) < allowed);
}

function isProved(system: StateSpace, E: M.Matrix): boolean {
  const continuous = system.domain === 'continuous';
  const readings = assign(E.map((_, row) => readingsOf(equationOf(system, E, row), continuous)));
  return !!readings && loopsLag(readings, continuous) && (!continuous || assumesNoMoreThanAllowed(readings, system.C));
}

/**
 * The reduced echelon form of the equations, which is the same however they were combined. It solves
 * for the derivatives first, and then for the states that have none, in the order of these matrices.
 */
function reducedEquations(system: StateSpace, E: M.Matrix, A: readonly M.Matrix[]): (StateSpace & { E: M.Matrix }) | undefined {
  const columnsOfE = M.transpose(E);
  const solved = independentColumns(E);
  const algebraic = indices(E.length).filter((state) => M.isZero([columnsOfE[state]]));
  const inTurn = [algebraic, indices(E.length).filter((state) => !solved.includes(state)), indices(E.length)];
  const used = A.filter((matrix) => !M.isZero(matrix)).map((matrix) => M.transpose(matrix));
  const columns = [...columnsOfE, ...inTurn.flatMap((states) => used.flatMap((matrix) => states.map((state) => matrix[state])))];
  const pivots = independentColumns(M.transpose(columns)).map((column) => columns[column]);
  const combination = pivots.length === E.length ? solveSquare(M.transpose(pivots), M.identity(E.length))?.X : undefined;
  if (!combination) return undefined;
  const combine = (matrix: M.Matrix): M.Matrix => (M.isZero(matrix) ? matrix : M.mul(combination, matrix));
  return { ...system, E: combine(E), A: system.A.map(combine), B: system.B.map(combine) };
}

/** Whether the states are proved to stay nonnegative, from the equations as they stand or from combinations of them. */
export function provePositiveStates(system: StateSpace, E: M.Matrix): boolean {
  const orders = system.A.length > 1 ? [system.A, system.A.toReversed()] : [system.A];
  return (
    isProved(system, E) ||
    orders.some((A) => {
      const reduced = reducedEquations(system, E, A);
      return reduced !== undefined && isProved(reduced, reduced.E);
    })
  );
}

/** Where positivity is not proved, perhaps the entry that is in the way. */
export function suspectEntry(system: StateSpace, E: M.Matrix): Place | undefined {
  const continuous = system.domain === 'continuous';
  const equations = E.map((_, row) => equationOf(system, E, row));
  if (assign(equations.map((terms) => readingsOf(terms, continuous)))) return undefined;
  const isFree = ({ state, time, place }: Term): boolean =>
    time === 1 || (continuous && time === 0 && state === place.entry?.row);
  const negatives = equations.map((terms) => terms.filter((term) => term.sign < 0 && !isFree(term)));
  // A lone negative term is the canonical forms' own, in a row of E that is zero.
  const odd = negatives.find((terms, row) => terms.length > (equations[row].some((term) => term.time === 1) ? 0 : 1));
  return odd?.[0].place;
}
