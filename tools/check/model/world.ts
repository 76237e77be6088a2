// The real machine, kernel and program, as a state space.
import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import { LoadError } from "../../loader/errors.ts";
import type { Core } from "../../machine/context.ts";
import { Line } from "../../machine/devices/interrupt-controller.ts";
import { Timer } from "../../machine/devices/timers.ts";
import { drain } from "../../machine/store-buffer.ts";
import { NEVER } from "../../machine/time.ts";
import { userFrames } from "../../machine/traps.ts";
import { cpu } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import { hasOwnCores, SearchStopped } from "../settings.ts";
import { Heap } from "../state/heap.ts";
import type { Assumptions } from "./assumptions.ts";
import { type ControlledMachine, createMachine } from "./controlled-machine.ts";
import { findInversion } from "./inversions.ts";
import { KernelMonitor, type KernelThreads, noThreads } from "./kernel-monitor.ts";
import { type Effects, type Move, Situation, type Witness } from "./moves.ts";
import {
  type Identity,
  LONGEST_MOVE,
  LONGEST_STRETCH,
  OWN_CORES,
  type Snapshot,
  StateSpace,
  type Subject,
  type ThreadView,
} from "./state-space.ts";
import { wasKnownKernel } from "./version-1.ts";

const KERNEL_BURST = 100_000;

export class World extends StateSpace<KernelThreads> {
  readonly machine: ControlledMachine;
  readonly monitor: KernelMonitor;
  protected readonly heap: Heap;
  private readonly ownCores: boolean;
  private errors = "";

  constructor(
    subject: Subject,
    assumptions: Assumptions,
    private readonly witness?: Witness,
  ) {
    super(subject, assumptions);
    const { settings } = subject;
    if (assumptions.has("version 1") && wasKnownKernel(subject.kernel)) assumptions.note("knowsKernel");
    this.ownCores = hasOwnCores(settings);
    // What is left out of the base matters only to the hash, which a run that is being shown does not go by.
    this.heap = new Heap(witness ? new Set() : assumptions.loose);
    this.monitor = new KernelMonitor(new Situation(noThreads()), settings, assumptions, this.heap, witness);
    this.machine = createMachine(subject, this.monitor, {
      cores: this.ownCores ? OWN_CORES : settings.cores,
      wantsInput: () => assumptions.learn("readsInput"),
      output: (channel, text): void => {
        if (channel === 1) witness?.printed?.(text);
        if (channel === 2) this.errors = text;
        else if (settings.outputs) this.situation.output += text;
      },
    });
    this.boot(assumptions.has("readsInput") ? subject.input() : undefined);
    this.runPrefix();
    this.heap.takeBase(this.roots());
    this.startSearch();
  }

  get model(): ThreadModel {
    return this.monitor.model;
  }

  protected roots(): Value[] {
    const { cores, allDevices, handlers } = this.machine;
    return [...cores, handlers.systemCall, handlers.interrupt, ...allDevices];
  }

  /** Runs the cores in turn until each is idle or has reached user code. */
  private boot(input: Uint8Array | undefined): void {
    const { machine, monitor } = this;
    if (input !== undefined) machine.admit([{ kind: "keys", bytes: [...input] }, { kind: "hang-up" }]);
    monitor.begin(0);
    const isBusy = (core: Core): boolean =>
      core.state === "running" && (!core.inUserMode || machine.isInterrupted(core));
    while (machine.ending === undefined && machine.cores.some(isBusy)) {
      for (const core of machine.cores) {
        if (machine.ending !== undefined || !isBusy(core)) continue;
        machine.runBurst(core, KERNEL_BURST);
        monitor.countUserSteps(false);
        this.spend(cpu.allocated);
      }
    }
    if (machine.ending?.outcome === "usage") throw new LoadError(this.errors.trimEnd());
    this.finish(0);
  }

  /** While there is one thread there is one schedule, and nothing needs to be undone. */
  private runPrefix(): void {
    const { monitor, machine } = this;
    monitor.phase = "prefix";
    while (!monitor.effects.ended && this.model.threads.size === 1 && !monitor.hasInvariants) {
      const moves = this.moves().filter(({ kind }) => kind !== "slice end");
      if (moves.length !== 1 || machine.counts.steps > LONGEST_STRETCH) return;
      this.make(moves[0]);
    }
  }

  moves(): Move[] {
    const answers = this.answers();
    if (answers !== undefined) return answers;
    const { model, situation, machine } = this;
    const { cores, devices, allDevices, controller } = machine;
    const moves: Move[] = [];
    if (this.ownCores) {
      this.refuseCrowd(model.threads.size);
      for (const { id, cpu, wait } of model.threads.values())
        if (wait === null) moves.push({ kind: "step", core: cpu ?? 0, thread: id });
    } else {
      for (const core of cores.filter(({ state }) => state === "running")) {
        const thread = model.runningOn(core.index);
        const isFree = thread !== 0 && core.interruptsEnabled && !machine.isInterrupted(core);
        moves.push({ kind: isFree ? "step" : "service", core: core.index, thread });
        if (isFree && devices.timers[core.index].nextEventAt !== NEVER)
          moves.push({ kind: "slice end", core: core.index, thread });
      }
    }
    for (const { id, core, wait } of model.threads.values()) {
      if (core !== null && cores[core].stores.length > 0) moves.push({ kind: "drain", core, thread: id });
      if (wait === null || situation.wake !== null) continue;
      if (Number.isFinite(wait.deadline)) moves.push({ kind: "time-out", core: 0, thread: id });
      if (wait.on === "cond" && this.subject.settings.spurious)
        moves.push({ kind: "spurious wake-up", core: 0, thread: id });
    }
    // Slices and time-outs have their own moves above, and the watchdog never fires.
    for (let answer = cores.length; answer < allDevices.length; answer++) {
      const device = allDevices[answer];
      if (device instanceof Timer || device.nextEventAt === NEVER) continue;
      moves.push({ kind: "device", core: controller.state.routes[device.line ?? 0], thread: 0, answer });
    }
    return moves;
  }

  make(move: Move): Effects {
    const { machine, monitor } = this;
    const core = machine.cores[move.core];
    const isThreads = move.kind === "step" || move.kind === "choice";
    this.movesMade++;
    monitor.begin(isThreads ? move.thread : 0);
    monitor.isDirected = move.until !== undefined;
    machine.activate(core);
    this.heap.willChange(core, "values");
    if (move.kind === "drain") {
      drain(core, 1);
      monitor.markForTest();
    } else if (move.kind === "choice") {
      this.heap.willChange(core.context, "values");
      core.context.result = move.answer;
      this.situation.choice = null;
      this.burst(core, 0);
    } else {
      if (move.kind === "slice end") machine.devices.timers[core.index].act(0);
      else if (move.kind === "device") machine.allDevices[move.answer ?? 0].act(0);
      else if (move.kind === "time-out" || move.kind === "spurious wake-up") this.wake(move);
      else if (core.state === "halted") this.startThreadOn(core);
      // Inside the kernel a core may have interrupts off, and then takes this one in a later move.
      if (isThreads || move.kind === "service" || machine.isInterrupted(core)) this.run(core, move.until);
      monitor.isDirected = false;
      for (const other of monitor.interrupted.splice(0))
        if (other !== core && machine.isInterrupted(other)) this.run(other);
      monitor.noteCaller(core);
    }
    return this.finish(move.thread);
  }

  private wake({ kind, thread }: Move): void {
    this.situation.wake = { thread, spurious: kind !== "time-out" };
    if (kind === "time-out") this.monitor.advanceClock(this.model.threads.get(thread)?.wait?.deadline);
    this.machine.raise(Line.choice, 0);
  }

  private startThreadOn(core: Core): void {
    this.machine.controller.raise(Line.interProcessor, core);
    this.machine.attend(core, 0);
  }

  private run(core: Core, until?: number): void {
    const { machine, monitor } = this;
    const start = machine.counts.steps;
    let limit = start + LONGEST_MOVE;
    // A loop in the kernel that touches nothing shared then comes back to a state, and shows as a livelock.
    const stopsInKernel =
      this.subject.settings.inKernel && monitor.phase === "search" && !this.assumptions.has("version 1");
    monitor.isOver = false;
    core.maskedSteps = 0;
    while (!monitor.isOver && core.state === "running" && machine.ending === undefined) {
      const { steps } = machine.counts;
      const mayGoOn = steps >= limit && steps - start < LONGEST_STRETCH && !this.assumptions.has("version 1");
      if (mayGoOn && monitor.touched.isGrowing()) limit = steps + LONGEST_MOVE;
      const left = until === undefined ? limit - steps : until - monitor.positionOf(monitor.thread);
      const budget = core.inUserMode || stopsInKernel ? left : KERNEL_BURST;
      if (budget <= 0) return;
      this.burst(core, budget);
      // With interrupts on, an endless loop in the kernel would never be caught as a lock-up.
      if (machine.counts.steps - start > 1000 * KERNEL_BURST)
        machine.panic(core, "a system call never returns");
    }
    const steps = Math.max(machine.counts.steps - start, core.maskedSteps);
    if (machine.ending?.outcome !== "panic" || steps < 10 * LONGEST_STRETCH) return;
    this.hasLockedUp = true;
    this.movesMade += Math.floor(steps / LONGEST_MOVE);
  }

  private burst(core: Core, budget: number): void {
    const { witness, machine, monitor } = this;
    this.heap.willChange(core, "values");
    this.heap.willChange(core.context, "values");
    if (witness === undefined) machine.runBurst(core, budget);
    else {
      machine.activate(core);
      witness.beforeStep(core, this.model);
      monitor.countUserSteps(core.inUserMode);
      if (witness.runBurst) witness.runBurst(machine, core, Math.min(budget, 1));
      // A system call that is this long has nothing more to tell, and may never return.
      else machine.runBurst(core, core.maskedSteps > KERNEL_BURST ? budget : Math.min(budget, 1));
      monitor.countUserSteps(false);
    }
    monitor.allocated += cpu.allocated;
    this.spend(cpu.allocated);
  }

  private finish(thread: number): Effects {
    const { machine, monitor, model } = this;
    const { effects, objection, panic } = monitor;
    const { ending } = machine;
    if (objection !== undefined) throw new SearchStopped(objection);
    monitor.testInvariants();
    if (ending?.outcome === "panic")
      monitor.fail({
        kind: "panic",
        thread,
        description: panic?.description,
        cause: panic?.cause,
        backtrace: panic?.details,
      });
    else if (ending !== undefined && ending.status !== 0)
      monitor.fail({ kind: "exit", thread, cause: String(ending.status) });
    effects.ended = ending !== undefined || effects.failure !== undefined;
    if (monitor.hasBlocked && model.cycle().some(({ daemon }) => !daemon))
      monitor.fail({ kind: "deadlock", thread });
    machine.ending = undefined;
    if (
      this.subject.settings.inversions &&
      !effects.ended &&
      machine.cores.every((core) => this.hasSettled(core))
    ) {
      const { holders } = this.situation.threads;
      effects.inversion = findInversion(model, holders, machine.cores.length, this.assumptions);
    }
    return effects;
  }

  /** False while a core is in the kernel or about to be, and so may yet change its thread. */
  private hasSettled(core: Core): boolean {
    return core.state !== "running" || (core.inUserMode && !this.machine.isInterrupted(core));
  }

  identify(): Identity {
    const { situation, model } = this;
    const values = situation.values(this.subject.settings.outputs);
    values.push(situation.choice?.core, ...situation.threads.holders.values());
    return { hash: this.heap.hash(values), order: [...model.threads.keys()], newest: model.newest };
  }

  stacksIn({ situation }: Snapshot<KernelThreads>): { newest: number; tops: [] } {
    return { newest: situation.threads.model.newest, tops: [] };
  }

  describeThread(id: number): ThreadView {
    const { model } = this;
    const { daemon = false, wait = null, core = null, joins = 0 } = model.threads.get(id) ?? {};
    const target = wait?.on === "join" ? model.threads.get(joins) : undefined;
    // A daemon that waits for ever is no bug, but to join one that does is.
    const isJoining =
      wait?.on === "child" || (target !== undefined && !(target.daemon && target.wait !== null));
    const top = core === null ? undefined : userFrames(this.machine.cores[core].context.top);
    return { id, daemon, waits: wait === null ? "no" : isJoining ? "in join" : "otherwise", top };
  }
}
