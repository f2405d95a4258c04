/** Directed graphs, given by the neighbours of each node. An undefined neighbour is none. */
import { flatten } from './matrix.js';
import { spend } from './steps.js';

type Neighbours<T> = (node: T) => readonly (T | undefined)[];

/** Depth first. For each start that is not yet seen, the new nodes that it leads to, in the order in which they are finished. */
export function explore<T>(starts: readonly T[], next: Neighbours<T>): T[][] {
  const seen = new Set<T>();
  const visit = (node: T | undefined, found: T[]): T[] => {
    if (node === undefined || seen.has(node)) return found;
    seen.add(node);
    const others = next(node);
    spend(20 * others.length + 20);
    for (const other of others) visit(other, found);
    found.push(node);
    return found;
  };
  return starts.map((start) => visit(start, [])).filter((found) => found.length > 0);
}

/** The groups of nodes that all reach each other, each after those that it leads to (Kosaraju). */
export function stronglyConnected<T>(nodes: readonly T[], sources: Neighbours<T>, targets: Neighbours<T>): T[][] {
  return explore(flatten(explore(nodes, sources)).reverse(), targets);
}
