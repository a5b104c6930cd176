// The connection to the server, which starts with the first NanoCaml document.

import { homedir } from "node:os";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { EDITABLE_SCHEMES, isServed, onSettingChanged, setting } from "./editors";
import { selectHoleAfter } from "./holes";
import { linkByCommand } from "./hoverLinks";
import {
  type Evaluation,
  LANGUAGE,
  type Position,
  type Requests,
  type Revision,
  type ShowView,
} from "./protocol";
import { traceChannel } from "./trace";

const NOT_RUNNING = "The NanoCaml server is not running.";
export const READ_ONLY = "NanoCaml does not run a read-only copy of a file.";

/** The indentation that the server gave for a key. */
export interface KeyAnswer {
  document: vscode.TextDocument;
  /** The document's version just after the key. */
  version: number;
  line: number;
  /** Only such a key can move its line. */
  isAtFirstWord: boolean;
  /** Whether the edits were kept from VS Code. */
  isLeftToUs: boolean;
  edits: vscode.TextEdit[];
}

export class Server {
  private readonly ran = new vscode.EventEmitter<vscode.TextDocument>();
  private readonly evaluated = new vscode.EventEmitter<[vscode.TextDocument, Evaluation]>();
  private readonly viewWanted = new vscode.EventEmitter<[vscode.TextDocument, ShowView]>();
  private readonly keyAnswered = new vscode.EventEmitter<KeyAnswer>();
  private readonly stopped = new vscode.EventEmitter<void>();
  /** A document has new results. */
  readonly onDidRun = this.ran.event;
  readonly onDidEvaluate = this.evaluated.event;
  /** The user chose one of the code actions that show a view. */
  readonly onShowView = this.viewWanted.event;
  readonly onDidAnswerKey = this.keyAnswered.event;
  readonly onDidStop = this.stopped.event;

  private readonly log = vscode.window.createOutputChannel("NanoCaml Server", { log: true });
  private client: lsp.LanguageClient | undefined;
  /** The last start. Each waits for the one before it. */
  private starting: Promise<void> | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    const startFor = (document: vscode.TextDocument) => {
      if (isServed(document) && !this.starting) void this.restart();
    };
    context.subscriptions.push(
      this.log,
      vscode.workspace.onDidOpenTextDocument(startFor),
      vscode.commands.registerCommand("nanocaml.restartServer", () => this.restart()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        // A new path stops this server, and the client would show the failed send as an error.
        if (change.affectsConfiguration("nanocaml.server.path")) return;
        if (!change.affectsConfiguration("nanocaml")) return;
        const settings = vscode.workspace.getConfiguration("nanocaml");
        this.notify("workspace/didChangeConfiguration", { settings });
      }),
      onSettingChanged("server.path", () => this.starting && this.restart()),
    );
    vscode.workspace.textDocuments.forEach(startFor);
  }

  /** Like `demand`, for what is drawn unasked: a failure is only logged. */
  async ask<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument,
    parameters: Requests[Method][0],
  ): Promise<Requests[Method][1] | undefined> {
    if (!(await this.isRunning()) || !isServed(document)) return undefined;
    return this.demand(method, document, parameters).catch((error: unknown) => {
      this.log.error(`${method} failed: ${String(error)}`);
      return undefined;
    });
  }

  /** Gives undefined if an edit overtakes the answer. */
  async demand<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument,
    parameters: Requests[Method][0],
    token = new vscode.CancellationTokenSource().token,
  ): Promise<Requests[Method][1] | undefined> {
    await this.starting;
    if (!this.client?.isRunning()) throw new Error(NOT_RUNNING);
    if (!isServed(document)) throw new Error(READ_ONLY);
    const { version } = document;
    const textDocument = { uri: document.uri.toString() };
    try {
      const answer = await this.client.sendRequest(method, { textDocument, ...parameters }, token);
      return document.version === version ? (answer as Requests[Method][1]) : undefined;
    } catch (error) {
      const isOvertaken =
        error instanceof lsp.ResponseError && error.code === lsp.LSPErrorCodes.ContentModified;
      if (isOvertaken) return undefined;
      throw error;
    }
  }

  /** `position` is null if the cursor has left the document. */
  didMoveCursor(document: vscode.TextDocument, position: Position | null): void {
    const textDocument = { uri: document.uri.toString(), version: document.version };
    this.notify("nanocaml/didMoveCursor", { textDocument, position });
  }

  private notify(method: string, parameters: object): void {
    if (!this.client?.isRunning()) return;
    this.client
      .sendNotification(method, parameters)
      .catch((error: unknown) => this.log.warn(String(error)));
  }

  async isRunning(): Promise<boolean> {
    await this.starting;
    return this.client?.isRunning() ?? false;
  }

  /** Whether the server runs. If not, offers to start it. */
  async isReady(): Promise<boolean> {
    if (await this.isRunning()) return true;
    void this.complain(NOT_RUNNING);
    return false;
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.stopped.fire();
    if (client?.isRunning()) {
      await client.dispose().catch((error: unknown) => this.log.warn(String(error)));
    }
  }

  private restart(): Promise<void> {
    const previous = this.starting;
    this.starting = (async () => {
      await previous;
      await this.stop();
      try {
        this.client = this.connect(await findBinary(this.context));
        await this.client.start();
      } catch (error) {
        const reason = error instanceof Error ? error.message : String(error);
        void this.complain(`The NanoCaml server cannot start: ${reason}`);
      }
    })();
    return this.starting;
  }

  private connect(command: string): lsp.LanguageClient {
    const executable = { command, args: ["lsp"], options: { cwd: homedir() } };
    const client = new lsp.LanguageClient("nanocaml", "NanoCaml", executable, {
      documentSelector: EDITABLE_SCHEMES.map((scheme) => ({ language: LANGUAGE, scheme })),
      outputChannel: this.log,
      traceOutputChannel: traceChannel(this.log),
      initializationOptions: vscode.workspace.getConfiguration("nanocaml"),
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          this.stopped.fire();
          void this.complain("The NanoCaml server stopped unexpectedly.");
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
      middleware: {
        provideHover: async (document, position, token, next) => {
          const hover = await next(document, position, token);
          if (hover) linkByCommand(hover, document);
          return hover;
        },
        provideOnTypeFormattingEdits: async (document, position, key, options, token, next) => {
          const { version } = document;
          const { line } = position;
          const typed = document.getText(new vscode.Range(position.with(line, 0), position));
          const isAtFirstWord = /^\s*\S* ?$/.test(typed);
          let edits: vscode.TextEdit[] = [];
          let isLeftToUs = false;
          try {
            edits = (await next(document, position, key, options, token)) ?? [];
            // VS Code would add the spaces after a cursor that has a space after it.
            const rest = document.getText(new vscode.Range(position, position.translate(0, 1)));
            isLeftToUs = edits.length > 0 && typed.trim() === "" && /^\s/.test(rest);
          } finally {
            this.keyAnswered.fire({ document, version, line, isAtFirstWord, isLeftToUs, edits });
          }
          return isLeftToUs ? [] : edits;
        },
        provideCodeActions: async (document, range, context, token, next) => {
          const actions = await next(document, range, context, token);
          for (const action of actions ?? []) {
            if (action instanceof vscode.CodeAction) selectHoleAfter(action, document);
          }
          return actions;
        },
        provideCodeLenses: async (document, token, next) => {
          const lenses = await next(document, token);
          if (setting("results") === "lens") return lenses;
          return lenses?.filter((lens) => lens.command?.command !== "nanocaml.evaluate");
        },
      },
    });
    client.registerFeature(OWN_CAPABILITIES);
    client.onNotification("nanocaml/didRun", (revision: Revision) => {
      const document = documentAt(revision);
      if (document) this.ran.fire(document);
    });
    client.onNotification("nanocaml/didEvaluate", (evaluation: Evaluation) => {
      const document = documentAt(evaluation);
      if (document) this.evaluated.fire([document, evaluation]);
    });
    client.onNotification("nanocaml/showView", (wanted: ShowView) => {
      const document = documentAt(wanted);
      if (document) this.viewWanted.fire([document, wanted]);
    });
    return client;
  }

  private async complain(message: string): Promise<void> {
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Restart", "Settings", "Show Log");
    if (choice === "Restart") await this.restart();
    if (choice === "Show Log") this.log.show();
    if (choice === "Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "nanocaml.server");
    }
  }
}

const OWN_CAPABILITIES: lsp.StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      nanocaml: { drawsResults: true, drawsSemantics: true, reportsCursor: true },
    };
  },
  initialize: () => undefined,
  clear: () => undefined,
  getState: () => ({ kind: "static" }),
};

function documentAt({ uri, version }: Partial<Revision>): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(
    (document) =>
      document.uri.toString() === uri && document.version === (version ?? document.version),
  );
}
