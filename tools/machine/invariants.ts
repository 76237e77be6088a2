// A program's invariants: tests that the machine runs between two steps, while every thread stands still.
import { type Execution, execute, Failure, pushCall, unwindToBarrier } from "../runtime/execution.ts";
import { cpu, suspend } from "../runtime/processor.ts";
import type { Value } from "../runtime/values.ts";
import { active } from "./active.ts";
import type { AddressSpace } from "./context.ts";

const LONGEST_TEST = 10_000_000;

/** The failure of the first test that throws. No guest code may be on the host's stack. It takes no time. */
export function testInvariants(space: AddressSpace | undefined): Failure | undefined {
  const tests = (space?.invariants.value ?? []) as readonly Value[];
  if (tests.length === 0) return undefined;
  const { machine } = active;
  const { budget, forfeited, isEnding, watching } = cpu;
  const unmute = cpu.stepper?.mute();
  machine.beginTest();
  try {
    for (const test of tests) {
      const execution: Execution = { top: undefined, result: undefined };
      pushCall(execution, test);
      // A built-in that allocates much ends a burst early, so one burst may not do.
      for (let left = LONGEST_TEST; execution.top !== undefined; left = cpu.forfeited) {
        if (left <= 0)
          return new Failure(`Error: an invariant took over ${LONGEST_TEST} steps. It may not wait`);
        cpu.budget = left;
        cpu.forfeited = 0;
        execute(execution);
      }
      if (execution.result instanceof Failure) return Object.assign(execution.result, { inInvariant: true });
    }
    return undefined;
  } finally {
    unmute?.();
    machine.isTesting = false;
    Object.assign(cpu, { budget, forfeited, isEnding, watching });
  }
}

/** Adds `test`, if there is one, and tests them all. A failure ends the thread, and nothing can catch it. */
export function addInvariant(test: Value): Value {
  refuseInInvariant("state another invariant");
  const { space } = active.core.context;
  if (space === undefined || (test === undefined && space.invariants.value === undefined)) return undefined;
  if (test !== undefined) {
    cpu.observer?.willChange(space.invariants, "values");
    space.invariants.value = [...((space.invariants.value ?? []) as Value[]), test];
  }
  active.machine.notice({ kind: "invariant" });
  return suspend((execution) => {
    const failure = testInvariants(space);
    if (failure === undefined) return "continue";
    unwindToBarrier(execution);
    execution.result = failure;
    return "continue";
  });
}

export function refuseInInvariant(what: string): void {
  if (active.machine.isTesting) throw new TypeError(`an invariant may only read, and cannot ${what}`);
}
