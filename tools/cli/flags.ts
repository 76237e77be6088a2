// The flags that describe a machine.
import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_SETTINGS, type MachineSettings } from "../host/system.ts";

export interface MachineFlags extends MachineSettings {
  readonly maxTime?: number;
  readonly json?: boolean;
}

export function numberFrom(
  least: number,
  most: number,
  kind: "whole number" | "number",
): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= least && value <= most && (kind === "number" || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${kind} from ${least} to ${most}.`);
  };
}

export function withMachineFlags(command: Command): Command {
  const { cores, seed, sched, quantum } = DEFAULT_SETTINGS;
  return command
    .option("--cores <N>", "the number of cores, 1 to 64", numberFrom(1, 64, "whole number"), cores)
    .option(
      "--seed <N>",
      "fixes the interleaving, timer jitter, choose() and Math.random()",
      numberFrom(0, Number.MAX_SAFE_INTEGER, "whole number"),
      seed,
    )
    .option("--sched <NAME>", "the scheduling policy: priority, rr, fifo, or one of your own", sched)
    .option("--quantum <MS>", "the time slice among equals", numberFrom(0.05, 3_600_000, "number"), quantum)
    .option("--kernel <DIR>", "boot the kernel in DIR, a copy of kernel/")
    .option("--max-time <MS>", "stop at this virtual time", numberFrom(0, 1e11, "number"))
    .option("--json", "print one JSON report on standard output, and nothing else");
}
