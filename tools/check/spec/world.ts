// A program on the specification of the kernel's calls, as a state space. The program's own code is the real one.
import { instantiate } from "../../loader/instance.ts";
import { AddressSpace, Context, type Core } from "../../machine/context.ts";
import { drain } from "../../machine/store-buffer.ts";
import { pushUserCall } from "../../machine/traps.ts";
import { execute } from "../../runtime/execution.ts";
import { cpu, type Frame } from "../../runtime/processor.ts";
import { Box, Closure, hostRoutine, type Value } from "../../runtime/values.ts";
import type { Assumptions } from "../model/assumptions.ts";
import { type ControlledMachine, createMachine } from "../model/controlled-machine.ts";
import type { Move } from "../model/moves.ts";
import {
  type Identity,
  LONGEST_MOVE,
  LONGEST_STRETCH,
  type Snapshot,
  StateSpace,
  type Subject,
  type ThreadView,
} from "../model/state-space.ts";
import { SearchStopped } from "../settings.ts";
import type { Mask } from "../state/contents.ts";
import { Heap, type Version } from "../state/heap.ts";
import { Calls, startOf } from "./calls.ts";
import { Kinds, MAIN, maskFor } from "./kinds.ts";
import { STOPPED, UNSUPPORTED } from "./locks.ts";
import { SpecEffects, SpecMonitor } from "./monitor.ts";
import { SpecThread, type SpecThreads } from "./threads.ts";
import { Usage } from "./usage.ts";

/** The most steps that a move takes after an atomic instruction. */
const LONGEST_SETTLING = 50;

/** A lone thread that polls this often may do so for ever, which only the search can show. */
const MOST_POLLS = 1000;

export class SpecWorld extends StateSpace<SpecThreads> {
  declare prefix: SpecEffects;
  readonly monitor: SpecMonitor;
  readonly usage = new Usage();
  readonly kinds: Kinds;
  protected readonly heap: Heap;
  private readonly calls: Calls;
  private readonly mask: Mask | undefined;
  private readonly machine: ControlledMachine;
  /** Each thread in turn is loaded into this. */
  private readonly core: Core;
  private readonly space = new AddressSpace();

  constructor(subject: Subject, assumptions: Assumptions) {
    super(subject, assumptions);
    const { settings, first } = subject;
    // What is printed matters if it is asked for, or if `print` may not be the library's.
    const hasOwnLibrary = first.program.some(
      ({ file, location }) => !file.library && location.path.startsWith("userland/lib/"),
    );
    this.mask = settings.outputs || hasOwnLibrary ? undefined : maskFor(assumptions);
    this.heap = new Heap(assumptions.loose, this.mask);
    this.kinds = new Kinds(assumptions, this.heap, this.mask);
    this.monitor = new SpecMonitor(settings, assumptions, this.heap, this.kinds, this.space);
    this.calls = new Calls(subject, this.monitor, assumptions, this.kinds, !assumptions.has("firstKernel"));

    const unused = (): void => undefined;
    this.machine = createMachine({ ...subject, kernel: [] }, this.monitor, {
      cores: 1,
      wantsInput: unused,
      output: unused,
    });
    const handler = hostRoutine("system call", 2, (_depth, _callee, _self, name, values) =>
      this.calls.handle(name, values as Value[]),
    );
    this.machine.handlers = { systemCall: new Closure(handler, []), interrupt: undefined };
    [this.core] = this.machine.cores;
    this.core.context = new Context(this.space, "a thread");
    this.machine.activate(this.core);

    const main = new SpecThread(1, MAIN);
    pushUserCall(main, instantiate(first.program));
    this.situation.threads = { alive: [main], kinds: [MAIN] };
    this.runPrefix();
    this.takeBase();
    this.startSearch();
  }

  /** A queue can pass over a less urgent thread for ever, and after `quiesce` it has an order. Here it has neither. */
  override get keepsFairness(): boolean {
    return this.calls.locks.priorities.size <= 1 && !this.assumptions.has("quiesces");
  }

  override beginPass(): void {
    this.monitor.pass++;
    this.usage.beginPass();
  }

  /** While there is one thread there is one schedule, and nothing needs to be undone. */
  private runPrefix(): void {
    const { monitor } = this;
    monitor.phase = "prefix";
    let polls = 0;
    for (let moves = this.moves(); moves.length === 1 && moves[0].kind === "step"; moves = this.moves()) {
      const [main] = this.situation.threads.alive;
      if (main.pause !== null || main.position > LONGEST_STRETCH || monitor.hasInvariants) return;
      const { ended, waitsFor, uses } = this.attempt(moves[0], main, Number.POSITIVE_INFINITY);
      if (waitsFor !== undefined) this.assumptions.learn("needsKernel");
      if (uses.some(({ how }) => how === "tries")) polls++;
      if (ended || polls > MOST_POLLS || !this.isUpToDate) return;
    }
  }

  /** What main has made for its first thread stays out of the base, as it would for any later one. */
  private takeBase(): void {
    const pause = this.situation.threads.alive[0]?.pause;
    const { run, body, outcome } = (pause?.on === "spawn" && startOf(pause.values[0])) || {};
    const isConstant = (value: Value): boolean =>
      value instanceof Box &&
      typeof value.value !== "object" &&
      this.assumptions.assumeConstant(`let ${value.name}`);
    const own = [run, body, outcome, ...(body ? Closure.captures(body).filter(isConstant) : [])];
    this.heap.takeBase(this.roots(), own);
    this.describeThreads();
    this.heap.commit();
  }

  protected roots(): Value[] {
    return [
      this.space.invariants,
      this.space.console,
      ...this.situation.threads.alive.flatMap((thread) => thread.values(this.mask)),
    ];
  }

  threadOf(id: number): SpecThread {
    return this.situation.threads.alive.find((thread) => thread.id === id) as SpecThread;
  }

  moves(): Move[] {
    const answers = this.answers();
    if (answers !== undefined) return answers;
    const { alive } = this.situation.threads;
    this.refuseCrowd(alive.length);
    const moves: Move[] = [];
    for (const { id, pause, stores } of alive) {
      const on = pause?.on;
      if (on === "quiesce") moves.push({ kind: "step", core: id, thread: id, isLastResort: true });
      else if (on !== "cond" && on !== "park" && on !== "sleep")
        moves.push({ kind: "step", core: id, thread: id });
      if (stores.length > 0) moves.push({ kind: "drain", core: id, thread: id });
      if (pause?.on !== "cond") continue;
      if (pause.timeout !== Number.POSITIVE_INFINITY) moves.push({ kind: "time-out", core: id, thread: id });
      if (this.subject.settings.spurious) moves.push({ kind: "spurious wake-up", core: id, thread: id });
    }
    return moves;
  }

  make(move: Move): SpecEffects {
    const { monitor } = this;
    const thread = this.threadOf(move.thread);
    const { approach, stop } = thread;
    if (
      approach?.pass === monitor.pass &&
      approach.newest === this.situation.threads.kinds.length &&
      move.kind === "step"
    ) {
      const remembered = new SpecEffects();
      if (!monitor.passes(approach, remembered)) return remembered;
    }
    let effects = this.attempt(
      move,
      thread,
      stop?.pass === monitor.pass ? stop.position : Number.POSITIVE_INFINITY,
    );
    const { retryAt } = monitor;
    if (retryAt !== undefined) {
      // The thread comes to the same place from any state, unless what it found on the way could have turned it aside.
      const isBlind = effects.uses.every(({ how }) => how === "takes" || how === "gives");
      if (isBlind && effects.waitsFor === undefined && monitor.afterAtomic === "no")
        thread.stop = { pass: monitor.pass, position: retryAt };
      this.takeBack();
      effects = this.attempt(move, thread, retryAt);
    }
    if (monitor.approach !== undefined && !this.assumptions.has("quiesces"))
      thread.approach = monitor.approach;
    if (effects.ended && this.subject.settings.outputs) monitor.used("output", true);
    const held =
      thread.held.length === 0 ? thread.held : thread.held.filter((mutex) => this.heap.isBase(mutex));
    for (const use of effects.uses) this.usage.note(use, thread.kind, held);
    if (effects.wanted !== undefined)
      this.usage.note({ resource: effects.wanted, how: "takes", under: undefined }, thread.kind, held);
    return effects;
  }

  private attempt({ kind, answer }: Move, thread: SpecThread, limit: number): SpecEffects {
    const { monitor, core, calls } = this;
    this.movesMade++;
    monitor.beginFor(thread);
    const { me, effects } = monitor;
    const { pause } = me;
    core.inUserMode = false;
    core.stores = me.stores;
    this.machine.activate(core);
    if (kind === "drain") {
      drain(core, 1);
      monitor.markForTest();
    } else if (kind === "choice") {
      me.pause = this.situation.choice = null;
      me.result = answer;
    } else if (pause?.on === "cond") {
      monitor.touch(pause.cond);
      calls.locks.leaveQueue(me, kind !== "time-out");
      if (kind === "time-out") monitor.advanceClock(pause.timeout);
    } else if (this.finishCall(me)) this.run(me, limit);
    me.stores = core.stores;

    if (monitor.retryAt === undefined && monitor.passJoins()) {
      effects.position = me.position;
      monitor.testInvariants();
      if (monitor.objection !== undefined) throw new SearchStopped(monitor.objection);
      effects.ended ||= effects.failure !== undefined;
    } else {
      // Whatever the thread did beyond its wait has not happened.
      effects.failure = undefined;
      effects.ended = false;
    }
    return effects;
  }

  /** Completes the system call that a thread stands in. False if it gets no further. */
  private finishCall(me: SpecThread): boolean {
    const { pause } = me;
    me.pause = null;
    if (pause?.on === "exit") {
      this.endThread(me);
      return false;
    }
    if (pause?.on === "spawn") me.result = this.calls.perform(pause.name, pause.values);
    if (pause?.on === "quiesce") this.monitor.effects.isGlobal = true;
    if (pause?.on !== "mutex") return true;
    const result = this.calls.locks.take(pause.mutex, Number.POSITIVE_INFINITY, pause.depth);
    if (result === UNSUPPORTED) this.assumptions.learn("needsKernel");
    return result !== UNSUPPORTED && result !== STOPPED;
  }

  private run(me: SpecThread, limit: number): void {
    const { monitor, core } = this;
    const { context } = core;
    const start = me.position;
    context.top = me.top;
    context.result = me.result;
    // A thread that goes on has not left the kernel, so its buffer does not drain.
    const { stores } = core;
    core.stores = [];
    this.machine.setMode(core, true);
    core.stores = stores;
    let end = start + LONGEST_MOVE;
    do {
      cpu.budget = monitor.stretch = monitor.isOver ? 0 : Math.min(end, limit) - me.position;
      cpu.forfeited = cpu.allocated = 0;
      execute(context);
      me.position += monitor.stretch - Math.max(cpu.budget, 0) - cpu.forfeited;
      monitor.stretch = cpu.budget = cpu.forfeited = 0;
      monitor.allocated += cpu.allocated;
      this.spend(cpu.allocated);
      if (me.position >= end && end - start < LONGEST_STRETCH && monitor.touched.isGrowing())
        end += LONGEST_MOVE;
      if (context.top !== undefined && me.position < limit && monitor.settle())
        end = me.position + LONGEST_SETTLING;
    } while (!monitor.isOver && context.top !== undefined && me.position < Math.min(end, limit));
    if (context.top === undefined) monitor.stopSettling();
    if (monitor.afterAtomic === "settling") monitor.afterAtomic = "ended";
    monitor.noteCaller(core);
    me.top = context.top;
    me.result = context.result;
    if (this.situation.choice !== null) me.pause = { on: "choice" };
    if (context.top !== undefined || monitor.effects.failure !== undefined) return;
    // Ending may end the process, so others get their chance between that and what came just before.
    if (monitor.isOver) me.pause = { on: "exit" };
    else if (monitor.passJoins()) this.endThread(me);
  }

  private endThread(me: SpecThread): void {
    me.stores = this.core.stores;
    this.monitor.effects.threadEnded = true;
    this.calls.endThread(me);
  }

  private describeThreads(): void {
    for (const thread of this.situation.threads.alive)
      thread.version ??= this.heap.digestValues(thread.values(this.mask));
  }

  override keep(): Snapshot<SpecThreads> {
    this.describeThreads();
    return super.keep();
  }

  identify(): Identity {
    const { situation } = this;
    const { alive, kinds } = situation.threads;
    const versions = alive.map(({ version }) => version as Version);
    const { hash, order, twins } = this.heap.hashUnordered(
      situation.values(this.subject.settings.outputs),
      versions,
    );
    for (const kind of kinds) hash.add(kind);
    return { hash, order: order.map((index) => alive[index].id), twins, newest: kinds.length };
  }

  stacksIn({ situation }: Snapshot<SpecThreads>): { newest: number; tops: (Frame | undefined)[] } {
    return { newest: situation.threads.kinds.length, tops: situation.threads.alive.map(({ top }) => top) };
  }

  describeThread(id: number): ThreadView {
    const { daemon, pause, top } = this.threadOf(id);
    const isAsleep = pause?.on === "cond" || pause?.on === "park" || pause?.on === "sleep";
    return { id, daemon, waits: isAsleep ? "otherwise" : "no", top };
  }
}
