// Takes the screenshots: `cargo xtask screenshots` for those in the docs, `--gallery` for all.

import { join } from "node:path";
import { parseArgs } from "node:util";
import { Student } from "./student.ts";
import { startWorkbench } from "./workbench.ts";

/** Each theme's name, and the class that it gives the workbench. */
const THEMES = {
  dark: ["Dark Modern", "vs-dark"],
  light: ["Light Modern", "vs"],
  contrast: ["Default High Contrast", "hc-black"],
  "contrast-light": ["Default High Contrast Light", "hc-light"],
} as const;

interface Scene {
  /** The theme in which the docs show it, if they do. */
  inDocs?: keyof typeof THEMES;
  crop?: { width: number; height: number };
  program: string;
  pose: (student: Student) => Promise<void>;
}

const SCENES: Record<string, Scene> = {
  closure: {
    crop: { width: 800, height: 440 },
    inDocs: "dark",
    program: `let d = 2
let f = fun x -> x + d
let d = 1

let rec fact n =
  if n < 0 then failwith "negative"
  else if n = 0 then 1
  else n * fact (n - 1)
let () = print_int (fact 5)




let sum = f 2 + fact 3
`,
    async pose(student) {
      await student.goTo(14, 17, 6);
      await student.page.keyboard.press("Shift+Enter");
      await student.seesInline(['printed "120"', "⇒ 6 : int"]);
      await student.goTo(14, 11);
      // The first lens stands above the first line, and so out of view after a jump.
      await student.page.keyboard.press("Alt+PageUp");
      await student.hover("captures");
    },
  },
  scope: {
    program: `let x = 1 in
let add = fun y -> x + y + z in
let twice = (let x = 2 in add x) in
x + twice
`,
    async pose(student) {
      await student.goTo(1, 5);
      await student.editor.locator(".squiggly-error").first().waitFor();
    },
  },
  derivation: {
    inDocs: "light",
    program: `(* nanocaml: notation=cs6848 *)

let d = 2 in
let f = fun x -> x + d in
let d = 1 in
f 2
`,
    async pose(student) {
      await student.goTo(6, 1);
      await student.run("NanoCaml: Show Derivation");
      await student.run("Decrease Editor Width");
      await student.run("Decrease Editor Width");
      await student.panel.locator(".judgement", { hasText: "x + d ▷" }).last().hover();
      await student.seesShaded("pointerBackground", ["x + d"]);
    },
  },
  recursion: {
    program: "let rec fact n =\n  if n = 0 then 1\n  else n * fact (n - 1)\n;;\nfact 3\n",
    async pose(student) {
      await student.goTo(5, 1);
      await student.run("NanoCaml: Show Derivation");
      await student.panel.locator(".judgement").last().waitFor();
    },
  },
  stuck: {
    program: "let f x = x + true in\n1 + f 2\n",
    async pose(student) {
      await student.run("NanoCaml: Show Derivation");
      await student.panel.locator(".failing").waitFor();
    },
  },
  steps: {
    crop: { width: 1200, height: 340 },
    inDocs: "dark",
    program:
      "(* nanocaml: strategy=normal *)\n\n(λm n f. m (n f))\n  (λf x. f (f x))\n  (λf x. f (f x))\n",
    async pose(student) {
      await student.goTo(3, 1);
      await student.run("NanoCaml: Step Through");
      await student.panel.getByText("Next →").click({ clickCount: 3 });
    },
  },
  environment: {
    inDocs: "dark",
    program: `let counter start =
  let count = ref start in
  fun () -> incr count; !count

let tick = counter 0
let same = tick
let other = counter 10
let two = tick (); same ()
`,
    async pose(student) {
      await student.goTo(8, 5);
      await student.run("NanoCaml: Show Environment");
      await student.panel.locator(".arrows .line[d]").first().waitFor({ state: "attached" });
    },
  },
  compare: {
    crop: { width: 1200, height: 460 },
    inDocs: "light",
    program: "let d = 2 in\nlet f = fun x -> x + x + d in\nlet d = 1 in\nf (print_int 0; 2)\n",
    async pose(student) {
      await student.run("NanoCaml: Compare Semantics");
      await student.panel.locator("table").waitFor();
    },
  },
  switch: {
    program: "1 + 1\n",
    async pose(student) {
      await student.run("NanoCaml: Switch Semantics…");
      await student.page.getByText("scope = dynamic").waitFor();
    },
  },
  walkthrough: {
    program: "1 + 1\n",
    async pose(student) {
      await student.run("Welcome: Open Walkthrough...");
      await student.pick("Get Started with NanoCaml");
      await student.page.locator(".getting-started-step.expanded").waitFor();
    },
  },
};

const VIEWPORT = { width: 1200, height: 660 };

/** Only the frame around the editor differs from the defaults. */
const LAYOUT = {
  "workbench.activityBar.location": "hidden",
};

const { values, positionals } = parseArgs({
  options: { out: { type: "string", default: "." }, gallery: { type: "boolean" } },
  allowPositionals: true,
});
const workbench = await startWorkbench({
  files: Object.fromEntries(
    Object.entries(SCENES).map(([name, scene]) => [`${name}.ncaml`, scene.program]),
  ),
  viewport: VIEWPORT,
  scale: values.gallery ? 1 : 1.5,
});
try {
  const { page } = workbench;
  const student = new Student(page);
  for (const [theme, [name, className]] of Object.entries(THEMES)) {
    const scenes = Object.entries(SCENES).filter(
      ([title, it]) =>
        (values.gallery ?? it.inDocs === theme) && `${title}-${theme}`.match(positionals[0] ?? ""),
    );
    if (scenes.length === 0) continue;
    await student.configure({ ...LAYOUT, "workbench.colorTheme": name });
    await page.locator(`.monaco-workbench.${className}`).waitFor();
    for (const [title, scene] of scenes) {
      await student.open(`${title}.ncaml`);
      await student.run("View: Toggle Primary Side Bar Visibility");
      await student.lenses.first().waitFor();
      await scene.pose(student);
      const path = join(values.out, values.gallery ? `${title}-${theme}.png` : `${title}.png`);
      const top = (await page.locator(".part.editor").boundingBox())?.y ?? 0;
      await page.screenshot({ path, clip: { x: 0, y: top, ...(scene.crop ?? VIEWPORT) } });
      console.log(path);
      await page.keyboard.press("Escape");
      await student.run("View: Close All Editors");
      await student.run("View: Toggle Primary Side Bar Visibility");
    }
  }
} finally {
  await workbench.stop();
}
