// The state of the specification: threads and locks, with no cores, no queues of ready threads, and no ids to hash.
import type { Store } from "../../machine/store-buffer.ts";
import type { Frame } from "../../runtime/processor.ts";
import type { Box, Value } from "../../runtime/values.ts";
import type { Access } from "../model/accesses.ts";
import { addFrameValues, type Mask, TaggedBox } from "../state/contents.ts";
import type { Version } from "../state/heap.ts";
import type { Use } from "./usage.ts";

let lastSerialNumber = 0;

/**
 * A mutex, a semaphore or a condition variable. Its value is how often a mutex is locked, or a semaphore's count.
 * It lists no threads: each thread says what it holds and waits for, so that threads can be swapped.
 */
export class SyncObject extends TaggedBox {
  declare value: number;
  readonly serialNumber = ++lastSerialNumber;

  constructor(
    readonly kind: "mutex" | "semaphore" | "cond",
    value: number,
    name: string,
    readonly options: {
      readonly recursive?: boolean;
      readonly ceiling?: number;
      readonly raises?: boolean;
    } = {},
  ) {
    super(value, name, `${kind} ${options.recursive} ${options.ceiling} ${options.raises}`);
  }
}

/** The value of a mutex whose owner has ended. */
export const ABANDONED = -1;

/** Where a thread stands inside a system call. Waiting for a lock is not among these: it simply does not move. */
export type Pause =
  | {
      readonly on: "cond";
      readonly cond: SyncObject;
      readonly mutex: SyncObject;
      readonly depth: number;
      readonly timeout: number;
      /** How many came before it. */
      readonly ticket: number;
    }
  /** It has left a condition's queue, and has yet to get its mutex back. */
  | { readonly on: "mutex"; readonly mutex: SyncObject; readonly depth: number }
  /** The first spawn is put off until the search has begun. */
  | { readonly on: "spawn"; readonly name: Value; readonly values: Value[] }
  | { readonly on: "park" | "sleep" | "quiesce" | "choice" | "exit" };

/** What a thread's next move does up to its first wait. While that wait cannot end, the move need not be tried. */
export interface Approach {
  readonly pass: number;
  readonly awaited: SyncObject | readonly number[];
  readonly accesses: Access[];
  readonly uses: readonly Use[];
  readonly position: number;
  readonly newest: number;
}

/** States share these, so one is changed only by the move that has copied it. */
export class SpecThread {
  priority = 31;
  cpu: number | null = null;
  daemon = false;
  top: Frame | undefined = undefined;
  /** What its top frame receives. */
  result: Value = undefined;
  stores: readonly Store[] = [];
  held: readonly SyncObject[] = [];
  pause: Pause | null = null;
  parking: "no" | "announced" | "unparked" = "no";
  /** Where its function's result goes, if that is hidden from its handle. See `kinds.ts`. */
  outcome: Box | undefined = undefined;

  // The rest is no part of the state.
  /** How many steps of the program it has taken. */
  position = 0;
  version: Version | undefined = undefined;
  approach: Approach | undefined = undefined;
  /** Where its next move must stop, if that has been found out. */
  stop: { readonly pass: number; readonly position: number } | undefined = undefined;

  constructor(
    readonly id: number,
    readonly kind: number,
  ) {}

  copy(): SpecThread {
    const copy = new SpecThread(this.id, this.kind);
    copy.priority = this.priority;
    copy.cpu = this.cpu;
    copy.daemon = this.daemon;
    copy.top = this.top;
    copy.result = this.result;
    copy.stores = this.stores;
    copy.held = this.held;
    copy.pause = this.pause;
    copy.parking = this.parking;
    copy.outcome = this.outcome;
    copy.position = this.position;
    return copy;
  }

  /** All that decides its future. */
  values(mask: Mask | undefined): Value[] {
    const { pause, held, stores } = this;
    const values: Value[] = [
      this.kind,
      this.priority,
      this.cpu,
      this.parking,
      this.result,
      held.length,
      ...held,
    ];
    if (pause?.on === "spawn") values.push(pause.name, ...pause.values);
    else if (pause !== null) values.push(...Object.values(pause));
    values.push(stores.length);
    for (const { object, key, value } of stores) values.push(object, key, value);
    for (let frame = this.top; frame !== undefined; frame = frame.caller) addFrameValues(frame, values, mask);
    return values;
  }
}

export interface SpecThreads {
  /** In order of birth. */
  readonly alive: readonly SpecThread[];
  /** The kind behind each id that has been given out, from 1. It is negated once that handle has been joined. */
  readonly kinds: readonly number[];
}
