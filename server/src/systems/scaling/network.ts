/** A positive system as compartments and the flows between them. Scaling state i by vᵢ turns a flow from j to i into vᵢ/vⱼ times as much. */
import { explore, stronglyConnected } from '../../algebra/graph.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import type { Matrix, Vector } from '../../algebra/matrix.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { orderOf } from '../state-space.js';
import type { AnySystem } from '../state-space.js';

/** An entry that scaling changes. An end is absent where it is an input, an output or a state that E ties to others. */
export interface Flow {
  readonly from?: number;
  readonly to?: number;
  readonly value: Rational;
}

export interface Network {
  readonly flows: readonly Flow[];
  readonly into: readonly (readonly Flow[])[];
  readonly outOf: readonly (readonly Flow[])[];
  /** What each state gives up in all, per unit that it holds: the diagonal of −ΣAk (discrete: of I − ΣAk). */
  readonly drain: Vector;
  /** The states that may be scaled. */
  readonly states: readonly number[];
}

/** Undefined where a flow is negative. */
export function networkOf(system: AnySystem): Network | undefined {
  const { E, C, domain } = system;
  const [A, B] = [coefficientsIn(system.A), coefficientsIn(system.B)];
  const all = indices(orderOf(system));
  const isFree = all.map((i) => !E || all.every((j) => (i === j ? Q.equals(E[i][i], Q.ONE) : !E[i][j].n && !E[j][i].n)));
  const end = (state: number): number | undefined => (isFree[state] ? state : undefined);
  const read = (matrix: Matrix, from: typeof end, to: typeof end): Flow[] => {
    spend(5 * matrix.length * M.width(matrix));
    return M.flatten(matrix.map((row, i) => M.support(row).map((j) => ({ from: from(j), to: to(i), value: row[j] }))));
  };
  const outside = (): undefined => undefined;
  const flows = M.flatten([
    ...A.map((matrix) => read(matrix, end, end)),
    ...B.map((matrix) => read(matrix, outside, end)),
    read(C, end, outside),
  ]).filter(({ from, to }) => from !== to);
  if (flows.some(({ value }) => Q.isNegative(value))) return undefined;
  const [into, outOf] = [all.map((): Flow[] => []), all.map((): Flow[] => [])];
  for (const flow of flows) {
    if (flow.to !== undefined) into[flow.to].push(flow);
    if (flow.from !== undefined) outOf[flow.from].push(flow);
  }
  const drain = all.map((i) => Q.sub(domain === 'discrete' ? Q.ONE : Q.ZERO, Q.sum(A.map((matrix) => matrix[i][i]))));
  return { flows, into, outOf, drain, states: all.filter((state) => isFree[state]) };
}

export function scaled({ from, to, value }: Flow, v: Vector): Rational {
  const arriving = to === undefined ? value : Q.mul(value, v[to]);
  return from === undefined ? arriving : Q.div(arriving, v[from]);
}

/** What a state passes on to the others, times its own factor. */
export function passedOn({ outOf }: Network, state: number, v: Vector): Rational {
  return Q.sum(outOf[state].map(({ to, value }) => (to === undefined ? Q.ZERO : Q.mul(value, v[to]))));
}

/** What a state gives up and no other receives. Below zero, it creates mass. */
export function lossOf(network: Network, state: number, v: Vector): Rational {
  return Q.sub(network.drain[state], Q.div(passedOn(network, state, v), v[state]));
}

/** The sum of a state's column of C. */
export function measured({ outOf }: Network, state: number): Rational {
  return Q.sum(outOf[state].map(({ to, value }) => (to === undefined ? value : Q.ZERO)));
}

/** The groups of states that all reach each other, each after those that it feeds. */
export function loopsOf({ states, into, outOf }: Network): number[][] {
  const sources = (state: number): (number | undefined)[] => into[state].map(({ from }) => from);
  return stronglyConnected(states, sources, (state) => outOf[state].map(({ to }) => to));
}

/** The groups of states with no flow between them. */
export function islandsOf({ states, into, outOf }: Network): number[][] {
  return explore(states, (state) => [...into[state].map(({ from }) => from), ...outOf[state].map(({ to }) => to)]);
}
