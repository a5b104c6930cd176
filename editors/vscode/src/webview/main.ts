// The Semantics panel's page: the tabs, and the view that they choose.

import type { Display } from "../messages";
import type { View } from "../protocol";
import { drawComparison } from "./comparison";
import { drawDerivation } from "./derivation";
import { button, type Drawing, element, fill, linkToSource, sentence, toggle, wish } from "./dom";
import { drawEnvironment } from "./environment";
import { drawSteps } from "./steps";
import "./main.css";

const TABS: [View, string][] = [
  ["derive", "Derivation"],
  ["step", "Steps"],
  ["environment", "Environment"],
  ["compare", "Compare"],
];

const MAX_PROBLEMS = 3;

const header = element("header", "");
const toolbar = element("div", "toolbar");
const main = element("main", "");
document.body.append(header, toolbar, main);

let drawing: Drawing | undefined;
/** The same answer is not drawn again, which keeps the user's folds and place. */
let drawn = "";

window.addEventListener("message", ({ data }: MessageEvent<Display>) => {
  drawHeader(data);
  const { content, options } = data;
  const identity = JSON.stringify(
    [content, options.settings, options.library, options.hideRoutine, options.choices],
    (key, value: unknown) => (key === "version" ? undefined : value),
  );
  if (identity === drawn) return;
  drawn = identity;
  wish({ kind: "point", range: null });
  drawing = draw(data);
  const isUnreached = "answer" in content && content.answer.reached === false;
  const caveat = "The program never came here, so local variables have no values.";
  fill(toolbar, drawing.tools);
  fill(main, [isUnreached && sentence("notice", caveat), ...problems(data), ...drawing.body]);
  drawing.settle?.();
});

window.addEventListener("keydown", (event) => {
  const action = drawing?.keys?.[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

wish({ kind: "ready" });

/** Each view but the environment draws the answer's own error in its place. */
function problems({ content }: Display): HTMLElement[] {
  if (!("answer" in content)) return [];
  const { problems, error } = content.answer;
  const drawn = content.view === "environment" ? undefined : error?.message;
  return problems
    .filter(({ message }) => message !== drawn)
    .slice(0, MAX_PROBLEMS)
    .map(({ severity, message }) => sentence(severity === "error" ? "error" : "notice", message));
}

function draw({ content, options }: Display): Drawing {
  if ("notice" in content) return { tools: [], body: [sentence("notice", content.notice)] };
  switch (content.view) {
    case "derive":
      return drawDerivation(content.answer, options);
    case "step":
      return drawSteps(content.answer, options);
    case "environment":
      return drawEnvironment(content.answer);
    case "compare":
      return drawComparison(content.answer, options);
  }
}

function drawHeader({ content, options, place, isPinned }: Display): void {
  const tabs = TABS.map(([view, name]) => {
    const fresh = { ...options, choices: [], settings: undefined };
    const tab = button(name, "", () => wish({ kind: "show", view, options: fresh }));
    tab.role = "tab";
    tab.ariaSelected = String(view === content.view);
    return tab;
  });
  const list = element("nav", "", ...tabs);
  list.role = "tablist";
  const pin = toggle("Pin", "Stay on this code when the cursor moves", isPinned, () =>
    wish({ kind: "togglePin" }),
  );
  const focused = [...header.querySelectorAll("button")].findIndex(
    (it) => it === document.activeElement,
  );
  const range = "answer" in content ? content.answer.range : null;
  fill(header, [list, linkToSource(element("span", "place", place), range), pin]);
  [...tabs, pin][focused]?.focus();
}
