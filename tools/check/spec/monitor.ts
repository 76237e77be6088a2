// Follows a move under the specification: what it takes, gives and waits for, and so where it must end.
//
// A thread that would wait for a lock or a thread does not move at all. Any order in which waiters could be
// served is also reached by their asking in that order, so the queues add nothing but states.
import { active } from "../../machine/active.ts";
import type { AddressSpace } from "../../machine/context.ts";
import type { MachineEvent } from "../../machine/options.ts";
import { cpu } from "../../runtime/processor.ts";
import { Box, type Value } from "../../runtime/values.ts";
import type { Access } from "../model/accesses.ts";
import type { Assumptions } from "../model/assumptions.ts";
import { MoveMonitor, type Shared } from "../model/move-monitor.ts";
import { Effects, Situation } from "../model/moves.ts";
import type { CheckSettings } from "../settings.ts";
import type { Heap } from "../state/heap.ts";
import type { Kinds } from "./kinds.ts";
import type { Approach, SpecThread, SpecThreads, SyncObject } from "./threads.ts";
import type { Resource, Use } from "./usage.ts";

export class SpecEffects extends Effects {
  uses: Use[] = [];
  /** The thread's position when the move ended, or at the call in which it would wait. */
  position = 0;
  threadEnded = false;
  /** It bears on every other thread, so it is made only where all moves are tried. */
  isGlobal = false;
  /** What could end its wait, if `waitsFor` names no thread. */
  awaited: Resource | undefined = undefined;
  /** The lock that it would wait for. In another schedule it may get there first. */
  wanted: Resource | undefined = undefined;
}

export class SpecMonitor extends MoveMonitor<SpecThreads> {
  declare effects: SpecEffects;
  readonly isFineGrained = false;
  /** This move's own copy of its thread. */
  me!: SpecThread;
  /** Counts passes. What is remembered of a thread's next move holds only within one. */
  pass = 0;
  /** The budget with which the present stretch of steps began. */
  stretch = 0;
  /** The move must be made again, and stop at this position. */
  retryAt: number | undefined = undefined;
  /** How the move came to its first wait. */
  approach: Approach | undefined = undefined;
  /** The move has ended in an atomic instruction, or has gone on from there to use what it read. */
  afterAtomic: "no" | "ended" | "settling" = "no";

  private alive: SpecThread[] = [];
  private start = 0;
  /** The lock that the move has taken. */
  private taken: SyncObject | undefined;
  /** The handles that it has joined since it last did anything that others could see. */
  private joins: number[] = [];
  private beforeJoins: Approach | undefined;
  private reachableByOthers: Set<Value> | undefined;
  private isVictim = false;

  constructor(
    settings: CheckSettings,
    assumptions: Assumptions,
    heap: Heap,
    private readonly kinds: Kinds,
    private readonly space: AddressSpace,
  ) {
    super(new Situation<SpecThreads>({ alive: [], kinds: [] }), settings, assumptions, heap);
  }

  traced(): void {}

  changedMode(): void {}

  private get position(): number {
    return this.me.position + this.stretch - Math.max(cpu.budget, 0) - cpu.forfeited;
  }

  protected get step(): number {
    return this.position - this.start;
  }

  beginFor(thread: SpecThread): void {
    this.begin(thread.id);
    this.effects = new SpecEffects();
    const { alive, kinds } = this.situation.threads;
    this.alive = alive.slice();
    this.situation.threads = { alive: this.alive, kinds };
    this.me = this.edit(thread);
    this.start = thread.position;
    this.stretch = cpu.budget = cpu.forfeited = 0;
    this.retryAt = this.approach = this.taken = this.reachableByOthers = undefined;
    this.afterAtomic = "no";
    if (this.joins.length > 0) this.joins = [];
    this.isVictim = this.kinds.isVictim(thread.kind);
    if (this.isVictim) this.use(`life ${thread.kind}`, "reads");
  }

  // Threads.

  /** Puts a copy in a thread's place, for this move to change. */
  edit(thread: SpecThread): SpecThread {
    const copy = thread.copy();
    this.alive[this.alive.indexOf(thread)] = copy;
    return copy;
  }

  add(thread: SpecThread): void {
    this.alive.push(thread);
    this.situation.threads = { alive: this.alive, kinds: [...this.situation.threads.kinds, thread.kind] };
  }

  remove(thread: SpecThread): void {
    this.alive.splice(this.alive.indexOf(thread), 1);
  }

  // Uses.

  /** An object that is made during the search is another one in each schedule, so all of a sort count as one. */
  resourceFor(object: object, sort = "objects"): Resource {
    return this.heap.isBase(object) ? object : sort;
  }

  use(resource: Resource, how: Use["how"]): void {
    this.stopSettling();
    const { uses } = this.effects;
    const under = this.taken?.kind === "mutex" && this.heap.isBase(this.taken) ? this.taken : undefined;
    const last = uses.at(-1);
    if (last?.resource !== resource || last.how !== how) uses.push({ resource, how, under });
  }

  override used(what: Shared | object, writes: boolean): void {
    this.use(typeof what === "string" ? what : this.resourceFor(what), writes ? "writes" : "reads");
  }

  protected override accessed({ object, label, writes }: Access): boolean {
    if (!writes && this.assumptions.assumeConstant(label)) return false;
    // Reads of a constant that has its value are not watched, so anyone may care when it gets one.
    if (writes && object instanceof Box && !object.mutable) this.effects.isGlobal = true;
    if (this.joins.length > 0 && this.isShared(object) && !this.passJoins()) return false;
    this.use(
      this.resourceFor(object, label.includes("let ") ? label : "objects"),
      writes ? "writes" : "reads",
    );
    return writes && this.isVictim;
  }

  /** For a system call on a condition variable. If two of these can meet, they become points to switch at. */
  touch(cond: SyncObject): void {
    this.record(cond, "value", true);
  }

  /** A call is part of the step that reads its arguments, even if that has ended the move. */
  beginCall(): boolean {
    this.stopSettling();
    const wasOver = this.isOver;
    this.isOver = this.endsInAccess = false;
    return wasOver;
  }

  // Settling. A thread that spins has one state for each value that it may just have read, unless its move goes
  // on through the test of that value. So after an atomic instruction a move takes in the steps that only compute.

  override atomic(name: string, word: Value, writes: boolean): void {
    super.atomic(name, word, writes);
    if (this.afterAtomic === "no" && this.phase === "search" && !active.machine.isTesting)
      this.afterAtomic = "ended";
  }

  /** False if the move is not to go on. */
  settle(): boolean {
    const { effects, me, situation } = this;
    if (this.afterAtomic !== "ended" || this.retryAt !== undefined || this.joins.length > 0) return false;
    if (effects.failure || effects.ended || effects.waitsFor || me.pause || situation.choice) return false;
    this.afterAtomic = "settling";
    this.isOver = this.endsInAccess = false;
    return true;
  }

  /** The step that is under way does more than compute, so it belongs to the next move. */
  stopSettling(): void {
    if (this.afterAtomic !== "settling") return;
    this.retryAt ??= this.position - 1;
    super.end();
  }

  override end(): void {
    this.stopSettling();
    super.end();
  }

  override notice(event: MachineEvent): void {
    this.stopSettling();
    super.notice(event);
  }

  protected override record(object: object, key: PropertyKey, writes: boolean): Access | undefined {
    // The instruction may have published what this move has made.
    if (writes || this.heap.isFresh(object)) this.stopSettling();
    return super.record(object, key, writes);
  }

  // Waiting.

  private approachTo(awaited: Approach["awaited"]): Approach {
    const { accesses, uses } = this.effects;
    const { pass, position } = this;
    const newest = this.situation.threads.kinds.length;
    return { pass, awaited, accesses: accesses.slice(), uses: uses.slice(), position, newest };
  }

  /**
   * For a call that could wait. False if the move ends before it. A move takes one lock at most: a thread that
   * holds one and has yet to get the next is what a deadlock is made of, so that state must be seen.
   */
  mayWait(): boolean {
    if (this.taken === undefined || this.phase !== "search") return true;
    this.retryAt = this.position - 1;
    this.end();
    return false;
  }

  /** For an untimed wait. False if the thread does not get past it. */
  arriveAt(awaited: SyncObject | readonly number[]): boolean {
    if (!this.passJoins()) return false;
    const isFirst = this.approach === undefined;
    this.approach = this.approachTo(awaited);
    // What comes after an earlier join depends on when that ended, so it cannot be remembered.
    if (!isFirst || (!Array.isArray(awaited) && this.heap.isFresh(awaited)))
      this.approach = { ...this.approach, pass: -1 };
    return this.passes(this.approach);
  }

  /** False, with the effects of a move that is left out, if what the thread has come to is not to be had. */
  passes({ awaited, accesses, uses, position }: Approach, effects = this.effects): boolean {
    const { alive } = this.situation.threads;
    if ("kind" in awaited) {
      if (awaited.kind === "mutex" ? awaited.value <= 0 : awaited.value > 0) return true;
      const owner = awaited.kind === "mutex" ? alive.find(({ held }) => held.includes(awaited)) : undefined;
      effects.waitsFor = owner ? [owner.id] : [];
      effects.wanted = this.resourceFor(awaited, "locks");
      effects.awaited = owner ? undefined : effects.wanted;
    } else {
      const living = awaited.filter((id) => alive.some((thread) => thread.id === id));
      if (living.length === 0) return true;
      effects.waitsFor = living;
      effects.waitsInJoin = true;
    }
    effects.accesses = accesses;
    effects.uses = uses as Use[];
    effects.position = position;
    if (effects !== this.effects) return false;
    // What the thread did on its way here must have been done by the time that `quiesce` returns.
    if (this.assumptions.has("quiesces") && position - 1 > this.start) this.retryAt = position - 1;
    effects.accesses = accesses.slice();
    effects.uses = uses.slice();
    this.end();
    return false;
  }

  /** Taking a lock later only leaves others more freedom, so the move goes on, unless someone could see it held. */
  took(lock: SyncObject, isExclusive: boolean, how: "takes" | "tries"): void {
    this.use(this.resourceFor(lock, "locks"), how);
    this.taken = this.effects.took = lock;
    this.under = isExclusive ? lock.serialNumber : 0;
    if (this.isVictim || this.settings.memory === "tso" || this.assumptions.has(`polled ${lock.name}`))
      this.switchPoint();
  }

  // Joining identical threads. Which of them a handle stands for is not part of the state. That is right if the
  // program joins all the handles of a kind in one go, so the move runs on through joins to see whether it does.

  joinLater(id: number): void {
    if (this.joins.length === 0) this.beforeJoins = this.approachTo([]);
    this.joins.push(id);
  }

  private isShared(object: object): boolean {
    const others = this.alive.filter((thread) => thread !== this.me);
    this.reachableByOthers ??= this.heap.reachableFrom([
      this.space.invariants,
      ...others.flatMap((thread) => thread.version?.contents.values ?? thread.values(undefined)),
    ]);
    return this.reachableByOthers.has(object);
  }

  /** The thread is about to do something that others could see. False if one that it has joined is still alive. */
  passJoins(): boolean {
    const { joins, beforeJoins } = this;
    if (joins.length === 0 || beforeJoins === undefined) return this.effects.waitsFor === undefined;
    this.joins = [];
    const { kinds } = this.situation.threads;
    for (const id of joins) {
      const kind = kinds[id - 1];
      if (kind > 0 && kinds.some((other, index) => other === kind && !joins.includes(index + 1)))
        this.kinds.tellApart(kind);
    }
    this.approach = { ...beforeJoins, awaited: joins, pass: this.approach ? -1 : this.pass };
    if (!this.passes(this.approach)) return false;
    const marked = kinds.map((kind, index) => (joins.includes(index + 1) ? -Math.abs(kind) : kind));
    this.situation.threads = { alive: this.alive, kinds: marked };
    return true;
  }
}
