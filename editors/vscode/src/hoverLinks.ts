// Turns a hover's links into commands, since VS Code drops a link to a buffer that is not saved.

import * as vscode from "vscode";

const GO_TO = "nanocaml.goTo";

export function followHoverLinks(): vscode.Disposable[] {
  async function goTo(uri: string, line: number, character: number): Promise<void> {
    const selection = new vscode.Range(line, character, line, character);
    await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection });
  }
  return [vscode.commands.registerCommand(GO_TO, goTo)];
}

export function linkByCommand(hover: vscode.Hover, document: vscode.TextDocument): void {
  const uri = document.uri.toString();
  const relink = (link: string, address: string, line: string, column: string) => {
    if (address !== uri) return link;
    const query = encodeURIComponent(JSON.stringify([uri, Number(line) - 1, Number(column) - 1]));
    return `](command:${GO_TO}?${query} "Go to line ${line}")`;
  };
  for (const content of hover.contents) {
    if (!(content instanceof vscode.MarkdownString)) continue;
    content.value = content.value.replaceAll(/\]\(([^()\s]+)#L(\d+),(\d+)\)/g, relink);
    content.isTrusted = { enabledCommands: [GO_TO] };
  }
}
