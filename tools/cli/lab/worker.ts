// The process in which tests run. It answers each task that the pool sends, and ends when the pool lets go.
import { Worker } from "node:worker_threads";
import { examine } from "../../grade/judge/examine.ts";
import type { Task } from "../../grade/programs.ts";
import { readShipped } from "../../grade/tree.ts";
import { platform, root } from "../../platform/installation.ts";
import { System } from "../../system/system.ts";

const MOST_RESIDENT = 1.5 * 2 ** 30;

// The heap's cap leaves out typed arrays, and a test keeps this thread busy, so another one watches.
new Worker(
  `setInterval(() => process.memoryUsage.rss() > ${MOST_RESIDENT} && process.kill(process.pid, "SIGKILL"), 100)`,
  { eval: true },
).unref();

// A grade must not depend on the host's heap. The grader has its own bound, and survives a crash.
const system = new System({ ...platform, isMemoryShort: () => false });
const shipped = readShipped(root);

// An error that escapes ends the process, since the emulator's own state may be broken by then.
process.on("message", (task: Task) => process.send?.({ finding: examine(system, shipped, task) }));
