// The page that `htmlOf` writes: a saved run's text, beside the viewer.
import { USUAL_WIDTH, widthOf } from "../../base/text/width.ts";
import { focusOn } from "../view/focus.ts";
import type { Recording } from "../view/recording.ts";
import { runOf } from "../view/run.ts";
import { card, element } from "./elements.ts";
import { layOutPage } from "./layout.ts";
import { Screen } from "./screen.ts";
import { Viewer } from "./viewer.ts";

/** A longer line is broken, and does not widen the terminal. */
const WIDEST_LINE = 120;
const CONTROL_SEQUENCE = /\p{Cc}\[[\d;?]*[a-z]/giu;

const recording: Recording = JSON.parse(document.getElementById("data")?.textContent ?? "");
const columns = recording.text
  .split(/[\r\n]/)
  .map((line) => widthOf(line.replace(CONTROL_SEQUENCE, "")))
  .reduce((most, width) => (width > most && width <= WIDEST_LINE ? width : most), USUAL_WIDTH);

const screen = new Screen(
  { disableStdin: true, convertEol: true, scrollback: 50_000, cursorInactiveStyle: "none" },
  columns,
);
const viewer = new Viewer();
const about = element("p", { id: "about" }, element("b", {}, recording.title), recording.ending);
const hint = element("span", { class: "hint" }, "Click the timeline to see any moment");
const text = card("terminal", recording.unit === "ms" ? "Output" : "Report", [hint], screen.element);
const left = { element: text, takeKeyboard: (): void => screen.terminal.focus() };
layOutPage({ tools: [about], left, right: viewer, screen, columns });

// A report begins with its verdict, and a run's output ends with it.
screen.terminal.write(recording.text, () => recording.unit !== "ms" && screen.terminal.scrollToTop());
const run = runOf(recording);
viewer.show(run, focusOn(run, run));
