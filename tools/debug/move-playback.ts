// Plays a list of the checker's moves: a counterexample, or a schedule that the user picks.
import type { TraceEvent } from "../../kernel/trace.ts";
import type { KnowledgeRecord } from "../check/model/knowledge.ts";
import type { Ledger } from "../check/model/ledger.ts";
import type { Move } from "../check/model/moves.ts";
import type { Subject } from "../check/model/world.ts";
import { Follower } from "../check/report/schedule.ts";
import { active } from "../machine/active.ts";
import type { Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import type { Happening } from "../machine/terms.ts";
import { Burst } from "./burst.ts";
import { type Expected, type Playback, Stage, type Visitor } from "./stage.ts";

export interface MoveScript {
  readonly subject: Subject;
  readonly knowledge: KnowledgeRecord;
  readonly moves: readonly Move[];
  /** For a counterexample: its trace, and what the checker said of it. */
  readonly saved?: Expected & { readonly message: string };
}

/** Thrown to stop the machine in the middle of a move, from which it cannot go on. */
class Halt extends Error {}

export class Player extends Follower {
  visitor: Visitor | undefined;
  /** How many moves have been begun. */
  begun = 0;
  private wanted = 0;
  private compared = 0;

  constructor(
    script: MoveScript,
    readonly stage: Stage,
  ) {
    super(script.subject, script.knowledge);
  }

  /** The checker gives a witness one step at a time. */
  runBurst(machine: Machine, core: Core, budget: number): void {
    const { stage, visitor } = this;
    stage.enter(machine, core);
    const burst = new Burst(machine, core, budget);
    if (burst.isOver) return;
    if (visitor !== undefined && stage.position >= this.wanted) {
      const wanted = visitor.visit(stage);
      if (wanted === null) throw new Halt();
      this.wanted = wanted;
    }
    burst.take(budget);
  }

  willChange(object: object): void {
    this.stage.willChange(object);
  }

  printed(text: string): void {
    this.stage.printed(text);
  }

  override noticed(happening: Happening): void {
    super.noticed(happening);
    this.stage.noticed(happening);
  }

  override traced(event: TraceEvent, before: Ledger): void {
    super.traced(event, before);
    this.stage.traced({ ...event, time: 0, core: active.core.index });
    while (this.compared < this.events.length) this.stage.compare(this.events[this.compared++]);
  }

  override follow(move: Move): boolean {
    this.begun++;
    const isMade = super.follow(move);
    while (this.compared < this.events.length) this.stage.compare(this.events[this.compared++]);
    if (isMade) this.notePanic();
    return isMade;
  }

  notePanic(): void {
    const { failure } = this.effects;
    if (failure?.kind === "panic") this.stage.note("panic", failure.description ?? "");
  }
}

export class MovePlayback implements Playback {
  /** The latest execution. */
  player: Player | undefined;

  constructor(readonly script: MoveScript) {}

  play(_from: number, visitor: Visitor): Stage {
    const { moves, saved } = this.script;
    const stage = new Stage(saved);
    const player = new Player(this.script, stage);
    this.player = player;
    visitor.begin(stage);
    player.visitor = visitor;
    try {
      player.start();
      player.notePanic();
      if (!moves.every((move) => player.follow(move)))
        stage.divergence ??= `move ${player.begun} cannot be made`;
    } catch (error) {
      if (error instanceof Halt) return stage;
      throw error;
    } finally {
      player.visitor = undefined;
    }
    stage.compare(undefined);
    const isSame = saved !== undefined && stage.divergence === undefined;
    stage.ending = isSame
      ? `The counterexample ends here. ${saved.message}`
      : "The schedule ends here. pick adds to it.";
    return stage;
  }
}
