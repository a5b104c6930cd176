// The language client traces messages only while its channel is at the level Trace. This view of the
// log is at that level whenever the setting asks for a trace.

import * as vscode from "vscode";
import { onSettingChanged, setting } from "./editors";

export function traceChannel(log: vscode.LogOutputChannel): vscode.LogOutputChannel {
  const level = () => (setting("trace.server") === "off" ? log.logLevel : vscode.LogLevel.Trace);
  const onDidChangeLogLevel = (listener: (level: vscode.LogLevel) => unknown) =>
    vscode.Disposable.from(
      log.onDidChangeLogLevel(() => listener(level())),
      onSettingChanged("trace.server", () => listener(level())),
    );
  return Object.create(log, {
    logLevel: { get: level },
    onDidChangeLogLevel: { value: onDidChangeLogLevel },
    trace: { value: (message: string) => log.info(message) },
  }) as vscode.LogOutputChannel;
}
