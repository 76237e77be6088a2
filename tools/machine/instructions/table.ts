// What the instruction tables share.
import type { NativeModule } from "../../loader/volume.ts";
import { harden } from "../../runtime/harden.ts";
import { expose, type Native, native } from "../../runtime/natives/define.ts";
import { Handle, type Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import type { Core } from "../context.ts";
import type { MachineEvent } from "../options.ts";

/** An entry for each of `Names` in an interface. Handles and user functions are plain values on this side. */
export type Implementation<Names extends string> = Record<Names, Native>;

/** An instruction that touches no guest memory. */
export function instruction(run: (...values: never[]) => Value): Native {
  return native({}, run);
}

/** An instruction that reads the machine's counters. */
export function statistic(run: (subject: Value) => Value): Native {
  return instruction((subject: Value) => {
    active.machine.notice({ kind: "statistics" });
    return run(subject);
  });
}

export const INTERACTION: MachineEvent = { kind: "interaction" };

/** What a handle stands for. A kernel is a student's code too, so its arguments are checked. */
export function opened<T>(handle: Value, type: abstract new (...values: never[]) => T, expected: string): T {
  const target = Handle.open(handle);
  if (target instanceof type) return target;
  throw new TypeError(`the hardware expected ${expected} here`);
}

export function below(limit: number, value: Value, what: string): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < limit) return value;
  throw new RangeError(`${what} must be a whole number from 0 to ${limit - 1}`);
}

export function textOf(value: Value): string {
  if (typeof value === "string") return value;
  throw new TypeError("the hardware expected a string here");
}

export function flagOf(value: Value): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError("the hardware expected true or false here");
}

export function coreAt(index: Value): Core {
  return active.machine.cores[below(active.machine.cores.length, index, "a core's index")];
}

/** Every process and machine gets the same functions, so they are frozen like any built-in. */
export function moduleOf(table: Readonly<Record<string, Native>>, constants: object = {}): NativeModule {
  const values = { ...expose(table), ...constants };
  harden([values]);
  return { values };
}
