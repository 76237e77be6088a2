// How the checker lets any ready thread take the next step, whatever its priority: it boots a machine with
// a core for every thread, and chooses among the cores. Every function here needs the kernel lock.
import { bootParameters, coreIndex } from "sojourn:hardware";
import { cores, currentThread } from "../core.ts";
import { insertSorted } from "../sorted.ts";
import { type Thread, threads } from "../thread.ts";
import { FifoPolicy } from "./fifo.ts";

export const { ownCores, visibleCores } = bootParameters();

/** The order of the ready threads means nothing here, so it is by id, and never tells two states apart. */
export class OwnCorePolicy extends FifoPolicy {
  override add(thread: Thread): void {
    insertSorted(this.ready, thread, (other) => other.id < thread.id);
  }
}

/** Records the core that a program wants a thread on, and works out the one that it is really bound to. */
export function pin(thread: Thread, wanted: number | null): void {
  thread.wantedCpu = wanted;
  if (!ownCores) thread.cpu = wanted;
  else if (thread.cpu === null) {
    // Core 0 is left to the devices.
    const taken = [...threads.values()].map(({ cpu }) => cpu);
    let cpu = 1 + ((thread.id - 1) % (cores.length - 1));
    while (taken.includes(cpu) && taken.length < cores.length - 1) cpu = 1 + (cpu % (cores.length - 1));
    thread.cpu = cpu;
  }
}

/** The core that the caller is on, as far as programs know. Null means that it could be any. */
export function visibleCpu(): number | null {
  return ownCores ? currentThread().wantedCpu : coreIndex();
}
