// Avoidance for resources with one instance each. A claim edge leads from a client to each resource that it may
// still ask for. A grant turns that edge round, and waits if this would close a cycle.
import { SysError } from "../syscall.ts";
import { Allocator, type AllocatorOptions, type AllocatorState, type ResourceClient } from "./allocator.ts";
import { findResourceCycle } from "./cycles.ts";
import { supposeGranted } from "./request.ts";
import type { Vector } from "./vectors.ts";

/** One resource, or several, by name. */
type Names = string | readonly string[];

export class ClaimGraph extends Allocator<Names> {
  readonly #resources: readonly string[];

  constructor(resources: readonly string[], options?: AllocatorOptions) {
    if (!Array.isArray(resources) || resources.length === 0 || new Set(resources).size < resources.length)
      throw new SysError("EINVAL", 'the resources must be a list of different names, as in ["disk", "tape"]');
    super(Array(resources.length).fill(1), options);
    this.#resources = [...resources];
  }

  /** `claim` names every resource that the client may ask for. */
  open(name: string, claim: Names): ResourceClient<Names> {
    return this.admit(name, this.toVector(claim));
  }

  protected objection(state: AllocatorState, process: number, request: Vector): string | null {
    const { allocation, need } = supposeGranted(state, process, request);
    const cycle = findResourceCycle(allocation, need, state.names, this.#resources);
    return cycle.length === 0 ? null : `it would close the cycle ${[...cycle, cycle[0]].join(" -> ")}`;
  }

  protected override toVector(amount: Names): Vector {
    const names = [amount].flat();
    for (const name of names) {
      if (!this.#resources.includes(name))
        throw new SysError("EINVAL", `there is no resource "${name}", only ${this.#resources.join(", ")}`);
    }
    return this.#resources.map((resource) => (names.includes(resource) ? 1 : 0));
  }

  protected override describe(amount: Vector): string {
    return this.#resources.filter((_, type) => amount[type] > 0).join(" and ") || "nothing";
  }
}
