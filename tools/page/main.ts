// The page of `sojourn web`: a terminal on a live machine, beside the viewer.

import { History } from "../live/history.ts";
import { CONTROL_C, type Report } from "../live/protocol.ts";
import { timeText } from "../view/words.ts";
import { button, card, element } from "../viewer/elements.ts";
import { layOutPage } from "../viewer/layout.ts";
import { Screen } from "../viewer/screen.ts";
import { Viewer } from "../viewer/viewer.ts";
import { Connection } from "./connection.ts";
import { Controls } from "./controls.ts";
import { DEMOS } from "./demos.ts";
import { InterruptPanel } from "./interrupts.ts";
import "./live.css";

/** Ctrl-E and Ctrl-U. */
const CLEAR_LINE = "\x05\x15";
/** After drawing, the page rests for this many times as long, so that keys and clicks always find it free. */
const REST = 3;

const past = new History();
const screen = new Screen({ cursorBlink: true, scrollback: 5000 });
const interrupts = new InterruptPanel();
const viewer = new Viewer(interrupts.element);
const clock = element("span", { id: "clock" }, "starting");
const banner = element("div", { id: "banner", role: "status" });
let latest: Report | undefined;
let commandsSeen = 0;
let isScheduled = false;
let restUntil = 0;

function draw(): void {
  const start = performance.now();
  isScheduled = false;
  if (latest === undefined) return;
  if (past.commands !== commandsSeen) viewer.follow();
  commandsSeen = past.commands;
  const run = past.snapshot();
  viewer.show(run, past.focus(run, controls.speed));
  interrupts.show(latest.lines);
  clock.textContent = timeText(latest.time, "ms");
  // This timer fires after the browser has painted, which is part of the cost.
  setTimeout(() => {
    restUntil = performance.now() + Math.min((performance.now() - start) * REST, 1000);
  });
}

function scheduleDrawing(): void {
  if (isScheduled) return;
  isScheduled = true;
  setTimeout(() => setTimeout(() => requestAnimationFrame(draw), restUntil - performance.now()));
}

const connection = new Connection({
  output: (bytes, done) => screen.terminal.write(bytes, done),
  report(report: Report): void {
    latest = report;
    past.add(report);
    scheduleDrawing();
  },
  ended(reason: string): void {
    controls.element.disabled = demos.disabled = true;
    banner.replaceChildren(
      reason,
      button("Start a new machine", "Reloads the page", () => location.reload()),
    );
  },
});

const controls = new Controls(
  (request) => connection.send(request),
  () => {
    banner.textContent = controls.speed === 0 ? "Paused. What you type waits for Step or Resume." : "";
    viewer.follow();
    scheduleDrawing();
  },
);

const demos = element(
  "fieldset",
  { id: "demos", "aria-label": "Demos" },
  ...DEMOS.map(({ name, command }) =>
    button(name, `Types: ${command}`, () => {
      connection.type(`${past.isBusy ? CONTROL_C : CLEAR_LINE}${command}\r`);
      screen.terminal.scrollToBottom();
      screen.terminal.focus();
    }),
  ),
);
demos.firstElementChild?.classList.add("primary");

const hint = element("span", { class: "hint" }, "F2 moves to the timeline and back");
layOutPage(
  [demos, clock, controls.element],
  card("terminal", "Terminal", [hint], screen.element, banner),
  screen,
  viewer,
);

const sendSize = (): void =>
  connection.send({ kind: "resize", columns: screen.terminal.cols, rows: screen.terminal.rows });
screen.terminal.onResize(sendSize);
sendSize();
screen.terminal.onData((text) => {
  connection.type(text);
  // Whoever presses Ctrl-C wants the program to end now.
  if (text === CONTROL_C && controls.speed === 0) controls.setPaused(false);
});
screen.terminal.focus();
