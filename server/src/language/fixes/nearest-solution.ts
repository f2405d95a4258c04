/** Among the solutions of a form, the one that changes a written body least. Floats only choose here: each is verified. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { solutionsOf, solveJob, withKnown } from '../../engine/index.js';
import type { Lookup, Parameter, Realized, Request } from '../../engine/index.js';
import { namedMatrices } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { entriesOf } from '../../systems/transfer.js';
import type { Model } from '../models/model.js';

/** These searches only refine an answer that is in hand, so a vain one must not take long. */
export const SHARE_TO_REFINE = 0.1;

/** What a solution should stay close to. */
export interface Baseline {
  readonly system?: AnySystem;
  /** By the names of the unknowns. */
  readonly values: ReadonlyMap<string, Rational>;
}

export interface SolveInput {
  readonly model: Model;
  readonly request: Request;
  readonly budget: number;
}

/** From 0 to 1, so that one entry that is far off cannot outweigh several that agree. */
function relativeGap(a: number, b: number): number {
  return a === b ? 0 : Math.abs(a - b) / (Math.abs(a) + Math.abs(b));
}

/** By place, added up over the delays. */
function floatEntries(system: AnySystem): Map<string, number> {
  const sums = new Map<string, number>();
  for (const { letter, matrix } of namedMatrices(system)) {
    for (const { value, entry } of entriesOf(matrix)) {
      const place = `${letter} ${entry.row} ${entry.column}`;
      sums.set(place, (sums.get(place) ?? 0) + Q.toFloat(value));
    }
  }
  return sums;
}

function distance(baseline: Baseline, { system, parametric }: Pick<Realized, 'system' | 'parametric'>): number {
  const old = baseline.system && floatEntries(baseline.system);
  const ofEntries = [...floatEntries(system)].map(([place, value]) => relativeGap(value, old?.get(place) ?? value));
  const ofValues = (parametric?.parameters ?? []).map(({ name, value }) =>
    relativeGap(Q.toFloat(value), Q.toFloat(baseline.values.get(name) ?? value)),
  );
  return [...ofEntries, ...ofValues].reduce((sum, gap) => sum + gap, 0);
}

export function closest<T extends Pick<Realized, 'system' | 'parametric'>>(baseline: Baseline, solutions: readonly T[]): T {
  return solutions.reduce((best, next) => (distance(baseline, next) < distance(baseline, best) ? next : best));
}

/**
 * Unknowns that the transfer does not fix keep their old values wherever the others can follow. So a bioavailability
 * that the user has set to 0.8 stays, and the volume changes.
 */
export function nearestSolution(
  { model, request, budget }: SolveInput,
  verdict: Realized,
  baseline: Baseline,
  lookup: Lookup,
): Realized {
  const start = closest(baseline, solutionsOf(verdict));
  const { structure } = request;
  const { parametric, undetermined = [] } = start;
  if (!structure || !parametric) return start;
  const valueIn = (solution: Realized, name: string): Rational | undefined =>
    solution.parametric?.parameters.find((each) => each.name === name)?.value;
  // The solver sets its free choices to 1, and these are also the ones that users choose.
  const isChoice = ({ value }: Parameter): number => Number(Q.equals(value, Q.ONE));
  const wishes = parametric.parameters
    .toSorted((a, b) => isChoice(b) - isChoice(a))
    .flatMap(({ name }) => [baseline.values.get(name) ?? []].flat().map((value) => ({ name, value })))
    .filter(({ name, value }) => undetermined.includes(name) && !Q.isNegative(value));
  let [best, open, known] = [start, undetermined, new Map<string, Rational>()];
  for (const { name, value } of wishes) {
    const isMet = (wish: Parameter): boolean => Q.equals(wish.value, valueIn(best, wish.name) ?? wish.value);
    if (!open.includes(name) || wishes.every((wish) => !open.includes(wish.name) || isMet(wish))) continue;
    const more = new Map([...known, [name, value]]);
    const answer = lookup(solveJob(model, { ...request, structure: withKnown(structure, more) }, SHARE_TO_REFINE * budget));
    const solutions = answer?.status === 'realized' ? solutionsOf(answer).filter((each) => each.exact || !start.exact) : [];
    if (solutions.length === 0) continue;
    const next = closest(baseline, solutions);
    const parameters = parametric.parameters.map((each) => ({
      ...each,
      value: more.get(each.name) ?? valueIn(next, each.name) ?? each.value,
    }));
    [best, open, known] = [{ ...next, undetermined, parametric: { ...parametric, parameters } }, next.undetermined ?? [], more];
  }
  return best;
}
