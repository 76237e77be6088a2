// How fast the machine boots, computes and switches threads.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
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
const ROUND_TRIPS = "300000";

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

export async function boot(): Promise<Comparison[]> {
  let [ms, baselineMs] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let run = 0; run < BOOT_RUNS; run++) {
    ms = Math.min(ms, await timeInTerminal([SOJOURN], "$ "));
    baselineMs = Math.min(baselineMs, time(process.execPath, ["-e", "0"], 1).ms);
  }
  return [{ work: "boot to prompt", ms, baseline: "node -e 0", baselineMs, target: 5 }];
}

export function computation(): Comparison[] {
  const timeHost = (name: string): ReturnType<typeof time> => time(process.execPath, [join(PROGRAMS, name)]);
  const [guestStart, hostStart] = [timeGuest("empty.js").ms, timeHost("empty.js").ms];
  return ["loops", "calls", "objects", "arrays", "strings"].map((name) => {
    const [guest, host] = [timeGuest(`${name}.js`), timeHost(`${name}.js`)];
    if (guest.output !== host.output)
      throw new Error(`${name}.js printed ${guest.output} instead of ${host.output}`);
    const work = `computation: ${name}`;
    return { work, ms: guest.ms - guestStart, baseline: "Node", baselineMs: host.ms - hostStart, target: 12 };
  });
}

export function pingPong(): Comparison[] {
  return inScratchFolder((folder) => {
    const binary = join(folder, "ping-pong");
    const { status } = spawnSync("cc", ["-O2", "-pthread", "-o", binary, join(PROGRAMS, "ping-pong.c")]);
    if (status !== 0) throw new Unavailable("semaphore ping-pong needs Linux and a C compiler");
    const ms = timeGuest("ping-pong.js", ROUND_TRIPS).ms - timeGuest("ping-pong.js", "0").ms;
    const baselineMs = time(binary, [ROUND_TRIPS]).ms - time(binary, ["0"]).ms;
    return [
      { work: `ping-pong, ${ROUND_TRIPS} round trips`, ms, baseline: "C, pthreads", baselineMs, target: 3 },
    ];
  });
}
