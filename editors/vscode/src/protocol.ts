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
export interface Requests {
  "nanocaml/scope": [{ position: Position }, { visible: Range[] } | null];
  "nanocaml/results": [object, { phrases: PhraseResult[]; neverRan: Range[] }];
}

export interface PhraseResult {
  range: Range;
  status: "value" | "error" | "outOfSteps" | "running";
  summary: string;
  printed: string | null;
}

export interface Revision {
  uri: string;
  version: number;
}

export interface Evaluation extends Revision {
  range: Range;
  text: string;
}
