/** Looks for solutions of the branches that elimination leaves open, by descents from many seeded starts. */
import { seededRandom } from '../../../algebra/random.js';
import * as Q from '../../../algebra/rational.js';
import { attempt, stepsSpent } from '../../../algebra/steps.js';
import { exchangedStart, randomStart } from '../../../fitting/starts.js';
import type { LogRange } from '../../../fitting/starts.js';
import type { Objective } from '../../../numeric/nonlinear.js';
import { balanceOf } from './balance.js';
import { activeIn } from './equations.js';
import type { Branch, Point } from './equations.js';
import { contains, resembles } from './families.js';
import type { SolutionFamily } from './families.js';
import { approach, logsOf, settle } from './settle.js';
import type { BranchProblem } from './settle.js';

/** A symmetric form can have thousands, which differ only in the numbering of its compartments. */
export const MOST_SOLUTIONS = 24;
/** The steps usually run out first. This ends a vain search on equations that cost next to nothing. */
const MOST_STARTS = 3000;
/** The search ends when so many descents in a row have led to solutions that it knew. */
const REPEATS = 40;
/** Of the allowance: what each solution adds for finding further ones, while there are no more than `FEW`. */
const SHARE_FOR_OTHERS = 0.04;
const FEW = 4;
/** How often a start is a known solution with values exchanged, and not a random one. */
const SHARE_OF_EXCHANGES = 0.5;

class Search {
  readonly found: SolutionFamily[] = [];
  private readonly random = seededRandom(13);
  /** Each point that was settled, and its family. */
  private readonly seen: { branch: Branch; logs: Float64Array; family: SolutionFamily }[] = [];

  constructor(
    private readonly known: readonly SolutionFamily[],
    private readonly familyOf: (point: Point) => SolutionFamily,
    private readonly range: LogRange,
  ) {}

  private start({ branch, active }: BranchProblem): Float64Array {
    const near = this.seen.filter((old) => old.branch === branch && active.every((k) => old.logs[k] > -Infinity));
    if (near.length > 0 && this.random() < SHARE_OF_EXCHANGES)
      return exchangedStart(this.random, near[Math.floor(this.random() * near.length)].logs, active);
    const start = randomStart(this.random, branch.values.length, this.range);
    branch.values.forEach((value, k) => value && (start[k] = Math.log(Q.toFloat(value))));
    return start;
  }

  descend(problem: BranchProblem): 'new' | 'known' | 'nothing' {
    const { branch, active } = problem;
    const logs = approach(problem, this.start(problem), active);
    if (!logs) return 'nothing';
    if (this.seen.some((old) => old.branch === branch && resembles(old.family, logs))) return 'known';
    const point = settle(problem, logs);
    if (!point) return 'nothing';
    const old = [...this.known, ...this.found].find((each) => each.dimension >= point.dimension && contains(each, point));
    const family = old ?? this.familyOf(point);
    this.seen.push({ branch, logs: logsOf(point.values), family });
    if (!old) this.found.push(family);
    return old ? 'known' : 'new';
  }
}

/** Families other than the `known` ones. It takes at most so many steps, and far fewer once it has one. */
export function searchFamilies(
  open: readonly Branch[],
  known: readonly SolutionFamily[],
  familyOf: (point: Point) => SolutionFamily,
  range: LogRange,
  steps: number,
  guide?: Objective,
): SolutionFamily[] {
  const search = new Search(known, familyOf, range);
  const { found } = search;
  const problems: BranchProblem[] = [];
  // Descents with the guide and without it share the steps by how often each has succeeded.
  const ways = (guide ? [undefined, guide] : [undefined]).map((each) => ({ guide: each, spent: 0, successes: 1 }));
  let [repeats, end] = [0, known.length > 0 ? stepsSpent() + SHARE_FOR_OTHERS * steps : Infinity];
  const isDone = (): boolean => repeats >= REPEATS * open.length || found.length >= MOST_SOLUTIONS || stepsSpent() > end;
  attempt(steps, () => {
    for (let count = 0; count < MOST_STARTS && !isDone(); count++) {
      const [index, before] = [count % open.length, stepsSpent()];
      problems[index] ??= { branch: open[index], objective: balanceOf(open[index].polynomials), active: activeIn(open[index]) };
      const way = ways.reduce((best, each) => (each.spent / each.successes < best.spent / best.successes ? each : best));
      const result = search.descend({ ...problems[index], guide: way.guide });
      way.spent += stepsSpent() - before;
      if (result === 'nothing') continue;
      way.successes++;
      repeats = result === 'new' ? 0 : repeats + 1;
      if (result === 'new' && found.length <= FEW) end = stepsSpent() + SHARE_FOR_OTHERS * steps;
    }
  });
  return found;
}
