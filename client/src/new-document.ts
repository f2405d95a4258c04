import { Range, window, workspace } from 'vscode';
import type { ViewColumn } from 'vscode';

/** Shows text as a new, unsaved document. */
export async function showNewDocument(language: string, content: string, column?: ViewColumn): Promise<void> {
  const editor = await window.showTextDocument(await workspace.openTextDocument({ language, content }), column);
  const { document } = editor;
  // VS Code reuses the name of an unsaved document that was just closed, and can then bring back its text.
  if (document.getText() !== content) await editor.edit((edit) => edit.replace(new Range(0, 0, document.lineCount, 0), content));
}
