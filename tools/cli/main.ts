// The `sojourn` command.
import { isatty } from "node:tty";
import { Command } from "commander";
import { version } from "../../package.json";
import { type Limits, limitsFor, NO_LIMITS } from "../host/run.ts";
import type { Job } from "../host/system.ts";
import { LoadError } from "../loader/errors.ts";
import { runForJson, runStreaming } from "./batch.ts";
import { type MachineFlags, withMachineFlags } from "./flags.ts";
import { createSystem } from "./installation.ts";
import { runInteractively } from "./interactive.ts";
import { writeFully } from "./streams.ts";

const STATUS_USAGE = 2;

function start(program: string, argv: readonly string[], flags: MachineFlags, isBoot: boolean): void {
  const job: Job = { ...flags, program, argv, directory: process.cwd() };
  const interactive = isatty(0) && isatty(1) && !flags.json;
  // Someone at a terminal has Ctrl-C, and so needs no limit.
  const limits: Limits = interactive && flags.maxTime === undefined ? NO_LIMITS : limitsFor(flags.maxTime);
  try {
    if (interactive) runInteractively(createSystem(), job, limits, isBoot);
    else process.exitCode = (flags.json ? runForJson : runStreaming)(createSystem(), job, limits);
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    writeFully(2, `${error.message}\n`);
    process.exitCode = STATUS_USAGE;
  }
}

const sojourn = new Command("sojourn")
  .description("A small multicore kernel that runs plain TypeScript. With no command, it boots to a shell.")
  .version(version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : STATUS_USAGE));

withMachineFlags(sojourn.command("boot"))
  .description("boot to a shell; with piped input, run its lines and power off")
  .action((flags: MachineFlags) => start("sh", [], flags, true));

withMachineFlags(sojourn.command("run"))
  .description("boot, run one program, and power off")
  .usage("PROGRAM [options] [-- arguments]")
  .argument("<PROGRAM>", "a .ts or .js file, or a built-in program such as pathfinder")
  .argument("[arguments...]", "passed to the program")
  .showHelpAfterError("(options for the program itself go after --, as in: sojourn run pathfinder -- --live)")
  .action((program: string, argv: string[], flags: MachineFlags) => start(program, argv, flags, false));

// Booting is the default only where no command is named, so that a misspelt one gets a suggestion.
const words = process.argv.slice(2);
const namesNoCommand = words.length === 0 || /^--(?!help$|version$)/.test(words[0]);
sojourn.parse(namesNoCommand ? ["boot", ...words] : words, { from: "user" });
