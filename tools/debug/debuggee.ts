// One execution of a run, as the debugger follows it. To go back is to begin a new one, and stop it sooner.

import { ThreadModel } from "../../base/trace/thread-model.ts";
import type { Context, Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import type { MachineEvent } from "../machine/options.ts";
import type { Frame } from "../runtime/processor.ts";
import { eventText } from "../saved/format.ts";
import { cleanEvent } from "../view/events.ts";

/** Something that has gone wrong in the run. */
export interface Incident {
  readonly kind: "crash" | "panic" | "deadlock";
  readonly position: number;
  readonly actor: Actor;
  readonly description: string;
}

/** A thread's id, or for a core that has no thread, -1 less its index. */
export type Actor = number;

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
  readonly incidents: Incident[] = [];
  /** What has been printed since the list was last emptied. */
  readonly output: { readonly position: number; readonly text: string }[] = [];
  /** Set once there is no further step. */
  ending: string | undefined;
  /** After the end: the last frame of the program's top level, which still leads to its variables. */
  remains: Frame | undefined;
  /** The first difference from the saved run. */
  divergence: string | undefined;
  /** Hears of each change to an object before it is made. */
  onChange: ((object: object, number: number) => void) | undefined;

  private readonly actors = new WeakMap<Context, Actor>();
  private readonly contexts = new Map<Actor, Context>();
  /** Objects are numbered as they first change, which names one object in every execution. */
  private readonly numbers = new WeakMap<object, number>();
  private changed = 0;
  private compared = 0;
  private readonly names = new Map<Actor, string>();

  constructor(private readonly expected: Expected | undefined) {}

  /** How many steps have been taken. */
  get position(): number {
    return this.machine.position;
  }

  get actor(): Actor {
    return this.actorOn(this.core);
  }

  actorOn({ context, index }: Core): Actor {
    return this.actors.get(context) ?? -1 - index;
  }

  /** Missing for a thread that has yet to run. */
  contextOf(actor: Actor): Context | undefined {
    if (actor >= 0) return this.contexts.get(actor);
    const core = this.machine.cores[-1 - actor];
    return core !== undefined && this.actorOn(core) === actor ? core.context : undefined;
  }

  nameOf(actor: Actor): string {
    return actor < 0 ? `core ${-1 - actor}` : (this.names.get(actor) ?? `thread ${actor}`);
  }

  /** For the start of each burst. The kernel says which thread it will run just before it switches to it. */
  enter(machine: Machine, core: Core): void {
    this.machine = machine;
    this.core = core;
    const { context } = core;
    if (context.space === undefined || this.actors.has(context)) return;
    const thread = this.model.cores.get(core.index);
    if (!thread) return;
    this.actors.set(context, thread.id);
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

  note(kind: Incident["kind"], description: string): void {
    this.incidents.push({
      kind,
      position: this.position,
      actor: this.actor,
      description: description.trimEnd(),
    });
  }

  noticed(event: MachineEvent): void {
    if (event.kind === "crash") this.note("crash", event.failure.description);
  }

  printed(text: string): void {
    this.output.push({ position: this.position, text });
  }

  traced(raw: object): void {
    const event = cleanEvent(raw, 0);
    if (event === null) return;
    this.model.add(event);
    if (event.kind === "spawn") this.names.set(event.thread, event.name);
    if (event.kind === "deadlock")
      this.note("deadlock", "Deadlock: no thread of the process can ever run again.");
    if (event.kind === "cycle") this.note("deadlock", "Deadlock: a cycle of waits has closed.");
  }

  /** Holds the next event against the saved one. With none, checks that no saved one is left. */
  compare(event: object | undefined): void {
    const { expected } = this;
    if (expected === undefined || this.divergence !== undefined) return;
    const saved = expected.events[this.compared++];
    if (saved === undefined && (event === undefined || !expected.isWhole)) return;
    const [then, now] = [saved, event].map((one) =>
      one === undefined ? "nothing more" : eventText(one as object),
    );
    if (then !== now)
      this.divergence = `at event ${this.compared} the file has ${then}, but now there is ${now}`;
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
