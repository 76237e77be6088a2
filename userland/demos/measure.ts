// measure: the textbook's experiments on locks, concurrent structures and devices, run on the emulated cores.
// Every figure comes from virtual time and the machine's own counts, around the library's real code.
import { STDOUT, write } from "sojourn";
import { NARROWEST, wrap } from "../../base/text/layout.ts";
import { main, UsageError } from "../common/command.ts";
import { helpText } from "../common/options.ts";
import { windowColumns } from "../common/window.ts";
import { barriers } from "./measure/barriers.ts";
import { CSV_OPTION, conduct } from "./measure/conduct.ts";
import { counters } from "./measure/counters.ts";
import { disk } from "./measure/disk.ts";
import type { Experiment } from "./measure/experiment.ts";
import { inserts } from "./measure/inserts.ts";
import { latency } from "./measure/latency.ts";
import { lists } from "./measure/lists.ts";
import { locks } from "./measure/locks.ts";
import { overload } from "./measure/overload.ts";
import { threshold } from "./measure/threshold.ts";
import { twoPhase } from "./measure/two-phase.ts";

const EXPERIMENTS: readonly Experiment[] = [
  locks,
  twoPhase,
  counters,
  threshold,
  inserts,
  lists,
  barriers,
  latency,
  overload,
  disk,
];
const NAMES = EXPERIMENTS.map(({ name }) => name);

function listing(): string {
  const width = Math.max(windowColumns(), NARROWEST);
  const longest = Math.max(...NAMES.map((name) => name.length));
  return EXPERIMENTS.flatMap(({ name, summary }) => wrap(summary, width, `  ${name.padEnd(longest)}  `)).join(
    "\n",
  );
}

const declaration = {
  name: "measure",
  operands: "NAME",
  summary: `Runs an experiment on the emulated cores, and draws its result.\n\nExperiments:\n${listing()}`,
  options: { csv: CSV_OPTION },
  stopAtOperand: true,
  notes: "Each has options of its own. Try: measure counters --help",
} as const;

main(declaration, ({ options, operands: [name, ...words] }) => {
  if (name === undefined) {
    write(STDOUT, helpText(declaration));
    return 0;
  }
  if (!NAMES.includes(name))
    throw new UsageError(`there is no experiment "${name}". There are: ${NAMES.join(", ")}`);
  return conduct(EXPERIMENTS[NAMES.indexOf(name)], options.csv ? ["--csv", ...words] : words);
});
