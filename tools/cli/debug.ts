// `sojourn debug`: reads commands from a terminal or a pipe.
import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setImmediate } from "node:timers/promises";
import { isatty } from "node:tty";
import { findMisreading } from "../../base/text/encoding.ts";
import { SearchStopped } from "../check/settings.ts";
import { COMMAND_NAMES, Interpreter } from "../debug/commands.ts";
import type { Interruptible } from "../debug/control.ts";
import { programTarget, savedTarget, type Target } from "../debug/target.ts";
import { LoadError } from "../loader/errors.ts";
import { builtinPrograms, isProgramName } from "../platform/files.ts";
import { createSystem, root } from "../platform/installation.ts";
import { readSavedRun } from "../platform/saved-files.ts";
import { type JobRequest, withSources } from "../platform/sources.ts";
import { readStandardInput, writeFully } from "../platform/streams.ts";
import { plainText } from "../saved/plain-text.ts";
import { chunkOf, linesOfInput, piecesOf } from "../system/input.ts";

const PROMPT = "(sojourn) ";

export interface DebugFlags {
  readonly input?: string;
  readonly maxTime?: number;
}

function readInput(path: string | undefined): number[][] {
  if (path === undefined) return [];
  const pieces: number[][] = [];
  try {
    const next = piecesOf(chunkOf(readFileSync(path)));
    for (let piece = next(); piece !== null; piece = next()) pieces.push(piece);
  } catch {
    throw new LoadError(`--input: ${path} cannot be read. It must be a file`);
  }
  return pieces;
}

/** `hasSettings` is true if the user gave any flag or argument, which a saved run has no use for. */
function targetFor(job: JobRequest, flags: DebugFlags, hasSettings: boolean): Target {
  const system = createSystem();
  const { program } = job;
  const isProgram = isProgramName(program) || builtinPrograms(root, job.overlay).has(program);
  if (isProgram || (!existsSync(program) && !program.includes(".")))
    return programTarget(system, withSources(root, job), readInput(flags.input), flags.maxTime);
  const saved = readSavedRun(program);
  if (hasSettings)
    throw new LoadError(`${program} is a saved run, which has its own flags, arguments and input`);
  return savedTarget(system, saved);
}

export async function debug(job: JobRequest, flags: DebugFlags, hasSettings: boolean): Promise<void> {
  const interpreter = new Interpreter(targetFor(job, flags, hasSettings), (text) =>
    writeFully(1, plainText(text)),
  );
  let isInterrupted = false;
  const finish = async <Result>(command: Interruptible<Result>): Promise<Result> => {
    for (let step = command.next(); ; step = command.next(isInterrupted)) {
      isInterrupted = false;
      if (step.done) return step.value;
      await setImmediate();
    }
  };
  await finish(interpreter.open()).catch((error: unknown) => {
    throw error instanceof SearchStopped
      ? new LoadError(`${job.program} cannot be run again: ${error.message}`)
      : error;
  });

  /** Returns the line that Enter repeats. */
  const obey = async (line: string): Promise<string> =>
    line === "" || line.startsWith("#") ? "" : finish(interpreter.perform(line));

  if (!(isatty(0) && isatty(1))) {
    for (const piped of linesOfInput(readStandardInput)) {
      const misreading = findMisreading(piped);
      if (misreading !== null) throw new LoadError(`standard input: ${misreading.cause}`);
      const line = piped.trim();
      if (line !== "") interpreter.say(PROMPT + line);
      await obey(line);
      if (interpreter.hasQuit) break;
    }
    return;
  }

  const reader = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
    completer: (line: string) => [COMMAND_NAMES.filter((name) => name.startsWith(line)), line],
  });
  let [isBusy, isClosed] = [false, false];
  reader.on("close", () => {
    isClosed = true;
  });
  reader.on("SIGINT", () => {
    isInterrupted = isBusy;
    if (!isBusy) reader.write(null, { ctrl: true, name: "u" });
  });
  interpreter.say("help lists the commands.");
  reader.prompt();
  let last = "";
  for await (const typed of reader) {
    const line = typed.trim() || last;
    isBusy = true;
    last = await obey(line);
    if (interpreter.hasQuit) break;
    isBusy = false;
    if (!isClosed) reader.prompt();
  }
  reader.close();
  process.stdin.destroy();
}
