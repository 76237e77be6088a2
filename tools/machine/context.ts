// Cores, and the contexts and address spaces that they run.
import type { Execution } from "../runtime/execution.ts";
import { MEMORY_LIMIT } from "../runtime/limits.ts";
import type { Frame } from "../runtime/processor.ts";
import { Box, type Closure, Handle, type Value } from "../runtime/values.ts";
import type { Device } from "./devices/device.ts";
import type { Store } from "./store-buffer.ts";
import { NEVER } from "./time.ts";

export class AddressSpace {
  readonly contexts = new Set<Context>();
  /** Bytes that may be allocated before what is alive must be measured again. */
  allowance = MEMORY_LIMIT;
  /** Holds the list of its invariants, once it has any. */
  readonly invariants = new Box(undefined, "invariants", true);
  /** What its `console` remembers, once that is anything. */
  readonly console = new Box(undefined, "console", true);
}

export class Context implements Execution {
  top: Frame | undefined = undefined;
  result: Value = undefined;
  /** Ticks spent on a core, for reports only. */
  ticks = 0;
  readonly handle = new Handle(this);

  constructor(
    readonly space: AddressSpace | undefined,
    readonly label: string,
  ) {}
}

/** A function of a program, as the kernel holds it. */
export class UserFunction {
  constructor(readonly closure: Closure) {}
}

/** A kernel object, as a program holds it. */
export class SealedObject {
  constructor(readonly object: object) {}
}

/** A word of a program, as it passes it to the kernel. */
export class Address extends SealedObject {}

export function unsealed(handle: Value): object | undefined {
  const target = Handle.open(handle);
  return target instanceof SealedObject ? target.object : undefined;
}

export class Core {
  /** "busy" is inside `work`: it uses time but takes no steps. */
  state: "off" | "running" | "halted" | "busy" = "off";
  context: Context;
  inUserMode = false;
  interruptsEnabled = false;
  /** This core's own time. Running cores stay within one burst of each other. */
  time = 0;
  /** Its interrupt lines, a bit for each. */
  pending = 0;
  inService = 0;
  busyUntil = NEVER;
  /** The device that it has just found busy. If it pauses next, that is what it waits for. */
  polled: Device | undefined = undefined;
  /** Steps taken since interrupts were last seen on. */
  maskedSteps = 0;
  /** Ticks spent other than halted, for reports only. */
  ticks = 0;
  /** Its store buffer, oldest first. It is replaced, never changed, so that snapshots can share it. */
  stores: readonly Store[] = [];

  constructor(readonly index: number) {
    this.context = new Context(undefined, "no thread");
  }
}
