/** Whether two transfers are exactly equal. */
import * as Z from '../../algebra/integer.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { spend } from '../../algebra/steps.js';
import { markovOfMatrices, markovOfRatio, ratioOf } from '../markov.js';
import type { MarkovParameter } from '../markov.js';
import { splitPolynomialPart } from '../split.js';
import { hasDelays, inputsOf } from '../state-space.js';
import type { StateSpace } from '../state-space.js';
import type { DenseTarget } from '../target.js';
import { hasDelay, isProper } from '../transfer.js';
import type { Entry } from '../transfer.js';

/** The Markov parameters of one input. */
interface Column {
  /** A bound on the degree of each entry. */
  readonly degree: number;
  /** The outputs whose entry may not be zero. */
  readonly rows: readonly number[];
  /** The next parameter of each of those. */
  next(): MarkovParameter[];
}

/** A proper transfer without delays. */
interface Expansion {
  readonly D: M.Matrix;
  column(input: number): Column;
}

const ZERO_TERM: MarkovParameter = { n: 0n, d: 1n };

/** Only the states that an input reaches take part, which keeps many small blocks cheap. */
function expansionOfMatrices({ A: [A], B: [B], C, D: [D] }: StateSpace): Expansion {
  const column = (input: number): Column => {
    const reached = new Set(M.support(B.map((row) => row[input])));
    for (const state of reached) if (reached.size < A.length) A.forEach((row, next) => Q.isZero(row[state]) || reached.add(next));
    const states = [...reached].sort((i, j) => i - j);
    spend(30 * (A.length + C.length) * (states.length + 1));
    const rows = indices(C.length).filter((i) => states.some((state) => !Q.isZero(C[i][state])));
    const part = (matrix: M.Matrix, kept: readonly number[]): M.Matrix =>
      kept.map((i) => (states.length === A.length ? matrix[i] : states.map((j) => matrix[i][j])));
    const [sequence] = markovOfMatrices(part(A, states), [states.map((state) => B[state][input])], part(C, rows));
    return { degree: states.length, rows, next: () => sequence.next().value };
  };
  return { D, column };
}

function expansionOf(target: DenseTarget): Expansion | undefined {
  if (target.kind === 'matrices' && !target.system.E && !hasDelays(target.system)) return expansionOfMatrices(target.system);
  if (target.kind !== 'transfer' || hasDelay(target.transfer) || !isProper(target.transfer)) return undefined;
  const { polynomialPart, strictlyProper } = splitPolynomialPart(target.transfer);
  const column = (input: number): Column => {
    const rows = indices(strictlyProper.entries.length).filter((i) => !F.isZero(strictlyProper.entries[i][input]));
    const entries = rows.map((row) => strictlyProper.entries[row][input]);
    const sequences = entries.map((entry) => markovOfRatio(ratioOf(entry)));
    return {
      degree: Math.max(0, ...entries.map(F.degreeInX)),
      rows,
      next: () => sequences.map((sequence) => sequence.next().value),
    };
  };
  return { D: polynomialPart[0], column };
}

function sameTerm(a: MarkovParameter, b: MarkovParameter): boolean {
  Z.spendProducts(2, Math.max(Z.words(a.n), Z.words(a.d)), Math.max(Z.words(b.n), Z.words(b.d)));
  return a.d === b.d ? a.n === b.n : a.n * b.d === b.n * a.d;
}

/** −1 where there is none. */
function differingRow(left: Column, right: Column): number {
  const rows = [...new Set([...left.rows, ...right.rows])];
  const [inLeft, inRight] = [left, right].map((side) => {
    const places = new Map(side.rows.map((row, place) => [row, place]));
    return rows.map((row) => places.get(row) ?? side.rows.length);
  });
  for (let k = 0; k < left.degree + right.degree; k++) {
    spend(300 * rows.length);
    const a = left.next();
    const b = right.next();
    for (let i = 0; i < rows.length; i++) if (!sameTerm(a[inLeft[i]] ?? ZERO_TERM, b[inRight[i]] ?? ZERO_TERM)) return rows[i];
  }
  return -1;
}

/**
 * Compares without computing a transfer: a difference of degrees n and m is zero if its first n + m Markov
 * parameters are. Undefined where either side has delays, an E or a polynomial part.
 */
export function compareMarkov(target: DenseTarget, system: StateSpace): { differsAt?: Entry } | undefined {
  const [wanted, given] = [expansionOf(target), expansionOf({ kind: 'matrices', system })];
  if (!wanted || !given) return undefined;
  for (let column = 0; column < inputsOf(system); column++) {
    const direct = wanted.D.findIndex((entries, i) => !Q.equals(entries[column], given.D[i][column]));
    const row = direct >= 0 ? direct : differingRow(wanted.column(column), given.column(column));
    if (row >= 0) return { differsAt: { row, column } };
  }
  return {};
}
