// Small things that every feature needs from the editor.

import * as vscode from "vscode";
import { LANGUAGE, type Range } from "./protocol";

export function isNanoCaml(document: vscode.TextDocument): boolean {
  return document.languageId === LANGUAGE;
}

export function editorsOf(document: vscode.TextDocument): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
}

export function setting(name: string): unknown {
  return vscode.workspace.getConfiguration("nanocaml").get(name);
}

export function onSettingChanged(name: string, listener: () => unknown): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration(`nanocaml.${name}`)) listener();
  });
}

export function toEditorRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toProtocolRange({ start, end }: vscode.Range): Range {
  return {
    start: { line: start.line, character: start.character },
    end: { line: end.line, character: end.character },
  };
}

export function colour(name: string): vscode.ThemeColor {
  return new vscode.ThemeColor(`nanocaml.${name}`);
}

/** A decoration's text collapses ordinary spaces, which would misquote a string. */
export function keepSpaces(text: string): string {
  return text.replaceAll(" ", "\u00a0");
}
