// A derivation as a proof tree that folds and zooms.

import type { Derivation, Options, Proof } from "../protocol";
import {
  button,
  type Child,
  type Drawing,
  element,
  fill,
  linkToSource,
  sentence,
  toggle,
  wish,
} from "./dom";
import { Viewport } from "./viewport";

/** A tree first opens as far as it fits at this zoom. */
const FIRST_ZOOM = 0.8;
const MAX_FIRST_RULES = 80;
const MAX_UNFOLDED_RULES = 2000;

export function drawDerivation({ tree, error }: Derivation, options: Options): Drawing {
  const failure = error && sentence("error", error.message);
  if (tree.judgement === null) {
    return {
      tools: [],
      body: [failure ?? sentence("notice", "There is nothing to evaluate here.")],
    };
  }
  const legend = new Map(tree.legend.map(({ name, text }) => [name, text]));
  const root = new Inference(tree, legend);
  const viewport = new Viewport(root.element);

  function unfoldAll(): void {
    root.unfoldWhile(MAX_UNFOLDED_RULES, () => true);
    viewport.fit(FIRST_ZOOM);
  }

  const wide = toggle("Wide", "Keep all premises side by side", false, () => {
    wide.ariaPressed = String(viewport.element.classList.toggle("wide"));
    viewport.fit(FIRST_ZOOM);
  });

  const entries = tree.legend.flatMap(({ name, text }) => [
    element("dt", "", name),
    element("dd", "", text),
  ]);
  const show = (changes: Options) =>
    wish({ kind: "show", view: "derive", options: { ...options, ...changes } });
  const borrowed = Object.entries(options.settings ?? {}).map(
    ([name, value]) => `${name}=${value}`,
  );
  return {
    tools: [
      ...viewport.tools,
      button("Unfold all", "Show every premise", unfoldAll),
      wide,
      toggle("Library", "Show the rules inside calls of the library", !!options.library, () =>
        show({ library: !options.library }),
      ),
      button("Copy as LaTeX", "Copy a LaTeX document with this derivation", () =>
        wish({ kind: "copyLatex" }),
      ),
      borrowed.length > 0 &&
        toggle(`${borrowed.join(" ")} ✕`, "Go back to the file's semantics", true, () =>
          show({ settings: undefined }),
        ),
    ],
    body: [
      failure,
      viewport.element,
      tree.output !== null &&
        element("pre", "output", element("span", "faint", "printed "), tree.output),
      entries.length > 0 && element("dl", "legend", ...entries),
    ],
    settle() {
      viewport.zoomTo(FIRST_ZOOM);
      root.unfoldTowardsFailure();
      root.unfoldWhile(MAX_FIRST_RULES, () => viewport.showsAll());
      viewport.fit(FIRST_ZOOM);
      root.element
        .querySelector(".failing > .judgement")
        ?.scrollIntoView({ block: "nearest", inline: "nearest" });
    },
    keys: viewport.keys,
  };
}

/** One rule: its premises, a bar with its label, and its conclusion. */
class Inference {
  readonly element: HTMLElement;
  private readonly above = element("div", "premises");
  private readonly label: HTMLButtonElement;
  /** Made when they are first shown, since a tree can have thousands of rules. */
  private premises: Inference[] | undefined;
  private isOpen = false;

  constructor(
    private readonly proof: Proof,
    private readonly legend: Map<string, string>,
  ) {
    this.label = button(proof.label, "Fold or unfold the premises", () => this.toggle());
    this.label.className = "label";
    this.label.disabled = proof.premises.length === 0;
    const judgement = linkToSource(
      element("div", "judgement", ...explained(proof.judgement, legend)),
      proof.range,
    );
    this.element = element(
      "div",
      `inference ${proof.status}`,
      this.above,
      element("div", "bar", this.label),
      judgement,
    );
    this.setOpen(proof.premises.length === 0);
  }

  /** Unfolds level by level, leaving folded each rule after which `fits` fails. */
  unfoldWhile(most: number, fits: () => boolean): void {
    const queue: Inference[] = [this];
    for (const [index, inference] of queue.entries()) {
      if (index === most) return;
      if (!inference.isOpen) {
        inference.setOpen(true);
        if (inference !== this && !fits()) inference.setOpen(false);
      }
      queue.push(...inference.shownPremises());
    }
  }

  unfoldTowardsFailure(): void {
    if (this.proof.status === "proved") return;
    this.setOpen(true);
    for (const premise of this.shownPremises()) premise.unfoldTowardsFailure();
  }

  private shownPremises(): Inference[] {
    return this.isOpen ? (this.premises ?? []) : [];
  }

  /** Keeps the label under the pointer, however the tree grows around it. */
  private toggle(): void {
    const before = this.label.getBoundingClientRect();
    this.setOpen(!this.isOpen);
    const after = this.label.getBoundingClientRect();
    this.element.closest(".viewport")?.scrollBy(after.x - before.x, after.y - before.y);
  }

  private setOpen(isOpen: boolean): void {
    const { proof } = this;
    this.isOpen = isOpen;
    this.label.ariaExpanded = String(isOpen);
    if (!isOpen) {
      const count = size(proof) - 1;
      const folded = button(`${count} more`, "Unfold the premises", () => this.toggle());
      folded.className = "folded";
      return fill(this.above, [folded]);
    }
    this.premises ??= proof.premises.map((premise) => new Inference(premise, this.legend));
    const row: Child[] = this.premises.map((premise) => premise.element);
    for (const { after, text } of proof.conditions.toReversed()) {
      row.splice(after, 0, element("div", "condition", ...explained(text, this.legend)));
    }
    fill(this.above, [...row, proof.elided && element("div", "condition", "⋮")]);
  }
}

function size(proof: Proof): number {
  return proof.premises.reduce((sum, premise) => sum + size(premise), 1);
}

/** Each name from the legend tells what it stands for. */
function explained(text: string, legend: Map<string, string>): Child[] {
  return text.split(/([\p{L}\p{N}_']+)/u).map((word) => {
    const meaning = legend.get(word);
    return meaning === undefined
      ? word
      : Object.assign(element("abbr", "", word), { title: meaning });
  });
}
