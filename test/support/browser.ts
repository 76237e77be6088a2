// Opens pages in Chromium, which is the one on the PATH, or the program that CHROMIUM names.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";

/** Only a failing test waits this long. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 40_000);
const OFFLINE = ["quic", "background-networking", "component-update", "sync", "gpu"].map(
  (part) => `--disable-${part}`,
);

/** The program that `variable` names, or else the first of `names` on the PATH. If there is none, it says what is skipped. */
export function findBrowser(what, variable, names) {
  const found =
    process.env[variable] ??
    (process.env.PATH ?? "")
      .split(delimiter)
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find((path) => existsSync(path));
  if (found !== undefined) return found;
  const remedy = `Put ${names[0]} on the PATH, or set ${variable} to the browser's program.`;
  if (process.env[`REQUIRE_${variable}`]) throw new Error(`The tests of ${what} need a browser. ${remedy}`);
  process.stderr.write(`SKIPPED: the tests of ${what}, for want of a browser. ${remedy}\n`);
  return undefined;
}

export function eventually(read, interval = 120) {
  return expect.poll(read, { timeout: PATIENCE_MS, interval });
}

/** What lies beside the page, or is made by it. */
function isOwn(url, address) {
  return url.startsWith("blob:") || url.startsWith(new URL(".", address).href);
}

/**
 * `define` is given a function that opens a page. Its test fails if the page throws or fetches anything from elsewhere.
 * The option `beside` is a page whose storage it shares, and `prepare` runs in it before its own scripts.
 * TypeScript takes seconds to start, so without `types` the request for it is left unanswered.
 */
export function describeInBrowser(name, define) {
  const executablePath = findBrowser(name, "CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  describe.skipIf(executablePath === undefined)(name, () => {
    let browser = null;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: OFFLINE });
    }, PATIENCE_MS);
    afterAll(() => browser?.close(), PATIENCE_MS);
    define(async (address, { beside, prepare, types, ...options } = {}) => {
      const context =
        beside?.context() ??
        (await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options }));
      const page = await context.newPage();
      const faults = [];
      page.setDefaultTimeout(PATIENCE_MS);
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("crash", () => faults.push("the page crashed"));
      page.on("console", (message) => /Content.Security/.test(message.text()) && faults.push(message.text()));
      page.on("request", (request) => isOwn(request.url(), address) || faults.push(request.url()));
      onTestFinished(async () => {
        await (beside ? page : context).close();
        expect(faults).toEqual([]);
      });
      if (!types) await page.route(/\btypes[-.]\w+(\.js|\?)/, () => {});
      if (prepare) await page.addInitScript(prepare);
      await page.goto(address);
      return page;
    });
  });
}

/** A function that reads an element's text, for `eventually`. */
export function textOf(page, selector) {
  return async () => (await page.locator(selector).innerText()).replaceAll("\xa0", " ").trim();
}
