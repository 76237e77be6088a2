// What a device driver provides. A new one is a file beside this, and a line in `drivers.ts`.
import type { OpenFile, OpenMode } from "../fs/file.ts";
import type { InterruptSource } from "../interrupts.ts";

export interface Driver extends InterruptSource {
  /** Called once, at boot. This and the other two are called with the kernel lock held. */
  start?(): void;
  /** If it has this, programs reach the device as `/dev/NAME`. */
  open?(mode: OpenMode): OpenFile;
  /** Whether an interrupt is still to come that may wake a thread. If none is, an idle machine is deadlocked. */
  isBusy(): boolean;
}

/** Filled at boot. */
export const installedDrivers: Driver[] = [];
