// Watches a counterexample being run again, a step at a time, and writes down what each thread does.
import type { TraceEvent } from "../../../base/trace/events.ts";
import { ThreadModel } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import type { Core } from "../../machine/context.ts";
import type { Machine } from "../../machine/machine.ts";
import type { MachineEvent } from "../../machine/options.ts";
import { userFrames } from "../../machine/traps.ts";
import { type Place, placesOf } from "../../runtime/backtrace.ts";
import type { BuiltinCall } from "../../runtime/observation.ts";
import type { Frame } from "../../runtime/processor.ts";
import { Closure, type GuestObject, type Value } from "../../runtime/values.ts";
import type { Access } from "../model/accesses.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Move, Witness } from "../model/moves.ts";
import { isEndless } from "../search/findings.ts";
import { Names } from "./names.ts";
import type { Note, Row } from "./story.ts";
import { SyscallNarrator } from "./syscall-narrator.ts";

/** A run that long is not read anyway, and its beginning is dropped. */
const MOST_ROWS = 100_000;

/** A built-in or a wrapper counts as part of whatever called it. */
function isInLibrary(top: Frame | undefined): boolean {
  for (let frame = top; frame !== undefined; frame = frame.caller) {
    const { file } = Closure.routine(frame.closure);
    if (file && !file.wrapper && (!file.library || file.name.startsWith("userland/"))) return file.library;
  }
  return false;
}

export class Narrator implements Witness {
  rows: Row[] = [];
  readonly names = new Names();
  readonly calls = new SyscallNarrator(this);
  readonly threadNames = new Map<number, string>();
  /** Where each thread was last seen in its program. */
  readonly places = new Map<number, Place>();
  /** The row and the name of the location, for each access that was told. */
  readonly told = new Map<Access, { row: Row; location: string }>();
  /** The threads that are inside a function which never returns. */
  readonly endless = new Set<number>();
  inCycle = false;
  model = new ThreadModel();
  /** The thread that is taking a step, or that last ran on its core. */
  thread = 0;

  private kernelPlace: Place | undefined;
  private readonly namesakes = new Map<string, number>();
  private inLibrary = false;
  private readonly lastOnCore = new Map<number, number>();
  /** Finishes the notes that need to see what their step did. */
  private pending: (() => void)[] = [];

  private position = 0;
  private moveStart = 0;

  constructor(
    private readonly assumptions: Assumptions,
    private readonly showsKernel: boolean,
  ) {}

  nameOf(thread: number): string {
    return thread < 0 ? `core ${-1 - thread}` : (this.threadNames.get(thread) ?? `thread ${thread}`);
  }

  /** Who acts on a core. An idle core that is in the kernel has a column of its own, under a negative number. */
  private actorOn(core: number): number {
    return this.lastOnCore.get(core) ?? -1 - core;
  }

  /** The row for the present step: the last one, if that is the same thread's on the same line. */
  row(place: Place | undefined = this.places.get(this.thread)): Row {
    const { thread, model, inCycle, position, moveStart } = this;
    const last = this.rows.at(-1);
    const isSameLine = last?.place?.line === place?.line && last?.place?.file === place?.file;
    if (last?.thread === thread && isSameLine && last.inCycle === inCycle) return last;
    if (this.rows.length === MOST_ROWS) this.rows = this.rows.slice(MOST_ROWS / 2);
    const row: Row = { thread, place, model, notes: [], inCycle, position, moveStart, kept: false };
    this.rows.push(row);
    return row;
  }

  say(text: string, notable = false): Note {
    const note = { text, notable };
    this.row().notes.push(note);
    return note;
  }

  settle(): void {
    for (const finish of this.pending.splice(0)) finish();
  }

  /** Tells of the moves that no line of the program makes. */
  beforeMove({ kind, thread, core, answer }: Move, model: ThreadModel, machine: Machine): void {
    this.settle();
    this.position = this.moveStart = machine.position;
    this.model = model;
    this.thread = thread || this.actorOn(core);
    if (kind === "choice") this.say(`choose gives ${answer}`);
    else if (kind === "device")
      this.say(`the ${machine.allDevices[answer ?? 0].constructor.name.toLowerCase()} acts`);
    else if (kind === "slice end") this.say("its time slice ends");
    else if (kind === "time-out" || kind === "spurious wake-up") this.calls.endWait(thread, kind);
    else if (kind === "drain") {
      const [{ object, key, value }] = machine.cores[core].stores;
      const notes = [
        { text: `${this.names.location(object, key)} ← ${this.names.show(value)} reaches memory` },
      ];
      const { inCycle, position, moveStart } = this;
      this.rows.push({ thread, place: undefined, model, notes, inCycle, position, moveStart, kept: true });
    }
  }

  beforeStep(core: Core, model: ThreadModel): void {
    this.settle();
    this.model = model;
    this.position = active.machine.position;
    const running = model.runningOn(core.index);
    if (running !== 0) this.lastOnCore.set(core.index, running);
    this.thread = this.actorOn(core.index);
    const { top } = core.context;
    this.kernelPlace = core.inUserMode ? undefined : placesOf(top, 1)[0];
    if (!core.inUserMode) {
      // A cycle that lies wholly inside the kernel has nothing else to show.
      if (this.inCycle && this.showsKernel) this.row(this.kernelPlace);
      return;
    }
    if (isEndless(top)) this.endless.add(this.thread);
    this.inLibrary = isInLibrary(top);
    this.calls.returned(this.thread);
    const [place] = placesOf(userFrames(top), 1);
    if (place !== undefined) this.places.set(this.thread, place);
    if (this.inCycle) this.row();
  }

  named(value: Value, name: string): void {
    if (active.core.inUserMode) this.names.declare(value, name);
  }

  /** The kernel's own accesses matter only where they race. */
  private tell(
    accesses: readonly Access[],
    location: () => string,
    text: (location: string) => string,
  ): Note | undefined {
    if (accesses.some(({ inKernel, label }) => inKernel && !this.assumptions.racy.has(label)))
      return undefined;
    const [row, name] = [this.row(this.kernelPlace), location()];
    const inLibrary = this.inLibrary && !accesses.some(({ label }) => this.assumptions.racy.has(label));
    const note: Note = { text: text(name), accesses, inLibrary };
    row.notes.push(note);
    for (const access of accesses) this.told.set(access, { row, location: name });
    return note;
  }

  /** A store can be more than one access, of which only the first is told. */
  toldOf(access: Access): { row: Row; location: string } | undefined {
    return (
      this.told.get(access) ??
      [...this.told].find(([{ step, thread }]) => step === access.step && thread === access.thread)?.[1]
    );
  }

  accessed(access: Access, object: object, key: PropertyKey, value: Value, buffered: boolean): void {
    const { names } = this;
    if (access.inKernel && !access.writes) names.noteOrigin(value, object, key);
    const arrow = access.writes ? "←" : "is";
    const where = buffered ? (access.writes ? " (buffered)" : " (from its buffer)") : "";
    const note = this.tell(
      [access],
      () => names.location(object, key),
      (location) => `${location} ${arrow} ${names.show(value)}${where}`,
    );
    // Reading `queue` only to find the object called `queue` tells nobody anything.
    if (
      note &&
      !access.writes &&
      typeof value === "object" &&
      note.text.endsWith(` is ${this.told.get(access)?.location}`)
    )
      note.text = "";
  }

  calledBuiltin({ name, self, values }: BuiltinCall, accesses: readonly Access[]): void {
    const { names } = this;
    const [{ object, writes }] = accesses;
    const isMethod = self === object || (ArrayBuffer.isView(self) && self.buffer === object);
    const subject = isMethod ? (self as object) : object;
    const shown = values
      .slice(0, 3)
      .map((value) => (isMethod ? names.show(value) : ""))
      .join(", ");
    const text = (location: string): string =>
      isMethod ? `${location}.${name}(${shown})` : `${writes ? "changes" : "reads"} ${location}`;
    const note = this.tell(accesses, () => names.of(subject), text);
    if (note === undefined || !writes) return;
    this.pending.push(() => {
      const elements = names.showElements(subject);
      if (elements !== "") note.text += ` → ${elements}`;
    });
  }

  usedAtomic(name: string, word: Value): void {
    const { inUserMode } = active.core;
    if (!inUserMode && !this.showsKernel) return;
    if (name === "fence") {
      this.say("fence");
      return;
    }
    const { names, inLibrary } = this;
    const read = (): string => names.show((word as GuestObject | undefined)?.value);
    const [location, before] = [
      inUserMode ? (names.find(word) ?? "an Atomic") : names.of(word as object),
      read(),
    ];
    const instruction = inUserMode ? "" : `${name}: `;
    const note: Note = { text: `${instruction}${location} is ${before}`, minor: true };
    this.row(inUserMode ? undefined : this.kernelPlace).notes.push(note);
    this.pending.push(() => {
      if (read() === before) return;
      // A flag is nearly always a lock, whose comings and goings a folded row can do without.
      note.text = `${instruction}${location}${inUserMode ? ":" : ""} ${before} → ${read()}`;
      note.minor = !inUserMode || inLibrary || typeof (word as GuestObject).value === "boolean";
    });
  }

  noticed(event: MachineEvent): void {
    if (event.kind === "system call") this.calls.called(event.name, event.values);
    else if (event.kind === "progress") this.say("makes progress");
  }

  traced(event: TraceEvent, before: ThreadModel): void {
    this.model = before;
    if (event.kind === "spawn") {
      // Threads that share a name are numbered from the second on.
      const count = (this.namesakes.get(event.name) ?? 0) + 1;
      this.namesakes.set(event.name, count);
      this.threadNames.set(event.thread, count === 1 ? event.name : `${event.name}#${count}`);
    }
    if (event.kind === "run") this.lastOnCore.set(active.core.index, event.thread);
    if (event.kind === "idle") this.lastOnCore.delete(active.core.index);
    this.calls.traced(event);
  }
}
