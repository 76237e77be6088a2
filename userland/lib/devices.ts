// The terminal, the watchdog, the disk, the radio, interrupt lines and the kernel's trace.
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

/** For a descriptor of /dev/disk. Each setting lasts until it is closed, and concerns only it. */
export interface DiskSettings {
  /** The block that is read or written next, from 0 to 1023. */
  block?: number;
  /** Spin in the kernel until each transfer ends, and take no interrupt. */
  polling?: boolean;
  /** Let its requests be served in the order of their blocks, and not as they came. */
  elevator?: boolean;
}

/** For a descriptor of /dev/radio. They last until its last descriptor is closed. */
export interface RadioSettings {
  /** Asks the other station for this many packets. They are "1\n", "2\n" and so on. */
  packets?: number;
  /** Packets a second. Default: 1,000. */
  rate?: number;
  /** Microseconds that the driver spends on each packet with interrupts on, and then with them off. */
  workUs?: number;
  lockedUs?: number;
  /** Leave the packets to a kernel thread, which polls for them. */
  polling?: boolean;
  /** That thread's priority. Default: 40. */
  priority?: number;
}

/** Changes the settings of an open device. ENOTTY if the file has none. */
export function control(descriptor: number, settings: DiskSettings | RadioSettings): void {
  syscall("control", descriptor, settings);
}

export interface LineSettings {
  /** 0 to 255. A line interrupts the handlers of lines with lower priorities. */
  priority?: number;
  /** The core that takes its interrupts. */
  core?: number;
  /** A masked line stays pending. */
  masked?: boolean;
}

/** Changes an interrupt line, for the whole machine. /proc/interrupts lists the lines. */
export function configureInterrupt(line: number, settings: LineSettings): void {
  syscall("configureInterrupt", line, settings);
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
