// Types key by key at a person's pace, and watches the screen after each key.

import { setTimeout } from "node:timers/promises";
import type { Student } from "./student.ts";

/** The screen just before the next key. */
export interface Glance {
  /** What has been typed on the line so far. */
  typed: string;
  line: number;
  column: number;
  /** The cursor's place in the text, in pixels. */
  x: number;
  y: number;
  hasError: boolean;
}

/** In milliseconds. A line's end gets a short breath, as when reading the next from a handout. */
const KEY_GAPS = [70, 110, 60, 140, 90, 50, 120, 80, 170];
const LINE_GAP = 400;
const THINKING = 1300;

/** Types `text` without its indentation, and stops to think after each of `thinksAfter`. */
export async function typeByHand(
  student: Student,
  text: string,
  thinksAfter: string[] = [],
): Promise<Glance[]> {
  const glances: Glance[] = [];
  let typed = "";
  for (const key of text.replaceAll(/^ +/gm, "")) {
    const start = Date.now();
    await student.page.keyboard.type(key);
    typed = key === "\n" ? "" : typed + key;
    const usual = key === "\n" ? LINE_GAP : (KEY_GAPS[glances.length % KEY_GAPS.length] ?? 0);
    const gap = thinksAfter.includes(typed) ? THINKING : usual;
    await setTimeout(Math.max(0, start + gap - Date.now()));
    glances.push({ typed, ...(await student.page.evaluate(glance)) });
  }
  return glances;
}

/** Runs in the page. */
function glance(): Omit<Glance, "typed"> {
  const editor = document.querySelector(".editor-instance .monaco-editor");
  const cursor = editor?.querySelector<HTMLElement>(".cursors-layer .cursor");
  const place = document.getElementById("status.editor.selection")?.textContent ?? "";
  const [line = 0, column = 0] = place.match(/\d+/g)?.map(Number) ?? [];
  const lenses = [...(editor?.querySelectorAll(".codelens-decoration") ?? [])];
  const hasError =
    Boolean(editor?.querySelector(".squiggly-error, .squiggly-warning")) ||
    lenses.some((lens) => lens.textContent.includes("error"));
  return { line, column, x: cursor?.offsetLeft ?? NaN, y: cursor?.offsetTop ?? NaN, hasError };
}

/** The keys after which the cursor is not where the typing alone would have put it. */
export function jolts(glances: Glance[]): Glance[] {
  const widths = glances.filter((it) => it.column > 20).map((it) => it.x / (it.column - 1));
  const width = widths.sort((a, b) => a - b)[widths.length >> 1] ?? NaN;
  return glances.filter((it, index) => {
    const before = glances[index - 1];
    // Between two keys the status bar can be one indentation ahead of the cursor.
    const isFirstWord = !/ ./.test(it.typed);
    const hasSlid = !isFirstWord && !(Math.abs(it.x - (it.column - 1) * width) < 1.5 * width);
    const hasDropped = it.typed.length > 2 && before?.y !== it.y;
    return hasSlid || hasDropped;
  });
}
