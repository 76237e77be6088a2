// Plays a run on the machine proper, with its seeded cores and its own scheduler.

import { LoadError } from "../loader/errors.ts";
import type { AddressSpace, Context, Core } from "../machine/context.ts";
import type { DiskEntry } from "../machine/interface/hardware.d.ts";
import { Machine } from "../machine/machine.ts";
import type { Ending, MachineEvent, MachineOptions } from "../machine/options.ts";
import { BUFFERING } from "../machine/store-buffer.ts";
import { NEVER, toTicks } from "../machine/time.ts";
import type { Change } from "../runtime/observation.ts";
import { cpu, endBurst } from "../runtime/processor.ts";
import { type RunCourse, toBytes } from "../saved/format.ts";
import type { Console, Job, System } from "../system/system.ts";
import type { RunEnd } from "./answers.ts";
import { Checkpoints } from "./checkpoints.ts";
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
  checkpoints: Checkpoints | undefined;
  /** Through these a checkpoint finds every context, though only the kernel may know of it. */
  readonly bootContexts = this.cores.map(({ context }) => context);
  private readonly spaces = new Set<AddressSpace | undefined>();

  constructor(
    options: MachineOptions,
    private readonly debuggee: Debuggee,
  ) {
    super(options);
    const willChange = (object: object, change: Change): void => {
      this.checkpoints?.willChange(object, change);
      debuggee.willChange(object);
    };
    this.observer = { ...BUFFERING, willChange };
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
    this.debuggee.beginBurst(this, core, budget);
  }

  override finishBurst(core: Core, context: Context): void {
    this.checkpoints?.charge(cpu.allocated);
    super.finishBurst(core, context);
  }

  override adopt(context: Context): void {
    this.checkpoints?.copyMachinePart(context.space);
    this.spaces.add(context.space);
    super.adopt(context);
  }

  override notice(event: MachineEvent): void {
    this.debuggee.noticed(event);
  }
}

/** A checkpoint copies all of its fields but those that are private to the host. */
class Execution {
  readonly checkpoints: Checkpoints;
  readonly #script: RunScript;
  private readonly machine: SteppedMachine;
  private readonly taken = { arrivals: 0, input: 0, reads: 0 };
  private lastOutput = "";

  /** `answers` has what the disks have answered in any execution so far, so that every one gets the same. */
  constructor(
    script: RunScript,
    readonly debuggee: Debuggee,
    answers: DiskEntry[],
  ) {
    const { system, job, input, saved } = script;
    const { taken } = this;
    const readDisk: Job["sources"]["readDisk"] = (...question) => {
      if (taken.reads === answers.length) answers.push(job.sources.readDisk(...question));
      return answers[taken.reads++];
    };
    const console: Console = {
      interactive: saved?.interactive ?? false,
      colour: saved?.colour ?? false,
      verbose: saved?.verbose ?? false,
      arrivals: () => [],
      nextInput: () => {
        // A signal that comes while the host waits for input ends the run in the middle of a burst.
        debuggee.isAtSavedEnd = this.machine.position === saved?.steps;
        if (debuggee.isAtSavedEnd) endBurst();
        return input[taken.input++] ?? null;
      },
      output: (_, text): void => {
        this.lastOutput = text;
        // A panic's own report comes just after its event, and is shown with the stop.
        if (debuggee.faults.at(-1)?.fault.kind !== "panic") debuggee.printed(text);
      },
    };
    const options = system.optionsFor({ ...job, sources: { ...job.sources, readDisk } }, console);
    this.#script = script;
    this.machine = new SteppedMachine(options, debuggee);
    this.checkpoints = this.machine.checkpoints = new Checkpoints(this);
  }

  /** Takes turns until a burst is in progress. False if the run ends first. */
  reachBurst(): boolean {
    const { machine, debuggee } = this;
    const { saved, maxTime = NEVER } = this.#script;
    while (!debuggee.stepper.isInBurst && debuggee.end === undefined) {
      this.checkpoints.reach(debuggee.position);
      this.admitArrivals();
      if (machine.ending !== undefined) this.end(this.endFor(machine.ending));
      else if (machine.counts.turns === saved?.turns) this.end({ kind: "saved run" });
      else if (machine.takeTurn(toTicks(maxTime))) continue;
      else if (machine.wakesAt === NEVER) this.end({ kind: "halted" });
      else this.end({ kind: "time limit", ms: maxTime });
    }
    return debuggee.end === undefined;
  }

  private admitArrivals(): void {
    const { machine } = this;
    const arrivals = this.#script.saved?.arrivals ?? [];
    for (; arrivals[this.taken.arrivals]?.turn === machine.counts.turns; this.taken.arrivals++) {
      const { time, arrival } = arrivals[this.taken.arrivals];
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
    const steps = this.#script.saved?.steps ?? debuggee.steps;
    debuggee.end = end;
    debuggee.compare(undefined);
    if (steps !== debuggee.steps)
      debuggee.divergence ??= { kind: "steps", saved: steps, now: debuggee.steps };
  }
}

export class RunPlayback implements Playback {
  private execution: Execution | undefined;

  private readonly diskAnswers: DiskEntry[] = [];

  constructor(private readonly script: RunScript) {}

  /** An execution that is not past `from`. */
  private rewind(from: number, visitor: Visitor): Execution {
    let { execution } = this;
    if (execution !== undefined && execution.debuggee.position <= from) return execution;
    // The run may have stood in the middle of a burst, whose steps the machine would go on counting.
    cpu.budget = cpu.forfeited = 0;
    if (execution === undefined || !execution.checkpoints.restore(from)) {
      const debuggee = new Debuggee(this.script.saved);
      execution = debuggee.stepper.use(() => new Execution(this.script, debuggee, this.diskAnswers));
    }
    this.execution = execution;
    visitor.begin(execution.debuggee);
    return execution;
  }

  play(from: number, visitor: Visitor): Debuggee {
    const execution = this.rewind(from, visitor);
    const { debuggee } = execution;
    debuggee.stepper.use(() => {
      for (let wanted: number | null = debuggee.position; execution.reachBurst(); debuggee.runTo(wanted)) {
        if (debuggee.stepper.isAtPoint) wanted = visitor.visit(debuggee);
        if (wanted === null) return;
      }
    });
    return debuggee;
  }
}
