// Tells the server where the cursor is, so that it knows when the user has left the line they typed.

import * as vscode from "vscode";
import { isServed, toProtocolRange } from "./editors";
import type { Server } from "./server";

/** Lets the server hear of the edit first. */
const AFTER_MOVE_MS = 20;
/** For an edit that moves no cursor. One that does reports it sooner. */
const AFTER_EDIT_MS = 400;

export function reportCursor(server: Server): vscode.Disposable[] {
  const timers = new WeakMap<vscode.TextDocument, NodeJS.Timeout>();

  function report(document: vscode.TextDocument, delay: number): void {
    if (!isServed(document)) return;
    clearTimeout(timers.get(document));
    const send = () => {
      const editor = vscode.window.activeTextEditor;
      const isHere = editor?.document === document;
      server.didMoveCursor(document, isHere ? toProtocolRange(editor.selection).end : null);
    };
    timers.set(document, setTimeout(send, delay));
  }

  let active = vscode.window.activeTextEditor?.document;
  return [
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) =>
      report(textEditor.document, AFTER_MOVE_MS),
    ),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) report(document, AFTER_EDIT_MS);
    }),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (active) report(active, AFTER_MOVE_MS);
      active = editor?.document;
    }),
  ];
}
