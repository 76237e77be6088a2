// Runs tasks in other processes, so that a kernel that brings the host down loses one test and no more.
import { type ChildProcess, fork } from "node:child_process";
import { BACKSTOP_MS, type Result, TOO_LATE, unjudged } from "../grade/judge/finding.ts";
import type { Task } from "../grade/programs.ts";
import { BUSY_HOST_FLAGS } from "./tuning.ts";

const USUAL_MEMORY_MIB = 1536;

export interface PoolOptions {
  /** How many processes work at once. */
  readonly jobs: number;
  /** In MiB, for each process. */
  readonly maxMemory?: number;
  /** In seconds, for all the tasks together. */
  readonly timeout?: number;
}

type Answer = Result | { readonly disaster: string; readonly isLate?: boolean };

/** One process at a time. It is used again for as long as it lives, which keeps the emulator's code warm. */
class Examiner {
  private child: ChildProcess | undefined;
  private errors = "";

  constructor(
    private readonly script: string,
    private readonly memory: number,
  ) {}

  private start(): ChildProcess {
    const child = fork(this.script, [String(this.memory)], {
      execArgv: [`--max-old-space-size=${Math.floor(this.memory / 2)}`, ...BUSY_HOST_FLAGS],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.errors = "";
    child.stderr?.on("data", (bytes: Buffer) => {
      this.errors = (this.errors + bytes).slice(0, 2 ** 16);
    });
    return child;
  }

  private causeOfDeath(signal: string | null): string {
    if (signal === "SIGKILL" || /out of memory|invalid (size|array length)/i.test(this.errors))
      return "the emulator ran out of memory";
    return `the emulator crashed: ${/^\w*Error.*/m.exec(this.errors)?.[0] ?? signal ?? "it gave no cause"}`;
  }

  private ask(task: Task, ms: number): Promise<Answer> {
    this.child ??= this.start();
    const { child } = this;
    return new Promise((resolve, reject) => {
      const settle = (answer: Answer): void => {
        clearTimeout(backstop);
        child.off("message", settle).off("close", onClose).off("error", reject);
        if ("disaster" in answer) this.stop();
        resolve(answer);
      };
      const onClose = (_: unknown, signal: string | null): void =>
        settle({ disaster: this.causeOfDeath(signal) });
      const backstop = setTimeout(settle, ms, {
        disaster: TOO_LATE,
        isLate: true,
      });
      child.on("message", settle).on("close", onClose).on("error", reject);
      // If the process has died, "close" says so.
      child.send(task, () => undefined);
    });
  }

  /** `patience` gives the milliseconds that one try may take. */
  async examine(task: Task, patience: () => number): Promise<Result> {
    const wasUsed = this.child !== undefined;
    const ms = patience();
    if (ms <= 0) return unjudged("the time for grading had run out");
    const answer = await this.ask(task, ms);
    if ("finding" in answer) return answer;
    // What an earlier submission left behind must not cost this one its points.
    return wasUsed && !answer.isLate ? this.examine(task, patience) : unjudged(answer.disaster);
  }

  stop(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }
}

/** `script` is the built `worker.ts`. */
export async function examineAll(
  script: string,
  tasks: readonly Task[],
  { jobs, maxMemory = USUAL_MEMORY_MIB, timeout = Infinity }: PoolOptions,
  onResult: (task: Task, result: Result) => void,
): Promise<void> {
  const deadline = performance.now() + timeout * 1000;
  let next = 0;
  // While other tasks wait, one that hangs gets only half of the time that is left.
  const patience = (): number =>
    Math.min(BACKSTOP_MS, (deadline - performance.now()) / (next < tasks.length ? 2 : 1));
  const serve = async (): Promise<void> => {
    const examiner = new Examiner(script, maxMemory);
    try {
      while (next < tasks.length) {
        const task = tasks[next++];
        onResult(task, await examiner.examine(task, patience));
      }
    } finally {
      examiner.stop();
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, serve));
}
