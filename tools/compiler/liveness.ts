// Which registers still matter at each site. The checker ignores the others, so that two states which
// differ only in a value that will never be read again count as one.
import type { Instruction, Operand } from "./ir.ts";

/** What liveness needs to know of a site. */
export interface Flow {
  readonly instructions: readonly Instruction[];
  /** Read after them, by the block's exit. */
  readonly exitValue: Operand | undefined;
  readonly successors: readonly number[];
  readonly handler: number;
  readonly exception: number;
}

function bit(operand: Operand | undefined): bigint {
  return typeof operand === "number" && operand >= 0 ? 1n << BigInt(operand) : 0n;
}

/** For each site, the registers that may be read before they are written, as a hexadecimal mask. */
export function liveRegisters(flows: readonly Flow[]): string {
  const live = flows.map(() => 0n);
  for (let changed = true; changed; ) {
    changed = false;
    for (let site = flows.length - 1; site >= 0; site--) {
      const { instructions, exitValue, successors, handler, exception } = flows[site];
      let mask = successors.reduce((sum, next) => sum | live[next], bit(exitValue));
      if (handler >= 0) mask |= live[handler] & ~bit(exception);
      for (const { target, inputs } of instructions.toReversed()) {
        mask = inputs.reduce<bigint>((sum, input) => sum | bit(input), mask & ~bit(target));
      }
      if (handler >= 0) mask |= live[handler] & ~bit(exception);
      changed ||= mask !== live[site];
      live[site] = mask;
    }
  }
  return live.map((mask) => mask.toString(16)).join();
}
