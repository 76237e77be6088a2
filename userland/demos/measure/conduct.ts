// Runs one experiment as a command: its options, its trials, and its report.
import { coreCount, STDERR, STDOUT, write } from "sojourn";
import { counted, NARROWEST, wrap } from "../../../base/text/layout.ts";
import { type Declaration, main, parseWhole, UsageError } from "../../common/command.ts";
import type { Option } from "../../common/options.ts";
import { windowColumns } from "../../common/window.ts";
import type { Experiment, Setup } from "./experiment.ts";
import { LOCK_KINDS } from "./lock-kinds.ts";
import { runTrials } from "./progress.ts";
import { toCsv } from "./tables.ts";

export const CSV_OPTION = { help: "write the figures as CSV, and no chart" };

/** Not a mutex, as every call on one takes the kernel's single lock, and then no structure can scale. */
const USUAL_LOCK = "tas";
const KIND_NAMES = Object.keys(LOCK_KINDS).join(", ");
/** Longer lines of prose are hard to read. */
const WIDEST_TEXT = 100;

function declarationOf({ name, summary, sizes, takesLock }: Experiment, cores: number): Declaration {
  const options: Record<string, Option> = { csv: CSV_OPTION };
  for (const [size, { help, usual }] of Object.entries(sizes(cores)))
    options[size] = { value: "N", help: `${help} (${usual})` };
  if (takesLock) options.lock = { value: "KIND", help: `the kind of lock to build it from (${USUAL_LOCK})` };
  return {
    name: `measure ${name}`,
    summary: `Shows ${summary}.`,
    options,
    notes: takesLock && `Kinds of lock: ${KIND_NAMES}`,
  };
}

function setupOf(experiment: Experiment, cores: number, given: Readonly<Record<string, unknown>>): Setup {
  const name = String(given.lock ?? USUAL_LOCK);
  if (!Object.hasOwn(LOCK_KINDS, name))
    throw new UsageError(`there is no lock "${name}". There are: ${KIND_NAMES}`);
  const sizes: Record<string, number> = {};
  for (const [size, { usual, least = 1, most }] of Object.entries(experiment.sizes(cores)))
    sizes[size] = parseWhole(String(given[size] ?? usual), `--${size}`, least, most);
  return { sizes, cores, lock: { name, create: LOCK_KINDS[name] } };
}

function adviceOnCores({ coresWanted }: Experiment, cores: number): string[] {
  if (cores >= coresWanted) return [];
  return [
    `This machine has ${counted(cores, "core")}. To see the whole effect, start Sojourn with --cores ${coresWanted} or more.`,
  ];
}

export function conduct(experiment: Experiment, words: readonly string[]): never {
  const cores = coreCount();
  return main(
    declarationOf(experiment, cores),
    ({ options }) => {
      const setup = setupOf(experiment, cores, options);
      const rows = runTrials(experiment.name, experiment.trials(setup));
      const advice = adviceOnCores(experiment, cores);
      if (options.csv) {
        for (const line of advice) write(STDERR, `${line}\n`);
        write(STDOUT, toCsv(rows));
        return 0;
      }
      const width = Math.max(windowColumns(), NARROWEST);
      const blocks = [...experiment.report(rows, setup, width), ...advice]
        .map((block) => (typeof block === "string" ? wrap(block, Math.min(width, WIDEST_TEXT)) : block))
        .filter((lines) => lines.length > 0);
      write(STDOUT, blocks.map((lines) => `${lines.join("\n")}\n`).join("\n"));
      return 0;
    },
    words,
  );
}
