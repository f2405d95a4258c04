/**
 * The meter that bounds every computation. It counts steps (about one machine operation each), not
 * seconds, so that a file gets the same answer on every machine.
 */

/** Unwinds to the `attempt` whose allowance ran out. Any other catch block must let it through. */
export class OutOfSteps extends Error {}

/** In a plain variable, V8 would allocate a new number at every charge once the count has passed 2^31. */
const meter = new Float64Array(1);
let ceiling = Infinity;

/** Charges for work that is about to be done, so that hopeless work is refused before it starts. */
export function spend(steps: number): void {
  if ((meter[0] += steps) > ceiling) {
    meter[0] = ceiling + 1;
    throw new OutOfSteps();
  }
}

/** A reading of the meter; only differences between readings mean anything. */
export function stepsSpent(): number {
  return meter[0];
}

/**
 * The result of synchronous `work`, or undefined if it needs more than `steps`. Attempts nest, and
 * an outer allowance never changes what an inner one returns: it can only abandon it.
 */
export function attempt<T>(steps: number, work: () => T): T | undefined {
  const outer = ceiling;
  // Restarting the count keeps it within the integers that a float holds exactly.
  if (outer === Infinity && meter[0] > 2 ** 50) meter[0] = 0;
  const own = meter[0] + Math.floor(steps);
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

/** Keeps the last result of a function without `attempt` in it. A repeat is charged the same, so no answer depends on earlier work. */
export function rememberLast<A, T>(equals: (a: A, b: A) => boolean, work: (argument: A) => T): (argument: A) => T {
  let last: { argument: A; result: T; steps: number } | undefined;
  return (argument) => {
    if (last && equals(last.argument, argument)) spend(last.steps);
    else {
      const before = stepsSpent();
      last = { argument, result: work(argument), steps: stepsSpent() - before };
    }
    return last.result;
  };
}
