/** The models that the built-in forms choose from. Each is linear in its weights C and D. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import { named, negate, ONE, sum, ZERO } from '../../expression/build.js';
import type { Expression } from '../../expression/tree.js';
import type { Domain } from '../../systems/transfer.js';
import type { Structure } from '../../verdicts/structure.js';

/**
 * `parallel`: a sum of exponentials. `chain`: states in series, which with the fastest first covers every model without
 * loops (Cumani, 1982). `ring`: a chain whose last state feeds its first. `leslie`: a discrete chain of ages that all do.
 */
export type ShapeKind = 'parallel' | 'chain' | 'ring' | 'leslie';

export interface ShapeUnknown {
  readonly name: string;
  readonly meaning: string;
}

export interface ModelShape {
  readonly kind: ShapeKind;
  readonly order: number;
  /** Its unknowns are the `rates` on the diagonal, then the `feedbacks`, then for each output its weights and its feedthrough. */
  readonly structure: Structure;
  readonly unknowns: readonly ShapeUnknown[];
  readonly rates: number;
  readonly feedbacks: number;
}

/** A form with some values of its unknowns, in floats. */
export interface EstimatedForm {
  readonly structure: Structure;
  readonly meanings: readonly (string | undefined)[];
  readonly values: Float64Array;
  /** Some nearly equal values were made one, so the others are no longer quite the best. */
  readonly isTied?: boolean;
}

function rateOf(kind: ShapeKind, domain: Domain, state: number, order: number): ShapeUnknown {
  if (domain === 'discrete') return { name: `a${state}`, meaning: `factor by which state ${state} carries over` };
  const isPassedOn = kind !== 'parallel' && state < order;
  return {
    name: `k${state}`,
    meaning: isPassedOn ? `rate from state ${state} to ${state + 1}` : `rate of decay of state ${state}`,
  };
}

export function shapeOf(kind: ShapeKind, domain: Domain, order: number, outputs: number): ModelShape {
  const states = indices(order);
  const rates = kind === 'leslie' ? [] : states.map((k) => rateOf(kind, domain, k + 1, order));
  const feeding = kind === 'leslie' ? states : kind === 'ring' ? [order - 1] : [];
  const feedbacks = feeding.map((k) => ({ name: `f${k + 1}`, meaning: `feedback from state ${k + 1} to 1` }));
  const weights = indices(outputs).map((output) => {
    const [number, name] = outputs > 1 ? [`${output + 1}`, `output ${output + 1}`] : ['', 'the output'];
    const ofStates = states.map((k) => ({
      name: `c${number && `${number}_`}${k + 1}`,
      meaning: `weight of state ${k + 1} in ${name}`,
    }));
    return [...ofStates, { name: `d${number}`, meaning: `weight of the input in ${name}` }];
  });
  const flow = (i: number, j: number): Expression => {
    const rate = rates.length > 0 ? named(rates[j].name) : ZERO;
    if (i === j) return domain === 'discrete' ? rate : negate(rate);
    return kind === 'parallel' || i !== j + 1 ? ZERO : domain === 'discrete' ? ONE : rate;
  };
  const feedback = (i: number, j: number): Expression =>
    i === 0 && feeding.includes(j) ? named(feedbacks[feeding.indexOf(j)].name) : ZERO;
  const unknowns = [...rates, ...feedbacks, ...weights.flat()];
  const structure = {
    name: kind,
    domain,
    unknowns: unknowns.map(({ name }) => name),
    A: [M.build(order, order, (i, j) => sum([flow(i, j), feedback(i, j)]))],
    B: [states.map((k) => [kind === 'parallel' || k === 0 ? ONE : ZERO])],
    C: weights.map((row) => row.slice(0, order).map(({ name }) => named(name))),
    D: [weights.map((row) => [named(row[order].name)])],
  };
  return { kind, order, structure, unknowns, rates: rates.length, feedbacks: feedbacks.length };
}
