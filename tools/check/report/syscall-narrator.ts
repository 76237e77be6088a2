// Tells system calls in the program's terms, from the call itself and the events that the kernel traces for it.
import type { TraceEvent } from "../../../base/trace/events.ts";
import type { Wait } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import { unsealed } from "../../machine/context.ts";
import type { Value } from "../../runtime/values.ts";
import type { Narrator } from "./narrator.ts";
import type { Note, Row } from "./story.ts";

interface Call {
  readonly name: Value;
  readonly values: readonly Value[];
  /** What it will say unless an event has more to tell. */
  readonly note: Note;
}

/** A signal or an unpark that woke nobody. */
export interface LostWake {
  /** The condition variable's serial number, or the thread that was to be unparked. */
  readonly on: "cond" | "park";
  readonly target: number;
  readonly row: Row;
  readonly note: Note;
}

/** The end of a wait on a condition variable. */
export interface Waking {
  readonly row: Row;
  readonly spurious: boolean;
  /** The first other thread to take the mutex before the woken one did. */
  overtakenAt: Row | undefined;
  /** Until the woken thread has it again. */
  mutex: number | undefined;
}

export class SyscallNarrator {
  lostWakes: LostWake[] = [];
  readonly wakings = new Map<number, Waking>();
  /** The row in which each thread last blocked. */
  readonly blockedAt = new Map<number, Row>();
  private readonly calls = new Map<number, Call>();
  readonly objectNames = new Map<number, string>();
  private readonly unprompted = new Set<number>();
  private readonly announced = new Set<number>();

  constructor(private readonly narrator: Narrator) {}

  objectName(serialNumber: number): string {
    return this.objectNames.get(serialNumber) ?? `lock ${serialNumber}`;
  }

  /** Follows a thread's name in a sentence. */
  describeWait({ on, object, thread }: Wait): string {
    const { narrator } = this;
    const view = narrator.model.threads.get(thread);
    const owner = narrator.model.holds.get(object)?.thread;
    if (on === "mutex")
      return `waits for ${this.objectName(object)}${owner ? `, held by ${narrator.nameOf(owner)}` : ""}`;
    if (on === "cond" || on === "semaphore") return `waits on ${this.objectName(object)}`;
    if (on === "join") return `waits for ${narrator.nameOf(view?.joins ?? 0)} to end`;
    return on === "park" ? "parks" : on === "sleep" ? "sleeps" : `waits on a ${on}`;
  }

  /** The serial number of the kernel object behind a handle, whose name is noted on the way. */
  private identify(handle: Value): number {
    const object = unsealed(handle);
    if (object === undefined) return 0;
    const serialNumber = active.machine.trace.serialNumber(object);
    const { name, kind } = object as { name?: Value; kind?: Value };
    if (!this.objectNames.has(serialNumber)) {
      const given = typeof name === "string" ? name : this.narrator.names.find(handle);
      this.objectNames.set(serialNumber, given ?? `${String(kind)} #${serialNumber}`);
    }
    return serialNumber;
  }

  private firstWords(name: Value, values: readonly Value[], subject: string): string {
    const { narrator } = this;
    switch (name) {
      case "mutexTryLock":
        return `fails to get ${subject}`;
      case "condSignal":
      case "condBroadcast":
        return `signals ${subject}, but nobody waits`;
      case "semaphoreWait":
        return values[1] === Number.POSITIVE_INFINITY ? `takes from ${subject}` : `tries ${subject}`;
      case "semaphorePost":
        return `posts ${subject}`;
      case "unpark": {
        const target = narrator.nameOf(values[0] as number);
        return this.announced.has(values[0] as number)
          ? `unparks ${target} early`
          : `${target} is not parked: lost`;
      }
      case "park":
        return "park returns at once";
      case "setpark":
        return "announces its park";
      case "sleep":
      case "yield":
        return narrator.inCycle ? `${name}s` : "";
      case "exit":
        return `exits with status ${String(values[0])}`;
      case "write": {
        const text = narrator.names.show(String(values[1]).trimEnd());
        return values[0] === 1 || values[0] === 2
          ? `prints ${text}`
          : `writes ${text} to descriptor ${String(values[0])}`;
      }
      default:
        return "";
    }
  }

  called(name: Value, values: readonly Value[]): void {
    const { narrator } = this;
    const [subject] = values.map((value) => this.identify(value));
    const note = narrator.say(this.firstWords(name, values, this.objectName(subject)));
    const row = narrator.row();
    this.calls.set(narrator.thread, { name, values, note });
    if (name === "setpark") this.announced.add(narrator.thread);
    if (name === "park") this.announced.delete(narrator.thread);
    if (name === "condSignal" || name === "condBroadcast")
      this.lostWakes.push({ on: "cond", target: subject, row, note });
    if (name === "unpark" && !this.announced.has(values[0] as number)) {
      this.lostWakes.push({ on: "park", target: values[0] as number, row, note });
    }
  }

  returned(thread: number): void {
    this.calls.delete(thread);
  }

  endWait(thread: number, kind: "time-out" | "spurious wake-up"): void {
    const { narrator } = this;
    const isSleep = narrator.model.threads.get(thread)?.wait?.on === "sleep";
    narrator.say(
      isSleep ? "its sleep ends" : kind === "time-out" ? "times out" : "wakes, though nobody signalled",
      !isSleep,
    );
    if (kind !== "time-out") this.noteWaking(thread, true);
    this.unprompted.add(thread);
  }

  private noteWaking(thread: number, spurious: boolean): void {
    const mutex = this.identify(this.calls.get(thread)?.values[1]);
    this.wakings.set(thread, { row: this.narrator.row(), spurious, overtakenAt: undefined, mutex });
  }

  private woke(thread: number, call: Call | undefined): void {
    const { narrator } = this;
    const wait = narrator.model.threads.get(thread)?.wait;
    // A wait that the choice port ended has been told already.
    if (!wait || this.unprompted.delete(thread)) return;
    if (wait.on === "cond") this.noteWaking(thread, false);
    const lost = this.lostWakes.find(({ note }) => note === call?.note);
    this.lostWakes = this.lostWakes.filter((other) => other !== lost);
    if (lost) lost.note.text = lost.on === "cond" ? `signals ${this.objectName(lost.target)}` : "";
    narrator.say(`wakes ${narrator.nameOf(thread)}`);
  }

  private started(name: string): void {
    const earlier = this.narrator.row().notes.findLast(({ text, accesses }) => text !== "" && !accesses);
    if (earlier?.text.startsWith("starts ")) earlier.text += `, ${name.replace(/^thread (?=\d+$)/, "")}`;
    else this.narrator.say(`starts ${name}`);
  }

  private acquired(thread: number, lock: number): void {
    for (const [woken, waking] of this.wakings) {
      if (waking.mutex !== lock) continue;
      if (woken === thread) waking.mutex = undefined;
      else waking.overtakenAt ??= this.narrator.row();
    }
  }

  traced(event: TraceEvent): void {
    const { narrator } = this;
    // A core that has switched threads is already running the new one's kernel code.
    if (event.kind === "run") narrator.thread = event.thread;
    const call = this.calls.get(narrator.thread);
    switch (event.kind) {
      case "spawn":
        if (narrator.thread > 0) this.started(narrator.nameOf(event.thread));
        break;
      case "ready":
        this.woke(event.thread, call);
        break;
      case "acquire":
        if (call?.name === "mutexTryLock") call.note.text = "";
        narrator.say(`locks ${this.objectName(event.lock)}${call?.name === "condWait" ? " again" : ""}`);
        this.acquired(event.thread, event.lock);
        break;
      case "release":
        // What a thread does after the critical section in which it woke has nothing to do with that waking.
        if (this.wakings.get(event.thread)?.mutex === undefined) this.wakings.delete(event.thread);
        if (event.thread !== narrator.thread) break;
        // Outside a system call it is the kernel that lets go, for a thread that has ended.
        if (call === undefined) narrator.say(`still holds ${this.objectName(event.lock)}`, true);
        else if (call.name !== "exit") narrator.say(`unlocks ${this.objectName(event.lock)}`);
        break;
      case "block":
        if (call) call.note.text = "";
        narrator.say(this.describeWait(event), event.on !== "join");
        this.blockedAt.set(event.thread, narrator.row());
        break;
      case "exit":
        narrator.say(event.thread === narrator.thread ? "ends" : `kills ${narrator.nameOf(event.thread)}`);
        break;
    }
  }
}
