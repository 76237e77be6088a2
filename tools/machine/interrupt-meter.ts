// What the machine measures of interrupts: how long each line waits, and how long it is in service.
// It only serves reports, so none of it is part of the machine's state. Times are in ticks.
import type { Core } from "./context.ts";
import { type InterruptController, LINES, NO_LINE } from "./devices/interrupt-controller.ts";

export class InterruptMeter {
  /** By line, for those that the kernel has asked to have traced. */
  readonly names = new Array<string | undefined>(LINES).fill(undefined);
  /** By line, the longest time from being raised to being entered. */
  readonly worstLatency = new Array<number>(LINES).fill(0);
  /** By line, the time in service, less that of the handlers nested inside. */
  private readonly ticks = new Array<number>(LINES).fill(0);
  /** By core and line. */
  private readonly raisedAt: number[][];
  /** By core, when a line last went into service or out of it. */
  private readonly changedAt: number[];

  constructor(
    private readonly controller: InterruptController,
    private readonly cores: readonly Core[],
  ) {
    this.raisedAt = cores.map(() => new Array(LINES).fill(0));
    this.changedAt = cores.map(() => 0);
  }

  raised(line: number, core: Core, now: number): void {
    this.raisedAt[core.index][line] = now;
  }

  /** Call it just before the line goes into service. */
  entered(line: number, core: Core, now: number): void {
    this.charge(core, now);
    this.worstLatency[line] = Math.max(this.worstLatency[line], now - this.raisedAt[core.index][line]);
  }

  /** Gives the time since the last change to the innermost line in service. Call it just before each change. */
  charge(core: Core, now: number): void {
    const line = this.controller.mostUrgent(core.inService);
    if (line !== NO_LINE) {
      this.ticks[line] += now - this.changedAt[core.index];
      core.context.ticks -= this.owedTo(core, now);
    }
    this.changedAt[core.index] = now;
  }

  /** The part of the running context's time that was really a traced handler's, and has yet to be taken off. */
  owedTo(core: Core, now: number): number {
    const line = this.controller.mostUrgent(core.inService);
    return line === NO_LINE || this.names[line] === undefined ? 0 : this.uncharged(core, now);
  }

  /** Includes the handlers that are running at `now`. */
  timeInService(line: number, now: number): number {
    const serving = this.cores.filter(({ inService }) => this.controller.mostUrgent(inService) === line);
    return serving.reduce((sum, core) => sum + this.uncharged(core, now), this.ticks[line]);
  }

  private uncharged(core: Core, now: number): number {
    return Math.max(0, now - this.changedAt[core.index]);
  }
}
