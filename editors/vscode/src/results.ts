// What no lens shows, at the end of each phrase, and gutter marks for missed branches.

import * as vscode from "vscode";
import { colour, editorsOf, isNanoCaml, keepSpaces, setting, toEditorRange } from "./editors";
import type { PhraseResult } from "./protocol";
import type { Server } from "./server";

export function showResults(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  const notes = vscode.window.createTextEditorDecorationType({
    after: { margin: "0 0 0 2ch", fontStyle: "italic" },
  });
  const neverRan = vscode.window.createTextEditorDecorationType({
    gutterIconPath: context.asAbsolutePath("media/never-ran.svg"),
    gutterIconSize: "contain",
    textDecoration: "underline dotted #c08a2b99",
  });

  async function draw(document: vscode.TextDocument): Promise<void> {
    if (editorsOf(document).length === 0) return;
    if (!isNanoCaml(document)) editorsOf(document).forEach(clear);
    const results = await server.ask("nanocaml/results", document, {});
    if (!results) return;
    const phrases = setting("results") === "off" ? [] : results.phrases;
    const hasLenses =
      setting("results") === "lens" &&
      vscode.workspace.getConfiguration("editor", document).get("codeLens") === true;
    const marks = (setting("markNeverRan") ? results.neverRan : []).map((range) => ({
      range: toEditorRange(range),
      hoverMessage: "The run never took this branch.",
    }));
    for (const editor of editorsOf(document)) {
      editor.setDecorations(
        notes,
        phrases.flatMap((phrase) => note(document, phrase, hasLenses && phrase.hasLens)),
      );
      editor.setDecorations(neverRan, marks);
    }
  }

  function clear(editor: vscode.TextEditor): void {
    editor.setDecorations(notes, []);
    editor.setDecorations(neverRan, []);
  }

  function drawAll(): void {
    for (const editor of vscode.window.visibleTextEditors) void draw(editor.document);
  }

  return [
    notes,
    neverRan,
    server.onDidRun(draw),
    server.onDidStop(() => vscode.window.visibleTextEditors.forEach(clear)),
    vscode.workspace.onDidOpenTextDocument(draw),
    vscode.window.onDidChangeVisibleTextEditors(drawAll),
    vscode.workspace.onDidChangeConfiguration(drawAll),
  ];
}

function note(
  document: vscode.TextDocument,
  phrase: PhraseResult,
  hasLens: boolean,
): vscode.DecorationOptions[] {
  const parts = [hasLens ? null : phrase.summary, phrase.printed].filter((part) => part !== null);
  if (parts.length === 0) return [];
  const hasFailed = phrase.status === "error" || phrase.status === "outOfSteps";
  const color = hasLens
    ? colour("outputForeground")
    : hasFailed
      ? new vscode.ThemeColor("editorError.foreground")
      : colour("resultForeground");
  const { end } = document.lineAt(phrase.range.end.line).range;
  const after = { contentText: keepSpaces(parts.join("  ·  ")), color };
  return [{ range: new vscode.Range(end, end), renderOptions: { after } }];
}
