// Judges a test under every schedule, up to a number of states.
import { search } from "../../check/check.ts";
import type { CheckSettings } from "../../check/settings.ts";
import type { Job, System } from "../../system/system.ts";
import { type Finding, PAGE } from "./finding.ts";

/** Nothing if no schedule fails. */
export function judgeSchedules(
  system: System,
  job: Omit<Job, "sched"> & CheckSettings,
  receipt: string,
): Finding | undefined {
  // The outputs show whether every schedule reaches the test's end, and not merely some end.
  const settings = { ...job, outputs: true };
  const searching = search({ ...system.load(job), settings, input: () => new Uint8Array() }, PAGE);
  let step = searching.next();
  while (!step.done) step = searching.next();
  const { verdict, message, text, states, outputs = [] } = step.value;

  // A right kernel can have endless states, as a ticket lock does, so reaching the bound is no failure.
  if (verdict === "incomplete" && states <= job.maxStates)
    return {
      message: "expected a kernel that can be checked, but the search could not go on",
      details: message,
    };
  if (verdict !== "ok" && verdict !== "incomplete") {
    const details = text.replace(/\n+[^\n]*\d different outputs?\b[\s\S]*$/, "");
    return {
      message: `expected every schedule to pass, but the checker's verdict on one is: ${verdict}`,
      details,
    };
  }
  if (outputs.every((output) => output.includes(receipt))) return undefined;
  return { message: "expected every schedule to reach the test's end, but one is cut short", details: "" };
}
