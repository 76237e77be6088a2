// The watchdog: unless the process that started it keeps feeding it, that process is reset.
// Every function here needs the kernel lock.
import { Line, setWatchdog } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { SystemCallError } from "../errors.ts";
import { log } from "../log.ts";
import { endProcess } from "../process/exit.ts";
import type { Process } from "../process/process.ts";
import { withKernelLock } from "../sync/kernel-lock.ts";
import { trace } from "../trace.ts";
import type { Driver } from "./driver.ts";

let watched: Process | null = null;
let timeout = Infinity;

export function startWatchdog(ms: number): void {
  const { process } = currentThread();
  if (ms <= 0 || ms === Infinity)
    throw new SystemCallError("EINVAL", "the watchdog needs a finite time above 0");
  if (watched !== null && watched !== process)
    throw new SystemCallError("EBUSY", `${watched.name} is using the watchdog`);
  watched = process;
  timeout = ms;
  setWatchdog(timeout);
}

export function feedWatchdog(): void {
  if (watched !== currentThread().process)
    throw new SystemCallError("EPERM", "this process has not started the watchdog");
  setWatchdog(timeout);
}

/** Stops the watchdog if it is watching `process`. */
export function releaseWatchdog(process: Process): void {
  if (watched !== process) return;
  watched = null;
  timeout = Infinity;
  setWatchdog(Infinity);
}

export function stopWatchdog(): void {
  releaseWatchdog(currentThread().process);
}

/** The process's parent learns the reason, and can start it again. */
function resetWatched(): void {
  if (watched === null) return;
  log(`watchdog: not fed for ${timeout} ms, so process ${watched.id} (${watched.name}) is reset`);
  trace({ kind: "reset", process: watched.id });
  endProcess(watched, { reason: "watchdog", status: 142 });
}

export const watchdogDriver: Driver = {
  name: "watchdog",
  line: Line.watchdog,
  priority: 5,
  onInterrupt: () => withKernelLock(resetWatched),
  isBusy: () => watched !== null,
};
