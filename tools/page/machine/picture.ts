// The live picture: takes in a machine's reports, and draws them as often as the page can afford.
import { History } from "../../live/history.ts";
import type { Report } from "../../live/protocol.ts";
import { timeText } from "../../view/words.ts";
import { element } from "../../viewer/elements.ts";
import { Viewer } from "../../viewer/viewer.ts";
import { InterruptPanel } from "./interrupts.ts";

/** After drawing, the page rests for this many times as long, so that keys and clicks always find it free. */
const REST = 3;

export class Picture {
  private readonly interrupts = new InterruptPanel();
  readonly viewer = new Viewer(this.interrupts.element);
  readonly clock = element("span", { id: "clock" });
  history = new History();
  private latest: Report | undefined;
  private commandsSeen = -1;
  private isScheduled = false;
  private restUntil = 0;

  constructor(private readonly speed: () => number) {
    // Nothing is drawn while the viewer's tab is hidden.
    new ResizeObserver(() => this.schedule()).observe(this.viewer.element);
  }

  /** For a new machine. */
  reset(): void {
    this.history = new History();
    this.latest = undefined;
    this.commandsSeen = -1;
  }

  add(report: Report): void {
    this.latest = report;
    this.history.add(report);
    this.schedule();
  }

  finish(): void {
    this.history.finish();
    this.schedule();
  }

  schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setTimeout(() =>
      setTimeout(() => requestAnimationFrame(() => this.draw()), this.restUntil - performance.now()),
    );
  }

  private draw(): void {
    const { history, latest, viewer } = this;
    const start = performance.now();
    this.isScheduled = false;
    if (latest === undefined) return;
    this.clock.textContent = timeText(latest.time, "ms");
    if (viewer.element.hidden) return;
    if (history.commands !== this.commandsSeen) viewer.follow();
    this.commandsSeen = history.commands;
    const run = history.snapshot();
    viewer.show(run, history.focus(run, this.speed()));
    this.interrupts.show(latest.lines);
    // This timer fires after the browser has painted, which is part of the cost.
    setTimeout(() => {
      this.restUntil = performance.now() + Math.min((performance.now() - start) * REST, 1000);
    });
  }
}
