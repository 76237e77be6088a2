// Starts the stages of a pipeline, each with the descriptors that its pipes and redirections give it.
import {
  close,
  open,
  type ProcessOptions,
  pipe,
  STDERR,
  STDIN,
  STDOUT,
  SysError,
  spawnProcess,
  write,
} from "sojourn";
import { describeFailure, STATUS_NOT_FOUND, suggestLocalFile, tryCommand } from "../common/command.ts";
import { builtins, type Output, runBuiltin } from "./builtins.ts";
import { expand } from "./expansion.ts";
import { Job } from "./jobs.ts";
import type { Command, Redirection } from "./parser.ts";
import { isScript } from "./scripts.ts";
import type { Shell } from "./state.ts";
import { directionsFor, suggestCommand } from "./suggestions.ts";
import { escapeWord, type Word } from "./tokens.ts";

/** The shell's descriptors that become a stage's 0, 1 and 2. */
type Streams = [stdin: number, stdout: number, stderr: number];

class Launch {
  /** What the shell has opened for the stage at hand. A pipe only ends once the shell has closed its copy. */
  private readonly opened: number[] = [];

  constructor(
    private readonly shell: Shell,
    private readonly job: Job,
    private readonly background: boolean,
    /** A lone foreground command, which the shell has nothing else to do but wait for. */
    private readonly alone: boolean,
  ) {}

  start(commands: Command[]): void {
    let input = this.background ? open("/dev/null") : STDIN;
    for (const [index, command] of commands.entries()) {
      const [nextInput, output] = index === commands.length - 1 ? [STDIN, STDOUT] : pipe();
      this.opened.push(input, output);
      this.startStage(command, [input, output, STDERR]);
      for (const descriptor of this.opened.splice(0)) if (descriptor > STDERR) close(descriptor);
      input = nextInput;
    }
  }

  private expand(word: Word): string[] {
    return expand(word, (name) => this.shell.parameter(name));
  }

  private optionsFor([stdin, stdout, stderr]: Streams): ProcessOptions {
    const { interactive, commandPriority: priority } = this.shell;
    // A script's commands stay in the script's group, so that one Ctrl-C ends it and them.
    if (!interactive && !this.background) return { stdin, stdout, stderr, priority };
    // Every stage claims the terminal, since the kernel takes it back if the earlier ones have all ended.
    return { stdin, stdout, stderr, priority, group: this.job.group, foreground: !this.background };
  }

  private redirect(redirection: Redirection, streams: Streams): void {
    if ("copyOf" in redirection) {
      streams[redirection.descriptor] = streams[redirection.copyOf];
      return;
    }
    const paths = this.expand(redirection.path);
    if (paths.length !== 1)
      throw new SysError("EINVAL", `a redirection needs one file, but this names ${paths.length}`);
    streams[redirection.descriptor] = open(paths[0], redirection.mode);
    this.opened.push(streams[redirection.descriptor]);
  }

  private startStage(command: Command, streams: Streams): void {
    // The shell never writes to a pipe of its own making: a full one would block it, and a broken one end it.
    const output: Output = (descriptor, text) => {
      const target = streams[descriptor];
      if (target <= STDERR || this.alone) write(target, text);
      else
        this.job.add(spawnProcess("/bin/echo", ["-n", "--", text], this.optionsFor([STDIN, target, STDERR])));
    };
    try {
      const words = command.words.flatMap((word) => this.expand(word));
      for (const redirection of command.redirections) this.redirect(redirection, streams);
      this.job.last = words.length === 0 ? { status: 0 } : this.run(words, streams, output);
    } catch (error) {
      const { message, status } = describeFailure("sh", error);
      write(STDERR, message);
      this.job.last = { status };
    }
  }

  private run(words: string[], streams: Streams, output: Output): Job["last"] {
    const builtin = builtins.get(words[0]);
    if (builtin !== undefined && (this.alone || !builtin.changesShell))
      return { status: runBuiltin(this.shell, builtin, words.slice(1), output) };
    const program = isScript(words[0]) ? ["sh", ...words] : words;
    const command = builtin === undefined ? program : ["sh", "-c", words.map(escapeWord).join(" ")];
    const started = tryCommand(command, this.optionsFor(streams), suggestCommand);
    if ("pid" in started) this.job.add(started.pid);
    else {
      const directions =
        started.status === STATUS_NOT_FOUND && !suggestLocalFile(words[0]) ? directionsFor(words) : null;
      output(
        STDERR,
        directions === null ? started.message : `${words[0]}: command not found. ${directions}\n`,
      );
    }
    return started;
  }
}

export function startPipeline(shell: Shell, commands: Command[], text: string, background: boolean): Job {
  const job = new Job(text);
  new Launch(shell, job, background, commands.length === 1 && !background).start(commands);
  return job;
}
