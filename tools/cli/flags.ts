// The flags that describe a machine.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { CheckSettings } from "../check/settings.ts";
import { DEFAULT_SETTINGS, type MachineSettings } from "../host/system.ts";

export interface MachineFlags extends MachineSettings {
  readonly maxTime?: number;
  readonly json?: boolean;
}

/** Those that were not given are missing. */
export type CheckFlags = MachineFlags &
  Partial<CheckSettings> & { readonly timeout?: number; readonly full?: boolean };

function numberFrom(least: number, most: number, kind: "whole number" | "number"): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= least && value <= most && (kind === "number" || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${kind} from ${least} to ${most}.`);
  };
}

function withMachineFlags(command: Command): Command {
  const { cores, seed, sched, quantum, memory } = DEFAULT_SETTINGS;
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
    .addOption(
      new Option("--memory <MODEL>", "tso gives each core a store buffer")
        .choices(["sc", "tso"])
        .default(memory),
    )
    .option("--kernel <DIR>", "boot the kernel in DIR, a copy of kernel/")
    .option("--json", "print one JSON report on standard output, and nothing else");
}

export function withRunFlags(command: Command): Command {
  return withMachineFlags(command).option(
    "--max-time <MS>",
    "stop at this virtual time",
    numberFrom(0, 1e11, "number"),
  );
}

export function withCheckFlags(command: Command): Command {
  return withMachineFlags(command)
    .option("--in-kernel", "also interleave the kernel's own steps across --cores")
    .option("--no-races", "a data race is no bug in itself; look for its consequences")
    .option("--starvation", "also fail if one thread can go for ever without progress()")
    .option("--spurious", "a condition wait may return unsignalled")
    .option("--outputs", "also list every distinct output")
    .option("--max-states <N>", "stop after this many states", numberFrom(1, 1e9, "whole number"))
    .option("--timeout <SECONDS>", "stop after this long", numberFrom(0, 1e9, "number"))
    .option("--no-reductions", "switch threads at every access, and leave no order out")
    .option("--full", "show every row of a long schedule");
}
