// The machine and the core whose code is running, for the instructions to act on.
import type { Core } from "./context.ts";
import type { Machine } from "./machine.ts";

interface Active {
  machine: Machine;
  core: Core;
}

/** Set at the start of every burst, and instructions run only inside one. */
export const active = { machine: undefined, core: undefined } as unknown as Active;
