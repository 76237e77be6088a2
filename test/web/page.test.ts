// The page of `sojourn web`, in Chromium: its terminal, its live picture, and the user's folder.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_FLAGS } from "../../tools/project/flags.ts";
import { fragmentFor } from "../../tools/project/link.ts";
import { printedAtTerminal, RACE } from "../site/site.ts";
import { describeInBrowser, eventually, textOf } from "../support/browser.ts";
import { PROMPT, Visitor } from "../support/visitor.ts";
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
  async function boot({ flags, files = FILES, ...options } = {}) {
    const server = await startServer({ files, flags });
    const page = await open(server.address, options);
    const user = new Visitor(page);
    await user.seesInTerminal(PROMPT);
    return { server, page, user, screen: textOf(page, ".xterm-rows"), enter: (line) => user.enter(line) };
  }

  test("a tab boots, takes keys and a paste, keeps names as text, resizes, and ends its machine", async () => {
    const { server, page, user, screen, enter } = await boot({
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.keyboard.type("echo ");
    await page.evaluate(() => navigator.clipboard.writeText("pasted é"));
    await page.keyboard.press("ControlOrMeta+v");
    await eventually(screen).toMatch(/echo pasted é$/);
    await page.keyboard.press("Enter");
    await eventually(screen).toMatch(/^pasted é$/m);
    expect(await page.locator(".xterm-rows [class*=xterm-fg-]").allTextContents()).toContain("/host");

    await user.showTab("Timeline");
    await enter("./name.ts");
    await eventually(textOf(page, "#cores")).toContain("<img src=x>");
    await eventually(screen).toContain("<img src=y>");
    expect(await page.locator("img[src]").count()).toBe(0);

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
    const { page, user, screen, enter } = await boot({ flags: ["--cores", "1"] });
    await user.showTab("Timeline");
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

  test("the editor and the buttons work on the real folder, and lose no edit from outside", async () => {
    const files = { "mine.ts": 'console.log("first");\r\n', "secret.txt": "of the host" };
    const { server, page, user } = await boot({ files, flags: ["--cores", "3"] });
    const onDisk = (path) => () => readFileSync(join(server.cwd, path), "utf8");
    await user.write(RACE);
    await eventually(onDisk("mine.ts")).toBe(RACE.replaceAll("\n", "\r\n"));
    await user.run();
    await user.seesInTerminal(
      `${printedAtTerminal(RACE, { cores: 3 })}\n── mine.ts has ended, with status 0`,
    );
    await user.press("Check");
    await user.sees("#check .status", "A data race");

    writeFileSync(join(server.cwd, "mine.ts"), "// from another editor\n");
    await user.write("// from the page\n");
    await user.sees("#messages", "yours is now mine-2.ts");
    await eventually(() => readdirSync(server.cwd)).toContain("mine-2.ts");
    expect([onDisk("mine.ts")(), onDisk("mine-2.ts")()]).toEqual([
      "// from another editor\n",
      "// from the page\n",
    ]);

    const path = "kernel/sync/mutex.ts";
    await user.openFile(path);
    await user.write(
      `import { log } from "../log.ts";\nlog("my own mutexes");\n${readFileSync(path, "utf8")}`,
    );
    await user.press("Reboot");
    await user.seesInTerminal(/my own mutexes.*\$$/s);
    expect(onDisk("kernel/main.ts")()).toBe(readFileSync("kernel/main.ts", "utf8"));

    await user.choose("Labs…", "ferry", "Start");
    await user.sees("#lab", "Homework: the ferry");
    await eventually(() => readdirSync(server.cwd, { recursive: true })).toContain("ferry/sojourn-lab.json");

    // A link's program sees neither the folder nor, since it is not saved, any trace of itself there.
    const spy = new Map([
      ["spy.ts", 'import { readFile } from "sojourn"; console.log(readFile("/host/secret.txt"));'],
    ]);
    await page.goto(
      server.address +
        (await fragmentFor({ files: spy, program: "spy.ts", flags: DEFAULT_FLAGS, isCompact: false })),
    );
    await user.sees("#run", "spy.ts");
    await user.run();
    await user.seesInTerminal(/ENOENT.*status 1/s);
    expect(readdirSync(server.cwd)).not.toContain("spy");
  });
});
