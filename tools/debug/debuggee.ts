// One execution of a run, as the debugger follows it. To go back is to begin a new one, and stop it sooner.

import { ThreadModel } from "../../base/trace/thread-model.ts";
import type { Context, Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import type { MachineEvent } from "../machine/options.ts";
import type { Frame } from "../runtime/processor.ts";
import { eventText } from "../saved/format.ts";
import { cleanEvent } from "../view/events.ts";
import type { Divergence, Fault, RunEnd, ThreadId } from "./answers.ts";

export interface FaultRecord {
  readonly fault: Fault;
  readonly position: number;
  readonly thread: ThreadId;
}

/** What a saved run says that the kernel traced. */
export interface Expected {
  readonly events: readonly unknown[];
  /** False if it has only the first of them. */
  readonly isWhole: boolean;
}

export class Debuggee {
  machine!: Machine;
  /** The core that takes the next step, or that took the last. */
  core!: Core;
  readonly model = new ThreadModel();
  readonly faults: FaultRecord[] = [];
  /** What has been printed since the list was last emptied. */
  readonly output: { readonly position: number; readonly text: string }[] = [];
  /** Set once there is no further step. */
  end: RunEnd | undefined;
  /** After the end: the last frame of the program's top level, which still leads to its variables. */
  remains: Frame | undefined;
  divergence: Divergence | undefined;
  /** Hears of each change to an object before it is made. */
  onChange: ((object: object, number: number) => void) | undefined;

  private readonly threadIds = new WeakMap<Context, ThreadId>();
  private readonly contexts = new Map<ThreadId, Context>();
  /** Objects are numbered as they first change, which names one object in every execution. */
  private readonly numbers = new WeakMap<object, number>();
  private changed = 0;
  private compared = 0;
  private readonly names = new Map<ThreadId, string>();

  constructor(private readonly expected: Expected | undefined) {}

  /** How many steps have been taken. */
  get position(): number {
    return this.machine.position;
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

  /** For the start of each burst. The kernel says which thread it will run just before it switches to it. */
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
    let number = this.numbers.get(object);
    if (number === undefined) {
      number = ++this.changed;
      this.numbers.set(object, number);
    }
    this.onChange?.(object, number);
  }

  numberOf(object: object): number | undefined {
    return this.numbers.get(object);
  }

  private note(fault: Fault): void {
    this.faults.push({ fault, position: this.position, thread: this.thread });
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
    const { expected } = this;
    if (expected === undefined || this.divergence !== undefined) return;
    const saved = expected.events[this.compared++];
    if (saved === undefined && (event === undefined || !expected.isWhole)) return;
    const [then, now] = [saved, event].map((one) => (one === undefined ? one : eventText(one as object)));
    if (then !== now) this.divergence = { kind: "event", number: this.compared, saved: then, now };
  }
}

/** Is shown the machine between steps. */
export interface Visitor {
  /** Comes before a new execution's first step. */
  begin(debuggee: Debuggee): void;
  /** Returns the position at which it next wants to look, or null to stop the machine here. */
  visit(debuggee: Debuggee): number | null;
}

/** A run that can be executed as often as need be. */
export interface Playback {
  /** Goes on from where it stands if that is not past `from`, and else from the start, until it is stopped or ends. */
  play(from: number, visitor: Visitor): Debuggee;
}
