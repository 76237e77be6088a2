// Plays a run on the machine proper, with its seeded cores and its own scheduler.

import { LoadError } from "../loader/errors.ts";
import type { Core } from "../machine/context.ts";
import { Machine } from "../machine/machine.ts";
import type { Ending, MachineEvent, MachineOptions } from "../machine/options.ts";
import { BUFFERING } from "../machine/store-buffer.ts";
import { NEVER, toTicks } from "../machine/time.ts";
import { type RunCourse, toBytes } from "../saved/format.ts";
import type { Console, Job, System } from "../system/system.ts";
import type { RunEnd } from "./answers.ts";
import { Burst } from "./burst.ts";
import { Debuggee, type Expected, type Playback, type Visitor } from "./debuggee.ts";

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
    private readonly debuggee: Debuggee,
  ) {
    super(options);
    this.observer = { ...BUFFERING, willChange: (object): void => debuggee.willChange(object) };
    this.trace.listeners.add((event) => {
      debuggee.traced(event);
      debuggee.compare(event);
    });
    debuggee.enter(this, this.cores[0]);
  }

  protected override watches(core: Core): boolean {
    return this.options.memory === "tso" && core.inUserMode;
  }

  override runBurst(core: Core, budget: number): void {
    this.debuggee.enter(this, core);
    this.burst = new Burst(this, core, budget);
  }

  override notice(event: MachineEvent): void {
    this.debuggee.noticed(event);
  }
}

class Execution {
  readonly debuggee: Debuggee;
  private readonly machine: SteppedMachine;
  private arrived = 0;
  private lastOutput = "";

  constructor(private readonly script: RunScript) {
    const { system, job, input, saved } = script;
    const debuggee = new Debuggee(saved);
    let pieces = 0;
    const console: Console = {
      interactive: saved?.interactive ?? false,
      colour: saved?.colour ?? false,
      verbose: saved?.verbose ?? false,
      arrivals: () => [],
      nextInput: () => input[pieces++] ?? null,
      output: (_, text): void => {
        this.lastOutput = text;
        // A panic's own report comes just after its event, and is shown with the stop.
        if (debuggee.faults.at(-1)?.fault.kind !== "panic") debuggee.printed(text);
      },
    };
    this.debuggee = debuggee;
    this.machine = new SteppedMachine(system.optionsFor(job, console), debuggee);
  }

  /** The burst whose step comes next, if the run goes on. */
  nextBurst(): Burst | undefined {
    const { machine, debuggee } = this;
    const { saved, maxTime = NEVER } = this.script;
    while (machine.burst?.isOver !== false && debuggee.end === undefined) {
      this.admitArrivals();
      if (machine.ending !== undefined) this.end(this.endFor(machine.ending));
      else if (machine.counts.turns === saved?.turns) this.end({ kind: "saved run" });
      else if (machine.takeTurn(toTicks(maxTime))) continue;
      else if (machine.wakesAt === NEVER) this.end({ kind: "halted" });
      else this.end({ kind: "time limit", ms: maxTime });
    }
    return debuggee.end === undefined ? machine.burst : undefined;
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

  private endFor({ outcome, status }: Ending): RunEnd {
    if (outcome === "usage") throw new LoadError(this.lastOutput.trimEnd());
    return outcome === "panic" ? { kind: "panic" } : { kind: "exit", status };
  }

  private end(end: RunEnd): void {
    const { debuggee } = this;
    const steps = this.script.saved?.steps ?? debuggee.position;
    debuggee.end = end;
    debuggee.compare(undefined);
    if (steps !== debuggee.position)
      debuggee.divergence ??= { kind: "steps", saved: steps, now: debuggee.position };
  }
}

export class RunPlayback implements Playback {
  private execution: Execution | undefined;

  constructor(private readonly script: RunScript) {}

  play(from: number, visitor: Visitor): Debuggee {
    if (this.execution === undefined || this.execution.debuggee.position > from) {
      this.execution = new Execution(this.script);
      visitor.begin(this.execution.debuggee);
    }
    const { execution } = this;
    const { debuggee } = execution;
    let wanted: number | null = debuggee.position;
    for (let burst = execution.nextBurst(); burst !== undefined; burst = execution.nextBurst()) {
      if (debuggee.position >= wanted) wanted = visitor.visit(debuggee);
      if (wanted === null) break;
      burst.take(wanted - debuggee.position);
    }
    return debuggee;
  }
}
