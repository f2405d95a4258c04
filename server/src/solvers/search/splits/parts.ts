import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as F from '../../../algebra/rational-function.js';
import { spend, stepsSpent } from '../../../algebra/steps.js';
import { aroundFeedthrough } from '../../forms/common/feedthrough.js';
import type { Step } from '../../../verdicts/verdict.js';
import { assemble } from '../../../systems/connect.js';
import type { Transfer } from '../../../systems/transfer.js';
import { method, outcomeOf } from '../candidate.js';
import type { Candidate } from '../candidate.js';
import type { SearchContext } from '../budget.js';
import { findWitness } from '../witness/index.js';

/** What the parts need of the search that calls them. */
interface Recursion {
  readonly context: SearchContext;
  realize(transfer: Transfer, steps: number): Candidate | undefined;
}

interface Whole {
  readonly transfer: Transfer;
  readonly search: Recursion;
}

/** Some rows and columns of a transfer matrix. */
export interface Submatrix {
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
}

export function partOf({ domain, entries }: Transfer, { outputs, inputs }: Submatrix): Transfer {
  return { domain, entries: outputs.map((i) => inputs.map((j) => entries[i][j])) };
}

/** The groups of inputs and outputs that nonzero entries connect. Rows and columns of zeros are in none. */
export function independentParts({ entries }: Transfer): Submatrix[] {
  const parts: Submatrix[] = [];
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

/** No witness rules these entries out. */
export function isPlausible(entries: Transfer['entries'], { transfer, search }: Whole): boolean {
  return !findWitness({ domain: transfer.domain, entries }, false, search.context.budget);
}

/** For entries that may have a feedthrough. */
export function realizeProper(entries: Transfer['entries'], { transfer, search }: Whole, steps: number): Candidate | undefined {
  const outcome = aroundFeedthrough({ domain: transfer.domain, entries }, (rest) => outcomeOf(search.realize(rest, steps)));
  return outcome.status === 'built' ? outcome : undefined;
}

/** A method that served several parts is told once. */
export function stepsOf(parts: readonly Candidate[]): Step[] {
  const all = parts.flatMap((part) => part.steps);
  return all.filter((step, k) => step.formula || all.findIndex(({ text }) => text === step.text) === k);
}

/** Realizes each part by itself, and puts the results side by side. A part leaves the steps that it does not use to the later ones. */
export function realizeApart(
  transfer: Transfer,
  parts: readonly Submatrix[],
  steps: number,
  search: Recursion,
): Candidate | undefined {
  const end = stepsSpent() + steps;
  const blocks = [];
  for (const part of parts) {
    const found = search.realize(partOf(transfer, part), (end - stepsSpent()) / (parts.length - blocks.length));
    if (!found) return undefined;
    blocks.push({ ...part, ...found });
  }
  const system = assemble(transfer.domain, blocks, [M.zeros(transfer.entries.length, M.width(transfer.entries))]);
  return {
    system,
    steps: parts.length > 0 ? stepsOf(blocks) : [method('No dynamics', 'The transfer has no pole, so it needs no state.')],
  };
}
