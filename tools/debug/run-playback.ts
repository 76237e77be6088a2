// Plays a run on the machine proper, with its seeded cores and its own scheduler.
import type { Console, Job, System } from "../host/system.ts";
import { LoadError } from "../loader/errors.ts";
import type { Core } from "../machine/context.ts";
import { Machine } from "../machine/machine.ts";
import { BUFFERING } from "../machine/store-buffer.ts";
import type { Happening, MachineOptions } from "../machine/terms.ts";
import { NEVER, toTicks } from "../machine/time.ts";
import { type RunCourse, toBytes } from "../saved/format.ts";
import { Burst } from "./burst.ts";
import { type Expected, type Playback, Stage, type Visitor } from "./stage.ts";

export interface RunScript {
  readonly system: System;
  readonly job: Job;
  /** Standard input, in pieces. */
  readonly input: readonly (readonly number[])[];
  readonly maxTime?: number;
  readonly saved?: RunCourse & Expected;
}

/** It only begins each burst, and leaves the taking of it to the debugger. */
class SteppedMachine extends Machine {
  burst: Burst | undefined;

  constructor(
    options: MachineOptions,
    private readonly stage: Stage,
  ) {
    super(options);
    this.observer = { ...BUFFERING, willChange: (object): void => stage.willChange(object) };
    this.trace.listeners.add((event) => {
      stage.traced(event);
      stage.compare(event);
    });
    stage.enter(this, this.cores[0]);
  }

  protected override watches(core: Core): boolean {
    return this.options.memory === "tso" && core.inUserMode;
  }

  override runBurst(core: Core, budget: number): void {
    this.stage.enter(this, core);
    this.burst = new Burst(this, core, budget);
  }

  override notice(happening: Happening): void {
    this.stage.noticed(happening);
  }
}

class Execution {
  readonly stage: Stage;
  private readonly machine: SteppedMachine;
  private arrived = 0;
  private lastOutput = "";

  constructor(private readonly script: RunScript) {
    const { system, job, input, saved } = script;
    const stage = new Stage(saved);
    let pieces = 0;
    const console: Console = {
      interactive: saved?.interactive ?? false,
      colour: saved?.colour ?? false,
      verbose: saved?.verbose ?? false,
      arrivals: () => [],
      nextInput: () => input[pieces++] ?? null,
      output: (_, text): void => {
        this.lastOutput = text;
        if (!text.startsWith("kernel panic on core")) stage.printed(text);
      },
    };
    this.stage = stage;
    this.machine = new SteppedMachine(system.optionsFor(job, console), stage);
  }

  /** The burst whose step comes next, if the run goes on. */
  nextBurst(): Burst | undefined {
    const { machine, stage } = this;
    const { saved, maxTime = NEVER } = this.script;
    while (machine.burst?.isOver !== false && stage.ending === undefined) {
      this.admitArrivals();
      if (machine.ending !== undefined) this.end(this.describeEnding());
      else if (machine.counts.turns === saved?.turns) this.end("The saved run ends here.");
      else if (machine.takeTurn(toTicks(maxTime))) continue;
      else if (machine.wakesAt === NEVER) this.end("Every core is halted, and no interrupt can ever come.");
      else this.end(`The run has reached its limit of ${maxTime} ms (--max-time).`);
    }
    return stage.ending === undefined ? machine.burst : undefined;
  }

  private admitArrivals(): void {
    const { machine } = this;
    const arrivals = this.script.saved?.arrivals ?? [];
    for (; arrivals[this.arrived]?.turn === machine.counts.turns; this.arrived++) {
      const { time, arrival } = arrivals[this.arrived];
      machine.time = Math.max(machine.time, time);
      machine.admit([arrival.kind === "keys" ? { kind: "keys", bytes: toBytes(arrival.bytes) } : arrival]);
    }
  }

  private describeEnding(): string {
    const { outcome, status } = this.machine.ending ?? {};
    if (outcome === "usage") throw new LoadError(this.lastOutput.trimEnd());
    if (outcome === "panic") this.stage.note("panic", this.lastOutput);
    return outcome === "panic" ? "The kernel has panicked." : `The program has ended, with status ${status}.`;
  }

  private end(ending: string): void {
    const { stage } = this;
    const steps = this.script.saved?.steps ?? stage.position;
    stage.ending = ending;
    stage.compare(undefined);
    if (steps !== stage.position)
      stage.divergence ??= `it took ${steps} steps, but now takes ${stage.position}`;
  }
}

export class RunPlayback implements Playback {
  private execution: Execution | undefined;

  constructor(private readonly script: RunScript) {}

  play(from: number, visitor: Visitor): Stage {
    if (this.execution === undefined || this.execution.stage.position > from) {
      this.execution = new Execution(this.script);
      visitor.begin(this.execution.stage);
    }
    const { execution } = this;
    const { stage } = execution;
    let wanted: number | null = stage.position;
    for (let burst = execution.nextBurst(); burst !== undefined; burst = execution.nextBurst()) {
      if (stage.position >= wanted) wanted = visitor.visit(stage);
      if (wanted === null) break;
      burst.take(wanted - stage.position);
    }
    return stage;
  }
}
