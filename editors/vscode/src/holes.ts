// A code action that writes cases leaves the first `_` selected, so that typing fills it.

import * as vscode from "vscode";

const SELECT = "nanocaml.selectHole";

export function registerHoleSelection(): vscode.Disposable {
  return vscode.commands.registerTextEditorCommand(SELECT, (editor, _edit, offset: number) => {
    const hole = editor.document.positionAt(offset);
    editor.selection = new vscode.Selection(hole, hole.translate(0, 1));
  });
}

export function selectHoleAfter(action: vscode.CodeAction, document: vscode.TextDocument): void {
  const [edit, ...others] = action.edit?.get(document.uri) ?? [];
  if (!edit || others.length > 0 || action.command) return;
  const hole = /(?<=-> )_(?![\w'])/.exec(edit.newText);
  if (!hole) return;
  const offset = document.offsetAt(edit.range.start) + hole.index;
  action.command = { command: SELECT, title: "Select the hole", arguments: [offset] };
}
