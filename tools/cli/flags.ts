// The flags that describe a machine.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { CheckSettings } from "../check/settings.ts";
import type { Request } from "../platform/sources.ts";
import { type NumericOption, unmetRange } from "../system/ranges.ts";
import { DEFAULT_SETTINGS, type MachineSettings } from "../system/settings.ts";
import type { SavingFlags } from "./saving.ts";

export interface MachineFlags extends MachineSettings, Pick<Request, "kernel" | "overlay">, SavingFlags {
  readonly maxTime?: number;
  readonly json?: boolean;
}

/** Those that were not given are missing. */
export type CheckFlags = MachineFlags &
  Partial<CheckSettings> & { readonly timeout?: number; readonly full?: boolean };

export function numberFor(name: NumericOption): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    const range = unmetRange(name, value);
    if (range === undefined) return value;
    throw new InvalidArgumentError(`It must be ${range}.`);
  };
}

function withMachineFlags(command: Command, schedHelp?: string): Command {
  const { cores, seed, sched, quantum, memory } = DEFAULT_SETTINGS;
  return command
    .option("--cores <N>", "the number of cores, 1 to 64", numberFor("cores"), cores)
    .option(
      "--seed <N>",
      "fixes the interleaving, timer jitter, choose() and Math.random()",
      numberFor("seed"),
      seed,
    )
    .option(
      "--sched <NAME>",
      schedHelp ?? "the scheduling policy: priority, fixed, edf, rr, fifo, claims, or one of your own",
      schedHelp ? undefined : sched,
    )
    .option("--quantum <MS>", "the time slice among equals", numberFor("quantum"), quantum)
    .addOption(
      new Option("--memory <MODEL>", "tso gives each core a store buffer")
        .choices(["sc", "tso"])
        .default(memory),
    )
    .addOption(
      new Option("--clock <KIND>", "under ideal, only work() and waiting take time (default: real)").choices([
        "real",
        "ideal",
      ]),
    )
    .option("--kernel <DIR>", "boot the kernel in DIR, a copy of kernel/")
    .option("--overlay <DIR>", "let the files in DIR stand in for those of userland/, or add to them");
}

/** For what is to come of one run. */
export function withResultFlags(command: Command): Command {
  return command
    .option("--save <FILE>", "save the run, or the counterexample, for view and debug")
    .option("--trace <FILE>", "write Trace Event JSON, which Perfetto opens")
    .option("--json", "print one JSON report on standard output, and nothing else");
}

export function withRunFlags(command: Command): Command {
  return withMachineFlags(command).option(
    "--max-time <MS>",
    "stop at this virtual time",
    numberFor("maxTime"),
  );
}

export function withCheckFlags(command: Command): Command {
  return withMachineFlags(command, "only the schedules that this policy allows (default: every schedule)")
    .option("--in-kernel", "also interleave the kernel's own steps across --cores")
    .option("--no-races", "a data race is no bug in itself; look for its consequences")
    .option("--starvation", "also fail if one thread can go for ever without progress()")
    .option(
      "--inversions",
      "also fail on an unbounded priority inversion (by default under fixed, on one core)",
    )
    .option("--spurious", "a condition wait may return unsignalled")
    .option("--outputs", "also list every distinct output")
    .option("--max-states <N>", "stop after this many states", numberFor("maxStates"))
    .option("--timeout <SECONDS>", "stop after this long", numberFor("timeout"))
    .option("--no-reductions", "switch threads at every access, and leave no order out")
    .option("--full", "show every row of a long schedule");
}
