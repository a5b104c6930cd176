// "Evaluate here" and a click on a lens. The result follows the code until the next edit,
// or Escape.

import * as vscode from "vscode";
import { colour, editorsOf, isServed, keepSpaces, toEditorRange, toProtocolRange } from "./editors";
import type { Evaluation } from "./protocol";
import { READ_ONLY, type Server } from "./server";

const MAX_INLINE_LENGTH = 60;

export function showEvaluations(server: Server): vscode.Disposable[] {
  const transcript = vscode.window.createOutputChannel("NanoCaml Result");
  const decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: colour("evaluationBackground"),
    borderRadius: "3px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    after: {
      color: colour("evaluationForeground"),
      backgroundColor: colour("evaluationBackground"),
      margin: "0 0.5ch",
    },
  });

  let shownIn: vscode.TextDocument | undefined;

  function setShownIn(document: vscode.TextDocument | undefined): void {
    for (const editor of shownIn ? editorsOf(shownIn) : []) editor.setDecorations(decoration, []);
    shownIn = document;
    void vscode.commands.executeCommand("setContext", "nanocaml.showsEvaluation", !!document);
  }

  function draw(document: vscode.TextDocument, { range, text }: Evaluation): void {
    setShownIn(document);
    // A line of output fits beside a short value.
    const whole = text.trimEnd().replace(/\nprinted:\n(?=.*$)/, "  ·  printed: ");
    const firstLine = Array.from(whole.split("\n", 1)[0] ?? "");
    const shown = firstLine.slice(0, MAX_INLINE_LENGTH).join("");
    const contentText = keepSpaces(` ⇒ ${shown}${shown === whole ? "" : " …"} `);
    for (const editor of editorsOf(document)) {
      editor.setDecorations(decoration, [
        { range: toEditorRange(range), renderOptions: { after: { contentText } } },
      ]);
    }
    transcript.replace(`${text}\n`);
    if (shown !== whole) transcript.show(true);
  }

  async function evaluateHere(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !(await server.isReady())) return;
    if (!isServed(editor.document)) return void vscode.window.showInformationMessage(READ_ONLY);
    void vscode.commands.executeCommand("hideSuggestWidget");
    void vscode.commands.executeCommand("closeParameterHints");
    await vscode.commands.executeCommand("nanocaml.evaluate", {
      uri: editor.document.uri.toString(),
      range: toProtocolRange(editor.selection),
    });
  }

  return [
    transcript,
    decoration,
    vscode.commands.registerCommand("nanocaml.evaluateHere", evaluateHere),
    vscode.commands.registerCommand("nanocaml.dismissEvaluation", () => setShownIn(undefined)),
    server.onDidEvaluate(([document, evaluation]) => draw(document, evaluation)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document === shownIn) setShownIn(undefined);
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => {
      if (shownIn && editorsOf(shownIn).length === 0) setShownIn(undefined);
    }),
  ];
}
