// The `sojourn` command.
import { isatty } from "node:tty";
import { Command } from "commander";
import { version } from "../../package.json";
import { DEFAULT_CHECK } from "../check/settings.ts";
import { labSettings } from "../host/lab-folder.ts";
import { type Limits, limitsFor, NO_LIMITS } from "../host/run.ts";
import type { Job } from "../host/system.ts";
import { LoadError } from "../loader/errors.ts";
import { runForJson, runStreaming } from "./batch.ts";
import { type CheckFlags, type MachineFlags, withCheckFlags, withRunFlags } from "./flags.ts";
import { createSystem } from "./installation.ts";
import { runInteractively } from "./interactive.ts";
import { addLabCommand } from "./lab.ts";
import { writeFully } from "./streams.ts";
import { addWebCommand } from "./web.ts";

const STATUS_USAGE = 2;

function start(program: string, argv: readonly string[], flags: MachineFlags, isBoot: boolean): void {
  const job: Job = { ...labSettings(process.cwd()), ...flags, program, argv, directory: process.cwd() };
  const interactive = isatty(0) && isatty(1) && !flags.json;
  // Someone at a terminal has Ctrl-C, and so needs no limit.
  const limits: Limits = interactive && flags.maxTime === undefined ? NO_LIMITS : limitsFor(flags.maxTime);
  if (interactive) runInteractively(createSystem(), job, limits, isBoot);
  else process.exitCode = (flags.json ? runForJson : runStreaming)(createSystem(), job, limits);
}

async function check(
  program: string,
  argv: readonly string[],
  flags: CheckFlags,
  command: Command,
): Promise<void> {
  // Loaded only now, to keep it out of every boot.
  const { runCheck } = await import("./check.ts");
  const sched = command.getOptionValueSource("sched") === "default" ? undefined : flags.sched;
  const job = {
    ...DEFAULT_CHECK,
    ...labSettings(process.cwd()),
    ...flags,
    sched,
    program,
    argv,
    directory: process.cwd(),
  };
  process.exitCode = await runCheck(createSystem(), job, flags.json ?? false, flags.full ?? false);
}

function withProgram(command: Command): Command {
  return command
    .usage("PROGRAM [options] [-- arguments]")
    .argument("<PROGRAM>", "a .ts or .js file, or a built-in program such as pathfinder")
    .argument("[arguments...]", "passed to the program")
    .showHelpAfterError(
      "(options for the program itself go after --, as in: sojourn run pathfinder -- --live)",
    );
}

const sojourn = new Command("sojourn")
  .description("A small multicore kernel that runs plain TypeScript. With no command, it boots to a shell.")
  .version(version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : STATUS_USAGE));

withRunFlags(sojourn.command("boot"))
  .description("boot to a shell; with piped input, run its lines and power off")
  .action((flags: MachineFlags) => start("sh", [], flags, true));

withProgram(withRunFlags(sojourn.command("run")))
  .description("boot, run one program, and power off")
  .action((program: string, argv: string[], flags: MachineFlags) => start(program, argv, flags, false));

withProgram(withCheckFlags(sojourn.command("check")))
  .description("explore every schedule of a program; with --sched, only those that the policy allows")
  .action(check);

addLabCommand(sojourn);
addWebCommand(sojourn);

// Booting is the default only where no command is named, so that a misspelt one gets a suggestion.
const words = process.argv.slice(2);
const namesNoCommand = words.length === 0 || /^--(?!help$|version$)/.test(words[0]);
sojourn.parseAsync(namesNoCommand ? ["boot", ...words] : words, { from: "user" }).catch((error: unknown) => {
  if (!(error instanceof LoadError)) throw error;
  writeFully(2, `${error.message}\n`);
  process.exitCode = STATUS_USAGE;
});
