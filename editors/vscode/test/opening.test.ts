// Which files are served, beside another OCaml extension and in a git repository.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { session } from "./session.ts";
import { shows } from "./student.ts";

const test = session({
  files: { "one.ml": "let one = 1\n", "two.ml": "let two = 2\n", "old.ncaml": "let old = nope\n" },
  otherExtension: { languages: [{ id: "ocaml", aliases: ["OCaml"], extensions: [".ml"] }] },
  prepare(cwd) {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
    for (const command of [["init"], ["add", "."], [...identity, "commit", "-m", "Start"]]) {
      execFileSync("git", command, { cwd, stdio: "ignore" });
    }
    writeFileSync(join(cwd, "old.ncaml"), "let recent = 3\n");
  },
});

test("another extension keeps .ml files, until one click that is offered once", async (student) => {
  const offer = student.notification("Another extension opens .ml files");
  await student.open("one.ml");
  await offer.waitFor();
  await shows(student.language, ["OCaml"]);
  await offer.getByText("Use NanoCaml", { exact: true }).click();
  await shows(student.lenses, ["one : int = 1"]);
  await student.configure({});
  await student.open("two.ml");
  await shows(student.language, ["OCaml"]);
  await student.open("old.ncaml");
  await shows(student.lenses, ["recent : int = 3"]);
  assert.equal(await offer.count(), 0);
});

test("the copy of a file that git keeps is not run", async (student) => {
  await student.open("old.ncaml");
  await student.run("Git: Open File (HEAD)");
  await student.editor.locator(".view-line", { hasText: "nope" }).waitFor();
  await student.goTo(1, 1);
  await student.page.keyboard.press("Shift+Enter");
  await student.notification("does not run a read-only copy").waitFor();
  await shows(student.lenses.or(student.editor.locator(".squiggly-error")), []);
});
