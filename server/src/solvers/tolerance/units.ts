/** Units for the states of a fitted model. A fit leaves them arbitrary, and each can make one entry a short number. */
import { roundUp } from '../../algebra/decimals.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { scaleStates } from '../../systems/connect.js';
import { conserveMass, conservesMass } from '../../systems/scaling/index.js';
import { orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';

/** The largest entry by which a state is fed, from an input or from one of these states. */
function inflow({ A, B }: StateSpace, state: number, from: readonly number[]): Rational {
  return [...B.flatMap((matrix) => matrix[state]), ...A.flatMap((matrix) => from.map((j) => matrix[state][j]))].reduce(
    Q.max,
    Q.ZERO,
  );
}

function shortNear(value: Rational): Rational[] {
  return [Q.ONE, ...[1, 2].flatMap((digits) => [Q.neg(roundUp(Q.neg(value), digits)), roundUp(value, digits)])];
}

/** Follows the material from the inputs on. Mass stays conserved wherever it can be. */
export function inShortUnits(fitted: StateSpace): StateSpace {
  let system = conserveMass(fitted);
  const conserves = conservesMass(system);
  const fixed: number[] = [];
  for (let open = indices(orderOf(system)); open.length > 0; open = open.filter((state) => !fixed.includes(state))) {
    const inflows = open.map((state) => inflow(system, state, fixed));
    if (M.isZero([inflows])) break;
    const value = inflows.reduce(Q.max);
    const state = open[inflows.indexOf(value)];
    const isDosed = system.B.some((matrix) => matrix[state].includes(value));
    search: for (const wanted of shortNear(value).slice(isDosed ? 0 : 1)) {
      for (const moved of [open, [state]]) {
        const factors = system.A[0].map((_, k) => (moved.includes(k) ? Q.div(wanted, value) : Q.ONE));
        const scaled = scaleStates(system, factors);
        if (conserves && !conservesMass(scaled)) continue;
        system = scaled;
        break search;
      }
    }
    fixed.push(state);
  }
  return system;
}
