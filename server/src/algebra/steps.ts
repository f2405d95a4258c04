/**
 * The meter that bounds every computation. It counts steps (about one machine operation each), not
 * seconds, so that a file gets the same answer on every machine.
 */

/** Unwinds to the `attempt` whose allowance ran out. Any other catch block must let it through. */
export class OutOfSteps extends Error {}

let spent = 0;
let ceiling = Infinity;

/** Charges for work that is about to be done, so that hopeless work is refused before it starts. */
export function spend(steps: number): void {
  spent += steps;
  if (spent > ceiling) {
    spent = ceiling + 1;
    throw new OutOfSteps();
  }
}

/** A reading of the meter; only differences between readings mean anything. */
export function stepsSpent(): number {
  return spent;
}

/**
 * The result of synchronous `work`, or undefined if it needs more than `steps`. Attempts nest, and
 * an outer allowance never changes what an inner one returns: it can only abandon it.
 */
export function attempt<T>(steps: number, work: () => T): T | undefined {
  const outer = ceiling;
  // Restarting the count keeps it within the integers that a float holds exactly.
  if (outer === Infinity && spent > 2 ** 50) spent = 0;
  const own = spent + Math.floor(steps);
  ceiling = Math.min(outer, own);
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfSteps && own < outer) return undefined;
    throw error;
  } finally {
    ceiling = outer;
  }
}
