// What both pages have: bars along the top, and two panes with a splitter between them. The terminal is in the left one.
import { button, element } from "./elements.ts";
import type { Screen } from "./screen.ts";
import { splitter } from "./splitter.ts";
import { theme } from "./theme.ts";
import "./page.css";
import "./viewer.css";

export interface Pane {
  readonly element: HTMLElement;
  takeKeyboard(): void;
}

export interface Layout {
  /** They stand beside the title. */
  readonly tools: readonly HTMLElement[];
  readonly bars?: readonly HTMLElement[];
  readonly left: Pane;
  readonly right: Pane;
  readonly screen: Screen;
  /** Until the splitter is moved, the left pane has room for so many of the terminal's columns. */
  readonly columns: number;
}

export function layOutPage({ tools, bars = [], left, right, screen, columns }: Layout): void {
  const look = element(
    "fieldset",
    { id: "look", "aria-label": "Appearance" },
    button("A−", "Smaller text", () => theme.resize(-1)),
    button("A+", "Larger text", () => theme.resize(1)),
    button("◐", "Switch between light and dark", () => theme.toggle()),
  );
  const main = element("main");
  main.append(left.element, splitter("split", "The width of the two panes", main, "across"), right.element);
  document.body.append(element("header", {}, element("h1", {}, "Sojourn"), ...tools, look), ...bars, main);
  screen.open();
  const makeRoom = (): void => main.style.setProperty("--screen", `${Math.ceil(screen.widthFor(columns))}px`);
  theme.listeners.add(makeRoom);
  makeRoom();
  // The terminal and the editor keep Tab for themselves, so the keyboard needs another way out of them.
  addEventListener("keydown", (event) => {
    if (event.key === "F2") (left.element.contains(document.activeElement) ? right : left).takeKeyboard();
  });
}
