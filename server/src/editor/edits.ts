import type { ClientCapabilities, WorkspaceEdit } from 'vscode-languageserver';
import type { Edit } from '../language/problem.js';
import type { Session } from './session.js';

/** Where the client can take one, the edit names its version of the text, so that it is never applied to another. */
export function toWorkspaceEdit(session: Session, edits: readonly Edit[], capabilities: ClientCapabilities): WorkspaceEdit {
  const { uri, version } = session;
  const changes = edits.map((edit) => ({ range: session.rangeOf(edit), newText: edit.text }));
  return capabilities.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits: changes }] }
    : { changes: { [uri]: changes } };
}
