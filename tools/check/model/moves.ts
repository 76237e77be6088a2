// What can happen next in a state, and what a move turned out to do.
import type { TraceEvent } from "../../../base/trace/events.ts";
import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import type { Wake } from "../../machine/choices.ts";
import type { Core } from "../../machine/context.ts";
import type { Machine } from "../../machine/machine.ts";
import type { MachineEvent } from "../../machine/options.ts";
import type { BuiltinCall } from "../../runtime/observation.ts";
import type { Value } from "../../runtime/values.ts";
import type { BugKind } from "../settings.ts";
import type { Access } from "./accesses.ts";

export const MOVE_KINDS = [
  /** A thread runs on, up to the next point at which threads can be switched. */
  "step",
  /** A core goes on with an interrupt, or with kernel code that runs with interrupts off. */
  "service",
  "slice end",
  "time-out",
  "spurious wake-up",
  /** The oldest store in a core's buffer reaches memory. */
  "drain",
  /** A `choose` gets its answer. */
  "choice",
  /** A device does what it was to do next. `answer` is its place among the machine's. */
  "device",
] as const;

export interface Move {
  readonly kind: (typeof MOVE_KINDS)[number];
  readonly core: number;
  /** The thread that it concerns, or 0. */
  readonly thread: number;
  readonly answer?: number;
  /** If set, a step goes on until the thread has taken this many steps of the program in all, or blocks. */
  readonly until?: number;
  /** It can be made only if no other can, as when `quiesce` returns. */
  readonly isLastResort?: boolean;
}

/** The part of a state that is not on the heap. It is copied for each move. */
export class Situation<Threads = unknown> {
  output = "";
  /** What `now()` reads. It moves only in a program that reads it. */
  clock = 0;
  draws = 0;
  /** Each thread's latest access, for as long as it has done nothing since that could order it. */
  lastAccesses: readonly Access[] = NO_ACCESSES;
  /** A wake-up whose interrupt the kernel has yet to take. */
  wake: Wake | null = null;
  /** A `choose` that waits for its answer. */
  choice: { readonly core: number; readonly thread: number; readonly count: number } | null = null;

  /** States share `threads`, so a move replaces it and never changes it. */
  constructor(public threads: Threads) {}

  copy(): Situation<Threads> {
    const copy = new Situation(this.threads);
    copy.output = this.output;
    copy.clock = this.clock;
    copy.draws = this.draws;
    copy.lastAccesses = this.lastAccesses;
    copy.wake = this.wake;
    copy.choice = this.choice;
    return copy;
  }

  /** What of this tells states apart, other than which threads it concerns. */
  values(withOutput: boolean): Value[] {
    const { output, clock, draws, wake, choice } = this;
    const values: Value[] = [withOutput && output, clock, draws, wake?.thread, wake?.spurious, choice?.count];
    for (const { thread, object, key, size, writes } of this.lastAccesses)
      values.push(thread, object, key, size, writes);
    return values;
  }
}

const NO_ACCESSES: readonly Access[] = [];

export interface Failure {
  readonly kind: BugKind;
  readonly thread: number;
  /** All that a plain run would print. */
  readonly description?: string;
  /** One line: an assertion's message, an error, an exit status, or where and why the kernel panicked. */
  readonly cause?: string;
  /** The further lines of an error's message. */
  readonly more?: readonly string[];
  readonly backtrace?: readonly string[];
  /** It is an invariant that has failed, and not the thread's own code. */
  readonly inInvariant?: boolean;
}

/** A thread that waits for a lock while its holder is kept off every core by less urgent threads. */
export interface Inversion {
  readonly waiter: number;
  readonly holder: number;
  readonly rivals: readonly number[];
  /** The serial numbers of the locks that lead from the waiter to the holder. */
  readonly locks: readonly number[];
}

export class Effects {
  /** Only those to objects that other threads could have seen. */
  accesses: Access[] = [];
  failure: Failure | undefined = undefined;
  /** The run is over. */
  ended = false;
  progressed = false;
  /** A thread that gave up its core of its own accord, and so will get a fresh time slice. */
  renewed = 0;
  /** This move's last access conflicts with another thread's latest. */
  race: readonly [Access, Access] | undefined = undefined;
  inversion: Inversion | undefined = undefined;
  /**
   * Set if the thread would only come to wait, and so does not move. It lists the threads that must all move
   * first, where that is known: a mutex's owner, or those that it joins.
   */
  waitsFor: readonly number[] | undefined = undefined;
  waitsInJoin = false;
  /** The lock that it has taken, where a thread that would wait for it does not move. */
  took: object | undefined = undefined;
}

/** Hears all that happens, step by step, when a counterexample is run again to be shown. */
export interface Witness {
  beforeStep(core: Core, model: ThreadModel): void;
  named(value: Value, name: string): void;
  accessed(access: Access, object: object, key: PropertyKey, value: Value, buffered: boolean): void;
  calledBuiltin(call: BuiltinCall, accesses: readonly Access[]): void;
  usedAtomic(name: string, word: Value): void;
  noticed(event: MachineEvent): void;
  traced(event: TraceEvent, before: ThreadModel): void;
  willChange?(object: object): void;
  printed?(text: string): void;
  /** Takes a burst in the machine's place. */
  runBurst?(machine: Machine, core: Core, budget: number): void;
}
