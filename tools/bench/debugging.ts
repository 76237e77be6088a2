// Going back in the debugger, late in a long run.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Comparison, PROGRAMS, SOJOURN, time } from "./measure.ts";

const PROGRAM = join(PROGRAMS, "long-run.js");
const RUNS = 3;

/** The time of the last of `commands`, which must each end by showing a line of source. */
async function timeLast(commands: readonly string[]): Promise<number> {
  const child = spawn(process.execPath, [SOJOURN, "debug", PROGRAM], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const reachSource = async (): Promise<void> => {
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (line.value.startsWith("=>")) return;
    throw new Error("the debugger ended early");
  };
  await reachSource();
  let start = 0;
  for (const command of commands) {
    start = performance.now();
    child.stdin.write(`${command}\n`);
    await reachSource();
  }
  const ms = performance.now() - start;
  child.stdin.end();
  return ms;
}

export async function debugging(): Promise<Comparison[]> {
  const run = time(process.execPath, [SOJOURN, "run", PROGRAM, "--json"], RUNS);
  const times: number[] = [];
  for (let round = 0; round < RUNS; round++)
    times.push(await timeLast(["break finish\ncontinue", "reverse-step 10"]));
  return [
    {
      work: "debugger: ten steps back",
      figure: Math.min(...times),
      baseline: "the plain run",
      baselineFigure: run.ms,
      target: 0.5,
      remark: `${(JSON.parse(run.output).steps / 1e6).toFixed(1)} million steps`,
    },
  ];
}
