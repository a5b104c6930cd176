// The Semantics panel, the status bar and the lessons.

import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import manifest from "../package.json" with { type: "json" };
import { session } from "./session.ts";
import { shows } from "./student.ts";

const CLOSURE = "let d = 2 in let f = fun x -> x + d in let d = 1 in f 2\n";

const test = session({
  files: {
    "derive.ncaml": "(1 + 2) * 4\n",
    "follow.ncaml": "let a = 1 + 1\nlet b = 2 + 2\nlet c = 3 + 3\n",
    "steps.ncaml": "(fun x -> x + 1) (2 * 3)\n",
    "lambda.ncaml": "(* nanocaml: strategy=normal *)\n(λx. a) ((λy. y) b)\n",
    "sharing.ncaml": "let cell = ref 0\nlet alias = cell\nlet get () = !cell\n",
    "compare.ncaml": CLOSURE,
    "switch.ncaml": CLOSURE,
    "comment.ncaml": `(* nanocaml: scope=dynamic *)\n${CLOSURE}`,
    "markup.ncaml": '"<img src=x><script>1</script>"\n',
    "raising.ncaml": 'failwith "`<b>a</b>` [b](c)"\n',
  },
});

test("a derivation folds, zooms, points at its source and copies as LaTeX", async (student) => {
  const { panel, page } = student;
  await student.open("derive.ncaml");
  await student.run("NanoCaml: Show Derivation");
  const judgements = panel.locator(".judgement");
  const [sum, four, whole] = ["<[], 1 + 2> ==> 3", "<[], 4> ==> 4", "<[], (1 + 2) * 4> ==> 12"];
  await shows(judgements, ["<[], 1> ==> 1", "<[], 2> ==> 2", sum, four, whole]);

  await judgements.getByText(sum).hover();
  await student.seesShaded("pointerBackground", ["1 + 2"]);
  await panel.locator(".label:enabled").first().click();
  await shows(judgements, [sum, four, whole]);

  const width = async () => (await judgements.last().boundingBox())?.width ?? 0;
  const before = await width();
  await panel.getByTitle("Zoom in").click();
  assert.ok((await width()) > before * 1.1);

  await panel.getByText("Copy as LaTeX").click();
  await page.locator(".statusbar").getByText("Copied").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /\\begin\{document\}/);
});

test("the panel follows the cursor, and edits, until it is pinned", async (student) => {
  const root = student.panel.locator(".judgement").last();
  await student.open("follow.ncaml");
  await student.run("NanoCaml: Show Derivation");
  await root.filter({ hasText: "1 + 1> ==> 2" }).waitFor();
  await student.goTo(2, 9);
  await root.filter({ hasText: "2 + 2> ==> 4" }).waitFor();

  await student.panel.getByText("Pin").click();
  await student.panel.getByRole("button", { name: "Pin", pressed: true }).waitFor();
  await student.goTo(1, 10);
  await student.page.keyboard.type("00000000000000");
  await root.filter({ hasText: "a->100000000000001], 2 + 2> ==> 4" }).waitFor();
  await student.goTo(3, 9);
  await student.panel.getByText("Pin").click();
  await root.filter({ hasText: "3 + 3> ==> 6" }).waitFor();
});

test("a code action opens the steps, which the keyboard drives", async (student) => {
  const { panel, page } = student;
  await student.open("steps.ncaml");
  await student.goTo(1, 1, 24);
  await student.act("Step through");
  await shows(panel.locator(".current .redex"), ["2 * 3"]);
  await panel.getByText("Next →").click();
  await shows(panel.locator(".current .term"), ["(fun x -> x + 1) 6"]);
  await page.keyboard.press("End");
  await shows(panel.locator(".current .term"), ["7"]);
  await page.keyboard.press("ArrowLeft");
  await shows(panel.locator(".current .redex"), ["6 + 1"]);
});

test("a click reduces any redex of a λ-term", async (student) => {
  const { panel } = student;
  await student.open("lambda.ncaml");
  await student.goTo(2, 1);
  await student.run("NanoCaml: Show Derivation");
  await panel.getByText("has no derivations").waitFor();
  await panel.getByRole("tab", { name: "Steps" }).click();
  await panel.locator(".choice .choice").click();
  await shows(panel.locator(".current .term"), ["(λx. a) b"]);
  await panel.locator(".choice").click();
  await shows(panel.locator(".current .term"), ["a"]);
});

test("the environment shows capture and sharing", async (student) => {
  const { panel } = student;
  await student.open("sharing.ncaml");
  await student.goTo(3, 5);
  await student.run("NanoCaml: Show Environment");
  await shows(panel.locator(".binding"), ["cell = loc1", "alias = loc1", "get = cl1"]);
  await shows(panel.locator(".cell > code"), ["0"]);
  assert.equal(await panel.locator(".arrows .refers .line[d]").count(), 3);
  assert.equal(await panel.locator(".arrows .captures .line[d]").count(), 1);
});

test("the semantics stand side by side, each with its derivation", async (student) => {
  const { panel } = student;
  await student.open("compare.ncaml");
  await student.run("NanoCaml: Compare Semantics");
  await shows(panel.locator("tr", { hasText: "by value" }).locator("code"), ["4", "3"]);
  await panel.getByText("The scope matters").waitFor();
  await panel.locator(".differs").first().click();
  await panel.locator(".judgement").last().filter({ hasText: "==> 3" }).waitFor();
});

test("a program's text stays text, under a strict policy", async (student) => {
  const { panel } = student;
  await student.open("markup.ncaml");
  await student.run("NanoCaml: Show Derivation");
  await panel.locator(".judgement", { hasText: "<img src=x><script>1</script>" }).waitFor();
  assert.equal(await panel.locator("main img, main script").count(), 0);
  const policy = await panel.locator("meta[http-equiv]").getAttribute("content");
  assert.match(policy ?? "", /^default-src 'none'; style-src 'nonce-\S+'; script-src 'nonce-\S+';/);
});

test("an error in the panel keeps the program's backticks", async (student) => {
  await student.open("raising.ncaml");
  await student.run("NanoCaml: Show Derivation");
  await shows(student.panel.locator(".error code"), ['Failure "`<b>a</b>` [b](c)"']);
});

test("the status bar switches the semantics", async (student) => {
  const item = student.page.locator(".statusbar-item", { hasText: "λ" });
  await student.open("switch.ncaml");
  await shows(item, ["λ lexical · by value"]);
  await item.click();
  await student.pick("scope = dynamic");
  await shows(item, ["λ dynamic · by value"]);
  await student.lenses.filter({ hasText: /^3$/ }).waitFor();
  await item.click();
  await student.pick("scope = lexical");
  await shows(student.lenses, ["4 : int"]);
});

test("a setting in the file's comment is switched there", async (student) => {
  const item = student.page.locator(".statusbar-item", { hasText: "λ" });
  await student.open("comment.ncaml");
  await shows(item, ["λ dynamic · by value"]);
  await item.click();
  await student.pick("scope = lexical");
  await student.editor.getByText("scope=lexical").waitFor();
  await shows(student.lenses, ["4 : int"]);
});

test("the walkthrough opens a lesson", async (student) => {
  await student.run("View: Join All Editor Groups");
  await student.run("Welcome: Open Walkthrough...");
  await student.pick("Get Started with NanoCaml");
  const step = student.page.locator(".getting-started-step", { hasText: "Change the rules" });
  await step.locator(".step-title").click();
  await step.getByText("Open the lesson").click();
  await student.panel.getByText("The scope matters").waitFor();
  await student.page.locator(".statusbar").getByText("dynamic · by value").waitFor();
});

test("each step of the walkthrough has its lesson and its picture", (_, { home }) => {
  const [folder = ""] = readdirSync(join(home, "extensions")).filter((it) =>
    it.startsWith("nanocaml"),
  );
  const has = (file: string) => existsSync(join(home, "extensions", folder, file));
  const steps = manifest.contributes.walkthroughs.flatMap((walkthrough) => walkthrough.steps);
  assert.notEqual(steps.length, 0);
  for (const { description, media } of steps) {
    const lesson = /openLesson\?\["([\w-]+)/.exec(decodeURIComponent(description))?.[1];
    assert.ok(has(`out/examples/${lesson ?? ""}.ncaml`) && has(media.image), description);
  }
});
