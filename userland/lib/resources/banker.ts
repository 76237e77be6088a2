// Avoidance by Dijkstra's banker's algorithm: a request waits unless the state after it would be safe.
import { Allocator, type AllocatorState, type ResourceClient } from "./allocator.ts";
import { testSafety } from "./reduction.ts";
import { supposeGranted } from "./request.ts";
import type { Vector } from "./vectors.ts";

export class Banker extends Allocator<Vector> {
  /**
   * `claim` is the most that the client will hold at once. EINVAL if it is above the total. A newcomer leaves a
   * safe state safe: it holds nothing, so it can go last.
   */
  open(name: string, claim: Vector): ResourceClient {
    return this.admit(name, this.toVector(claim));
  }

  protected objection(state: AllocatorState, process: number, request: Vector): string | null {
    const { safe, stuck } = testSafety(supposeGranted(state, process, request));
    return safe
      ? null
      : `unsafe, as ${stuck.map((row) => state.names[row]).join(" and ")} might never finish`;
  }
}
