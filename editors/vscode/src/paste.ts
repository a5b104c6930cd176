// Code that is pasted on an indented line would have only its first line indented. This indents it all.

import * as vscode from "vscode";
import { editBehindKeys, toProtocolRange } from "./editors";
import type { Server } from "./server";

export function indentPastedCode(server: Server): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    const [change, ...others] = contentChanges;
    if (editor?.document !== document || !change || others.length > 0) return;
    if (reason !== undefined || change.rangeLength > 0 || !change.text.trim().includes("\n"))
      return;
    if (!vscode.workspace.getConfiguration("editor", document).get("formatOnType")) return;

    const { start } = change.range;
    const end = document.positionAt(change.rangeOffset + change.text.length);
    const before = document.lineAt(start).text.slice(0, start.character);
    const after = document.lineAt(end).text.slice(end.character);
    if (/^ +$/.test(before) && after === "") void indent(editor, new vscode.Range(start, end));
  });

  async function indent(editor: vscode.TextEditor, range: vscode.Range): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const lines = await server.ask("nanocaml/indentation", document, {
      range: toProtocolRange(range),
      tabSize: Number(editor.options.tabSize),
    });
    if (!lines || document.version !== version) return;
    await editBehindKeys(editor, (builder) => {
      for (const { line, column } of lines) {
        const width = document.lineAt(line).firstNonWhitespaceCharacterIndex;
        builder.replace(new vscode.Range(line, 0, line, width), " ".repeat(column));
      }
    });
  }
}
