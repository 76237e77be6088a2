// Finds the ready threads that could get a core. Every function here needs the kernel lock.
//
// The policy keeps all ready threads in one list. Of those that are pinned to the same core only the first
// matters, so this file counts how many are pinned where, and stops looking once it has seen each first one.
import { bootParameters } from "sojourn:hardware";
import type { Thread } from "../thread.ts";
import type { Policy } from "./policy.ts";

/** The ready threads that are pinned, by core. */
const pinnedTo = new Array<number>(bootParameters().cores).fill(0);
/** How many cores have any. */
let coresWithPinned = 0;
let unpinned = 0;

/** `change` is 1 for a thread that has become ready, and -1 for one that no longer is. */
export function countReady({ cpu }: Thread, change: 1 | -1): void {
  if (cpu === null) unpinned += change;
  else {
    const before = pinnedTo[cpu];
    pinnedTo[cpu] = before + change;
    if (before === 0 || before + change === 0) coresWithPinned += change;
  }
}

/** The first ready thread that may run on the core `index`. */
export function firstFor({ ready }: Policy, index: number): Thread | null {
  if (coresWithPinned === 0) return ready[0] ?? null;
  if (unpinned === 0 && pinnedTo[index] === 0) return null;
  for (const thread of ready) {
    const { cpu } = thread;
    if (cpu === null || cpu === index) return thread;
  }
  return null;
}

/** The first thread that is pinned to each core, in the policy's order, as far as the first that is not pinned. */
export function contenders({ ready }: Policy): Thread[] {
  const found: Thread[] = [];
  const coresSeen: number[] = [];
  let unseen = coresWithPinned + (unpinned > 0 ? 1 : 0);
  for (const thread of ready) {
    const { cpu } = thread;
    if (cpu !== null && coresSeen.includes(cpu)) continue;
    found.push(thread);
    if (cpu === null || --unseen === 0) break;
    coresSeen.push(cpu);
  }
  return found;
}
