// Follows a move through the real kernel: its system calls, and the events that it traces.
import type { TraceEvent } from "../../../base/trace/events.ts";
import { ThreadModel } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import type { Core } from "../../machine/context.ts";
import type { MachineEvent } from "../../machine/options.ts";
import { endBurst } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import { hasOwnCores } from "../settings.ts";
import { type Holders, holdersAfter } from "./inversions.ts";
import { MoveMonitor } from "./move-monitor.ts";
import { wentOnAfter, wentOnAfterLocking } from "./version-1.ts";

/** What is known of the threads. It follows from the kernel's own data, so only `holders` is in the hash. */
export interface KernelThreads {
  readonly model: ThreadModel;
  /** How many steps of the program each thread has taken, by id. It is kept only for a witness. */
  readonly positions: readonly number[];
  readonly holders: Holders;
}

export function noThreads(): KernelThreads {
  return { model: new ThreadModel(), positions: [], holders: new Map() };
}

/** In a kernel that the checker knows, no other thread can tell when one of these was made. */
const LOCAL = new Set<Value>([
  "argv",
  "getpid",
  "gettid",
  "coreCount",
  "terminal",
  "mutexCreate",
  "condCreate",
  "semaphoreCreate",
  "yield",
]);

/** These change nothing in the model that a search looks at, and copying it for them would be a waste. */
const PASSING = new Set<string>(["create", "take", "post", "mark"]);

export class KernelMonitor extends MoveMonitor<KernelThreads> {
  /** The kernel's last panic. */
  panic: (MachineEvent & { kind: "panic" }) | undefined = undefined;
  /** Cores that have been interrupted and must answer within this move. */
  readonly interrupted: Core[] = [];
  /** The move has begun a wait that could close a cycle. */
  hasBlocked = false;

  /** The move stops when it is next in user mode. */
  private synchronised = false;
  /** Whether the situation's model is this move's own copy. */
  private ownsModel = false;
  /** The machine's count of steps when the running thread was last seen in user mode. */
  private userSince: number | undefined;

  get model(): ThreadModel {
    return this.situation.threads.model;
  }

  get isFineGrained(): boolean {
    return !hasOwnCores(this.settings) || !this.settings.reductions || this.assumptions.has("kills");
  }

  /** Before the search, and in a kernel that the checker does not know, every system call ends a move. */
  private get reducesCalls(): boolean {
    return this.assumptions.has("knowsKernel") && !this.isFineGrained && this.phase === "search";
  }

  protected get step(): number {
    return this.witness ? active.machine.position : 0;
  }

  positionOf(thread: number): number {
    return this.situation.threads.positions[thread] ?? 0;
  }

  override begin(thread: number): void {
    super.begin(thread);
    this.ownsModel = this.hasBlocked = false;
    this.synchronised = !this.reducesCalls;
  }

  /** Called around each burst and at each change of mode, with whether user code runs from here on. */
  countUserSteps(inUserMode: boolean): void {
    if (this.witness === undefined) return;
    const { position } = active.machine;
    const { threads } = this.situation;
    if (this.userSince !== undefined && position > this.userSince) {
      const thread = this.model.runningOn(active.core.index);
      const positions = [...threads.positions];
      positions[thread] = this.positionOf(thread) + position - this.userSince;
      this.situation.threads = { ...threads, positions };
    }
    this.userSince = inUserMode ? position : undefined;
  }

  changedMode(inUserMode: boolean): void {
    // A directed move stops short of the thread's end. If this is a system call, `called` lets it go on.
    if (this.isDirected && !inUserMode && this.userSince !== undefined) this.end();
    this.countUserSteps(inUserMode);
    if (!inUserMode) return;
    if (this.synchronised) this.switchPoint();
    // The world counts steps between bursts, and must see each return from the kernel to count alike every time.
    endBurst();
  }

  override enabledInterrupts(): void {
    if (this.settings.inKernel) this.switchPoint();
  }

  /** With a core for each thread, a woken thread starts when the search says so, and needs no interrupt. */
  override forwards(core: Core): boolean {
    if (!hasOwnCores(this.settings) || this.phase === "boot") return true;
    if (this.model.runningOn(core.index) === 0) return false;
    this.interrupted.push(core);
    return true;
  }

  override notice(event: MachineEvent): void {
    super.notice(event);
    if (event.kind === "system call") this.called(event.name, event.values);
    else if (event.kind === "panic") this.panic = event;
    else if (event.kind === "interaction" && this.settings.inKernel) this.switchPoint();
  }

  private called(name: Value, values: Value[]): void {
    const ownCores = hasOwnCores(this.settings);
    if (ownCores && (name === "kill" || name === "killProcess")) this.assumptions.learn("kills");
    if (name === "join" || name === "kill") this.changeModel().noteJoin(this.thread, values[0] as number);
    if (name === "yield") this.effects.renewed = this.thread;
    if (name === "startWatchdog") this.usesTimeOrChance = true;
    // The kernel's clock always reads 0, so to the kernel a time is a length.
    if (name === "sleepUntil" && typeof values[0] === "number") values[0] -= this.situation.clock;
    if (ownCores && (name === "sleep" || name === "sleepUntil")) this.advanceClock(values[0]);
    this.forgetLastAccess(this.thread);
    // Reading the call's arguments may have ended the move, but the call is part of that same step.
    if (this.isOver) this.synchronised = true;
    this.isOver = this.endsInAccess = false;
    // Any system call drains the store buffer, which others can see.
    if (!this.reducesCalls || !this.isUnseen(name, values) || this.settings.memory === "tso")
      this.synchronised = true;
  }

  private isUnseen(name: Value, [subject]: readonly Value[]): boolean {
    const { assumptions, model } = this;
    // A thread that has ended stays so.
    if (name === "join") return (subject as number) <= model.newest && !model.threads.has(subject as number);
    if (name === "sleep") return !assumptions.has("readsClock");
    return (
      LOCAL.has(name) || wentOnAfter(name, this.heap.isBase(subject), this.settings.outputs, assumptions)
    );
  }

  /** States share a model until a move changes it. A witness keeps each one that it is shown. */
  private changeModel(): ThreadModel {
    if (!this.ownsModel || this.witness)
      this.situation.threads = { ...this.situation.threads, model: this.model.copy() };
    this.ownsModel = true;
    return this.model;
  }

  traced(written: object): void {
    const event = written as TraceEvent;
    const { situation, effects } = this;
    if (effects.failure !== undefined) return;
    this.witness?.traced(event, this.model);
    if (this.settings.inversions)
      situation.threads = {
        ...situation.threads,
        holders: holdersAfter(situation.threads.holders, event, this.assumptions),
      };
    if (PASSING.has(event.kind)) return;
    this.changeModel().apply(event, active.core.index);
    if (event.kind === "acquire") {
      const goesOn =
        this.reducesCalls && this.settings.memory === "sc" && wentOnAfterLocking(this.assumptions);
      this.synchronised = !goesOn || this.under !== 0;
      if (goesOn) this.under = event.lock;
    } else if (event.kind === "deadlock") this.fail({ kind: "deadlock", thread: this.thread });
    else if (event.kind === "exit") this.forgetLastAccess(event.thread);
    else if (event.kind === "block") {
      effects.renewed = event.thread;
      this.hasBlocked = true;
    }
  }
}
