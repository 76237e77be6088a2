// How fast `check` reaches a verdict, beside Spin on a Promela model of the same program.
import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../cli/installation.ts";
import { type Comparison, inScratchFolder, SOJOURN, time } from "./measure.ts";

const MODELS = join(root, "tools/bench/models");
const LARGE_MODEL_MS = 60_000;
/** Makes Node print its peak resident memory, in KiB, as it exits. */
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";

interface Model {
  readonly name: string;
  /** The program's arguments, under the names of the model's macros. */
  readonly sizes?: Readonly<Record<string, number>>;
  readonly flags?: readonly string[];
  readonly isLarge?: boolean;
}

const CASES: readonly Model[] = [
  { name: "peterson", flags: ["--no-races"] },
  { name: "queue-lock" },
  { name: "philosophers", sizes: { SEATS: 5 } },
  { name: "buffer", sizes: { PAIRS: 2, ITEMS: 2, CAPACITY: 1 } },
  { name: "philosophers", sizes: { SEATS: 8 }, isLarge: true },
  { name: "buffer", sizes: { PAIRS: 3, ITEMS: 2, CAPACITY: 2 }, isLarge: true },
];

/** Generates, compiles and runs Spin's verifier, as its own `-search` does. */
function timeSpin({ name, sizes = {} }: Model): number {
  return inScratchFolder((folder) => {
    copyFileSync(join(MODELS, `${name}.pml`), join(folder, "model.pml"));
    const macros = Object.entries(sizes)
      .map(([macro, value]) => `-D${macro}=${value}`)
      .join(" ");
    const script = `cd "$0" && spin ${macros} -a model.pml && cc -O2 -DSAFETY -w -o pan pan.c && ./pan`;
    const { ms, output } = time("sh", ["-c", script, folder]);
    if (!output.includes("errors: 0")) throw new Error(`Spin found an error in ${name}.pml:\n${output}`);
    return ms;
  });
}

export function* checking(): Generator<Comparison> {
  const hasSpin = spawnSync("spin", ["-V"]).status === 0;
  for (const model of CASES) {
    const { name, sizes = {}, flags = [], isLarge = false } = model;
    const argv = Object.values(sizes).map(String);
    const words = [
      "--import",
      REPORT_MEMORY,
      SOJOURN,
      "check",
      join(MODELS, `${name}.ts`),
      "--json",
      ...flags,
      "--",
      ...argv,
    ];
    const { ms, output } = time(process.execPath, words, isLarge ? 1 : 3);
    const [report, peak] = output.trim().split("\n");
    const remark = `${JSON.parse(report).states} states, ${Math.round(Number(peak) / 1024)} MiB`;
    const baselineMs = hasSpin ? timeSpin(model) : Number.NaN;
    const work = `check: ${[name, ...argv].join(" ")}`;
    yield {
      work,
      ms,
      baseline: hasSpin ? "Spin" : "(no Spin)",
      baselineMs,
      remark,
      target: isLarge ? { ms: LARGE_MODEL_MS } : 1,
    };
  }
}
