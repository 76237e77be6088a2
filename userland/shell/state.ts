// What one shell remembers between commands.
import { getPriority, getpid } from "sojourn";
import { JobTable } from "./jobs.ts";

export class Shell {
  /** Of the last command. */
  status = 0;
  /** Ctrl-C has ended a command, so the rest of its line is dropped. */
  interrupted = false;
  lastBackgroundPid: number | null = null;
  previousDirectory: string | null = null;
  readonly jobs = new JobTable();
  readonly history: string[] = [];
  /** Commands start at the priority that the shell was given, not at the one it takes for itself. */
  readonly commandPriority = getPriority();

  constructor(
    /** Only a shell with a person at it hands the terminal from job to job. */
    readonly interactive: boolean,
    /** `$0`, `$1` and so on. */
    readonly words: readonly string[],
  ) {}

  parameter(name: string): string {
    if (name === "?") return String(this.status);
    if (name === "!") return String(this.lastBackgroundPid ?? "");
    if (name === "$") return String(getpid());
    if (name === "#") return String(this.words.length - 1);
    return this.words[Number(name)] ?? "";
  }
}
