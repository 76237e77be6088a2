// Runs tasks in other processes, so that a kernel that brings the host down loses one test and no more.
import { type ChildProcess, fork } from "node:child_process";
import { BUSY_HOST_FLAGS } from "../platform/tuning.ts";
import type { Finding } from "./judge/finding.ts";
import type { Task } from "./programs.ts";

const HEAP_MIB = 768;
/** Every test is bounded in steps and states. This only ends a process that hangs all the same. */
const BACKSTOP_MS = 10 * 60_000;

/** Null for a test that passed. */
type Answer = { readonly finding: Finding | null } | { readonly disaster: string };

/** One process at a time. It is used again for as long as it lives, which keeps the emulator's code warm. */
class Examiner {
  private child: ChildProcess | undefined;
  private errors = "";

  constructor(private readonly script: string) {}

  private start(): ChildProcess {
    const child = fork(this.script, {
      execArgv: [`--max-old-space-size=${HEAP_MIB}`, ...BUSY_HOST_FLAGS],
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

  private ask(task: Task): Promise<Answer> {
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
      const backstop = setTimeout(settle, BACKSTOP_MS, {
        disaster: "the emulator gave no answer for ten minutes",
      });
      child.on("message", settle).on("close", onClose).on("error", reject);
      // If the process has died, "close" says so.
      child.send(task, () => undefined);
    });
  }

  async examine(task: Task): Promise<Finding | null> {
    const wasUsed = this.child !== undefined;
    const answer = await this.ask(task);
    if ("finding" in answer) return answer.finding;
    // What an earlier submission left behind must not cost this one its points.
    if (wasUsed) return this.examine(task);
    return { message: `expected the test to end, but ${answer.disaster}`, details: "" };
  }

  stop(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }
}

/** The findings, in the order of `tasks`. `script` is the built `worker.ts`. */
export async function examineAll(
  script: string,
  tasks: readonly Task[],
  jobs: number,
  onProgress: (done: number) => void,
): Promise<(Finding | null)[]> {
  const findings: (Finding | null)[] = [];
  let [next, done] = [0, 0];
  const serve = async (): Promise<void> => {
    const examiner = new Examiner(script);
    try {
      while (next < tasks.length) {
        const index = next++;
        findings[index] = await examiner.examine(tasks[index]);
        onProgress(++done);
      }
    } finally {
      examiner.stop();
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, serve));
  return findings;
}
