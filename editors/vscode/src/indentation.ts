// VS Code drops the indentation for a key if the next key comes first. This makes up for those.

import * as vscode from "vscode";
import { editBehindKeys, toEditorRange } from "./editors";
import type { KeyAnswer, Server } from "./server";

export function catchUpIndentation(server: Server): vscode.Disposable[] {
  /** The lines of `owner` that may be in the wrong column. */
  const owed = new Set<number>();
  let owner: vscode.TextDocument | undefined;
  /** The answer that VS Code is about to apply. */
  let pending: KeyAnswer | undefined;
  let isCatchingUp = false;

  function answered(answer: KeyAnswer): void {
    // Later lines count from one that is owed, so they are owed too.
    const isDropped = answer.isLeftToUs || answer.document.version !== answer.version;
    if (isDropped || owed.size > 0) owe(answer);
    else if (answer.edits.length > 0) pending = answer;
  }

  function changed({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    if (reason !== undefined) owed.clear();
    if (pending?.document !== document || contentChanges.length === 0) return;
    const isApplied =
      contentChanges.every(({ text }) => /^[ \t]*$/.test(text)) && isIndented(pending);
    if (!isApplied && reason === undefined) owe(pending);
    pending = undefined;
  }

  function owe({ document, line, isAtFirstWord }: KeyAnswer): void {
    if (!isAtFirstWord) return;
    if (owner !== document) owed.clear();
    owner = document;
    owed.add(line);
    if (!isCatchingUp) void catchUp();
  }

  async function catchUp(): Promise<void> {
    isCatchingUp = true;
    while (owed.size > 0) {
      const editor = vscode.window.activeTextEditor;
      const line = Math.min(...owed);
      if (!editor || editor.document !== owner || !(await server.isRunning())) owed.clear();
      else if (await indent(editor, line)) owed.delete(line);
    }
    isCatchingUp = false;
  }

  /** Returns false if a key came in between. */
  async function indent(editor: vscode.TextEditor, line: number): Promise<boolean> {
    const { document, options } = editor;
    const { version } = document;
    const edits = await server.ask("textDocument/onTypeFormatting", document, {
      position: { line, character: 0 },
      ch: "\n",
      options: { tabSize: Number(options.tabSize), insertSpaces: options.insertSpaces === true },
    });
    if (document.version !== version) return false;
    if (!edits?.length) return true;
    const isApplied = await editBehindKeys(editor, (builder) => {
      for (const { range, newText } of edits) {
        // Unlike a replacement, an insertion takes the cursor along.
        builder.delete(toEditorRange(range));
        builder.insert(toEditorRange(range).end, newText);
      }
    });
    return isApplied || document.version === version;
  }

  return [server.onDidAnswerKey(answered), vscode.workspace.onDidChangeTextDocument(changed)];
}

function isIndented({ document, edits }: KeyAnswer): boolean {
  return edits.every(({ range, newText }) => {
    if (range.start.line >= document.lineCount) return false;
    return /^[ \t]*/.exec(document.lineAt(range.start.line).text)?.[0] === newText;
  });
}
