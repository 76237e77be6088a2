// Timing whole commands. Each is run several times and the fastest run counts, as noise only ever adds.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../platform/installation.ts";

export const SOJOURN = join(root, "dist/sojourn.cjs");
export const PROGRAMS = join(root, "tools/bench/programs");

export interface Timing {
  readonly ms: number;
  readonly output: string;
}

/** One line of the report. */
export interface Comparison {
  readonly work: string;
  readonly figure: number;
  readonly baseline: string;
  readonly baselineFigure: number;
  /** The most that `figure` may be: a multiple of the baseline's, or an amount. */
  readonly target: number | { readonly most: number };
  /** Default: milliseconds. */
  readonly unit?: string;
  readonly remark?: string;
}

/** Thrown when a baseline cannot be had on this host. */
export class Unavailable extends Error {}

export function inScratchFolder<Result>(use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function time(
  command: string,
  words: readonly string[],
  runs = 3,
  statuses: readonly number[] = [0],
): Timing {
  let best: Timing = { ms: Number.POSITIVE_INFINITY, output: "" };
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(command, words, { encoding: "utf8", input: "" });
    const ms = performance.now() - start;
    if (!statuses.includes(status ?? -1))
      throw new Error(`${command} ${words.join(" ")} failed: ${stdout}${stderr}`);
    if (ms < best.ms) best = { ms, output: stdout };
  }
  return best;
}

/** Runs one of the benchmark's programs, with no limit that it could reach. */
export function timeGuest(name: string, cores = 1, argv: readonly number[] = []): Timing {
  const flags = ["--cores", `${cores}`, "--max-time", "1e9"];
  return time(process.execPath, [SOJOURN, "run", join(PROGRAMS, name), ...flags, "--", ...argv.map(String)]);
}

/** Runs `sojourn`, and also gives its peak resident memory. */
export function timeWithMemory(
  words: readonly string[],
  runs: number,
  statuses?: readonly number[],
): Timing & { mebibytes: number } {
  const timing = inScratchFolder((folder) => {
    const reporter = join(folder, "peak.cjs");
    writeFileSync(reporter, 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));');
    return time(process.execPath, ["--require", reporter, SOJOURN, ...words], runs, statuses);
  });
  return { ...timing, mebibytes: Number(timing.output.trim().split("\n").at(-1)) / 1024 };
}
