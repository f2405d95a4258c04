/** Where each declared name stands in a file. */
import { contains } from '../../language/problem.js';
import type { Declaration, Formula, Member, Statement, Word } from '../../language/syntax/tree.js';

export interface Occurrence {
  readonly word: Word;
  /** Absent for `s`, `z` and unknown names. */
  readonly declaration?: Declaration;
}

export function membersOf(statement: Statement): readonly Member[] {
  return statement.kind === 'let' ? [] : (statement.block?.members ?? []);
}

export function formulasOf(statement: Statement): Formula[] {
  const owners =
    statement.kind === 'let'
      ? [statement]
      : [...(statement.kind === 'realize' ? statement.options : []), ...membersOf(statement)];
  // The value of `inner` names a form.
  return owners.flatMap((owner) => (owner.formula && ('kind' in owner || owner.name.text !== 'inner') ? [owner.formula] : []));
}

/** In the order of the text. */
export function occurrencesIn(statements: readonly Statement[]): Occurrence[] {
  return statements.flatMap((statement) => {
    const declarations = [statement, ...membersOf(statement)].filter((item) => item.kind !== 'realize' && item.kind !== 'field');
    const uses = [
      ...(statement.kind === 'realize' ? [statement.target] : []),
      ...formulasOf(statement).flatMap((formula) => formula.names),
    ];
    return [
      ...declarations.map((declaration) => ({ word: declaration.name, declaration })),
      ...uses.map((word) => ({ word, declaration: word.declaration })),
    ].sort((a, b) => a.word.start - b.word.start);
  });
}

export function occurrenceAt(statements: readonly Statement[], offset: number): Required<Occurrence> | undefined {
  const near = occurrencesIn(statements.filter((statement) => contains(statement, offset)));
  const { word, declaration } = near.find((occurrence) => occurrence.declaration && contains(occurrence.word, offset)) ?? {};
  return word && declaration && { word, declaration };
}

/** The declaration's own name too. */
export function wordsFor(statements: readonly Statement[], declaration: Declaration): Word[] {
  return occurrencesIn(statements)
    .filter((occurrence) => occurrence.declaration === declaration)
    .map(({ word }) => word);
}
