// Plays a list of the checker's moves: a counterexample, or a schedule that the user picks.
import type { TraceEvent } from "../../base/trace/events.ts";
import type { ThreadModel } from "../../base/trace/thread-model.ts";
import type { AssumptionsRecord } from "../check/model/assumptions.ts";
import type { Move } from "../check/model/moves.ts";
import type { Subject } from "../check/model/state-space.ts";
import { Follower, type Numbering } from "../check/report/schedule.ts";
import { active } from "../machine/active.ts";
import type { Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import type { MachineEvent } from "../machine/options.ts";
import { Debuggee, type Expected, type Playback, type Visitor } from "./debuggee.ts";

export interface MoveScript {
  readonly subject: Subject;
  readonly assumptions: AssumptionsRecord;
  readonly moves: readonly Move[];
  readonly numbering?: Numbering;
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
    readonly debuggee: Debuggee,
  ) {
    super(script.subject, script.assumptions, script.numbering);
  }

  /** The checker gives a witness one step at a time. */
  runBurst(machine: Machine, core: Core, budget: number): void {
    const { debuggee, visitor } = this;
    debuggee.beginBurst(machine, core, budget);
    for (debuggee.runTo(this.wanted); debuggee.stepper.isAtPoint; debuggee.runTo(this.wanted)) {
      const wanted = visitor === undefined ? Number.POSITIVE_INFINITY : visitor.visit(debuggee);
      if (wanted === null) throw new Halt();
      this.wanted = wanted;
    }
  }

  willChange(object: object): void {
    this.debuggee.willChange(object);
  }

  printed(text: string): void {
    this.debuggee.printed(text);
  }

  override noticed(event: MachineEvent): void {
    super.noticed(event);
    this.debuggee.noticed(event);
  }

  override traced(event: TraceEvent, before: ThreadModel): void {
    super.traced(event, before);
    this.debuggee.traced({ ...this.asReported(event), time: 0, core: active.core.index });
    while (this.compared < this.events.length) this.debuggee.compare(this.events[this.compared++]);
  }

  override follow(move: Move): boolean {
    this.begun++;
    const isMade = this.debuggee.stepper.use(() => super.follow(move));
    while (this.compared < this.events.length) this.debuggee.compare(this.events[this.compared++]);
    return isMade;
  }
}

export class MovePlayback implements Playback {
  /** The latest execution. */
  player: Player | undefined;

  constructor(readonly script: MoveScript) {}

  play(_from: number, visitor: Visitor): Debuggee {
    const { moves, saved } = this.script;
    const debuggee = new Debuggee(saved);
    const player = new Player(this.script, debuggee);
    this.player = player;
    visitor.begin(debuggee);
    player.visitor = visitor;
    try {
      debuggee.stepper.use(() => {
        player.start();
        if (!moves.every((move) => player.follow(move)))
          debuggee.divergence ??= { kind: "move", number: player.begun };
      });
    } catch (error) {
      if (error instanceof Halt) return debuggee;
      throw error;
    } finally {
      player.visitor = undefined;
    }
    debuggee.compare(undefined);
    const isSame = saved !== undefined && debuggee.divergence === undefined;
    debuggee.end = isSame ? { kind: "counterexample", message: saved.message } : { kind: "schedule" };
    return debuggee;
  }
}
