// The status-bar item that shows the semantics in force, and the menu that switches them.

import * as vscode from "vscode";
import { isServed, toEditorRange } from "./editors";
import type { Choice, Setting } from "./protocol";
import type { Server } from "./server";

interface Offer extends vscode.QuickPickItem {
  switchTo?: [Setting, Choice];
}

export function showSemantics(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("semantics", vscode.StatusBarAlignment.Right, 101);
  item.name = "NanoCaml Semantics";
  item.command = "nanocaml.switchSemantics";
  let document: vscode.TextDocument | undefined;

  async function update(): Promise<void> {
    // The focus may be in the Semantics panel, with the code still beside it.
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const editor = activeTextEditor ?? visibleTextEditors.find((it) => it.document === document);
    const asked = (document = editor?.document);
    const answer = asked && (await server.ask("nanocaml/settings", asked, {}));
    if (asked !== document) return;
    if (answer) {
      item.text = `λ ${answer.summary}`;
      item.tooltip = answer.conflict ?? "Switch the semantics";
      item.backgroundColor = answer.conflict
        ? new vscode.ThemeColor("statusBarItem.warningBackground")
        : undefined;
      item.show();
    } else if (!asked || !isServed(asked)) {
      item.hide();
    }
  }

  async function switchSemantics(): Promise<void> {
    const target = document;
    if (!target || !(await server.isReady())) return;
    const answer = await server.ask("nanocaml/settings", target, {});
    const offers = answer?.settings.flatMap(offersOf) ?? [];
    const options = { placeHolder: "Switch the semantics", matchOnDescription: true };
    const picked = (await vscode.window.showQuickPick(offers, options))?.switchTo;
    if (picked) await apply(target, ...picked);
  }

  return [
    item,
    server.onDidRun(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.commands.registerCommand("nanocaml.switchSemantics", switchSemantics),
  ];
}

function offersOf(setting: Setting): Offer[] {
  const label = setting.entry ? "set by this file's comment" : "";
  const offer = (choice: Choice): Offer => ({
    label: `${setting.name} = ${choice.value}`,
    iconPath: new vscode.ThemeIcon(
      choice.value === setting.value ? "check" : choice.conflict ? "circle-slash" : "blank",
    ),
    description: choice.meaning,
    switchTo: [setting, choice],
  });
  return [{ label, kind: vscode.QuickPickItemKind.Separator }, ...setting.choices.map(offer)];
}

/** Changes the setting where it is in force: the file's comment, the workspace or the user's own. */
async function apply(document: vscode.TextDocument, setting: Setting, choice: Choice) {
  if (choice.conflict) {
    await vscode.window.showWarningMessage(choice.conflict);
  } else if (setting.entry) {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, toEditorRange(setting.entry), `${setting.name}=${choice.value}`);
    await vscode.workspace.applyEdit(edit);
  } else {
    const configuration = vscode.workspace.getConfiguration("nanocaml");
    const isGlobal = configuration.inspect(setting.name)?.workspaceValue === undefined;
    await configuration.update(setting.name, choice.value, isGlobal);
  }
}
