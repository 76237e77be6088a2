// Follows one move as it runs, and decides where it ends: right after the first thing that another thread
// could see or be affected by. All before that is plain steps, whose accesses are kept for finding races.
import type { TraceEvent } from "../../../base/trace/events.ts";
import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import type { Core } from "../../machine/context.ts";
import type { MachineEvent } from "../../machine/options.ts";
import { bufferedValue, bufferStore, drain } from "../../machine/store-buffer.ts";
import { type BuiltinCall, type Change, FROM_MEMORY } from "../../runtime/observation.ts";
import { cpu, endBurst } from "../../runtime/processor.ts";
import { Box, type GuestObject, type Value } from "../../runtime/values.ts";
import { type CheckSettings, hasOwnCores } from "../settings.ts";
import type { Heap } from "../state/heap.ts";
import {
  type Access,
  accessTo,
  addsToKeyOrder,
  conflicts,
  hasSeparateContents,
  KEY_ORDER,
  PROPERTIES,
  SHAPE,
  WHOLE,
} from "./accesses.ts";
import { type Assumptions, KERNEL } from "./assumptions.ts";
import { CallJudge, isGiving, mayWait } from "./calls.ts";
import type { Driver } from "./controlled-machine.ts";
import type { Footprints } from "./footprints.ts";
import { Effects, type Failure, Situation, type Witness } from "./moves.ts";

/** How far each `now()` moves the clock, so that a loop which waits for a time comes to an end. */
const CLOCK_STEP_MS = 0.1;

export class MoveMonitor implements Driver {
  situation = new Situation();
  effects = new Effects();
  /** The move must stop before the next step. */
  isOver = false;
  /** Why the program cannot be checked, if it has done something that cannot. */
  objection: string | undefined = undefined;
  /** The kernel's last panic. */
  panic: (MachineEvent & { kind: "panic" }) | undefined = undefined;
  /** Cores that have been interrupted and must answer within this move. */
  readonly interrupted: Core[] = [];
  /** Before the search starts there is one thread. Every system call then ends a move, whatever is known. */
  phase: "boot" | "prefix" | "search" = "boot";

  private readonly ownCores: boolean;
  /** The move stops when it is next in user mode. */
  private synchronised = false;
  /** The move ends in a plain step, and that step may touch more than one location. */
  private endsInAccess = false;
  private thread = 0;
  /** Whether the situation's model is this move's own copy. */
  private ownsModel = false;
  private readonly judge: CallJudge;

  constructor(
    private readonly settings: CheckSettings,
    private readonly assumptions: Assumptions,
    private readonly heap: Heap,
    private readonly footprints: Footprints,
    /** Whether the kernel is the one that `calls.ts` describes. */
    private readonly knowsKernel: boolean,
    private readonly witness: Witness | undefined,
  ) {
    this.ownCores = hasOwnCores(settings);
    this.judge = new CallJudge(settings, assumptions, heap);
  }

  /** True if a thread can be stopped between any two accesses, so that each shared one must be a move. */
  get isFineGrained(): boolean {
    return !this.ownCores || !this.settings.reductions || this.assumptions.kills;
  }

  /** True if the reductions that rest on the meaning of system calls apply. */
  get reducesCalls(): boolean {
    return this.knowsKernel && !this.isFineGrained && this.phase === "search";
  }

  /** Whether taking a mutex can be put off until the thread's next move, and so be made part of it. */
  private get goesOnAfterTaking(): boolean {
    const { plainLocking, alwaysEnds, flatSections } = this.assumptions;
    return this.reducesCalls && plainLocking && alwaysEnds && flatSections && this.settings.memory === "sc";
  }

  begin(thread: number): void {
    this.situation = this.situation.copy();
    this.effects = new Effects();
    this.thread = thread;
    this.ownsModel = false;
    this.isOver = this.endsInAccess = false;
    this.synchronised = !this.reducesCalls;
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
    if (cpu.watching) this.witness?.named(value, name);
  }

  load(object: object, key: PropertyKey): Value {
    const { core } = active;
    const { length } = core.stores;
    const value = bufferedValue(core, object, key);
    const access = this.record(object, key, false);
    if (core.stores.length < length) this.endAfterAccess();
    if (access)
      this.witness?.accessed(
        access,
        object,
        key,
        value === FROM_MEMORY ? (object as GuestObject)[key] : value,
        value !== FROM_MEMORY,
      );
    return value;
  }

  store(object: object, key: PropertyKey, value: Value, canWait: boolean): boolean {
    // Setting an array's length, or an element that it lacks, changes more than one location.
    const access = this.record(object, !canWait && Array.isArray(object) ? WHOLE : key, true);
    if (access === undefined) return false;
    if (object instanceof Box && !object.mutable) this.effects.setsConstant = true;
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
    const objects = call.reads.concat(call.writes);
    const accesses = objects.flatMap(
      (object) => this.record(object, WHOLE, call.writes.includes(object)) ?? [],
    );
    for (const object of call.contentsOnly ? [] : objects.filter(hasSeparateContents)) {
      const access = this.record(object, PROPERTIES, call.writes.includes(object));
      if (access) accesses.push(access);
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
    this.witness?.usedAtomic(name, word);
    this.footprints.usedWord(word, writes, this.effects);
    if (writes) drain(active.core);
    if (active.core.inUserMode) this.forgetLastAccess(this.thread);
    this.end();
  }

  /** Returns nothing for an object that no other thread can have seen. */
  private record(object: object, key: PropertyKey, writes: boolean): Access | undefined {
    // An access that follows a synchronisation is ordered by it, so it must not count as coming before.
    if (this.isOver && !this.endsInAccess) return undefined;
    if (this.heap.isFresh(ArrayBuffer.isView(object) ? object.buffer : object)) return undefined;
    const access = accessTo(object, key, writes, this.thread, !active.core.inUserMode, this.effects.took);
    if (writes) this.assumptions.learnWritten(access.label);
    this.effects.accesses.push(access);
    if (!this.isVisible(access)) return access;
    if (this.settings.races && this.isFineGrained && !access.inKernel) this.compareWithLastAccesses(access);
    this.endAfterAccess();
    return access;
  }

  private endAfterAccess(): void {
    this.end();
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

  private forgetLastAccess(thread: number): void {
    const { lastAccesses } = this.situation;
    if (lastAccesses.length > 0)
      this.situation.lastAccesses = lastAccesses.filter((access) => access.thread !== thread);
  }

  // The kernel.

  enteredUserMode(): void {
    if (this.synchronised) this.end();
    // The world counts steps between bursts, and must see each return from the kernel to count alike every time.
    else endBurst();
  }

  enabledInterrupts(): void {
    if (this.settings.inKernel) this.end();
  }

  /** With a core for each thread, a woken thread starts when the search says so, and needs no interrupt. */
  forwards(core: Core): boolean {
    if (!this.ownCores || this.phase === "boot") return true;
    if (this.situation.model.runningOn(core.index) === 0) return false;
    this.interrupted.push(core);
    return true;
  }

  notice(event: MachineEvent): void {
    this.witness?.noticed(event);
    switch (event.kind) {
      case "system call":
        this.called(event.name, event.values);
        break;
      case "crash": {
        const { error, summary, details, description } = event.failure;
        const failed = error?.name === "AssertionError";
        const cause = failed ? error.message.split("\n")[0] : summary;
        this.fail({
          kind: failed ? "assertion" : "exception",
          thread: this.thread,
          description,
          cause,
          details,
        });
        break;
      }
      case "panic":
        this.panic = event;
        break;
      case "interaction":
        if (this.settings.inKernel) this.end();
        break;
      case "statistics":
        this.objection =
          "the program reads the trace, the bus's count or the counters in /proc, and those are no part of a state";
        break;
      case "progress":
        this.effects.progressed = true;
        break;
    }
  }

  private called(name: Value, values: readonly Value[]): void {
    const { assumptions, situation, effects } = this;
    if (this.ownCores && (name === "kill" || name === "killProcess")) assumptions.learn("kills", true);
    if (name === "join" || name === "kill") this.changeModel().noteJoin(this.thread, values[0] as number);
    if (effects.took !== 0 && mayWait(name)) assumptions.learn("flatSections", false);
    if (name === "yield") effects.renewed = this.thread;
    if (name === "sleep" && this.ownCores) this.advanceClock(values[0]);
    this.forgetLastAccess(this.thread);
    // Reading the call's arguments may have ended the move, but the call is part of that same step.
    if (this.isOver) this.synchronised = true;
    this.isOver = this.endsInAccess = false;

    this.footprints.called(name, values, this.thread, this.phase !== "search", effects);
    if (this.phase !== "search") this.judge.noteEarly(name, values);
    const isUnseen = this.reducesCalls && this.judge.isUnseen(name, values, this.thread, situation.model);
    // Any system call drains the store buffer, which others can see.
    if (!isUnseen || this.settings.memory === "tso") this.synchronised = true;
    effects.gives = isGiving(name);
    effects.frees ||= effects.gives;
    effects.lastCall = isUnseen ? effects.lastCall : name;
  }

  /** States share a model until a move changes it. A witness keeps each one that it is shown. */
  private changeModel(): ThreadModel {
    if (!this.ownsModel || this.witness) this.situation.model = this.situation.model.copy();
    this.ownsModel = true;
    return this.situation.model;
  }

  traced(written: object): void {
    const event = written as TraceEvent;
    const { situation, effects } = this;
    if (effects.failure !== undefined) return;
    this.witness?.traced(event, situation.model);
    this.changeModel().apply(event, active.core.index);
    this.footprints.traced(event, effects);
    if (event.kind === "release" || event.kind === "exit") effects.frees = true;
    if (event.kind === "acquire") {
      // A second mutex has just proved the assumption wrong, and only needs to end the move.
      this.synchronised = !this.goesOnAfterTaking || effects.took !== 0;
      effects.took = event.lock;
    } else if (event.kind === "deadlock") this.fail({ kind: "deadlock", thread: this.thread });
    else if (event.kind === "exit") {
      this.forgetLastAccess(event.thread);
      effects.gives = event.thread === this.thread && effects.lastCall === undefined;
    } else if (event.kind === "block") {
      effects.renewed = event.thread;
      effects.waits = !Number.isFinite(event.deadline) && ["mutex", "semaphore", "join"].includes(event.on);
    }
  }

  // Time. All threads share the clock, so using it ends a move.

  advanceClock(ms: Value): void {
    const counts = this.assumptions.readsClock || this.phase !== "search";
    if (counts) this.effects.uses.push({ resource: "clock", kind: "writes" });
    if (counts && typeof ms === "number" && ms > 0 && Number.isFinite(ms)) this.situation.clock += ms;
  }

  passTime(ms: number): void {
    this.advanceClock(ms);
    if (this.assumptions.readsClock && this.phase === "search") this.end();
  }

  readClock(): number {
    this.assumptions.learn("readsClock", true);
    this.advanceClock(CLOCK_STEP_MS);
    this.end();
    return this.situation.clock;
  }
}
