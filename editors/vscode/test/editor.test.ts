// Values, closures and scopes in the editor.

import assert from "node:assert/strict";
import { session } from "./session.ts";
import { eventually, shows } from "./student.ts";

const CLOSURE = "let d = 2 in let f = fun x -> x + d in let d = 1 in f 2\n";

const MARKUP = "``` [a](b) <b>c</b> $(bug)";

const test = session({
  files: {
    "closure.ncaml": CLOSURE,
    "link.ncaml": CLOSURE,
    "fix.ncaml": "let fact n = if n = 0 then 1 else n * fact (n - 1)\nlet six = fact 3\n",
    "lens.ncaml": `let all =\n  print_string "made";\n  let rec up n = if n > 60 then [] else n :: up (n + 1) in up 1\n`,
    "evaluate.ncaml": 'let s = "é" let a = 2 * 3 + 4\n',
    "scope.ncaml": "let x = 1 in x + (let x = 2 in x) + x\n",
    "dead.ncaml": "if true then 1\nelse 2\n",
    "colours.ncaml": "let f far = fun near -> near + far + nope\n",
    "loop.ncaml": "(fun x -> x x) (fun x -> x x)\n",
    "hints.ncaml": "let double n = n + n\nlet four = let l = [4] in l\n",
    "markup.ncaml": `(** ${MARKUP.replace("[a]", "*a* ")} *)\nlet text = print_string "\\027[1m'</style>"; "${MARKUP}"\n`,
    "function.ncaml": "let d = 2\nlet f x = x + d\n",
    "notes.md": "```nanocaml\nlet λ (* note *) 12\n```\n\nlet\n",
  },
});

test("a closure's hover and the lens follow an edit", async (student) => {
  await student.open("closure.ncaml");
  await shows(student.lenses, ["4 : int"]);
  await student.goTo(1, 53);
  await student.hover("captures d = 2");
  await student.goTo(1, 9, 1);
  await student.page.keyboard.type("7");
  await shows(student.lenses, ["9 : int"]);
  await student.goTo(1, 53);
  await student.hover("captures d = 7");
});

test("a hover's link goes to the captured binding", async (student) => {
  await student.open("link.ncaml");
  await student.goTo(1, 53);
  await student.hover("captures d = 2");
  await student.hovered.getByText("line 1").first().click();
  await student.isAt(1, 5);
});

test("a function's lens has its type and what it captured", async (student) => {
  await student.open("function.ncaml");
  await student.lenses.getByText(/^f : int -> int\s+\{captures d = 2\}$/).waitFor();
});

test("a program's text stays text in lenses, output and hovers", async (student) => {
  await student.open("markup.ncaml");
  await student.seesInline([String.raw`printed "\027[1m'</style>"`]);
  assert.ok((await student.lenses.innerText()).replaceAll("\u200b", "").includes(MARKUP));
  await student.goTo(2, 6);
  await student.hover(`"${MARKUP}"`);
  await student.hovered.getByText("``` *a* (b) <b>c</b> $(bug)").waitFor();
  const markup = student.hovered.locator(".rendered-markdown").locator("a, b, em, .codicon");
  assert.equal(await markup.or(student.lenses.locator(".codicon")).count(), 0);
});

test("a quick fix removes its diagnostic", async (student) => {
  await student.open("fix.ncaml");
  await student.editor.locator(".squiggly-error").first().waitFor();
  await student.goTo(1, 40);
  await student.hover("`fact` is not defined here");
  await student.page.keyboard.press("Escape");
  await student.act("rec");
  await student.lenses.getByText("six : int = 6").waitFor();
  await shows(student.editor.locator(".squiggly-error"), []);
});

test("the output follows the phrase, and a lens click gives the whole value", async (student) => {
  await student.open("lens.ncaml");
  await student.seesInline(['printed "made"']);
  assert.doesNotMatch(await student.lenses.innerText(), /printed|60/);
  await student.lenses.click();
  await student.page.locator(".panel .view-lines", { hasText: /60\].*printed:.*made/ }).waitFor();
  await student.run("View: Toggle Panel Visibility");
});

test("Shift+Enter shows the selection's value inline, until an edit", async (student) => {
  await student.open("evaluate.ncaml");
  await student.goTo(1, 21, 5);
  await student.page.keyboard.press("Shift+Enter");
  await student.seesInline(["⇒ 6 : int"]);
  await student.page.keyboard.type("1");
  await student.seesInline([]);
});

test("the scope is shaded, but for its holes", async (student) => {
  await student.open("scope.ncaml");
  await student.goTo(1, 5);
  await student.seesShaded("scopeBackground", ["x + (let x = 2 in", ") + x"]);
  await student.goTo(1, 10);
  await student.seesShaded("scopeBackground", []);
});

test("code that never ran is marked in the gutter", async (student) => {
  await student.open("dead.ncaml");
  const mark = student.editor.locator(".glyph-margin-widgets [class*=TextEditorDecorationType]");
  await eventually(async () => {
    const line = await student.editor.locator(".view-line", { hasText: "else" }).boundingBox();
    assert.equal((await mark.boundingBox())?.y, line?.y);
  });
});

test("an endless loop offers to run longer", async (student) => {
  await student.open("loop.ncaml");
  await student.lenses.getByText("Run longer").waitFor();
});

test("captured and unbound variables stand out", async (student) => {
  await student.open("colours.ncaml");
  const colourOf = (name: string) =>
    student.editor
      .locator(".view-line span span", { hasText: name })
      .last()
      .evaluate((span) => getComputedStyle(span).color);
  await eventually(async () => {
    const colours = await Promise.all(["near", "far", "nope"].map(colourOf));
    assert.equal(new Set(colours).size, 3, colours.join());
  });
});

test("a fenced block in Markdown is highlighted", async (student) => {
  await student.open("notes.md");
  const tokens = (line: number) =>
    student.editor.locator(".view-line").nth(line).locator("span span");
  await eventually(async () => {
    const classes = await tokens(1).evaluateAll((spans) =>
      spans.map((span) => span.getAttribute("class")),
    );
    assert.equal(new Set(classes).size, 4, "a keyword, a space, a comment and a number");
    assert.notEqual(await tokens(4).getAttribute("class"), classes[0]);
  });
});

test("hints show the types that no lens does, or all or none", async (student) => {
  const lines = student.editor.locator(".view-line", { hasText: "let" });
  await student.open("hints.ncaml");
  await eventually(async () =>
    assert.match(await lines.last().innerText(), /let\sfour\s=.*int\slist/),
  );
  await shows(lines.first(), ["let double n = n + n"]);
  await student.configure({ "nanocaml.inlayHints.types": true });
  await lines.first().filter({ hasText: "int" }).waitFor();
  await student.configure({ "nanocaml.inlayHints.types": false });
  await shows(lines, ["let double n = n + n", "let four = let l = [4] in l"]);
});
