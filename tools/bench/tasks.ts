// How long `tasks` takes over many jobs, and whether its memory grows with the length of the run.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Comparison, inScratchFolder, timeWithMemory } from "./measure.ts";

/** Ten jobs in every 100 ms, with contention for both locks. */
const TABLE =
  "name,period,offset,body\nfast,20,2,1 Q(1) V(1)\nmedium,25,1,2 V(3) 1\nslow,100,0,Q(6 V(2)) 10\n";
const MS_PER_JOB = 10;
const LIMIT_MS = 5000;

function run(jobs: number, runs: number): ReturnType<typeof timeWithMemory> {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "set.csv"), TABLE);
    const flags = ["--sched", "fixed", "--clock", "ideal", "--max-time", "1e9"];
    const words = ["set.csv", "--protocol", "pcp", "--until", String(jobs * MS_PER_JOB)];
    // The machine sees only the folder that it is started in.
    const home = process.cwd();
    process.chdir(folder);
    try {
      return timeWithMemory(["run", "tasks", ...flags, "--", ...words], runs);
    } finally {
      process.chdir(home);
    }
  });
}

export function* tasks(): Generator<Comparison> {
  const [short, long] = [run(10_000, 3), run(100_000, 1)];
  yield {
    work: "tasks, 10,000 jobs",
    figure: short.ms,
    baseline: "",
    baselineFigure: Number.NaN,
    target: { most: LIMIT_MS },
  };
  yield {
    work: "tasks, memory for 100,000 jobs",
    figure: long.mebibytes,
    baseline: "10,000 jobs",
    baselineFigure: short.mebibytes,
    target: 1.2,
    unit: "MiB",
  };
}
