// The terminal, the watchdog and the kernel's trace.
import type { StampedEvent } from "../../base/trace/events.ts";
import { syscall } from "./syscall.ts";

export type { StampedEvent };

export interface Terminal {
  readonly columns: number;
  readonly rows: number;
  /** False if the user has asked for no colour. */
  readonly colour: boolean;
}

/** The terminal behind a descriptor as it is now, or null if that is a file or a pipe. */
export function terminal(descriptor: number): Terminal | null {
  return syscall("terminal", descriptor);
}

/**
 * In raw mode keys are read as they come, with no echo and no editing. Ctrl-C still ends the foreground
 * group. The mode ends with the process.
 */
export function setRawMode(raw: boolean): void {
  syscall("setRawMode", raw);
}

/** Chooses the process group that Ctrl-C ends. With null, Ctrl-C is read like any other key. */
export function setForeground(group: number | null): void {
  syscall("setForeground", group);
}

/** From now on, `ms` without a `feedWatchdog` ends this process. EBUSY if another process has the watchdog. */
export function startWatchdog(ms: number): void {
  syscall("startWatchdog", ms);
}

export function feedWatchdog(): void {
  syscall("feedWatchdog");
}

export function stopWatchdog(): void {
  syscall("stopWatchdog");
}

/** Starts keeping the kernel's trace events, of all processes, for `readTrace`. */
export function startTrace(): void {
  syscall("startTrace");
}

/** Takes the events since the last call. `lost` counts the later ones for which there was no room. */
export function readTrace(): { events: StampedEvent[]; lost: number } {
  return syscall("readTrace");
}

export function stopTrace(): void {
  syscall("stopTrace");
}

/** Puts a note of this thread's in the trace. */
export function markTrace(text: string): void {
  syscall("markTrace", text);
}
