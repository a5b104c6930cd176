// `.ml` files, for those who opt in. They change language, so only one extension serves each.

import * as vscode from "vscode";
import { isNanoCaml, onSettingChanged, setting } from "./editors";
import { LANGUAGE } from "./protocol";

export function adoptOCamlFiles(): vscode.Disposable[] {
  // A document is adopted once, so the user can still choose another language for it.
  const formerLanguages = new WeakMap<vscode.TextDocument, string>();

  function update(document: vscode.TextDocument): void {
    const former = formerLanguages.get(document);
    if (setting("ocamlFiles") !== true) {
      formerLanguages.delete(document);
      if (former && isNanoCaml(document))
        vscode.languages.setTextDocumentLanguage(document, former);
    } else if (!former && !isNanoCaml(document) && /\.ml$/i.test(document.uri.path)) {
      formerLanguages.set(document, document.languageId);
      vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }

  const updateAll = () => vscode.workspace.textDocuments.forEach(update);
  updateAll();
  return [
    vscode.workspace.onDidOpenTextDocument(update),
    onSettingChanged("ocamlFiles", updateAll),
  ];
}
