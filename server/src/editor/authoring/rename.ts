import type { RenameProvider } from 'langium/lsp';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { ClientCapabilities } from 'vscode-languageserver';
import type { Analysis } from '../../language/analysis.js';
import { applyEdits } from '../../language/problem.js';
import type { Edit } from '../../language/problem.js';
import { bindNames, isVariable } from '../../language/scopes.js';
import { readSource } from '../../language/syntax/lower.js';
import { lexemeAt, scan } from '../../language/syntax/scanner.js';
import type { Declaration, Statement } from '../../language/syntax/tree.js';
import { toWorkspaceEdit } from '../edits.js';
import { formulasOf, occurrencesIn, wordsFor } from './occurrences.js';
import { nameAt } from './place.js';

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

/** For each name in a file, which of them declares it. A rename must leave this as it is. */
function bindingsIn(statements: readonly Statement[]): string {
  const occurrences = occurrencesIn(statements);
  const places = new Map(occurrences.map(({ word }, index) => [word, index]));
  return occurrences.map(({ declaration }) => (declaration ? places.get(declaration.name) : '?')).join();
}

function renamingEdits({ text, lines, statements }: Analysis, declaration: Declaration, name: string): Edit[] {
  const old = declaration.name.text;
  const lexeme = lexemeAt(name, 0);
  if (lexeme.kind !== 'name' || lexeme.start > 0 || lexeme.end < name.length) {
    refuse(
      `"${name}" cannot be a name. A name has letters, digits and _, starts with a letter or _, and is no word of the language.`,
    );
  }
  if (isVariable(lexeme.text)) refuse(`${lexeme.text} is the variable of the transfer functions.`);
  const unread = statements
    .flatMap(formulasOf)
    .find((formula) => !formula.root && [...scan(text.slice(formula.start, formula.end))].some((word) => word.text === old));
  if (unread)
    refuse(
      `Line ${lines.positionAt(unread.start).line + 1} uses ${old} but has an error. Mend that first, so that no use is left behind.`,
    );
  const edits = wordsFor(statements, declaration).map(({ start, end }) => ({ start, end, text: name }));
  const renamed = readSource(applyEdits(text, edits));
  bindNames(renamed);
  if (bindingsIn(renamed.statements) !== bindingsIn(statements))
    refuse(`Renaming ${old} to ${name} would change what the file means. Choose another name.`);
  return edits;
}

export function renaming(capabilities: () => ClientCapabilities): RenameProvider {
  return {
    prepareRename(document, { position }) {
      const found = nameAt(document, position);
      return found?.session.rangeOf(found.word);
    },
    rename(document, { position, newName }) {
      const found = nameAt(document, position);
      return (
        found &&
        toWorkspaceEdit(found.session, renamingEdits(found.session.analysis, found.declaration, newName.trim()), capabilities())
      );
    },
  };
}
