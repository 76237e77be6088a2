// Works out from the trace what the shell is doing, and which processes belong to its latest command.
//
// The shell starts all the processes of a pipeline, and then either waits for them or, if they are to run in
// the background, reads its terminal again. So `a | b` is one command, and `a; b` is two. On a machine
// that boots into a program, and not into the shell, that program is the one command.
import type { StampedEvent } from "../../base/trace/events.ts";
import type { ThreadModel } from "../../base/trace/thread-model.ts";

const SHELL = "sh";

export interface Command {
  readonly from: number;
  /** Null while it runs. */
  to: number | null;
  /** Those that the shell started for it, and their descendants. */
  readonly processes: Set<number>;
}

export class Commands {
  count = 0;
  latest: Command | undefined;
  private activity: "prompting" | "starting" | "waiting" = "prompting";
  private firstShell: number | undefined;
  /** The first shell, or one inside it that has read the terminal. */
  private shell: number | undefined;

  /** Whether a command runs in the foreground. */
  get isBusy(): boolean {
    return this.activity !== "prompting";
  }

  /** `model` has already seen the event. Returns whether a command begins with it. */
  add(event: StampedEvent, model: ThreadModel): boolean {
    const before = this.count;
    if (event.kind === "process") this.addProcess(event, model);
    else if (event.kind === "block") this.addWait(event, model);
    if (event.kind === "exit" || event.kind === "block") this.noteEndings(event, model);
    return this.count > before;
  }

  /** The machine is off. */
  finish(time: number): void {
    this.end(time);
    this.activity = "prompting";
  }

  private addProcess(
    { process, parent, name, time }: StampedEvent & { kind: "process" },
    model: ThreadModel,
  ): void {
    if (model.processes.size === 1 && name === SHELL) this.shell = this.firstShell = process;
    else if (this.firstShell === undefined && this.latest === undefined) {
      this.begin(time, [process]);
      this.activity = "waiting";
    } else if (parent === this.shell) {
      if (this.activity !== "starting") this.begin(time, []);
      this.activity = "starting";
      this.latest?.processes.add(process);
    } else if (this.latest?.processes.has(parent)) this.latest.processes.add(process);
  }

  private addWait({ thread: id, on, time }: StampedEvent & { kind: "block" }, model: ThreadModel): void {
    const thread = model.threads.get(id);
    if (thread?.name !== "main" || this.shell === undefined) return;
    if (on === "terminal" && model.nameOf(thread) === SHELL) {
      if (this.activity === "waiting" || thread.process !== this.shell) this.end(time);
      this.shell = thread.process;
      this.activity = "prompting";
    } else if (thread.process === this.shell && (on === "child" || on === "semaphore")) {
      // `fg` and `wait` start nothing, and the trace does not say which job they are about.
      const jobs = [...model.processes.keys()].filter((process) => process !== this.shell);
      if (this.activity === "prompting") this.begin(time, jobs);
      this.activity = "waiting";
    }
  }

  private noteEndings({ time }: StampedEvent, { processes }: ThreadModel): void {
    if (this.shell !== undefined && !processes.has(this.shell)) this.shell = this.firstShell;
    const { latest } = this;
    // A pipeline's first stage may end before the shell has started the next.
    if (latest?.to !== null || this.activity === "starting") return;
    for (const process of processes.keys()) if (latest.processes.has(process)) return;
    this.end(time);
  }

  private begin(time: number, processes: readonly number[]): void {
    this.count++;
    this.latest = { from: time, to: null, processes: new Set(processes) };
  }

  private end(time: number): void {
    if (this.latest !== undefined) this.latest.to ??= time;
  }
}
