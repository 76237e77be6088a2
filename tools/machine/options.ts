// What a machine is built from, and what it tells those who run it.

import type { Program } from "../loader/loader.ts";
import type { Failure } from "../runtime/execution.ts";
import type { Value } from "../runtime/values.ts";
import type { ChoicePort } from "./choices.ts";
import type { Firmware } from "./firmware.ts";
import type { HostInput } from "./host-input.ts";
import type { BootParameters } from "./interface/hardware.d.ts";

export interface MachineOptions {
  readonly firmware: Firmware;
  readonly kernel: Program;
  readonly parameters: Omit<BootParameters, "first">;
  readonly first: { readonly program: Program; readonly name: string; readonly argv: readonly string[] };
  readonly memory: "sc" | "tso";
  /** Default: "real". */
  readonly clock?: "real" | "ideal";
  readonly choices: ChoicePort;
  readonly host: HostInput;
  readonly output: (channel: 1 | 2, text: string) => void;
  /** The one thing that can make two runs differ, and only where the host would otherwise die. */
  readonly isHostShort?: () => boolean;
  /** The counted bytes that the kernel and all processes together may keep alive. Default: no limit. */
  readonly totalMemory?: number;
}

/** What a machine is loaded with, and its disks. */
export type Software = Pick<MachineOptions, "firmware" | "kernel" | "first"> & Pick<HostInput, "readDisk">;

export interface Ending {
  readonly outcome: "exit" | "error" | "deadlock" | "usage" | "limit" | "panic";
  readonly status: number;
}

export type MachineEvent =
  | { readonly kind: "system call"; readonly name: Value; readonly values: Value[] }
  /** A thread has ended in an error that nothing caught. */
  | { readonly kind: "crash"; readonly failure: Failure }
  /** `description` is what the machine is about to print. `cause` is its first line, less the words "kernel panic". */
  | {
      readonly kind: "panic";
      readonly description: string;
      readonly cause: string;
      readonly details: readonly string[];
    }
  /** An instruction has used what another core, or an interrupt, could change or see. */
  | { readonly kind: "interaction" }
  /** A counter that is no part of the machine's state has been read. */
  | { readonly kind: "statistics" }
  /** An invariant is about to be tested, perhaps for the first time. */
  | { readonly kind: "invariant" }
  | { readonly kind: "progress" };

/** Watches a machine from outside, where no kernel has a say. */
export interface Monitor {
  notice(event: MachineEvent): void;
  afterBurst?(): void;
}
