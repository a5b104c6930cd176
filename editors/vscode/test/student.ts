// What a student does in the workbench, and what they see there.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { PATIENCE_MS, QUIET_SETTINGS, type Workbench } from "./workbench.ts";

/** Retries until `check` passes, and fails with its last complaint. */
export async function eventually(check: () => Promise<void> | void): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}

/** Waits until the elements' texts are exactly these. */
export function shows(elements: Locator, expected: string[]): Promise<void> {
  return eventually(async () => {
    assert.deepEqual((await elements.allTextContents()).map(plain), expected);
  });
}

function plain(text: string): string {
  return text.replaceAll("\u00a0", " ").trim();
}

export class Student {
  readonly page: Page;
  /** The editor in the first group. */
  readonly editor: Locator;
  readonly lenses: Locator;
  /** The status bar's name for the language. */
  readonly language: Locator;
  readonly hovered: Locator;
  readonly panel: FrameLocator;

  constructor(page: Page) {
    this.page = page;
    this.editor = page.locator(".editor-instance .monaco-editor").first();
    this.lenses = this.editor.locator(".codelens-decoration a");
    this.language = page.locator("#status\\.editor\\.mode");
    this.hovered = page.locator(".monaco-hover:visible");
    this.panel = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  async open(name: string): Promise<void> {
    // The file opens in the group that has the focus, which may be the panel's.
    await this.page.keyboard.press("Control+1");
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  /** Opens a file, and waits until the server has it. */
  async openServed(name: string): Promise<void> {
    await this.open(name);
    await shows(this.language, ["NanoCaml"]);
    await this.page.locator(".statusbar").getByText("λ lexical").waitFor();
  }

  /** Saves the file until it holds exactly `expected`. */
  saves({ home }: Workbench, name: string, expected: string): Promise<void> {
    return eventually(async () => {
      await this.page.keyboard.press("Control+s");
      await setTimeout(300);
      assert.equal(readFileSync(join(home, "lessons", name), "utf8"), expected);
    });
  }

  async run(command: string): Promise<void> {
    const { keyboard } = this.page;
    const input = this.page.locator(".quick-input-box input");
    // The list is made when the palette opens, and the extension may not have loaded by then.
    await eventually(async () => {
      await keyboard.press("F1");
      await input.fill(`>${command}`, { timeout: 5000 });
      await this.row(command).waitFor({ timeout: 5000 });
    });
    await this.pick(command);
  }

  /** Runs the code action at the cursor whose title holds `text`. */
  async act(text: string): Promise<void> {
    const { keyboard } = this.page;
    await eventually(async () => {
      await keyboard.press("Control+.");
      await this.page.locator(".action-widget").getByText(text).waitFor({ timeout: 5000 });
    });
    // The menu ignores the mouse until that has moved, so the keyboard is surer.
    await eventually(async () => {
      const focused = await this.page
        .locator(".action-widget .monaco-list-row.focused")
        .innerText();
      await keyboard.press(focused.includes(text) ? "Enter" : "ArrowDown");
      assert.ok(focused.includes(text), `no action is called ${text}`);
    });
  }

  /** Replaces the user's settings. */
  async configure(settings: object): Promise<void> {
    const { page } = this;
    const json = JSON.stringify({ ...QUIET_SETTINGS, ...settings });
    await this.run("Preferences: Open User Settings (JSON)");
    const editor = page.locator('.monaco-editor.focused[data-uri$="/settings.json"]');
    await editor.waitFor();
    await page.evaluate((text) => navigator.clipboard.writeText(text), json);
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Control+v");
    await page.locator(".tab.active.dirty").waitFor();
    await this.run("File: Save");
    await page.locator(".tab.active:not(.dirty)", { hasText: "settings.json" }).waitFor();
    await this.run("View: Close Editor");
    await editor.waitFor({ state: "hidden" });
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-list-item", { hasText: text });
  }

  async pick(label: string): Promise<void> {
    await this.row(label).click();
  }

  private row(label: string): Locator {
    return this.page
      .locator(".quick-input-list .label-name")
      .getByText(label, { exact: true })
      .first();
  }

  /** Moves the cursor, and selects `length` characters from there. */
  async goTo(line: number, column: number, length = 0): Promise<void> {
    const { keyboard } = this.page;
    await keyboard.press("Control+1");
    await this.editor.and(this.page.locator(".focused")).waitFor();
    await keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list").getByText(`line ${line}`).waitFor();
    await keyboard.press("Enter");
    await this.isAt(line, column);
    for (let selected = 0; selected < length; selected++) await keyboard.press("Shift+ArrowRight");
  }

  isAt(line: number, column: number): Promise<void> {
    return shows(this.page.locator("#status\\.editor\\.selection"), [`Ln ${line}, Col ${column}`]);
  }

  /** Opens the hover at the cursor, and waits until it holds `text`. */
  async hover(text: string): Promise<void> {
    await eventually(async () => {
      await this.run("Show or Focus Hover");
      await this.hovered.filter({ hasText: text }).waitFor({ timeout: 5000 });
    });
  }

  /** Waits until the texts that the extension drew into the lines are exactly these. */
  seesInline(expected: string[]): Promise<void> {
    return eventually(async () => {
      const contents = await this.editor
        .locator(".view-line span")
        .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, "::after").content));
      const texts = contents.filter((content) => content.startsWith('"'));
      assert.deepEqual(
        texts.map((text) => plain(JSON.parse(text) as string)).filter(Boolean),
        expected,
      );
    });
  }

  /** Waits until the code with the theme colour `nanocaml.NAME` behind it is exactly this. */
  seesShaded(name: string, expected: string[]): Promise<void> {
    return eventually(async () => {
      assert.deepEqual((await this.editor.evaluate(shadedCode, name)).map(plain), expected);
    });
  }
}

/** Runs in the page. Backgrounds are boxes behind the text, so their positions tell what they cover. */
function shadedCode(editor: Element, name: string): string[] {
  const probe = editor.appendChild(document.createElement("div"));
  probe.style.backgroundColor = `var(--vscode-nanocaml-${name})`;
  const colour = getComputedStyle(probe).backgroundColor;
  probe.remove();
  const boxes = [...editor.querySelectorAll(".view-overlays .cdr")]
    .filter((box) => getComputedStyle(box).backgroundColor === colour)
    .map((box) => box.getBoundingClientRect())
    .sort((a, b) => a.top - b.top || a.left - b.left);

  const characters: [string, DOMRect][] = [];
  const walker = document.createTreeWalker(
    editor.querySelector(".view-lines") ?? editor,
    NodeFilter.SHOW_TEXT,
  );
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    for (let index = 0; index < node.length; index++) {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + 1);
      characters.push([node.data.charAt(index), range.getBoundingClientRect()]);
    }
  }
  const holds = (box: DOMRect, { x, y, width, height }: DOMRect) =>
    Math.abs(x + width / 2 - box.x - box.width / 2) < box.width / 2 &&
    Math.abs(y + height / 2 - box.y - box.height / 2) < box.height / 2;
  return boxes.map((box) =>
    characters.flatMap(([text, place]) => (holds(box, place) ? text : [])).join(""),
  );
}
