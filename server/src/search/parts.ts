import * as M from '../algebra/matrix.js';
import * as F from '../algebra/rational-function.js';
import { spend } from '../algebra/steps.js';
import { indices } from '../systems/connect.js';
import type { Transfer } from '../systems/transfer.js';

/** Some rows and columns of a transfer matrix. */
export interface Part {
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
}

export function partOf({ domain, entries }: Transfer, { outputs, inputs }: Part): Transfer {
  return { domain, entries: outputs.map((i) => inputs.map((j) => entries[i][j])) };
}

/** The groups of inputs and outputs that nonzero entries connect. Rows and columns of zeros are in none. */
export function independentParts({ entries }: Transfer): Part[] {
  const parts: Part[] = [];
  const taken = new Set<number>();
  const [rows, columns] = [indices(entries.length), indices(M.width(entries))];
  spend(40 * rows.length * columns.length);
  for (const first of rows) {
    if (taken.has(first) || entries[first].every(F.isZero)) continue;
    const [outputs, inputs] = [new Set([first]), new Set<number>()];
    for (const i of outputs) {
      taken.add(i);
      for (const j of columns.filter((column) => !inputs.has(column) && !F.isZero(entries[i][column]))) {
        inputs.add(j);
        for (const row of rows) if (!F.isZero(entries[row][j])) outputs.add(row);
      }
    }
    parts.push({ outputs: rows.filter((i) => outputs.has(i)), inputs: columns.filter((j) => inputs.has(j)) });
  }
  return parts;
}
