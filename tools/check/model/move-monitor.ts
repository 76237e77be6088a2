// Follows one move as it runs, and decides where it ends: right after the first thing that another thread
// could see or be affected by. All before that is plain steps, whose accesses are kept for finding races.
//
// This file deals with memory, time and invariants. Each subclass adds what system calls mean.
import { active } from "../../machine/active.ts";
import type { AddressSpace, Core } from "../../machine/context.ts";
import { testInvariants } from "../../machine/invariants.ts";
import type { MachineEvent } from "../../machine/options.ts";
import { bufferedValue, bufferStore, drain } from "../../machine/store-buffer.ts";
import { type Place, placesOf } from "../../runtime/backtrace.ts";
import type { Failure as Crash } from "../../runtime/execution.ts";
import { type BuiltinCall, type Change, FROM_MEMORY } from "../../runtime/observation.ts";
import { cpu, endBurst } from "../../runtime/processor.ts";
import { Box, type GuestObject, isObject, type Value } from "../../runtime/values.ts";
import type { CheckSettings } from "../settings.ts";
import type { Heap } from "../state/heap.ts";
import { noteStoreInView } from "../state/properties.ts";
import {
  type Access,
  AccessSet,
  accessTo,
  addsToKeyOrder,
  conflicts,
  GROWTH,
  hasSeparateContents,
  isIndex,
  KEY_ORDER,
  PROPERTIES,
  SHAPE,
  WHOLE,
} from "./accesses.ts";
import { type Assumptions, KERNEL } from "./assumptions.ts";
import type { Driver } from "./controlled-machine.ts";
import { Effects, type Failure, type Situation, type Witness } from "./moves.ts";

/** How far each `now()` moves the clock, so that a loop which waits for a time comes to an end. */
const CLOCK_STEP_MS = 0.1;
/** The label under which an invariant watches every `Atomic`. */
const ATOMICS = "atomics";
const MOST_NAMES = 1000;

/** What all threads share besides memory and the kernel's objects. */
export type Shared = "clock" | "random" | "output" | "invariants";

export abstract class MoveMonitor<Threads = unknown> implements Driver {
  effects = new Effects();
  /** The move must stop before the next step. */
  isOver = false;
  /** The move goes as far as it has been told to, whatever it does on the way. */
  isDirected = false;
  /** Why the program cannot be checked, if it has done something that cannot. */
  objection: string | undefined = undefined;
  /** Before the search starts there is one thread. */
  phase: "boot" | "prefix" | "search" = "boot";
  thread = 0;
  /** The locations that this move has touched. */
  touched = new AccessSet();
  /** Bytes that the program has allocated, in all moves together. */
  allocated = 0;
  /** What the program calls its first objects, and where it draws on the clock and on chance. These are for hints. */
  readonly names = new Map<object, string>();
  readonly callers = new Map<Shared, Place | undefined>();
  /** Whether the program has used something that behaves otherwise in a plain run. */
  usesTimeOrChance = false;
  /** Whether it has stated an invariant. */
  hasInvariants = false;

  /** The move ends in a plain step, and that step may touch more than one location. */
  protected endsInAccess = false;
  /** The serial number of a lock that this move has taken, and that no other thread can have at once, or 0. */
  protected under = 0;
  /** The process whose invariants must be tested once this move is over. */
  private dueForTest: AddressSpace | undefined;
  private lastSource: Shared | undefined;

  constructor(
    public situation: Situation<Threads>,
    protected readonly settings: CheckSettings,
    protected readonly assumptions: Assumptions,
    protected readonly heap: Heap,
    protected readonly witness?: Witness,
  ) {}

  /** True if a thread can be stopped between any two accesses, so that each shared one must be a move. */
  abstract get isFineGrained(): boolean;
  /** Tells the steps of this move apart, where that is needed. */
  protected abstract get step(): number;
  abstract traced(event: object): void;
  abstract changedMode(inUserMode: boolean): void;

  enabledInterrupts(): void {}

  forwards(_core: Core): boolean {
    return true;
  }

  /** The move has used something that is shared, other than by a plain access. */
  used(_what: Shared | object, _writes: boolean): void {}

  /** The move has made a plain access. Returns whether that alone makes it a point to switch at. */
  protected accessed(_access: Access): boolean {
    return false;
  }

  begin(thread: number): void {
    this.situation = this.situation.copy();
    this.effects = new Effects();
    this.touched = new AccessSet();
    this.thread = thread;
    this.under = 0;
    this.dueForTest = undefined;
    this.isOver = this.endsInAccess = false;
  }

  /** Other threads may get in here. */
  switchPoint(): void {
    if (!this.isDirected) this.end();
  }

  end(): void {
    this.isOver = true;
    this.endsInAccess = false;
    endBurst();
  }

  fail(failure: Failure): void {
    this.effects.failure ??= failure;
    this.end();
  }

  // Memory.

  willChange(object: object, change: Change): void {
    this.heap.willChange(object, change);
    this.witness?.willChange?.(object);
  }

  named(value: Value, name: string): void {
    if (!cpu.watching || active.machine.isTesting) return;
    this.witness?.named(value, name);
    if (this.names.size < MOST_NAMES && isObject(value) && !this.names.has(value))
      this.names.set(value, name);
  }

  load(object: object, key: PropertyKey): Value {
    const { core, machine } = active;
    const { length } = core.stores;
    const value = machine.isTesting ? FROM_MEMORY : bufferedValue(core, object, key);
    const access = this.record(object, key, false);
    if (core.stores.length < length) this.endAfterAccess();
    if (access && this.witness) {
      const isBuffered = value !== FROM_MEMORY;
      this.witness.accessed(
        access,
        object,
        key,
        isBuffered ? value : (object as GuestObject)[key],
        isBuffered,
      );
    }
    return value;
  }

  store(object: object, key: PropertyKey, value: Value, canWait: boolean): boolean {
    if (!canWait) noteStoreInView(object, key);
    // Setting an array's length changes more than one location. An element that it lacks is still only one.
    const reshapesArray = !canWait && Array.isArray(object);
    const access = this.record(object, reshapesArray && !isIndex(key) ? WHOLE : key, true);
    if (access === undefined) return false;
    if (reshapesArray && isIndex(key) && Number(key) >= object.length) this.record(object, GROWTH, true);
    if (!this.isFineGrained && access.key !== WHOLE && addsToKeyOrder(object, key))
      this.record(object, KEY_ORDER, true);
    // A store that is in no race cannot be seen early or late, so only the others need the buffer.
    const buffers = this.settings.memory === "tso" && !access.inKernel && this.isVisible(access);
    this.witness?.accessed(access, object, key, value, buffers && canWait);
    if (buffers && canWait) bufferStore(active.core, object, key, value);
    else if (buffers) drain(active.core);
    return buffers && canWait;
  }

  builtin(call: BuiltinCall): void {
    const accesses: Access[] = [];
    for (const object of call.writes.length === 0 ? call.reads : call.reads.concat(call.writes)) {
      const writes = call.writes.includes(object);
      const whole = this.record(object, WHOLE, writes);
      if (whole) accesses.push(whole);
      const rest =
        !call.contentsOnly && hasSeparateContents(object) && this.record(object, PROPERTIES, writes);
      if (rest) accesses.push(rest);
    }
    if (accesses.length === 0) return;
    this.witness?.calledBuiltin(call, accesses);
    if (active.core.stores.length > 0) this.endAfterAccess();
    drain(active.core);
  }

  /** Reads of shapes are everywhere, so they are left out until the program is seen to change one. */
  shape(object: object, writes: boolean): void {
    const label = active.core.inUserMode ? "shape" : `${KERNEL}shape`;
    if (!writes && this.assumptions.assumeConstant(label)) return;
    const access = this.record(object, SHAPE, writes);
    const call = { name: "", self: undefined, values: [], reads: [], writes: [] };
    if (access) this.witness?.calledBuiltin(call, [access]);
  }

  atomic(name: string, word: Value, writes: boolean): void {
    if (active.machine.isTesting) {
      this.assumptions.learnWatched(ATOMICS);
      return;
    }
    this.witness?.usedAtomic(name, word);
    if (isObject(word)) this.used(word, writes);
    if (writes) drain(active.core);
    if (active.core.inUserMode) {
      this.forgetLastAccess(this.thread);
      if (writes && this.assumptions.isWatched(ATOMICS)) this.markForTest();
    }
    this.switchPoint();
  }

  /** Returns nothing for an object that no other thread can have seen. */
  protected record(object: object, key: PropertyKey, writes: boolean): Access | undefined {
    const isFresh = this.heap.isFresh(ArrayBuffer.isView(object) ? object.buffer : object);
    if (active.machine.isTesting) return this.recordInTest(object, key, writes && !isFresh);
    // An access that follows a synchronisation is ordered by it, so it must not count as coming before.
    if (isFresh || (this.isOver && !this.endsInAccess)) return undefined;
    const access = accessTo(object, key, writes, this.thread, !active.core.inUserMode, this.under, this.step);
    if (writes) this.assumptions.learnWritten(access.label);
    if (this.touched.add(access)) this.effects.accesses.push(access);
    const isWatched = writes && !access.inKernel && this.assumptions.isWatched(access.label);
    if (isWatched) this.markForTest();
    const isVisible = this.isVisible(access);
    if (isVisible && this.settings.races && this.isFineGrained && !access.inKernel)
      this.compareWithLastAccesses(access);
    if (this.accessed(access) || isVisible || isWatched) this.endAfterAccess();
    return access;
  }

  private endAfterAccess(): void {
    this.switchPoint();
    this.endsInAccess = true;
  }

  private isVisible({ label, writes }: Access): boolean {
    if (!this.settings.reductions || this.assumptions.racy.has(label)) return true;
    return (
      this.isFineGrained &&
      active.core.interruptsEnabled &&
      (writes || !this.assumptions.assumeConstant(label))
    );
  }

  private compareWithLastAccesses(access: Access): void {
    const { lastAccesses } = this.situation;
    const others = lastAccesses.filter(({ thread }) => thread !== access.thread);
    const earlier = others.find((other) => conflicts(other, access));
    if (earlier) this.effects.race ??= [earlier, access];
    this.situation.lastAccesses = [...(this.isOver ? lastAccesses : others), access].sort(
      (left, right) => left.thread - right.thread,
    );
  }

  protected forgetLastAccess(thread: number): void {
    const { lastAccesses } = this.situation;
    if (lastAccesses.length > 0)
      this.situation.lastAccesses = lastAccesses.filter((access) => access.thread !== thread);
  }

  // Invariants. A write to something that one reads ends the move, and the test comes straight after.

  private recordInTest(object: object, key: PropertyKey, writes: boolean): undefined {
    if (writes) throw new TypeError("an invariant may only read, and cannot change what threads share");
    // What the test has made for itself is watched too, which costs only some needless tests.
    if (!(object instanceof Box) || object.mutable)
      this.assumptions.learnWatched(accessTo(object, key, false, 0, false, 0, 0).label);
    return undefined;
  }

  markForTest(): void {
    this.dueForTest = active.core.context.space;
    this.used("invariants", true);
  }

  /** For the end of a move. */
  testInvariants(): void {
    if (!this.hasInvariants || this.effects.failure !== undefined) return;
    const crash = testInvariants(this.dueForTest);
    if (crash !== undefined) this.crashed(crash);
  }

  private crashed({ error, summary, restOfMessage, backtrace, description, inInvariant }: Crash): void {
    const failed = error?.name === "AssertionError";
    const cause = failed ? error.message.split("\n")[0] : summary;
    const kind = failed ? "assertion" : "exception";
    this.fail({ kind, thread: this.thread, description, cause, more: restOfMessage, backtrace, inInvariant });
  }

  notice(event: MachineEvent): void {
    this.witness?.noticed(event);
    if (event.kind === "crash") this.crashed(event.failure);
    else if (event.kind === "progress") this.effects.progressed = true;
    else if (event.kind === "invariant") {
      this.hasInvariants = true;
      this.used("invariants", true);
      this.switchPoint();
    } else if (event.kind === "statistics") {
      this.objection =
        "the program reads the trace, the bus's count or the counters in /proc, and those are no part of a state";
    }
  }

  // Time. All threads share the clock, so using it ends a move.

  advanceClock(ms: Value): void {
    if (!this.assumptions.has("readsClock") && this.phase === "search") return;
    this.used("clock", true);
    if (typeof ms === "number" && ms > 0 && Number.isFinite(ms)) this.situation.clock += ms;
  }

  passTime(ms: number): void {
    this.advanceClock(ms);
    if (this.assumptions.has("readsClock") && this.phase === "search") this.switchPoint();
  }

  readClock(): number {
    if (active.machine.isTesting) return this.situation.clock;
    this.assumptions.learn("readsClock");
    this.advanceClock(CLOCK_STEP_MS);
    this.drewOn("clock");
    return this.situation.clock;
  }

  drewOn(source: "clock" | "random"): void {
    this.usesTimeOrChance = true;
    this.lastSource = source;
    if (!this.callers.has(source)) this.callers.set(source, undefined);
    this.used(source, true);
    this.switchPoint();
  }

  /** Once a move has stopped its frames exist, and say where it drew on the clock or on chance. */
  noteCaller(core: Core): void {
    if (this.lastSource === undefined) return;
    const [place] = placesOf(core.context.top, 1);
    if (place !== undefined) this.callers.set(this.lastSource, place);
    this.lastSource = undefined;
  }
}
