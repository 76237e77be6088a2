// The page of a live machine, in Chromium.
import { expect, test } from "vitest";
import { describeInBrowser, eventually, textOf } from "../support/browser.ts";
import { program } from "../trace/record.ts";
import { FLAT_OUT, startServer } from "./serving.ts";

const FILES = {
  ...FLAT_OUT,
  "size.ts": `import { STDOUT, terminal } from "sojourn"; console.log("rows:", terminal(STDOUT).rows);`,
  "name.ts": program(
    `spawn(() => { console.log("<img src=y>"); work(5); }, { name: "<img src=x>" }).join();`,
  ),
};

describeInBrowser("sojourn web", (open) => {
  async function boot({ flags, ...options } = {}) {
    const server = await startServer({ files: FILES, flags });
    const page = await open(server.address, options);
    const screen = textOf(page, ".xterm-rows");
    await eventually(screen).toMatch(/\/host\$$/);
    const enter = async (line) => {
      await page.keyboard.insertText(line);
      await page.keyboard.press("Enter");
    };
    return { server, page, screen, enter };
  }

  test("a tab boots, takes keys and a paste, keeps names as text, resizes, and ends its machine", async () => {
    const { server, page, screen, enter } = await boot({
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.keyboard.type("echo ");
    await page.evaluate(() => navigator.clipboard.writeText("pasted é"));
    await page.keyboard.press("ControlOrMeta+v");
    await eventually(screen).toMatch(/echo pasted é$/);
    await page.keyboard.press("Enter");
    await eventually(screen).toMatch(/^pasted é$/m);
    expect(await page.locator(".xterm-rows [class*=xterm-fg-]").allTextContents()).toContain("/host");

    await enter("./name.ts");
    await eventually(textOf(page, "#cores")).toContain("<img src=x>");
    await eventually(screen).toContain("<img src=y>");
    expect(await page.locator("img").count()).toBe(0);

    const rows = () => page.locator(".xterm-rows > div").count();
    const before = await rows();
    await page.setViewportSize({ width: 1280, height: 500 });
    await eventually(rows).toBeLessThan(before);
    await enter("./size.ts");
    await eventually(screen).toContain(`rows: ${await rows()}`);

    expect(server.machines()).toHaveLength(1);
    await page.close();
    await eventually(server.machines).toEqual([]);
  });

  test("one click runs Pathfinder, and the timeline turns to its inversion", async () => {
    const { page, screen } = await boot();
    await page.getByLabel("Speed").selectOption("10");
    await page.getByRole("button", { name: "Pathfinder", exact: true }).click();
    await eventually(screen).toMatch(/resets: 0[^$]+\$$/);
    await eventually(textOf(page, "#highlights")).toContain("asi_met is raised to 55");
    const chart = () => page.locator("#rows").textContent();
    expect(await chart()).toMatch(/priority inversion.*holds bus.*watchdog reset/);
    expect(await page.locator("#graph svg").getAttribute("aria-label")).toBe(
      "bc_dist waits for bus. bus is held by asi_met",
    );
    expect(await textOf(page, "#cores")()).toContain("comms");
    expect(await textOf(page, "#queue")()).toContain("asi_met");
    expect(await textOf(page, "#interrupts")()).toMatch(/watchdog\s+1\s/);

    const bar = await page.locator("#rows .inverted").boundingBox();
    await page.mouse.move(bar.x + bar.width / 2, bar.y + bar.height / 2);
    await eventually(textOf(page, "#tip")).toContain("keep asi_met off a core");
    await page.getByRole("button", { name: "asi_met is raised" }).click();
    await eventually(chart).toContain("raised to 55");
    expect(await textOf(page, "#cores")()).toMatch(/asi_met\s+▲55/);
  });

  test("under a program that switches flat out, it pauses, steps, forgets, and obeys Ctrl-C", async () => {
    const { page, screen, enter } = await boot({ flags: ["--cores", "1"] });
    await enter("./flat.ts");
    await eventually(textOf(page, "#omissions")).toContain("only the latest events are kept");
    expect(await page.locator("#rows *").count()).toBeLessThan(500);

    await page.keyboard.press("F8");
    await eventually(textOf(page, "#banner")).toContain("Paused");
    // A step takes microseconds. Unless the machine has stopped, far more goes by between two readings.
    const clock = async () => Number.parseFloat(await textOf(page, "#clock")());
    await eventually(async () => {
      const before = await clock();
      await page.keyboard.press("F9");
      await eventually(clock).toBeGreaterThan(before);
      return (await clock()) - before;
    }).toBeLessThan(0.2);
    expect(await textOf(page, "#moment")()).toMatch(/Last event: core \d (switches|goes idle)/);

    await page.keyboard.press("F8");
    await page.keyboard.press("Control+c");
    await eventually(screen).toMatch(/\^C[^$]+\$$/);
    await page.keyboard.press("F2");
    expect(await page.evaluate(() => document.activeElement.id)).toBe("chart");
  });
});
