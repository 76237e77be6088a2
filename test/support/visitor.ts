// Uses the page as a person would, through what it shows.
import { readFileSync } from "node:fs";
import { eventually, textOf } from "./browser.ts";

export const PROMPT = /\/host\$$/;

export class Visitor {
  constructor(page) {
    this.page = page;
  }

  /** A drawing's text is that of all its labels. */
  text(selector) {
    return selector === "#rows" ? this.page.locator(selector).textContent() : textOf(this.page, selector)();
  }

  /** Waits until an element's text has `wanted`, which is a string or a pattern. */
  sees(selector, wanted) {
    return eventually(() => this.text(selector)).toMatch(wanted);
  }

  seesInTerminal(wanted) {
    return this.sees(".xterm-rows", wanted);
  }

  /** The button of exactly this name, within `scope`. */
  press(name, scope = "body") {
    return this.page.locator(scope).getByRole("button", { name, exact: true }).click();
  }

  showTab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  /** Presses a button of one row in a dialog's list. */
  async choose(dialog, row, action) {
    await this.press(dialog);
    await this.press(action, `dialog li[aria-label="${row}"]`);
  }

  async enter(line) {
    await this.page.locator(".xterm-helper-textarea").focus();
    await this.page.keyboard.insertText(line);
    await this.page.keyboard.press("Enter");
  }

  /** Replaces the open file's text. */
  async write(text) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async openFile(path) {
    const { page } = this;
    if (await page.locator("#files").isHidden()) await this.press("Files");
    const file = page.locator(`#tree button[title="${path}"]`);
    for (const folder of await page
      .locator("#tree details", { has: page.locator(`[title="${path}"]`) })
      .all())
      if ((await folder.getAttribute("open")) === null) await folder.locator("> summary").click();
    await file.click();
  }

  /** One of the controls for the machine, or the arguments. */
  async setField(name, value) {
    const control = this.page.locator(`#run-bar [name="${name}"]`);
    if (["cores", "seed", "args"].includes(name)) {
      await control.fill(value);
      await control.blur();
    } else await control.selectOption(value);
  }

  run() {
    return this.page.locator("#run").click();
  }

  /** The name and the bytes of what `action` downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async load(name, content) {
    const [chooser] = await Promise.all([
      this.page.waitForEvent("filechooser"),
      this.choose("Project…", "Load", "Load…"),
    ]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  }
}
