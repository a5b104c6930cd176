// Single keys do what they say, and a slip shows when the typing stops.

import assert from "node:assert/strict";
import { session } from "./session.ts";
import { eventually, shows } from "./student.ts";
import { typeByHand } from "./typist.ts";

const test = session({
  files: {
    "keys.ml": "",
    "slip.ml": "",
    "phrase.ml": "",
    "list.ml": "",
    "cases.ml": "",
    "paste.ml": "",
  },
});

/** What is typed, and the text that it gives if that is different. */
const KEYS = [
  ["(* todo", "(* todo *)"],
  ["(** todo", "(** todo *)"],
  ["(*todo", "(*todo *)"],
  ['(* a * (b) "c" (* d *) *)'],
  ["(*tight*)"],
  ["(* one\n   two *)"],
  ["let times = ( * )"],
  [String.raw`let all = ['"'; '('; '['; '{'; '\"'; ')']`],
  ['let s = ("(" ^ "[" ^ {|{|})'],
  ["let a = [|1; 2|]"],
  ['let f () =\n  "a\nb"'],
  ["let x = succ (1", "let x = succ (1)"],
  ["let l = [\n  1;\n  2;\n]"],
  ["let n = (1\n         + 2)"],
  ["type 'a t = Node of 'a\n"],
  ["let name = 1\nlet rec go n\n", "let name = 1\nlet rec go n\n    "],
  ["let f init =\n  let x = 1 in\n", "let f init =\n  let x = 1 in\n  "],
  ["let f double =\n  while true do\n", "let f double =\n  while true do\n    "],
  ["let f () =\n  try\n", "let f () =\n  try\n    "],
];

test("no key corrupts the code", async (student, workbench) => {
  await student.openServed("keys.ml");
  for (const [keys = "", expected = keys] of KEYS) {
    // The suggestions get time to open before each Enter.
    await typeByHand(
      student,
      keys,
      keys
        .split("\n")
        .map((line) => line.trim())
        .slice(-2, -1),
    );
    await student.saves(workbench, "keys.ml", expected);
    await student.page.keyboard.press("Control+a");
    await student.page.keyboard.press("Delete");
  }
});

test("Enter still accepts a suggestion for half a name", async (student, workbench) => {
  await student.openServed("list.ml");
  await typeByHand(student, "let r = List.fold_l");
  await student.editor.locator(".suggest-widget .focused", { hasText: "fold_left" }).waitFor();
  await student.page.keyboard.press("Enter");
  await student.saves(workbench, "list.ml", "let r = List.fold_left");
});

test("a slip shows in a pause, and stays while the typing goes on", async (student) => {
  await student.openServed("slip.ml");
  const squiggle = student.editor.locator(".squiggly-error");
  await typeByHand(student, "let x = nope +");
  await student.page.keyboard.type("1");
  const start = Date.now();
  await student.page.waitForFunction(() => document.querySelector(".squiggly-error"));
  console.log(`the slip showed ${Date.now() - start} ms after the last key`);
  const glances = await typeByHand(student, " + 2 + 3");
  assert.ok(glances.every((it) => it.hasError));
  await eventually(async () => assert.equal(await squiggle.count(), 1));
});

test("Shift+Enter at a phrase's end evaluates the phrase, until Escape", async (student) => {
  await student.openServed("phrase.ml");
  await typeByHand(student, "let a = 4\nlet b = a + 1");
  await student.seesInline(["b : int = 5"]);
  await student.page.keyboard.press("ArrowUp");
  await shows(student.lenses, ["a : int = 4", "b : int = 5"]);
  await student.page.keyboard.press("Control+End");
  await student.page.keyboard.press("Shift+Enter");
  await student.seesInline(["⇒ b : int = 5"]);
  await student.page.keyboard.press("Escape");
  await student.seesInline([]);
});

test("the hole of a case that was added is ready to be filled", async (student, workbench) => {
  await student.openServed("cases.ml");
  await typeByHand(student, "let f o =\nmatch o with\n| Some n -> n + 1");
  await student.act("Add the missing case");
  await student.page.locator("#status\\.editor\\.selection", { hasText: "1 selected" }).waitFor();
  await student.page.keyboard.type("0");
  const expected = "let f o =\n  match o with\n  | Some n -> n + 1\n  | None -> 0";
  await student.saves(workbench, "cases.ml", expected);
});

test("code that is pasted on an indented line is indented", async (student, workbench) => {
  await student.openServed("paste.ml");
  await typeByHand(student, "let h l =\n");
  const body = "  match l with\n  | [] -> 0\n  | _ -> 1";
  await student.page.evaluate((text) => navigator.clipboard.writeText(text), body);
  await student.page.keyboard.press("Control+v");
  await student.saves(workbench, "paste.ml", `let h l =\n${body}`);
});
