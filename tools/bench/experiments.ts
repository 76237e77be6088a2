// How long each experiment of `measure` takes at its default size.
import { type Comparison, SOJOURN, time } from "./measure.ts";

const LIMIT_MS = 10_000;
const NAMES = [
  "locks",
  "two-phase",
  "counters",
  "threshold",
  "inserts",
  "lists",
  "barriers",
  "latency",
  "overload",
  "disk",
];
/** The default machine, and the largest. */
const CORES = [4, 64];

export function* experiments(): Generator<Comparison> {
  for (const cores of CORES) {
    for (const name of NAMES) {
      const words = [SOJOURN, "run", "measure", "--cores", String(cores), "--json", "--", name];
      const { ms, output } = time(process.execPath, words, 1);
      const { timeMs, steps } = JSON.parse(output);
      // At a terminal the machine is held to the wall clock, so it takes at least its virtual time.
      yield {
        work: `measure ${name}, ${cores} cores`,
        figure: ms,
        baseline: "virtual time",
        baselineFigure: timeMs,
        remark: `${Math.round(steps / 1e6)} million steps`,
        target: { most: LIMIT_MS },
      };
    }
  }
}
