// What the extension and the Semantics panel's page tell each other.

import type { Answers, Options, Range, View } from "./protocol";

/** A view with its answer, or with the reason why it has none. */
export type Content =
  { [V in View]: { view: V; answer: Answers[V] } }[View] | { view: View; notice: string };

export interface Display {
  content: Content;
  options: Options;
  /** The file and line that the panel is about. */
  place: string;
  isPinned: boolean;
}

export type Wish =
  | { kind: "ready" | "togglePin" | "copyLatex" }
  | { kind: "show"; view: View; options: Options }
  | { kind: "point"; range: Range | null }
  | { kind: "reveal"; range: Range };
