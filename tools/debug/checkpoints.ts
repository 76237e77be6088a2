// Checkpoints, to which a run can be put back without running it again from boot.
//
// A checkpoint copies the machine's own objects, which are few. A guest's object is copied only when it is about to
// change for the first time since then. Going back puts the copies back, the latest first.
import { Context, Core } from "../machine/context.ts";
import { Machine } from "../machine/machine.ts";
import { isHardened } from "../runtime/harden.ts";
import { SLOT_BYTES } from "../runtime/limits.ts";
import type { Change } from "../runtime/observation.ts";
import { isAccessor } from "../runtime/properties.ts";
import { Closure, type GuestObject, Handle, HostData, isObject, ROUTINE } from "../runtime/values.ts";
import { Stepper } from "./stepper.ts";
import {
  type Copy,
  copyBytes,
  copyCollection,
  copyElements,
  copyPrivateParts,
  copyShape,
  copyValues,
  hasOnlyElements,
} from "./undo.ts";

/** Positions between two checkpoints: at boot, as a rule, and at the most. */
const FIRST_INTERVAL = 500;
const INTERVAL = 30_000;
const LONGEST_INTERVAL = 1_000_000;
/** The oldest checkpoints are dropped to stay below this. */
const MOST_BYTES = 128 * 2 ** 20;
const COPY_BYTES = 250;
const LONG_VIEW = 2 ** 14;

const RANKS: Readonly<Record<Change, number>> = { values: 1, keys: 2, anything: 3 };

interface Checkpoint {
  readonly position: number;
  readonly copies: Copy[];
  /** Of the copies, and of all that the run has allocated since, which they may keep alive. */
  bytes: number;
}

/** The machine's objects that one of them leads to. What guest code has made, and what never changes, is left out. */
function partsOf(object: object): unknown[] {
  if (object instanceof Map) return [...object.keys(), ...object.values()];
  if (object instanceof Set) return [...object];
  if (object instanceof Context) return Object.values({ ...object, top: null, result: null });
  if (object instanceof Core) return Object.values({ ...object, stores: null });
  if (object instanceof Stepper) return Object.values({ ...object, result: null });
  if (object instanceof Machine) return Object.values({ ...object, options: object.options.choices });
  return Object.values(object);
}

function isMachinePart(value: unknown): value is GuestObject {
  if (!isObject(value) || Closure.is(value) || value instanceof Handle || ArrayBuffer.isView(value))
    return false;
  const isFrame = "closure" in value && "registers" in value;
  return !isFrame;
}

/** Whether any of `wanted` can be reached from `root`, through the machine's objects and the guests' alike. */
function reachesAny(root: object, wanted: ReadonlySet<unknown>): boolean {
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (wanted.has(value)) return true;
    if (!(isObject(value) || isAccessor(value)) || isHardened(value)) continue;
    let parts: readonly unknown[];
    if (value instanceof HostData) parts = value.contents();
    else if (value instanceof Map || value instanceof Set || value instanceof Machine) parts = partsOf(value);
    else if (ArrayBuffer.isView(value)) parts = [value.buffer];
    else parts = Reflect.ownKeys(value).map((key) => key !== ROUTINE && (value as GuestObject)[key]);
    for (const part of parts) if (Object(part) === part) reached.add(part);
    reached.add(Handle.open(value));
    reached.add(guestPrototypeOf(value));
  }
  return false;
}

/** The prototypes of the host's classes have a host function for a constructor, and lead to nothing that changes. */
function guestPrototypeOf(object: object): object | null {
  const prototype = Object.getPrototypeOf(object);
  const maker = prototype && Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof maker === "function" ? null : prototype;
}

/** A WeakMap cannot be copied whole, so this one reports each entry that is used. */
class ReportingWeakMap extends WeakMap<object, unknown> {
  readonly #checkpoints: Checkpoints;

  constructor(checkpoints: Checkpoints) {
    super();
    this.#checkpoints = checkpoints;
  }

  override get(key: object): unknown {
    const value = super.get(key);
    if (typeof value === "object") this.#checkpoints.copyMachinePart(value);
    return value;
  }

  override set(key: object, value: unknown): this {
    this.#willChange(key);
    return super.set(key, value);
  }

  override delete(key: object): boolean {
    this.#willChange(key);
    return super.delete(key);
  }

  #willChange(key: object): void {
    const before = super.get(key);
    const restore = (): unknown => (before === undefined ? super.delete(key) : super.set(key, before));
    this.#checkpoints.keep({ object: this, size: 0, restore });
  }
}

/** Its own fields are private to the host, so that it never copies itself. */
export class Checkpoints {
  readonly #root: object;
  readonly #all: Checkpoint[] = [];
  /** For each object that has been copied since the last checkpoint: the rank of the change that the copy covers. */
  #copied = new Map<object, number>();
  readonly #plainArrays = new WeakSet<object>();
  readonly #viewsWithKeys = new WeakSet<object>();
  #bytes = 0;
  /** The values copied since the last checkpoint. */
  #copiedValues = 0;

  /** `root` leads to the machine, and to all else that a run changes outside guest memory. Its WeakMaps must be empty. */
  constructor(root: object) {
    this.#root = root;
    const reached = new Set([root]);
    for (const object of reached) {
      for (const [key, value] of Object.entries(object))
        if (value instanceof WeakMap) (object as GuestObject)[key] = new ReportingWeakMap(this);
      for (const part of partsOf(object)) if (isMachinePart(part)) reached.add(part);
    }
  }

  keep(copy: Copy): void {
    this.#all.at(-1)?.copies.push(copy);
    this.#copiedValues += copy.size;
    this.charge(COPY_BYTES + copy.size * SLOT_BYTES);
  }

  charge(bytes: number): void {
    const last = this.#all.at(-1);
    if (last === undefined) return;
    last.bytes += bytes;
    this.#bytes += bytes;
  }

  /** Copies one of the machine's objects, and those that it leads to. */
  copyMachinePart(start: unknown): void {
    const pending = [start];
    while (pending.length > 0) {
      const object = pending.pop();
      if (this.#copied.has(object as object) || !isMachinePart(object) || object instanceof WeakMap) continue;
      this.#copied.set(object, RANKS.keys);
      if (object instanceof Map || object instanceof Set) this.keep(copyCollection(object));
      else this.keep(Array.isArray(object) ? copyElements(object) : copyValues(object));
      for (const part of partsOf(object)) if (typeof part === "object") pending.push(part);
    }
  }

  /** For a guest's object. */
  willChange(object: object, change: Change): void {
    const covered = this.#copied.get(object) ?? 0;
    if (covered >= RANKS[change]) return;
    this.#copied.set(object, RANKS[change]);
    if (ArrayBuffer.isView(object)) {
      this.willChange(object.buffer, "values");
      // Listing the keys of a long one is slow, so that waits until the program has given it a property.
      if (change === "keys") this.#viewsWithKeys.add(object);
      if (object.byteLength > LONG_VIEW && !this.#viewsWithKeys.has(object)) {
        this.#copied.set(object, RANKS.values);
        return;
      }
    } else if (object instanceof ArrayBuffer && covered === 0) this.keep(copyBytes(object));

    if (change !== "values") this.#plainArrays.delete(object);
    else if (Array.isArray(object) && (this.#plainArrays.has(object) || hasOnlyElements(object))) {
      this.#plainArrays.add(object);
      this.keep(copyElements(object));
      return;
    }
    if (change !== "anything") this.keep(copyValues(object as GuestObject));
    else
      for (const copy of [copyShape(object as GuestObject), ...copyPrivateParts(object as GuestObject)])
        this.keep(copy);
  }

  /** Takes a checkpoint if one is due. No burst may be in progress. */
  reach(position: number): void {
    const since = position - (this.#all.at(-1)?.position ?? Number.NEGATIVE_INFINITY);
    // They come often at first, so that a short run need not boot again. The more one has to copy, the longer it lasts.
    const interval = Math.max(Math.min(FIRST_INTERVAL + position / 8, INTERVAL), this.#copiedValues / 4);
    if (since >= Math.min(interval, LONGEST_INTERVAL)) this.#take(position);
  }

  #take(position: number): void {
    while (this.#bytes > MOST_BYTES && this.#all.length > 2) this.#bytes -= this.#all.shift()?.bytes ?? 0;
    this.#all.push({ position, copies: [], bytes: 0 });
    this.#copied = new Map();
    this.#copiedValues = 0;
    this.copyMachinePart(this.#root);
  }

  /** Goes back to the last checkpoint that is not past `position`. After false the machine is of no further use. */
  restore(position: number): boolean {
    const index = this.#all.findLastIndex((checkpoint) => checkpoint.position <= position);
    if (index < 0) return false;
    const undone = this.#all.splice(index);
    const stuck = new Set<object>();
    for (const { copies, bytes } of undone.toReversed()) {
      this.#bytes -= bytes;
      for (const { object, restore } of copies.toReversed()) {
        try {
          restore();
        } catch (error) {
          if (!(error instanceof TypeError)) throw error;
          stuck.add(object);
        }
      }
    }
    // Most objects are frozen as they are made, and those did not exist at the checkpoint.
    if (stuck.size > 0 && reachesAny(this.#root, stuck)) return false;
    this.#take(undone[0].position);
    return true;
  }
}
