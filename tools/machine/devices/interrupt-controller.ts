// The interrupt controller. On each core a line goes from pending, to in service, to done.

export const Line = { timer: 0, interProcessor: 1, alarm: 2, uart: 3, watchdog: 4, choice: 5 } as const;

export const LINES = 16;
export const NO_LINE = -1;

export class InterruptController {
  readonly priorities: number[] = new Array(LINES).fill(0);
  /** The core that each device's line goes to. */
  readonly routes: number[] = new Array(LINES).fill(0);
  /** A bit for each line. */
  masked = 2 ** LINES - 1;
  /** A bit for each line, by core. */
  readonly pending: number[];
  readonly inService: number[];
  /** Deliveries, by line and core, for reports only. */
  readonly counts: number[][];

  constructor(cores: number) {
    this.pending = new Array(cores).fill(0);
    this.inService = new Array(cores).fill(0);
    this.counts = this.routes.map(() => new Array(cores).fill(0));
  }

  raise(line: number, core: number): void {
    this.pending[core] |= 1 << line;
  }

  withdraw(line: number, core: number): void {
    this.pending[core] &= ~(1 << line);
  }

  /** The line that `core` would take now. */
  deliverable(core: number): number {
    const wanted = this.pending[core] & ~this.masked;
    if (wanted === 0) return NO_LINE;
    const line = this.mostUrgent(wanted);
    const current = this.mostUrgent(this.inService[core]);
    return current === NO_LINE || this.priorities[line] > this.priorities[current] ? line : NO_LINE;
  }

  acknowledge(line: number, core: number): void {
    this.withdraw(line, core);
    this.inService[core] |= 1 << line;
    this.counts[line][core]++;
  }

  finish(line: number, core: number): void {
    this.inService[core] &= ~(1 << line);
  }

  private mostUrgent(lines: number): number {
    let best = NO_LINE;
    for (let line = 0; lines >> line !== 0; line++) {
      if ((lines >> line) & 1 && (best === NO_LINE || this.priorities[line] > this.priorities[best]))
        best = line;
    }
    return best;
  }
}
