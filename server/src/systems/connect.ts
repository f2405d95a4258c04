/** New state spaces from old ones. */
import { inverse } from '../algebra/linear/elimination.js';
import { indices } from '../algebra/lists.js';
import * as M from '../algebra/matrix.js';
import type { Matrix } from '../algebra/matrix.js';
import * as Q from '../algebra/rational.js';
import { inputsOf, mapMatrices, orderOf, standard } from './state-space.js';
import type { AnySystem, StateSpace } from './state-space.js';
import type { Domain } from './transfer.js';

/** The same system with E moved to the right-hand side, unless E is singular. */
export function withoutE<S extends AnySystem>(system: S): S | undefined {
  const { E, ...rest } = system;
  if (!E) return system;
  const inverted = inverse(E);
  return inverted && mapMatrices(rest as S, { A: (A) => M.mul(inverted, A), B: (B) => M.mul(inverted, B) });
}

/** The realization of the transposed transfer, for a system without E or delayed inputs. */
export function transposeSystem(system: StateSpace): StateSpace {
  return {
    domain: system.domain,
    A: system.A.map((A) => M.transpose(A)),
    B: [M.transpose(system.C, orderOf(system))],
    C: M.transpose(system.B[0], inputsOf(system)),
    D: system.D.map((D) => M.transpose(D)),
  };
}

/** The system of these states alone, in this order. */
export function selectStates<S extends AnySystem>(system: S, states: readonly number[]): S {
  const square = (matrix: Matrix): Matrix => M.build(states.length, states.length, (i, j) => matrix[states[i]][states[j]]);
  return mapMatrices(system, {
    E: square,
    A: square,
    B: (B) => states.map((state) => B[state]),
    C: (C) => C.map((row) => states.map((state) => row[state])),
  });
}

export function reverseStates<S extends AnySystem>(system: S): S {
  return selectStates(system, indices(orderOf(system)).reverse());
}

/** Measures each state in a new unit: x_i becomes factors[i] · x_i. */
export function scaleStates<S extends AnySystem>(system: S, factors: M.Vector): S {
  const square = (matrix: Matrix): Matrix => M.map(matrix, (entry, i, j) => Q.div(Q.mul(entry, factors[i]), factors[j]));
  return mapMatrices(system, {
    E: square,
    A: square,
    B: (B) => M.map(B, (entry, i) => Q.mul(entry, factors[i])),
    C: (C) => M.map(C, (entry, _, j) => Q.div(entry, factors[j])),
  });
}

/** PEP⁻¹, PAP⁻¹, PB and CP⁻¹ for a monomial P. */
export function applySimilarity<S extends AnySystem>(system: S, monomial: Matrix): S {
  const sources = monomial.map((row) => row.findIndex((entry) => !Q.isZero(entry)));
  return scaleStates(
    selectStates(system, sources),
    sources.map((source, i) => monomial[i][source]),
  );
}

/** A system that serves some of the outputs and inputs of a larger one. */
export interface Block {
  readonly system: StateSpace;
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
}

/** Uncoupled blocks side by side, with the feedthrough D in place of their own. Either all have an E or none. */
export function assemble(domain: Domain, blocks: readonly Block[], D: readonly Matrix[]): StateSpace {
  const order = blocks.reduce((sum, block) => sum + orderOf(block.system), 0);
  const count = (letter: 'A' | 'B'): number => blocks.reduce((most, block) => Math.max(most, block.system[letter].length), 1);
  const A = indices(count('A')).map(() => M.zeros(order, order));
  const B = indices(count('B')).map(() => M.zeros(order, M.width(D[0])));
  const C = M.zeros(D[0].length, order);
  let offset = 0;
  for (const { system, outputs, inputs } of blocks) {
    system.A.forEach((matrix, delay) => M.place(A[delay], matrix, offset, offset));
    system.B.forEach((matrix, delay) =>
      matrix.forEach((row, i) => row.forEach((entry, j) => (B[delay][offset + i][inputs[j]] = entry))),
    );
    system.C.forEach((row, i) => M.place(C, [row], outputs[i], offset));
    offset += orderOf(system);
  }
  const pencils = blocks.map((block) => block.system.E).filter((E) => E !== undefined);
  return { domain, ...(pencils.length > 0 && { E: M.blockDiagonal(pencils) }), A, B, C, D };
}

/** One block for each output, each fed by all inputs. */
export function stackRows(domain: Domain, rows: readonly StateSpace[], D: readonly Matrix[]): StateSpace {
  return assemble(
    domain,
    rows.map((system, row) => ({ system, outputs: [row], inputs: indices(M.width(D[0])) })),
    D,
  );
}

/** A system without feedthrough. */
export function strictlyProperSystem(domain: Domain, A: Matrix, B: Matrix, C: Matrix, inputs: number): StateSpace {
  return standard(domain, A, B, C, M.zeros(C.length, inputs));
}
