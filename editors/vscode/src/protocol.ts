// The server's own messages, as docs/protocol.md describes them.

export const LANGUAGE = "nanocaml";

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Each request's parameters, without `textDocument`, and its answer. */
export interface Requests extends ViewRequests {
  "nanocaml/settings": [object, { summary: string; conflict: string | null; settings: Setting[] }];
  "nanocaml/scope": [{ position: Position }, { visible: Range[] } | null];
  "nanocaml/results": [object, { phrases: PhraseResult[]; neverRan: Range[] } | null];
  "nanocaml/indentation": [
    { range: Range; tabSize: number },
    { line: number; column: number }[] | null,
  ];
  "textDocument/onTypeFormatting": [
    { position: Position; ch: string; options: { tabSize: number; insertSpaces: boolean } },
    { range: Range; newText: string }[] | null,
  ];
}

type ViewRequests = { [V in View as `nanocaml/${V}`]: [Question, Answers[V] | null] };

export interface PhraseResult {
  range: Range;
  status: "value" | "error" | "outOfSteps" | "running";
  summary: string;
  printed: string | null;
  hasLens: boolean;
}

export interface Revision {
  uri: string;
  version: number;
}

export interface Evaluation extends Revision {
  range: Range;
  text: string;
}

export interface ShowView {
  uri: string;
  view: View;
  range: Range;
}

export interface Choice {
  value: string;
  meaning: string;
  conflict: string | null;
}

export interface Setting {
  name: string;
  value: string;
  /** Where the file's comment sets it. */
  entry: Range | null;
  choices: Choice[];
}

/** Each view of the Semantics panel, which is also the name of its request, and its answer. */
export interface Answers {
  derive: Derivation;
  step: Reduction;
  environment: Diagram;
  compare: Comparison;
}

export type View = keyof Answers;

export interface Options {
  settings?: Record<string, string>;
  library?: boolean;
  hideRoutine?: boolean;
  /** For each of the first steps, which of its `redexes` to contract, or null for the strategy's. */
  choices?: (number | null)[];
}

export interface Question extends Options {
  range: Range;
  /** Whether to take the whole phrase around `range`. */
  phrase: boolean;
}

export interface Answer {
  range: Range;
  error: { message: string } | null;
  /** The static errors and warnings that bear on the code. */
  problems: { severity: string; message: string }[];
  /** False if the program never came to this code. */
  reached?: boolean;
}

export interface Derivation extends Answer {
  latex: string;
  tree: (Proof | { judgement: null }) & {
    legend: { name: string; text: string }[];
    output: string | null;
  };
}

export interface Proof {
  label: string;
  judgement: string;
  status: "proved" | "raised" | "unfinished" | "failing";
  range: Range | null;
  premises: Proof[];
  conditions: { after: number; text: string }[];
  elided: boolean;
}

export interface Reduction extends Answer {
  steps: Step[];
}

/** A part of a step's term. */
export interface Span {
  start: number;
  end: number;
}

export interface Step {
  term: string;
  rule: string | null;
  result: Span | null;
  redex: Span | null;
  redexes: Span[];
  range: Range | null;
  /** The steps that are left out just before it. Only the last term has any. */
  omitted: number;
  remarks: string[];
  store: { location: string; value: string }[];
}

export interface Diagram extends Answer {
  scope: number[];
  bindings: DiagramBinding[];
  objects: DiagramObject[];
  cut: boolean;
}

export interface DiagramBinding {
  id: number;
  name: string;
  value: string;
  range: Range | null;
  targets: number[];
  shadowed: boolean;
}

export interface DiagramObject {
  id: number;
  kind: "closure" | "cell" | "delayed";
  name: string;
  text: string;
  range: Range | null;
  captures: number[];
  targets: number[];
}

export interface Comparison extends Answer {
  runs: Run[];
  differences: string[];
}

export interface Run {
  scope: string;
  strategy: string;
  order: string;
  summary: string;
  error: object | null;
  rules: number;
  differs: boolean;
}
