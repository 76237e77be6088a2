// How fast `check` reaches a verdict, beside Spin on a Promela model of the same program.
import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../platform/installation.ts";
import { type Comparison, inScratchFolder, time, timeWithMemory } from "./measure.ts";

const MODELS = join(root, "tools/bench/models");

interface Model {
  readonly name: string;
  /** The program's arguments, under the names of the model's macros. */
  readonly sizes?: Readonly<Record<string, number>>;
  readonly flags?: readonly string[];
  /** The most that it may take, as a multiple of Spin's time. */
  readonly target: number;
  /** For a large model: the same for its memory. */
  readonly memory?: Comparison["target"];
}

const CASES: readonly Model[] = [
  { name: "peterson", flags: ["--no-races"], target: 1 },
  { name: "queue-lock", target: 1 },
  { name: "philosophers", sizes: { SEATS: 5 }, target: 1 },
  { name: "buffer", sizes: { PAIRS: 2, ITEMS: 2, CAPACITY: 1 }, target: 1 },
  { name: "philosophers", sizes: { SEATS: 8 }, target: 1 },
  { name: "philosophers", sizes: { SEATS: 10 }, target: 0.25, memory: 1 },
  { name: "buffer", sizes: { PAIRS: 3, ITEMS: 2, CAPACITY: 2 }, target: 1, memory: { most: 1024 } },
];

/** Generates, compiles and runs Spin's verifier, as its own `-search` does. The memory is what that reports. */
function timeSpin({ name, sizes = {} }: Model, runs: number): { ms: number; mebibytes: number } {
  return inScratchFolder((folder) => {
    copyFileSync(join(MODELS, `${name}.pml`), join(folder, "model.pml"));
    const macros = Object.entries(sizes)
      .map(([macro, value]) => `-D${macro}=${value}`)
      .join(" ");
    const script = `cd "$0" && spin ${macros} -a model.pml && cc -O2 -DSAFETY -w -o pan pan.c && ./pan`;
    const { ms, output } = time("sh", ["-c", script, folder], runs);
    if (!output.includes("errors: 0")) throw new Error(`Spin found an error in ${name}.pml:\n${output}`);
    return { ms, mebibytes: Number(/([\d.]+)\s+total actual memory/.exec(output)?.[1]) };
  });
}

export function* checking(): Generator<Comparison> {
  const hasSpin = spawnSync("spin", ["-V"]).status === 0;
  for (const model of CASES) {
    const { name, sizes = {}, flags = [], target, memory } = model;
    const [argv, runs] = [Object.values(sizes).map(String), 3];
    const ours = timeWithMemory(
      ["check", join(MODELS, `${name}.ts`), "--json", ...flags, "--", ...argv],
      runs,
    );
    const spin = hasSpin ? timeSpin(model, runs) : { ms: Number.NaN, mebibytes: Number.NaN };
    const { states } = JSON.parse(ours.output.split("\n")[0]);
    const [work, baseline] = [`check: ${[name, ...argv].join(" ")}`, hasSpin ? "Spin" : "(no Spin)"];
    yield { work, figure: ours.ms, baseline, baselineFigure: spin.ms, remark: `${states} states`, target };
    if (memory !== undefined)
      yield {
        work,
        unit: "MiB",
        figure: ours.mebibytes,
        baseline,
        baselineFigure: spin.mebibytes,
        target: memory,
      };
  }
}
