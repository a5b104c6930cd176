// The code that the Semantics panel is about. It keeps its place through edits.

import * as vscode from "vscode";

export class Subject {
  private start: number;
  private end: number;

  /** With `isCursor`, the user chose no expression in particular. */
  constructor(
    readonly document: vscode.TextDocument,
    range: vscode.Range,
    readonly isCursor: boolean,
  ) {
    this.start = document.offsetAt(range.start);
    this.end = document.offsetAt(range.end);
  }

  static at({ document, selection }: vscode.TextEditor): Subject {
    return new Subject(document, selection, selection.isEmpty);
  }

  get range(): vscode.Range {
    return new vscode.Range(
      this.document.positionAt(this.start),
      this.document.positionAt(this.end),
    );
  }

  follow(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const { rangeOffset: from, rangeLength, text } of changes) {
      const to = from + rangeLength;
      const growth = text.length - rangeLength;
      this.start = this.start >= to ? this.start + growth : Math.min(this.start, from);
      const isEndPast = this.end > from || this.start > from;
      if (isEndPast) this.end = Math.max(this.end, to) + growth;
    }
  }
}
