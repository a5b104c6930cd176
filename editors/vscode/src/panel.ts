// The Semantics panel: decides what it is about, asks the server, and hands the answer to the page.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { colour, editorsOf, isServed, toEditorRange, toProtocolRange } from "./editors";
import type { Content, Display, Wish } from "./messages";
import type { Options, Range, View } from "./protocol";
import type { Server } from "./server";
import { Subject } from "./subject";

/** How long the cursor rests before the panel follows it. */
const REST_MS = 120;

const COMMANDS: Record<string, View> = {
  "nanocaml.showDerivation": "derive",
  "nanocaml.showSteps": "step",
  "nanocaml.showEnvironment": "environment",
  "nanocaml.showComparison": "compare",
};

export function offerPanel(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  let panel: Panel | undefined;
  function show(view: View, subject: Subject | undefined): void {
    panel ??= new Panel(server, context, () => (panel = undefined));
    panel.show(view, subject);
  }
  function showAtCursor(view: View): void {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (it) => it && isServed(it.document),
    );
    show(view, editor && Subject.at(editor));
  }
  return [
    ...Object.entries(COMMANDS).map(([command, view]) =>
      vscode.commands.registerCommand(command, () => showAtCursor(view)),
    ),
    server.onShowView(([document, { view, range }]) =>
      show(view, new Subject(document, toEditorRange(range), false)),
    ),
  ];
}

class Panel {
  private readonly panel: vscode.WebviewPanel;
  private readonly pointer = vscode.window.createTextEditorDecorationType({
    backgroundColor: colour("pointerBackground"),
    borderRadius: "3px",
  });
  private view: View = "derive";
  private options: Options = {};
  private subject: Subject | undefined;
  private isPinned = false;
  private content: Content | undefined;
  private asking: vscode.CancellationTokenSource | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    context: vscode.ExtensionContext,
    onClose: () => void,
  ) {
    const assets = vscode.Uri.joinPath(context.extensionUri, "out/webview");
    this.panel = vscode.window.createWebviewPanel(
      "nanocaml.semantics",
      "Semantics",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [assets] },
    );
    this.panel.iconPath = vscode.Uri.joinPath(context.extensionUri, "media/lambda.svg");
    const listeners = [
      this.pointer,
      this.panel.webview.onDidReceiveMessage((wish: Wish) => this.grant(wish)),
      this.panel.onDidChangeViewState(() =>
        this.panel.visible ? this.askSoon() : this.point(null),
      ),
      vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.follow(editor, false)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) =>
        this.follow(textEditor, true),
      ),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document !== this.subject?.document || contentChanges.length === 0) return;
        this.subject.follow(contentChanges);
        this.options.choices = [];
      }),
      server.onDidRun((document) => {
        if (document === this.subject?.document) this.askSoon();
      }),
    ];
    this.panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.asking?.cancel();
      for (const listener of listeners) listener.dispose();
      onClose();
    });
    this.panel.webview.html = page(this.panel.webview, assets);
  }

  show(view: View, subject: Subject | undefined): void {
    this.view = view;
    this.subject = subject ?? this.subject;
    this.options = { ...this.options, choices: [], settings: undefined };
    const wouldCoverCode = this.panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    // The steps are driven by keyboard, so they take the focus.
    this.panel.reveal(
      wouldCoverCode && this.content ? vscode.ViewColumn.Beside : undefined,
      view !== "step",
    );
    void this.ask();
  }

  private follow(editor: vscode.TextEditor, hasMoved: boolean): void {
    const { document, selection } = editor;
    const isSameDocument = document === this.subject?.document;
    if (this.isPinned || !isServed(document) || (isSameDocument && !hasMoved)) return;
    const shown = this.content && "answer" in this.content ? this.content.answer.range : undefined;
    const isSamePhrase =
      isSameDocument &&
      this.subject?.isCursor === true &&
      selection.isEmpty &&
      shown &&
      toEditorRange(shown).contains(selection);
    if (!isSamePhrase) this.options.choices = [];
    this.subject = Subject.at(editor);
    this.askSoon();
  }

  private async grant(wish: Wish): Promise<void> {
    const editors = this.subject ? editorsOf(this.subject.document) : [];
    switch (wish.kind) {
      case "ready":
        this.display();
        return;
      case "show":
        [this.view, this.options] = [wish.view, wish.options];
        return this.ask();
      case "togglePin": {
        this.isPinned = !this.isPinned;
        const editor = vscode.window.visibleTextEditors.find((it) => isServed(it.document));
        if (editor) this.follow(editors[0] ?? editor, true);
        this.display();
        return;
      }
      case "point":
        this.point(wish.range);
        return;
      case "reveal":
        for (const editor of editors) {
          editor.revealRange(
            toEditorRange(wish.range),
            vscode.TextEditorRevealType.InCenterIfOutsideViewport,
          );
        }
        return;
      case "copyLatex":
        if (this.content?.view === "derive" && "answer" in this.content) {
          await vscode.env.clipboard.writeText(this.content.answer.latex);
          vscode.window.setStatusBarMessage("Copied the derivation as LaTeX", 4000);
        }
    }
  }

  private point(range: Range | null): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isThere = range && editor.document === this.subject?.document;
      editor.setDecorations(this.pointer, isThere ? [toEditorRange(range)] : []);
    }
  }

  private askSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.panel.visible && void this.ask(), REST_MS);
  }

  private async ask(): Promise<void> {
    this.asking?.cancel();
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    const content = await this.fetch(token);
    if (content && !token.isCancellationRequested) {
      this.content = content;
      this.display();
    }
  }

  /** Gives undefined if an edit overtakes the answer. The run after that edit asks again. */
  private async fetch(token: vscode.CancellationToken): Promise<Content | undefined> {
    const { view, subject } = this;
    const notice = "Put the cursor in some NanoCaml code, or select an expression.";
    if (!subject || subject.document.isClosed) return { view, notice };
    const question = {
      ...this.options,
      range: toProtocolRange(subject.range),
      phrase: subject.isCursor && view !== "environment",
    };
    try {
      const answer = await this.server.demand(
        `nanocaml/${view}`,
        subject.document,
        question,
        token,
      );
      if (answer === undefined) return undefined;
      return answer ? ({ view, answer } as Content) : { view, notice };
    } catch (error) {
      return { view, notice: error instanceof Error ? error.message : String(error) };
    }
  }

  private display(): void {
    const { content, options, isPinned, subject } = this;
    if (!content) return;
    const name = subject?.document.uri.path.split("/").pop();
    const place =
      name && "answer" in content ? `${name}:${content.answer.range.start.line + 1}` : "";
    void this.panel.webview.postMessage({ content, options, isPinned, place } satisfies Display);
  }
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Semantics</title>
    <link rel="stylesheet" nonce="${nonce}" href="${asset("main.css")}">
  </head>
  <body><script nonce="${nonce}" src="${asset("main.js")}"></script></body>
</html>`;
}
