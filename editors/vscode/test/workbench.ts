// Real VS Code, as code-server in Chromium, with the packaged extension installed.
// `cargo xtask test-editors` installs them and sets the variables that say where they are.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Browser, chromium, type Page } from "playwright-core";

export const PATIENCE_MS = Number(process.env.NANOCAML_TEST_PATIENCE_MS ?? 90_000);

/** These keep the workbench offline and free of welcomes. The editor has its defaults. */
export const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "chat.disableAIFeatures": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.useModal": "off",
  "files.autoSave": "off",
  "editor.fontFamily": "DejaVu Sans Mono",
};

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export interface Options {
  files: Record<string, string>;
  /** Does more to the workspace's folder before it is opened. */
  prepare?: (workspace: string) => void;
  /** What another extension that is installed contributes. */
  otherExtension?: object;
  isTrusted?: boolean;
  viewport?: { width: number; height: number };
  scale?: number;
}

export interface Workbench {
  page: Page;
  /** The folder that holds the workspace, the settings and the extensions. */
  home: string;
  stop: () => Promise<void>;
}

export async function startWorkbench(options: Options): Promise<Workbench> {
  const home = mkdtempSync(join(tmpdir(), "nanocaml-"));
  const workspace = join(home, "lessons");
  for (const folder of ["lessons/.vscode", "user/User"]) {
    mkdirSync(join(home, folder), { recursive: true });
  }
  for (const [name, text] of Object.entries(options.files)) {
    writeFileSync(join(workspace, name), text);
  }
  options.prepare?.(workspace);
  if (options.otherExtension) installOther(home, options.otherExtension);
  writeFileSync(join(home, "user/User/settings.json"), JSON.stringify(QUIET_SETTINGS));

  const server = startCodeServer(home, options.isTrusted ?? true);
  let browser: Browser | undefined;
  async function stop(): Promise<void> {
    await browser?.close();
    if (server.pid !== undefined && server.exitCode === null) {
      process.kill(-server.pid, "SIGKILL");
      await once(server, "exit");
    }
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }

  try {
    const address = await addressOf(server);
    browser = await chromium.launch({ executablePath: required("CHROMIUM"), args: OFFLINE });
    const page = await browser.newPage({
      viewport: options.viewport ?? { width: 1400, height: 800 },
      deviceScaleFactor: options.scale ?? 1,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}?folder=${workspace}`, { timeout: 180_000 });
    await page
      .locator(".explorer-folders-view .monaco-list-row")
      .first()
      .waitFor({ timeout: 180_000 });
    return { page, home, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function installOther(home: string, contributes: object): void {
  const folder = join(home, "extensions/test.other-1.0.0");
  const manifest = {
    name: "other",
    publisher: "test",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    contributes,
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
}

function startCodeServer(home: string, isTrusted: boolean): ChildProcess {
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    EXTENSIONS_GALLERY: "{}",
  };
  const command = [
    required("CODE_SERVER"),
    `--user-data-dir=${join(home, "user")}`,
    `--extensions-dir=${join(home, "extensions")}`,
  ];
  execFileSync(process.execPath, [...command, "--install-extension", required("VSIX")], { env });
  command.push(
    "--bind-addr=127.0.0.1:0",
    "--auth=none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-getting-started-override",
    "--disable-proxy",
    ...(isTrusted ? ["--disable-workspace-trust"] : []),
  );
  // Its own process group lets one signal end the extension host and the server too.
  return spawn(process.execPath, command, {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
}

async function addressOf(server: ChildProcess): Promise<string> {
  if (server.stdout) {
    for await (const line of createInterface(server.stdout)) {
      const address = /HTTP server listening on (\S+)/.exec(line)?.[1];
      if (address) {
        setImmediate(() => server.stdout?.resume());
        return address;
      }
    }
  }
  throw new Error("code-server ended before it listened");
}

function required(name: string): string {
  const value = process.env[`NANOCAML_${name}`];
  if (!value) throw new Error(`NANOCAML_${name} is not set; run \`cargo xtask test-editors\``);
  return value;
}
