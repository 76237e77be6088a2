// How soon a site shows its prompt in Chromium, and how much it has loaded by then.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { type Comparison, SOJOURN, Unavailable } from "./measure.ts";

const VISITS = 7;

/** The page's own clock starts with the navigation. Each visit has a profile of its own, so nothing is cached. */
async function visit(browser: Browser, address: string): Promise<{ ms: number; loaded: string[] }> {
  const page = await browser.newPage();
  const loaded: string[] = [];
  page.on("request", (request) => request.url().startsWith("file:") && loaded.push(request.url()));
  await page.goto(address);
  const prompt = `/host[$]/.test(document.querySelector(".xterm-rows")?.textContent) && performance.now()`;
  const ms = Number(await (await page.waitForFunction(prompt, undefined, { polling: 10 })).jsonValue());
  await page.close();
  return { ms, loaded };
}

export async function site(): Promise<Comparison[]> {
  const executablePath =
    process.env.CHROMIUM ?? spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout?.trim();
  if (!executablePath) throw new Unavailable("the site needs chromium on the PATH, or CHROMIUM");
  const { chromium }: typeof import("playwright-core") = require("playwright-core");
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-background-networking", "--disable-gpu"],
  });
  const folder = mkdtempSync(join(tmpdir(), "sojourn-bench-"));
  try {
    execFileSync(process.execPath, [SOJOURN, "site", folder]);
    const visits = [];
    while (visits.length < VISITS)
      visits.push(await visit(browser, pathToFileURL(join(folder, "index.html")).href));
    const bytes = visits[0].loaded.reduce(
      (sum, address) => sum + gzipSync(readFileSync(new URL(address))).length,
      0,
    );
    const alone = { baseline: "", baselineFigure: Number.NaN, target: { most: 2000 } };
    return [
      { ...alone, work: "site: the first prompt", figure: Math.min(...visits.map(({ ms }) => ms)) },
      { ...alone, work: "site: gzipped before that", figure: bytes / 1000, unit: "kB" },
    ];
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}
