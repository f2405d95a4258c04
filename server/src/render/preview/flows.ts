/** A realization as arrows between its inputs, states and outputs. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Matrix } from '../../algebra/matrix.js';
import type { StateSpace } from '../../systems/state-space.js';

/** gain · x^advance · w^delay, where x is s or z. */
export interface Term {
  readonly gain: Rational;
  readonly advance: number;
  readonly delay: number;
}

/** The ends are named `u1`, `x1`, `y1`, and so on. */
export interface Flow {
  readonly from: string;
  readonly to: string;
  readonly terms: readonly Term[];
}

export interface Flows {
  readonly flows: readonly Flow[];
  /** The states that store nothing: each is the sum of its arrows at once. */
  readonly algebraic: ReadonlySet<string>;
}

function termsAt(matrices: readonly Matrix[], i: number, j: number): Term[] {
  return matrices.flatMap((matrix, delay) => (Q.isZero(matrix[i][j]) ? [] : [{ gain: matrix[i][j], advance: 0, delay }]));
}

/**
 * Equation i is solved for state i: for its rate where E has a diagonal entry, and else for the state itself, which
 * turns the -1 of the canonical forms into positive arrows. Undefined if some equation does not hold its state.
 */
export function flowsOf({ E, A, B, C, D }: StateSpace): Flows | undefined {
  const flows: Flow[] = [];
  const algebraic = new Set<string>();
  const add = (from: string, to: string, terms: Term[]): void => void (terms.length > 0 && flows.push({ from, to, terms }));
  for (const i of A[0].keys()) {
    const state = `x${i + 1}`;
    const storage = E?.[i][i] ?? Q.ONE;
    const own = termsAt(A, i, i);
    const pivot = Q.isZero(storage) ? own.shift() : { gain: Q.neg(storage), delay: 0 };
    if (!pivot) return undefined;
    if (Q.isZero(storage)) algebraic.add(state);
    const solved = (terms: Term[]): Term[] =>
      terms.map(({ gain, advance, delay }) => ({ gain: Q.neg(Q.div(gain, pivot.gain)), advance, delay: delay - pivot.delay }));
    for (const j of B[0][i].keys()) add(`u${j + 1}`, state, solved(termsAt(B, i, j)));
    for (const j of A[0].keys()) {
      const rates = E && !Q.isZero(E[i][j]) ? [{ gain: Q.neg(E[i][j]), advance: 1, delay: 0 }] : [];
      add(`x${j + 1}`, state, solved(i === j ? own : [...rates, ...termsAt(A, i, j)]));
    }
  }
  for (const i of C.keys()) {
    for (const j of C[i].keys()) add(`x${j + 1}`, `y${i + 1}`, termsAt([C], i, j));
    for (const j of D[0][i].keys()) add(`u${j + 1}`, `y${i + 1}`, termsAt(D, i, j));
  }
  return { flows, algebraic };
}
