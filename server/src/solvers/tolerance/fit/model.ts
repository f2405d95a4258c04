/** A positive model in floats, as a list of the entries that may be nonzero, and its error at the samples. */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import type { EntryPosition } from '../../../fitting/fitter.js';
import { errorsOf, inFrequency } from '../../../fitting/frequency-response.js';
import { largest } from '../../../fitting/minimax.js';
import type { Objective } from '../../../numeric/nonlinear.js';
import { namedMatrices, orderOf } from '../../../systems/state-space.js';
import type { Letter, StateSpace } from '../../../systems/state-space.js';
import type { Samples } from './samples.js';

export interface ModelEntry extends EntryPosition {
  readonly value: number;
}

export interface FreeEntries {
  readonly order: number;
  readonly entries: readonly ModelEntry[];
}

export function isDiagonal({ letter, delay, row, column }: ModelEntry): boolean {
  return letter === 'A' && delay === 0 && row === column;
}

/** For matrices without E, and in discrete time without delays. */
export function toModel(system: StateSpace): FreeEntries {
  const entries = namedMatrices(system).flatMap(({ letter, delay, matrix }) =>
    matrix.flatMap((values, row) =>
      values.flatMap((entry, column) => {
        const isKept = !Q.isZero(entry) || (letter === 'A' && delay === 0 && row === column);
        return isKept && letter !== 'E' ? [{ letter, delay, row, column, value: Q.toFloat(entry) }] : [];
      }),
    ),
  );
  spend(300 * entries.length + 20 * orderOf(system) ** 2);
  return { order: orderOf(system), entries };
}

export function toSystem({ subject: { transfer } }: Samples, { order, entries }: FreeEntries, digits: number): StateSpace {
  const [outputs, inputs] = [transfer.entries.length, M.width(transfer.entries)];
  const family = (letter: Letter, rows: number, columns: number): M.Matrix[] => {
    const own = entries.filter((entry) => entry.letter === letter && entry.value !== 0);
    const matrices = indices(Math.max(0, ...own.map(({ delay }) => delay)) + 1).map(() => M.zeros(rows, columns));
    for (const { delay, row, column, value } of own) matrices[delay][row][column] = Q.fromDigits(value, digits);
    return matrices;
  };
  const [C] = family('C', outputs, order);
  return {
    domain: transfer.domain,
    A: family('A', order, order),
    B: family('B', order, inputs),
    C,
    D: family('D', outputs, inputs),
  };
}

export function valuesOf({ entries }: FreeEntries): Float64Array {
  return Float64Array.from(entries, ({ value }) => value);
}

/** The relative errors as a function of the model's entries. A model with a mode beyond the contour is rejected. */
export function objectiveFor(
  { subject: { parts }, points }: Samples,
  { order, entries }: FreeEntries,
  weights?: Float64Array,
): Objective {
  const layout = { order, inputs: M.width(parts), outputs: parts.length, positions: entries };
  return inFrequency(points, { weights, mustBeStable: true })(layout);
}

export function residualsOf(samples: Samples, model: FreeEntries): Float64Array {
  return objectiveFor(samples, model)(valuesOf(model), false).residuals;
}

/** The largest relative error at the samples. It is infinite where an entry that must be zero is not. */
export function errorOf(samples: Samples, model: FreeEntries): number {
  const errors = errorsOf(residualsOf(samples, model));
  let k = 0;
  for (const { wanted } of samples.points) for (const { isZero } of wanted) if (errors[k++] !== 0 && isZero) return Infinity;
  return largest(errors);
}
