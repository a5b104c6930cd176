// Looks after the closing brackets that VS Code adds. It forgets one as soon as the line breaks, and
// it cannot know that `(` was the start of a comment. Code that is typed in full must come out as it
// was typed.

import * as vscode from "vscode";
import { editBehindKeys, isNanoCaml } from "./editors";

const PAIRS = ["()", "[]", "{}", '""'];
const COMMENT_END = " *)";

/** A closer that was added, and that the user has not typed over yet. */
interface Pair {
  opener: number;
  /** Of a comment's end, this is the `)`. */
  closer: number;
  isComment: boolean;
  /** Once the user has typed a closer of their own: where the text starts that is too much. */
  surplus?: number;
}

export function tendClosers(): vscode.Disposable[] {
  /** Those of `owner`, from the outermost. */
  let pairs: Pair[] = [];
  let owner: vscode.TextDocument | undefined;

  function changed({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || !isNanoCaml(document)) return;
    // What is undone must stay undone.
    if (owner !== document || reason !== undefined) pairs = [];
    owner = document;
    for (const change of contentChanges) pairs = pairs.filter((pair) => follow(pair, change));

    const [change, ...others] = contentChanges;
    if (change && others.length === 0 && reason === undefined) typed(document, change);
    mend(editor);
  }

  function typed(document: vscode.TextDocument, change: vscode.TextDocumentContentChangeEvent) {
    const { rangeOffset, text } = change;
    const end = rangeOffset + text.length;
    if (PAIRS.includes(text)) {
      pairs.push({ opener: rangeOffset, closer: rangeOffset + 1, isComment: false });
    } else if (/^[ \t]*[)\]}"]$/.test(text)) {
      const pair = pairs.findLast((it) => it.surplus === undefined && it.opener < rangeOffset);
      const isClosed = pair && end <= pair.closer && closes(slice(document, pair.opener, end));
      if (!isClosed) return;
      const space = (pair.isComment ? /\s*\*?$/ : /\s*$/).exec(slice(document, end, pair.closer));
      pair.surplus = end + (space?.index ?? 0);
    }
  }

  /** An edit that a key overtakes is tried again when that key's change arrives. */
  function mend(editor: vscode.TextEditor): void {
    const { document } = editor;
    for (const pair of pairs) {
      const { opener, closer, isComment, surplus } = pair;
      if (surplus !== undefined) {
        void editBehindKeys(editor, (it) => it.delete(rangeOf(document, surplus, closer + 1)));
        return;
      }
      if (!isComment && /^\(\*+[^*)]/.test(slice(document, opener, closer))) {
        const range = rangeOf(document, closer, closer + 1);
        void editBehindKeys(editor, (it) => it.replace(range, COMMENT_END));
        return;
      }
    }
  }

  /** Once the cursor has left a pair, its closer is the user's own text. */
  function moved({ textEditor, selections }: vscode.TextEditorSelectionChangeEvent): void {
    const cursor = selections[0]?.active;
    if (textEditor.document !== owner || !cursor) return;
    const offset = owner.offsetAt(cursor);
    pairs = pairs.filter((pair) => pair.opener < offset && offset <= pair.closer);
  }

  return [
    vscode.workspace.onDidChangeTextDocument(changed),
    vscode.window.onDidChangeTextEditorSelection(moved),
  ];
}

/** Moves the pair along with a change. Returns false if that took one of its ends. */
function follow(pair: Pair, change: vscode.TextDocumentContentChangeEvent): boolean {
  const { rangeOffset: start, rangeLength, text } = change;
  const end = start + rangeLength;
  const growth = text.length - rangeLength;
  if (start === pair.closer && rangeLength === 1 && text === COMMENT_END) {
    pair.closer += growth;
    pair.isComment = true;
    return true;
  }
  if ([pair.opener, pair.closer].some((offset) => start <= offset && offset < end)) return false;
  if (end <= pair.opener) pair.opener += growth;
  if (end <= pair.closer) pair.closer += growth;
  if (pair.surplus !== undefined && start <= pair.surplus) {
    const isTakenBack = text === "" && end === pair.surplus && start < end;
    pair.surplus = isTakenBack ? undefined : Math.max(pair.surplus, end) + growth;
  }
  return true;
}

/** Whether the last character of `code` closes what its first one opens. */
function closes(code: string): boolean {
  if (code.startsWith('"')) return /^"(\\[^]|[^"\\])*"$/.test(code);
  if (code.startsWith("(*"))
    return count(code, "(*") === count(code.slice(2), "*)") && code.endsWith("*)");
  const [opener = "", closer = ""] = PAIRS.find((pair) => code.startsWith(pair.charAt(0))) ?? "";
  // A literal or a comment that is still open takes the closer with it.
  const bare = code.replaceAll(
    /\(\*[^]*?(\*\)|$)|"(\\[^]|[^"\\])*("|$)|'\\?.'|(?<![\w'])'.$/g,
    " ",
  );
  return bare.endsWith(closer) && count(bare, opener) === count(bare, closer);
}

function count(text: string, part: string): number {
  return text.split(part).length - 1;
}

function rangeOf(document: vscode.TextDocument, start: number, end: number): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

function slice(document: vscode.TextDocument, start: number, end: number): string {
  return document.getText(rangeOf(document, start, end));
}
