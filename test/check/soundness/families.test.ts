// Merging like threads, and the reductions beside endless threads, against the unreduced search and plain runs.
import { expect, test } from "vitest";
import { appending, editedKernel } from "../../kernel/programs.ts";
import { checkSource, runSource } from "../../support/machine.ts";
import { forSeeds, IS_SHORT } from "./cases.ts";
import { check, compareSources, isCutShort, OUTPUTS } from "./comparisons.ts";
import { family } from "./families.ts";

const PRINT = "print('=' + result);";

/** The unreduced search if that is short. Otherwise one on the real kernel, which any edit brings about. */
function reference(source, options) {
  const full = checkSource(source, { ...options, reductions: false, maxStates: 800 });
  if (!isCutShort(full)) return full;
  const kernel = editedKernel({ "syscalls.ts": appending("export const edited = true;") });
  return checkSource(source, { ...options, kernel, maxStates: IS_SHORT ? 3000 : 5000 });
}

function compare(source, options) {
  return compareSources(source, options, reference(source, options));
}

function resultsOf({ outputs }) {
  return [...new Set(outputs.flatMap((output) => output.match(/(?<=^=).*/m) ?? []))];
}

test("verdicts and outputs", () => {
  forSeeds(1, 3, (seed) => compare(family(seed)(PRINT), OUTPUTS));
});

test("races, deadlocks and starvation", () => {
  forSeeds(2, 3, (seed) => compare(family(seed)(PRINT), { starvation: seed % 2 === 0 }));
});

test("a result that only some schedules reach is found, as an assertion or as an exit status", () => {
  forSeeds(3, 3, (seed) => {
    const program = family(seed);
    const full = reference(program(PRINT), OUTPUTS);
    if (isCutShort(full)) return false;
    for (const [index, result] of resultsOf(full).slice(-4).entries()) {
      const [last, verdict] =
        index % 2 === 0
          ? [`assert(result !== "${result}");`, "assertion"]
          : [`if (result === "${result}") exit(3);`, "exit"];
      const found = check(program(last), { races: false, maxStates: 200_000 }).verdict;
      if (full.verdict === "ok") expect(found, program(last)).toBe(verdict);
      else expect(["ok", "incomplete"], program(last)).not.toContain(found);
    }
    return true;
  });
});

test("what fails in a plain run is not ok, and what it prints is among the outputs", () => {
  forSeeds(4, 8, (seed) => {
    // A plain run tests an invariant only now and then, so it can go on past a state at which the search ends.
    const source = family(seed)(PRINT).replace(/^invariant\(.*?\);/m, "");
    const report = check(source, { ...OUTPUTS, maxStates: 20_000 });
    if (isCutShort(report)) return false;
    for (const cores of [1, 2, 3, 4]) {
      const { outcome, stdout } = runSource(source, { cores, seed: cores, quantum: 0.02, maxTime: 10 });
      if (outcome === "exit") expect(report.outputs, source).toContain(stdout);
      else if (outcome !== "limit") expect(report.verdict, source).not.toBe("ok");
    }
    return true;
  });
});
