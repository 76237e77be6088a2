// What is said when there is no bug to show: what an ok covers, or why the search is incomplete.
import { counted, wrap } from "../../../base/text/layout.ts";
import { STORE_BUFFER_DEPTH } from "../../machine/store-buffer.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Growth } from "../search/growth.ts";
import { type CheckSettings, type Finding, hasOwnCores } from "../settings.ts";
import type { Layout } from "./diagram.ts";
import { listed } from "./story.ts";

const MOST_OUTPUTS_SHOWN = 100;

/** What the search has seen the program use. */
export interface Usage extends Pick<Assumptions, "readsClock" | "readsInput"> {
  readonly drawsRandom: boolean;
}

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

export function describeOk(
  settings: CheckSettings,
  usage: Usage,
  states: number,
  { width }: Layout,
): Finding {
  const message = `No schedule fails: ${counted(states, "state")} searched.`;
  const absent = [
    "failed assertion",
    "uncaught error",
    "panic",
    settings.races && "data race",
    "deadlock",
    "livelock",
    settings.starvation && "starvation",
  ];
  const assumptions = [
    settings.memory === "tso"
      ? `store buffers hold at most ${STORE_BUFFER_DEPTH} stores`
      : "memory is sequentially consistent",
    !settings.inKernel && "a system call is one step",
    !settings.spurious && "there are no spurious wake-ups",
    usage.drawsRandom && `Math.random() gives the numbers of seed ${settings.seed}`,
    usage.readsClock && "now() moves only by sleeps, work, time-outs and being read",
    usage.readsInput && "the input is the one that was given",
  ];
  const text = paragraphs(
    width,
    `ok. ${message}`,
    `Covered: ${coverage(settings)}. There is no ${absent.filter((kind) => kind !== false).join(", no ")}.`,
    `Assumed: ${listed(assumptions.filter((assumption) => assumption !== false))}.`,
  );
  return { verdict: "ok", message, schedule: [], text };
}

export function describeIncomplete(
  reason: string,
  states: number,
  growth: Growth | undefined,
  { width }: Layout,
): Finding {
  const hint = growth && ` What keeps changing is ${growth}.`;
  const message = `The search stopped after ${counted(states, "state")}: ${reason}.${hint ?? ""}`;
  const advice = growth
    ? "If that has no bound, the search has no end: let it wrap round, or bound the loop."
    : states > 1000
      ? "Try fewer threads or fewer rounds."
      : "";
  return {
    verdict: "incomplete",
    message,
    schedule: [],
    text: paragraphs(
      width,
      `incomplete. ${message}`,
      `No bug was found, but one may remain. ${advice}`.trimEnd(),
    ),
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
