// Builds the page. A string always becomes a text node, so a program's text is never markup.

import type { Wish } from "../messages";
import type { Range } from "../protocol";

declare function acquireVsCodeApi(): { postMessage(wish: Wish): void };

const extension = acquireVsCodeApi();

export function wish(message: Wish): void {
  extension.postMessage(message);
}

export type Child = Node | string | false | null | undefined;

/** What a view puts on the page. */
export interface Drawing {
  tools: Child[];
  body: Child[];
  /** Runs once it is on the page, and can be measured. */
  settle?: () => void;
  /** What each key does. */
  keys?: Record<string, () => void>;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  fill(made, children);
  return made;
}

export function fill(parent: Element, children: Child[]): void {
  parent.replaceChildren(
    ...children.flatMap((child) => (typeof child === "string" ? unbroken(child) : child || [])),
  );
}

/** A browser would break a line inside an arrow. */
export function unbroken(text: string): (Node | string)[] {
  return text.split(/(-+>)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return Object.assign(document.createElement("span"), {
      className: "unbroken",
      textContent: part,
    });
  });
}

export function button(text: string, title: string, action: () => void): HTMLButtonElement {
  const made = element("button", "", text);
  made.title = title;
  made.addEventListener("click", action);
  return made;
}

export function toggle(text: string, title: string, isOn: boolean, action: () => void) {
  const made = button(text, title, action);
  made.ariaPressed = String(isOn);
  return made;
}

/** Pointing at `target` highlights its source, and a click scrolls there. */
export function linkToSource<Target extends HTMLElement>(
  target: Target,
  range: Range | null,
): Target {
  if (!range) return target;
  target.classList.add("linked");
  target.addEventListener("pointerenter", () => wish({ kind: "point", range }));
  target.addEventListener("pointerleave", () => wish({ kind: "point", range: null }));
  target.addEventListener("click", () => wish({ kind: "reveal", range }));
  return target;
}

/** Code between backticks. One inside a string or a character of the program's does not end it. */
const QUOTED_CODE = /`((?:"(?:[^"\\]|\\.)*"|'[`"]'|[^`])*)`?/;

/** A sentence of the server's, in which backticks surround code. */
export function sentence(className: string, text: string): HTMLElement {
  const parts = text
    .split(QUOTED_CODE)
    .map((part, index) => (index % 2 ? element("code", "", part) : part));
  return element("p", className, ...parts);
}
