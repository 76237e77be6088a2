// For `--inversions`: whether a state is an unbounded priority inversion.
import type { TraceEvent } from "../../../base/trace/events.ts";
import type { ThreadModel, ThreadState } from "../../../base/trace/thread-model.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Inversion } from "./moves.ts";

/**
 * The semaphores that seem to be used as locks, by serial number, each with the thread that has taken it or 0.
 * One is taken for a lock if it starts at 1, until some schedule shows a thread posting it that did not take it.
 */
export type Holders = ReadonlyMap<number, number>;

export function holdersAfter(holders: Holders, event: TraceEvent, assumptions: Assumptions): Holders {
  if (event.kind === "create") return event.value === 1 ? new Map(holders).set(event.object, 0) : holders;
  if (event.kind === "exit") {
    for (const [object, holder] of holders)
      if (holder === event.thread) assumptions.learn(`signalling ${object}`);
  }
  if ((event.kind !== "take" && event.kind !== "post") || !holders.has(event.object)) return holders;
  if (event.kind === "post" && holders.get(event.object) !== event.thread)
    assumptions.learn(`signalling ${event.object}`);
  return new Map(holders).set(event.object, event.kind === "take" ? event.thread : 0);
}

/** Every core must have settled on its thread. */
export function findInversion(
  model: ThreadModel,
  holders: Holders,
  cores: number,
  assumptions: Assumptions,
): Inversion | undefined {
  const holderFor = ({ wait }: ThreadState): ThreadState | undefined => {
    if (wait?.on === "mutex") return model.ownerOf(wait.object);
    if (wait?.on !== "semaphore" || assumptions.has(`signalling ${wait.object}`)) return undefined;
    return model.threads.get(holders.get(wait.object) ?? 0);
  };
  for (const waiter of model.threads.values()) {
    const locks: number[] = [];
    let holder: ThreadState | undefined = waiter;
    for (; holder?.wait && !locks.includes(holder.wait.object); holder = holderFor(holder))
      locks.push(holder.wait.object);
    if (holder === waiter || holder?.state !== "ready") continue;
    const usable = holder.cpu === null ? Array.from({ length: cores }, (_, core) => core) : [holder.cpu];
    const running = usable.map((core) => model.threads.get(model.runningOn(core)));
    if (running.includes(undefined)) continue;
    const rivals = running
      .filter((other) => other && model.isMoreUrgent(waiter, other))
      .map((other) => other?.id ?? 0);
    if (rivals.length > 0) return { waiter: waiter.id, holder: holder.id, rivals, locks };
  }
  return undefined;
}
