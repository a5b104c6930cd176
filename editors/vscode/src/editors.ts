// Small things that every feature needs from the editor.

import * as vscode from "vscode";
import { LANGUAGE, type Range } from "./protocol";

export function isNanoCaml(document: vscode.TextDocument): boolean {
  return document.languageId === LANGUAGE;
}

/** Those of documents that can be typed in. `git:` and its like hold copies, which must not run. */
export const EDITABLE_SCHEMES = [
  "file",
  "untitled",
  "vscode-remote",
  "vscode-vfs",
  "vscode-notebook-cell",
  "vsls",
];

export function isEditable(document: vscode.TextDocument): boolean {
  return EDITABLE_SCHEMES.includes(document.uri.scheme);
}

export function isServed(document: vscode.TextDocument): boolean {
  return isNanoCaml(document) && isEditable(document);
}

/** Edits as a part of the user's typing, which one undo takes back. Fails if a key comes first. */
export async function editBehindKeys(
  editor: vscode.TextEditor,
  build: (builder: vscode.TextEditorEdit) => void,
): Promise<boolean> {
  try {
    return await editor.edit(build, { undoStopBefore: false, undoStopAfter: false });
  } catch {
    // The editor was closed.
    return false;
  }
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
