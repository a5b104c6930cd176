// The extension's entry point. The server holds the logic, and each feature here only draws.

import * as vscode from "vscode";
import { showEvaluations } from "./evaluation";
import { adoptOCamlFiles } from "./ocamlFiles";
import { LANGUAGE } from "./protocol";
import { showResults } from "./results";
import { shadeScopes } from "./scope";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context);
  context.subscriptions.push(
    ...showResults(server, context),
    ...showEvaluations(server),
    ...shadeScopes(server),
    ...adoptOCamlFiles(),
    vscode.commands.registerCommand("nanocaml.newFile", async () => {
      const document = await vscode.workspace.openTextDocument({ language: LANGUAGE });
      await vscode.window.showTextDocument(document);
    }),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
