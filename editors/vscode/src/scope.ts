// Shades where the variable under the cursor is visible.

import * as vscode from "vscode";
import { colour, onSettingChanged, setting, toEditorRange, toProtocolRange } from "./editors";
import type { Server } from "./server";

export function shadeScopes(server: Server): vscode.Disposable[] {
  const shade = vscode.window.createTextEditorDecorationType({
    backgroundColor: colour("scopeBackground"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  // A shade that came and went with each name that is typed would flash.
  let isTyping = false;
  const versionsAtLastMove = new WeakMap<vscode.TextDocument, number>();

  function moved({ textEditor: { document }, kind }: vscode.TextEditorSelectionChangeEvent) {
    const wasEdited = document.version !== (versionsAtLastMove.get(document) ?? 1);
    versionsAtLastMove.set(document, document.version);
    isTyping = wasEdited && kind !== vscode.TextEditorSelectionChangeKind.Mouse;
    return draw();
  }

  async function draw(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    for (const other of vscode.window.visibleTextEditors) {
      if (other !== editor) other.setDecorations(shade, []);
    }
    if (!editor) return;
    const { document, selection } = editor;
    // Shading would hide what is selected.
    const isWanted = setting("shadeScope") === true && selection.isEmpty && !isTyping;
    const position = toProtocolRange(selection).start;
    const scope = isWanted ? await server.ask("nanocaml/scope", document, { position }) : null;
    if (editor.selection.isEqual(selection)) {
      editor.setDecorations(shade, scope?.visible.map(toEditorRange) ?? []);
    }
  }

  return [
    shade,
    server.onDidRun(draw),
    vscode.window.onDidChangeTextEditorSelection(moved),
    vscode.window.onDidChangeActiveTextEditor(draw),
    onSettingChanged("shadeScope", draw),
  ];
}
