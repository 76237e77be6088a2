// The real machine, kernel and program, as something that can make a move, and go back to any state it has been in.

import { LoadError } from "../../loader/errors.ts";
import type { Core } from "../../machine/context.ts";
import { Line } from "../../machine/devices/interrupt-controller.ts";
import type { Software } from "../../machine/options.ts";
import { drain } from "../../machine/store-buffer.ts";
import { NEVER } from "../../machine/time.ts";
import { SLOT_BYTES } from "../../runtime/limits.ts";
import { cpu } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import type { Schedule } from "../report/schedule.ts";
import { type CheckSettings, hasOwnCores, SearchStopped } from "../settings.ts";
import type { Hash } from "../state/hash.ts";
import { type Delta, Heap } from "../state/heap.ts";
import type { Assumptions } from "./assumptions.ts";
import { FIRST_KERNEL, fingerprintOf, KNOWN_KERNEL } from "./calls.ts";
import { SearchChoices } from "./choices.ts";
import { ControlledMachine } from "./controlled-machine.ts";
import { Footprints } from "./footprints.ts";
import { MoveMonitor } from "./move-monitor.ts";
import type { Effects, Move, Situation, Witness } from "./moves.ts";
import { type Resource, Usage } from "./usage.ts";

/** Core 0 takes the devices' interrupts, and each thread has one of the others. */
const OWN_CORES = 64;
/** A thread that does nothing visible for this many steps is stopped anyway, so that an empty loop closes a cycle. */
const LONGEST_MOVE = 2000;
const KERNEL_BURST = 100_000;
/** Steps that a lone thread may take before the search starts regardless. */
const LONGEST_PREFIX = 400_000;
const MOST_ANSWERS = 10_000;

/** A state, as the way to it from its parent. */
export interface Snapshot {
  readonly parent: Snapshot | undefined;
  readonly depth: number;
  readonly delta: Delta;
  readonly situation: Situation;
}

export interface Subject extends Software {
  readonly settings: CheckSettings;
  /** All of standard input. It is asked for only if the program reads. */
  input(): Uint8Array;
  /** Is given the schedule that is reported. */
  keep?(schedule: Schedule): void;
}

export class World {
  readonly machine: ControlledMachine;
  readonly root: Snapshot;
  /** What the last move before the search did. The run may have ended or failed there. */
  readonly prefix: Effects;
  /** Bytes that moves have allocated, or that were copied to keep them. The search resets it. */
  allocated = 0;
  readonly usage = new Usage();

  private readonly settings: CheckSettings;
  private readonly ownCores: boolean;
  private readonly heap: Heap;
  private readonly monitor: MoveMonitor;
  private readonly choices: SearchChoices;
  private readonly footprints: Footprints;
  private readonly builtFor: Assumptions;
  private current!: Snapshot;
  private errors = "";

  constructor(
    subject: Subject,
    private readonly assumptions: Assumptions,
    private readonly witness?: Witness,
  ) {
    const { settings } = subject;
    this.settings = settings;
    this.ownCores = hasOwnCores(settings);
    this.heap = new Heap(assumptions.loose);
    this.footprints = new Footprints(settings, assumptions, this.heap);
    this.monitor = new MoveMonitor(
      settings,
      assumptions,
      this.heap,
      this.footprints,
      [KNOWN_KERNEL, FIRST_KERNEL].includes(fingerprintOf(subject.kernel)),
      witness,
    );
    this.choices = new SearchChoices(this.monitor, settings.seed);
    this.machine = this.createMachine(subject);
    this.machine.attach(this.monitor, settings.inKernel);

    this.builtFor = assumptions.copy();
    this.boot(assumptions.readsInput ? subject.input() : undefined);
    this.runPrefix();
    this.prefix = this.monitor.effects;
    this.heap.takeBase(this.roots());
    this.monitor.phase = "search";
    this.root = {
      parent: undefined,
      depth: 0,
      delta: { changes: [], created: [] },
      situation: this.situation,
    };
    this.current = this.root;
  }

  get situation(): Situation {
    return this.monitor.situation;
  }

  get drawsRandom(): boolean {
    return this.choices.draws.length > 0;
  }

  get isFineGrained(): boolean {
    return this.monitor.isFineGrained;
  }

  /** Whether waiting for a lock can be left out, and giving one up done at once. */
  get reducesLocking(): boolean {
    return this.monitor.reducesCalls && this.assumptions.plainLocking && this.assumptions.alwaysEnds;
  }

  /** Whether `usage` is kept, and covers all the ways in which one move can affect another. */
  get knowsUsage(): boolean {
    return this.monitor.reducesCalls && this.assumptions.plainLocking && this.settings.memory === "sc";
  }

  /** For the serial number of a kernel object. */
  resourceFor(serialNumber: number): Resource {
    return this.footprints.resourceFor(serialNumber);
  }

  /** False once something has been learnt that the machine would have had to start with. */
  get isUpToDate(): boolean {
    return (
      this.builtFor.readsInput === this.assumptions.readsInput &&
      this.builtFor.loose === this.assumptions.loose
    );
  }

  private roots(): Value[] {
    const { cores, allDevices, handlers } = this.machine;
    return [...cores, handlers.systemCall, handlers.interrupt, ...allDevices];
  }

  lookForGarbageIn(state: Snapshot): void {
    this.goTo(state);
    this.assumptions.learnLoose(this.heap.clingingGarbage(this.roots()));
  }

  private createMachine({ settings, readDisk, firmware, kernel, first }: Subject): ControlledMachine {
    const { ownCores } = this;
    const [cores, visibleCores] = [ownCores ? OWN_CORES : settings.cores, settings.cores];
    const console = { interactive: false, colour: false, verbose: false };
    return new ControlledMachine({
      firmware,
      kernel,
      first,
      parameters: {
        cores,
        visibleCores,
        ownCores,
        policy: settings.sched ?? "priority",
        quantum: settings.quantum,
        ...console,
      },
      memory: "sc",
      choices: this.choices,
      host: {
        readDisk,
        arrivals: () => [],
        nextInput: (): null => {
          this.assumptions.learn("readsInput", true);
          return null;
        },
      },
      output: (channel, text): void => {
        if (channel === 1) this.witness?.printed?.(text);
        if (channel === 2) this.errors = text;
        else if (this.settings.outputs) this.situation.output += text;
      },
    });
  }

  /** Runs the cores in turn until each is idle or has reached user code. */
  private boot(input: Uint8Array | undefined): void {
    const { machine, monitor } = this;
    if (input !== undefined) machine.admit([{ kind: "keys", bytes: [...input] }, { kind: "hang-up" }]);
    monitor.begin(0);
    const isBusy = (core: Core): boolean =>
      core.state === "running" && (!core.inUserMode || this.machine.isInterrupted(core));
    while (machine.ending === undefined && machine.cores.some(isBusy)) {
      for (const core of machine.cores)
        if (machine.ending === undefined && isBusy(core)) machine.runBurst(core, KERNEL_BURST);
    }
    if (machine.ending?.outcome === "usage") throw new LoadError(this.errors.trimEnd());
    this.finish(0);
  }

  /** While there is one thread there is one schedule, and nothing needs to be undone. */
  private runPrefix(): void {
    const { monitor, machine } = this;
    monitor.phase = "prefix";
    while (!monitor.effects.ended && !monitor.effects.failure && this.situation.model.threads.size === 1) {
      const moves = this.moves().filter(({ kind }) => kind !== "slice end");
      if (moves.length !== 1 || machine.counts.steps > LONGEST_PREFIX) return;
      this.make(moves[0]);
    }
  }

  /** The same state always gives the same list. */
  moves(): Move[] {
    const { model, choice, wake } = this.situation;
    const { cores } = this.machine;
    const { timers } = this.machine.devices;
    if (choice !== null) {
      const { core, count } = choice;
      if (count > MOST_ANSWERS)
        throw new SearchStopped(`choose(${count}) has more than ${MOST_ANSWERS} answers to try`);
      return Array.from({ length: count }, (_, answer) => ({
        kind: "choice",
        core,
        thread: model.runningOn(core),
        answer,
      }));
    }

    const moves: Move[] = [];
    if (this.ownCores) {
      if (model.threads.size >= OWN_CORES)
        throw new SearchStopped(`there are more than ${OWN_CORES - 1} threads at once`);
      for (const { id, cpu, wait } of model.threads.values())
        if (wait === null) moves.push({ kind: "step", core: cpu ?? 0, thread: id });
    } else {
      for (const core of cores.filter(({ state }) => state === "running")) {
        const thread = model.runningOn(core.index);
        const isFree = thread !== 0 && core.interruptsEnabled && !this.machine.isInterrupted(core);
        moves.push({ kind: isFree ? "step" : "service", core: core.index, thread });
        if (isFree && timers[core.index].nextEventAt !== NEVER)
          moves.push({ kind: "slice end", core: core.index, thread });
      }
    }
    for (const { id, core, wait } of model.threads.values()) {
      if (core !== null && cores[core].stores.length > 0) moves.push({ kind: "drain", core, thread: id });
      if (wait === null || wake !== null) continue;
      if (Number.isFinite(wait.deadline)) moves.push({ kind: "time-out", core: 0, thread: id });
      if (wait.on === "cond" && this.settings.spurious)
        moves.push({ kind: "spurious wake-up", core: 0, thread: id });
    }
    return moves;
  }

  /** Makes a move. It must then be kept or taken back. */
  make(move: Move): Effects {
    const { machine, monitor } = this;
    const core = machine.cores[move.core];
    const { model } = this.situation;
    const isThreads = move.kind === "step" || move.kind === "choice";
    monitor.begin(isThreads ? move.thread : 0);
    machine.activate(core);
    this.heap.willChange(core, "values");
    if (move.kind === "drain") drain(core, 1);
    else if (move.kind === "choice") {
      this.heap.willChange(core.context, "values");
      core.context.result = move.answer;
      this.situation.choice = null;
      this.burst(core, 0);
    } else {
      if (move.kind === "slice end") machine.devices.timers[core.index].act(0);
      else if (move.kind === "time-out" || move.kind === "spurious wake-up") this.wake(move);
      else if (core.state === "halted") this.startThreadOn(core);
      // Inside the kernel a core may have interrupts off, and then takes this one in a later move.
      if (isThreads || move.kind === "service" || this.machine.isInterrupted(core)) this.run(core);
      for (const other of monitor.interrupted.splice(0))
        if (other !== core && this.machine.isInterrupted(other)) this.run(other);
    }
    const effects = this.finish(move.thread);
    if (this.knowsUsage) this.footprints.note(move, effects, model, this.usage);
    return effects;
  }

  private wake({ kind, thread }: Move): void {
    const { situation } = this;
    situation.wake = { thread, spurious: kind !== "time-out" };
    if (kind === "time-out") this.monitor.advanceClock(situation.model.threads.get(thread)?.wait?.deadline);
    this.machine.raise(Line.choice, 0);
  }

  private startThreadOn(core: Core): void {
    this.machine.controller.raise(Line.interProcessor, core);
    this.machine.attend(core, 0);
  }

  private run(core: Core): void {
    const { machine, monitor } = this;
    const start = machine.counts.steps;
    monitor.isOver = false;
    core.maskedSteps = 0;
    while (!monitor.isOver && core.state === "running" && machine.ending === undefined) {
      const budget = core.inUserMode ? start + LONGEST_MOVE - machine.counts.steps : KERNEL_BURST;
      if (budget <= 0) return;
      this.burst(core, budget);
      // With interrupts on, an endless loop in the kernel would never be caught as a lock-up.
      if (machine.counts.steps - start > 1000 * KERNEL_BURST)
        machine.panic(core, "a system call never returns");
    }
  }

  private burst(core: Core, budget: number): void {
    this.heap.willChange(core, "values");
    this.heap.willChange(core.context, "values");
    this.witness?.beforeStep(core, this.situation.model);
    const steps = this.witness ? Math.min(budget, 1) : budget;
    if (this.witness?.runBurst) this.witness.runBurst(this.machine, core, steps);
    else this.machine.runBurst(core, steps);
    this.allocated += cpu.allocated;
  }

  private finish(thread: number): Effects {
    const { machine, monitor } = this;
    const { effects, objection } = monitor;
    if (objection !== undefined) throw new SearchStopped(objection);
    if (machine.ending?.outcome === "panic") monitor.fail({ ...monitor.panic, kind: "panic", thread });
    effects.ended = machine.ending !== undefined || effects.failure !== undefined;
    if (effects.waits && this.situation.model.cycle().length > 0) monitor.fail({ kind: "deadlock", thread });
    machine.ending = undefined;
    return effects;
  }

  /** Keeps the move that was just made. */
  keep(): Snapshot {
    const { current, situation } = this;
    const delta = this.heap.commit();
    for (const { after } of delta.changes)
      this.allocated += SLOT_BYTES * (after.contents.properties ?? after.contents).values.length;
    this.current = { parent: current, depth: current.depth + 1, delta, situation };
    return this.current;
  }

  takeBack(): void {
    this.heap.rollBack();
    this.monitor.situation = this.current.situation;
  }

  hash(): Hash {
    return this.heap.hash(this.situation.values(this.settings.outputs));
  }

  goTo(target: Snapshot): void {
    const descent: Snapshot[] = [];
    let [from, to] = [this.current, target];
    while (from !== to) {
      if (from.depth >= to.depth) {
        this.heap.undo(from.delta);
        from = from.parent as Snapshot;
      } else {
        descent.push(to);
        to = to.parent as Snapshot;
      }
    }
    for (let next = descent.pop(); next !== undefined; next = descent.pop()) this.heap.redo(next.delta);
    this.current = target;
    this.monitor.situation = target.situation;
  }
}
