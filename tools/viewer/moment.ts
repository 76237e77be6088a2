// The panels that show one moment: the cores, the ready queue and the wait-for graph.
import { counted } from "../../base/text/layout.ts";
import { ThreadModel, type ThreadState } from "../../base/trace/thread-model.ts";
import { colourOf } from "../view/palette.ts";
import type { Run } from "../view/run.ts";
import { FONT_SIZE, shape } from "../view/shape.ts";
import { drawWaits } from "../view/wait-picture.ts";
import { waitGraphOf } from "../view/waits.ts";
import { card, element, graphic } from "./elements.ts";
import { writeNames } from "./names.ts";
import { theme } from "./theme.ts";

const MOST_READY = 20;
/** A small graph may be drawn this much larger than the text around it. */
const GRAPH_GROWTH = 1.15;

function remark(text: string): HTMLElement {
  return element("span", { class: "remark" }, text);
}

function chip(model: ThreadModel, thread: ThreadState): HTMLElement {
  const { id, base, priority, cpu } = thread;
  const title = `${model.nameOf(thread)}, thread ${id}, priority ${priority}${priority > base ? ` (raised from ${base})` : ""}${cpu === null ? "" : `, pinned to core ${cpu}`}`;
  return element(
    "span",
    { class: "chip", title, style: `--own: ${colourOf(id, theme.palette)}` },
    element("b", {}, model.nameOf(thread)),
    element("small", {}, `${priority > base ? "▲" : ""}${priority}`),
  );
}

export class MomentPanels {
  private readonly cores = element("ul", { id: "cores" });
  private readonly ready = element("ol", { id: "queue" });
  private readonly graph = element("div", { id: "graph" });
  private readonly verdict = element("span", { id: "verdict" });
  private readonly note = element("span", { class: "hint" });
  readonly cards = [
    card(
      "scheduler",
      "Cores",
      [],
      element("div", {}, this.cores, element("h2", {}, "Ready queue"), this.ready),
    ),
    card("waits", "Wait-for graph", [this.verdict, this.note], this.graph),
  ];
  private replay = { run: null as Run | null, model: new ThreadModel(), count: 0 };

  /** Shows the model after the first `count` events. */
  show(run: Run, count: number): void {
    if (run !== this.replay.run || count < this.replay.count)
      this.replay = { run, model: new ThreadModel(), count: 0 };
    const { replay } = this;
    while (replay.count < count) replay.model.add(run.events[replay.count++]);
    this.showThreads(run, replay.model);
    this.distinguishThreads(replay.model);
    this.showWaits(replay.model);
  }

  private showThreads(run: Run, model: ThreadModel): void {
    const cores = [...run.turns.keys()].map((core) => {
      const thread = model.cores.get(core);
      const occupant =
        thread?.state === "running" ? chip(model, thread) : remark(thread ? "switching" : "idle");
      return element("li", {}, element("span", { class: "number" }, String(core)), occupant);
    });
    if (run.unusedCores > 0)
      cores.push(element("li", { class: "rest" }, remark(`${run.unusedCores} more: idle`)));
    this.cores.replaceChildren(...cores);
    const { ready } = model;
    const entries = ready.slice(0, MOST_READY).map((thread) => chip(model, thread));
    if (ready.length > MOST_READY) entries.push(remark(`and ${ready.length - MOST_READY} more`));
    // Otherwise a thread that is ready beside an idle core would look like the scheduler's mistake.
    const pins = new Set(ready.map(({ cpu }) => cpu));
    if (pins.size === 1 && !pins.has(null)) entries.push(remark(`pinned to core ${ready[0].cpu}`));
    if (ready.length === 0) entries.push(remark("empty"));
    this.ready.replaceChildren(...entries.map((entry) => element("li", {}, entry)));
  }

  private distinguishThreads(model: ThreadModel): void {
    const all = [...model.threads.values()].map((thread) => model.nameOf(thread));
    for (const list of [this.cores, this.ready]) {
      const labels = [...list.querySelectorAll(".chip b")];
      writeNames(
        labels,
        labels.map(({ textContent }) => textContent ?? ""),
        all,
      );
    }
  }

  private showWaits(model: ThreadModel): void {
    const graph = waitGraphOf(model);
    const { shapes, width, height, omitted } = drawWaits(graph, theme.palette);
    const threads = graph.cycles[0]?.filter(({ thread }) => thread !== undefined).length;
    const others = graph.cycles.length > 1 ? `, and ${counted(graph.cycles.length - 1, "other")}` : "";
    this.verdict.textContent = threads === undefined ? "" : `Cycle of ${counted(threads, "thread")}${others}`;
    this.note.textContent =
      omitted > 0 ? `${omitted} more not shown` : shapes.length > 0 ? "⇢ waits for   → held by" : "";
    if (shapes.length === 0) {
      this.graph.replaceChildren(remark("No thread waits for another, and no mutex is held."));
      return;
    }
    const links = graph.nodes.slice(0, MOST_READY).filter(({ next }) => next !== undefined);
    const words = links.map(
      ({ name, thread, next }) => `${name} ${thread ? "waits for" : "is held by"} ${next?.name}`,
    );
    const frame = {
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": words.join(". "),
      "font-size": FONT_SIZE,
      style: `max-width: ${(width * GRAPH_GROWTH) / FONT_SIZE}rem`,
    };
    this.graph.replaceChildren(graphic(shape("svg", frame, ...shapes)));
  }
}
