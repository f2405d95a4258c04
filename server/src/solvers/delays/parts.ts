/** Ways to take a transfer with delayed loops apart, so that each part has fewer different delays. */
import * as B from '../../algebra/bivariate.js';
import * as M from '../../algebra/matrix.js';
import * as G from '../../algebra/quasi/function.js';
import { gcd } from '../../algebra/quasi/gcd.js';
import * as F from '../../algebra/rational-function.js';
import { spend } from '../../algebra/steps.js';
import type { Copied } from '../../systems/delays/copies.js';
import { withCopiedInputs } from '../../systems/delays/copies.js';
import { termsOf, withTerms } from '../../systems/delays/terms.js';
import type { MatrixTerm } from '../../systems/delays/terms.js';
import { inputsOf, orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { entriesOf } from '../../systems/transfer.js';
import type { AnyTransfer } from '../../systems/transfer.js';

/** The classes of items that a chain of links joins, each in its first order. */
function classesOf<T>(items: readonly T[], areLinked: (a: T, b: T) => boolean): T[][] {
  const left = new Set(items);
  const classes: T[][] = [];
  for (const first of left) {
    const members = new Set([first]);
    for (const member of members) {
      left.delete(member);
      spend(50 * left.size);
      for (const other of left) if (!members.has(other) && areLinked(member, other)) members.add(other);
    }
    classes.push(items.filter((item) => members.has(item)));
  }
  return classes;
}

/** Transfers that add up to this one and share no pole, so that they could share no state. Entries without a loop stay together. */
export function byPoles({ domain, entries }: AnyTransfer): AnyTransfer[] {
  const items = entriesOf(entries).flatMap(({ value }) => (F.isZero(value) ? [] : [{ value, poles: G.partsOf(value)[1] }]));
  const classes = classesOf(
    items,
    (a, b) => (a.poles.length === 1 && b.poles.length === 1) || B.degreeInX(gcd(a.poles, b.poles)) > 0,
  );
  return classes.map((members) => {
    const values = new Set(members.map(({ value }) => value));
    return { domain, entries: M.map(entries, (entry) => (values.has(entry) ? entry : F.ZERO)) };
  });
}

/** A transfer for each output that is not zero, with the other rows zero. */
export function byRows({ domain, entries }: AnyTransfer): AnyTransfer[] {
  return entries.flatMap((own, row) =>
    own.every(F.isZero) ? [] : [{ domain, entries: M.map(entries, (entry, i) => (i === row ? entry : F.ZERO)) }],
  );
}

/** With the dead time of each input set aside. Every realization can have that in B, so no state is lost by it. */
export function withoutDeadTimes(transfer: AnyTransfer): Copied {
  return withCopiedInputs(transfer, (powers) => [powers]);
}

/** With a copy for each dead time that the delays of the loops do not explain. */
export function byDeadTimes(transfer: AnyTransfer): Copied {
  return withCopiedInputs(transfer, (powers, loops) => {
    spend(200 * loops.length ** 2);
    const gaps = new Set(loops.flatMap((a) => loops.flatMap((b) => [a + b, a - b, -a - b])));
    return classesOf(powers, (a, b) => gaps.has(a - b));
  });
}

/** The sum of systems with the same inputs and outputs. */
export function sideBySide(systems: readonly AnySystem[]): AnySystem {
  const [first] = systems;
  const order = systems.reduce((sum, system) => sum + orderOf(system), 0);
  const inputs = inputsOf(first);
  const spread = (letter: 'A' | 'B'): MatrixTerm[] => {
    let next = 0;
    return systems.flatMap((system) => {
      const offset = (next += orderOf(system)) - orderOf(system);
      return termsOf(system, letter).map(({ power, coefficient: matrix }) => {
        spend(20 * order * (letter === 'A' ? order : inputs));
        const whole = M.zeros(order, letter === 'A' ? order : inputs);
        M.place(whole, matrix, offset, letter === 'A' ? offset : 0);
        return { power, coefficient: whole };
      });
    });
  };
  const frame = { ...first, A: [M.zeros(order, order)], B: [M.zeros(order, inputs)], C: M.beside(systems.map(({ C }) => C)) };
  return withTerms(frame, { A: spread('A'), B: spread('B'), D: systems.flatMap((system) => termsOf(system, 'D')) });
}
