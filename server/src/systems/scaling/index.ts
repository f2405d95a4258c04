/** Units for the states of a positive system in which they read as amounts of material. The transfer stays exactly the same. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import type { Matrix } from '../../algebra/matrix.js';
import { coefficientsIn, undelayed } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { attempt } from '../../algebra/steps.js';
import { reverseStates, scaleStates } from '../connect.js';
import { inputsOf, mapMatrices, outputsOf } from '../state-space.js';
import type { AnySystem } from '../state-space.js';
import { balance } from './balance.js';
import type { Balance } from './balance.js';
import { islandsOf, lossOf, networkOf } from './network.js';
import { shortestFactors } from './shortest.js';

/** Shorter numbers are not worth a wait. */
const STEPS_TO_SHORTEN = 2e8;

/** With one output, and one input whose delayed copies all enter alike, the flows may all run the other way. */
function backwards<S extends AnySystem>(system: S): S | undefined {
  const copies = coefficientsIn(system.B);
  const dose = copies.find((B) => !M.isZero(B));
  if (system.E || !dose || inputsOf(system) !== 1 || outputsOf(system) !== 1) return undefined;
  const first = dose.findIndex(([entry]) => !Q.isZero(entry));
  const share = (B: Matrix): Rational => Q.div(B[first][0], dose[first][0]);
  if (!copies.every((B) => M.equals(B, M.scale(dose, share(B))))) return undefined;
  const sensors = M.transpose(system.C);
  return reverseStates(
    mapMatrices(system, { A: (A) => M.transpose(A), B: (B) => M.scale(sensors, share(B)), C: () => M.transpose(dose) }),
  );
}

/** An integrator that feeds other states creates mass, and one that is fed by them only stores it. */
function balanced<S extends AnySystem>(system: S): (Balance & { system: S }) | undefined {
  const balanceOf = (each?: S): (Balance & { system: S }) | undefined => {
    const network = each && networkOf(each);
    return network && { ...balance(network), system: each };
  };
  const forwards = balanceOf(system);
  const turned = forwards && !forwards.conserves ? balanceOf(backwards(system)) : undefined;
  return turned?.conserves ? turned : forwards;
}

/**
 * The same transfer with short numbers, and with no state that passes on more than it loses wherever the system is stable.
 * In a system that grows, the flows are of the size of its rates. A system that is not positive is left as it is.
 */
export function conserveMass<S extends AnySystem>(system: S): S {
  const found = balanced(system);
  if (!found) return system;
  const shortest = attempt(STEPS_TO_SHORTEN, () => shortestFactors(found.damped, found.factors));
  return scaleStates(found.system, shortest ?? found.factors);
}

/** For each input, the material that a unit of it brings into these states. */
export function dosesOf(system: AnySystem, states: readonly number[]): Rational[] {
  return indices(inputsOf(system)).map((input) =>
    Q.sum(coefficientsIn(system.B).flatMap((B) => states.map((state) => B[state][input]))),
  );
}

/** The same transfer with a unit dose, and losses only where C measures. Undefined where some state must create mass. */
export function asCompartments<S extends AnySystem>(system: S): S | undefined {
  const found = balanced(system);
  if (!found?.conserves) return undefined;
  const amounts = scaleStates(found.system, found.factors);
  const factors = found.factors.map(() => Q.ONE);
  // The parts that one input feeds share its dose. With several inputs, the largest dose is the unit.
  const islands = islandsOf(found.damped).map((states) => ({ states, doses: dosesOf(amounts, states) }));
  const isShared = islands.some(({ doses }, k) =>
    islands.slice(0, k).some((other) => M.support(doses).some((input) => !Q.isZero(other.doses[input]))),
  );
  for (const states of isShared ? [found.damped.states] : islands.map((island) => island.states)) {
    const largest = dosesOf(amounts, states).reduce(Q.max);
    if (!Q.isZero(largest)) states.forEach((state) => (factors[state] = Q.inverse(largest)));
  }
  return scaleStates(amounts, factors);
}

/** For each state, what it gives up and no other receives. Undefined for a system that is not positive. */
export function lossesOf(system: AnySystem): Rational[] | undefined {
  const network = networkOf(system);
  const ones = undelayed(system.A).map(() => Q.ONE);
  return network?.states.map((state) => lossOf(network, state, ones));
}

export function conservesMass(system: AnySystem): boolean {
  return lossesOf(system)?.some(Q.isNegative) === false;
}
