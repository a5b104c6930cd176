// One program under every semantics: a column for each scope, and a row for each strategy.

import type { Comparison, Options, Run } from "../protocol";
import { type Drawing, element, sentence, wish } from "./dom";

const ORDERS: Record<string, string> = { left: "left to right", right: "right to left" };

export function drawComparison(
  { runs, differences, error }: Comparison,
  options: Options,
): Drawing {
  if (error && runs.every((run) => run.error))
    return { tools: [], body: [sentence("error", error.message)] };
  const distinct = (key: "scope" | "strategy") => [...new Set(runs.map((run) => run[key]))];
  const scopes = distinct("scope");

  /** The two orders share an entry where they agree. */
  function cell(scope: string, strategy: string): HTMLElement {
    const orders = runs.filter((run) => run.scope === scope && run.strategy === strategy);
    const agree = new Set(orders.map((run) => run.summary)).size === 1;
    return element(
      "td",
      "",
      ...(agree ? orders.slice(0, 1) : orders).map((run) => entry(run, !agree)),
    );
  }

  function entry(run: Run, namesOrder: boolean): HTMLElement {
    const { scope, strategy, order } = run;
    const rules = `${run.rules.toLocaleString("en")} ${run.rules === 1 ? "rule" : "rules"}`;
    const made = element(
      "button",
      run.differs ? "run differs" : "run",
      run.error ? sentence("failure", run.summary) : element("code", "", run.summary),
      element("span", "faint", namesOrder ? `${ORDERS[order] ?? order} · ${rules}` : rules),
    );
    made.addEventListener("click", () =>
      wish({
        kind: "show",
        view: "derive",
        options: { ...options, settings: { scope, strategy, order, model: "env", eta: "off" } },
      }),
    );
    return made;
  }

  const table = element(
    "table",
    "",
    element(
      "tr",
      "",
      element("th", ""),
      ...scopes.map((scope) => element("th", "", `${scope} scope`)),
    ),
    ...distinct("strategy").map((strategy) =>
      element(
        "tr",
        "",
        element("th", "", `by ${strategy}`),
        ...scopes.map((scope) => cell(scope, strategy)),
      ),
    ),
  );
  const verdicts = differences.length > 0 ? differences : ["All of them agree."];
  const body = element(
    "div",
    "scroller",
    error && sentence("error", error.message),
    table,
    ...verdicts.map((verdict) => sentence("verdict", verdict)),
    sentence("notice", "Click a result to see its derivation."),
  );
  return { tools: [], body: [body] };
}
