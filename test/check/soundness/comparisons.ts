// Three ways to hold the checker against something else. Each returns whether it could compare in full.
import { expect, vi } from "vitest";
import { Assumptions } from "../../../tools/check/model/assumptions.ts";
import { checkSource, runSource } from "../../support/machine.ts";
import { predict } from "./oracle.ts";
import { sourceOf } from "./source.ts";

export const OUTPUTS = { races: false, outputs: true };
const MOST_STATES = 6000;

/** A counterexample that the kernel cannot replay only slows a user's search, so here it must fail the test. */
export function check(source, options) {
  const note = vi.spyOn(Assumptions.prototype, "note");
  try {
    const report = checkSource(source, { maxStates: MOST_STATES, ...options });
    expect(note.mock.calls.flat(), label(source, options)).not.toContain("diverged");
    return report;
  } finally {
    note.mockRestore();
  }
}

function label(source, options) {
  return `${JSON.stringify(options)}\n${source}\n`;
}

/** These two may be reported only if there is no other kind of bug. */
function classOf(verdict) {
  return ["ok", "livelock", "starvation"].includes(verdict) ? verdict : "another bug";
}

export function compareReductions(program, options) {
  return compareSources(sourceOf(program), options);
}

/** A search for outputs goes on past a bug, and can then reach its bound with a verdict. */
export function isCutShort({ verdict, text }) {
  return verdict === "incomplete" || text.includes("found so far");
}

export function compareSources(source, options, full = check(source, { ...options, reductions: false })) {
  if (isCutShort(full)) return false;
  const reduced = check(source, { ...options, maxStates: 10 * MOST_STATES });
  const context = `${reduced.message}\nwithout reductions: ${full.message}\n${label(source, options)}`;
  expect(reduced.verdict, context).not.toBe("incomplete");
  expect(classOf(reduced.verdict), context).toBe(classOf(full.verdict));
  expect(reduced.outputs, context).toEqual(full.outputs);
  return true;
}

export function compareWithOracle(program, options) {
  const source = sourceOf(program);
  const report = check(source, { ...OUTPUTS, ...options });
  if (report.verdict === "incomplete" || report.states > MOST_STATES) return false;
  const { outputs, bugs } = predict(program, options);
  const context = label(source, options);
  expect(bugs.length > 0 ? bugs : ["ok", "livelock"], context).toContain(report.verdict);
  // Only main's last line has a bar in it, and a run that fails does not get that far.
  const finished = report.outputs.filter((output) => output.includes("|"));
  expect(finished, context).toEqual(outputs);
  return true;
}

/** Quanta of a few steps make the timer strike inside these short programs. */
const MACHINES = [
  { cores: 1, quantum: 0.01 },
  { cores: 2, quantum: 0.02, sched: "rr" },
  { cores: 2 },
  { cores: 3 },
  { cores: 4, quantum: 0.01 },
];

export function compareWithRuns(program, { memory, seeds }) {
  const source = sourceOf(program);
  const report = check(source, { ...OUTPUTS, memory });
  if (report.verdict === "incomplete" || report.states > MOST_STATES) return false;
  for (let seed = 1; seed <= seeds; seed++) {
    const options = { ...MACHINES[seed % MACHINES.length], memory, seed, maxTime: 20 };
    const { outcome, stdout } = runSource(source, options);
    const context = label(source, options);
    if (outcome === "exit") expect(report.outputs, context).toContain(stdout);
    // A spinning thread may keep a less urgent one off the core, or loop for ever with `progress()`.
    else if (outcome !== "limit") expect(report.verdict, context).not.toBe("ok");
  }
  return true;
}
