// What can happen next in a state, and what a move turned out to do.
import type { TraceEvent } from "../../../base/trace/events.ts";
import { ThreadModel } from "../../../base/trace/thread-model.ts";
import type { Wake } from "../../machine/choices.ts";
import type { Core } from "../../machine/context.ts";
import type { Machine } from "../../machine/machine.ts";
import type { MachineEvent } from "../../machine/options.ts";
import type { BuiltinCall } from "../../runtime/observation.ts";
import type { Value } from "../../runtime/values.ts";
import type { BugKind } from "../settings.ts";
import type { Access } from "./accesses.ts";
import type { Use } from "./usage.ts";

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
] as const;

export interface Move {
  readonly kind: (typeof MOVE_KINDS)[number];
  readonly core: number;
  /** The thread that it concerns, or 0. */
  readonly thread: number;
  readonly answer?: number;
}

/** The part of a state that is not on the heap. It is copied for each move. */
export class Situation {
  /** It follows from the kernel's own data, and so is left out of the hash. */
  model = new ThreadModel();
  output = "";
  /** What `now()` reads. It moves only in a program that reads it. */
  clock = 0;
  draws = 0;
  /** Each thread's latest access, for as long as it has done nothing since that could order it. */
  lastAccesses: readonly Access[] = [];
  /** A wake-up whose interrupt the kernel has yet to take. */
  wake: Wake | null = null;
  /** A `choose` that waits for its answer. */
  choice: { readonly core: number; readonly count: number } | null = null;

  copy(): Situation {
    const copy = new Situation();
    copy.model = this.model;
    copy.output = this.output;
    copy.clock = this.clock;
    copy.draws = this.draws;
    copy.lastAccesses = this.lastAccesses;
    copy.wake = this.wake;
    copy.choice = this.choice;
    return copy;
  }

  /** What of this tells states apart. */
  values(withOutput: boolean): Value[] {
    const { output, clock, draws, wake, choice } = this;
    const values: Value[] = [
      withOutput && output,
      clock,
      draws,
      wake?.thread,
      wake?.spurious,
      choice?.core,
      choice?.count,
    ];
    for (const { thread, object, key, size, writes } of this.lastAccesses)
      values.push(thread, object, key, size, writes);
    return values;
  }
}

export interface Failure {
  readonly kind: BugKind;
  readonly thread: number;
  /** All that a plain run would print. */
  readonly description?: string;
  /** One line: an assertion's message, an error, or where and why the kernel panicked. */
  readonly cause?: string;
  /** The lines that follow, which are mostly a backtrace. */
  readonly details?: readonly string[];
}

export class Effects {
  /** Only those to objects that other threads could have seen. */
  readonly accesses: Access[] = [];
  /** All that it used, those accesses included. */
  readonly uses: Use[] = [];
  failure: Failure | undefined = undefined;
  /** The machine has powered off. */
  ended = false;
  progressed = false;
  /** A thread that gave up its core of its own accord, and so will get a fresh time slice. */
  renewed = 0;
  /** The move ended by waiting for a mutex, a semaphore or a thread, with no time-out. */
  waits = false;
  /** The move ended by giving something up, and took nothing on the way. */
  gives = false;
  /** The move started a thread, began to wait for one, or ended its own and gave nothing up. No cycle has such a move. */
  isOneWay = false;
  /** The move gave a constant its value. Reads of a constant that has one are not watched, so anyone may care. */
  setsConstant = false;
  /** The serial number of the mutex that the move took, or 0. */
  took = 0;
  /** The move may have ended another thread's reason to wait. */
  frees = false;
  /** The system call that ended the move, if one did. */
  lastCall: Value = undefined;
  /** This move's last access conflicts with another thread's latest. */
  race: readonly [Access, Access] | undefined = undefined;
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
