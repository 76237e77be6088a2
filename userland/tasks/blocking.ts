// Blocking terms: how long less urgent tasks can hold up more urgent ones, under each protocol.
import { type Protocol, type Section, sum, type Task, toMs } from "./task.ts";

export interface Term {
  /** Null if there is no bound. */
  readonly ticks: number | null;
  /** Where the number comes from, or why there is none. */
  readonly reason: string;
}

interface Culprit extends Section {
  readonly task: string;
}

function sectionsOf(tasks: readonly Task[]): Culprit[] {
  return tasks.flatMap(({ name, sections }) => sections.map((section) => ({ ...section, task: name })));
}

export function locksOf(tasks: readonly Task[]): Set<string> {
  return new Set(tasks.flatMap(({ sections }) => sections.map(({ lock }) => lock)));
}

/** `locks`, and those that their holders can be waiting for: whoever waits for Q in `Q(V(1))` waits for V too. */
export function withNested(locks: ReadonlySet<string>, tasks: readonly Task[]): Set<string> {
  const reached = new Set(locks);
  const nested = sectionsOf(tasks).filter(({ outer }) => outer.length > 0);
  for (let before = -1; before < reached.size; ) {
    before = reached.size;
    for (const { lock, outer } of nested) if (outer.some((held) => reached.has(held))) reached.add(lock);
  }
  return reached;
}

/** The locks that lie on a cycle of nesting, if more than one task has a part in that cycle. */
export function locksOnCycles(tasks: readonly Task[]): Set<string> {
  const nested = sectionsOf(tasks).filter(({ outer }) => outer.length > 0);
  const reach = new Map([...locksOf(tasks)].map((lock) => [lock, withNested(new Set([lock]), tasks)]));
  const onCycles = new Set<string>();
  for (const [start, reached] of reach) {
    const isOnCycle = (lock: string): boolean => reached.has(lock) && reach.get(lock)?.has(start) === true;
    const links = nested.filter(({ lock, outer }) => isOnCycle(lock) && outer.some(isOnCycle));
    if (links.some(({ task }) => task !== links[0].task)) onCycles.add(start);
  }
  return onCycles;
}

/** The longest section in each group. */
function longestBy(sections: readonly Culprit[], groupOf: (section: Culprit) => string): Culprit[] {
  const longest = new Map<string, Culprit>();
  for (const section of sections)
    if (section.length > (longest.get(groupOf(section))?.length ?? 0)) longest.set(groupOf(section), section);
  return [...longest.values()];
}

function termOf(sections: readonly Culprit[]): Term {
  const parts = sections.map(({ task, lock, length }) => `${task}'s ${lock}(${toMs(length)})`);
  return { ticks: sum(sections.map(({ length }) => length)), reason: parts.join(" + ") };
}

/** The sections of `lower` tasks that `task` can come to wait for. */
export function awaitedSections(task: Task, lower: readonly Task[], all: readonly Task[]): Culprit[] {
  const locks = withNested(locksOf([task]), all);
  return sectionsOf(lower).filter(({ lock }) => locks.has(lock));
}

/** How long `lower` tasks can run while some `urgent` one has work to do. They must have begun a section before. */
export function blockingTerm(
  urgent: readonly Task[],
  lower: readonly Task[],
  protocol: Exclude<Protocol, "none">,
): Term {
  const locks = protocol === "inherit" ? withNested(locksOf(urgent), lower) : locksOf(urgent);
  const sections = sectionsOf(lower).filter(({ lock }) => locks.has(lock));
  // A ceiling lets only one of them be in such a section at a time.
  if (protocol !== "inherit") return termOf(longestBy(sections, () => ""));
  // Inheritance allows one section for each task, and also only one for each lock.
  const [byTask, byLock] = [
    longestBy(sections, ({ task }) => task),
    longestBy(sections, ({ lock }) => lock),
  ].map(termOf);
  return Number(byLock.ticks) < Number(byTask.ticks) ? byLock : byTask;
}
