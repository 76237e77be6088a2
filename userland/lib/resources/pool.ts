// A greedy allocator: it grants whatever is free, so its clients can deadlock. It can say which of them have.
import { Allocator, type ResourceClient } from "./allocator.ts";
import { detectDeadlock } from "./reduction.ts";
import type { Vector } from "./vectors.ts";

export class ResourcePool extends Allocator<Vector> {
  /** A client declares nothing. Its claim is the total. */
  open(name: string): ResourceClient {
    return this.admit(name);
  }

  /** The names of the clients that are deadlocked now. Closing one of them takes its resources away. */
  deadlocked(): string[] {
    const state = this.state();
    return detectDeadlock(state).deadlocked.map((row) => state.names[row]);
  }

  protected objection(): null {
    return null;
  }
}
