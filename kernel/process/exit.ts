// How processes end. Every function here needs the kernel lock.
import { powerOff } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { releaseTerminal } from "../drivers/terminal.ts";
import { releaseWatchdog } from "../drivers/watchdog.ts";
import { SystemCallError } from "../errors.ts";
import { terminate } from "../lifecycle.ts";
import { waitIn, wakeAll } from "../sync/blocking.ts";
import { kernelLock } from "../sync/kernel-lock.ts";
import { type Ending, FIRST_PROCESS, type Process, processes } from "./process.ts";
import { releaseCapture } from "./tracing.ts";

/** Ends every thread of a process, after writing `report` to its standard error. The first reason stands. */
export function endProcess(process: Process, ending: Ending, report = ""): void {
  kernelLock.assertHeld("endProcess");
  if (process.ending !== null) return;
  process.ending = ending;
  if (report !== "") process.files.report(report);
  for (const thread of process.threads) terminate(thread);
}

/** Frees what a process had, once its last thread has ended. */
export function finishProcess(process: Process): void {
  process.ending ??= { reason: "exit", status: 0 };
  const { reason, status } = process.ending;
  if (process.id === FIRST_PROCESS)
    powerOff(reason === "error" || reason === "deadlock" ? reason : "exit", status);

  process.files.closeAll();
  releaseTerminal(process);
  releaseWatchdog(process);
  releaseCapture(process);
  for (const other of processes.values()) {
    if (other.parent === process) other.parent = null;
    // Nobody is left to ask how an orphan ended.
    if (other.parent === null && other.threads.size === 0) processes.delete(other.id);
  }
  wakeAll(process.waitingParents);
}

export function exit(status: number): void {
  endProcess(currentThread().process, { reason: "exit", status });
}

export function killProcess(id: number): void {
  const process = processes.get(id);
  if (process === undefined) throw new SystemCallError("ESRCH", `there is no process ${id}`);
  endProcess(process, { reason: "killed", status: 137 });
}

/** Collects how a child ended. If it has not, this blocks or returns null, as `wait` says. */
export function waitForChild(id: number, wait: boolean): Ending | null {
  const child = processes.get(id);
  if (child?.parent !== currentThread().process)
    throw new SystemCallError("ECHILD", `process ${id} is not a child of this one`);
  if (child.threads.size > 0) {
    if (!wait) return null;
    waitIn(child.waitingParents);
  }
  processes.delete(id);
  return child.ending;
}
