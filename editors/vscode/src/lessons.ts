// Opens a copy of one of the lessons that come with the extension.

import * as vscode from "vscode";
import { LANGUAGE } from "./protocol";

const SUFFIX = ".ncaml";

export function offerLessons(context: vscode.ExtensionContext): vscode.Disposable[] {
  const folder = vscode.Uri.joinPath(context.extensionUri, "out/examples");

  async function lessons(): Promise<string[]> {
    const files = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
    return files
      .filter((name) => name.endsWith(SUFFIX))
      .map((name) => name.slice(0, -SUFFIX.length));
  }

  /** The walkthrough names a lesson, and a command to run on its last phrase. */
  async function open(wanted?: string, command?: string): Promise<void> {
    const name =
      wanted ?? (await vscode.window.showQuickPick(lessons(), { placeHolder: "Lesson" }));
    if (!name) return;
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name + SUFFIX));
    const content = new TextDecoder().decode(bytes);
    const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content });
    const cursor = document.positionAt(command ? content.trimEnd().length : 0);
    await vscode.window.showTextDocument(document, { selection: new vscode.Range(cursor, cursor) });
    if (command) await vscode.commands.executeCommand(command);
  }

  return [vscode.commands.registerCommand("nanocaml.openLesson", open)];
}
