// Finds the server's binary, and checks that it is one.

import { execFile } from "node:child_process";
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
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    problem = isMissing ? "does not exist" : "does not run";
  }
  throw new Error(`${path} ${problem}. ${advice}`);
}
