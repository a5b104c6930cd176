// Starting, stopping and choosing the server, in a workspace that is not trusted.

import assert from "node:assert/strict";
import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { session } from "./session.ts";
import { eventually, shows } from "./student.ts";

const test = session({
  isTrusted: false,
  files: {
    ".vscode/settings.json": JSON.stringify({ "nanocaml.server.path": "./other-server" }),
    "answer.ncaml": "6 * 7\n",
    "order.ml": "let _ = (print_int 1, print_int 2)\n",
  },
});

/** The process whose program is inside `home`, which only the extension's server is. */
function serverProcess(home: string): number {
  const found = readdirSync("/proc").find((id) => {
    try {
      return readlinkSync(`/proc/${id}/exe`).startsWith(join(home, "extensions"));
    } catch {
      return false;
    }
  });
  assert.ok(found, "the server is not running");
  return Number(found);
}

test("an untrusted workspace works, but cannot choose the server", async (student, { home }) => {
  const trace = join(home, "other-server-ran");
  writeFileSync(join(home, "lessons/other-server"), `#!/bin/sh\n: > ${trace}\n`, { mode: 0o755 });
  await student.page.locator(".statusbar").getByText("Restricted Mode").waitFor();
  await student.open("answer.ncaml");
  await shows(student.lenses, ["42 : int"]);
  assert.equal(existsSync(trace), false);
});

test("a crashed server is reported, and restarts", async (student, { home }) => {
  await student.open("answer.ncaml");
  await shows(student.lenses, ["42 : int"]);
  process.kill(serverProcess(home), "SIGKILL");
  await student.notification("stopped unexpectedly").getByText("Restart").click();
  await student.goTo(1, 1);
  await student.page.keyboard.type("1");
  await student.page.keyboard.press("ArrowDown");
  await shows(student.lenses, ["112 : int"]);
});

test("an unsaved buffer works, with indentation, comments and links", async (student) => {
  await student.run("NanoCaml: New NanoCaml File");
  await student.editor.and(student.page.locator('.focused[data-uri^="untitled"]')).waitFor();
  await student.page.keyboard.type("let two =\n1 + 1\n");
  await shows(student.lenses, ["two : int = 2"]);
  await student.page.keyboard.type("let get _ = two ");
  await student.goTo(3, 8);
  await student.hover("captures two = 2");
  await student.hovered.getByText("line 1").click();
  await student.isAt(1, 5);
  await student.goTo(2, 3);
  await student.page.keyboard.press("Control+/");
  await student.editor.locator(".view-line", { hasText: /^\s\s\(\*\s1\s\+\s1\s+\*\)/ }).waitFor();
});

test(".ml files are served unless the setting says no", async (student) => {
  await student.open("order.ml");
  await student.seesInline(['printed "21"']);
  await student.configure({ "nanocaml.ocamlFiles": true, "nanocaml.results": "inline" });
  await student.seesInline(['((), ()) : unit * unit  ·  printed "21"']);
  await shows(student.lenses, []);
  await student.configure({ "nanocaml.ocamlFiles": false });
  await shows(student.language, ["Plain Text"]);
  await student.seesInline([]);
  await student.configure({});
  await shows(student.language, ["NanoCaml"]);
});

test("the trace setting alone logs the messages", async (student, { home }) => {
  await student.open("answer.ncaml");
  await student.configure({ "nanocaml.trace.server": "messages" });
  await student.goTo(1, 2);
  await student.hover("int");
  await eventually(() => {
    const logs = readdirSync(join(home, "user/logs"), { recursive: true, encoding: "utf8" });
    const ours = logs.filter((path) => path.endsWith("NanoCaml Server.log"));
    const text = ours.map((path) => readFileSync(join(home, "user/logs", path), "utf8")).join();
    assert.match(text, /Sending request 'textDocument\/hover/);
  });
  await student.page.keyboard.press("Escape");
  await student.configure({});
});

test("a wrong or missing server is explained", async (student, { home }) => {
  const other = join(home, "lessons/other-server");
  writeFileSync(other, "#!/bin/sh\n", { mode: 0o755 });
  await student.open("answer.ncaml");
  await student.run("Workspaces: Manage Workspace Trust");
  await student.page.locator(".workspace-trust-editor").getByText("Trust", { exact: true }).click();
  await student.open("answer.ncaml");
  const wrong = student.notification("other-server is not a NanoCaml server");
  await wrong.waitFor();
  writeFileSync(other, "#!/bin/sh\necho 'version GLIBC_2.35 not found' >&2\nexit 1\n");
  await wrong.getByText("Restart").click();
  const unloadable = student.notification("does not run: version GLIBC_2.35 not found");
  await unloadable.waitFor();
  rmSync(other);
  // VS Code shows at most three new notifications in 800 ms.
  await setTimeout(1000);
  await unloadable.getByText("Restart").click();
  await student.notification("other-server does not exist").waitFor();
});
