// Judges a test under every schedule, up to a number of states.
import { searchForOutcome } from "../../check/check.ts";
import type { CheckSettings } from "../../check/settings.ts";
import type { Job, System } from "../../system/system.ts";
import { PAGE, type Result } from "./finding.ts";

const BUGS: Readonly<Record<string, string>> = {
  assertion: "an assertion fails",
  exception: "an error is thrown",
  panic: "the kernel panics",
  race: "there is a data race",
  deadlock: "there is a deadlock",
  livelock: "threads run for ever, in a livelock or by busy waiting",
  starvation: "a thread starves",
};

export function judgeSchedules(
  system: System,
  job: Omit<Job, "sched"> & CheckSettings,
  receipt: string,
): Result {
  // The outputs show whether every schedule reaches the test's end, and not merely some end.
  const settings = { ...job, outputs: true };
  const searching = searchForOutcome({ ...system.load(job), settings, input: () => new Uint8Array() }, PAGE);
  let step = searching.next();
  while (!step.done) step = searching.next();
  const { verdict, message, text, states, isWhole, outputs = [] } = step.value;
  const search = isWhole ? "complete" : "bounded";
  const failure = (sentence: string, details: string): Result => ({
    finding: { message: sentence, details },
    search,
  });

  // A right kernel can have endless states, as a ticket lock does, so reaching the bound is no failure.
  if (verdict === "incomplete" && states <= job.maxStates)
    return failure("expected code that can be checked, but the search could not go on", message);
  if (verdict !== "ok" && verdict !== "incomplete")
    return failure(
      `expected every schedule to pass, but in one ${BUGS[verdict] ?? `the checker finds: ${verdict}`}`,
      text,
    );
  if (outputs.every((output) => output.includes(receipt))) return { finding: null, search };
  return failure("expected every schedule to reach the test's end, but one is cut short", "");
}
