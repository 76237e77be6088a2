// What the page shows, and how it keeps showing it as a lecturer works. In Chromium.
import { expect, test } from "vitest";
import { describeInBrowser, eventually } from "../support/browser.ts";
import { PROMPT } from "../support/visitor.ts";
import { visit } from "./site.ts";

const fontOf = (page) =>
  page.locator(".xterm-rows").evaluate((rows) => Number.parseFloat(getComputedStyle(rows).fontSize));
const widthOf = async (page, selector) => (await page.locator(selector).boundingBox()).width;

describeInBrowser("a site's looks", (open) => {
  test("Pathfinder's chart stays whole through a resize, larger text and a splitter, and its highlight through a pause", async () => {
    const user = await visit(open, { colorScheme: "light" });
    const { page } = user;
    await page.getByLabel("Speed").selectOption("10");
    await user.press("Pathfinder");
    await user.seesInTerminal(/resets: 0[^$]+\$$/);
    const chart = (await user.text(".xterm-rows")).match(/As patched.*resets: 0/s)[0];
    expect(await fontOf(page)).toBe(14);
    expect(await page.locator(".screen").evaluate((screen) => screen.scrollWidth - screen.clientWidth)).toBe(
      0,
    );

    await page.getByRole("button", { name: "asi_met is raised" }).click();
    await user.sees("#rows", "raised to 55");
    const view = () => Promise.all(["#axis", "#highlights"].map((part) => page.locator(part).textContent()));
    const before = await view();
    await user.press("Pause");
    await user.sees("#banner", "Paused");
    await page.getByLabel("Speed").selectOption("1");
    await user.press("Resume");
    await user.sees("#banner", /^$/);
    expect(await view()).toEqual(before);

    await page.locator(".xterm-helper-textarea").focus();
    await page.keyboard.insertText(`echo ${"long ".repeat(40)}`);
    await user.seesInTerminal(/long\s*$/);
    await page.setViewportSize({ width: 1920, height: 1080 });
    await eventually(() => fontOf(page)).toBeGreaterThan(16);
    await user.seesInTerminal(chart);
    const [font, width] = [await fontOf(page), await widthOf(page, "#left")];
    await user.press("A+");
    await eventually(() => fontOf(page)).toBeGreaterThan(font);
    await page.getByRole("separator", { name: "two panes" }).dragTo(page.locator("#left"));
    await eventually(() => widthOf(page, "#left")).toBeLessThan(width * 0.7);
    await user.showTab("Check");
    await user.showTab("Terminal");
    await user.seesInTerminal(chart);

    await user.press("Switch between light and dark");
    const look = async () => [
      await fontOf(page),
      await widthOf(page, "#left"),
      await page.evaluate(() => document.documentElement.style.colorScheme),
    ];
    const chosen = await look();
    expect(chosen[2]).toBe("dark");
    await page.reload();
    await user.seesInTerminal(PROMPT);
    expect(await look()).toEqual(chosen);
  });

  test("the picture follows each demo beside a background job, and a step shows the ring", async () => {
    // A browser's zoom of 150% leaves fewer pixels, and the text must keep its number of them.
    const user = await visit(open, { viewport: { width: 960, height: 540 }, deviceScaleFactor: 1.5 });
    const { page } = user;
    expect(await fontOf(page)).toBe(14);
    await page.setViewportSize({ width: 1280, height: 720 });
    await user.enter("sleep 600 &");
    await user.seesInTerminal(/\[1\] \d+\n.*\$$/);
    for (const [demo, thread] of [
      ["Philosophers", "philosophers, process"],
      ["Bounded buffer", "prodcons, process"],
    ]) {
      await user.press("Demos…");
      await user.press(demo);
      await user.sees("#rows", thread);
      await user.seesInTerminal(PROMPT);
      expect(await user.text(".xterm-rows")).not.toContain("^C");
    }

    await user.press("Pause");
    await user.enter("two-locks opposite");
    await eventually(async () => {
      const before = await user.text("#moment");
      await page.keyboard.press("F9");
      await eventually(() => user.text("#moment")).not.toBe(before);
      return user.text("#verdict");
    }, 0).toBe("Cycle of 2 threads");
  });

  test("long names differ, a pasted Tab and an emoji are text, and the keyboard is never trapped", async () => {
    const user = await visit(open);
    const { page } = user;
    await page.locator(".xterm-helper-textarea").evaluate((input) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "echo mi\t👩‍💻✅z");
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    });
    for (const key of ["ArrowLeft", "ArrowLeft", "Backspace", "x", "Enter"]) await page.keyboard.press(key);
    await user.seesInTerminal(/\$ echo mi\s+x✅\s?z\s*\nmi x✅\s?z\s*\n/);

    const isIn = (selector) =>
      page.locator(selector).evaluate((part) => part.contains(document.activeElement));
    await page.keyboard.press("Shift+Tab");
    expect(await isIn(".screen")).toBe(false);
    await page.keyboard.press("F2");
    expect(await isIn(".cm-editor")).toBe(true);
    await page.keyboard.press("F2");
    expect(await isIn(".screen")).toBe(true);

    await user.write(`import { spawn, work } from "sojourn";
for (const end of ["one", "two"]) spawn(() => work(5), { name: "transfer_worker_" + end });`);
    await page.keyboard.press("ControlOrMeta+Enter");
    await user.seesInTerminal("has ended");
    await user.showTab("Timeline");
    await user.sees("#cores", /one.*two/s);
    await user.sees("#rows", /….*one.*….*two/s);
  });
});
