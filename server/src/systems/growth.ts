/** How the states grow or decay when left to themselves. It takes the state matrix alone, and no transfer. */
import { explore } from '../algebra/graph.js';
import { characteristicPolynomial } from '../algebra/linear/characteristic.js';
import { indices } from '../algebra/lists.js';
import * as M from '../algebra/matrix.js';
import type { Matrix } from '../algebra/matrix.js';
import { undelayed } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import { rootsOf } from '../algebra/roots/index.js';
import { attempt } from '../algebra/steps.js';
import { selectStates, withoutE } from './connect.js';
import { isMetzler, perronRoot, perronVector } from './perron.js';
import type { Bounds } from './perron.js';
import { groupsOf, isStable } from './stability.js';
import { isDelayed, orderOf } from './state-space.js';
import type { AnySystem } from './state-space.js';
import { dominantFirst } from './summary.js';
import type { Pole } from './summary.js';
import type { Domain } from './transfer.js';

/** Each part is absent where it could not be proved. */
export interface Growth {
  readonly stable?: boolean;
  /** The largest real part of an eigenvalue, or in discrete time the largest modulus. */
  readonly rate?: number;
  readonly exactRate?: Rational;
  /** Of a positive system, with the sum 1. Absent too where several groups of states share the rate. */
  readonly eigenvector?: readonly number[];
  /** All of them, the dominant first. */
  readonly eigenvalues?: readonly Pole[];
  /** The rate and the eigenvalues leave out so many states that only collect. There is then no eigenvector. */
  readonly sinks?: number;
}

/** Bounds must agree to this share of their value, so that the four digits that are shown hold. */
const ACCURACY = Q.of(1, 100_000);
/** Roughly a tenth of a second each, since these are asked for between keystrokes. */
const STEPS = { eigenvalues: 1e8, stability: 3e8 };
/** The eigenvalues of a larger group would only use up their steps. */
const LARGEST_GROUP = 40;

function part(A: Matrix, states: readonly number[]): Matrix {
  return states.map((i) => states.map((j) => A[i][j]));
}

function isNarrow({ low, high }: Bounds, origin = Q.ZERO): boolean {
  return Q.compare(Q.sub(high, low), Q.mul(ACCURACY, Q.abs(Q.sub(low, origin)))) <= 0;
}

function eigenvaluesOf(domain: Domain, blocks: readonly Matrix[]): Pole[] | undefined {
  if (blocks.some((block) => block.length > LARGEST_GROUP)) return undefined;
  const all = attempt(STEPS.eigenvalues, () => blocks.flatMap((block) => rootsOf(characteristicPolynomial(block))));
  const merged = new Map<string, Pole>();
  all?.forEach(({ re, im, exact, multiplicity }, k) => {
    const key = exact ? `${exact.n}/${exact.d}` : `#${k}`;
    merged.set(key, { re, im, exact, multiplicity: multiplicity + (merged.get(key)?.multiplicity ?? 0) });
  });
  return all && dominantFirst(domain, [...merged.values()]);
}

/** It is zero on the states that `pivot` does not reach. */
function eigenvectorOf(A: Matrix, root: Bounds, pivot: number): number[] | undefined {
  const columns = M.transpose(A);
  const reached = explore([pivot], (j) => M.support(columns[j]))[0].sort((i, j) => i - j);
  const bounds = perronVector(part(A, reached), root, reached.indexOf(pivot));
  if (!bounds?.every((each) => isNarrow(each))) return undefined;
  const values = bounds.map(({ low, high }) => Q.toFloat(Q.midpoint(low, high)));
  const [total, shares] = [values.reduce((sum, value) => sum + value), A.map(() => 0)];
  reached.forEach((state, k) => (shares[state] = values[k] / total));
  return shares;
}

function ofPositive(A: Matrix, groups: readonly number[][], edge: Rational): Growth {
  const roots = groups.map((states) => ({ ...perronRoot(part(A, states)), states }));
  const root = { low: roots.map(({ low }) => low).reduce(Q.max), high: roots.map(({ high }) => high).reduce(Q.max) };
  const stable = Q.compare(root.high, edge) < 0 ? true : Q.compare(root.low, edge) >= 0 ? false : undefined;
  // A half-life depends on the distance from the edge of stability.
  if (!isNarrow(root) || !isNarrow(root, edge)) return { stable };
  const [first, second] = roots.filter(({ high }) => Q.compare(high, root.low) >= 0);
  return {
    stable,
    rate: Q.toFloat(Q.midpoint(root.low, root.high)),
    exactRate: Q.equals(root.low, root.high) ? root.low : undefined,
    eigenvector: second ? undefined : eigenvectorOf(A, root, first.states[first.largest]),
  };
}

function rateOf(domain: Domain, { re, im, exact }: Pole): Growth {
  return domain === 'continuous'
    ? { rate: re, exactRate: exact }
    : { rate: Math.hypot(re, im), exactRate: exact && Q.abs(exact) };
}

/** Delayed states and a singular E leave only the stability. */
function ofAllStates(given: AnySystem): Growth {
  const [{ domain }, system] = [given, withoutE(given)];
  const stability = (): boolean | undefined => attempt(STEPS.stability, () => isStable(given));
  if (!system || isDelayed(system.A)) return { stable: stability() };
  const [A, groups] = [undelayed(system.A), groupsOf(system)];
  const blocks = groups.map((states) => part(A, states));
  const eigenvalues = eigenvaluesOf(domain, blocks);
  const isPositive = domain === 'continuous' ? isMetzler(A) : M.isNonnegative(A);
  const own = isPositive ? ofPositive(A, groups, domain === 'continuous' ? Q.ZERO : Q.ONE) : {};
  const dominant = own.rate === undefined && eigenvalues?.length ? rateOf(domain, eigenvalues[0]) : {};
  const growth = { ...own, ...dominant, stable: own.stable ?? stability(), eigenvalues };
  // Floats cannot show what lies beyond their range.
  const isLost = !Number.isFinite(growth.rate ?? 0) || (growth.rate === 0 && growth.exactRate && !Q.isZero(growth.exactRate));
  return isLost ? { stable: growth.stable } : growth;
}

/** It keeps all that it gets, and no state or output reads it, as with the urine of a drug model. */
function isSink({ domain, A, C }: AnySystem, state: number): boolean {
  const kept = domain === 'discrete' ? Q.ONE : Q.ZERO;
  return (
    undelayed(A).every((row, i) => Q.equals(row[state], i === state ? kept : Q.ZERO)) && C.every((row) => Q.isZero(row[state]))
  );
}

/** A sink never decays, so it would hide the rate at which the rest does. */
export function growthOf(system: AnySystem): Growth {
  const states = indices(orderOf(system));
  // Without outputs, every state is of interest.
  const others =
    system.E || isDelayed(system.A) || system.C.length === 0 ? states : states.filter((state) => !isSink(system, state));
  const sinks = states.length - others.length;
  if (sinks === 0 || others.length === 0) return ofAllStates(system);
  return { ...ofAllStates(selectStates(system, others)), stable: false, eigenvector: undefined, sinks };
}
