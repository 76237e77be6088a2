// What is said when there is no bug to show: what an ok covers, or why the search is incomplete.
import { counted, wrap } from "../../../base/text/layout.ts";
import { STORE_BUFFER_DEPTH } from "../../machine/store-buffer.ts";
import type { Place } from "../../runtime/backtrace.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Shared } from "../model/move-monitor.ts";
import type { PlainFailure } from "../plain-run.ts";
import type { Coverage } from "../search/exploration.ts";
import type { Cause } from "../search/growth.ts";
import { type CheckSettings, type Finding, hasOwnCores } from "../settings.ts";
import type { Layout } from "./diagram.ts";
import { listed, placeText } from "./story.ts";

const MOST_OUTPUTS_SHOWN = 100;

function paragraphs(width: number, ...texts: string[]): string {
  return `${texts.flatMap((text) => wrap(text, width)).join("\n")}\n`;
}

function coverage(settings: CheckSettings): string {
  const { sched = "priority", cores, inKernel } = settings;
  if (hasOwnCores(settings))
    return "every order of the threads' steps, whatever their priorities, with time-outs at any point";
  const kernel = inKernel ? ", with the kernel's own steps interleaved too" : "";
  return `every schedule that the ${sched} policy allows on ${counted(cores, "core")}, with time slices and time-outs ending at any point${kernel}`;
}

/** A search that is slower than it could be should say why. */
function slowness(settings: CheckSettings, assumptions: Assumptions): string[] {
  if (!hasOwnCores(settings) || !settings.reductions || !assumptions.has("needsKernel")) return [];
  const reason = assumptions.has("diverged")
    ? "The reductions allowed a schedule that the kernel does not"
    : assumptions.has("knowsKernel")
      ? "The program uses the kernel in a way that the reductions do not cover"
      : "The kernel has been edited";
  return [
    `${reason}, so the reductions for system calls were off, and identical threads were not merged. That takes many more states.`,
  ];
}

export function describeOk(
  settings: CheckSettings,
  assumptions: Assumptions,
  drawnOn: ReadonlyMap<Shared, Place | undefined>,
  states: number,
  { width }: Layout,
): Finding {
  const untimed = drawnOn.has("clock")
    ? " The program reads the clock, and its timing was not searched: one plain run passes, and other runs may not."
    : "";
  const message = `No schedule fails: ${counted(states, "state")} searched.${untimed}`;
  const absent = [
    "failed assertion",
    "uncaught error",
    "failing exit status",
    "panic",
    settings.races && "data race",
    "deadlock",
    "livelock",
    settings.starvation && "starvation",
    settings.inversions && "unbounded priority inversion",
  ];
  const skipped = [
    !settings.starvation && "starvation (--starvation)",
    !settings.races && "data races (--no-races)",
  ];
  const assumed = [
    settings.memory === "tso"
      ? `store buffers hold at most ${STORE_BUFFER_DEPTH} stores`
      : "memory is sequentially consistent",
    !settings.inKernel && "a system call is one step",
    !settings.spurious && "there are no spurious wake-ups",
    drawnOn.has("random") && `Math.random() gives the numbers of seed ${settings.seed}`,
    drawnOn.has("clock") && "now() moves only by sleeps, work, time-outs and being read",
    assumptions.has("readsInput") && "the input is the one that was given",
  ];
  const given = (items: (string | false)[]): string[] => items.filter((item) => item !== false);
  const text = paragraphs(
    width,
    `ok. ${message}`,
    `Covered: ${coverage(settings)}. There is no ${given(absent).join(", no ")}.`,
    ...(given(skipped).length > 0 ? [`Not looked for: ${listed(given(skipped))}.`] : []),
    `Assumed: ${listed(given(assumed))}.`,
    ...slowness(settings, assumptions),
  );
  return { verdict: "ok", message, schedule: [], text };
}

function describeCoverage({ moves, preemptions, sampler }: Coverage): string[] {
  const tried = [
    preemptions >= 0 &&
      `every schedule with ${preemptions === 0 ? "no preemption" : `up to ${counted(preemptions, "preemption")}`}`,
    moves > 0 && `the first ${counted(moves, "move")} of every schedule`,
    sampler.schedules > 0 && counted(sampler.schedules, "random schedule"),
  ].filter((part) => part !== false);
  return tried.length === 0 ? [] : [`Covered, for failures and deadlocks: ${listed(tried)}.`];
}

export function describeIncomplete(
  reason: string,
  states: number,
  cause: Cause | undefined,
  covered: Coverage,
  assumptions: Assumptions,
  settings: CheckSettings,
  { width }: Layout,
): Finding {
  const hint = cause && "growing" in cause ? ` What keeps changing is ${cause.growing}.` : "";
  const message = `The search stopped after ${counted(states, "state")}: ${reason}.${hint}`;
  let advice = "";
  if (cause && "growing" in cause)
    advice = "If that has no bound, the search has no end: let it wrap round, or bound the loop.";
  else if (cause)
    advice = `The states are many because ${counted(cause.threads, "thread")} can be in any order. Try fewer threads or fewer rounds.`;
  const text = paragraphs(
    width,
    `incomplete. ${message}`,
    ...describeCoverage(covered),
    `No bug was found, but one may remain. ${advice}`.trimEnd(),
    ...slowness(settings, assumptions),
  );
  return { verdict: "incomplete", message, schedule: [], text };
}

export function describePlainFailure(
  { kind, crash, status, errors }: PlainFailure,
  { width }: Layout,
): Finding {
  const [place] = crash?.places ?? [];
  const what = crash?.summary ?? (kind === "exit" ? `it ends with status ${status}` : `it ends in a ${kind}`);
  const message = `A plain run fails${place ? ` at ${placeText(place)}` : ""}: ${what}`;
  const why =
    "No order of steps causes this. It comes from timing, Math.random() or memory, which check does not search, so there is no schedule to show. sojourn run, with the same flags, repeats it.";
  const said = errors.replace(/[^\P{Cc}\n]/gu, "?").trimEnd();
  return {
    verdict: kind,
    message,
    schedule: [],
    text: `${paragraphs(width, message, why)}${said && `\n${said}\n`}`,
  };
}

export function listOutputs(outputs: readonly string[], isWhole: boolean): string {
  const count = counted(outputs.length, "different output");
  const lines = outputs.slice(0, MOST_OUTPUTS_SHOWN).map((output) => {
    return `  ${
      output === ""
        ? "(nothing)"
        : output
            .replace(/\n$/, "")
            .replaceAll("\n", " ⏎ ")
            .replace(/\p{Cc}/gu, "?")
    }\n`;
  });
  const more =
    outputs.length > lines.length
      ? `  and ${outputs.length - lines.length} more; --json lists them all\n`
      : "";
  return `\n${isWhole ? `It can print ${count}` : `${count} found so far`}:\n${lines.join("")}${more}`;
}
