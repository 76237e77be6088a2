// The reductions change neither the verdict nor the outputs of generated programs.
import { describe, test } from "vitest";
import { forPrograms } from "./cases.ts";
import { compareReductions, OUTPUTS } from "./comparisons.ts";

/** The options, the flavours that they bear on, and how many programs to take of each. */
const SEARCHES = {
  outputs: [OUTPUTS, "locks collections lifetimes impatient racy everything", 3],
  races: [{}, "collections lifetimes racy spinning everything", 2],
  "store buffers": [{ ...OUTPUTS, memory: "tso" }, "buffered racy", 3],
  "races with store buffers": [{ memory: "tso" }, "lifetimes racy", 2],
  "spurious wake-ups": [{ ...OUTPUTS, spurious: true }, "locks", 3],
  starvation: [{ races: false, starvation: true }, "spinning", 4],
  "one core": [{ ...OUTPUTS, sched: "priority", cores: 1 }, "lifetimes everything", 2],
  "two cores": [{ ...OUTPUTS, sched: "rr", cores: 2 }, "racy", 2],
  "races under a policy": [{ sched: "priority", cores: 2 }, "everything", 2],
};

describe.each(Object.keys(SEARCHES))("%s", (name) => {
  const [options, flavours, count] = SEARCHES[name];
  const firstSeed = 1 + Object.keys(SEARCHES).indexOf(name);
  test.each(flavours.split(" "))("%s", (flavour) => {
    forPrograms(flavour, firstSeed, count, (program) => compareReductions(program, options));
  });
});
