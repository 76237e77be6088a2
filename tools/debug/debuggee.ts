// One execution of a run, as the debugger follows it.

import { ThreadModel } from "../../base/trace/thread-model.ts";
import type { SteppingFrame } from "../compiler/emit-stepping.ts";
import { active } from "../machine/active.ts";
import type { AddressSpace, Context, Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import type { MachineEvent } from "../machine/options.ts";
import { isObject, type SourceFile, type Value } from "../runtime/values.ts";
import { eventText } from "../saved/format.ts";
import { cleanEvent } from "../view/events.ts";
import type { Divergence, Fault, RunEnd, ThreadId } from "./answers.ts";
import { routineOf } from "./stack.ts";
import { type StepListener, Stepper } from "./stepper.ts";

export interface FaultRecord {
  readonly fault: Fault;
  readonly position: number;
  readonly thread: ThreadId;
  /** The position at which the error was thrown, if an error is the cause. */
  readonly thrownAt: number | undefined;
}

/** What a saved run says that the kernel traced. */
export interface Expected {
  readonly events: readonly unknown[];
  /** False if it has only the first of them. */
  readonly isWhole: boolean;
}

type Modules = Map<SourceFile | undefined, SteppingFrame>;

/** A checkpoint copies all of its fields but those that are private to the host. */
export class Debuggee implements StepListener {
  readonly stepper: Stepper = new Stepper(this);
  /** How many steps the machine has taken. */
  steps = 0;
  machine!: Machine;
  /** The core that stands at a point, or that ran last. */
  core!: Core;
  readonly model = new ThreadModel();
  readonly faults: FaultRecord[] = [];
  /** What has been printed since the list was last emptied. */
  readonly output: { readonly position: number; readonly text: string }[] = [];
  /** Set once there is no further step. */
  end: RunEnd | undefined;
  /** The saved run may have ended inside the present step, so it may lack that step's events. */
  isAtSavedEnd = false;
  divergence: Divergence | undefined;
  /** Hears of each change to an object before it is made. */
  onChange: ((object: object, number: number, isFirst: boolean) => void) | undefined;

  private readonly threadIds = new WeakMap<Context, ThreadId>();
  private readonly contexts = new Map<ThreadId, Context>();
  /** Objects are numbered as they first change, which names one object in every execution. */
  private readonly numbers = new WeakMap<object, number>();
  private changed = 0;
  private compared = 0;
  private readonly names = new Map<ThreadId, string>();
  /** A top-level variable stays in reach through the last frame of its module. */
  private readonly modules = new WeakMap<AddressSpace, Modules>();
  private readonly kernel: Modules = new Map();
  /** The process whose own top level ran last. */
  private lastSpace: AddressSpace | undefined;
  /** The position at which each error was first thrown, and that of the error which each context has yet to catch. */
  private readonly firstThrows = new WeakMap<object, number>();
  private readonly uncaught = new WeakMap<Context, number>();
  readonly #expected: Expected | undefined;

  constructor(expected: Expected | undefined) {
    this.#expected = expected;
  }

  /** How many points have been passed. */
  get position(): number {
    return this.stepper.position;
  }

  get thread(): ThreadId {
    return this.threadOn(this.core);
  }

  threadOn({ context, index }: Core): ThreadId {
    return this.threadIds.get(context) ?? -1 - index;
  }

  /** Missing for a thread that has yet to run. */
  contextOf(thread: ThreadId): Context | undefined {
    if (thread >= 0) return this.contexts.get(thread);
    const core = this.machine.cores[-1 - thread];
    return core !== undefined && this.threadOn(core) === thread ? core.context : undefined;
  }

  nameOf(thread: ThreadId): string {
    return thread < 0 ? `core ${-1 - thread}` : (this.names.get(thread) ?? `thread ${thread}`);
  }

  kernelModules(): SteppingFrame[] {
    return [...this.kernel.values()];
  }

  /** Those of the thread's process, in the order in which they ran. */
  programModules(thread: ThreadId): SteppingFrame[] {
    const space = this.contextOf(thread)?.space ?? this.lastSpace;
    return [...((space && this.modules.get(space)?.values()) ?? [])];
  }

  keepModule(frame: SteppingFrame): void {
    const [{ space }, { file }] = [active.core.context, routineOf(frame)];
    if (space !== undefined && !this.modules.has(space)) this.modules.set(space, new Map());
    (space === undefined ? this.kernel : this.modules.get(space))?.set(file, frame);
    if (space !== undefined && !file?.library) this.lastSpace = space;
  }

  threw(exception: Value, position: number): void {
    const first = isObject(exception) ? this.firstThrows.get(exception) : position;
    if (first === undefined) this.firstThrows.set(exception as object, position);
    this.uncaught.set(active.core.context, first ?? position);
  }

  caught(): void {
    this.uncaught.delete(active.core.context);
  }

  beginBurst(machine: Machine, core: Core, budget: number): void {
    this.enter(machine, core);
    this.stepper.beginBurst(machine, core, budget);
  }

  /** Runs the burst on, to `position` at the most. */
  runTo(position: number): void {
    this.stepper.runTo(position);
    this.steps = this.machine.position;
  }

  /** The kernel says which thread it will run just before it switches to it. */
  enter(machine: Machine, core: Core): void {
    this.machine = machine;
    this.core = core;
    const { context } = core;
    if (context.space === undefined || this.threadIds.has(context)) return;
    const thread = this.model.cores.get(core.index);
    if (!thread) return;
    this.threadIds.set(context, thread.id);
    this.contexts.set(thread.id, context);
  }

  willChange(object: object): void {
    const known = this.numbers.get(object);
    if (known === undefined) this.numbers.set(object, ++this.changed);
    this.onChange?.(object, known ?? this.changed, known === undefined);
  }

  numberOf(object: object): number | undefined {
    return this.numbers.get(object);
  }

  private note(fault: Fault): void {
    const thrownAt = this.uncaught.get(active.core.context);
    this.faults.push({ fault, position: this.position, thread: this.thread, thrownAt });
    this.caught();
  }

  noticed(event: MachineEvent): void {
    if (event.kind === "panic") this.note({ kind: "panic", description: event.description });
    else if (event.kind === "crash") this.note({ kind: "crash", description: event.failure.description });
  }

  printed(text: string): void {
    this.output.push({ position: this.position, text });
  }

  traced(raw: object): void {
    const event = cleanEvent(raw, 0);
    if (event === null) return;
    this.model.add(event);
    if (event.kind === "spawn") this.names.set(event.thread, event.name);
    if (event.kind === "deadlock" || event.kind === "cycle")
      this.note({ kind: "deadlock", isCycle: event.kind === "cycle" });
  }

  /** Holds the next event against the saved one. With none, checks that no saved one is left. */
  compare(event: object | undefined): void {
    const expected = this.#expected;
    if (expected === undefined || this.divergence !== undefined) return;
    const saved = expected.events[this.compared++];
    if (saved === undefined && (event === undefined || !expected.isWhole || this.isAtSavedEnd)) return;
    const [then, now] = [saved, event].map((one) => (one === undefined ? one : eventText(one as object)));
    if (then !== now) this.divergence = { kind: "event", number: this.compared, saved: then, now };
  }
}

/** Is shown the machine where it stands at a point. */
export interface Visitor {
  /** Comes before a new execution's first step, and whenever one has been put back to a checkpoint. */
  begin(debuggee: Debuggee): void;
  /** Returns the position at which it next wants to look, or null to stop the machine here. */
  visit(debuggee: Debuggee): number | null;
}

/** A run that can be executed as often as need be. */
export interface Playback {
  /** Goes on from where it stands if that is not past `from`, and else from an earlier place, until it is stopped or ends. */
  play(from: number, visitor: Visitor): Debuggee;
}
