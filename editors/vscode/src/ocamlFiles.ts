// Opens `.ml` files as NanoCaml. They change language, so that only one extension serves each.

import * as vscode from "vscode";
import { isEditable, isNanoCaml, onSettingChanged, setting } from "./editors";
import { LANGUAGE } from "./protocol";

const HAS_OFFERED = "hasOfferedOCamlFiles";

export function adoptOCamlFiles(context: vscode.ExtensionContext): vscode.Disposable[] {
  // A document is adopted once, so the user can still choose another language for it.
  const formerLanguages = new WeakMap<vscode.TextDocument, string>();

  function update(document: vscode.TextDocument): void {
    if (!/\.ml$/i.test(document.uri.path)) return;
    const former = formerLanguages.get(document);
    const choice = setting("ocamlFiles");
    const isUnclaimed = (former ?? document.languageId) === "plaintext";
    const isWanted = typeof choice === "boolean" ? choice : isUnclaimed;
    if (isWanted && !former && !isNanoCaml(document)) {
      formerLanguages.set(document, document.languageId);
      vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    } else if (!isWanted && former) {
      formerLanguages.delete(document);
      if (isNanoCaml(document)) vscode.languages.setTextDocumentLanguage(document, former);
    } else if (!isWanted && choice !== false && !isNanoCaml(document) && isEditable(document)) {
      void offerOnce(context);
    }
  }

  const updateAll = () => vscode.workspace.textDocuments.forEach(update);
  updateAll();
  return [
    vscode.workspace.onDidOpenTextDocument(update),
    onSettingChanged("ocamlFiles", updateAll),
  ];
}

async function offerOnce(context: vscode.ExtensionContext): Promise<void> {
  if (context.globalState.get(HAS_OFFERED)) return;
  void context.globalState.update(HAS_OFFERED, true);
  const everywhere = "Use NanoCaml";
  const choices = vscode.workspace.workspaceFolders
    ? [everywhere, "Only in This Folder"]
    : [everywhere];
  const choice = await vscode.window.showInformationMessage(
    "Another extension opens .ml files. Use NanoCaml for them, to see their values as you type?",
    ...choices,
  );
  if (!choice) return;
  await vscode.workspace
    .getConfiguration("nanocaml")
    .update("ocamlFiles", true, choice === everywhere);
}
