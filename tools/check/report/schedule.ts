// One run under the checker, as plain data that can be saved and followed again.
import { countWhile } from "../../../base/timeline/timeline.ts";
import type { StampedEvent, TraceEvent } from "../../../base/trace/events.ts";
import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import { copyAcross } from "../../machine/copy.ts";
import { Assumptions, type AssumptionsRecord } from "../model/assumptions.ts";
import { isSame } from "../model/directing.ts";
import type { Effects, Move } from "../model/moves.ts";
import type { Subject } from "../model/state-space.ts";
import { World } from "../model/world.ts";
import { hasOwnCores } from "../settings.ts";
import { Narrator } from "./narrator.ts";

/** How the report counts steps and names locks, so that the viewer and the debugger can do the same. */
export interface Numbering {
  /** The machine's count of steps at which each step of the report begins. */
  readonly starts: number[];
  readonly locks: [serialNumber: number, name: string][];
}

export interface Schedule {
  readonly numbering: Numbering;
  /** Where a move ends depends on this. */
  readonly assumptions: AssumptionsRecord;
  readonly moves: readonly Move[];
  /** Their times are the report's step numbers. */
  readonly events: readonly StampedEvent[];
}

/** Makes given moves on a fresh machine, and keeps a trace that a viewer can draw. */
export class Follower extends Narrator {
  readonly events: StampedEvent[] = [];
  world!: World;
  effects!: Effects;
  private readonly learnt: Assumptions;
  private readonly ownCores: boolean;
  private readonly priorities = new Map<number, number>();
  private time = 0;
  private mover = 0;

  constructor(
    private readonly subject: Subject,
    record: AssumptionsRecord,
    /** Without it, as in version 1, times count moves and events stay as the kernel wrote them. */
    private readonly numbering?: Numbering,
  ) {
    const assumptions = Assumptions.from(record);
    super(assumptions, subject.settings.inKernel);
    this.learnt = assumptions;
    this.ownCores = hasOwnCores(subject.settings);
  }

  /** Boots, and runs for as long as there is one thread. */
  start(): void {
    this.world = new World(this.subject, this.learnt, this);
    this.effects = this.world.prefix;
  }

  /** False if that move cannot be made now. */
  follow(wanted: Move): boolean {
    const { world } = this;
    const isOpen = !this.effects.ended && world.moves().some((move) => isSame(move, wanted));
    if (!isOpen) return false;
    this.time++;
    if (wanted.kind === "step") this.showRunning(wanted.thread);
    this.beforeMove(wanted, world.model, world.machine);
    this.time += 0.5;
    this.effects = world.make(wanted);
    this.time -= 0.5;
    this.settle();
    world.keep();
    return true;
  }

  /** With a core for each thread all would seem to run at once. The trace shows one core, which the mover has. */
  private showRunning(thread: number): void {
    if (!this.ownCores || thread === this.mover) return;
    const stamp = { time: this.stepAt(this.world.machine.position) ?? this.time, core: 0 };
    if (this.world.model.threads.get(this.mover)?.wait === null)
      this.events.push({ ...stamp, kind: "ready", thread: this.mover });
    this.mover = thread;
    const priority = this.priorities.get(thread) ?? 0;
    this.events.push({ ...stamp, kind: "run", thread, priority });
  }

  override traced(written: TraceEvent, before: ThreadModel): void {
    super.traced(written, before);
    const event = copyAcross(written) as TraceEvent;
    if (event.kind === "spawn") this.priorities.set(event.thread, event.priority);
    if (event.kind === "priority") this.priorities.set(event.thread, event.effective);
    if (this.ownCores && (event.kind === "run" || event.kind === "idle") && this.time > 0) return;
    if (this.ownCores && event.kind === "run") this.mover = event.thread;
    if (event.kind === "ready" && event.thread === this.mover) this.mover = 0;
    const core = this.ownCores ? 0 : active.core.index;
    const step = this.stepAt(active.machine.position);
    if (step === undefined) this.events.push({ ...event, time: this.time, core });
    else if (!this.ownCores || event.kind !== "affinity")
      this.events.push({ ...this.asReported(event), time: step + 0.5, core });
  }

  /** The number of the report's step that the machine is in, which is 0 before the first. */
  stepAt(position: number): number | undefined {
    return this.numbering && countWhile(this.numbering.starts, (start) => start <= position);
  }

  /** With the report's names, and without the core that the checker has pinned a thread to. */
  asReported(event: TraceEvent): TraceEvent {
    if (this.numbering === undefined) return event;
    if (event.kind === "spawn")
      return { ...event, name: this.nameOf(event.thread), cpu: this.ownCores ? null : event.cpu };
    const serialNumber = "lock" in event ? event.lock : "object" in event ? event.object : 0;
    const name = this.numbering.locks.find(([known]) => known === serialNumber)?.[1];
    return name !== undefined && "name" in event ? { ...event, name } : event;
  }
}

export function recordSchedule(
  subject: Subject,
  assumptions: AssumptionsRecord,
  moves: readonly Move[],
  numbering: Numbering,
): Schedule {
  const follower = new Follower(subject, assumptions, numbering);
  follower.start();
  // The first move of a race can end the run.
  return {
    assumptions,
    numbering,
    moves: moves.filter((move) => follower.follow(move)),
    events: follower.events,
  };
}
