// What the audience reads. Every sentence about a mission is made from its measures.
import { STDOUT, write } from "sojourn";
import { milliseconds, paint, wrap } from "../../../base/text/layout.ts";
import { Drawing, drawLegend, type Page } from "../../../base/timeline/drawing.ts";
import { type Timeline, within } from "../../../base/timeline/timeline.ts";
import { play } from "./live.ts";
import { condense, formatEntry, missionLog } from "./log.ts";
import { type Measures, measure, windowAround } from "./measures.ts";
import { CYCLE, type Protocol, type Workload } from "./plan.ts";
import { flyMission } from "./supervisor.ts";

export interface Presentation extends Page {
  readonly live: boolean;
}

/** Room for "  raised to 56", which only some missions need, so that all their timelines line up. */
const LABEL_WIDTH = 14;

const INTRODUCTION =
  `Every ${CYCLE} ms, bc_dist must hand out the data from the lander's bus, or bc_sched lets the watchdog ` +
  "reset the computer. bc_dist shares a mutex with the weather task, asi_met. " +
  "There is one CPU, and the highest priority (pri) runs.";

const TITLES: Record<Protocol, string> = {
  none: "As launched: a plain mutex",
  inherit: "As patched: the mutex has priority inheritance",
  ceiling: "Another cure: the mutex has a priority ceiling",
};

function show(lines: readonly string[]): void {
  write(STDOUT, lines.map((line) => `${line}\n`).join(""));
}

function emphasise(text: string, style: string, { width, colour }: Page): string[] {
  return wrap(text, width).map((line) => paint(line, style, colour));
}

function introduce(page: Page): void {
  show([...emphasise("Mars Pathfinder, July 1997", "1", page), ...wrap(INTRODUCTION, page.width)]);
}

function announce(title: string, page: Page): void {
  const rule = "━".repeat(Math.max(0, page.width - title.length - 4));
  show(["", ...emphasise(rule === "" ? title : `━━ ${title} ${rule}`, "1", page)]);
}

function draw(timeline: Timeline, cycle: number, page: Page): Drawing {
  const guide = { time: cycle * CYCLE, text: `bc_dist's deadline for cycle ${cycle}` };
  const options = { ...page, window: windowAround(cycle), guide, labelWidth: LABEL_WIDTH };
  // The marks are in the log already.
  return new Drawing({ ...timeline, marks: [] }, options);
}

function explain(timeline: Timeline, { worst }: Measures): string {
  if (worst === null) return "No less urgent task ever held bc_dist up.";
  const window = windowAround(worst.cycle);
  const names = worst.behind.map(({ name }) => name);
  const inversion = timeline.inversions.find(({ spans }) => within(spans, window).length > 0);
  if (inversion !== undefined) {
    const { waiter, holder } = inversion;
    const rivals = names.filter((name) => name !== holder).join(" and ") || "less urgent threads";
    return `Priority inversion in cycle ${worst.cycle}: ${waiter} waited for ${holder}, which could not unlock the mutex while ${rivals} kept it off the CPU.`;
  }
  const holder = timeline.threads.find(({ name, raises }) => name === names[0] && raises.size > 0);
  if (holder === undefined || names.length > 1) return `bc_dist waited while ${names.join(" and ")} ran.`;
  const [priority] = holder.raises.keys();
  return `${holder.name} was raised to priority ${priority} until it unlocked the mutex, so no medium task could get in the way: bc_dist waited for that alone.`;
}

/** `together` puts the figures on one line, if they fit. */
function conclude(timeline: Timeline, measures: Measures, together: boolean, page: Page): void {
  const { worst, missedDeadlines, resets } = measures;
  const figures = [
    `worst blocking: ${worst === null ? "0 ms" : `${milliseconds(worst.ms)} (cycle ${worst.cycle})`}`,
    `missed deadlines: ${missedDeadlines}`,
    `resets: ${resets}`,
  ];
  const blameless = resets > 0 && timeline.inversions.length === 0;
  const line = figures.join("    ");
  const lines = together && line.length <= page.width ? [line] : figures;
  show([
    ...wrap(explain(timeline, measures) + (blameless ? " No inversion caused the reset." : ""), page.width),
    ...lines.map((text) => paint(text, resets > 0 ? "1;31" : "1;32", page.colour)),
  ]);
}

function recount(timeline: Timeline, drawing: Drawing, legend: readonly string[], page: Presentation): void {
  const entries = missionLog(timeline, drawing.scale.window);
  if (page.live) play(entries, drawing, legend, page);
  else
    show([
      ...condense(entries).flatMap((entry) => formatEntry(entry, page)),
      "",
      ...drawing.lines(),
      ...legend,
    ]);
}

/** Flies one mission and reports on it. */
export function tellMission(workload: Workload, protocol: Protocol, page: Presentation): Measures {
  introduce(page);
  announce(TITLES[protocol], page);
  const timeline = flyMission(workload, protocol, page.live);
  const measures = measure(timeline);
  const drawing = draw(timeline, measures.criticalCycle, page);
  recount(timeline, drawing, [...drawLegend([drawing], page), ""], page);
  conclude(timeline, measures, false, page);
  return measures;
}

/** The failure, and then the same workload with inheritance, over the same window. */
export function tellStory(workload: Workload, page: Presentation): void {
  introduce(page);
  announce(TITLES.none, page);
  const launched = flyMission(workload, "none", page.live);
  const measures = measure(launched);
  const before = draw(launched, measures.criticalCycle, page);
  recount(launched, before, page.live ? [...drawLegend([before], page), ""] : [], page);
  conclude(launched, measures, true, page);

  announce("As patched: the same workload, with inheritance", page);
  const patched = flyMission(workload, "inherit", page.live);
  const after = draw(patched, measures.criticalCycle, page);
  // On the page a second log would push the two timelines apart.
  if (page.live) recount(patched, after, [...drawLegend([after], page), ""], page);
  else show(after.lines());
  conclude(patched, measure(patched), true, page);
  if (!page.live) show(["", ...drawLegend([before, after], page)]);
}
