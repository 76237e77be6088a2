// The choice port under the checker. Nothing is left to chance: each choice becomes a move of the search.
import { active } from "../../machine/active.ts";
import { type ChoicePort, SeededChoices, type Wake } from "../../machine/choices.ts";
import { suspend } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import type { MoveMonitor } from "./move-monitor.ts";

export class SearchChoices implements ChoicePort {
  /** The values of `Math.random`, as far as any run has drawn them. */
  private readonly draws: number[] = [];
  private readonly source: SeededChoices;

  constructor(
    private readonly monitor: MoveMonitor,
    seed: number,
  ) {
    this.source = new SeededChoices(seed);
  }

  // The search runs cores, ends slices, times waits out and drains buffers by moves, so these four never do.

  burst(): number {
    return 0;
  }

  jitter(): number {
    return 0;
  }

  hasPassed(): boolean {
    return false;
  }

  drain(): number {
    return 0;
  }

  takeWake(): Wake | null {
    const { situation } = this.monitor;
    const { wake } = situation;
    situation.wake = null;
    return wake && { ...wake };
  }

  /** The thread stops, and the next move is one of the answers. */
  choose(count: number): Value {
    this.monitor.situation.choice = { core: active.core.index, thread: this.monitor.thread, count };
    this.monitor.isOver = true;
    return suspend(() => "stop");
  }

  /** All threads share the numbers, so drawing one ends a move. */
  random(): number {
    const { monitor } = this;
    const index = monitor.situation.draws++;
    this.draws[index] ??= this.source.random();
    monitor.drewOn("random");
    return this.draws[index];
  }
}
