/** Remembers the statements of a file's last version, so that an edit parses only those that it changed. */
import { shifted } from '../problem.js';
import type { Problem } from '../problem.js';
import type { Name, Statement } from './tree.js';

export interface Piece {
  readonly statements: readonly Statement[];
  readonly problems: readonly Problem[];
}

/** A copy so many characters further on. `names` collects the copies of the names in a formula. */
function moved(node: object, by: number, names: Name[]): object {
  if (Array.isArray(node)) return node.map((part) => (typeof part === 'object' ? moved(part, by, names) : part));
  const copy: Record<string, unknown> = { ...node };
  const own: Name[] = 'names' in copy ? (copy.names = []) : names;
  for (const key in copy) {
    const part = copy[key];
    if (typeof part === 'number') copy[key] = part + by;
    else if (typeof part === 'object' && part !== own) copy[key] = moved(part as object, by, own);
  }
  if (copy.kind === 'name') names.push(copy as unknown as Name);
  return copy;
}

export class StatementMemory {
  private last = new Map<string, Piece>();

  /** The pieces between the `cuts` of a text. `read` is called for those that are new. */
  piecesOf(text: string, cuts: readonly number[], read: (piece: string) => Piece): Piece[] {
    const known = this.last;
    this.last = new Map();
    return cuts.slice(1).map((end, k) => {
      const typed = text.slice(cuts[k], end);
      // A slice would keep its whole version of the file alive, and a clone does not.
      const piece = known.get(typed) ?? this.last.get(typed) ?? read(structuredClone(typed));
      this.last.set(typed, piece);
      // Binding writes into the statements, so each version gets its own. Every number in them is an offset.
      const statements = moved(piece.statements, cuts[k], []) as Statement[];
      return { statements, problems: piece.problems.map((found) => shifted(found, cuts[k])) };
    });
  }
}
