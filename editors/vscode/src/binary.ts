// Finds the server's binary, and checks that it is one.

import { execFile, type ExecFileException } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { setting } from "./editors";

/** The setting, else the binary in the extension, else the one on the PATH. */
export async function findBinary(context: vscode.ExtensionContext): Promise<string> {
  const configured = setting("server.path");
  if (typeof configured === "string" && configured.trim() !== "") {
    return check(expand(configured.trim()), "Correct or clear the setting nanocaml.server.path.");
  }
  const name = process.platform === "win32" ? "nanocaml.exe" : "nanocaml";
  const bundled = context.asAbsolutePath(`bin/${name}`);
  const advice = "Install the extension for this platform, or set nanocaml.server.path.";
  return check(existsSync(bundled) ? bundled : name, advice);
}

/** A bare name is left for the PATH, and a relative path starts at the workspace. */
function expand(path: string): string {
  if (!/[/\\]/.test(path)) return path;
  const base = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  return resolve(base, path.replace(/^~(?=[/\\])/, homedir));
}

async function check(path: string, advice: string): Promise<string> {
  let problem = "is not a NanoCaml server";
  try {
    // The working folder may be an untrusted workspace, which Windows would search.
    const options = { cwd: homedir(), timeout: 30_000 };
    const { stdout } = await promisify(execFile)(path, ["--version"], options);
    if (stdout.startsWith("nanocaml ")) return path;
  } catch (error) {
    const failure = error as ExecFileException;
    const isMissing = failure.code === "ENOENT" && !existsSync(path);
    problem = isMissing ? "does not exist" : `does not run: ${reason(failure)}`;
  }
  throw new Error(`${path} ${problem}. ${advice}`);
}

/** The loader's own words if it has any, such as "version `GLIBC_2.35' not found". */
function reason({ stderr, code, signal, killed, message }: ExecFileException): string {
  const said = stderr?.trim().split("\n").slice(0, 3).join(" ").slice(0, 500);
  if (said) return said.replace(/\.$/, "");
  if (code === "ENOENT") return "the loader that it names is missing, so it is for another system";
  if (code === "EACCES") return "there is no permission to run it";
  if (killed) return "it did not answer in time";
  if (signal) return `it was ended by ${signal}`;
  return typeof code === "number" ? `it ended with status ${code}` : message;
}
