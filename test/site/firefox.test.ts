// The main path in a second engine. Playwright drives only its own build of Firefox, so this uses Puppeteer.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { findLab } from "../../tools/platform/labs.ts";
import { resultOf } from "../labs/solving.ts";
import { eventually, findBrowser, PATIENCE_MS } from "../support/browser.ts";
import { checkSource, root } from "../support/machine.ts";
import { PROMPT } from "../support/visitor.ts";
import { DEADLOCK, NO_DEADLOCK, printedAtTerminal, RACE, siteAddress } from "./site.ts";

const executablePath = findBrowser("a site in Firefox", "FIREFOX", ["firefox-esr", "firefox"]);

test.skipIf(executablePath === undefined)(
  "Firefox boots, edits, runs, checks, debugs and grades as Node does",
  async () => {
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath,
      timeout: PATIENCE_MS,
      defaultViewport: { width: 1280, height: 720 },
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    const textOf = (selector) =>
      page.evaluate(
        // biome-ignore lint/performance/useDomNodeTextContent: the tests are of what is shown, line by line.
        (one) => document.querySelector(one)?.innerText.replaceAll("\xa0", " ").trim() ?? "",
        selector,
      );
    const sees = (selector, wanted) => eventually(() => textOf(selector)).toMatch(wanted);
    const press = (name, scope = "") =>
      page.locator(`::-p-xpath(${scope}//button[not(@role) and normalize-space()="${name}"])`).click();
    const write = async (text) => {
      await page.focus(".cm-content");
      await page.keyboard.down("Control");
      await page.keyboard.press("a");
      await page.keyboard.up("Control");
      await page.evaluate((typed) => document.execCommand("insertText", false, typed), text);
    };

    await page.goto(siteAddress());
    await sees(".xterm-rows", PROMPT);
    await page.select('[aria-label="Speed"]', "10");
    await press("Pathfinder");
    await sees(".xterm-rows", /worst blocking: 14.6 ms[^$]+\$$/);
    await sees("#highlights", "Reset");
    await page.click("#right [role=tab]");

    await write(RACE);
    await page.click("#run");
    await sees(".xterm-rows", printedAtTerminal(RACE));
    await write(`${NO_DEADLOCK}const wrong: string = 1;`);
    await sees(".cm-lintRange-error", "wrong");
    await press("Check");
    await sees("#check .status", `ok. No schedule fails: ${checkSource(NO_DEADLOCK).states} states`);
    await write(DEADLOCK);
    await page.reload();
    await sees(".cm-content", "dine(right, left)");
    await press("Check");
    await sees("#check .status", checkSource(DEADLOCK).message.replaceAll("main.ts", "mine.ts"));
    await sees("#check .threads", 'waits for mutex "right", held by bob');
    await press("Debug this schedule");
    await sees("#debug .status", "main is at mine.ts:2");
    await press("Continue ▸");
    await sees("#debug .status", "Deadlock");

    await press("Labs…");
    await press("Start", '//li[@aria-label="queue"]');
    await sees("#lab", "Rubric");
    const lab = findLab(root, "queue");
    const work = new Map([["queue.ts", readFileSync(join(root, "labs/queue/queue.ts"), "utf8")]]);
    await press("Grade");
    const findings = lab.tests.map(({ name }) => resultOf(lab, work, name).finding);
    const score = lab.tests.reduce((sum, { points }, index) => sum + (findings[index] ? 0 : points), 0);
    await sees("#lab .status", `Score: ${score} of 100.`);
    const results = await page.$eval(".results", (list) => list.textContent);
    for (const finding of findings)
      expect(results).toContain(finding ? finding.message + finding.details : "✓");
    expect(faults).toEqual([]);
  },
);
