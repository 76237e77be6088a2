import { describe, expect, test } from "vitest";
import { runSource } from "../../support/machine.ts";
import { appending, editedKernel } from "../programs.ts";
import { Model } from "./model.ts";
import { WORKLOAD } from "./workload.ts";

/** For each number of cores. A longer search: STRESS_SEEDS=100 npx vitest run invariants */
const SEEDS = Number(process.env.STRESS_SEEDS ?? 1);

function watch(cores, seed, kernel) {
  const model = new Model(cores);
  const quantum = [10, 2, 0.5][seed % 3];
  const report = runSource(WORKLOAD, { cores, seed, quantum, kernel, onEvent: (event) => model.add(event) });
  return { model, report };
}

describe("under a random load", () => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8])("the invariants hold throughout with --cores %i", (cores) => {
    for (let seed = 1000 * cores; seed < 1000 * cores + SEEDS; seed++) {
      const { model, report } = watch(cores, seed);
      expect(model.violation, `seed ${seed}`).toBeNull();
      expect(report, `seed ${seed}`).toMatchObject({ status: 0, stdout: "done\n", stderr: "" });
      expect(model.threads.size).toBe(0);
    }
  });

  test("the load reaches the hard cases", () => {
    const situations = [1, 2].flatMap((seed) => [...watch(4, seed).model.seen.keys()]);
    const endings = ["ended while running", "ended while ready", "ended while blocked"];
    expect(situations).toEqual(
      expect.arrayContaining([
        "chain",
        "cycle",
        "mutex taken first",
        "loan withdrawn",
        "wake out of arrival order",
        ...endings,
      ]),
    );
  });
});

const MUTANTS = [
  {
    fault: "keeps a loan after the waiter has left",
    rule: "effective priority",
    file: "sync/mutex.ts",
    patch: `const abandonedBy = Mutex.prototype.abandonedBy;
      Mutex.prototype.abandonedBy = function (thread) {
        const { owner } = this;
        const lent = owner?.priority;
        abandonedBy.call(this, thread);
        if (owner !== null && owner.priority !== lent) {
          trace({ kind: "priority", thread: owner.id, base: owner.basePriority, effective: lent });
          owner.priority = lent;
        }
      };`,
  },
  {
    fault: "wakes semaphore waiters in order of arrival",
    rule: "wake order",
    file: "sync/semaphore.ts",
    patch: "Semaphore.prototype.first = function () { return this.arrivals[0] ?? null; };",
  },
  {
    fault: "preempts only for a much higher priority",
    rule: "kept off a core",
    file: "sched/priority.ts",
    patch: "PriorityPolicy.prototype.outranks = (thread, other) => thread.priority > other.priority + 10;",
  },
];

test.each(MUTANTS)("the model catches a kernel that $fault", ({ rule, file, patch }) => {
  const kernel = editedKernel({ [file]: appending(patch) });
  let violation = null;
  for (let seed = 1; seed <= 10 && violation === null; seed++) ({ violation } = watch(2, seed, kernel).model);
  expect(violation).toContain(rule);
});
