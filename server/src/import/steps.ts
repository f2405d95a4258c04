/** What the importer charges to the meter, so that no text can keep it busy for long. */
import { spend } from '../algebra/steps.js';

/** In steps of about a nanosecond. They need only be right in their order of size. */
const COSTS = {
  compare: 1,
  visit: 20,
  /** A node, an entry or an item of a list. */
  build: 50,
  /** In a map or a set. */
  lookUp: 100,
  /** Several tests and lookups for one item. */
  analyse: 200,
  /** A name that loses its value. */
  forget: 500,
  /** A part of a macro or a function. Those that use each other can double in size at each level. */
  expand: 1000,
  /** A variable, which stays in memory to the end. */
  define: 2000,
};

export function charge(work: keyof typeof COSTS, count = 1): void {
  spend(COSTS[work] * count);
}
