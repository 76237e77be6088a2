// Works out what a move has used, for programs that keep to plain locking on the shipped kernel.
import type { TraceEvent } from "../../../base/trace/events.ts";
import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import { isObject, type Value } from "../../runtime/values.ts";
import type { CheckSettings } from "../settings.ts";
import type { Heap } from "../state/heap.ts";
import type { Assumptions } from "./assumptions.ts";
import { isGiving, serialNumberOf } from "./calls.ts";
import type { Effects, Move } from "./moves.ts";
import { BIRTHS, parkingOf, type Resource, type Usage } from "./usage.ts";

// An object that is made during the search is another one in each schedule, so all of a kind count as one.
const LATE_KERNEL_OBJECTS = "kernel objects";
const LATE_OBJECTS = "objects";

export class Footprints {
  /** The serial numbers of the kernel objects that were there when the search began. */
  private readonly lasting = new Set<number>();

  constructor(
    private readonly settings: CheckSettings,
    private readonly assumptions: Assumptions,
    private readonly heap: Heap,
  ) {}

  resourceFor(serialNumber: number): Resource {
    return this.lasting.has(serialNumber) ? serialNumber : LATE_KERNEL_OBJECTS;
  }

  usedWord(word: Value, writes: boolean, { uses }: Effects): void {
    if (!isObject(word)) return;
    uses.push({ resource: this.heap.isBase(word) ? word : LATE_OBJECTS, kind: writes ? "writes" : "reads" });
  }

  called(name: Value, values: readonly Value[], thread: number, isEarly: boolean, { uses }: Effects): void {
    const [subject] = values;
    if (name === "spawn") uses.push({ resource: BIRTHS, kind: "writes" });
    // An id that has yet to be given out is an error.
    else if (name === "join" || name === "unpark") uses.push({ resource: BIRTHS, kind: "reads" });
    else if (name === "write" && this.settings.outputs) uses.push({ resource: "output", kind: "writes" });
    if (name === "park" || name === "setpark" || name === "unpark")
      uses.push({ resource: parkingOf(name === "unpark" ? subject : thread), kind: "writes" });

    for (const value of values) {
      const serialNumber = serialNumberOf(value);
      if (serialNumber === 0) continue;
      if (isEarly || this.heap.isBase(value)) this.lasting.add(serialNumber);
      // The second of a call's objects is the mutex that a condition wait gives up.
      const gives = isGiving(name) || value !== subject;
      uses.push({ resource: this.resourceFor(serialNumber), kind: gives ? "gives" : "writes" });
    }
  }

  /** A woken thread takes its mutex again, and one that ends lets go of its own, with no call to show for it. */
  traced(event: TraceEvent, effects: Effects): void {
    const { uses } = effects;
    if (event.kind === "acquire") uses.push({ resource: this.resourceFor(event.lock), kind: "writes" });
    else if (event.kind === "block" && event.on === "mutex")
      uses.push({ resource: this.resourceFor(event.object), kind: "writes" });
    else if (event.kind === "release") uses.push({ resource: this.resourceFor(event.lock), kind: "gives" });
    else if (event.kind === "spawn" || (event.kind === "block" && event.on === "join"))
      effects.isOneWay = true;
    else if (event.kind === "exit") effects.isOneWay = uses.every(({ kind }) => kind !== "gives");
  }

  /** Completes the uses of a move that has been made from a state with `model`, and enters them in `usage`. */
  note({ kind, thread }: Move, { uses, accesses, failure }: Effects, model: ThreadModel, usage: Usage): void {
    for (const { object, label, writes } of accesses) {
      if (!writes && this.assumptions.assumeConstant(label)) continue;
      const late = label.startsWith("let ") ? label : LATE_OBJECTS;
      uses.push({ resource: this.heap.isBase(object) ? object : late, kind: writes ? "writes" : "reads" });
    }
    // A failure cuts the output short.
    if (failure && this.settings.outputs) uses.push({ resource: "output", kind: "writes" });
    if (kind === "time-out" || kind === "spurious wake-up")
      uses.push({ resource: this.resourceFor(model.threads.get(thread)?.wait?.object ?? 0), kind: "writes" });

    // Giving a mutex up ends a move, so these were held throughout.
    const held = model.heldBy(thread).filter((lock) => this.lasting.has(lock));
    for (const use of uses) usage.note(use, thread, held);
  }
}
