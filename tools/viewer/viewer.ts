// The timeline and the panels below it. It shows what it is told is worth a look, until the user takes over.
import type { Interval } from "../../base/timeline/timeline.ts";
import { shortestAt } from "../view/chart/plot.ts";
import { cursorAt, type Focus, type Highlight, type View } from "../view/focus.ts";
import { originAt } from "../view/origins.ts";
import type { Run } from "../view/run.ts";
import { describeEvent, timeText } from "../view/words.ts";
import { Canvas, type Gestures } from "./canvas.ts";
import { button, card, element } from "./elements.ts";
import { MomentPanels } from "./moment.ts";
import { writeNames } from "./names.ts";
import { splitter } from "./splitter.ts";
import { theme } from "./theme.ts";

const ZOOM_STEP = 1.6;
/** A share of the window. */
const PAN_STEP = 0.2;

/** Where keys mean something else. */
const KEEPS_KEYS = "input, textarea, select, dialog, [contenteditable]";

function isSameView(one: View, other: View): boolean {
  const { window, cursor } = one;
  return (
    window.from === other.window.from && window.to === other.window.to && cursor?.time === other.cursor?.time
  );
}

export class Viewer implements Gestures {
  readonly element: HTMLElement;
  private readonly canvas = new Canvas(this);
  private readonly panels = new MomentPanels();
  private readonly chips = element("nav", { id: "highlights", "aria-label": "Highlights" });
  private readonly when = element("b");
  private readonly what = element("span");
  private readonly note = element("p", { id: "omissions" });
  private readonly followButton = button("Follow", "Let the timeline choose what to show (F)", () =>
    this.follow(),
  );

  /** What is on the screen, and the newest that it has been given. */
  private run: Run | undefined;
  private latest: { run: Run; focus: Focus } | undefined;
  private highlights: readonly Highlight[] = [];
  private view: View = { window: { from: 0, to: 1 }, cursor: null };
  /** The view as it was asked for, before it was fitted to a run that has since grown. */
  private asked: View | undefined;
  private isFollowing = true;
  private isScheduled = false;

  private readonly keys: Readonly<Record<string, () => void>> = {
    ArrowLeft: () => this.stepBy(-1),
    ArrowRight: () => this.stepBy(1),
    ShiftArrowLeft: () => this.pan(-PAN_STEP * this.length),
    ShiftArrowRight: () => this.pan(PAN_STEP * this.length),
    ArrowUp: () => this.canvas.scroll(-1),
    ArrowDown: () => this.canvas.scroll(1),
    Home: () => this.point(-Infinity),
    End: () => this.point(Infinity),
    "+": () => this.zoom(1 / ZOOM_STEP),
    "=": () => this.zoom(1 / ZOOM_STEP),
    "-": () => this.zoom(ZOOM_STEP),
    "0": () => this.run && this.choose({ window: this.run }),
    f: () => this.follow(),
  };

  constructor(...morePanels: HTMLElement[]) {
    const { canvas, keys } = this;
    const tools = element(
      "fieldset",
      { "aria-label": "Zoom" },
      button("−", "Zoom out (-)", keys["-"]),
      button("+", "Zoom in (+)", keys["+"]),
      button("All", "Show the whole run (0)", keys["0"]),
      this.followButton,
    );
    const moment = element(
      "div",
      { id: "moment" },
      button("‹", "Previous event (Left)", keys.ArrowLeft),
      button("›", "Next event (Right)", keys.ArrowRight),
      element("p", {}, this.when, this.what),
    );
    const timeline = card(
      "timeline",
      "Timeline",
      [this.chips, tools],
      canvas.element,
      this.note,
      canvas.legend,
    );
    const panels = element("div", { id: "panels" }, ...this.panels.cards, ...morePanels);
    this.element = element("div", { id: "viewer" });
    this.element.append(
      timeline,
      splitter("chart", "The height of the timeline", this.element, "down"),
      moment,
      panels,
    );

    document.addEventListener("keydown", (event) => {
      if (!this.hasKeyboard(event.target as Element)) return;
      const name = event.shiftKey && event.key.startsWith("Arrow") ? `Shift${event.key}` : event.key;
      if (!Object.hasOwn(keys, name) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[name]();
    });
    const observer = new ResizeObserver(() => this.schedule());
    for (const part of [this.element, canvas.element]) observer.observe(part);
    theme.listeners.add(() => this.schedule());
  }

  show(run: Run, focus: Focus): void {
    // A run that begins at boot with another first event is a new machine's, on which the old view means nothing.
    if (run.from === 0 && run.events[0] !== this.latest?.run.events[0])
      [this.isFollowing, this.asked] = [true, undefined];
    this.latest = { run, focus };
    // Whoever is studying the past keeps it, even when the live machine's history has let it go.
    if (!this.isFollowing && run.from !== this.run?.from) return;
    this.run = run;
    if (this.isFollowing) {
      const stays = focus.highlights.length > 0 && this.asked !== undefined && isSameView(focus, this.asked);
      this.view = { window: stays ? this.view.window : this.fitted(focus.window), cursor: focus.cursor };
      this.asked = focus;
    }
    this.offer(focus.highlights);
    this.draw();
  }

  follow(): void {
    if (this.isFollowing) return;
    this.isFollowing = true;
    if (this.latest) this.show(this.latest.run, this.latest.focus);
  }

  takeKeyboard(): void {
    this.canvas.element.focus();
  }

  pan(by: number): void {
    const { from, to } = this.view.window;
    this.choose({ window: { from: from + by, to: to + by } });
  }

  /** By default the cursor stays in its place, or else the middle does. */
  zoom(factor: number, around?: number): void {
    const { from, to } = this.view.window;
    const time = this.view.cursor?.time ?? this.run?.to ?? 0;
    const pivot = around ?? (time >= from && time <= to ? time : (from + to) / 2);
    const allowed = Math.max(factor, shortestAt(to) / this.length);
    this.choose({ window: { from: pivot - (pivot - from) * allowed, to: pivot + (to - pivot) * allowed } });
  }

  point(time: number): void {
    const { run } = this;
    if (run === undefined) return;
    const cursor = cursorAt(run, Math.min(Math.max(time, run.from), run.to));
    this.choose({ cursor, window: this.windowWith(cursor.time) });
  }

  private get length(): number {
    return this.view.window.to - this.view.window.from;
  }

  private get isVisible(): boolean {
    return this.element.clientWidth > 0 && this.element.clientHeight > 0;
  }

  /** With the focus on nothing in particular, keys are the viewer's unless a dialog is open. */
  private hasKeyboard(focused: Element): boolean {
    if (!this.isVisible) return false;
    if (focused === document.body) return document.querySelector("dialog[open]") === null;
    return this.element.contains(focused) && focused.closest(KEEPS_KEYS) === null;
  }

  private stepBy(step: number): void {
    const events = this.run?.events ?? [];
    const count = (this.view.cursor?.count ?? events.length) + step;
    const time = events[count - 1]?.time;
    if (time !== undefined) this.choose({ cursor: { time, count }, window: this.windowWith(time) });
  }

  private windowWith(time: number): Interval {
    const { window } = this.view;
    if (time >= window.from && time <= window.to) return window;
    return { from: time - this.length / 2, to: time + this.length / 2 };
  }

  /** Keeps a window over the run, with a little room after its end for the cursor. */
  private fitted(window: Interval): Interval {
    const { from: first, to: last } = this.run ?? window;
    const length = Math.max(Math.min(window.to - window.from, (last - first) * 1.1), shortestAt(last));
    const from = Math.max(first, Math.min(window.from, last - length * 0.9));
    return { from, to: from + length };
  }

  private choose(change: Partial<View>): void {
    const { window, cursor } = { ...this.view, ...change };
    this.isFollowing = false;
    this.asked = { window, cursor };
    this.view = { window: this.fitted(window), cursor };
    this.schedule();
  }

  /** The buttons are kept while their names are, or one could vanish between a press and its release. */
  private offer(highlights: readonly Highlight[]): void {
    const namesOf = (list: readonly Highlight[]): string => list.map(({ name }) => name).join("\n");
    const isSame = namesOf(highlights) === namesOf(this.highlights);
    this.highlights = highlights;
    if (isSame) return;
    const buttons = highlights.map(({ name, kind }, index) => {
      const made = button(name, name, () => this.choose(this.highlights[index]));
      made.className = kind;
      made.ariaLabel = name;
      return made;
    });
    this.chips.replaceChildren(...buttons);
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    requestAnimationFrame(() => {
      this.isScheduled = false;
      this.draw();
    });
  }

  private draw(): void {
    const { run, view, asked = view } = this;
    if (run === undefined || !this.isVisible) return;
    const shown = this.highlights.findIndex((highlight) => isSameView(highlight, asked));
    const { time, count } = view.cursor ?? { time: run.to, count: run.events.length };
    // Times count from the start of the command under the cursor, or of the nearest that is in view.
    const origin = originAt(run.origins, Math.min(Math.max(time, view.window.from), view.window.to));
    // Rows that changed size under a moving pointer or a running program would be hard to follow.
    const omissions = this.canvas.draw(run, view, origin, shown >= 0);
    const { unit } = run.timeline;
    if (run.from > 0)
      omissions.push(
        `the time before ${timeText(run.from - origin, unit)}, since only the latest events are kept`,
      );
    this.note.textContent = omissions.length > 0 ? `Not shown: ${omissions.join("; ")}.` : "";

    const event = run.events[count - 1];
    this.panels.show(run, count);
    this.when.textContent = `At ${timeText(time - origin, unit)}`;
    this.what.textContent = event === undefined ? "" : `Last event: ${describeEvent(event, run, origin)}`;
    this.followButton.ariaPressed = String(this.isFollowing);
    const chips = [...this.chips.children];
    chips.forEach((chip, index) => {
      chip.ariaPressed = String(index === shown);
    });
    const names = this.highlights.map(({ name }) => name);
    writeNames(chips, names, names);
  }
}
