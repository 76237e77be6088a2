// The process in which tests run. It answers each task that it is sent, and ends when its parent lets go.
// Its one argument is the memory that it may use, in MiB.
import { Worker } from "node:worker_threads";
import { examine } from "../../grade/judge/examine.ts";
import { readGuestCode, type Task } from "../../grade/programs.ts";
import { hostFolder } from "../../platform/folders.ts";
import { platform, root } from "../../platform/installation.ts";
import { sha256 } from "../../platform/sha256.ts";
import { System } from "../../system/system.ts";

const mostResident = Number(process.argv[2]) * 2 ** 20;

// The heap's cap leaves out typed arrays, and a test keeps this thread busy, so another one watches.
new Worker(
  `setInterval(() => process.memoryUsage.rss() > ${mostResident} && process.kill(process.pid, "SIGKILL"), 40)`,
  { eval: true },
).unref();

// A grade must not depend on the host's heap. The grader has its own bound, and survives a crash.
const system = new System({ ...platform, isMemoryShort: () => false });
const grader = { system, sha256, shipped: readGuestCode(hostFolder(root)) };

// An error that escapes ends the process, since the emulator's own state may be broken by then.
process.on("message", (task: Task) => process.send?.(examine(grader, task)));
