// All that enters the machine from the host: keys, piped input, what its disks hold, and the checker's answers.
//
// Everything that passes is plain data. A record of it, with the virtual time of each arrival,
// is enough to repeat a run.
import type { CheckerAnswer } from "./interface/cpu.d.ts";
import type { Disk, DiskEntry } from "./interface/hardware.d.ts";

export interface WindowSize {
  readonly columns: number;
  readonly rows: number;
}

/** What comes unasked, from a person at a terminal. */
export type Arrival =
  | { readonly kind: "keys"; readonly bytes: readonly number[] }
  | { readonly kind: "resize"; readonly size: WindowSize }
  | { readonly kind: "hang-up" };

/** The host's end of `askChecker`. */
export interface CheckerPort {
  /** `owner` stands for the process that asks, and `step` for the moment. It must run no guest code. */
  ask(request: unknown, owner: object, step: number): CheckerAnswer;
  /** Is called between two bursts, to do what was asked for. True if there was something to do. */
  work(): boolean;
}

export interface HostInput {
  /** Takes what has arrived since the last call. */
  arrivals(): readonly Arrival[];
  /**
   * The next piece of input from a file or a pipe, or null at its end. Virtual time stands still while the
   * host waits for it, so a run does not depend on how fast its input comes.
   */
  nextInput(): readonly number[] | null;
  readDisk(disk: Disk, path: string, withContents: boolean): DiskEntry;
  readonly checker?: CheckerPort;
}
