// How long `check` takes on the classic problems in `homework/`, written as a student would, at the books' sizes.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../platform/installation.ts";
import { type Comparison, timeWithMemory } from "./measure.ts";

const FOLDER = join(root, "tools/bench/homework");
const LIMIT_SECONDS = 30;

export function* homework(): Generator<Comparison> {
  for (const file of readdirSync(FOLDER)) {
    for (const variant of ["right", "wrong"]) {
      const words = [
        "check",
        join(FOLDER, file),
        "--json",
        "--timeout",
        String(LIMIT_SECONDS),
        "--",
        variant,
      ];
      const { ms, mebibytes, output } = timeWithMemory(words, 1, variant === "right" ? [0, 4] : [1]);
      const { verdict, states } = JSON.parse(output.split("\n")[0]);
      yield {
        work: `check: ${file} ${variant}`,
        figure: ms,
        baseline: "",
        baselineFigure: Number.NaN,
        target: { most: 1000 * LIMIT_SECONDS },
        remark: `${verdict}, ${states} states, ${mebibytes.toFixed(0)} MiB`,
      };
    }
  }
}
