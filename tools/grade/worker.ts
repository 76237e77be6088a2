// The process in which tests run. It answers each task that the pool sends, and ends when the pool lets go.
import { Worker } from "node:worker_threads";
import { createSystem } from "../cli/installation.ts";
import { examine } from "./judge/examine.ts";
import { SealedSystem } from "./judge/sealed-system.ts";
import type { Task } from "./programs.ts";

const MOST_RESIDENT = 1.5 * 2 ** 30;

// The heap's cap leaves out typed arrays, and a test keeps this thread busy, so another one watches.
new Worker(
  `setInterval(() => process.memoryUsage.rss() > ${MOST_RESIDENT} && process.kill(process.pid, "SIGKILL"), 100)`,
  { eval: true },
).unref();

const { root, compile } = createSystem();
const system = new SealedSystem(root, compile);

// An error that escapes ends the process, since the emulator's own state may be broken by then.
process.on("message", (task: Task) => process.send?.({ finding: examine(system, task) }));
