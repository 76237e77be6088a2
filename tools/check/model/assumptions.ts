// What the search may still assume about a program.
//
// The reductions rest on assumptions, such as "nothing ever writes `limit`". The search begins with all of
// them, and watches for the step that proves one wrong. Up to that step the assumption held, so the step is
// always found. The search then starts again without it. Only a pass that learns nothing gives a verdict of ok.

/** Stands for all locations of one name, in whatever object, so that it means the same in every schedule. */
export type Label = string;

/** In front of the label of an access that the kernel makes. */
export const KERNEL = "kernel ";
/** The label of a built-in's access to a whole ordinary object. The label of one property starts with a dot too. */
export const ANY_PROPERTY = ".*";

const FACTS = [
  "readsClock",
  "readsInput",
  "kills",
  "plainLocking",
  "alwaysEnds",
  "guardedSignals",
  "flatSections",
] as const;

/** Assumptions as plain data. `facts` names those that hold. */
export interface AssumptionsRecord {
  readonly written: Label[];
  readonly racy: Label[];
  readonly loose: number[];
  readonly facts: string[];
}

function overlap(left: Label, right: Label): boolean {
  const covers = (wide: Label, narrow: Label): boolean =>
    wide.endsWith(ANY_PROPERTY) && narrow.startsWith(wide.slice(0, -1));
  return left === right || covers(left, right) || covers(right, left);
}

export class Assumptions {
  /** Written after some other step could have seen the object. */
  private readonly written = new Set<Label>();
  /** Part of a race. An access to one of these is a point at which threads are switched. */
  readonly racy = new Set<Label>();
  /** The program reads the clock, so the clock is part of the state. */
  readsClock = false;
  readsInput = false;
  /** A thread can be killed between any two of its accesses. */
  kills = false;
  /** The program uses locks only in ways that cannot tell whether a thread waits or has yet to ask. */
  plainLocking = true;
  /** No state can come again. */
  alwaysEnds = true;
  /** Each condition variable is only ever waited on and signalled under one mutex. */
  guardedSignals = true;
  /** The next thing that a thread does after taking a mutex is never one that could make it wait for another. */
  flatSections = true;

  /** Objects that must not be in the base of the heap, since they become garbage and keep more alive. */
  loose: ReadonlySet<number> = new Set();

  /** Set when this pass has relied on something that is false. */
  outdated = false;
  private readonly assumedConstant = new Set<Label>();

  /** True if no write to `label` is known. The caller then relies on that. */
  assumeConstant(label: Label): boolean {
    if (this.assumedConstant.has(label)) return true;
    if (this.isWritten(label)) return false;
    this.assumedConstant.add(label);
    return true;
  }

  isWritten(label: Label): boolean {
    return this.written.has(label) || [...this.written].some((other) => overlap(label, other));
  }

  learnWritten(label: Label): void {
    if (this.written.has(label)) return;
    this.written.add(label);
    for (const other of this.assumedConstant) if (overlap(label, other)) this.outdated = true;
  }

  learnRacy(label: Label): void {
    if (!this.racy.has(label)) this.outdated = true;
    this.racy.add(label);
  }

  learn(fact: (typeof FACTS)[number], value: boolean): void {
    if (this[fact] !== value) this.outdated = true;
    this[fact] = value;
  }

  learnLoose(numbers: readonly number[]): void {
    if (numbers.length === 0) return;
    this.loose = new Set([...this.loose, ...numbers]);
    this.outdated = true;
  }

  toRecord(): AssumptionsRecord {
    const facts = FACTS.filter((fact) => this[fact]);
    return { written: [...this.written], racy: [...this.racy], loose: [...this.loose], facts };
  }

  static from({ written, racy, loose, facts }: AssumptionsRecord): Assumptions {
    const sets = { written: new Set(written), racy: new Set(racy), loose: new Set(loose) };
    return Object.assign(
      new Assumptions(),
      sets,
      Object.fromEntries(FACTS.map((fact) => [fact, facts.includes(fact)])),
    );
  }

  copy(): Assumptions {
    const sets = { written: new Set(this.written), racy: new Set(this.racy), assumedConstant: new Set() };
    return Object.assign(new Assumptions(), this, sets);
  }

  beginPass(): void {
    this.outdated = false;
    this.assumedConstant.clear();
  }
}
