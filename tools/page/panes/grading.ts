// Runs a lab's tests in workers, so that a kernel that brings one down loses one test and no more.
import { BACKSTOP_MS, type Result, TOO_LATE, unjudged } from "../../grade/judge/finding.ts";
import type { Task } from "../../grade/programs.ts";
import { Cancelled, Crashed, EngineWorker } from "../remote.ts";

/** Each may use half a gigabyte, and a Chromebook has little more. */
const MOST_WORKERS = 2;

async function examine(engine: EngineWorker, task: Task): Promise<Result> {
  const backstop = setTimeout(() => engine.close(new Crashed(TOO_LATE)), BACKSTOP_MS);
  try {
    return await engine.call("examine", task);
  } catch (error) {
    if (error instanceof Crashed) return unjudged(error.message);
    throw error;
  } finally {
    clearTimeout(backstop);
  }
}

export class Grading {
  private readonly workers = new Set<EngineWorker>();
  private isStopped = false;

  /** Fails with `Cancelled` after `stop`. */
  async run(tasks: readonly Task[], onResult: (index: number, result: Result) => void): Promise<void> {
    const waiting = tasks.entries();
    const serve = async (): Promise<void> => {
      let engine: EngineWorker | undefined;
      for (const [index, task] of waiting) {
        if (this.isStopped) throw new Cancelled();
        if (!engine?.isAlive) engine = new EngineWorker();
        this.workers.add(engine);
        const result = await examine(await engine.ready(), task);
        onResult(index, result);
      }
    };
    const count = navigator.hardwareConcurrency > 2 ? MOST_WORKERS : 1;
    await Promise.all(Array.from({ length: count }, serve)).finally(() => this.stop());
  }

  stop(): void {
    this.isStopped = true;
    for (const worker of this.workers) worker.close();
  }
}
