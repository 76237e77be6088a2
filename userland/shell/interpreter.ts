// Runs command lines: what comes after what, and what the shell waits for.
import { STDERR, write } from "sojourn";
import { widthOf } from "../../base/text/width.ts";
import { STATUS_USAGE } from "../common/command.ts";
import { type Chain, type Command, parse } from "./parser.ts";
import { startPipeline } from "./pipeline.ts";
import type { Shell } from "./state.ts";
import { ShellSyntaxError } from "./tokens.ts";
import { waitInForeground } from "./waiting.ts";

function runInForeground(shell: Shell, { pipelines, text }: Chain): void {
  for (const { after, commands } of pipelines) {
    const skipped = after === (shell.status === 0 ? "||" : "&&");
    if (skipped || shell.interrupted) continue;
    shell.status = waitInForeground(shell, startPipeline(shell, commands, text, false));
  }
}

function runInBackground(shell: Shell, { pipelines, text }: Chain): void {
  // Somebody has to wait between the parts of `a && b`, so such a chain gets a shell of its own.
  const subshell: Command = {
    words: ["sh", "-c", text, ...shell.words].map((word) => [{ kind: "quoted", text: word }]),
    redirections: [],
  };
  const job = startPipeline(shell, pipelines.length === 1 ? pipelines[0].commands : [subshell], text, true);
  const pid = job.pids.at(-1);
  shell.status = pid === undefined ? job.status : 0;
  if (pid === undefined) return;
  shell.lastBackgroundPid = pid;
  const number = shell.jobs.add(job);
  if (shell.interactive) write(STDERR, `[${number}] ${pid}\n`);
}

/** Returns false after a syntax error, whose report starts with `origin`. */
export function runLine(shell: Shell, line: string, origin = "sh"): boolean {
  shell.interrupted = false;
  let chains: Chain[];
  try {
    chains = parse(line);
  } catch (error) {
    if (!(error instanceof ShellSyntaxError)) throw error;
    const shown = line.replaceAll("\t", " ");
    const before = shown.slice(0, error.position);
    const heading = `${origin}: syntax error at column ${[...before].length + 1}: ${error.message}`;
    write(STDERR, `${heading}\n  ${shown}\n  ${" ".repeat(widthOf(before))}^\n`);
    shell.status = STATUS_USAGE;
    return false;
  }
  for (const chain of chains) {
    // A process that has ended keeps its place in the kernel's table until it is collected.
    for (const job of shell.jobs.all()) job.collect(false);
    if (!shell.interrupted) (chain.background ? runInBackground : runInForeground)(shell, chain);
  }
  return true;
}
