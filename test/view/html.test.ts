// The offline file, in Chromium.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { htmlOf } from "../../tools/platform/html.ts";
import { describeInBrowser, eventually, textOf } from "../support/browser.ts";
import { folderWith } from "../support/machine.ts";
import { AWKWARD_NAME, LOOKALIKES, nonsense, OPPOSITE_ORDER, recorded } from "./recordings.ts";

describeInBrowser("a saved run's page", (open) => {
  function view(recording, options) {
    const folder = folderWith({ "run.html": htmlOf(recording) });
    return open(pathToFileURL(join(folder, "run.html")).href, options);
  }

  test("it opens at the deadlock, and the keys and the pointer move through time", async () => {
    const page = await view(recorded(OPPOSITE_ORDER), { colorScheme: "dark" });
    await eventually(textOf(page, ".xterm-rows")).toContain("Deadlock: no thread of main.ts");
    const [verdict, moment] = [textOf(page, "#verdict"), textOf(page, "#moment")];
    expect(await verdict()).toBe("Cycle of 2 threads");
    await page.keyboard.press("ArrowLeft");
    await eventually(moment).toContain("bob waits for left");
    await page.keyboard.press("ArrowLeft");
    await eventually(verdict).toBe("");
    expect(await textOf(page, "#cores")()).toContain("bob");

    const bar = () => page.locator("#rows .blocked").first().boundingBox();
    const whole = await bar();
    await page.keyboard.press("+");
    await eventually(async () => (await bar())?.width).toBeGreaterThan(whole.width * 1.3);
    const { x, y } = await bar();
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 40, y);
    await page.mouse.up();
    await eventually(async () => Math.abs((await bar())?.x - x - 40)).toBeLessThan(3);
    await page.mouse.click(x + 60, y);
    await eventually(moment).toMatch(/At 2\.\d+ ms/);

    const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
    const dark = await background();
    await page.getByRole("button", { name: "light and dark" }).click();
    expect(await background()).not.toBe(dark);
  });

  test("the output keeps its font's size and its rows, and does not trap the keyboard", async () => {
    const row = `${"_".repeat(149)}|`;
    const page = await view(
      { ...recorded(OPPOSITE_ORDER), text: `${row}\nend` },
      {
        viewport: { width: 2400, height: 720 },
        prepare: () => localStorage.setItem("sojourn-split", "0.85"),
      },
    );
    const rows = page.locator(".xterm-rows");
    await eventually(textOf(page, ".xterm-rows")).toBe(`${row}\nend`);
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.getByRole("button", { name: "A+" }).click({ clickCount: 3 });
    await eventually(() => rows.evaluate((element) => getComputedStyle(element).fontSize)).toBe("20px");
    expect(await textOf(page, ".xterm-rows")()).toBe(`${row}\nend`);
    await page.locator(".screen").hover();
    await page.mouse.wheel(5000, 0);
    const [all, seen] = [() => rows.boundingBox(), await page.locator(".screen").boundingBox()];
    await eventually(async () => (await all()).x + (await all()).width).toBeLessThan(seen.x + seen.width);

    for (const key of ["Tab", "Shift+Tab"]) {
      await page.locator(".screen textarea").focus();
      await page.keyboard.press(key);
      expect(await page.locator(".screen :focus").count()).toBe(0);
    }
  });

  test("names differ in every panel, and a hidden viewer takes no keys and is drawn when shown", async () => {
    const lines = ["one", "two"].map(
      (name) => `spawn(() => work(20), { name: "a_thread_with_a_very_long_name_${name}", priority: 1 });`,
    );
    const page = await view(recorded(lines.join("") + LOOKALIKES));
    for (const part of ["#rows", "#graph"])
      await eventually(() => page.locator(part).textContent()).toMatch(
        /(?=.*transf\S*…one)(?=.*transf\S*…two)/,
      );
    const name = await page
      .locator("#rows text", { hasText: /^transf.*two$/ })
      .last()
      .boundingBox();
    const priority = await page.locator("#rows text", { hasText: /^31$/ }).first().boundingBox();
    expect(name.x + name.width).toBeLessThan(priority.x);
    expect(await textOf(page, "#scheduler")()).toMatch(/(?=.*…one)(?=.*…two)/s);

    const moment = () => page.locator("#moment").textContent();
    const before = await moment();
    const display = (value) =>
      page.locator("#viewer").evaluate((viewer, to) => viewer.style.setProperty("display", to), value);
    await display("none");
    await page.keyboard.press("Home");
    await page.setViewportSize({ width: 1600, height: 900 });
    await display("");
    await page.getByRole("button", { name: "light and dark" }).press("Home");
    const widthOf = async (selector) => (await page.locator(selector).boundingBox())?.width;
    await eventually(async () =>
      Math.abs((await widthOf("#rows")) - (await widthOf("#rows > svg"))),
    ).toBeLessThan(20);
    expect(await moment()).toBe(before);
  });

  test("nonsense stays text, and breaks nothing", async () => {
    const samples = fc.sample(nonsense, { seed: 3, numRuns: 20 });
    const events = samples.flatMap((sample, index) =>
      sample.events.map((event) =>
        typeof event?.time === "number" ? { ...event, time: event.time + 200 * index } : event,
      ),
    );
    const page = await view({
      ...samples[0],
      unit: "ms",
      events,
      text: `x\x1b[2000000000b${AWKWARD_NAME}\x1b[0m\nthe end`,
    });
    await eventually(textOf(page, ".xterm-rows")).toMatch(/<img src=x>.*the end/s);
    expect(await page.title()).toContain("</script><img src=x>");
    await page.keyboard.press("0");
    const { x, y, width } = await page.locator("#axis").boundingBox();
    for (let share = 0.3; share < 0.95; share += 0.1) await page.mouse.click(x + width * share, y + 5);
    expect(await page.locator("#rows").textContent()).toContain("<img src=x>");
    expect(await page.locator("img").count()).toBe(0);
  });
});
