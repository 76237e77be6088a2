// What the search needs of a program: to make a move, to tell states apart, and to go back to any it has been in.
// `world.ts` provides that on the real kernel, and `spec/world.ts` on a specification of its system calls.
import type { Software } from "../../machine/options.ts";
import { SLOT_BYTES } from "../../runtime/limits.ts";
import type { Frame } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import { type CheckSettings, SearchStopped } from "../settings.ts";
import type { Hash } from "../state/hash.ts";
import type { Delta, Heap, Version } from "../state/heap.ts";
import type { Assumptions } from "./assumptions.ts";
import type { MoveMonitor } from "./move-monitor.ts";
import type { Effects, Move, Situation } from "./moves.ts";

/** A thread that does nothing visible for this many steps is stopped anyway, so that an empty loop closes a cycle. */
export const LONGEST_MOVE = 2000;
/** Steps that a lone thread may take before the search starts regardless, and any thread while it fills an array. */
export const LONGEST_STRETCH = 400_000;
/** Core 0 takes the devices' interrupts, and each thread has one of the others. */
export const OWN_CORES = 64;
const MOST_ANSWERS = 10_000;
/** The host's limits are looked at whenever this much has been allocated. */
const BYTES_BETWEEN_LOOKS = 16 * 2 ** 20;
/** What a snapshot takes, and each copy of an object in it, apart from the values. */
const [SNAPSHOT_BYTES, COPY_BYTES] = [1000, 200];

export interface Subject extends Software {
  readonly settings: CheckSettings;
  /** All of standard input. It is asked for only if the program reads. */
  input(): Uint8Array;
  /** A reason to stop, if the time or the memory is used up. `bytes` is the search's own estimate of its size. */
  objection?(bytes?: number): SearchStopped | undefined;
}

/** A state, as the way to it from its parent. */
export interface Snapshot<Threads = unknown> {
  readonly parent: Snapshot<Threads> | undefined;
  readonly depth: number;
  readonly delta: Delta;
  /** Roughly what it and its ancestors keep alive. */
  readonly bytes: number;
  readonly situation: Situation<Threads>;
}

/** Two states with the same hash are the same, once the threads of each are listed in its `order`. */
export interface Identity {
  readonly hash: Hash;
  /** The ids of the threads that are alive. A thread's place in this list is its slot. */
  readonly order: readonly number[];
  /** For each slot, the first slot whose thread it could be swapped with without changing the state. */
  readonly twins?: readonly number[];
  /** The highest id so far. */
  readonly newest: number;
}

export interface ThreadView {
  readonly id: number;
  readonly daemon: boolean;
  readonly waits: "no" | "in join" | "otherwise";
  /** Its calls in progress in the program. */
  readonly top: Frame | undefined;
}

function bytesOf({ contents }: Version): number {
  return COPY_BYTES + SLOT_BYTES * (contents.size ?? (contents.properties ?? contents).values.length);
}

export abstract class StateSpace<Threads = unknown> {
  root!: Snapshot<Threads>;
  /** What the last move before the search did. The run may have ended or failed there. */
  prefix!: Effects;
  /** Counts moves, as a measure of work that does not depend on the host. */
  movesMade = 0;
  /** A move has gone on until the kernel was taken to loop for ever. That takes seconds, and counts as many moves. */
  hasLockedUp = false;
  /** What the pass keeps apart from the way to the present state. The pass sets it. */
  bytesOfPass = 0;

  protected abstract readonly heap: Heap;
  abstract readonly monitor: MoveMonitor<Threads>;
  private current!: Snapshot<Threads>;
  private allocated = 0;
  /** What the move that is under way has allocated. */
  private unkept = 0;
  private readonly builtFor: { readonly loose: ReadonlySet<number>; readonly facts: string };

  constructor(
    protected readonly subject: Subject,
    protected readonly assumptions: Assumptions,
  ) {
    this.builtFor = { loose: assumptions.loose, facts: this.factsOfStart() };
  }

  /** The same state always gives the same list. */
  abstract moves(): Move[];
  /** Makes a move. It must then be kept or taken back. */
  abstract make(move: Move): Effects;
  /** For a state that has been kept. */
  abstract identify(): Identity;
  abstract describeThread(id: number): ThreadView;
  /** The highest id in a state, and those stacks of its threads that are not on the heap. */
  abstract stacksIn(state: Snapshot<Threads>): { newest: number; tops: (Frame | undefined)[] };
  /** All that keeps objects alive. */
  protected abstract roots(): Value[];

  get situation(): Situation<Threads> {
    return this.monitor.situation;
  }

  /** An estimate of all that the search keeps alive. */
  get bytes(): number {
    return this.bytesOfPass + (this.current?.bytes ?? 0) + this.heap.constants.bytes;
  }

  /** Whether every schedule that is fair on the real kernel is fair here too. */
  get keepsFairness(): boolean {
    return true;
  }

  /** The assumptions may have changed. */
  beginPass(): void {}

  private factsOfStart(): string {
    return [this.assumptions.has("readsInput"), this.assumptions.has("needsKernel")].join();
  }

  /** False once something has been learnt that the machine would have had to start with. */
  get isUpToDate(): boolean {
    return this.builtFor.loose === this.assumptions.loose && this.builtFor.facts === this.factsOfStart();
  }

  /** From here on every change can be undone. */
  protected startSearch(): void {
    this.prefix = this.monitor.effects;
    this.monitor.phase = "search";
    const delta = { changes: [], created: [] };
    this.root = this.current = { parent: undefined, depth: 0, delta, bytes: 0, situation: this.situation };
  }

  /** The answers to a `choose` that is waiting, if one is. Nothing else can happen until it has one. */
  protected answers(): Move[] | undefined {
    const { choice } = this.situation;
    if (choice === null) return undefined;
    const { core, thread, count } = choice;
    if (count > MOST_ANSWERS)
      throw new SearchStopped(`choose(${count}) has more than ${MOST_ANSWERS} answers to try`);
    return Array.from({ length: count }, (_, answer) => ({ kind: "choice", core, thread, answer }));
  }

  protected refuseCrowd(threads: number): void {
    if (threads >= OWN_CORES) throw new SearchStopped(`there are more than ${OWN_CORES - 1} threads at once`);
  }

  /** One move can allocate without end, so the limits cannot wait for the search's next pause. */
  protected spend(bytes: number): void {
    this.allocated += bytes;
    this.unkept += bytes;
    if (this.allocated < BYTES_BETWEEN_LOOKS) return;
    this.allocated = 0;
    const reason = this.subject.objection?.(this.bytes + this.unkept);
    if (reason !== undefined) throw reason;
  }

  lookForGarbageIn(state: Snapshot<Threads>): void {
    this.goTo(state);
    this.assumptions.learnLoose(this.heap.clingingGarbage(this.roots()));
  }

  /** Keeps the move that was just made. */
  keep(): Snapshot<Threads> {
    const { current, situation } = this;
    const delta = this.heap.commit();
    let bytes = SNAPSHOT_BYTES;
    for (const { after } of delta.changes) bytes += bytesOf(after);
    for (const { version } of delta.created) bytes += 2 * bytesOf(version);
    this.current = {
      parent: current,
      depth: current.depth + 1,
      delta,
      bytes: current.bytes + bytes,
      situation,
    };
    this.unkept = -bytes;
    this.spend(bytes);
    return this.current;
  }

  takeBack(): void {
    this.unkept = 0;
    this.heap.rollBack();
    this.monitor.situation = this.current.situation;
  }

  goTo(target: Snapshot<Threads>): void {
    if (target === this.current) return;
    const descent: Snapshot<Threads>[] = [];
    let [from, to] = [this.current, target];
    while (from !== to) {
      if (from.depth >= to.depth) {
        this.heap.undo(from.delta);
        from = from.parent as Snapshot<Threads>;
      } else {
        descent.push(to);
        to = to.parent as Snapshot<Threads>;
      }
    }
    for (let next = descent.pop(); next !== undefined; next = descent.pop()) this.heap.redo(next.delta);
    this.current = target;
    this.monitor.situation = target.situation;
  }
}
