// Lets a process read the kernel's trace events. Every function here needs the kernel lock.
import { readCapture, type StampedEvent, startCapture, stopCapture } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { SystemCallError } from "../errors.ts";
import { trace } from "../trace.ts";
import type { Process } from "./process.ts";

export function startTrace(): void {
  currentThread().process.capture ??= startCapture();
}

/** The events since the last call, of all processes. */
export function readTrace(): { events: StampedEvent[]; lost: number } {
  const { capture } = currentThread().process;
  if (capture === null) throw new SystemCallError("EINVAL", "this process has not started a trace");
  const { events, lost } = readCapture(capture);
  return { events: events as StampedEvent[], lost };
}

export function releaseCapture(process: Process): void {
  if (process.capture !== null) stopCapture(process.capture);
  process.capture = null;
}

export function stopTrace(): void {
  releaseCapture(currentThread().process);
}

export function markTrace(text: string): void {
  trace({ kind: "mark", thread: currentThread().id, text });
}
