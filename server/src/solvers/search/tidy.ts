/** Changes that keep a positive realization's transfer and make it smaller or easier to read. */
import { formatRational } from '../../algebra/format.js';
import { explore } from '../../algebra/graph.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { scaleStates, selectStates, transposeSystem } from '../../systems/connect.js';
import { orderOf } from '../../systems/state-space.js';
import type { AnySystem, StateSpace } from '../../systems/state-space.js';
import type { Idle } from '../../verdicts/verdict.js';

/** The states that no input reaches or no output sees. */
export function idleStates(system: AnySystem): Idle[] {
  const states = indices(orderOf(system));
  const flows = (from: number, to: number): boolean => coefficientsIn(system.A).some((A) => !Q.isZero(A[to][from]));
  const dosed = states.filter((i) => coefficientsIn(system.B).some((B) => !M.isZero([B[i]])));
  const measured = states.filter((j) => system.C.some((row) => !Q.isZero(row[j])));
  spend(40 * states.length ** 2);
  const reached = new Set(explore(dosed, (from) => states.filter((to) => flows(from, to))).flat());
  const seen = new Set(explore(measured, (to) => states.filter((from) => flows(from, to))).flat());
  return states.flatMap((state) => (reached.has(state) && seen.has(state) ? [] : { state, isReached: reached.has(state) }));
}

/** Drops the idle states. What remains is stable whenever the transfer is. */
export function trim<S extends AnySystem>(system: S): S {
  const idle = new Set(idleStates(system).map(({ state }) => state));
  const kept = indices(orderOf(system)).filter((state) => !idle.has(state));
  return idle.size === 0 ? system : selectStates(system, kept);
}

/** Two states with the same diagonal entry and proportional sources are always proportional, so one can serve for both. */
function mergeProportional(system: StateSpace): StateSpace | undefined {
  const [A] = system.A;
  const first = new Map<string, { state: number; size: Rational }>();
  const spelled = ({ n, d }: Rational): string => `${n.toString(32)}/${d.toString(32)}`;
  for (const [copy, row] of A.entries()) {
    const entries = [...row, ...system.B[0][copy]];
    const sources = M.support(entries).filter((j) => j !== copy);
    if (sources.length === 0) continue;
    const size = entries[sources[0]];
    const key = `${spelled(row[copy])} ${sources.map((j) => `${j}:${spelled(Q.div(entries[j], size))}`).join()}`;
    const other = first.get(key);
    if (!other) {
      first.set(key, { state: copy, size });
      continue;
    }
    const ratio = Q.div(size, other.size);
    const merge = (matrix: M.Matrix): M.Matrix =>
      matrix.map((entries) => entries.with(other.state, Q.add(entries[other.state], Q.mul(ratio, entries[copy]))));
    return selectStates({ ...system, A: [merge(A)], C: merge(system.C) }, indices(A.length).toSpliced(copy, 1));
  }
  return undefined;
}

/** Drops idle states and merges proportional ones, in a system without delays or E. */
export function reduce(system: StateSpace): StateSpace {
  let current = trim(system);
  for (;;) {
    const dual = mergeProportional(transposeSystem(current));
    const merged = dual ? transposeSystem(dual) : mergeProportional(current);
    if (!merged) return current;
    current = merged;
  }
}

/** Beyond so many bits an entry's length is estimated, since printing it takes long. */
const MOST_PRINTED_BITS = 600;
const DIGITS_PER_BIT = 0.3;

/** The characters that it takes to write the nonzero entries. */
export function writtenLength(entries: readonly Rational[]): number {
  spend(1500 * entries.length);
  return entries.reduce(
    (sum, entry) =>
      Q.isZero(entry)
        ? sum
        : sum + (Q.bits(entry) > MOST_PRINTED_BITS ? DIGITS_PER_BIT * Q.bits(entry) : formatRational(entry).length),
    0,
  );
}

export function nonzeroEntries(system: AnySystem): Rational[] {
  const rows = M.flatten([...coefficientsIn(system.A), ...coefficientsIn(system.B), system.C]);
  return M.flatten(rows.map((row) => row.filter((entry) => !Q.isZero(entry))));
}

/** Measures each state in the unit that makes its row and column shortest. */
export function shorten(system: StateSpace): StateSpace {
  let current = system;
  const states = indices(orderOf(system));
  for (const state of [...states, ...states]) {
    const [[A], [B]] = [current.A, current.B];
    const [into, outOf] = [
      [...A[state].toSpliced(state, 1), ...B[state]],
      [...A.toSpliced(state, 1), ...current.C].map((row) => row[state]),
    ].map((entries) => entries.filter((entry) => !Q.isZero(entry)));
    const candidates = [Q.ONE, ...into.map(Q.inverse), ...outOf];
    const lengths = candidates.map((factor) =>
      writtenLength([...into.map((entry) => Q.mul(entry, factor)), ...outOf.map((entry) => Q.div(entry, factor))]),
    );
    const best = lengths.indexOf(Math.min(...lengths));
    if (best > 0)
      current = scaleStates(
        current,
        states.map((other) => (other === state ? candidates[best] : Q.ONE)),
      );
  }
  return current;
}
