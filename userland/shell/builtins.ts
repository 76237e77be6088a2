// The commands that the shell runs itself, because they read or change its own state.
import { changeDirectory, currentDirectory, exit, setForeground } from "sojourn";
import { describeFailure } from "../common/command.ts";
import { KILL, killAll, POWEROFF, powerOffWith, statusOperand } from "../common/ending.ts";
import {
  type Declaration,
  helpText,
  type Parsed,
  parseOptions,
  parseWhole,
  UsageError,
} from "../common/options.ts";
import { orElse } from "../common/paths.ts";
import type { Shell } from "./state.ts";
import { waitInBackground, waitInForeground } from "./waiting.ts";

export const HOME = "/host";

/** Takes text for standard output (1) or standard error (2). */
export type Output = (descriptor: number, text: string) => void;

interface Builtin extends Declaration {
  /** In a pipeline or the background it must leave this shell alone, so it runs in another. */
  readonly changesShell?: boolean;
  run(shell: Shell, parsed: Parsed, output: Output): number;
}

function printed(output: Output, text: string): number {
  output(1, text);
  return 0;
}

const LIST: Builtin[] = [
  {
    name: "cd",
    operands: "[DIRECTORY]",
    summary: `Changes the directory: by default to ${HOME}, and with - to the previous one.`,
    changesShell: true,
    run(shell, { operands: [target = HOME, ...extra] }, output): number {
      if (extra.length > 0) throw new UsageError("give one directory; a name with spaces needs quotes");
      const here = currentDirectory();
      changeDirectory(target === "-" ? (shell.previousDirectory ?? here) : target);
      shell.previousDirectory = here;
      return target === "-" ? printed(output, `${currentDirectory()}\n`) : 0;
    },
  },
  {
    name: "pwd",
    summary: "Prints the current directory.",
    run: (_shell, _parsed, output): number => printed(output, `${currentDirectory()}\n`),
  },
  {
    name: "exit",
    operands: "[STATUS]",
    summary:
      "Leaves the shell, by default with the last command's status.\nWhen the first shell ends, the machine powers off.",
    changesShell: true,
    run: (shell, { operands }): number => exit(statusOperand(operands, shell.status)),
  },
  {
    name: "jobs",
    summary: "Lists the background jobs: number, process id, state and command.",
    run: (shell, _parsed, output): number => printed(output, shell.jobs.report(true)),
  },
  {
    name: "wait",
    operands: "[%JOB | PID]...",
    summary:
      "Waits for the given background jobs and gives the last one's status, or waits\nfor all and gives 0. Ctrl-C ends the wait, and the jobs go on.",
    changesShell: true,
    run(shell, { operands }): number {
      const jobs = operands.length > 0 ? operands.map((name) => shell.jobs.find(name)) : shell.jobs.all();
      let status = 0;
      for (const job of jobs) if (!shell.interrupted) status = waitInBackground(shell, job);
      return operands.length > 0 || shell.interrupted ? status : 0;
    },
  },
  {
    name: "fg",
    operands: "[%JOB]",
    summary: "Brings a job, by default the newest, to the foreground, where Ctrl-C ends it.",
    changesShell: true,
    run(shell, { operands: [name = "%%"] }, output): number {
      const job = shell.jobs.find(name.startsWith("%") ? name : `%${name}`);
      shell.jobs.remove(job);
      // This fails if the job has just ended, and then there is nothing to interrupt.
      if (shell.interactive) orElse(() => setForeground(job.group), undefined);
      output(1, `${job.text}\n`);
      return waitInForeground(shell, job);
    },
  },
  {
    name: "history",
    operands: "[COUNT]",
    summary: "Lists the lines typed since this shell started, or the last COUNT.",
    run({ history }, { operands: [count] }, output): number {
      const first = count === undefined ? 0 : Math.max(0, history.length - parseWhole(count, "COUNT", 0));
      const lines = history.map((line, index) => `${String(index + 1).padStart(4)}  ${line}\n`);
      return printed(output, lines.slice(first).join(""));
    },
  },
  // These two are programs as well. Here they need no new process, which a hog could keep off the cores.
  {
    ...KILL,
    run: (shell, { operands }, output): number =>
      killAll(
        operands,
        (text) => output(2, text),
        (name) => shell.jobs.find(name).pids,
      ),
  },
  { ...POWEROFF, run: (_shell, { operands }): number => powerOffWith(operands) },
];

export const builtins = new Map(LIST.map((builtin) => [builtin.name, builtin]));

export function runBuiltin(shell: Shell, builtin: Builtin, words: string[], output: Output): number {
  try {
    const parsed = parseOptions(builtin, words);
    return parsed === null ? printed(output, helpText(builtin)) : builtin.run(shell, parsed, output);
  } catch (error) {
    const { message, status } = describeFailure(builtin.name, error);
    output(2, message);
    return status;
  }
}
