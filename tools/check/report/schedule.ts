// One run under the checker, as plain data that can be saved and followed again.
import type { StampedEvent, TraceEvent } from "../../../base/trace/events.ts";
import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import { copyAcross } from "../../machine/copy.ts";
import { Assumptions, type AssumptionsRecord } from "../model/assumptions.ts";
import type { Effects, Move } from "../model/moves.ts";
import { type Subject, World } from "../model/world.ts";
import { hasOwnCores } from "../settings.ts";
import { Narrator } from "./narrator.ts";

export interface Schedule {
  /** Where a move ends depends on this. */
  readonly assumptions: AssumptionsRecord;
  readonly moves: readonly Move[];
  /** Their times count moves. */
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
  ) {
    const assumptions = Assumptions.from(record);
    super(assumptions);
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
    const isWanted = ({ kind, thread, core, answer }: Move): boolean =>
      kind === wanted.kind && thread === wanted.thread && core === wanted.core && answer === wanted.answer;
    const move = this.effects.ended ? undefined : world.moves().find(isWanted);
    if (move === undefined) return false;
    this.time++;
    if (move.kind === "step") this.showRunning(move.thread);
    this.beforeMove(move, world.situation.model, world.machine.cores);
    this.time += 0.5;
    this.effects = world.make(move);
    this.time -= 0.5;
    this.settle();
    world.keep();
    return true;
  }

  /** With a core for each thread all would seem to run at once. The trace shows one core, which the mover has. */
  private showRunning(thread: number): void {
    if (!this.ownCores || thread === this.mover) return;
    const stamp = { time: this.time, core: 0 };
    if (this.world.situation.model.threads.get(this.mover)?.wait === null)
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
    this.events.push({ ...event, time: this.time, core: this.ownCores ? 0 : active.core.index });
  }
}

export function recordSchedule(
  subject: Subject,
  assumptions: AssumptionsRecord,
  moves: readonly Move[],
): Schedule {
  const follower = new Follower(subject, assumptions);
  follower.start();
  // The first move of a race can end the run.
  return { assumptions, moves: moves.filter((move) => follower.follow(move)), events: follower.events };
}
