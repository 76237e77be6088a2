// The real machine, kernel and program, as something that can make a move, and go back to any state it has been in.

import { LoadError } from "../../loader/errors.ts";
import { SeededChoices } from "../../machine/choices.ts";
import type { Core } from "../../machine/context.ts";
import { Line, NO_LINE } from "../../machine/devices/interrupt-controller.ts";
import { drain } from "../../machine/store-buffer.ts";
import type { Software } from "../../machine/terms.ts";
import { NEVER } from "../../machine/time.ts";
import { SLOT_BYTES } from "../../runtime/limits.ts";
import { cpu } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import type { Schedule } from "../report/schedule.ts";
import { type CheckSettings, hasOwnCores, SearchStopped } from "../settings.ts";
import type { Hash } from "../state/hash.ts";
import { type Delta, Heap } from "../state/heap.ts";
import { fingerprintOf, KNOWN_KERNEL } from "./calls.ts";
import { Footprints } from "./footprints.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Effects, Move, Situation, Witness } from "./moves.ts";
import { Segment } from "./segment.ts";
import { StillMachine } from "./still-machine.ts";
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
  readonly machine: StillMachine;
  readonly root: Snapshot;
  /** What the last move before the search did. The run may have ended or failed there. */
  readonly prefix: Effects;
  /** Bytes that moves have allocated, or that were copied to keep them. The search resets it. */
  allocated = 0;
  readonly usage = new Usage();

  private readonly settings: CheckSettings;
  private readonly ownCores: boolean;
  private readonly heap: Heap;
  private readonly segment: Segment;
  private readonly footprints: Footprints;
  private readonly builtFor: Knowledge;
  private current!: Snapshot;
  private errors = "";

  constructor(
    subject: Subject,
    private readonly knowledge: Knowledge,
    private readonly witness?: Witness,
  ) {
    const { settings } = subject;
    this.settings = settings;
    this.ownCores = hasOwnCores(settings);
    this.machine = this.createMachine(subject);
    this.heap = new Heap(this.machine.controller, knowledge.loose);
    this.footprints = new Footprints(settings, knowledge, this.heap);
    this.segment = new Segment(
      settings,
      knowledge,
      this.heap,
      this.footprints,
      fingerprintOf(subject.kernel) === KNOWN_KERNEL,
      witness,
    );
    this.machine.attach(this.segment, settings.inKernel);

    this.builtFor = knowledge.copy();
    this.boot(knowledge.readsInput ? subject.input() : undefined);
    this.runPrefix();
    this.prefix = this.segment.effects;
    this.heap.takeBase(this.roots());
    this.segment.phase = "search";
    this.root = {
      parent: undefined,
      depth: 0,
      delta: { changes: [], created: [] },
      situation: this.situation,
    };
    this.current = this.root;
  }

  get situation(): Situation {
    return this.segment.situation;
  }

  get drawsRandom(): boolean {
    return this.segment.draws.length > 0;
  }

  get isFineGrained(): boolean {
    return this.segment.isFineGrained;
  }

  /** Whether waiting for a lock can be left out, and giving one up done at once. */
  get reducesLocking(): boolean {
    return this.segment.reducesCalls && this.knowledge.plainLocking && this.knowledge.alwaysEnds;
  }

  /** Whether `usage` is kept, and covers all the ways in which one move can affect another. */
  get knowsUsage(): boolean {
    return this.segment.reducesCalls && this.knowledge.plainLocking && this.settings.memory === "sc";
  }

  /** For the serial number of a kernel object. */
  resourceFor(serialNumber: number): Resource {
    return this.footprints.resourceFor(serialNumber);
  }

  /** False once something has been learnt that the machine would have had to start with. */
  get isUpToDate(): boolean {
    return (
      this.builtFor.readsInput === this.knowledge.readsInput && this.builtFor.loose === this.knowledge.loose
    );
  }

  private roots(): Value[] {
    const { cores, handlers } = this.machine;
    return [...cores, handlers.systemCall, handlers.interrupt];
  }

  lookForGarbageIn(state: Snapshot): void {
    this.goTo(state);
    this.knowledge.learnLoose(this.heap.clingingGarbage(this.roots()));
  }

  private createMachine({ settings, readDisk, firmware, kernel, first }: Subject): StillMachine {
    const { ownCores } = this;
    const [cores, visibleCores] = [ownCores ? OWN_CORES : settings.cores, settings.cores];
    const console = { interactive: false, colour: false, verbose: false };
    return new StillMachine({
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
      choices: Object.assign(new SeededChoices(0), { jitter: () => 0, hasPassed: () => false }),
      door: {
        readDisk,
        arrivals: () => [],
        nextInput: (): null => {
          this.knowledge.learn("readsInput", true);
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
    const { machine, segment } = this;
    if (input !== undefined) {
      machine.uart.deliver([...input]);
      machine.uart.closed = true;
      machine.raise(Line.uart, 0);
    }
    segment.begin(0);
    const isBusy = (core: Core): boolean =>
      core.state === "running" && (!core.inUserMode || this.isInterrupted(core));
    while (machine.ending === undefined && machine.cores.some(isBusy)) {
      for (const core of machine.cores)
        if (machine.ending === undefined && isBusy(core)) machine.runBurst(core, KERNEL_BURST);
    }
    if (machine.ending?.outcome === "usage") throw new LoadError(this.errors.trimEnd());
    this.finish(0);
  }

  /** While there is one thread there is one schedule, and nothing needs to be undone. */
  private runPrefix(): void {
    const { segment, machine } = this;
    segment.phase = "prefix";
    while (!segment.effects.ended && !segment.effects.failure && this.situation.ledger.threads.length === 1) {
      const moves = this.moves().filter(({ kind }) => kind !== "slice end");
      if (moves.length !== 1 || machine.counts.steps > LONGEST_PREFIX) return;
      this.make(moves[0]);
    }
  }

  private isInterrupted(core: Core): boolean {
    return core.interruptsEnabled && this.machine.controller.deliverable(core.index) !== NO_LINE;
  }

  /** The same state always gives the same list. */
  moves(): Move[] {
    const { ledger, choice, wake } = this.situation;
    const { cores } = this.machine;
    if (choice !== null) {
      const { core, count } = choice;
      if (count > MOST_ANSWERS)
        throw new SearchStopped(`choose(${count}) has more than ${MOST_ANSWERS} answers to try`);
      return Array.from({ length: count }, (_, answer) => ({
        kind: "choice",
        core,
        thread: ledger.runningOn(core),
        answer,
      }));
    }

    const moves: Move[] = [];
    if (this.ownCores) {
      if (ledger.threads.length >= OWN_CORES)
        throw new SearchStopped(`there are more than ${OWN_CORES - 1} threads at once`);
      for (const { id, cpu, wait } of ledger.threads)
        if (wait === null) moves.push({ kind: "step", core: cpu ?? 0, thread: id });
    } else {
      for (const core of cores.filter(({ state }) => state === "running")) {
        const thread = ledger.runningOn(core.index);
        const isFree = thread !== 0 && core.interruptsEnabled && !this.isInterrupted(core);
        moves.push({ kind: isFree ? "step" : "service", core: core.index, thread });
        if (isFree && core.timerAt !== NEVER) moves.push({ kind: "slice end", core: core.index, thread });
      }
    }
    for (const { id, core, wait } of ledger.threads) {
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
    const { machine, segment } = this;
    const core = machine.cores[move.core];
    const { ledger } = this.situation;
    const isThreads = move.kind === "step" || move.kind === "choice";
    segment.begin(isThreads ? move.thread : 0);
    machine.activate(core);
    this.heap.willChange(core, "values");
    if (move.kind === "drain") drain(core, 1);
    else if (move.kind === "choice") {
      this.heap.willChange(core.context, "values");
      core.context.result = move.answer;
      this.situation.choice = null;
      this.burst(core, 0);
    } else {
      if (move.kind === "slice end") this.endSlice(core);
      else if (move.kind === "time-out" || move.kind === "spurious wake-up") this.wake(move);
      else if (core.state === "halted") this.startThreadOn(core);
      // Inside the kernel a core may have interrupts off, and then takes this one in a later move.
      if (isThreads || move.kind === "service" || this.isInterrupted(core)) this.run(core);
      for (const other of segment.interrupted.splice(0))
        if (other !== core && this.isInterrupted(other)) this.run(other);
    }
    const effects = this.finish(move.thread);
    if (this.knowsUsage) this.footprints.note(move, effects, ledger, this.usage);
    return effects;
  }

  private endSlice(core: Core): void {
    core.timerAt = NEVER;
    this.machine.raise(Line.timer, 0, core);
  }

  private wake({ kind, thread }: Move): void {
    const { situation } = this;
    situation.wake = { thread, spurious: kind !== "time-out" };
    if (kind === "time-out") this.segment.advanceClock(situation.ledger.thread(thread)?.wait?.deadline);
    this.machine.raise(Line.choice, 0);
  }

  private startThreadOn(core: Core): void {
    this.machine.controller.raise(Line.interProcessor, core.index);
    this.machine.attend(core, 0);
  }

  private run(core: Core): void {
    const { machine, segment } = this;
    const start = machine.counts.steps;
    segment.isOver = false;
    core.maskedSteps = 0;
    while (!segment.isOver && core.state === "running" && machine.ending === undefined) {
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
    this.witness?.beforeStep(core, this.situation.ledger);
    const steps = this.witness ? Math.min(budget, 1) : budget;
    if (this.witness?.runBurst) this.witness.runBurst(this.machine, core, steps);
    else this.machine.runBurst(core, steps);
    this.allocated += cpu.allocated;
  }

  private finish(thread: number): Effects {
    const { machine, segment } = this;
    const { effects, objection } = segment;
    if (objection !== undefined) throw new SearchStopped(objection);
    if (machine.ending?.outcome === "panic")
      segment.fail({ kind: "panic", thread, description: this.errors });
    effects.ended = machine.ending !== undefined || effects.failure !== undefined;
    if (effects.waits && this.situation.ledger.cycle().length > 0) segment.fail({ kind: "deadlock", thread });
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
    this.segment.situation = this.current.situation;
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
    this.segment.situation = target.situation;
  }
}
