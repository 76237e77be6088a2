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

/** What the search can find out. None is assumed at first. */
export type Fact =
  /** So the clock is part of the state. */
  | "readsClock"
  | "readsInput"
  /** On the real kernel, so that a thread can end between any two of its accesses. */
  | "kills"
  | "quiesces"
  /** The program does something that the specification leaves out, so the real kernel must be searched. */
  | "needsKernel"
  /** The reason for that: a bug that was found on the specification did not happen on the kernel. */
  | "diverged"
  /** The kernel is one whose calls the checker knows. This is found before the search. */
  | "knowsKernel"
  /** It is the first release's, which lacks the newer calls. */
  | "firstKernel"
  /** These go with a family of threads, or with a lock. */
  | `${"distinct" | "victim" | "returns" | "resultUsed" | "polled" | "signalling"} ${string}`
  /** These are only in saved counterexamples. See `version-1.ts`. */
  | "version 1"
  | "plainLocking"
  | "alwaysEnds"
  | "guardedSignals"
  | "flatSections";

/** Assumptions as plain data. */
export interface AssumptionsRecord {
  readonly written: Label[];
  readonly racy: Label[];
  readonly watched?: Label[];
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
  /** Read by an invariant, which is therefore tested after each write to one of these. */
  private readonly watched = new Set<Label>();
  private readonly facts = new Set<string>();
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

  isWatched(label: Label): boolean {
    return this.watched.size > 0 && [...this.watched].some((other) => overlap(label, other));
  }

  learnWatched(label: Label): void {
    if (!this.watched.has(label)) this.outdated = true;
    this.watched.add(label);
  }

  has(fact: Fact): boolean {
    return this.facts.has(fact);
  }

  learn(fact: Fact): void {
    if (!this.facts.has(fact)) this.outdated = true;
    this.facts.add(fact);
  }

  /** For a fact that nothing has relied on by itself. */
  note(fact: Fact): void {
    this.facts.add(fact);
  }

  learnLoose(numbers: readonly number[]): void {
    if (numbers.length === 0) return;
    this.loose = new Set([...this.loose, ...numbers]);
    this.outdated = true;
  }

  toRecord(): AssumptionsRecord {
    const { written, racy, watched, loose, facts } = this;
    return {
      written: [...written],
      racy: [...racy],
      watched: [...watched],
      loose: [...loose],
      facts: [...facts],
    };
  }

  static from({ written, racy, watched, loose, facts }: AssumptionsRecord): Assumptions {
    return Object.assign(new Assumptions(), {
      written: new Set(written),
      racy: new Set(racy),
      watched: new Set(watched),
      loose: new Set(loose),
      facts: new Set(facts),
    });
  }

  copy(): Assumptions {
    return Assumptions.from(this.toRecord());
  }

  /** What was assumed constant stays so, since the machine's start may have relied on it. */
  beginPass(): void {
    this.outdated = false;
    for (const label of this.assumedConstant) if (this.isWritten(label)) this.assumedConstant.delete(label);
  }
}
