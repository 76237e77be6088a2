// The `sojourn` command.
import { isatty } from "node:tty";
import { Command } from "commander";
import { version } from "../../package.json";
import { DEFAULT_CHECK } from "../check/settings.ts";
import { LoadError } from "../loader/errors.ts";
import { createSystem, explainMissingParser, root, withChecker } from "../platform/installation.ts";
import { runInteractively } from "../platform/interactive.ts";
import { labSettings } from "../platform/lab-folder.ts";
import { type JobRequest, withSources } from "../platform/sources.ts";
import { writeFully } from "../platform/streams.ts";
import { evaluateWith } from "../runtime/routine.ts";
import { type Limits, limitsFor, NO_LIMITS } from "../system/run.ts";
import { runForJson, runStreaming } from "./batch.ts";
import {
  type CheckFlags,
  type MachineFlags,
  numberFor,
  withCheckFlags,
  withResultFlags,
  withRunFlags,
} from "./flags.ts";
import { addLabCommand } from "./lab/flags.ts";
import type { Saver } from "./saving.ts";
import { addSiteCommand } from "./site.ts";
import { refuseMisplaced } from "./suggestions.ts";
import type { ViewFlags } from "./view.ts";
import { addWebCommand } from "./web.ts";

const STATUS_USAGE = 2;

/** From `launcher.ts`. */
declare const evaluateCached: (text: string, key?: string) => unknown;
evaluateWith(evaluateCached);

function requestFor(program: string, argv: readonly string[], flags: MachineFlags): JobRequest {
  return { ...labSettings(process.cwd()), ...flags, program, argv, directory: process.cwd() };
}

// What a plain boot does not need is loaded only when it is asked for.
async function saverFor(flags: MachineFlags): Promise<Saver | undefined> {
  return (flags.save ?? flags.trace) === undefined
    ? undefined
    : new (await import("./saving.ts")).Saver(flags);
}

async function start(
  program: string,
  argv: readonly string[],
  flags: MachineFlags,
  isBoot: boolean,
): Promise<void> {
  const request = requestFor(program, argv, flags);
  const interactive = isatty(0) && isatty(1) && !flags.json;
  // Someone at a terminal has Ctrl-C, and so needs no limit.
  const limits: Limits = interactive && flags.maxTime === undefined ? NO_LIMITS : limitsFor(flags.maxTime);
  const saver = await saverFor(flags);
  const needsWorker = saver !== undefined && !interactive;
  const worker = needsWorker ? (await import("./signals.ts")).becomeSupervised() : undefined;
  if (needsWorker && worker === undefined) return;
  saver?.writeAtExit();
  const system = createSystem();
  const job = withChecker(system, withSources(root, request));
  const boot = saver ? saver.recorder.bootFor(system, job) : system.bootFor(job);
  if (interactive) runInteractively(boot, limits, isBoot);
  else
    process.exitCode = (flags.json ? runForJson : runStreaming)(
      worker?.heeding(boot) ?? boot,
      limits,
      worker?.readInput,
    );
}

async function check(program: string, argv: readonly string[], flags: CheckFlags): Promise<void> {
  const { runCheck } = await import("./check.ts");
  const request = { ...DEFAULT_CHECK, ...requestFor(program, argv, flags) };
  const saver = await saverFor(flags);
  process.exitCode = await runCheck(createSystem(), withSources(root, request), flags, saver);
}

async function debug(
  program: string,
  argv: readonly string[],
  flags: MachineFlags,
  command: Command,
): Promise<void> {
  const hasFlags = Object.keys(flags).some((name) => command.getOptionValueSource(name) !== "default");
  await (await import("./debug.ts")).debug(
    requestFor(program, argv, flags),
    flags,
    hasFlags || argv.length > 0,
  );
}

function withProgram(command: Command): Command {
  return command
    .usage("PROGRAM [options] [-- arguments]")
    .argument("<PROGRAM>", "a .ts or .js file, or a built-in program such as pathfinder")
    .argument("[arguments...]", "passed to the program")
    .showHelpAfterError(
      "(options for the program itself go after --, as in: sojourn run pathfinder -- --live\n" +
        " PowerShell drops a bare --, so there write --args in its place)",
    );
}

const sojourn = new Command("sojourn")
  .description("A small multicore kernel that runs plain TypeScript. With no command, it boots to a shell.")
  .version(version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : STATUS_USAGE));

withResultFlags(withRunFlags(sojourn.command("boot")))
  .description("boot to a shell; with piped input, run its lines and power off")
  .action((flags: MachineFlags) => start("sh", [], flags, true));

withProgram(withResultFlags(withRunFlags(sojourn.command("run"))))
  .description("boot, run one program, and power off")
  .action((program: string, argv: string[], flags: MachineFlags) => start(program, argv, flags, false));

withProgram(withResultFlags(withCheckFlags(sojourn.command("check"))))
  .description("explore every schedule of a program; with --sched, only those that the policy allows")
  .action(check);

withProgram(withRunFlags(sojourn.command("debug")))
  .description("step through a program or a saved run, forwards and backwards")
  .option("--input <FILE>", "the program's standard input")
  .action(debug);

sojourn
  .command("view")
  .description("draw the timeline of a saved run")
  .argument("<FILE>", "what --save wrote")
  .option("--html <OUT>", "write a viewer for the browser, in one file")
  .option("--svg <OUT>", "write a figure for slides")
  .option("--from <MS>", "where the figure begins", numberFor("maxTime"))
  .option("--to <MS>", "where the figure ends", numberFor("maxTime"))
  .option("--trace <OUT>", "write Trace Event JSON, which Perfetto opens")
  .option("--text", "show what the run printed")
  .action(async (file: string, flags: ViewFlags) => (await import("./view.ts")).view(file, flags));

sojourn
  .command("copy")
  .description("copy a demo or a task set into this folder, ready to run, check and edit")
  .argument("<DEMO>", "a name that `sojourn run demos` lists, such as bank")
  .action(async (name: string) => (await import("./copy.ts")).copy(name));

addLabCommand(sojourn);
addWebCommand(sojourn);
addSiteCommand(sojourn);

/** PowerShell drops a bare `--` on its way to a command from npm, so `--args` means the same. */
function withSeparator(words: readonly string[]): string[] {
  const first = words.findIndex((word) => word === "--" || word === "--args");
  return words.map((word, index) => (index === first ? "--" : word));
}

async function obey(words: readonly string[]): Promise<void> {
  refuseMisplaced(sojourn, words);
  // Booting is the default only where no command is named, so that a misspelt one gets a suggestion.
  const namesNoCommand = words.length === 0 || /^--(?!help$|version$)/.test(words[0]);
  await sojourn.parseAsync(namesNoCommand ? ["boot", ...words] : words, { from: "user" });
}

obey(withSeparator(process.argv.slice(2))).catch((thrown: unknown) => {
  const error = explainMissingParser(thrown);
  if (!(error instanceof LoadError)) throw error;
  writeFully(2, `${error.message}\n`);
  process.exitCode = STATUS_USAGE;
});
