// How fast the machine boots, computes and switches threads.
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { root } from "../platform/installation.ts";
import { loadPty } from "../web/pty.ts";
import {
  type Comparison,
  inScratchFolder,
  PROGRAMS,
  SOJOURN,
  time,
  timeGuest,
  Unavailable,
} from "./measure.ts";

const BOOT_RUNS = 15;
const IDLE_MS = 5000;
const ROUND_TRIPS = 300_000;

function loadTerminals(): typeof import("node-pty") {
  try {
    return loadPty();
  } catch {
    throw new Unavailable("boot to prompt needs node-pty, which did not build");
  }
}

/** The time from starting Node in a terminal until it shows `prompt`. */
function timeInTerminal(words: string[], prompt: string): Promise<number> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const terminal = loadTerminals().spawn(process.execPath, words, { cols: 80, rows: 24 });
    let [screen, ms] = ["", 0];
    terminal.onData((text) => {
      screen += text;
      if (ms > 0 || !screen.includes(prompt)) return;
      ms = performance.now() - start;
      terminal.kill();
    });
    terminal.onExit(() => (ms > 0 ? resolve(ms) : reject(new Error(`no prompt appeared: ${screen}`))));
  });
}

async function timeBoot(work: string, flags: readonly string[], target: number): Promise<Comparison> {
  let [ms, baselineFigure] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let run = 0; run < BOOT_RUNS; run++) {
    ms = Math.min(ms, await timeInTerminal([SOJOURN, ...flags], "$ "));
    baselineFigure = Math.min(baselineFigure, time(process.execPath, ["-e", "0"], 1).ms);
  }
  return { work, figure: ms, baseline: "node -e 0", baselineFigure, target };
}

export async function boot(): Promise<Comparison[]> {
  const kernel = mkdtempSync(join(tmpdir(), "sojourn-bench-"));
  try {
    cpSync(join(root, "kernel"), kernel, { recursive: true });
    appendFileSync(join(kernel, "sync/mutex.ts"), "export const edited = true;\n");
    return [
      await timeBoot("boot to prompt", [], 3),
      await timeBoot("boot, one kernel file edited", ["--kernel", kernel], 5),
    ];
  } finally {
    rmSync(kernel, { recursive: true });
  }
}

/** Linux counts a process's CPU time in hundredths of a second. */
function cpuTimeOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return 10 * (Number(fields[11]) + Number(fields[12]));
}

export async function idle(): Promise<Comparison[]> {
  if (process.platform !== "linux") throw new Unavailable("the idle shell's CPU time needs Linux");
  const terminal = loadTerminals().spawn(process.execPath, [SOJOURN], { cols: 80, rows: 24 });
  await new Promise((resolve) => terminal.onData((text) => text.includes("$ ") && resolve(text)));
  const before = cpuTimeOf(terminal.pid);
  await setTimeout(IDLE_MS);
  const ms = cpuTimeOf(terminal.pid) - before;
  terminal.kill();
  return [
    {
      work: "an idle shell: CPU time",
      figure: ms,
      baseline: "wall clock",
      baselineFigure: IDLE_MS,
      target: 0.02,
    },
  ];
}

export function computation(): Comparison[] {
  const timeHost = (name: string): ReturnType<typeof time> => time(process.execPath, [join(PROGRAMS, name)]);
  const [guestStart, hostStart] = [timeGuest("empty.js").ms, timeHost("empty.js").ms];
  const rows = ["loops", "calls", "objects", "arrays", "strings"].map((name) => {
    const [guest, host] = [timeGuest(`${name}.js`), timeHost(`${name}.js`)];
    if (guest.output !== host.output)
      throw new Error(`${name}.js printed ${guest.output} instead of ${host.output}`);
    const work = `computation: ${name}`;
    return {
      work,
      figure: guest.ms - guestStart,
      baseline: "Node",
      baselineFigure: host.ms - hostStart,
      target: 15,
    };
  });
  const [ms, baselineFigure] = (["figure", "baselineFigure"] as const).map(
    (figure) => rows.reduce((product, row) => product * row[figure], 1) ** (1 / rows.length),
  );
  return [
    ...rows,
    { work: "computation: geometric mean", figure: ms, baseline: "Node", baselineFigure, target: 6 },
  ];
}

export function pingPong(): Comparison[] {
  return inScratchFolder((folder) => {
    const binary = join(folder, "ping-pong");
    const { status } = spawnSync("cc", ["-O2", "-pthread", "-o", binary, join(PROGRAMS, "ping-pong.c")]);
    if (status !== 0) throw new Unavailable("semaphore ping-pong needs Linux and a C compiler");
    const ms = timeGuest("ping-pong.js", 1, [ROUND_TRIPS]).ms - timeGuest("ping-pong.js", 1, [0]).ms;
    const baselineFigure = time(binary, [`${ROUND_TRIPS}`]).ms - time(binary, ["0"]).ms;
    return [
      {
        work: `ping-pong, ${ROUND_TRIPS} round trips`,
        figure: ms,
        baseline: "C, pthreads",
        baselineFigure,
        target: 1,
      },
    ];
  });
}
