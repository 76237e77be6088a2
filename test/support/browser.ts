// Opens pages in Chromium, which is the one on the PATH, or the program that CHROMIUM names.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";

/** Only a failing test waits this long. */
const PATIENCE_MS = 40_000;
const OFFLINE = ["quic", "background-networking", "component-update", "sync", "gpu"].map(
  (part) => `--disable-${part}`,
);

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}

/** `define` is given a function that opens a page. Its test fails if the page throws or fetches anything else. */
export function describeInBrowser(name, define) {
  if (executablePath === undefined) {
    const remedy = "Put chromium on the PATH, or set CHROMIUM to a browser's program.";
    if (process.env.REQUIRE_CHROMIUM) throw new Error(`The browser tests need Chromium. ${remedy}`);
    process.stderr.write(`SKIPPED: the browser tests of ${name}, for want of Chromium. ${remedy}\n`);
  }
  describe.skipIf(executablePath === undefined)(name, () => {
    let browser = null;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: OFFLINE });
    }, PATIENCE_MS);
    afterAll(() => browser?.close(), PATIENCE_MS);
    define(async (address, options = {}) => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
      const faults = [];
      page.setDefaultTimeout(PATIENCE_MS);
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("console", (message) => /Content.Security/.test(message.text()) && faults.push(message.text()));
      page.on("request", (request) => request.url() !== address && faults.push(request.url()));
      onTestFinished(async () => {
        await page.close();
        expect(faults).toEqual([]);
      });
      await page.goto(address);
      return page;
    });
  });
}

/** A function that reads an element's text, for `eventually`. */
export function textOf(page, selector) {
  return async () => (await page.locator(selector).innerText()).replaceAll("\xa0", " ").trim();
}
