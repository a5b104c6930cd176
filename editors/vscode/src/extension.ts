// The extension's entry point. The server holds the logic, and each feature here only draws.

import * as vscode from "vscode";
import { tendClosers } from "./closers";
import { reportCursor } from "./cursor";
import { showEvaluations } from "./evaluation";
import { registerHoleSelection } from "./holes";
import { followHoverLinks } from "./hoverLinks";
import { catchUpIndentation } from "./indentation";
import { offerLessons } from "./lessons";
import { adoptOCamlFiles } from "./ocamlFiles";
import { offerPanel } from "./panel";
import { indentPastedCode } from "./paste";
import { LANGUAGE } from "./protocol";
import { showResults } from "./results";
import { shadeScopes } from "./scope";
import { Server } from "./server";
import { showSemantics } from "./statusBar";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context);
  context.subscriptions.push(
    ...showResults(server, context),
    ...showEvaluations(server),
    ...followHoverLinks(),
    ...shadeScopes(server),
    ...showSemantics(server),
    ...offerPanel(server, context),
    ...offerLessons(context),
    ...adoptOCamlFiles(context),
    ...reportCursor(server),
    ...catchUpIndentation(server),
    ...tendClosers(),
    indentPastedCode(server),
    registerHoleSelection(),
    vscode.commands.registerCommand("nanocaml.newFile", async () => {
      const document = await vscode.workspace.openTextDocument({ language: LANGUAGE });
      await vscode.window.showTextDocument(document);
    }),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
