/** A realization as states and the arrows between them. */
import type { Matrix } from '../../../algebra/matrix.js';
import { termsIn, undelayed } from '../../../algebra/quasi/terms.js';
import type { InDelay } from '../../../algebra/quasi/terms.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { inputsOf, outputsOf } from '../../../systems/state-space.js';
import type { AnySystem } from '../../../systems/state-space.js';

export interface DiagramSignal {
  readonly letter: 'u' | 'x' | 'y';
  readonly index: number;
}

/** gain · (the signal, `advance` steps ahead or differentiated, and `delay` delays back). */
export interface Inflow {
  readonly from: DiagramSignal;
  readonly gain: Rational;
  readonly advance: number;
  readonly delay: bigint;
}

/** A signal and what feeds it. A compartment stores what flows in; any other signal equals its terms at once. */
export interface SignalEquation {
  readonly signal: DiagramSignal;
  readonly isCompartment: boolean;
  readonly terms: readonly Inflow[];
}

function termsInRow(matrices: InDelay<Matrix>, row: number, letter: 'u' | 'x'): Inflow[] {
  return termsIn(matrices).flatMap(({ coefficient: matrix, power: delay }) =>
    matrix[row].flatMap((gain, index) => (Q.isZero(gain) ? [] : [{ from: { letter, index }, gain, advance: 0, delay }])),
  );
}

/** One state equation with everything on its right-hand side. */
function equationOf({ E, A, B }: AnySystem, row: number): Inflow[] {
  const identity: Inflow = { from: { letter: 'x', index: row }, gain: Q.ONE, advance: 0, delay: 0n };
  const left = (E ? termsInRow([E], row, 'x') : [identity]).map((term) => ({ ...term, gain: Q.neg(term.gain), advance: 1 }));
  return [...left, ...termsInRow(A, row, 'x'), ...termsInRow(B, row, 'u')];
}

/** The terms that an equation could be solved for: the latest first, and among equals one that is alone in its sign. */
function candidates(equation: readonly Inflow[], continuous: boolean): Inflow[] {
  const company = (term: Inflow): number => equation.filter(({ gain }) => Q.sign(gain) === Q.sign(term.gain)).length;
  return equation
    .filter(({ from, delay }) => from.letter === 'x' && !(continuous && delay > 0))
    .sort((a, b) => b.advance - a.advance - Number(b.delay - a.delay) || company(a) - company(b));
}

/** Gives each equation a state of its own, by augmenting paths. Any such choice draws the same system. */
function matchStates(choices: readonly (readonly Inflow[])[]): Inflow[] | undefined {
  const own: Inflow[] = [];
  const rowOf = new Map<number, number>();
  const place = (row: number, seen: Set<number>): boolean =>
    choices[row].some((term) => {
      const { index } = term.from;
      if (seen.has(index)) return false;
      seen.add(index);
      const holder = rowOf.get(index);
      if (holder !== undefined && !place(holder, seen)) return false;
      rowOf.set(index, row);
      own[row] = term;
      return true;
    });
  return choices.every((_, row) => place(row, new Set())) ? own : undefined;
}

/** Inputs, states and outputs. Undefined where the equations cannot be solved for one state each. */
export function flowsOf(system: AnySystem): SignalEquation[] | undefined {
  const equations = undelayed(system.A).map((_, row) => equationOf(system, row));
  const choices = equations.map((terms) => (system.E ? candidates(terms, system.domain === 'continuous') : [terms[0]]));
  const states = matchStates(choices)?.map((own, row) => ({
    signal: own.from,
    isCompartment: own.advance > 0,
    terms: equations[row]
      .filter((term) => term !== own)
      .map((term) => ({ ...term, gain: Q.neg(Q.div(term.gain, own.gain)), delay: term.delay - own.delay })),
  }));
  const ends = (letter: 'u' | 'y', length: number, terms: (index: number) => Inflow[]): SignalEquation[] =>
    Array.from({ length }, (_, index) => ({ signal: { letter, index }, isCompartment: false, terms: terms(index) }));
  return (
    states && [
      ...ends('u', inputsOf(system), () => []),
      ...states,
      ...ends('y', outputsOf(system), (row) => [...termsInRow([system.C], row, 'x'), ...termsInRow(system.D, row, 'u')]),
    ]
  );
}
